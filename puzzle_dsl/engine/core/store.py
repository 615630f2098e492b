"""The domains, and the trail that undoes and explains their changes.

The engine knows one kind of variable, a *word*: a bit set of up to 62 values. A *literal* is a
word and a mask, and says that the word's value is in the mask.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import count_bits, doubled, filled

# A word with one value. Removing that value is how a propagator fails.
TRUE_WORD: Final = 0
NO_WORD: Final = -1
# The two values of a Boolean word.
IS_0: Final = 1
IS_1: Final = 2
# In a word that is one page of a wide number: the number's value is on another page.
ELSEWHERE: Final = 0x2000_0000_0000_0000

# A reason is negative for a decision. Otherwise its two low bits say what the rest indexes.
DECISION: Final = -1
BY_PEER: Final = 0
BY_CLAUSE: Final = 1
BY_PROPAGATOR: Final = 2


@final
class Store:
    def __init__(self) -> None:
        self.domain = vec[i64]([1])  # by word: the values still possible
        self.root = vec[i64]([1])  # by word: the values possible before any decision
        self.latest = vec[i64]([-1])  # by word: the trail position of its last change, or -1

        self.size: i64 = 0  # of the trail
        self.head: i64 = 0  # changes before this position have been propagated
        self.changed = filled(256, 0)  # by position: the word
        self.before = filled(256, 0)  # by position: its domain before the change
        self.reason = filled(256, 0)  # by position: who made the change
        self.previous = filled(256, 0)  # by position: the word's change before this one, or -1

        self.level: i64 = 0
        self.level_start = filled(64, 0)  # by level: the trail position of its first change
        self.level_stamp = filled(64, 0)  # by level: a number that no other opening of it has had
        self.stamps: i64 = 0

        # For propagators that look only at what is new.
        self.era: i64 = 0  # it rises whenever the trail gets shorter
        self.era_start: i64 = 0  # the size of the trail then
        self.restores: i64 = 0
        self.failed_word: i64 = TRUE_WORD
        self.failed_reason: i64 = DECISION

        # While a change is explained, `seen` shows the past and one word's supposed values.
        self.is_rewound = False
        self.horizon: i64 = 0
        self.supposed_word: i64 = NO_WORD
        self.supposed: i64 = 0

    def new_word(self, mask: i64) -> i64:
        self.domain = append(self.domain, mask)
        self.root = append(self.root, mask)
        self.latest = append(self.latest, -1)
        return len(self.domain) - 1

    def restrict(self, word: i64, keep: i64, reason: i64) -> bool:
        """Remove the values outside `keep`. False, and no change, if none would be left."""
        before = self.domain[word]
        after = before & keep
        if after == before:
            return True
        if after == 0:
            self.failed_word = word
            self.failed_reason = reason
            return False
        position = self.size
        if position == len(self.changed):
            self._grow_trail()
        self.changed[position] = word
        self.before[position] = before
        self.reason[position] = reason
        self.previous[position] = self.latest[word]
        self.latest[word] = position
        self.domain[word] = after
        self.size = position + 1
        return True

    def remove_from_each(self, words: vec[i64], count: i64, value: i64, reason: i64) -> bool:
        """Do as `restrict` does for the first words, which all have the value."""
        while self.size + count > len(self.changed):
            self._grow_trail()
        domain, latest, position = self.domain, self.latest, self.size
        changed, before, reasons, previous = self.changed, self.before, self.reason, self.previous
        for at in range(count):
            word = words[at]
            values = domain[word]
            if values == value:
                self.size, self.failed_word, self.failed_reason = position, word, reason
                return False
            changed[position], before[position], reasons[position] = word, values, reason
            previous[position], latest[word] = latest[word], position
            domain[word] = values ^ value
            position += 1
        self.size = position
        return True

    def fail(self, reason: i64) -> bool:
        return self.restrict(TRUE_WORD, 0, reason)

    def _grow_trail(self) -> None:
        self.changed = doubled(self.changed)
        self.before = doubled(self.before)
        self.reason = doubled(self.reason)
        self.previous = doubled(self.previous)

    def open_level(self) -> None:
        self.level += 1
        if self.level == len(self.level_start):
            self._grow_levels()
        self.level_start[self.level] = self.size
        self.stamps += 1
        self.level_stamp[self.level] = self.stamps

    def _grow_levels(self) -> None:
        self.level_start = doubled(self.level_start)
        self.level_stamp = doubled(self.level_stamp)

    def backtrack(self, level: i64) -> None:
        if level >= self.level:
            return
        start = self.level_start[level + 1]
        domain, latest = self.domain, self.latest
        changed, before, previous = self.changed, self.before, self.previous
        position = self.size - 1
        while position >= start:
            word = changed[position]
            domain[word] = before[position]
            latest[word] = previous[position]
            position -= 1
        self.size = self.head = self.era_start = start
        self.era += 1
        self.level = level

    def settle_root(self) -> None:
        """Make the changes so far facts, with no trail and no explanation. Only at level 0."""
        for position in range(self.size):
            word = self.changed[position]
            self.root[word] = self.domain[word]
            self.latest[word] = -1
        self.size = self.head = self.era_start = 0
        self.era += 1

    def restore(self, domains: vec[i64]) -> None:
        """Forget every decision and every fact, and start again from these domains."""
        for word in range(len(domains)):
            self.domain[word] = domains[word]
            self.root[word] = domains[word]
            self.latest[word] = -1
        self.size = self.head = self.era_start = self.level = 0
        self.era += 1
        self.restores += 1
        self.stamps += 1
        self.level_stamp[0] = self.stamps

    def snapshot(self) -> "Store":
        """A store with a copy of the domains, and nothing else."""
        copy = Store()
        copy.domain = self.domain[:]
        return copy

    def is_all_fixed(self) -> bool:
        for values in self.domain:
            if values & (values - 1):
                return False
        return True

    def count_open_words(self) -> i64:
        """How many words are not fixed at the root."""
        count: i64 = 0
        for values in self.root:
            count += i64(values & (values - 1) != 0)
        return count

    def count_open_values(self) -> i64:
        """How many values the words that are open at the root have there."""
        count: i64 = 0
        for values in self.root:
            if values & (values - 1):
                count += count_bits(values)
        return count

    def removal_of(self, word: i64, mask: i64) -> i64:
        """The position at which the last of these values went, or -1 if they never were there."""
        position = self.latest[word]
        while position >= 0 and self.before[position] & mask == 0:
            position = self.previous[position]
        return position

    def lost_at(self, position: i64) -> i64:
        """The values that went with the change at this position."""
        word = self.changed[position]
        after = self.domain[word]
        later = self.latest[word]
        while later > position:
            after = self.before[later]
            later = self.previous[later]
        return self.before[position] & ~after

    def level_of(self, position: i64) -> i64:
        low: i64 = 0
        high = self.level
        while low < high:
            middle = (low + high + 1) >> 1
            if self.level_start[middle] <= position:
                low = middle
            else:
                high = middle - 1
        return low

    def rewind(self, horizon: i64, word: i64, supposed: i64) -> None:
        """Have `seen` show the domains before a position, but `word` as `supposed`."""
        self.is_rewound = True
        self.horizon = horizon
        self.supposed_word = word
        self.supposed = supposed

    def seen(self, word: i64) -> i64:
        domain = self.domain[word]
        if not self.is_rewound:
            return domain
        if word == self.supposed_word:
            return self.supposed
        position = self.latest[word]
        while position >= self.horizon:
            domain = self.before[position]
            position = self.previous[position]
        return domain
