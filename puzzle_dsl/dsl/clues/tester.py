"""Clues that a puzzle does not have, tried against a solution or added to a copy of its model."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.clues.reader import ClueReader
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.evaluate.statements import NO_SUBJECT, bind_arguments
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule, ClueRules
from puzzle_dsl.model.clues import Clue, EdgeClue, Requirement, UnmarkedEdge
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position, site_of_cell
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import bounds_with
from puzzle_dsl.model.terms import Bounds, Term


@final
class ClueTester:
    """Runs a model's rules for clues and calls, and leaves the model as it is."""

    def __init__(self, model: Model, layer: str = "") -> None:
        self.model: Final = model
        self.program: Final = program_of(model)
        self.clue_rules: Final = ClueRules(self.program.modules, layer)
        self._reader = self._new_reader()
        self._faults: Final[dict[ClueRule, Fault | None]] = {}  # None once it has taken a clue
        self._solution: list[int] = []  # that was asked about last
        self._ranges: dict[int, Bounds] = {}
        self._known: dict[Term, Bounds] = {}
        self._marks_on: Final[dict[frozenset[Position], list[EdgeClue]]] = {}
        for clue in model.clues:
            if isinstance(clue, EdgeClue) and clue.layer == layer:
                self._marks_on.setdefault(frozenset(clue.cells), []).append(clue)

    def _new_reader(self) -> ClueReader:
        return ClueReader(
            self.program, self.clue_rules, Model(self.model.rules, self.model.source, self.program)
        )

    def requirements_of(self, clue: Clue, clue_rule: ClueRule) -> list[Requirement] | None:
        """What the clue would require; None if the rule refuses it."""
        self._reader.interpreter.budget.restart()
        self._reader.interpreter.take_figures()
        try:
            requirements = self._reader.requirements_of(clue, clue_rule)
        except Fault as fault:
            self._faults.setdefault(clue_rule, fault)
            self._reader = self._new_reader()  # the fault has left it in the middle of a rule
            return None
        self._faults[clue_rule] = None
        return requirements

    def requirements_of_call(
        self, rule: ClueRule, arguments: list[object]
    ) -> list[Requirement] | None:
        """What a call would require; None if the rule refuses it. A cell is a `Position`."""
        interpreter = self._reader.interpreter
        interpreter.budget.restart()
        interpreter.take_figures()
        try:
            values = [self._as_value(each) for each in arguments]
            scope = bind_arguments(
                "a rule", rule.parameters, values, self.program.scopes[rule.module]
            )
            return interpreter.collect(rule.statement, scope, NO_SUBJECT)
        except Fault:
            self._reader = self._new_reader()
            return None

    def _as_value(self, argument: object) -> object:
        if isinstance(argument, list):
            return Group([self._as_value(each) for each in argument])
        if isinstance(argument, tuple):
            return self._reader.geometry.at(site_of_cell((argument[0], argument[1])))
        return argument

    def check_rules(self) -> None:
        """Raise the fault of any rule that has refused every clue, as it is to blame."""
        for fault in self._faults.values():
            if fault is not None:
                raise fault.report(self.model.source)

    def holds(self, clue: Clue, clue_rule: ClueRule, solution: list[int]) -> bool:
        return self.are_met(self.requirements_of(clue, clue_rule), solution)

    def drop_hidden(self) -> bool:
        """Forget the hidden variables that tried clues have added; False if there were none."""
        has_any = len(self._reader.model.hidden) > len(self.model.hidden)
        if has_any:
            self._reader = self._new_reader()
        return has_any

    def are_met(self, requirements: list[Requirement] | None, solution: list[int]) -> bool:
        if self.drop_hidden():  # the solution has no values for them
            return False
        for requirement in requirements or []:
            if self.value_in(requirement.truth, solution) == 0:
                return False
        return requirements is not None

    def value_in(self, term: Term, solution: list[int]) -> int:
        if solution is not self._solution:
            self._solution, self._known = solution, {}
            self._ranges = {variable: (value, value) for variable, value in enumerate(solution)}
        return bounds_with(term, self._ranges, self._known)[0]

    def figures(self) -> list[Figure]:
        """The figures of the clue or call that was tried last."""
        return self._reader.interpreter.figures

    def negative_rules(
        self, cells: list[Position], marks: list[str]
    ) -> list[tuple[Clue, ClueRule]]:
        """The negative rules that say something of a side with these marks, with their clues."""
        found: list[tuple[Clue, ClueRule]] = []
        for clue_rule, lifting in self.clue_rules.unmarked:
            clue = UnmarkedEdge(clue_rule.statement.place, sorted(cells))
            if not any(mark in lifting for mark in marks) and self.requirements_of(clue, clue_rule):
                found.append((clue, clue_rule))
        return found

    def left_by(self, erased: Clue) -> list[tuple[Clue, ClueRule]]:
        """The negative rules that come into force when this clue is erased."""
        if not isinstance(erased, EdgeClue) or not self.clue_rules.unmarked:
            return []
        others = [c.mark for c in self._marks_on[frozenset(erased.cells)] if c is not erased]
        before = [each[1] for each in self.negative_rules(erased.cells, [*others, erased.mark])]
        return [each for each in self.negative_rules(erased.cells, others) if each[1] not in before]

    def replacing(self, index: int, instead: list[tuple[Clue, ClueRule]]) -> Model:
        """A copy of the model with these clues, and without the one at `index`, if any."""
        model = self.model.keeping([at for at in range(len(self.model.all_clues())) if at != index])
        reader, known = ClueReader(self.program, self.clue_rules, model), len(model.definitions)
        try:
            for clue, clue_rule in instead:
                reader.add(clue, clue_rule)
        except Fault as fault:
            raise fault.report(model.source) from None
        model.clue_constraints.extend(model.definitions[known:])
        return model
