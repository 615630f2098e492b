"""The search loop: propagate, recover from a conflict, restart or decide, until a solution.

After a solution, the last decision is reversed and the search does not jump back over that reversal
(Gebser, Kaufmann and Schaub, 2009). The levels up to `floor` are thus a depth-first search, and
learning works above them. While there are few solutions, a restart turns the reversals into
clauses and goes back to the root. Later ones stay above `solved_floor`, so a count stores nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.audit import Auditor
from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.store import DECISION
from puzzle_dsl.engine.covers.cover import COVERED, DEAD_END, DECIDE, RULED_OUT, Cover
from puzzle_dsl.engine.posting.context import Context
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.engine.search.beliefs import ByBeliefs
from puzzle_dsl.engine.search.branchers import Brancher
from puzzle_dsl.engine.search.cover_turns import CoverTurns
from puzzle_dsl.engine.search.heuristics import Heuristics
from puzzle_dsl.engine.search.lazy_sums import LazySums, is_nearly_a_count
from puzzle_dsl.engine.search.lookahead import Lookaheads
from puzzle_dsl.engine.search.profile import SMALL_MODEL, UNCLASSIFIED, classify
from puzzle_dsl.engine.search.restarts import MOST_BLOCKED, restart, split
from puzzle_dsl.engine.search.schedule import Phase, Schedule, Sweeping, schedule_for
from puzzle_dsl.engine.search.settings import USUAL_SETTINGS, Settings

_FIRST_ASSUMPTION: Final = -2  # the reason of assumption i is this less i
_MOST_BELIEFS: Final = 30_000  # open values; with more, a descent by beliefs takes too long
_DECAY_IF_SMALL: Final = 0.998  # all of a small model stays relevant, so activity fades slowly
_DEPTH_DISCOUNT: Final = 0.8  # of a conflict's weight, for each level

# All in conflicts. Each of the first three is the length of a depth-first phase.
_AT_THE_START: Final = 10
_AFTER_A_SOLUTION: Final = 40
_UNDER_ASSUMPTIONS: Final = 30
_BEFORE_A_COLD_RESTART: Final = 1000  # the first; then three times as many each time


@final
class Search:
    """The state of one search over a network. Each call of `advance` finds one more solution."""

    def __init__(self, network: Network, posted: Context, declared_count: i64) -> None:
        self.posted: Final = posted
        self.network: Final = network
        self.store: Final = network.store
        self.heuristics = Heuristics(network, posted, declared_count)
        self.has_grown = False  # then it cannot be reset
        self.by_beliefs: ByBeliefs | None = None
        self.brancher: Brancher = self.heuristics.by_variable
        self.may_branch_by_value: Final = is_on("by-value")
        self.may_go_depth_first: Final = is_on("depth-first")
        self.auditor: Auditor | None = None
        self.start: vec[i64] = filled(0, 0)  # the domains that `reset` returns to
        # Where variables are hidden: the words that tell one solution from another.
        self.shown_words = filled(0, 0)
        self.conflict_limit: i64 = 0  # if not 0, it gives up at the first restart after so many

        self.settings = USUAL_SETTINGS
        self.lazy_sums: Final = LazySums()
        self.cover_turns = CoverTurns()
        self.lookaheads = Lookaheads()
        self.schedule = Schedule(UNCLASSIFIED, self.settings.restart_unit)
        self.phase = Phase(False, 0)
        self.next_restart: i64 = 0  # a count of conflicts, like the next
        self.beliefs_until: i64 = 0
        self.next_cold_restart: i64 = 0
        self.clause_limit: i64 = 0

        self.base: i64 = 0  # 1 if level 1 holds assumptions
        self.floor: i64 = 0
        self.solved_floor: i64 = 0  # the reversals above this level were only for conflicts
        self.is_at_solution = False
        self.is_exhausted = False
        self.is_impossible = False  # whatever is assumed
        self.unanswered: list[tuple[int, int]] | None = None  # assumptions, until their solution
        self.wants_core = False
        self.core: list[int] = []  # once exhausted with no solution: the assumptions to blame

        self.shared_nodes: i64 = 0  # those before a split, which the other process reports
        self.shared_conflicts: i64 = 0
        self.nodes: i64 = 0
        self.conflicts: i64 = 0
        self.conflicts_at_solution: i64 = 0
        self.solution_count: i64 = 0
        self.restarts: i64 = 0
        self.reductions: i64 = 0

    def remember_start(self) -> bool:
        """Propagate the model, and keep the outcome for `reset`. False if it has no solution."""
        if not self.network.propagate():
            return False
        self.start = self.store.domain[:]
        self.network.clauses.remember_given()
        return True

    def reset(self, seed: int, settings: Settings) -> None:
        """Forget all that was imposed, decided and learnt."""
        assert not self.has_grown
        self.store.restore(self.start)
        self.network.reset()
        self.heuristics.variables.reset()
        self.heuristics.polarity.reset(seed)
        self.base = self.floor = self.solved_floor = 0
        self.is_at_solution = self.is_exhausted = self.is_impossible = self.wants_core = False
        self.nodes = self.conflicts = self.conflicts_at_solution = self.restarts = 0
        self.reductions = self.beliefs_until = self.solution_count = 0
        self.by_beliefs, self.next_cold_restart = None, _BEFORE_A_COLD_RESTART
        self.settings, self.clause_limit = settings, settings.first_clause_limit
        self.cover_turns, self.lookaheads = CoverTurns(), Lookaheads()
        self.schedule = Schedule(UNCLASSIFIED, settings.restart_unit)
        self.begin(Phase(False, _AT_THE_START))

    def begin(self, phase: Phase) -> None:
        # Depth-first search does not keep why it reversed a decision, so it can give no core.
        must_learn = self.settings.always_learns or self.wants_core
        if not phase.learns and (must_learn or not self.may_go_depth_first):
            phase = Phase(True, self.settings.restart_unit)
        self.phase, self.next_restart = phase, self.conflicts + phase.conflicts
        self._choose_brancher()

    def _choose_brancher(self) -> None:
        is_by_value = self.may_branch_by_value and self.schedule.branches_by_value(
            self.phase.learns, self.conflicts, self.restarts, self.solution_count
        )
        self.brancher = self.heuristics.by_value if is_by_value else self.heuristics.by_variable

    def start_over(self) -> None:
        """Start from the root, keeping what was learnt. The last solution must be ruled out."""
        self.store.backtrack(0)
        self.base = self.floor = self.solved_floor = self.solution_count = 0
        self.is_at_solution, self.is_exhausted = False, self.is_impossible
        self.conflicts_at_solution = self.conflicts
        self.network.agenda.wake_all()
        self.begin(Phase(True, self.settings.restart_unit))

    def assume(self, literals: list[tuple[int, int]], wants_core: bool) -> None:
        """Start over under these literals, keeping what was learnt.

        With `wants_core`, a search without a solution leaves in `core` the indexes of an unsat
        core. A search that has yielded solutions without assumptions must be `reset` first.
        """
        self.store.backtrack(0)
        self.core, self.wants_core, self.unanswered = [], wants_core, literals
        self.conflicts_at_solution = self.conflicts
        self.begin(Phase(False, _UNDER_ASSUMPTIONS))
        self.is_at_solution = False
        self.lay_assumptions(literals)

    def lay_assumptions(self, literals: list[tuple[int, int]]) -> None:
        """Make the assumptions, all at level 1. The store must be at the root."""
        store = self.store
        self.is_impossible = self.is_impossible or not self.network.propagate()
        self.is_exhausted = self.is_impossible
        if self.is_impossible:
            return
        store.settle_root()
        self.heuristics.variables.catch_up()
        self.heuristics.variables.open_level()
        self.base = self.floor = self.solved_floor = 1
        for index, (word, mask) in enumerate(literals):
            if not store.restrict(word, mask, _FIRST_ASSUMPTION - index):
                self.core = [i for i in range(index + 1) if literals[i][0] == word]
                self.is_exhausted = True
                return

    def advance(self) -> bool:
        """Move to the next solution. False when there is none left."""
        network = self.network
        if self.is_at_solution:
            self._leave_solution()
        while not self.is_exhausted:
            network.count_work(1 + (len(self.heuristics.variables.order) >> 6))
            is_consistent = network.propagate()
            if self.auditor is not None:
                self.auditor.check_propagation(is_consistent)
            if not is_consistent:
                self._recover()
            elif network.has_polled and self.settings.may_split:
                network.has_polled = False
                if network.deadline.may_split():
                    split(self)
            elif self.conflicts >= self.next_restart and self.settings.may_learn:
                restart(self)
            elif not self._decide():
                self.is_at_solution, self.unanswered = True, None
                self.solution_count += 1
                self.beliefs_until = 0
                return True
        return False

    def _leave_solution(self) -> None:
        self.is_at_solution = False
        if len(self.shown_words) > 0:
            self._decide_shown_again()
        self.solved_floor = self.store.level
        self._reverse_decision(self.store.level)
        self.conflicts_at_solution = self.conflicts
        self.clause_limit = self.settings.first_clause_limit // 2  # or a long count would slow down
        if self.phase.covers:
            self.begin(self.cover_turns.renewed())
        elif self.solution_count == MOST_BLOCKED and self.cover_turns.is_due(self.conflicts, True):
            self.next_restart = self.conflicts  # the last that goes back to the root
        elif self.phase.learns or self.next_restart < self.conflicts + _AFTER_A_SOLUTION:
            self.begin(Phase(False, _AFTER_A_SOLUTION))
        self._choose_brancher()

    def _decide_shown_again(self) -> None:
        """Reach the solution by deciding shown words alone, so that a reversal skips all of it."""
        store = self.store
        solution, words = store.domain[:], self.shown_words
        if self.phase.covers:  # in the cover's own order, which made its tree small
            by_time = sorted([(int(store.latest[word]), int(word)) for word in words])
            words = vec[i64]([word for _, word in by_time])
        store.backtrack(self.solved_floor)
        for word in words:
            if store.domain[word] != solution[word]:
                self.heuristics.variables.catch_up()
                self.heuristics.variables.open_level()
                store.restrict(word, solution[word], DECISION)
                is_consistent = self.network.propagate()
                assert is_consistent, "the solution is still there"

    def _reverse_decision(self, level: i64) -> None:
        """Go on with the opposite of this level's decision, under which all has been seen."""
        store = self.store
        if level <= self.base:
            self.is_exhausted = True
            return
        position = store.level_start[level]
        word, others = store.changed[position], store.lost_at(position)
        store.backtrack(level - 1)
        self.floor = level - 1
        self.solved_floor = min(self.solved_floor, self.floor)
        store.restrict(word, others, DECISION)

    def _recover(self) -> None:
        store, heuristics, clauses = self.store, self.heuristics, self.network.clauses
        learner = heuristics.learner
        self.conflicts += 1
        level: i64 = learner.load_conflict() if store.level > 0 else 0
        if level <= self.base:
            self.is_impossible = level == 0
            reasons = learner.decisions_behind_conflict() if level > 0 and self.wants_core else []
            self.core = sorted([_FIRST_ASSUMPTION - r for r in reasons if r != DECISION])
        elif self.conflicts >= _AT_THE_START and self.schedule.profile is UNCLASSIFIED:
            self._classify()
        if level <= self.floor or not self.phase.learns:
            self._note_conflict(level)
            self._reverse_decision(level)
            return
        store.backtrack(level)
        learner.learn()
        self._note_conflict(level)
        heuristics.polarity.save(max(learner.jump_level, self.floor))
        store.backtrack(max(learner.jump_level, self.floor))
        if clauses.learnt_count >= self.clause_limit:
            clauses.reduce()
            self.reductions += 1
            self.clause_limit += 1 + self.settings.first_clause_limit // 10
        learnt = learner.learnt
        if self.auditor is not None:
            self.auditor.check_clause(learnt, "a learnt clause")
        store.restrict(learnt.words[0], learnt.masks[0], clauses.add_learnt(learnt, learner.glue))

    def _note_conflict(self, level: i64) -> None:
        learner = self.heuristics.learner
        if self.schedule.weighs_by_depth and not self.phase.learns:
            # A conflict near the root closes more of the tree, and a proof needs a long memory.
            learner.bump_activity(_DEPTH_DISCOUNT ** float(level))
        else:
            learner.bump_activity(1.0)
            learner.activity.age()

    def _decide(self) -> bool:
        store, brancher, by_beliefs = self.store, self.brancher, self.by_beliefs
        if store.level == 0:
            store.settle_root()
        self.heuristics.variables.catch_up()
        cover = self.cover_turns.cover
        if self.phase.covers and cover is not None:
            if self._follow(cover):
                return True
            if store.is_all_fixed():  # quicker than emptying the brancher's heap
                return False
        if self.phase.sweeps and self.heuristics.by_sweep.decide(True):
            brancher = self.heuristics.by_sweep
        elif not brancher.decide(self.phase.learns):
            return False
        if self.conflicts < self.beliefs_until and by_beliefs is not None:
            self.network.count_work(len(by_beliefs.odds) >> 6)
            brancher = by_beliefs if by_beliefs.decide(self.phase.learns) else brancher
        self.nodes += 1
        self.heuristics.variables.open_level()
        store.restrict(brancher.word, brancher.values, DECISION)
        return True

    def _follow(self, cover: Cover) -> bool:
        """Take a step towards a cover. False if the cover is complete."""
        store, step = self.store, cover.step()
        if step == DECIDE:
            self.nodes += 1
            self.heuristics.variables.open_level()
            store.restrict(cover.word, cover.values, DECISION)
        elif step == RULED_OUT:
            self.floor = store.level
        elif step == DEAD_END:
            self._reverse_decision(store.level)
        elif step != COVERED:
            self.next_restart = self.conflicts
        return step != COVERED

    def _classify(self) -> None:
        """Fit the search to the model, which pays once the first phase has not been enough."""
        variables, settings = self.heuristics.variables, self.settings
        if is_on("drop-settled"):
            self.network.drop_settled()
        profile = classify(self.network, variables)
        bound = self.lazy_sums.bound
        is_small_optimisation = (
            bound is not None
            and not is_nearly_a_count(bound, self.store)
            and variables.declared_count <= SMALL_MODEL
        )
        self.schedule = schedule_for(profile, is_small_optimisation, settings.restart_unit)
        if settings.mostly_sweeps and is_on("sweeps"):
            self.schedule = Sweeping(profile, settings.restart_unit)
        self._choose_brancher()
        if profile.is_small and is_on("slow-decay"):
            variables.activity.decay = _DECAY_IF_SMALL
        is_seeking = profile.is_of_houses and self.solution_count == 0 and not profile.is_small
        if is_seeking and self.store.count_open_values() <= _MOST_BELIEFS and is_on("beliefs"):
            self.by_beliefs = ByBeliefs(self.store, self.heuristics.houses)
            self.heuristics.polarity.keeps_longest = True  # to go on from where beliefs have led

    def settle_root(self) -> bool:
        """Propagate at the root, and make the outcome facts. False if no solution is left."""
        if not self.is_exhausted and not self.network.propagate():
            self.is_exhausted = self.is_impossible = True
        self.store.settle_root()
        return not self.is_exhausted

    def grow(self, add: Callable[[Encoding], None]) -> None:
        """Let `add` make new words and clauses, at the root. There is no `reset` after that."""
        network, encoding, old = self.network, self.posted.encoding, self.heuristics
        if not self.settle_root():
            return
        word_count = len(self.store.domain)
        network.clauses.give_more(lambda: add(encoding))
        network.cover()
        self.is_exhausted = self.is_impossible = not encoding.is_consistent
        if len(self.store.domain) > word_count:
            self.has_grown = True
            self.heuristics = Heuristics(network, self.posted, old.variables.declared_count, old)
            self._choose_brancher()
            if self.auditor is not None:
                self.auditor.cover()
