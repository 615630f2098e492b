"""Different values that together are one of some sets: a cage's combinations, or a renban's runs.

Which set it is has a word of its own. So the search can choose between sets, and learn clauses
such as "this cage holds a 7", which say nothing of where.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import (
    ALL_BITS,
    as_vec,
    bit,
    count_bits,
    filled,
    if_any,
    lowest_index,
)
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store


@final
class ValueSets(Propagator):
    """Cells in the natural layout, which another propagator keeps different, and their sets."""

    def __init__(
        self, cells: list[int], sets: list[int], choice: i64, common_peers: dict[int, list[int]]
    ) -> None:
        """Bit i of the word `choice` is set i.

        A common peer is a word outside that differs from some of the cells; the keys say which.
        """
        super().__init__([*cells, choice])
        self.is_idempotent = True
        self.cells: Final = as_vec(cells)
        self.sets: Final = as_vec(sets)
        self.choice: Final = choice
        self.views: Final = vec[i64](list(common_peers))
        self.common_peers: Final = vec[vec[i64]]([as_vec(words) for words in common_peers.values()])
        self.values: Final = filled(len(cells), 0)  # the domains in hand
        self.trial: Final = filled(len(cells), 0)  # the same within one set
        self.supported: Final = filled(len(cells), 0)
        self.open_cells: Final = filled(len(cells), 0)
        self.kept: Final = filled(len(cells), 0)  # in an explanation: the values not cited

    def propagate(self, store: Store) -> bool:
        domain, sets, open_cells = store.domain, self.sets, self.open_cells
        values, trial, supported = self.values, self.trial, self.supported
        count: i64 = 0
        placed: i64 = 0
        offered: i64 = 0
        for cell in self.cells:  # with no branch, which the processor could not guess
            own = values[count] = domain[cell]
            if_open = -(own & (own - 1)) >> 63
            open_cells[count], supported[count] = cell, i64(0)
            offered |= own
            placed |= own & ~if_open
            count -= if_open
        live = rest = domain[self.choice]
        while rest:
            members = sets[lowest_index(rest)]
            live ^= rest & -rest & -((members & ~offered) | (placed & ~members)) >> 63
            rest &= rest - 1
        required, rest = ~placed, live
        while rest:
            members = sets[lowest_index(rest)] & ~placed
            if _support(values, count, members, trial, supported):
                required &= members
            else:
                live ^= rest & -rest
            rest &= rest - 1
        if not store.restrict(self.choice, live, self.reason):
            return False
        for i in range(count):
            if supported[i] != values[i]:
                store.restrict(open_cells[i], supported[i], self.reason)
        return required == 0 or self._clear_common_peers(store, required)

    def _clear_common_peers(self, store: Store, required: i64) -> bool:
        """Take each required value from the words that see all of its places."""
        domain, cells = store.domain, self.cells
        for index in range(len(self.views)):
            confined = required
            unseen = ~self.views[index] & (bit(len(cells)) - 1)
            while unseen:
                confined &= ~domain[cells[lowest_index(unseen)]]
                unseen &= unseen - 1
            if confined:
                for word in self.common_peers[index]:
                    if domain[word] & confined and not store.restrict(word, ~confined, self.reason):
                        return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        word = store.supposed_word
        if word != self.choice and word not in self.cells:
            self._explain_common_peer(store, out)
            return
        for i in range(len(self.cells)):
            cell = self.cells[i]
            self.values[i] = store.seen(cell)
            self.kept[i] = store.supposed if cell == word else store.root[cell]
        live, rest = store.seen(self.choice), store.root[self.choice]
        cited_sets: i64 = 0
        while rest:
            members = self.sets[lowest_index(rest)]
            if can_match(self.kept, len(self.cells), members, self.trial):
                if live & rest & -rest:
                    rule_out(self.values, members, self.kept, self.trial)
                else:
                    cited_sets |= rest & -rest
            rest &= rest - 1
        out.cite(self.choice, cited_sets)
        for i in range(len(self.cells)):
            out.cite(self.cells[i], store.root[self.cells[i]] & ~self.kept[i])

    def _explain_common_peer(self, store: Store, out: Reason) -> None:
        word, lost = store.supposed_word, store.supposed
        out.cite(word, ALL_BITS & ~lost)
        lacking: i64 = 0
        for index in range(len(self.sets)):
            if lost & ~self.sets[index]:
                lacking |= bit(index)
        out.cite(self.choice, lacking)
        for index in range(len(self.views)):
            if word in self.common_peers[index]:
                for i in range(len(self.cells)):
                    if self.views[index] & bit(i) == 0:
                        out.cite(self.cells[i], lost)


def _support(
    values: vec[i64], count: i64, members: i64, trial: vec[i64], supported: vec[i64]
) -> bool:
    """Whether the cells can take the members. If so, `supported` gains the values that they may."""
    if count == 2 and count_bits(members) == 2:
        low = members & -members
        high = members ^ low
        rising = if_any(values[0] & low) & if_any(values[1] & high)
        falling = if_any(values[0] & high) & if_any(values[1] & low)
        supported[0] |= rising & low | falling & high
        supported[1] |= rising & high | falling & low
        return rising | falling != 0
    if count == 3 and count_bits(members) == 3:
        first, second, third = values[0] & members, values[1] & members, values[2] & members
        own = first & _leaving_two(members, second, third)
        supported[0] |= own
        supported[1] |= second & _leaving_two(members, first, third)
        supported[2] |= third & _leaving_two(members, first, second)
        return own != 0
    if not can_match(values, count, members, trial):
        return False
    for i in range(count):
        supported[i] |= trial[i]
    return True


def _leaving_two(members: i64, one: i64, other: i64) -> i64:
    """The members, of three, without which two cells can still take the other two."""
    both = one | other
    needed = _if_single(one) & one | _if_single(other) & other
    needed |= both & _if_single(both & (both - 1))
    is_possible = if_any(one) & if_any(other) & ~_if_single(both)
    return members & ~needed & is_possible


def _if_single(mask: i64) -> i64:
    """All bits if the mask has at most one, and otherwise none."""
    return ~if_any(mask & (mask - 1))


def can_match(values: vec[i64], count: i64, members: i64, trial: vec[i64]) -> bool:
    """Whether singles, naked and hidden, let each cell take a member. `trial` gets what is left."""
    once: i64 = 0
    twice: i64 = 0
    placed: i64 = 0
    for i in range(count):
        own = values[i] & members
        if own & (own - 1) == 0:
            if own & ~placed == 0:
                return False
            placed |= own
        trial[i] = own
        twice |= once & own
        once |= own
    while once == members:
        hidden = members & ~twice & ~placed
        taken = placed & twice
        if hidden | taken == 0:
            return True
        once = twice = placed = 0
        for i in range(count):
            own = trial[i]
            if own & hidden:
                own &= hidden
                if own & (own - 1):
                    return False
            elif own & (own - 1):
                own &= ~taken
            if own & (own - 1) == 0:
                if own & ~placed == 0:
                    return False
                placed |= own
            trial[i] = own
            twice |= once & own
            once |= own
    return False


def rule_out(values: vec[i64], members: i64, kept: vec[i64], trial: vec[i64]) -> None:
    """Narrow `kept` toward the values until, like them, it cannot be matched to the members."""
    count, homeless = len(values), members
    for i in range(count):
        homeless &= ~values[i]
        if values[i] & members == 0:
            kept[i] &= ~members
            return
    if homeless:
        for i in range(count):
            kept[i] &= ~(homeless & -homeless)
        return
    wider = kept[:]
    for i in range(count):
        kept[i] &= values[i] | ~members
    for i in range(count):
        needed = kept[i]
        if needed != wider[i]:
            kept[i] = wider[i]
            if can_match(kept, count, members, trial):
                kept[i] = needed
