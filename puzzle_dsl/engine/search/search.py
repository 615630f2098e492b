"""The search loop: propagate, recover from a conflict, restart or decide, until a solution.

After a solution, the last decision is reversed and the search does not jump back over that reversal
(Gebser, Kaufmann and Schaub, 2009). The levels up to `floor` are thus a depth-first search, and
learning works above them. While there are few solutions, a restart turns the reversals into
clauses and goes back to the root. Later ones stay above `solved_floor`, so a count stores nothing.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.store import DECISION
from puzzle_dsl.engine.covers.cover import COVERED, DEAD_END, DECIDE, RULED_OUT, Cover
from puzzle_dsl.engine.search.beliefs import ByBeliefs
from puzzle_dsl.engine.search.lazy_sums import is_nearly_a_count
from puzzle_dsl.engine.search.profile import SMALL_MODEL, UNCLASSIFIED, classify
from puzzle_dsl.engine.search.restarts import MOST_BLOCKED, restart, split
from puzzle_dsl.engine.search.schedule import Phase, Sweeping, schedule_for
from puzzle_dsl.engine.search.state import AT_THE_START, FIRST_ASSUMPTION, SearchState

_MOST_BELIEFS: Final = 30_000  # open values; with more, a descent by beliefs takes too long
_DECAY_IF_SMALL: Final = 0.998  # all of a small model stays relevant, so activity fades slowly
_DEPTH_DISCOUNT: Final = 0.8  # of a conflict's weight, for each level
_AFTER_A_SOLUTION: Final = 40  # conflicts of depth-first search


@final
class Search(SearchState):
    """One search over a network. Each call of `advance` finds one more solution."""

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
        self.choose_brancher()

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
            self.core = sorted([FIRST_ASSUMPTION - r for r in reasons if r != DECISION])
        elif self.conflicts >= AT_THE_START and self.schedule.profile is UNCLASSIFIED:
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
        if self.steer is not None:
            brancher.word, brancher.values = self.steer(brancher.word, brancher.values)
        self._branch(brancher.word, brancher.values)
        return True

    def _branch(self, word: i64, values: i64) -> None:
        self.heuristics.variables.open_level()
        self.store.restrict(word, values, DECISION)
        if self.on_node is not None:
            self.on_node()
        self.nodes += 1

    def _follow(self, cover: Cover) -> bool:
        """Take a step towards a cover. False if the cover is complete."""
        store, step = self.store, cover.step()
        if step == DECIDE:
            self._branch(cover.word, cover.values)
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
        self.choose_brancher()
        if profile.is_small and is_on("slow-decay"):
            variables.activity.decay = _DECAY_IF_SMALL
        is_seeking = profile.is_of_houses and self.solution_count == 0 and not profile.is_small
        if is_seeking and self.store.count_open_values() <= _MOST_BELIEFS and is_on("beliefs"):
            self.by_beliefs = ByBeliefs(self.store, self.heuristics.houses)
            self.heuristics.polarity.keeps_longest = True  # to go on from where beliefs have led
