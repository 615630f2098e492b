"""Clauses over set literals, with two watched literals each (Moskewicz et al., Chaff, 2001)."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.bits import doubled, filled
from puzzle_dsl.backends.native.propagator import Reason
from puzzle_dsl.backends.native.store import BY_CLAUSE, Store

# A clause is a stretch of the arena: these fields, then a word and a mask for each literal.
# No word stands twice, and the first two literals are the watched ones.
_END: Final = 0
_GLUE: Final = 1  # how many levels its literals spanned when it was learnt
_LAST_USED: Final = 2
_LITERALS: Final = 3

_ALWAYS_KEPT_GLUE: Final = 2


@final
class Clauses:
    def __init__(self) -> None:
        self.arena = filled(256, 0)
        self.end: i64 = 0
        self.given_end: i64 = 0  # the learnt clauses start here
        self.given = vec[i64]()
        self.learnt_count: i64 = 0
        self.watches = vec[vec[i64]]()  # by word: a mask and a clause for each watch
        self.watch_end = vec[i64]()  # by word: how much of its watch list is in use

    def cover(self, word_count: i64) -> None:
        while len(self.watch_end) < word_count:
            self.watches = append(self.watches, vec[i64]())
            self.watch_end = append(self.watch_end, 0)

    def add_given(self, literals: Reason) -> None:
        self._add(literals, 0)
        self.given_end = self.end

    def add_learnt(self, literals: Reason, glue: i64) -> i64:
        """Returns the reason for what the clause implies."""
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
        first = clause + _LITERALS
        if self.arena[clause + _END] > first + 2:
            self._watch(self.arena[first], self.arena[first + 1], clause)
            self._watch(self.arena[first + 2], self.arena[first + 3], clause)

    def _watch(self, word: i64, mask: i64, clause: i64) -> None:
        end = self.watch_end[word]
        if end == len(self.watches[word]):
            self.watches[word] = doubled(self.watches[word])
        watches = self.watches[word]
        watches[end] = mask
        watches[end + 1] = clause
        self.watch_end[word] = end + 2

    def propagate(self, store: Store, word: i64, before: i64) -> bool:
        """Visit the clauses whose watched literal on this word was not false `before`, but is."""
        arena, domain, watches = self.arena, store.domain, self.watches[word]
        values = domain[word]
        end = self.watch_end[word]
        at: i64 = 0
        while at < end:
            mask = watches[at]
            if values & mask or before & mask == 0:
                at += 2
                continue
            clause = watches[at + 1]
            own = other = clause + _LITERALS
            if arena[own] == word:
                other += 2
            else:
                own += 2
            if domain[arena[other]] & ~arena[other + 1] == 0:
                at += 2
                continue
            spare = clause + _LITERALS + 4
            clause_end = arena[clause + _END]
            while spare < clause_end and domain[arena[spare]] & arena[spare + 1] == 0:
                spare += 2
            if spare < clause_end:
                arena[own] = arena[spare]
                arena[own + 1] = arena[spare + 1]
                arena[spare] = word
                arena[spare + 1] = mask
                self._watch(arena[own], arena[own + 1], clause)
                end -= 2
                watches[at] = watches[end]
                watches[at + 1] = watches[end + 1]
                self.watch_end[word] = end
            elif store.restrict(arena[other], arena[other + 1], clause << 2 | BY_CLAUSE):
                at += 2
            else:
                return False
        return True

    def explain(self, clause: i64, out: Reason) -> None:
        arena = self.arena
        arena[clause + _LAST_USED] = self.end
        at = clause + _LITERALS
        while at < arena[clause + _END]:
            out.cite(arena[at], arena[at + 1])
            at += 2

    def remember_given(self) -> None:
        self.given = self.arena[: self.given_end]

    def reset(self) -> None:
        """Back to the remembered clauses and watches, so that one search cannot steer the next."""
        if self.end == 0:
            return
        for word in range(len(self.watch_end)):
            self.watch_end[word] = 0
        for at in range(len(self.given)):
            self.arena[at] = self.given[at]
        self.end = self.learnt_count = 0
        while self.end < self.given_end:
            self._attach(self.end)
            self.end = self.arena[self.end + _END]

    def _forget_learnt(self) -> None:
        self.end = self.given_end
        for word in range(len(self.watch_end)):
            watches = self.watches[word]
            kept: i64 = 0
            at: i64 = 0
            while at < self.watch_end[word]:
                if watches[at + 1] < self.given_end:
                    watches[kept] = watches[at]
                    watches[kept + 1] = watches[at + 1]
                    kept += 2
                at += 2
            self.watch_end[word] = kept

    def reduce(self, store: Store) -> None:
        """Keep the better half of the learnt clauses, and any that is the reason for a change."""
        arena = self.arena
        ranked: list[tuple[bool, int, int]] = []
        clause = self.given_end
        while clause < self.end:
            is_loose = arena[clause + _GLUE] > _ALWAYS_KEPT_GLUE
            ranked.append((is_loose, -int(arena[clause + _LAST_USED]), int(clause)))
            clause = arena[clause + _END]
        kept = {entry[2] for entry in sorted(ranked)[: len(ranked) // 2]}
        in_use = [p for p in range(int(store.size)) if self._is_learnt(store.reason[p])]
        kept.update([int(store.reason[position] >> 2) for position in in_use])

        self._forget_learnt()
        moved = {old: self._move_down(old) for old in sorted(kept)}
        self.learnt_count = len(moved)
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
