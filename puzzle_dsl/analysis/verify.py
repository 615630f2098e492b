"""Which rules an answer breaks, in the puzzle's own words."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from puzzle_dsl.analysis.wording import is_sum_of_cells, listed, place_words, rule_text, total_in
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.model.grid import cell_name
from puzzle_dsl.model.model import Clue, Given, Model, Requirement
from puzzle_dsl.model.partial import Bounds, bounds, conjuncts
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import (
    AllDiffer,
    CountVisible,
    Term,
    Variable,
    variables_of,
)


@dataclass(frozen=True)
class Violation:
    """`file`, `line` and `column` place the clue or rule; `variables` names those involved."""

    text: str
    file: str
    line: int
    column: int
    variables: list[str]


@dataclass(frozen=True)
class Verdict:
    """`valid`: the answer is a solution, or part of one. None if time ran out first."""

    valid: bool | None
    blanks: int
    violations: list[Violation]

    @property
    def status(self) -> Literal["solved", "unsatisfiable", "unknown"]:
        return "unknown" if self.valid is None else "solved" if self.valid else "unsatisfiable"


def verify(model: Model, answer: dict[int, int], options: Options) -> Verdict:
    blanks = len(model.rules.names) - len(answer)
    violations = _Inspector(model, answer).violations()
    if violations:
        return Verdict(False, blanks, violations)
    filled = model.with_givens([Given(variable, value, 0, 0) for variable, value in answer.items()])
    result = Run(filled, options._replace(limit=1)).finish(keep=False)
    return Verdict(None if result.status == "unknown" else result.count > 0, blanks, [])


class _Inspector:
    def __init__(self, model: Model, answer: dict[int, int]) -> None:
        self.model = model
        self.answer = answer
        self.names = model.rules.names
        known = {given.variable: given.value for given in model.givens} | answer
        self.ranges: dict[int, Bounds] = {
            v: (value, value) for v, value in known.items() if model.domains[v].contains(value)
        }

    def violations(self) -> list[Violation]:
        model, found = self.model, []
        for variable, value in self.answer.items():
            if variable not in self.ranges:
                text = (
                    f"{self.names[variable]} is {value}, which is outside {model.domains[variable]}"
                )
                found.append(self._violation(text, Place(None, 1, 1), [variable]))
        for given in model.givens:
            value = self.answer.get(given.variable, given.value)
            if value != given.value:
                place = Place(None, given.line, given.column)
                name = self.names[given.variable]
                text = f"{name} is {value}, but its given ({self._at(place)}) is {given.value}"
                found.append(self._violation(text, place, [given.variable]))
        for requirement in model.rules.requirements:
            found += self._broken(requirement, None)
        for clue in model.rules.statements + model.clues:
            for requirement in clue.requirements:
                found += self._broken(requirement, clue)
        return found

    def _violation(self, text: str, place: Place, variables: list[int]) -> Violation:
        return Violation(text, *place.locate(self.model.source), [self.names[v] for v in variables])

    def _at(self, place: Place) -> str:
        return place_words(self.model, place)

    def _broken(self, requirement: Requirement, clue: Clue | None) -> list[Violation]:
        for truth in conjuncts(requirement.truth):
            if bounds(truth, self.ranges)[1] == 0:
                variables = [variable.index for variable in variables_of(truth)]
                text = (
                    self._repeat(truth, requirement)
                    or self._wrong_total(truth, requirement, clue)
                    or self._failed_rule(variables, requirement, clue)
                )
                return [self._violation(text, (clue or requirement).place, variables)]
        return []

    def _repeat(self, truth: Term, requirement: Requirement) -> str:
        if not isinstance(truth, AllDiffer):
            return ""
        holders: dict[Bounds, list[str]] = {}
        for operand in truth.operands:
            if isinstance(operand, Variable) and operand.index in self.ranges:
                holders.setdefault(self.ranges[operand.index], []).append(self.names[operand.index])
        for (value, _), names in holders.items():
            if len(names) > 1:
                group = requirement.subject or f"the distinct at {self._at(requirement.place)}"
                times = "twice" if len(names) == 2 else f"{len(names)} times"
                return f"{group} has {value} {times}, in {listed(names)}"
        return ""

    def _wrong_total(self, truth: Term, requirement: Requirement, clue: Clue | None) -> str:
        sides = total_in(truth)
        if sides is None or not requirement.subject:
            return ""
        total, wanted = sides
        low, high = bounds(total, self.ranges)
        nearest = low if low > wanted else high
        amount = f"{'' if low == high else 'at least ' if low > wanted else 'at most '}{nearest}"
        if isinstance(total, CountVisible):
            has = f"shows {amount} building{'' if nearest == 1 else 's'}"
        elif is_sum_of_cells(total):
            has = f"adds up to {amount}"
        else:
            return ""
        if len(total.operands) != requirement.subject_size:
            return ""
        if clue is not None and clue.value == wanted:
            source = f"its clue ({self._at(clue.place)}) is"
        else:
            source = f"the rule ({self._at(requirement.place)}) asks for"
        return f"{requirement.subject} {has}, but {source} {wanted}"

    def _failed_rule(
        self, variables: list[int], requirement: Requirement, clue: Clue | None
    ) -> str:
        filled = [f"{self.names[v]} is {self.ranges[v][0]}" for v in variables if v in self.ranges]
        facts = listed(filled) or "no values can do"
        place = requirement.place
        rule = rule_text(self.model, place)
        within = f"in {requirement.subject}, " if requirement.subject else ""
        if clue is None or clue.kind == "statement":
            return f"{within}{facts}, which breaks '{rule}' ({self._at(place)})"
        cells = [cell_name(*cell) for cell in clue.cells]
        if clue.kind == "unmarked":
            return (
                f"{facts}, but with no mark between them the rule is '{rule}' ({self._at(place)})"
            )
        if clue.kind == "edge":
            mark = f"the mark between {cells[0]} and {cells[1]}"
            return f"{facts}, but {mark} ({self._at(clue.place)}) means '{rule}'"
        shown = f" {clue.shown()}".rstrip()
        return f"{within}{facts}, but the clue{shown} ({self._at(clue.place)}) means '{rule}'"
