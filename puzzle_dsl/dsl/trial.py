"""Clues that a puzzle does not have, tried against a solution or added to a copy of its model."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.clues import ClueReader
from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.dsl.interpreter import Program
from puzzle_dsl.dsl.meanings import Meaning, Meanings
from puzzle_dsl.model.grid import Position
from puzzle_dsl.model.model import Clue, Model, Requirement
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.terms import Term, variables_of


def value_in(term: Term, solution: list[int]) -> int:
    scope = [variable.index for variable in variables_of(term)]
    return bounds(term, {v: (solution[v], solution[v]) for v in scope})[0]


@final
class Trial:
    def __init__(self, model: Model) -> None:
        self.model: Final = model
        self.program: Final[Program] = model.rules.program
        self.meanings: Final = Meanings(self.program.modules)
        self._reader = self._new_reader()
        self._faults: Final[dict[Meaning, Fault | None]] = {}  # None once it has taken a clue
        self._marks_on: Final[dict[frozenset[Position], list[Clue]]] = {}
        for clue in model.clues:
            if clue.kind == "edge":
                self._marks_on.setdefault(frozenset(clue.cells), []).append(clue)

    def _new_reader(self) -> ClueReader:
        return ClueReader(self.program, self.meanings, Model(self.model.rules, self.model.source))

    def requirements_of(self, clue: Clue, meaning: Meaning) -> list[Requirement] | None:
        """None if the rule refuses such a clue."""
        self._reader.interpreter.budget.restart()
        self._reader.interpreter.take_figures()
        try:
            requirements = self._reader.requirements_of(clue, meaning)
        except Fault as fault:
            self._faults.setdefault(meaning, fault)
            self._reader = self._new_reader()  # the fault has left it in the middle of a rule
            return None
        self._faults[meaning] = None
        return requirements

    def check_rules(self) -> None:
        """A rule that has refused every clue is itself at fault."""
        for fault in self._faults.values():
            if fault is not None:
                raise fault.report(self.model.source)

    def holds(self, clue: Clue, meaning: Meaning, solution: list[int]) -> bool:
        requirements = self.requirements_of(clue, meaning)
        for requirement in requirements or []:
            if value_in(requirement.truth, solution) == 0:
                return False
        return requirements is not None

    def negative_rules(self, cells: list[Position], marks: list[str]) -> list[tuple[Clue, Meaning]]:
        """Those that say something of an edge with these marks."""
        found: list[tuple[Clue, Meaning]] = []
        for meaning, lifting in self.meanings.unmarked:
            clue = Clue("unmarked", meaning.statement.place, sorted(cells))
            if not any(mark in lifting for mark in marks) and self.requirements_of(clue, meaning):
                found.append((clue, meaning))
        return found

    def left_by(self, erased: Clue) -> list[tuple[Clue, Meaning]]:
        """The negative rules that come into force when this clue is erased."""
        if erased.kind != "edge" or not self.meanings.unmarked:
            return []
        others = [c.label for c in self._marks_on[frozenset(erased.cells)] if c is not erased]
        before = [each[1] for each in self.negative_rules(erased.cells, [*others, erased.label])]
        return [each for each in self.negative_rules(erased.cells, others) if each[1] not in before]

    def replacing(self, index: int, instead: list[tuple[Clue, Meaning]]) -> Model:
        model = self.model.keeping([at for at in range(len(self.model.all_clues())) if at != index])
        reader, known = ClueReader(self.program, self.meanings, model), len(model.definitions)
        try:
            for clue, meaning in instead:
                reader.add(clue, meaning)
        except Fault as fault:
            raise fault.report(model.source) from None
        model.clue_constraints.extend(model.definitions[known:])
        return model
