"""Different values with a given sum, by the sets of values that make it, as solvers do by hand."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, as_vec, fill, filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.value_sets import can_match

_MOST_TRIALS: Final = 20_000
_MOST_SETS: Final = 600
_sets_found: Final[dict[tuple[int, int, int], list[int] | None]] = {}


def sets_adding_up(values: int, count: int, total: int) -> list[int] | None:
    """Each set of `count` of the values that makes the total, or None if there are too many."""
    key = (values, count, total)
    try:
        return _sets_found[key]  # in one step, as another thread may clear it
    except KeyError:
        if len(_sets_found) > _MOST_TRIALS:
            _sets_found.clear()
    sets = _list_sets([v for v in range(62) if values >> v & 1], count, total)
    _sets_found[key] = sets
    return sets


def _list_sets(values: list[int], count: int, total: int) -> list[int] | None:
    found: list[int] = []
    waiting = [(0, count, total, 0)]  # the next value's index, and what is still to choose
    for _ in range(_MOST_TRIALS):
        if not waiting:
            return found if len(found) <= _MOST_SETS else None
        at, needed, rest, chosen = waiting.pop()
        if needed == 0:
            if rest == 0:
                found.append(chosen)
        elif at + needed <= len(values) and (
            sum(values[at : at + needed]) <= rest <= sum(values[len(values) - needed :])
        ):
            waiting.append((at + 1, needed, rest, chosen))
            waiting.append((at + 1, needed - 1, rest - values[at], chosen | 1 << values[at]))
    return None


@final
class Cage(Propagator):
    """A cage of words in the natural layout, which another propagator keeps different."""

    def __init__(self, words: list[int], sets: list[int], guard: tuple[int, int]) -> None:
        """The words' values are one of the sets wherever the guard literal holds."""
        super().__init__([guard[0], *words])
        self.guard_word: Final[i64] = guard[0]
        self.guard_mask: Final[i64] = guard[1]
        self.cells: Final = as_vec(words)
        self.sets: Final = as_vec(sets)
        self.values: Final = filled(len(words), 0)  # by cell: the domains in hand
        self.trial: Final = filled(len(words), 0)  # the same within one set
        self.supported: Final = filled(len(words), 0)

    def _fits(self, members: i64) -> bool:
        return can_match(self.values, len(self.cells), members, self.trial)

    def _find_supports(self) -> None:
        supported = self.supported
        fill(supported, 0)
        for members in self.sets:
            if self._fits(members):
                for cell in range(len(supported)):
                    supported[cell] |= self.trial[cell]

    def propagate(self, store: Store) -> bool:
        guard = store.domain[self.guard_word]
        if guard & self.guard_mask == 0:
            return True
        for cell in range(len(self.cells)):
            self.values[cell] = store.domain[self.cells[cell]]
        if guard & ~self.guard_mask:
            for members in self.sets:
                if self._fits(members):
                    return True
            return store.restrict(self.guard_word, ~self.guard_mask, self.reason)
        self._find_supports()
        for cell in range(len(self.cells)):
            if not store.restrict(self.cells[cell], self.supported[cell], self.reason):
                return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        """Cell by cell, give back every removed value that no set could use."""
        out.cite(self.guard_word, ALL_BITS & ~self.guard_mask)
        for cell in range(len(self.cells)):
            self.values[cell] = store.seen(self.cells[cell])
        for cell in range(len(self.cells)):
            word = self.cells[cell]
            removed = store.root[word] & ~self.values[cell]
            if removed:
                self.values[cell] = removed
                self._find_supports()
                needed = removed & self.supported[cell]
                out.cite(word, needed)
                self.values[cell] = store.root[word] & ~needed
