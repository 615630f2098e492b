"""Conflict analysis: resolution back to the first unique implication point (GRASP, 1999).

A literal is a set of values, so resolving on a word intersects its two sets and every other word
takes the union (Liu, Kuehlmann and Moskewicz, CAMA, 2003).
"""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.activity import Activity
from puzzle_dsl.engine.core.bits import count_bits, filled
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import BY_PROPAGATOR, DECISION, NO_WORD

_ABSENT: Final = -2
_MINIMISE_DEPTH: Final = 3


@final
class Learner:
    def __init__(self, network: Network, activity: Activity) -> None:
        self.network: Final = network
        self.store: Final = network.store
        self.activity: Final = activity
        self.minimise_depth: Final[i64] = _MINIMISE_DEPTH if is_on("minimise") else 0
        word_count = len(network.store.domain)

        # The clause so far. All its literals are false.
        self.mask: Final = filled(word_count, 0)  # by word
        self.false_since: Final = filled(word_count, _ABSENT)  # by word: a trail position
        self.words: Final = filled(word_count, 0)  # those that have been in it
        self.involved: Final = filled(word_count, 0)  # by word: the values to make more active
        self.word_count: i64 = 0
        self.level_start: i64 = 0
        self.open_count: i64 = 0  # how many literals became false at or after level_start

        self.cited: Final = Reason()
        self.stamp: i64 = 0  # tells this conflict's entries in the two arrays below from old ones
        self.verdict = filled(0, 0)  # by position: stamp if the clause implies it, else -stamp
        self.level_seen = filled(0, 0)

        self.learnt: Final = Reason()  # the literal to assert first, then the latest other
        self.glue: i64 = 0
        self.jump_level: i64 = 0

    def load_conflict(self) -> i64:
        """Load the clause that has failed, and return the level at which it became false."""
        store = self.store
        for i in range(self.word_count):
            self.mask[self.words[i]] = self.involved[self.words[i]] = 0
            self.false_since[self.words[i]] = _ABSENT
        self.word_count = 0
        self.cited.size = 0
        word = store.failed_word
        self.network.explain(store.failed_reason, store.size, word, store.domain[word], self.cited)
        self._merge_cited(NO_WORD)
        latest: i64 = -1
        for i in range(self.word_count):
            latest = max(latest, self.false_since[self.words[i]])
        return store.level_of(latest)

    def learn(self) -> None:
        """Fill `learnt` from the loaded conflict, whose level must be the store's."""
        store = self.store
        self.level_start = store.level_start[store.level]
        self.open_count = 0
        for i in range(self.word_count):
            if self.false_since[self.words[i]] >= self.level_start:
                self.open_count += 1
        position = store.size
        while True:
            position -= 1
            if self.false_since[store.changed[position]] == position:
                if self.open_count == 1:
                    break
                self._resolve(position)
        self._write_learnt(store.changed[position])

    def bump_activity(self, weight: float) -> None:
        """Raise the activity of every word that the conflict has involved."""
        for i in range(self.word_count):
            word = self.words[i]
            self.activity.bump(word, self.involved[word], weight)

    def decisions_behind_conflict(self) -> list[int]:
        """The reasons, all negative, of the decisions that the loaded conflict follows from."""
        store = self.store
        decisions: list[int] = []
        for position in range(store.size - 1, -1, -1):
            word = store.changed[position]
            if self.false_since[word] != position:
                continue
            if store.reason[position] < 0:
                decisions.append(store.reason[position])
                self._shrink(word, ~store.before[position])
            else:
                self._resolve(position)
        return decisions

    def _resolve(self, position: i64) -> None:
        store = self.store
        word = store.changed[position]
        self.cited.size = 0
        lost = self.mask[word] & store.before[position]
        self.network.explain(store.reason[position], position, word, lost, self.cited)
        self._shrink(word, self._merge_cited(word))

    def _shrink(self, word: i64, keep: i64) -> None:
        self.mask[word] &= keep
        self.false_since[word] = self.store.removal_of(word, self.mask[word])
        if self.false_since[word] < self.level_start:
            self.open_count -= 1

    def _merge_cited(self, pivot: i64) -> i64:
        """Add the cited literals to the clause, but return the pivot's mask instead."""
        store, cited = self.store, self.cited
        pivot_mask: i64 = 0
        for i in range(cited.size):
            word = cited.words[i]
            if word == pivot:
                pivot_mask |= cited.masks[i]
                continue
            new = cited.masks[i] & store.root[word] & ~self.mask[word]
            if new == 0:
                continue
            self.mask[word] |= new
            inside = cited.masks[i] & store.root[word]
            outside = store.root[word] & ~inside
            self.involved[word] |= outside if count_bits(outside) <= count_bits(inside) else inside
            old_since = self.false_since[word]
            if old_since == _ABSENT:
                self.words[self.word_count] = word
                self.word_count += 1
            since = store.removal_of(word, new)
            if since > old_since:
                self.false_since[word] = since
                if old_since < self.level_start <= since:
                    self.open_count += 1
        return pivot_mask

    def _write_learnt(self, asserted: i64) -> None:
        store, learnt = self.store, self.learnt
        self.stamp += 1
        if len(self.verdict) < store.size:
            self.verdict = filled(len(store.changed), 0)
        if len(self.level_seen) <= store.level:
            self.level_seen = filled(len(store.level_start), 0)
        learnt.size = 0
        learnt.cite(asserted, self.mask[asserted])
        self.glue = 1
        self.jump_level = 0
        for i in range(self.word_count):
            word = self.words[i]
            if word == asserted:
                continue
            mask = self._without_implied(word)
            if mask == 0:
                continue
            learnt.cite(word, mask)
            level = store.level_of(store.removal_of(word, mask))
            if self.level_seen[level] != self.stamp:
                self.level_seen[level] = self.stamp
                self.glue += 1
            if level > self.jump_level:
                self.jump_level = level
                last = learnt.size - 1
                learnt.words[last] = learnt.words[1]
                learnt.masks[last] = learnt.masks[1]
                learnt.words[1] = word
                learnt.masks[1] = mask

    def _without_implied(self, word: i64) -> i64:
        """The word's literal, less its latest removals while earlier ones imply them."""
        store = self.store
        mask = self.mask[word]
        position = self.false_since[word]
        while position >= 0 and self._is_implied(position, 0):
            mask &= ~store.before[position]
            position = store.removal_of(word, mask)
        return mask

    def _is_implied(self, position: i64, depth: i64) -> bool:
        """Whether a change follows from earlier removals in the clause (Sörensson and Biere)."""
        store, cited = self.store, self.cited
        if self.verdict[position] == self.stamp:
            return True
        reason = store.reason[position]
        is_refuted = self.verdict[position] == -self.stamp
        if is_refuted or reason <= DECISION or depth >= self.minimise_depth:
            return False
        self.verdict[position] = -self.stamp
        if reason & 3 == BY_PROPAGATOR and self.network.propagators[reason >> 2].is_costly:
            return False
        word = store.changed[position]
        start = cited.size
        self.network.explain(reason, position, word, store.lost_at(position), cited)
        implied = True
        for i in range(start, cited.size):
            other = cited.words[i]
            if other != word and not self._are_implied(other, cited.masks[i], depth):
                implied = False
                break
        cited.size = start
        if implied:
            self.verdict[position] = self.stamp
        return implied

    def _are_implied(self, word: i64, removed: i64, depth: i64) -> bool:
        store = self.store
        removed &= store.root[word] & ~self.mask[word]
        while removed:
            position = store.removal_of(word, removed)
            if not self._is_implied(position, depth + 1):
                return False
            removed &= ~store.before[position]
        return True
