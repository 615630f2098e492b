"""As few of a puzzle's clues as will do, for its grade."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from random import Random

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.text.puz import PuzFile
from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EASY, EXTREME, MEDIUM
from puzzle_dsl.generating.design import Design
from puzzle_dsl.generating.effort import Effort, size_of
from puzzle_dsl.generating.erasing import erasures
from puzzle_dsl.generating.symmetry import orbit_of
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.board import NO_CLUE, Form, Item
from puzzle_dsl.model.clues import Clue, Given, MarginClue, SiteClue
from puzzle_dsl.model.model import Model

_OTHER_GIVEN, _GIVEN_IN_A_CELL, _OTHER_CLUE = range(3)
_FOR_A_BEGINNER = 1.45  # times the givens that are needed


class Thinning:
    """Takes clues away from a full puzzle. When its work is spent, those that are left stay."""

    def __init__(self, template: Template, design: Design, level: int, effort: Effort) -> None:
        self.template, self.design, self.level, self.effort = template, design, level, effort
        self.kept: list[int] | None = None  # so far; they leave one solution

    def file(self, kept: list[int]) -> PuzFile:
        full, clues = self.design.full, self.design.full.all_clues()
        return self.template.file_of(full.board(clues[at] for at in kept), self.design.layout.calls)

    def run(self, symmetry: str, rng: Random, work: float) -> PuzFile:
        """The puzzle with as few clues as keep it within the level."""
        file = self.file(self._selected(symmetry, rng, work))
        steps = list(erasures(self.template, self.design, file.board))
        rng.shuffle(steps)

        def can_go(dropped: list[int], rest: list[int]) -> bool:
            fewer = copy(file)
            for at in dropped:
                fewer.board = steps[at](fewer.board)
            with suppress(PuzzleError):  # these rules need what was erased
                if self._will_do(self.template.compile(fewer)):
                    file.board = fewer.board
            return file.board is fewer.board

        with self.effort.at_most(work):
            _thin_out([[at] for at in range(len(steps))], can_go)
        return file

    def _will_do(self, model: Model) -> bool:
        self.effort.spend(5 * size_of(model))
        if not is_unique(model, self.effort):
            return False
        every, level = list(range(len(model.all_clues()))), self.level
        return level == EXTREME or Finder(model, self.effort).level_needed(every, level) is not None

    def _selected(self, symmetry: str, rng: Random, work: float) -> list[int]:
        """The indexes of the clues that stay, found by switching others off in one engine."""
        full, effort, board = self.design.full, self.effort, self.design.full.board()
        clues, tester = full.all_clues(), ClueTester(full)
        spare = {
            item.clue: (layer, item)
            for layer, own in [("", board), *board.layers.items()]
            for item in own.items()
            if item.clue != NO_CLUE and self._may_go(item, clues[item.clue], tester)
        }
        fixed = [index for index in range(len(clues)) if index not in spare]
        self.kept = [*fixed, *sorted(spare)]
        if not spare:
            return self.kept
        effort.spend(4 * size_of(full))
        finder = None if self.level == EXTREME else Finder(full, effort)
        # Steps that finish a puzzle also prove it unique, and the easier ones do so as quickly.
        is_proof = finder is not None and self.level <= MEDIUM and all(finder.structure.full)
        solver = None if is_proof else IncrementalSolver(full, sorted(spare), 0, effort)
        # One mark of each rule set stays, and one clue of each margin, or rules would be idle.
        source_of = {item.clue: item.picture for item in board.items(Form.MARGIN)}
        for mark in board.items(Form.MARK):
            source_of[mark.clue] = tester.clue_rules.edges[mark.label.symbol].module.name

        def can_go(dropped: list[int], rest: list[int]) -> bool:
            effort.spend(size_of(full) / 4)
            if set(source_of.values()) - {source_of.get(index) for index in fixed + rest}:
                return False
            if solver and solver.needs(rest, dropped):
                return False
            if finder and finder.level_needed(fixed + rest, self.level) is None:
                return False
            self.kept = fixed + rest
            return True

        orbits: dict[object, list[int]] = {}
        for index, (layer, item) in sorted(spare.items()):
            orbits.setdefault((layer, orbit_of(item, board.size, symmetry)), []).append(index)
        groups = list(orbits.values())
        rng.shuffle(groups)
        groups.sort(key=lambda group: _worth(clues[group[0]], full))
        with effort.at_most(work):
            _thin_out(groups, can_go)
        # An easy puzzle gets some of its givens back.
        kept = list(self.kept)
        givens = [group for group in groups if _worth(clues[group[0]], full) == _GIVEN_IN_A_CELL]
        wanted = _FOR_A_BEGINNER * sum(index in kept for group in givens for index in group)
        for group in rng.sample(givens, len(givens)):
            has_few = sum(isinstance(clues[index], Given) for index in kept) < wanted
            if self.level == EASY and has_few and group[0] not in kept:
                kept += group
        return kept

    def _may_go(self, item: Item, clue: Given | Clue, tester: ClueTester) -> bool:
        """Whether a clue may go. Regions, totals and lists in margins all stay, by custom."""
        if isinstance(clue, Given):
            return True
        if isinstance(clue, SiteClue):
            return not self.template.reads_clues
        if isinstance(clue, MarginClue):
            return not clue.is_stack and not self.template.advice("full_margins")
        return item.form in (Form.LABEL, Form.MARK) and not tester.left_by(clue)


def is_unique(model: Model, effort: Effort) -> bool:
    return len(IncrementalSolver(model, [], 0, effort).solutions([], [], 2)) == 1


def _worth(clue: Given | Clue, model: Model) -> int:
    """A rank: as other clues are the theme, givens go first, and those in cells last of them."""
    if not isinstance(clue, Given):
        return _OTHER_CLUE
    return _GIVEN_IN_A_CELL if clue.variable in model.rules.cell_of else _OTHER_GIVEN


def _thin_out(groups: list[list[int]], can_go: Callable[[list[int], list[int]], bool]) -> None:
    """Drop each group that can go. While most can, several are tried at once."""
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
