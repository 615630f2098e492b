"""The order and the lengths of a search's phases. A phase lasts from one restart to the next.

In a phase the search either learns clauses or goes depth first. Learning makes a conflict
three times as dear, and where explanations are long it saves less than that.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import bit, highest_index
from puzzle_dsl.engine.search.profile import Profile

# All in conflicts.
_SHORT_PHASE: Final = 30
_DEPTH_FIRST_UNTIL: Final = 1_000_000  # then learning gets its turn, in case only that can help
_MATCH_AFTER: Final = 1000
_BY_VALUE_AFTER: Final = 500
_FIRST_ROUND: Final = 40  # times the restart unit


@final
class Phase:
    def __init__(
        self, learns: bool, conflicts: i64, covers: bool = False, sweeps: bool = False
    ) -> None:
        self.learns: Final = learns
        self.covers: Final = covers  # then an exact cover makes the decisions
        self.sweeps: Final = sweeps  # then the variables are taken in their order
        self.conflicts: Final = conflicts


class Schedule:
    """Clause learning, with restarts by the Luby sequence."""

    def __init__(self, profile: Profile, restart_unit: i64) -> None:
        self.profile: Final = profile
        self.restart_unit: Final = restart_unit
        # Resolution cannot count pigeons, but matching mostly costs more than it saves.
        self.match_after: i64 = _MATCH_AFTER
        self.weighs_by_depth = False

    def after(self, last: Phase, conflicts: i64, restarts: i64) -> Phase:
        return self.learning_phase(restarts)

    def learning_phase(self, restarts: i64) -> Phase:
        return Phase(True, self.restart_unit * luby(restarts))

    def branches_by_value(self, learns: bool, conflicts: i64, restarts: i64, found: i64) -> bool:
        """Whether to branch by value. That suits a proof, but not a first solution or a count."""
        if self.profile.is_boolean or (not learns and found > 2):
            return False
        is_proving = found > 0 or conflicts >= _BY_VALUE_AFTER
        return self.profile.is_small or (is_proving and restarts % 2 == 0)


@final
class MostlyDepthFirst(Schedule):
    def __init__(self, profile: Profile, restart_unit: i64) -> None:
        super().__init__(profile, restart_unit)
        self.match_after = _DEPTH_FIRST_UNTIL
        self.weighs_by_depth = True

    def after(self, last: Phase, conflicts: i64, restarts: i64) -> Phase:
        if conflicts < _DEPTH_FIRST_UNTIL or last.learns:
            return Phase(False, _SHORT_PHASE + 2 * conflicts)
        return Phase(True, conflicts // 8)


@final
class Alternating(Schedule):
    """Learning and depth-first search by turns. Some objectives need one, and some the other."""

    def __init__(self, profile: Profile, restart_unit: i64) -> None:
        super().__init__(profile, restart_unit)
        self.learn_until: i64 = 0

    def after(self, last: Phase, conflicts: i64, restarts: i64) -> Phase:
        if not last.learns:
            self.learn_until = conflicts + _SHORT_PHASE + conflicts // 16
        if conflicts < self.learn_until:
            return self.learning_phase(restarts)
        return Phase(False, _SHORT_PHASE + 2 * conflicts)


@final
class Sweeping(Schedule):
    """Rounds of doubling length: a sweep, and the usual learning for the last tenth."""

    def __init__(self, profile: Profile, restart_unit: i64) -> None:
        super().__init__(profile, restart_unit)
        self.next_sweep: i64 = 0
        self.round: i64 = _FIRST_ROUND * restart_unit

    def after(self, last: Phase, conflicts: i64, restarts: i64) -> Phase:
        if conflicts < self.next_sweep:
            return self.learning_phase(restarts)
        length, self.next_sweep = self.round, conflicts + self.round
        self.round *= 2
        return Phase(True, length - length // 10, sweeps=True)


def schedule_for(profile: Profile, is_small_optimisation: bool, restart_unit: i64) -> Schedule:
    if is_small_optimisation:
        return Alternating(profile, restart_unit)
    if profile.is_of_sums and is_on("sums-depth-first"):
        return MostlyDepthFirst(profile, restart_unit)
    return Schedule(profile, restart_unit)


def luby(index: i64) -> i64:
    """1, 1, 2, 1, 1, 2, 4, ... from index 1 (Luby, Sinclair and Zuckerman, 1993)."""
    while index & (index + 1):
        index -= bit(highest_index(index)) - 1
    return (index + 1) >> 1
