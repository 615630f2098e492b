"""Clauses over set literals, with two watched literals each (Moskewicz et al., Chaff, 2001).

A watch is kept under one value of its literal, as the literal cannot be false while that is left.
A literal that lacks only one value is false only once its word is fixed, and is kept for just then.
"""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import bit, doubled, filled, highest_index, lowest_index
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import BY_CLAUSE, Store

# A clause is a stretch of the arena: these fields, then a word and a mask for each literal.
# No word stands twice, and the first two literals are the watched ones.
_END: Final = 0
_GLUE: Final = 1  # how many levels its literals spanned when it was learnt
_LAST_USED: Final = 2
_LITERALS: Final = 3

NEVER_DELETED: Final = 0  # as a glue
_ALWAYS_KEPT_GLUE: Final = 2
_COST_OF_IDLING: Final = 10  # a clause unused since the last reduction counts five literals longer
_UNWATCHED: Final = -1
_IF_FIXED: Final = 0x4000_0000_0000_0000  # in `watched`, above the bits of values
# A watch has the word and the mask of a blocker, its own mask, and the clause. The blocker is
# another literal of the clause: while that is true, the clause need not be looked at.
_WATCH: Final = 4
# A list of watches is a stretch of the pool. One that is full moves to the pool's end.
_START: Final = 0
_USED: Final = 1
_LIMIT: Final = 2
_LIST: Final = 3


@final
class Clauses:
    def __init__(self, store: Store) -> None:
        self.store: Final = store
        self.arena = filled(256, 0)
        self.end: i64 = 0
        self.given_end: i64 = 0  # the learnt clauses start here
        self.remembered = vec[vec[i64]]()  # the arrays as `reset` restores them
        self.learnt_count: i64 = 0
        self.reduced_at: i64 = 0
        self.width = vec[i64]()  # by word: how many bits it can have
        self.first_list = vec[i64]()  # by word: where its lists begin, one for each bit
        self.first_if_fixed = vec[i64]()  # by word: its stretch of the next, a place for each bit
        self.list_if_fixed = vec[i64]()  # for when it is fixed at that bit; most have none
        self.watched = vec[i64]()  # by word: the bits whose lists may hold something
        self.lists = filled(64, 0)
        self.lists_end: i64 = 0
        self.pool = filled(256, 0)
        self.pool_end: i64 = 0

    def cover(self) -> None:
        """Take note of the store's new words."""
        known, count = len(self.width), len(self.store.domain)
        if known < count:
            self.width = extend(self.width, filled(count - known, 0))
            self.first_list = extend(self.first_list, filled(count - known, _UNWATCHED))
            self.first_if_fixed = extend(self.first_if_fixed, filled(count - known, _UNWATCHED))
            self.watched = extend(self.watched, filled(count - known, 0))
            for word in range(known, count):
                self.width[word] = highest_index(self.store.domain[word]) + 1

    def add_given(self, literals: Reason) -> None:
        self._add(literals, 0)
        self.given_end = self.end

    def given_literals(self, shortest: i64, longest: i64 = 1 << 40) -> list[list[tuple[int, int]]]:
        """The words and masks of each clause of the model whose length is in the range."""
        arena, found = self.arena, list[list[tuple[int, int]]]()
        clause: i64 = 0
        while clause < self.given_end:
            first, clause = clause + _LITERALS, arena[clause + _END]
            if 2 * shortest <= clause - first <= 2 * longest:
                found.append(
                    [(int(arena[at]), int(arena[at + 1])) for at in range(first, clause, 2)]
                )
        return found

    def given_uses(self) -> vec[i64]:
        """By word: how many clauses of the model have it."""
        arena, uses = self.arena, filled(len(self.width), 0)
        clause: i64 = 0
        while clause < self.given_end:
            for at in range(clause + _LITERALS, arena[clause + _END], 2):
                uses[arena[at]] += 1
            clause = arena[clause + _END]
        return uses

    def add_learnt(self, literals: Reason, glue: i64) -> i64:
        """Add a learnt clause, and return the reason for what it implies."""
        self.learnt_count += 1
        return self._add(literals, glue) << 2 | BY_CLAUSE

    def _add(self, literals: Reason, glue: i64) -> i64:
        clause = self.end
        self.end = clause + _LITERALS + 2 * literals.size
        while self.end > len(self.arena):
            self.arena = doubled(self.arena)
        arena = self.arena
        arena[clause + _END] = self.end
        arena[clause + _GLUE] = glue
        arena[clause + _LAST_USED] = self.end
        for i in range(literals.size):
            arena[clause + _LITERALS + 2 * i] = literals.words[i]
            arena[clause + _LITERALS + 2 * i + 1] = literals.masks[i]
        self._attach(clause)
        return clause

    def _attach(self, clause: i64) -> None:
        store, first = self.store, clause + _LITERALS
        if self.arena[clause + _END] > first + 2:
            for at in range(first, first + 4, 2):
                other = 2 * first + 2 - at
                word, mask = self.arena[at], self.arena[at + 1]
                left = store.domain[word] & mask
                if left == 0:  # then under a value that will be the first to come back
                    position = store.removal_of(word, mask)
                    left = mask if position < 0 else store.before[position] & mask
                self._watch(word, mask, left, clause, self.arena[other], self.arena[other + 1])

    def _watch(
        self, word: i64, mask: i64, left: i64, clause: i64, blocker: i64, blocker_mask: i64
    ) -> None:
        index = self._list_for(word, mask, left)
        if self.lists[index + _USED] == self.lists[index + _LIMIT]:
            self._make_room(index)
        pool, at = self.pool, self.lists[index + _USED]
        pool[at] = blocker
        pool[at + 1] = blocker_mask
        pool[at + 2] = mask
        pool[at + 3] = clause
        self.lists[index + _USED] = at + _WATCH

    def _make_room(self, index: i64) -> None:
        old, start = self.lists[index + _START], self.pool_end
        length = self.lists[index + _USED] - old
        self.pool_end += max(2 * length, i64(4 * _WATCH))
        while self.pool_end > len(self.pool):
            self.pool = doubled(self.pool)
        for at in range(length):
            self.pool[start + at] = self.pool[old + at]
        self.lists[index + _START] = start
        self.lists[index + _USED] = start + length
        self.lists[index + _LIMIT] = self.pool_end

    def _list_for(self, word: i64, mask: i64, left: i64) -> i64:
        root = self.store.root[word]
        lacking, had = root & ~mask, root & mask
        if lacking and lacking & (lacking - 1) == 0 and had & (had - 1):
            return self._list_if_fixed(word, lowest_index(lacking))
        if self.first_list[word] == _UNWATCHED:
            self.first_list[word] = self._add_lists(self.width[word])
        # A literal such as "below 5" loses its lowest values first, and is still true.
        value = highest_index(left) if mask & 1 else lowest_index(left)
        self.watched[word] |= bit(value)
        return self.first_list[word] + _LIST * value

    def _list_if_fixed(self, word: i64, value: i64) -> i64:
        if self.first_if_fixed[word] == _UNWATCHED:
            self.first_if_fixed[word] = len(self.list_if_fixed)
            self.list_if_fixed = extend(self.list_if_fixed, filled(self.width[word], _UNWATCHED))
            self.watched[word] |= _IF_FIXED
        at = self.first_if_fixed[word] + value
        if self.list_if_fixed[at] == _UNWATCHED:
            self.list_if_fixed[at] = self._add_lists(1)
        return self.list_if_fixed[at]

    def _add_lists(self, count: i64) -> i64:
        """Add empty watch lists, and return the index of the first."""
        first = self.lists_end
        self.lists_end += _LIST * count
        while self.lists_end > len(self.lists):
            self.lists = doubled(self.lists)
        return first

    def propagate(self, word: i64, before: i64) -> bool:
        """Visit the watches under the values that the word had `before`, and has lost."""
        values, watched = self.store.domain[word], self.watched[word]
        if watched & _IF_FIXED and values & (values - 1) == 0:
            index = self.list_if_fixed[self.first_if_fixed[word] + lowest_index(values)]
            if index != _UNWATCHED and not self._visit(word, index):
                return False
        lost = before & ~values & watched
        while lost:
            if not self._visit(word, self.first_list[word] + _LIST * lowest_index(lost)):
                return False
            lost &= lost - 1
        return True

    def _visit(self, word: i64, index: i64) -> bool:
        arena, domain, pool = self.arena, self.store.domain, self.pool
        values, start = domain[word], self.lists[index + _START]
        at = end = self.lists[index + _USED]
        is_consistent = True
        while at > start:
            at -= _WATCH
            if domain[pool[at]] & ~pool[at + 1] == 0:
                continue
            mask, clause = pool[at + 2], pool[at + 3]
            if values & ~mask == 0:
                continue
            first = clause + _LITERALS
            own = first if arena[first] == word else first + 2
            other, other_mask = arena[2 * first + 2 - own], arena[2 * first + 3 - own]
            if domain[other] & ~other_mask == 0:
                pool[at], pool[at + 1] = other, other_mask
                continue
            own_word = word
            if values & mask == 0:
                spare, clause_end = first + 4, arena[clause + _END]
                while spare < clause_end and domain[arena[spare]] & arena[spare + 1] == 0:
                    spare += 2
                if spare == clause_end:
                    is_consistent = self.store.restrict(other, other_mask, clause << 2 | BY_CLAUSE)
                    if is_consistent:
                        continue
                    break
                own_word, arena[spare] = arena[spare], word
                mask, arena[spare + 1] = arena[spare + 1], mask
                arena[own], arena[own + 1] = own_word, mask
            self._watch(own_word, mask, domain[own_word] & mask, clause, other, other_mask)
            pool = self.pool  # it may have grown
            end -= _WATCH
            for field in range(i64(_WATCH)):
                pool[at + field] = pool[end + field]
        self.lists[index + _USED] = end
        return is_consistent

    def explain(self, clause: i64, out: Reason) -> None:
        arena = self.arena
        arena[clause + _LAST_USED] = self.end
        at = clause + _LITERALS
        while at < arena[clause + _END]:
            out.cite(arena[at], arena[at + 1])
            at += 2

    def remember_given(self) -> None:
        self.remembered = vec[vec[i64]](
            [
                self.arena[: self.given_end],
                self.pool[: self.pool_end],
                self.lists[: self.lists_end],
                self.first_list[:],
                self.first_if_fixed[:],
                self.list_if_fixed[:],
                self.watched[:],
            ]
        )

    def reset(self) -> None:
        """Restore the remembered clauses and watches, so that one search cannot steer the next."""
        if self.end == 0 or len(self.remembered) == 0:
            return
        kept = self.remembered
        self.arena, self.pool, self.lists = kept[0][:], kept[1][:], kept[2][:]
        self.first_list, self.first_if_fixed = kept[3][:], kept[4][:]
        self.list_if_fixed, self.watched = kept[5][:], kept[6][:]
        self.end, self.pool_end, self.lists_end = len(self.arena), len(self.pool), len(self.lists)
        self.given_end, self.learnt_count, self.reduced_at = self.end, i64(0), i64(0)

    def give_more(self, add: Callable[[], None]) -> None:
        """Let `add` give more clauses, at the root. The learnt ones then move behind those."""
        old_start = self.given_end
        learnt = self.arena[old_start : self.end]
        self._forget_learnt()
        add()
        start = self.end
        while start + len(learnt) > len(self.arena):
            self.arena = doubled(self.arena)
        for at in range(len(learnt)):
            self.arena[start + at] = learnt[at]
        while self.end < start + len(learnt):
            self.arena[self.end + _END] += start - old_start
            self._attach(self.end)
            self.end = self.arena[self.end + _END]

    def _forget_learnt(self) -> None:
        self.end = self.given_end
        lists, pool = self.lists, self.pool
        for index in range(0, self.lists_end, _LIST):
            kept = lists[index + _START]
            for at in range(kept, lists[index + _USED], _WATCH):
                if pool[at + 3] < self.given_end:
                    for field in range(i64(_WATCH)):
                        pool[kept + field] = pool[at + field]
                    kept += _WATCH
            lists[index + _USED] = kept

    def reduce(self) -> None:
        """Keep the shorter half of the learnt clauses, and any that is the reason for a change."""
        arena, store = self.arena, self.store
        ranked: list[tuple[int, int, int]] = []
        clause = self.given_end
        while clause < self.end:
            is_idle = arena[clause + _LAST_USED] <= self.reduced_at
            cost = arena[clause + _END] - clause + (i64(_COST_OF_IDLING) if is_idle else i64(0))
            is_tight = arena[clause + _GLUE] <= _ALWAYS_KEPT_GLUE
            ranked.append((0 if is_tight else int(cost), -int(clause), int(clause)))
            clause = arena[clause + _END]
        kept = {entry[2] for entry in sorted(ranked)[: len(ranked) // 2]}
        kept.update([entry[2] for entry in ranked if arena[entry[2] + _GLUE] == NEVER_DELETED])
        in_use = [p for p in range(int(store.size)) if self._is_learnt(store.reason[p])]
        kept.update([int(store.reason[position] >> 2) for position in in_use])

        self._forget_learnt()
        moved = {old: self._move_down(old) for old in sorted(kept)}
        self.learnt_count = len(moved)
        self.reduced_at = self.end
        for position in in_use:
            store.reason[position] = moved[store.reason[position] >> 2] << 2 | BY_CLAUSE

    def _is_learnt(self, reason: i64) -> bool:
        return reason >= 0 and reason & 3 == BY_CLAUSE and reason >> 2 >= self.given_end

    def _move_down(self, old: i64) -> i64:
        arena, clause = self.arena, self.end
        length = arena[old + _END] - old
        for i in range(length):
            arena[clause + i] = arena[old + i]
        self.end = clause + length
        arena[clause + _END] = self.end
        arena[clause + _LAST_USED] = self.end
        self._attach(clause)
        return clause
