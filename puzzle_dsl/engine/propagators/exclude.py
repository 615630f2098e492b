"""One member's part of a distinct whose members are not peers: wide, shifted or laid out apart."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.number import Number


@final
class Exclude(Propagator):
    """Removes the value of a fixed member from all the others."""

    def __init__(self, members: list[Number], offsets: vec[i64], own: i64) -> None:
        super().__init__(members[own].words)
        self.members: Final = members
        self.offsets: Final = offsets
        self.own: Final = own

    def propagate(self, store: Store) -> bool:
        member = self.members[self.own]
        if member.size(store) != 1:
            return True
        value = member.lower(store) + self.offsets[self.own]
        for other in range(len(self.offsets)):
            taken = value - self.offsets[other]
            if other != self.own and not self.members[other].exclude(store, taken, self.reason):
                return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        member = self.members[self.own]
        member.cite_bounds(store, out)
        value = member.lower(store) + self.offsets[self.own]
        for other in range(len(self.offsets)):
            rival, taken = self.members[other], value - self.offsets[other]
            if other != self.own and rival.lower(store) == taken and rival.upper(store) == taken:
                rival.cite_bounds(store, out)
                return
        raise AssertionError("no two members are equal")
