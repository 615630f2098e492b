"""As few of a puzzle's clues as will do, for its grade."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EASY, EXTREME, MEDIUM
from puzzle_dsl.generating.effort import Effort, size_of
from puzzle_dsl.generating.symmetry import orbits
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.clues import Clue, EdgeClue, Given, HoleClue, MarginClue, SiteClue
from puzzle_dsl.model.model import Model

_FOR_A_BEGINNER = 1.45  # times the givens that are needed: a Sudoku then has about 36


class Thinning:
    """When its work is spent, the clues that are left stay."""

    def __init__(self, template: Template, full: Model, level: int, effort: Effort) -> None:
        self.full, self.level, self.effort = full, level, effort
        self.reads_clues = template.reads_clues
        self.kept: list[int] | None = None  # so far; they leave one solution

    def run(self, symmetry: str, rng: Random, work: float) -> list[int]:
        """The clues that stay. All of them together are within the level."""
        full, effort = self.full, self.effort
        clues, tester = full.all_clues(), ClueTester(full)
        spare = {
            at: clue for at, clue in enumerate(clues) if _may_go(clue, tester, self.reads_clues)
        }
        fixed = [index for index in range(len(clues)) if index not in spare]
        self.kept = [*fixed, *spare]
        if not spare:
            return self.kept
        effort.spend(4 * size_of(full))
        finder = None if self.level == EXTREME else Finder(full, effort)
        # Steps that finish a puzzle also prove it unique, and the easier ones do so as quickly.
        is_proof = finder is not None and self.level <= MEDIUM and all(finder.structure.full)
        solver = None if is_proof else IncrementalSolver(full, list(spare), 0, effort)
        rule_set_of = _rule_sets(tester.clue_rules, clues)

        def can_go(dropped: list[int], rest: list[int]) -> bool:
            effort.spend(size_of(full) / 4)
            if set(rule_set_of.values()) - {rule_set_of.get(index) for index in fixed + rest}:
                return False
            if (solver and solver.needs(rest, dropped)) or (
                finder and finder.level_needed(fixed + rest, self.level) is None
            ):
                return False
            self.kept = fixed + rest
            return True

        groups = orbits(full.rules, spare, symmetry)
        rng.shuffle(groups)
        groups.sort(key=lambda group: _worth(clues[group[0]], full))
        with effort.at_most(work):
            thin_out(groups, can_go)
        kept = list(self.kept)
        givens = [
            group
            for group in groups
            if isinstance(clues[group[0]], Given) and _worth(clues[group[0]], full)
        ]
        wanted = (
            _FOR_A_BEGINNER
            * sum(index in kept for group in givens for index in group)
            * (self.level == EASY)
        )
        for group in rng.sample(givens, len(givens)):
            if (
                group[0] not in kept
                and sum(isinstance(clues[index], Given) for index in kept) < wanted
            ):
                kept += group
        return kept


def _worth(clue: Given | Clue, model: Model) -> int:
    """Marks are the theme, so givens go first: those on edges and layers before the rest."""
    return 2 if not isinstance(clue, Given) else int(clue.variable in model.rules.cell_of)


def _rule_sets(clue_rules: ClueRules, clues: list[Given | Clue]) -> dict[int, str]:
    """Of each mark and margin. One clue of each stays, or its rules would be idle."""
    edges = clue_rules.edges
    found = {at: clue.picture for at, clue in enumerate(clues) if isinstance(clue, MarginClue)}
    for at, clue in enumerate(clues):
        if isinstance(clue, EdgeClue) and clue.mark in edges:
            found[at] = edges[clue.mark].module.name
    return found


def _may_go(clue: Given | Clue, tester: ClueTester, reads_clues: bool) -> bool:
    """Cages, a hole's totals, stacks and tallies are complete by custom. So are negative rules."""
    if isinstance(clue, MarginClue):
        is_tally = not tester.model.rules.has_numbers_only() and not any(
            isinstance(other, MarginClue) and other.side == "right" for other in tester.model.clues
        )
        return not clue.is_stack and not is_tally
    if isinstance(clue, SiteClue):
        return not reads_clues
    if isinstance(clue, EdgeClue):
        return not tester.left_by(clue)
    return isinstance(clue, Given) or (isinstance(clue, HoleClue) and clue.is_plain)


def thin_out(groups: list[list[int]], can_go: Callable[[list[int], list[int]], bool]) -> list[int]:
    """Each group goes if it can. While most can, several are tried at once."""
    kept: list[int] = []
    at, stride = 0, 1
    while at < len(groups):
        dropped = [index for group in groups[at : at + stride] for index in group]
        if can_go(dropped, kept + [index for group in groups[at + stride :] for index in group]):
            at += stride
            stride = 1 if kept else 2 * stride
        elif stride > 1:
            stride //= 2
        else:
            kept += dropped
            at += 1
    return kept
