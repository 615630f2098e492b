"""One of some numbers equals the pivot plus its own offset, as the next step of a path does."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, WORD_BITS, bits_below, shifted
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.small import SmallNumber

# An overlap of a pivot's page with another number's: that word, its value bits, and the shift.
_OVERLAP: Final = 3


@final
class OffsetAmong(Propagator):
    """A pivot and other numbers, none of them twice, whose pages are all contiguous."""

    def __init__(
        self,
        pivot: list[SmallNumber],
        bound: list[int],
        others: list[tuple[list[SmallNumber], int]],
    ) -> None:
        """Take in `bound`, for each page of the pivot, the values for which this must hold."""
        pages = pivot + [page for own, _ in others for page in own]
        super().__init__([int(page.word) for page in pages])
        self.pivot: Final = vec[i64]([page.word for page in pivot])
        self.bound: Final = vec[i64](bound)
        overlaps: list[int] = []
        starts = [0]
        for home in pivot:
            for own, offset in others:
                for page in own:
                    shift = home.layout.first + offset - page.layout.first
                    if -WORD_BITS < shift < WORD_BITS:
                        overlaps += [page.word, bits_below(len(page.layout.values)), shift]
            starts.append(len(overlaps))
        self.overlaps: Final = vec[i64](overlaps)
        self.starts: Final = vec[i64](starts)  # by page of the pivot

    def propagate(self, store: Store) -> bool:
        domain, overlaps = store.domain, self.overlaps
        for page in range(len(self.pivot)):
            word, bound = self.pivot[page], self.bound[page]
            if domain[word] & bound == 0:
                continue
            once: i64 = 0
            twice: i64 = 0
            for at in range(self.starts[page], self.starts[page + 1], _OVERLAP):
                supported = shifted(domain[overlaps[at]] & overlaps[at + 1], -overlaps[at + 2])
                twice |= once & supported
                once |= supported
            if not store.restrict(word, once | ~bound, self.reason):
                return False
            value = domain[word]
            if value & (value - 1) == 0 and value & bound & ~twice:
                for at in range(self.starts[page], self.starts[page + 1], _OVERLAP):
                    needed = shifted(value, overlaps[at + 2]) & overlaps[at + 1]
                    if domain[overlaps[at]] & needed:
                        store.restrict(overlaps[at], needed, self.reason)
        return True

    def explain(self, store: Store, out: Reason) -> None:
        """Cite that the pivot has a value other than those seen, or another number supports one."""
        overlaps = self.overlaps
        page: i64 = 0
        for at in range(len(self.pivot)):
            if store.seen(self.pivot[at]) & ~self.bound[at] == 0:
                page = at
                if self.pivot[at] == store.supposed_word:
                    break
        values = store.seen(self.pivot[page])
        out.cite(self.pivot[page], ALL_BITS & ~values)
        for at in range(self.starts[page], self.starts[page + 1], _OVERLAP):
            out.cite(overlaps[at], shifted(values, overlaps[at + 2]) & overlaps[at + 1])
