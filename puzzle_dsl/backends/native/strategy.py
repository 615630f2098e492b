"""How to search until the next restart: by a dive or by learning, and with which choices.

A dive is a plain depth-first search. Learning makes a conflict three times as dear, and on a small
puzzle of sums, whose reasons are long, it saves less than that.
"""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.backends.native.bits import bit, highest_index
from puzzle_dsl.backends.native.branching import (
    ACTIVE_FIRST,
    BALANCED,
    SMALL_FIRST,
    SMALLEST_FIRST,
    Brancher,
)
from puzzle_dsl.backends.native.network import Network
from puzzle_dsl.backends.native.propagators.count import IS_0, IS_1
from puzzle_dsl.backends.native.propagators.grouped_sum import GroupedSum
from puzzle_dsl.backends.native.propagators.value_sets import ValueSets

_SMALL_PUZZLE: Final = 200  # open variables
_DECAY_IF_SMALL: Final = 0.99  # all of a small puzzle stays relevant, so activity fades slowly

# All in conflicts.
_SECOND_DIVE: Final = 30
_LONGEST_DIVING: Final = 300_000  # then learning gets its turn, in case only that can help
_BY_VALUE_AFTER: Final = 500
_MATCH_AFTER: Final = 1000

_END_GAME_NODES: Final = 300  # a conflict


@final
class Strategy:
    def __init__(self, network: Network, brancher: Brancher) -> None:
        self.network: Final = network
        self.brancher: Final = brancher
        self.restart_unit: i64 = 50  # conflicts, times the Luby sequence
        self.is_small = False
        self.is_of_sums = False
        self.is_of_flags = False  # then it is searched as a SAT solver would
        self.is_optimising = False
        self.learn_until: i64 = 0  # if it is: a count of conflicts

    def reset(self) -> None:
        self.is_small = self.is_of_sums = self.is_of_flags = False
        self.learn_until = 0

    def take_measure(self) -> None:
        """The first dive has not been enough: see what kind of puzzle this is."""
        brancher, root = self.brancher, self.network.store.root
        declared = brancher.word_of[: brancher.declared_count]
        open_count = sum([word < 0 or root[word] & (root[word] - 1) != 0 for word in declared])
        self.is_of_flags = all(word >= 0 and root[word] <= IS_0 | IS_1 for word in declared)
        self.is_small = (
            open_count <= _SMALL_PUZZLE and len(brancher.heaped) == 0 and not self.is_of_flags
        )
        if self.is_small:
            brancher.activity.decay = _DECAY_IF_SMALL
            sums = [p for p in self.network.propagators if isinstance(p, (GroupedSum, ValueSets))]
            summed = {word for each in sums for word in each.words}
            self.is_of_sums = 2 * sum([word in summed for word in declared]) > len(declared)

    def should_dive(self, conflicts: i64, was_diving: bool) -> bool:
        if self.is_optimising and self.brancher.declared_count <= _SMALL_PUZZLE:
            # A schedule needs learning and a covering does not, so each gets about half the time.
            if was_diving:
                self.learn_until = conflicts + _SECOND_DIVE + conflicts // 16
            return conflicts >= self.learn_until
        if self.is_of_sums:
            return conflicts < _LONGEST_DIVING or not was_diving
        return self.is_small and conflicts < _SECOND_DIVE

    def spell(self, is_diving: bool, conflicts: i64, restarts: i64) -> i64:
        """How many conflicts until the next restart."""
        if is_diving:
            return _SECOND_DIVE + (2 * conflicts if self.is_optimising else conflicts // 2)
        if self.is_of_sums and not self.is_optimising and conflicts >= _LONGEST_DIVING:
            return conflicts // 8
        return self.restart_unit * _luby(restarts) * (1 if self.is_small else 2)

    def is_in_end_game(self, nodes: i64, conflicts: i64) -> bool:
        """A long descent has met its first conflicts, and a restart would have to repeat it."""
        return nodes > _END_GAME_NODES * conflicts

    def should_match(self, fruitless_conflicts: i64) -> bool:
        """Resolution cannot count pigeons, but matching mostly costs more than it saves."""
        return fruitless_conflicts >= (_LONGEST_DIVING if self.is_of_sums else _MATCH_AFTER)

    def steer(self, is_diving: bool, conflicts: i64, restarts: i64, solutions: i64) -> None:
        brancher = self.brancher
        # A large puzzle is led to its first solution by beliefs and phases, if anything does.
        is_proving = solutions > 0 or conflicts >= _BY_VALUE_AFTER
        is_by_value = self.is_small or (is_proving and restarts % 2 == 0)
        is_counting = is_diving and solutions > 2  # then choices must above all be cheap
        brancher.is_by_value = is_by_value and not is_counting and not self.is_of_flags
        brancher.is_learning = not is_diving
        if brancher.is_by_value:
            brancher.size_weights = SMALL_FIRST if is_diving else ACTIVE_FIRST
        else:
            brancher.size_weights = SMALLEST_FIRST if is_diving else BALANCED


def _luby(index: i64) -> i64:
    """1, 1, 2, 1, 1, 2, 4, ... from index 1 (Luby, Sinclair and Zuckerman, 1993)."""
    while index & (index + 1):
        index -= bit(highest_index(index)) - 1
    return (index + 1) >> 1
