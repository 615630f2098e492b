"""The heuristics and inferences that the benchmark can switch off, to show what each is worth.

None of them changes the set of solutions. They are read while a model or an engine is built.
"""

from __future__ import annotations

from typing import Final

SWITCHES: Final = {
    "bitboards": "the solver for plain 9×9 Sudoku",
    "depth-first": "phases of depth-first search without learning",
    "sums-depth-first": "long depth-first phases on small puzzles of sums",
    "by-value": "branching on the most active value",
    "two-places": "branching on a value's two places in a house",
    "beliefs": "branching by belief propagation",
    "phase-saving": "trying a variable's last value first",
    "cold-restarts": "forgetting activities and phases, now and then",
    "true-first": "trying 1 first in a count of few",
    "branch-last": "branching last on what graph constraints define",
    "slow-decay": "a longer memory for activity on small puzzles",
    "drop-settled": "leaving out what is settled at the root",
    "matching": "Régin's matching, once the search is stuck",
    "partial-sums": "partial sums for the counts that keep appearing in conflicts",
    "lookahead": "supposing each value at the root, and keeping what follows one way only",
    "rests": "skipping a sweep of a graph after fruitless ones",
    "rings": "the cut nodes of a lattice, kept up to date by its rings of absent nodes",
    "path-ends": "a loop's paths, kept up to date by their ends",
    "overlaps": "the differences of sums that share cells",
    "minimise": "minimising learnt clauses",
    "cliques": "a distinct for each clique of `!=`",
    "counts": "totals of counts of values",
    "counted-sums": "the sum of cells whose values are all counted",
    "disjunctions": "disjunctions restated for each value",
    "aliases": "one variable for an area's weight and its equal",
    "value-sets": "the sets of values that related cells can form",
    "innies": "sums left inside and outside houses",
    "merged-sums": "sums that run through the same groups, added up",
    "locked-candidates": "where houses cross cages",
    "area-folds": "one constraint for what the variables in all areas come to",
    "area-cases": "one for each value, where the rule reads a further cell",
    "area-sets": "an area's sum read together with its size and its different values",
    "covers": "an exact cover found in the model, and searched on bit sets",
    "normal-forms": "a proof that every solution is in the rules' normal form",
    "sweeps": "learning with the variables taken in their order",
    "tallies": "a count of flags that equals a number",
    "table-clauses": "a table as clauses, where a few are enough",
    "shared-tables": "one helper for a small function that is written twice",
    "sum-ranges": "a long sum in a range as its two bounds",
    "extremes": "a `min` or `max` that is compared with a number, member by member",
    "signs": "a test of a wide `abs` as comparisons for each sign",
    "index-sets": "an index into ones and zeros as a set of values",
    "pages": "a clause for each page of a wide variable",
    "formulas": "products filtered whole, with no variables between",
    "objective-sums": "partial sums for an objective that counts",
    "named-totals": "leaving out a variable that only names the objective's sum",
    "unsat-cores": "turns for a lower bound that rises by unsat cores",
    "rivals": "a first such bound from cliques of terms that rule each other out",
    "knapsacks": "the linear relaxation of an objective",
    "probing": "trying a much better bound for an objective",
}
SWITCHED_OFF: Final[set[str]] = set()


def is_on(name: str) -> bool:
    assert name in SWITCHES
    return name not in SWITCHED_OFF
