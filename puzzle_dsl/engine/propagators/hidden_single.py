"""Each value stands somewhere: the "hidden single" of a distinct with as many values as cells."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import as_vec
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import TRUE_WORD, Store


@final
class HiddenSingle(Propagator):
    def __init__(self, words: list[int], values: i64) -> None:
        super().__init__(words)
        self.all_cells: Final = as_vec(words)
        self.all_values: Final = values
        self.cells = self.all_cells
        self.values = values

    def drop_settled(self, store: Store) -> None:
        cells = vec[i64](capacity=len(self.cells))
        for cell in self.cells:
            values = store.root[cell]
            if values & (values - 1):
                cells = append(cells, cell)
            else:
                self.values &= ~values
        self.cells = cells

    def restore_settled(self) -> None:
        self.cells = self.all_cells
        self.values = self.all_values

    def propagate(self, store: Store) -> bool:
        domain = store.domain
        once: i64 = 0
        twice: i64 = 0
        unplaced: i64 = 0
        for cell in self.cells:
            values = domain[cell]
            twice |= once & values
            once |= values
            unplaced |= values & (-(values & (values - 1)) >> 63)  # if several; without a branch
        if self.values & ~once:
            return store.fail(self.reason)
        singles = self.values & unplaced & ~twice
        if singles:
            for cell in self.cells:
                own = domain[cell] & singles
                if own:
                    store.restrict(cell, own & -own, self.reason)
        return True

    def explain(self, store: Store, out: Reason) -> None:
        value = store.domain[store.supposed_word]
        if store.supposed_word == TRUE_WORD:
            value = self.values
            for cell in self.cells:
                value &= ~store.domain[cell]
            value &= -value
        root = store.root
        for cell in self.cells:
            if root[cell] & value:
                out.cite(cell, value)
