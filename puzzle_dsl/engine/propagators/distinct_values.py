"""Words of one layout that all differ. It does the work of peers, which cannot take a selector."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, as_vec
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store


@final
class DistinctValues(Propagator):
    def __init__(self, words: list[int]) -> None:
        super().__init__(words)
        self.cells: Final = as_vec(words)

    def propagate(self, store: Store) -> bool:
        taken: i64 = 0
        for cell in self.cells:
            values = store.domain[cell]
            if values & (values - 1) == 0:
                if values & taken:
                    return store.restrict(cell, 0, self.reason)
                taken |= values
        for cell in self.cells:
            values = store.domain[cell]
            if values & (values - 1) and not store.restrict(cell, ~taken, self.reason):
                return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        """Cite, for each supposed value, another cell that is fixed at it."""
        word, unexplained = store.supposed_word, store.supposed
        out.cite(word, ALL_BITS & ~unexplained)
        for cell in self.cells:
            values = store.seen(cell)
            if cell != word and values & (values - 1) == 0 and values & unexplained:
                unexplained ^= values
                out.cite(cell, ALL_BITS & ~values)
