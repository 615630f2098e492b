"""Each value stands somewhere: the "hidden single" of a distinct with as many values as cells."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.propagator import Explanation, Propagator
from puzzle_dsl.backends.native.store import Store


@final
class Somewhere(Propagator):
    def __init__(self, words: list[int], values: i64) -> None:
        super().__init__(words)
        self.cells: Final = vec[i64](words)
        self.values: Final = values

    def propagate(self, store: Store) -> bool:
        domain = store.domain
        once: i64 = 0
        twice: i64 = 0
        unplaced: i64 = 0
        for cell in self.cells:
            values = domain[cell]
            twice |= once & values
            once |= values
            unplaced |= values if values & (values - 1) else 0
        if self.values & ~once:
            return store.fail(self.reason)
        singles = self.values & unplaced & ~twice
        if singles:
            for cell in self.cells:
                own = domain[cell] & singles
                if own:
                    store.restrict(cell, own & -own, self.reason)
        return True

    def explain(self, store: Store, out: Explanation) -> None:
        missing = self.values
        for cell in self.cells:
            missing &= ~store.seen(cell)
        for cell in self.cells:
            out.cite(cell, missing & -missing)
