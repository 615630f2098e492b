"""A house whose values follow one of some arrangements, each a set of values for every cell."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import as_vec, filled, lowest_index
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.value_sets import can_match, rule_out


@final
class Arrangements(Propagator):
    """Cells that follow arrangement i where `choice` has bit i. Others keep them different."""

    def __init__(self, cells: list[int], members: i64, masks: list[list[int]], choice: i64) -> None:
        super().__init__([*cells, choice])
        self.is_idempotent = True
        self.cells: Final = as_vec(cells)
        self.members: Final = members
        self.masks: Final = vec[i64]([mask for arrangement in masks for mask in arrangement])
        self.choice: Final = choice
        self.values: Final = filled(len(cells), 0)  # the domains in hand
        self.kept: Final = filled(len(cells), 0)  # those supported; or in an explanation, not cited
        self.values_within: Final = filled(len(cells), 0)  # the two within one arrangement
        self.kept_within: Final = filled(len(cells), 0)
        self.trial: Final = filled(len(cells), 0)

    def _fits(self, values: vec[i64], arrangement: i64, within: vec[i64]) -> bool:
        masks, start = self.masks, arrangement * len(values)
        for i in range(len(values)):
            within[i] = values[i] & masks[start + i]
            if within[i] == 0:
                return False
        return can_match(within, len(values), self.members, self.trial)

    def propagate(self, store: Store) -> bool:
        cells, values, kept, trial = self.cells, self.values, self.kept, self.trial
        for i in range(len(cells)):
            values[i] = store.domain[cells[i]]
            kept[i] = 0
        live = rest = store.domain[self.choice]
        while rest:
            if self._fits(values, lowest_index(rest), self.values_within):
                for i in range(len(cells)):
                    kept[i] |= trial[i]
            else:
                live ^= rest & -rest
            rest &= rest - 1
        if not store.restrict(self.choice, live, self.reason):
            return False
        for i in range(len(cells)):
            store.restrict(cells[i], kept[i], self.reason)
        return True

    def explain(self, store: Store, out: Reason) -> None:
        cells, values, kept = self.cells, self.values, self.kept
        for i in range(len(cells)):
            values[i] = store.seen(cells[i])
            kept[i] = store.supposed if cells[i] == store.supposed_word else store.root[cells[i]]
        live, rest = store.seen(self.choice), store.root[self.choice]
        cited: i64 = 0
        while rest:
            if self._fits(kept, lowest_index(rest), self.kept_within):
                if live & rest & -rest:
                    self._rule_out(lowest_index(rest) * len(cells))
                else:
                    cited |= rest & -rest
            rest &= rest - 1
        out.cite(self.choice, cited)
        for i in range(len(cells)):
            out.cite(cells[i], store.root[cells[i]] & ~kept[i])

    def _rule_out(self, start: i64) -> None:
        for i in range(len(self.cells)):
            self.values_within[i] = self.values[i] & self.masks[start + i]
        rule_out(self.values_within, self.members, self.kept_within, self.trial)
        for i in range(len(self.cells)):
            self.kept[i] &= self.kept_within[i] | ~self.masks[start + i]
