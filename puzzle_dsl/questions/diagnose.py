"""Why a puzzle has no solution, where several differ, or which clues a sound one could lose."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.model.clues import (
    Absence,
    Clue,
    EdgeClue,
    Given,
    HoleClue,
    RegionClue,
    SiteClue,
    Statement,
)
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import variables_of
from puzzle_dsl.questions.erasing import without_clues
from puzzle_dsl.questions.optimum import best_only
from puzzle_dsl.questions.oracle import Oracle, Report, answering, by_place, cells_of, oracle_for
from puzzle_dsl.questions.wording import clue_name


@dataclass(frozen=True)
class ClueAt:
    """A clue that `diagnose` names, and its place."""

    text: str
    """The clue in words."""
    file: str
    """The file that has it."""
    line: int
    """The line there, from 1."""
    column: int
    """The column there, from 1."""
    cells: list[list[int]]
    """The cells that it is about, as rows and columns from 1."""
    id: int
    """The clue's number, as in `Puzzle.clues` and the SVG's `data-clue`."""
    kind: str
    """As in `ClueRecord`; or "blank" or "unmarked" for the lack of a clue."""


@dataclass(repr=False)
class Diagnosis(Report):
    """The clues that clash or are spare, or the places where solutions differ.

    If it is partial, `conflict` may not be minimal, and `redundant` may lack some.
    """

    conflict: list[ClueAt] = field(default_factory=list)
    """With no solution: clues that clash, of which none can be left out."""
    rules_impossible: bool = False
    """Whether the rules have no solution even without clues."""
    redundant: list[ClueAt] = field(default_factory=list)
    """With one solution: the clues that can each go."""
    differences: list[list[Any]] = field(default_factory=list)
    """With several: the cells where two differ, as a row, a column and both values."""
    suggested: list[list[Any]] = field(default_factory=list)
    """Givens that would make the solution unique, as a row, a column and a value."""
    other_differences: list[list[Any]] = field(default_factory=list)
    """The `differences` outside cells, with a name in place of a row and a column."""
    other_suggested: list[list[Any]] = field(default_factory=list)
    """The `suggested` givens outside cells, likewise."""
    solutions: list[Solution] = field(default_factory=list)
    """Up to two solutions."""

    def _facts(self) -> list[str]:
        clues = {"clashing clue": self.conflict, "spare clue": self.redundant}
        return super()._facts() + [plural(len(own), noun) for noun, own in clues.items() if own]


def diagnose(model: Model, options: Options, report: Diagnosis) -> Diagnosis:
    with answering(report, model, options) as deadline:
        model = best_only(model, options, deadline)
        plain = oracle_for(model, [], options, deadline)
        found = plain.solutions([], [], 2)
        report.status, report.unique = "solved" if found else "unsatisfiable", len(found) == 1
        report.solutions = [model.solution(values) for values in found]
        if not found:
            _find_conflict(model, options, deadline, report)
        elif report.unique:
            _find_redundant(model, found[0], options, deadline, report)
        else:
            _find_remedy(model, plain, found, report)
    return report


def _located(model: Model, indexes: list[int]) -> list[ClueAt]:
    clues, found = model.all_clues(), []
    for index in indexes:
        clue = clues[index]
        if isinstance(clue, Given):
            place, cells = Place(None, clue.line, clue.column), cells_of(model, [clue.variable])
        else:
            place, cells = clue.spot(), [[row + 1, column + 1] for row, column in clue.cells]
            if isinstance(clue, Statement):
                named = [v.index for each in clue.requirements for v in variables_of(each.truth)]
                cells = cells_of(model, named)
        kind = "given" if isinstance(clue, Given) else clue.form()
        name = clue_name(model, clue)
        found.append(ClueAt(name, *place.locate(model.source), cells, index, kind))
    return sorted(found, key=lambda each: (each.line, each.column))


def _saying_something(model: Model) -> list[int]:
    return [at for at, c in enumerate(model.all_clues()) if isinstance(c, Given) or c.requirements]


def _find_conflict(model: Model, options: Options, deadline: Deadline, report: Diagnosis) -> None:
    """Report a minimal clash. A missing mark is a clue too, and a dropped clue says nothing."""
    conflict = _saying_something(model)
    try:
        oracle = oracle_for(model, conflict, options, deadline)
        conflict = oracle.unsat_core(conflict) or []
        needed: set[int] = set()
        while untried := [index for index in conflict if index not in needed]:
            smaller = oracle.unsat_core([index for index in conflict if index != untried[-1]])
            if smaller is None:
                needed.add(untried[-1])
            else:
                conflict = smaller
        if model.erased_at is not None:
            core, conflict = conflict, list(range(len(model.all_clues())))
            conflict = _Rebuilder(model, options, deadline).clash_from(core)
        report.rules_impossible = not conflict
    finally:
        report.conflict = _located(model, conflict)


class _Rebuilder:
    """Checks a clash by compiling the puzzle anew from the clash's clues alone.

    Where the rules ask what the pictures show, a clue's mere presence may be to blame.
    """

    def __init__(self, model: Model, options: Options, deadline: Deadline) -> None:
        self.model, self.options, self.deadline = model, options, deadline
        self.clues = model.all_clues()
        self.erasable = [at for at, clue in enumerate(self.clues) if self._is_erasable(clue)]

    def _is_erasable(self, clue: Given | Clue) -> bool:
        if isinstance(clue, RegionClue) and clue.is_outline:
            return bool(clue.shown())
        return not isinstance(clue, Absence)

    def clash_from(self, core: list[int]) -> list[int]:
        """A minimal clash, given one that holds while all other clues are there but say nothing."""
        # Erasing proves little if a bare board fails too, or if the lack of a clue is to blame.
        needs_clues = any(isinstance(self.clues[at], Absence) for at in core) or self._fails([])
        if needs_clues and not core:
            return []
        others = [] if self._fails(core) else [at for at in self.erasable if at not in core]
        if needs_clues:
            return core + self._fewest(others, core)
        return self._fewest(others + [at for at in core if at in self.erasable], [])

    def _fails(self, kept: list[int]) -> bool:
        rebuilt = without_clues(self.model, sorted(set(self.erasable).difference(kept)))
        return rebuilt is not None and not _solutions(rebuilt, 1, self.options, self.deadline)

    def _fewest(self, clues: list[int], kept: list[int]) -> list[int]:
        """A subset of the clues that still fails beside `kept`, and has none to spare."""
        stride = max(1, len(clues) // 2)
        while True:
            before = len(clues)
            for dropped in [clues[at : at + stride] for at in range(0, before, stride)]:
                rest = [each for each in clues if each not in dropped]
                if self._fails(kept + rest):
                    clues = rest
            if stride == 1 and len(clues) == before:  # erasing one may have made another spare
                return clues
            stride = max(1, stride // 2)


def _can_be_erased(model: Model, clue: Given | Clue) -> bool:
    """Whether a clue can go. A missing mark cannot, nor a region that only shapes the grid."""
    if isinstance(clue, RegionClue):
        return model.in_force().forms[clue.layer].regions[clue.picture]  # it takes a value
    return not isinstance(clue, Absence)


def _find_redundant(
    model: Model, solution: list[int], options: Options, deadline: Deadline, report: Diagnosis
) -> None:
    clues = model.all_clues()
    marked = {clue.layer for clue in model.clues if isinstance(clue, EdgeClue)}
    testers = {layer: ClueTester(model, layer) for layer in marked}
    movable = [at for at in _saying_something(model) if _can_be_erased(model, clues[at])]
    oracle = oracle_for(model, movable, options, deadline)
    labels = [
        at
        for at, clue in enumerate(clues)
        if isinstance(clue, (SiteClue, HoleClue)) and model.rules.reads_cell_clues
    ]
    declared = len(model.rules.names)

    def is_spare(index: int) -> bool:
        clue = clues[index]
        if index in labels:
            rebuilt = without_clues(model, [index])
            found = _solutions(rebuilt, 2, options, deadline) if rebuilt else []
            return [values[:declared] for values in found] == [solution[:declared]]
        if isinstance(clue, EdgeClue) and (instead := testers[clue.layer].left_by(clue)):
            tester = testers[clue.layer]  # the bare edge then says something of its own
            if not all(tester.holds(*each, solution) for each in instead):
                return False
            return len(_solutions(tester.replacing(index, instead), 2, options, deadline)) < 2
        return not oracle.needs([at for at in movable if at != index], [index])

    redundant: list[int] = []
    try:
        for index in filter(is_spare, sorted({*movable, *labels})):
            redundant.append(index)
    finally:
        report.redundant = _located(model, redundant)


def _solutions(model: Model, limit: int, options: Options, deadline: Deadline) -> list[list[int]]:
    return oracle_for(model, [], options, deadline).solutions([], [], limit)


def _find_remedy(model: Model, oracle: Oracle, found: list[list[int]], report: Diagnosis) -> None:
    """Report givens from the first solution that leave no other, and of which none is spare."""
    wanted, declared = found[0], range(len(model.rules.names))
    differing = [(v, wanted[v], found[1][v]) for v in declared if wanted[v] != found[1][v]]
    report.differences, report.other_differences = by_place(model, differing)
    givens: list[Given] = []
    while len(found) > 1:
        rival = next(each for each in found if any(each[v] != wanted[v] for v in declared))
        apart = [variable for variable in declared if rival[variable] != wanted[variable]]
        variable = apart[len(apart) // 2]
        givens.append(Given(variable, wanted[variable], 0, 0))
        found = oracle.solutions([], givens, 2)
    try:
        for given in givens[:-1]:
            rest = [other for other in givens if other is not given]
            if len(oracle.solutions([], rest, 2)) == 1:
                givens = rest
    finally:
        chosen = sorted((given.variable, given.value) for given in givens)
        report.suggested, report.other_suggested = by_place(model, chosen)
