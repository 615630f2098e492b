"""The state of a search, and the moves that set it up: resets, phases and assumptions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.audit import Auditor
from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.posting.context import Context
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.engine.search.beliefs import ByBeliefs
from puzzle_dsl.engine.search.branchers import Brancher
from puzzle_dsl.engine.search.cover_turns import CoverTurns
from puzzle_dsl.engine.search.heuristics import Heuristics
from puzzle_dsl.engine.search.lazy_sums import LazySums
from puzzle_dsl.engine.search.lookahead import Lookaheads
from puzzle_dsl.engine.search.profile import UNCLASSIFIED
from puzzle_dsl.engine.search.schedule import Phase, Schedule
from puzzle_dsl.engine.search.settings import USUAL_SETTINGS, Settings

FIRST_ASSUMPTION: Final = -2  # the reason of assumption i is this less i

# All in conflicts. Each of the first two is the length of a depth-first phase.
AT_THE_START: Final = 10
_UNDER_ASSUMPTIONS: Final = 30
_BEFORE_A_COLD_RESTART: Final = 1000  # the first; then three times as many each time


class SearchState:
    """What the search loop and its restarts both read and change."""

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
        # A user's orders turn the brancher's word and values into those that are decided.
        self.steer: Callable[[int, int], tuple[int, int]] | None = None
        self.on_node: Callable[[], None] | None = None  # it may raise, to end the search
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
        self.begin(Phase(False, AT_THE_START))

    def begin(self, phase: Phase) -> None:
        # Depth-first search does not keep why it reversed a decision, so it can give no core.
        must_learn = self.settings.always_learns or self.wants_core
        if not phase.learns and (must_learn or not self.may_go_depth_first):
            phase = Phase(True, self.settings.restart_unit)
        self.phase, self.next_restart = phase, self.conflicts + phase.conflicts
        self.choose_brancher()

    def choose_brancher(self) -> None:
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
            if not store.restrict(word, mask, FIRST_ASSUMPTION - index):
                self.core = [i for i in range(index + 1) if literals[i][0] == word]
                self.is_exhausted = True
                return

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
            self.choose_brancher()
            if self.auditor is not None:
                self.auditor.cover()
