"""Locked candidates: a value that a house can place only where it meets another group is taken."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, as_vec, filled, lowest_index
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store


@final
class Crossing:
    """The cells that a house shares with a group of different values, and the group's others."""

    def __init__(self, shared: list[int], others: list[int], choice: i64, sets: list[int]) -> None:
        """The group's values are one of the sets, and the word `choice` says which."""
        self.shared: Final = as_vec(shared)
        self.others: Final = as_vec(others)
        self.choice: Final = choice
        self.sets: Final = as_vec(sets)

    def sets_with(self, values: i64, among: i64) -> i64:
        found = among
        while among:
            if values & ~self.sets[lowest_index(among)]:
                found ^= among & -among
            among &= among - 1
        return found


@final
class Confined(Propagator):
    """A house, which has each of its values once, and crossings that share no cell."""

    def __init__(self, house: list[int], crossings: list[Crossing]) -> None:
        super().__init__(house)
        self.house: Final = as_vec(house)
        self.crossings: Final = vec[Crossing](crossings)
        self.elsewhere: Final = vec[i64](
            [word for word in self.house if not any(word in each.shared for each in crossings)]
        )
        self.offered: Final = filled(len(crossings), 0)  # by crossing
        self.is_costly = True

    def propagate(self, store: Store) -> bool:
        domain, offered = store.domain, self.offered
        once: i64 = 0
        for cell in self.elsewhere:
            once |= domain[cell]
        twice = once
        for index in range(len(offered)):
            values: i64 = 0
            for cell in self.crossings[index].shared:
                own = domain[cell]
                values |= own
                twice |= own & ~(-(own & (own - 1)) >> 63)  # a placed value needs nothing more
            offered[index] = values
            twice |= once & values
            once |= values
        if once == twice:
            return True
        for index in range(len(offered)):
            confined = offered[index] & ~twice
            if confined and not self._take(store, self.crossings[index], confined):
                return False
        return True

    def _take(self, store: Store, crossing: Crossing, values: i64) -> bool:
        for word in crossing.others:
            if store.domain[word] & values and not store.restrict(word, ~values, self.reason):
                return False
        choice = crossing.choice
        return store.restrict(choice, crossing.sets_with(values, store.domain[choice]), self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        word, lost = store.supposed_word, store.supposed
        for crossing in self.crossings:
            if word != crossing.choice and word not in crossing.others:
                continue
            confined: i64 = 0
            for cell in crossing.shared:
                confined |= store.root[cell]
            for cell in self.house:
                if cell not in crossing.shared:
                    confined &= ~store.seen(cell)
            if word == crossing.choice:
                needed: i64 = 0
                while left := crossing.sets_with(needed, lost):
                    lacking = confined & ~crossing.sets[lowest_index(left)]
                    needed |= lacking & -lacking
                out.cite(word, crossing.sets_with(needed, store.root[word]))
            elif lost & ~confined == 0:
                needed = lost
                out.cite(word, ALL_BITS & ~lost)
            else:
                continue
            for cell in self.house:
                if cell not in crossing.shared:
                    out.cite(cell, needed)
            return
