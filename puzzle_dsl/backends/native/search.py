"""Search, one solution at a time, in spells of diving or of learning; see `strategy`.

After a solution, the last choice is reversed and the search does not jump back over that reversal
(Gebser, Kaufmann and Schaub, 2009). The levels up to `floor` are thus a depth-first search, and
learning works above them. While there are few solutions, a restart turns the reversals into
clauses and goes back to the root. Later ones stay above `solved_floor`, so a count stores nothing.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.audit import Auditor
from puzzle_dsl.backends.native.beliefs import Beliefs
from puzzle_dsl.backends.native.bits import filled
from puzzle_dsl.backends.native.branching import Brancher
from puzzle_dsl.backends.native.clauses import NEVER_DELETED
from puzzle_dsl.backends.native.learning import Learner
from puzzle_dsl.backends.native.network import Network
from puzzle_dsl.backends.native.posting.poster import Poster
from puzzle_dsl.backends.native.propagator import Reason
from puzzle_dsl.backends.native.propagators.count import IS_1
from puzzle_dsl.backends.native.propagators.hidden_single import HiddenSingle
from puzzle_dsl.backends.native.store import CHOICE
from puzzle_dsl.backends.native.strategy import Strategy
from puzzle_dsl.model.errors import GaveUp

_FIRST_ASSUMPTION: Final = -2  # the reason of assumption i is this less i

_MOST_BELIEFS: Final = 30_000  # open values; with more, a guided descent takes too long

# All in conflicts.
_FIRST_DIVE: Final = 10
_DIVE_AFTER_SOLUTION: Final = 40
_DIVE_UNDER_ASSUMPTIONS: Final = 30
_GUIDED_SPELL: Final = 3

_MOST_BLOCKED: Final = 4  # solutions


@final
class Search:
    def __init__(self, network: Network, poster: Poster, declared_count: i64) -> None:
        numbers = poster.encoding.numbers + poster.encoding.flags
        self.poster: Final = poster
        self.network: Final = network
        self.store: Final = network.store
        houses = [each.cells for each in network.propagators if isinstance(each, HiddenSingle)]
        self.brancher: Final = Brancher(
            network.store, numbers, declared_count, houses, set(poster.late)
        )
        for word in poster.rare_ones:
            self.brancher.first_try[word] = IS_1
        self.learner: Final = Learner(network, self.brancher)
        self.strategy: Final = Strategy(network, self.brancher)
        self.auditor: Auditor | None = None
        self.start: vec[i64] = filled(0, 0)  # the domains that `reset` returns to

        self.has_hidden = False
        self.shown_words = filled(0, 0)  # if it has: those that tell one solution from another
        self.may_dive = True
        self.may_learn = True
        self.wants_core = False
        self.first_clause_limit: i64 = 1000
        self.most_conflicts: i64 = 0  # if not 0, it gives up at the first restart after so many

        self.base: i64 = 0  # 1 if level 1 holds assumptions
        self.floor: i64 = 0
        self.solved_floor: i64 = 0  # the reversals above this level were only for conflicts
        self.is_diving = False  # until the next restart
        self.beliefs: Beliefs | None = None
        self.guided_until: i64 = 0  # a count of conflicts
        self.solution_count: i64 = 0
        self.is_at_solution = False
        self.is_exhausted = False
        self.is_impossible = False  # whatever is assumed
        self.core: list[int] = []  # once exhausted with no solution: the assumptions to blame
        self.nodes: i64 = 0
        self.conflicts: i64 = 0
        self.conflicts_at_solution: i64 = 0
        self.restarts: i64 = 0
        self.reductions: i64 = 0
        self.next_restart: i64 = 0
        self.clause_limit: i64 = 0

    def remember_start(self) -> bool:
        """Propagate the model, and keep the outcome for `reset`. False if it has no solution."""
        if not self.network.propagate():
            return False
        self.start = self.store.domain[:]
        self.network.clauses.remember_given()
        return True

    def reset(self, seed: int) -> None:
        """Forget all that was imposed, chosen and learnt."""
        self.store.restore(self.start)
        self.network.reset()
        self.brancher.reset(seed)
        self.base = self.floor = self.solved_floor = 0
        self.is_at_solution = self.is_exhausted = self.is_impossible = False
        self.nodes = self.conflicts = self.conflicts_at_solution = self.restarts = 0
        self.reductions = self.guided_until = self.solution_count = 0
        self.beliefs = None
        self.wants_core = False
        self.clause_limit = self.first_clause_limit
        self.strategy.reset()
        self._start_dive(_FIRST_DIVE)

    def _start_dive(self, conflicts: i64) -> None:
        self.is_diving = self.may_dive and not self.wants_core
        self._steer()
        self.next_restart = self.conflicts + (
            conflicts if self.is_diving else self.strategy.restart_unit
        )

    def start_over(self) -> None:
        """From the root, keeping what was learnt. The last solution must be ruled out by now."""
        self.store.backtrack(0)
        self.base = self.floor = self.solved_floor = self.solution_count = 0
        self.is_at_solution = self.is_diving = False
        self.is_exhausted = self.is_impossible
        self.conflicts_at_solution = self.conflicts
        self.next_restart = self.conflicts + self.strategy.restart_unit
        self.brancher.refill_heap(0)
        self.network.agenda.wake_all()
        self._steer()

    def assume(self, literals: list[tuple[int, int]], wants_core: bool) -> None:
        """Start over under these literals, keeping what was learnt.

        With `wants_core`, a search without a solution leaves in `core` the indexes of an unsat
        core. That rules out a dive, which does not keep why it reversed a choice.
        A search that has yielded solutions without assumptions must be `reset` first.
        """
        store = self.store
        store.backtrack(0)
        self.core = []
        self.wants_core = wants_core
        self.conflicts_at_solution = self.conflicts
        self._start_dive(_DIVE_UNDER_ASSUMPTIONS)
        self.is_at_solution = False
        self.is_impossible = self.is_impossible or not self.network.propagate()
        self.is_exhausted = self.is_impossible
        if self.is_impossible:
            return
        store.settle_root()
        self.brancher.refill_heap(0)
        self.brancher.note_level(0, self.brancher.popped_count)
        self.brancher.most_fixed = 0
        store.open_level()
        self.base = self.floor = self.solved_floor = 1
        for index, (word, mask) in enumerate(literals):
            if not store.restrict(word, mask, _FIRST_ASSUMPTION - index):
                self.core = [i for i in range(index + 1) if literals[i][0] == word]
                self.is_exhausted = True
                return

    def advance(self) -> bool:
        """Move to the next solution. False when there is none left."""
        store, network, brancher = self.store, self.network, self.brancher
        if self.is_at_solution:
            self.is_at_solution = False
            if self.has_hidden:
                self._choose_shown_again()
            self.solved_floor = store.level
            self._reverse_choice(store.level)
            self.conflicts_at_solution = self.conflicts
            self.clause_limit = self.first_clause_limit  # or a long count would slow down
            if not self.is_diving or self.next_restart < self.conflicts + _DIVE_AFTER_SOLUTION:
                self._start_dive(_DIVE_AFTER_SOLUTION)
            self._steer()
        while not self.is_exhausted:
            network.count_work(1 + (len(brancher.order) >> 6))
            is_consistent = network.propagate()
            if self.auditor is not None:
                self.auditor.check_propagation(is_consistent)
            if not is_consistent:
                self._recover()
            elif self.conflicts >= self.next_restart and self.may_learn:
                self._restart()
            elif not self._choose():
                self.is_at_solution = True
                self.solution_count += 1
                self.guided_until = 0
                return True
        return False

    def _choose_shown_again(self) -> None:
        """Reach the solution by choices of shown words alone, so that a reversal skips it all."""
        store, brancher = self.store, self.brancher
        solution = store.domain[:]
        store.backtrack(self.solved_floor)
        for word in self.shown_words:
            if store.domain[word] != solution[word]:
                brancher.refill_heap(store.level)
                brancher.note_level(brancher.fixed_count[store.level], brancher.popped_count)
                store.open_level()
                store.restrict(word, solution[word], CHOICE)
                is_consistent = self.network.propagate()
                assert is_consistent, "the solution is still there"

    def _reverse_choice(self, level: i64) -> None:
        """Everything under this level's choice has been seen: go on with its opposite."""
        store = self.store
        if level <= self.base:
            self.is_exhausted = True
            return
        position = store.level_start[level]
        word, others = store.changed[position], store.lost_at(position)
        store.backtrack(level - 1)
        self.floor = level - 1
        self.solved_floor = min(self.solved_floor, self.floor)
        store.restrict(word, others, CHOICE)

    def _recover(self) -> None:
        store, learner, clauses = self.store, self.learner, self.network.clauses
        self.conflicts += 1
        level: i64 = learner.load_conflict() if store.level > 0 else 0
        if level <= self.base:
            self.is_impossible = level == 0
            reasons = learner.choices_behind_conflict() if level > 0 and self.wants_core else []
            self.core = sorted([_FIRST_ASSUMPTION - r for r in reasons if r != CHOICE])
        elif self.conflicts == _FIRST_DIVE:
            self._take_measure()
        if level <= self.floor or self.is_diving:
            learner.bump_activity()
            self._reverse_choice(level)
            return
        store.backtrack(level)
        learner.learn()
        learner.bump_activity()
        store.backtrack(max(learner.jump_level, self.floor))
        if clauses.learnt_count >= self.clause_limit:
            clauses.reduce()
            self.reductions += 1
            self.clause_limit += 1 + self.first_clause_limit // 10
        learnt = learner.learnt
        if self.auditor is not None:
            self.auditor.check_clause(learnt, "a learnt clause")
        store.restrict(learnt.words[0], learnt.masks[0], clauses.add_learnt(learnt, learner.glue))

    def _choose(self) -> bool:
        store, brancher, beliefs = self.store, self.brancher, self.beliefs
        if store.level == 0:
            store.settle_root()
        if not brancher.choose():
            return False
        self.nodes += 1
        word, value = brancher.word, brancher.value
        if self.conflicts < self.guided_until and beliefs is not None and beliefs.choose():
            self.network.count_work(len(beliefs.odds) >> 6)
            word, value = beliefs.word, beliefs.value
        store.open_level()
        store.restrict(word, value, CHOICE)
        return True

    def _take_measure(self) -> None:
        network = self.network
        network.focus()
        self.strategy.take_measure()
        self._steer()
        units = [each for each in network.propagators if isinstance(each, HiddenSingle)]
        is_seeking = len(units) > 0 and self.solution_count == 0 and not self.strategy.is_small
        if is_seeking and self.store.count_open_values() <= _MOST_BELIEFS:
            self.beliefs = Beliefs(self.store, units)

    def _steer(self) -> None:
        self.strategy.steer(self.is_diving, self.conflicts, self.restarts, self.solution_count)

    def _keep_reversals(self) -> None:
        """Go back to the root, with a clause for each reversal (Lecoutre et al., 2007)."""
        store = self.store
        undone: dict[int, int] = {}  # by word: what the choices so far have removed
        nogoods: list[tuple[dict[int, int], bool]] = []
        for level in range(1, self.floor + 1):
            start = store.level_start[level]
            word = store.changed[start]
            undone[word] = undone.get(word, 0) | store.lost_at(start)
            end = store.size if level == store.level else store.level_start[level + 1]
            for position in range(start + 1, end):
                if store.reason[position] == CHOICE:
                    word = store.changed[position]
                    others = store.root[word] & ~store.lost_at(position)
                    nogood = {**undone, word: undone.get(word, 0) | others}
                    nogoods.append((nogood, level <= self.solved_floor))
        store.backtrack(0)
        self.floor = self.solved_floor = 0
        for nogood, hides_solution in nogoods:
            clause = Reason()
            for each, mask in nogood.items():
                clause.cite(each, mask & store.domain[each])
            if self.auditor is not None:
                self.auditor.check_clause(clause, "a nogood")
            if clause.size > 1:
                self.network.clauses.add_learnt(
                    clause, NEVER_DELETED if hides_solution else clause.size
                )
            elif clause.size == 0 or not store.restrict(clause.words[0], clause.masks[0], CHOICE):
                self.is_exhausted = True

    def _restart(self) -> None:
        strategy = self.strategy
        self.restarts += 1
        if 0 < self.most_conflicts < self.conflicts:
            raise GaveUp("the conflicts are used up")
        if strategy.is_in_end_game(self.nodes, self.conflicts) and self._add_matchings():
            self._leave_dive()
            return
        # Under assumptions, or after many solutions, a dive's work would be lost at its end.
        may_keep = self.base == 0 and self.solution_count <= _MOST_BLOCKED
        if may_keep:
            self._keep_reversals()
        self.is_diving = (
            may_keep and self.may_dive and strategy.should_dive(self.conflicts, self.is_diving)
        )
        self._steer()
        self.next_restart = self.conflicts + strategy.spell(
            self.is_diving, self.conflicts, self.restarts
        )
        if self.restarts % 2 == 1 and self.solution_count == 0:
            self.guided_until = self.conflicts + _GUIDED_SPELL
        self.floor = self.solved_floor
        self.store.backtrack(self.floor)
        if strategy.should_match(self.conflicts - self.conflicts_at_solution):
            self._add_matchings()

    def _leave_dive(self) -> None:
        """Go on with learning, from just above the dive's first reversal."""
        store = self.store
        for position in range(store.size):
            level = store.level_of(position)
            is_reversal = store.reason[position] == CHOICE and position > store.level_start[level]
            if is_reversal and level > self.solved_floor:
                store.backtrack(level - 1)
                break
        self.floor, self.is_diving = self.solved_floor, False
        self._steer()
        self.next_restart = self.conflicts + self.strategy.restart_unit

    def _add_matchings(self) -> bool:
        """False if there are none to add."""
        matchings = [] if self.network.is_extended else self.poster.matchings(may_rest=True)
        if matchings:
            self.network.extend(list(matchings))
        return len(matchings) > 0
