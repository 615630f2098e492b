"""One word is below another by at least a gap. A few shifts, where Pair would loop over values."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, bits_below, highest_index, lowest_index
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store


@final
class Less(Propagator):
    """The index of the lower word's bit, plus the gap, is at most that of the upper word's."""

    def __init__(self, lower: i64, upper: i64, gap: i64) -> None:
        super().__init__([lower, upper])
        self.is_idempotent = lower != upper
        self.lower: Final = lower
        self.upper: Final = upper
        self.gap: Final = gap

    def propagate(self, store: Store) -> bool:
        least = lowest_index(store.domain[self.lower]) + self.gap
        most = highest_index(store.domain[self.upper]) - self.gap
        is_consistent = store.restrict(self.lower, bits_below(most + 1), self.reason)
        return is_consistent and store.restrict(self.upper, ~bits_below(least), self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        """Cite a cut: the lower word is below it, or the upper word is the gap above it."""
        if store.supposed_word == self.lower:
            cut = lowest_index(store.supposed)
        else:
            cut = highest_index(store.supposed) - self.gap + 1
        out.cite(self.lower, bits_below(cut))
        out.cite(self.upper, ALL_BITS & ~bits_below(cut + self.gap))
