"""Which rules an answer breaks, in the puzzle's own terms."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from typing import Literal

from puzzle_dsl.backends.interface import Options, check_options, load_search
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import printable
from puzzle_dsl.base.phrases import listed, plural
from puzzle_dsl.model.clues import BlankCell, Clue, Given, Requirement, Statement
from puzzle_dsl.model.globals.base import GlobalTruth
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import Supposition, conjuncts, describe_miss
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Bounds, Sum, Term
from puzzle_dsl.questions.area_facts import AreaFacts
from puzzle_dsl.questions.wording import clue_name, quoted_comment, total_in


@dataclass(frozen=True)
class Violation:
    """A clue or rule that an answer breaks."""

    text: str
    """What is wrong, as a sentence."""
    file: str
    """The file that has the clue or rule."""
    line: int
    """The line there, from 1."""
    column: int
    """The column there, from 1."""
    variables: list[str]
    """The names of the variables that it is about."""


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `verify` found. It is false unless it is `valid`, which even an empty answer may be."""

    valid: bool | None
    """Whether the answer keeps every rule and its blanks can be filled; None if not known."""
    blanks: int
    """How many variables it leaves open, givens among them."""
    violations: list[Violation]
    """The clues and rules that it breaks as it stands."""
    objective: int | None = None
    """The best value of the objective that it leads to, once that is proved."""
    best: int | None = None
    """The best value of all, once that is proved."""
    optimal: bool | None = None
    """Whether those two are equal, once both are known."""
    solved: bool | None = False
    """Whether the answer is complete and right: valid, with no blanks, and with an objective,
    optimal. None if that is not known. Hidden variables are no part of an answer."""
    searched: bool = True
    """False if it was asked for with `search=False`."""

    @property
    def status(self) -> Literal["solved", "unsatisfiable", "unknown"]:
        """The status of the puzzle with the answer filled in. It does not grade the answer."""
        if self.valid is None:
            return "unknown"
        return "solved" if self.valid else "unsatisfiable"

    def __bool__(self) -> bool:
        return self.valid is True

    def __repr__(self) -> str:
        finding = {True: "valid", False: "not valid", None: "not known"}[self.valid]
        violations = plural(len(self.violations), "violation")
        return f"<Verdict: {finding}, {violations}, {plural(self.blanks, 'blank')}>"

    def __str__(self) -> str:
        return "\n".join(map(printable, _of_rules(self) + _of_objective(self)))


def _of_objective(verdict: Verdict) -> list[str]:
    if verdict.objective is None:
        return []
    own = f"{'at best, ' if verdict.blanks else ''}its objective is {verdict.objective}"
    if verdict.best is None:
        return [f"{own}; time ran out before the best was proved" if verdict.searched else own]
    rank = "which is the best" if verdict.optimal else f"but the best is {verdict.best}"
    return [f"{own}, {rank}"]


def _of_rules(verdict: Verdict) -> list[str]:
    if verdict.violations:
        return [violation.text for violation in verdict.violations]
    if verdict.valid and not verdict.blanks:
        return ["correct: every rule holds"]
    blanks = plural(verdict.blanks, "blank")
    if verdict.valid:
        return [f"correct so far: no rule is broken, and the {blanks} can be filled"]
    if verdict.valid is None and verdict.blanks and not verdict.searched:
        return [f"no rule is broken so far; no search was made to fill the {blanks}"]
    if verdict.valid is None:
        return [f"no rule is broken so far; time ran out before the {blanks} could be filled"]
    return [f"wrong: no single rule is broken yet, but there is no way to fill the {blanks}"]


def verify(model: Model, answer: dict[int, int], options: Options, search: bool = True) -> Verdict:
    """Judge an answer. Without `search`, only hidden variables are ever searched for."""
    check_options(options)
    load_search(options.backend)
    blanks, goal = len(model.rules.names) - len(answer), model.rules.objective
    verdict = partial(Verdict, blanks=blanks, violations=[], searched=search)
    if not blanks and goal is None and _is_full_solution(model, answer):
        return verdict(True, solved=True)
    inspector = _Inspector(model, answer)
    if violations := inspector.violations():
        return verdict(False, violations=violations)
    if blanks and not search:
        return verdict(None)
    deadline = Deadline(options.time_limit)
    if blanks or not inspector.is_settled():
        valid, objective = _filled_in(model, answer, options)
    else:
        valid, objective = True, goal and inspector.supposed.bounds(goal.term)[0]
    best = optimal = None
    if objective is not None and search:
        rest = options._replace(limit=1, time_limit=deadline.remaining())
        whole = Run(model, rest).finish(keep=False)
        if whole.optimal:
            best, optimal = whole.objective, whole.objective == objective
    solved = not blanks and valid and (goal is None or optimal)
    return verdict(valid, objective=objective, best=best, optimal=optimal, solved=solved)


def violations_of(model: Model, answer: dict[int, int]) -> list[Violation]:
    return _Inspector(model, answer).violations()


def _is_full_solution(model: Model, answer: dict[int, int]) -> bool:
    """Whether a whole answer passes the check of solutions, as it can if there are no helpers."""
    return model.is_solved_by([answer[variable] for variable in range(len(answer))])


def _filled_in(
    model: Model, answer: dict[int, int], options: Options
) -> tuple[bool | None, int | None]:
    """Whether a solution has the answer's values, and the best objective of those, if proved."""
    filled = model.with_givens([Given(variable, value, 0, 0) for variable, value in answer.items()])
    result = Run(filled, options._replace(limit=1)).finish(keep=False)
    is_undecided = result.status == "unknown" and not result.count
    return None if is_undecided else result.count > 0, result.objective if result.optimal else None


class _Inspector:
    """Finds what an answer breaks without a search, and tells each as a sentence."""

    def __init__(self, model: Model, answer: dict[int, int]) -> None:
        self.model, self.answer, self.names = model, answer, model.rules.names
        known = {given.variable: given.value for given in model.givens} | answer
        self.ranges = {v: (x, x) for v, x in known.items() if model.domains[v].contains(x)}
        self.supposed = Supposition(self.ranges, self.names)
        self.areas = AreaFacts(model, self.supposed)

    def is_settled(self) -> bool:
        """Whether every requirement is sure to hold, and any objective has one value."""
        model, bounds, goal = self.model, self.supposed.bounds, self.model.rules.objective
        if model.hidden or (goal is not None and len(set(bounds(goal.term))) > 1):
            return False
        return all(bounds(each.truth)[0] for each in model.requirements())

    def violations(self) -> list[Violation]:
        model, found = self.model, []
        for variable, value in self.answer.items():
            if variable not in self.ranges:
                allowed = model.alphabet_of(variable).describe(model.domains[variable])
                text = f"{self._fact(variable, value)}, which is outside {allowed}"
                found.append(self._violation(text, Place(None, 1, 1), [variable]))
        for given in model.givens:
            value = self.answer.get(given.variable, given.value)
            if value != given.value:
                place = Place(None, given.line, given.column)
                wanted = model.alphabet_of(given.variable).name_of(given.value)
                fact = self._fact(given.variable, value)
                text = f"{fact}, but its given ({self._at(place)}) is {wanted}"
                found.append(self._violation(text, place, [given.variable]))
        for requirement in model.rules.requirements:
            found += self._broken(requirement, None)
        for clue in model.rules.statements + model.clues:
            for requirement in clue.requirements:
                found += self._broken(requirement, clue)
        return list({each.text: each for each in found}.values())

    def _violation(self, text: str, place: Place, variables: list[int]) -> Violation:
        return Violation(text, *place.locate(self.model.source), [self.names[v] for v in variables])

    def _fact(self, variable: int, value: int) -> str:
        return f"{self.names[variable]} is {self.model.alphabet_of(variable).name_of(value)}"

    def _at(self, place: Place) -> str:
        file, line, _ = place.locate(self.model.source)
        return f"line {line}" if place.source is None else f"{file}, line {line}"

    def _broken(self, requirement: Requirement, clue: Clue | None) -> list[Violation]:
        if self.supposed.bounds(requirement.truth)[0]:
            return []
        for truth in conjuncts(requirement.truth):
            if self.supposed.bounds(truth)[1] == 0:
                variables = self.areas.variables_of(truth)
                text = (
                    self._failed_global(truth, requirement)
                    or self._failed_marks(truth, requirement, clue)
                    or self._wrong_total(truth, requirement, clue)
                    or self._failed_rule(variables, requirement, clue)
                )
                return [self._violation(text, (clue or requirement).place, variables)]
        return []

    def _failed_global(self, truth: Term, requirement: Requirement) -> str:
        if not isinstance(truth, GlobalTruth):
            return ""
        subject = requirement.subject or f"the distinct at {self._at(requirement.place)}"
        return truth.describe_failure(subject, self.supposed)

    def _failed_marks(self, truth: Term, requirement: Requirement, clue: Clue | None) -> str:
        """The sentence for shading, lines or areas, whose facts are many and small; or ""."""
        areas = self.areas.in_question(truth)
        if not areas and (self.model.rules.has_numbers_only() or self.model.rules.grid is None):
            return ""
        place, model = requirement.place, self.model
        rule = quoted_comment(model, place) or f"'{place.statement_text(model.source)}'"
        facts = "; ".join(filter(None, [self._tally(truth), *areas])) or self._facts(truth)
        if clue is None or isinstance(clue, (Statement, BlankCell)):
            within = f"in {requirement.subject}, " if requirement.subject else ""
            return f"{within}{facts}, but the rule is: {rule} ({self._at(place)})"
        return f"{facts}, but {clue_name(model, clue)} ({self._at(clue.place)}) means: {rule}"

    def _tally(self, truth: Term) -> str:
        sides = total_in(truth)
        if sides is None or not isinstance(sides[0], Sum) or len(sides[0].operands) < 2:
            return ""
        return f"the count is {_amount(self.supposed.bounds(sides[0]), sides[1])}, not {sides[1]}"

    def _facts(self, truth: Term) -> str:
        """The values in a truth's variables: like values together, and lines before gaps."""
        by_value = defaultdict(list)
        for v in self.areas.variables_of(truth):
            if v in self.ranges:
                by_value[self.model.alphabet_of(v).name_of(self.ranges[v][0])].append(self.names[v])
        groups = sorted(by_value.items(), key=lambda group: group[0] == "0")
        facts = [
            f"{listed(names, most=6)} {'is' if len(names) == 1 else 'are'} {value}"
            for value, names in groups
        ]
        return ", and ".join(facts) or "no values can do"

    def _wrong_total(self, truth: Term, requirement: Requirement, clue: Clue | None) -> str:
        sides = total_in(truth)
        if sides is None or not requirement.subject:
            return ""
        total, wanted = sides
        low, high = self.supposed.bounds(total)
        nearest = low if low > wanted else high
        has = total.describe_amount(_amount((low, high), wanted), nearest == 1)
        if not has or len(total.operands) != requirement.subject_size:
            return ""
        if clue is not None and clue.value == wanted:
            source = f"its clue ({self._at(clue.place)}) is"
        else:
            source = f"the rule ({self._at(requirement.place)}) asks for"
        return f"{requirement.subject} {has}, but {source} {wanted}"

    def _failed_rule(
        self, variables: list[int], requirement: Requirement, clue: Clue | None
    ) -> str:
        filled = [self._fact(v, self.ranges[v][0]) for v in variables if v in self.ranges]
        facts = listed(filled) or "no values can do"
        place = requirement.place
        rule = place.statement_text(self.model.source)
        within = f"in {requirement.subject}, " if requirement.subject else ""
        if clue is None:
            return f"{within}{facts}, which breaks '{rule}' ({self._at(place)})"
        return clue.contradiction(within + facts, rule, self._at(clue.place), self._at(place))


def _amount(actual: Bounds, wanted: int) -> str:
    return str(actual[0]) if actual[0] == actual[1] else describe_miss(actual, wanted)
