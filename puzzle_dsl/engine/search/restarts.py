"""The work that a search does when it goes back to the root, which is mostly at a restart.

What depth-first search has ruled out is kept as clauses (Lecoutre et al., 2007). The next phase is
chosen, and whatever has come due is done: a look for an exact cover, partial sums, a lookahead.
"""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from puzzle_dsl.base.errors import GaveUp
from puzzle_dsl.base.memory import collection_paused
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import every_other
from puzzle_dsl.engine.core.clauses import NEVER_DELETED
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import DECISION, NO_WORD, Store
from puzzle_dsl.engine.posting.distincts import matchings
from puzzle_dsl.engine.search.state import SearchState

MOST_BLOCKED: Final = 4  # solutions that clauses block; after more, a restart stays above them
_BY_BELIEFS: Final = 10  # conflicts


def restart(search: SearchState) -> None:
    search.restarts += 1
    if 0 < search.conflict_limit < search.conflicts:
        raise GaveUp("the conflicts are used up")
    _begin_next_phase(search)
    if search.store.level == 0 and search.settings.may_grow:
        _decompose_sums(search)
        _look_ahead(search)
    if search.store.level == 0 and search.conflicts >= search.next_cold_restart:
        _restart_cold(search)
    is_stuck = search.conflicts - search.conflicts_at_solution >= search.schedule.match_after
    if is_stuck and not search.network.is_extended and is_on("matching"):
        search.network.extend(list(matchings(search.posted, may_rest=True)))


def _begin_next_phase(search: SearchState) -> None:
    schedule, last, conflicts = search.schedule, search.phase, search.conflicts
    must_learn = search.settings.always_learns or not search.may_go_depth_first
    phase = schedule.learning_phase(search.restarts)
    # Under assumptions, or after many solutions, depth-first work is lost at a restart.
    if search.base == 0 and search.solution_count <= MOST_BLOCKED:
        _keep_reversals(search)
        if not must_learn:
            phase = schedule.after(last, conflicts, search.restarts)
    search.begin(phase)
    if search.restarts % 2 == 1 and search.restarts > 1 and search.solution_count == 0:
        search.beliefs_until = conflicts + _BY_BELIEFS
    search.floor = search.solved_floor
    search.store.backtrack(search.floor)
    if not (must_learn or search.wants_core) and search.steer is None:
        _look_for_cover(search)
        search.begin(search.cover_turns.phase_after(last, conflicts) or phase)


def _look_for_cover(search: SearchState) -> None:
    """Look for an exact cover if that is due, at the root; assumptions are then laid again."""
    is_last = search.base == 0 and search.solution_count >= MOST_BLOCKED
    if search.is_exhausted or not search.cover_turns.is_due(search.conflicts, is_last):
        return
    if search.store.level == 0:
        _discover_cover(search, is_last)
    elif search.base == 1 and search.unanswered is not None:
        search.store.backtrack(0)
        _discover_cover(search, is_last)
        search.is_impossible = search.is_exhausted
        search.lay_assumptions(search.unanswered)


def _discover_cover(search: SearchState, is_last: bool) -> None:
    if not search.settle_root():
        return
    turns = search.cover_turns
    with collection_paused():
        found = turns.discovery(search.network, search.posted.encoding, search.conflicts, is_last)
    if found is not None:
        search.is_exhausted = not found.is_consistent
        for clause in found.clauses:
            _keep_clause(search, clause, NEVER_DELETED)


def _decompose_sums(search: SearchState) -> None:
    busy_after = search.settings.explanations_per_flag
    if is_on("partial-sums") and search.lazy_sums.are_due(search.network, busy_after):
        search.grow(search.lazy_sums.decompose)


def _look_ahead(search: SearchState) -> None:
    """Run a lookahead at the root if one is due. On flags alone, learning finds as much."""
    if search.schedule.profile.is_boolean or not search.phase.learns:
        return
    if search.lookaheads.is_due(search.store, search.conflicts) and search.settle_root():
        if not search.lookaheads.run(search.network, search.posted.encoding, search.conflicts):
            search.is_exhausted = search.is_impossible = True
        search.has_grown = search.has_grown or search.lookaheads.has_paid


def _restart_cold(search: SearchState) -> None:
    """Forget activities and phases, which can hold the search in one hopeless corner."""
    search.next_cold_restart = 3 * search.conflicts
    is_wandering = search.schedule.profile.is_boolean and not search.settings.is_optimising
    if is_wandering and is_on("cold-restarts"):
        search.heuristics.variables.reset()
        search.heuristics.polarity.reset(search.conflicts)


def split(search: SearchState) -> None:
    """Fork at the root. This process and its copy each go on with half of a word's values."""
    _keep_reversals(search)
    search.is_exhausted = search.is_exhausted or not search.network.propagate()
    word = NO_WORD if search.is_exhausted else search.heuristics.variables.best_to_split()
    side = -1 if word == NO_WORD else search.network.deadline.split()
    if side >= 0:
        half = every_other(search.store.domain[word])
        search.store.restrict(word, half if side == 0 else ~half, DECISION)
    if side == 1:
        search.shared_nodes, search.shared_conflicts = search.nodes, search.conflicts


def _keep_reversals(search: SearchState) -> None:
    """Go back to the root, with a clause for each reversal."""
    nogoods = _reversal_nogoods(search.store, search.floor, search.solved_floor)
    search.store.backtrack(0)
    search.floor = search.solved_floor = 0
    for nogood, hides_solution in nogoods:
        _keep_clause(search, nogood, NEVER_DELETED if hides_solution else len(nogood))


def _reversal_nogoods(
    store: Store, floor: i64, solved_floor: i64
) -> list[tuple[dict[int, int], bool]]:
    """For each reversal up to the floor: a mask by word, and whether it hides a solution."""
    undone: dict[int, int] = {}  # by word: what the decisions so far have removed
    nogoods: list[tuple[dict[int, int], bool]] = []
    for level in range(1, floor + 1):
        start = store.level_start[level]
        word = store.changed[start]
        undone[word] = undone.get(word, 0) | store.lost_at(start)
        end = store.size if level == store.level else store.level_start[level + 1]
        for position in range(start + 1, end):
            if store.reason[position] == DECISION:
                word = store.changed[position]
                others = store.root[word] & ~store.lost_at(position)
                nogood = {**undone, word: undone.get(word, 0) | others}
                nogoods.append((nogood, level <= solved_floor))
    return nogoods


def _keep_clause(search: SearchState, literals: dict[int, int], glue: i64) -> None:
    """Add a clause to the learnt ones, at the root."""
    store, clause = search.store, Reason()
    for word, mask in literals.items():
        clause.cite(word, mask & store.domain[word])
    if search.auditor is not None:
        search.auditor.check_clause(clause, "a nogood")
    if clause.size > 1:
        search.network.clauses.add_learnt(clause, min(glue, clause.size))
    elif clause.size == 0 or not store.restrict(clause.words[0], clause.masks[0], DECISION):
        search.is_exhausted = True
