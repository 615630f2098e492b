"""The compiled model for a person: variables, constraints by their source, and what is inferred."""

from __future__ import annotations

from itertools import groupby

from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.base.errors import printable
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.formats.notation import Notation
from puzzle_dsl.model.clues import Clue, Requirement, Statement
from puzzle_dsl.model.constraints import Constraint, Linear
from puzzle_dsl.model.domain import Domain, domain_of, interval
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place

_ABOUT_DISTINCT = """\
# `x ≠ y` acts only once x or y is fixed. `alldifferent` also sees all of its variables at once:
# it fails if they have too few values, and it places a value that has only one place left."""


def to_constraints(model: Model) -> str:
    listing = _ModelListing(model)
    sections = {
        "variables": listing.variables(),
        "constraints": listing.constraints(),
        "what the engine infers": listing.inferences(),
    }
    lines = []
    for title, body in sections.items():
        lines += [title, *[f"    {printable(line)}" for line in body or ["nothing"]], ""]
    return "\n".join(lines[:-1]) + "\n"


class _ModelListing:
    def __init__(self, model: Model) -> None:
        self.model, self.declared = model, len(model.rules.names)
        self.engine = Engine(model.domains, model.constraints(), self.declared, NEVER)
        added = self.engine.posted.domains[len(model.domains) :]
        self.notation = Notation(model, model.domains + added)

    def _domains(self, domains: dict[int, Domain]) -> list[str]:
        """A line for each run of variables with the same values."""
        name, values = self.notation.name, self.notation.values
        runs = groupby(domains, lambda variable: values(variable, domains[variable]))
        return [f"{', '.join(map(name, run))} ∈ {shown}" for shown, run in runs]

    def variables(self) -> list[str]:
        lines = self._domains(dict(enumerate(self.model.domains[: self.declared])))
        others = dict(enumerate(self.model.domains[self.declared :], self.declared))
        for about, kind in (("hidden", True), ("helpers, which stand for parts of rules", False)):
            if own := {v: d for v, d in others.items() if (v in self.model.hidden) == kind}:
                lines += [f"# {about}", *self._domains(own)]
        return lines

    def _heading(self, place: Place) -> str:
        file, line, _ = place.locate(self.model.source)
        return f"# {file}:{line}: {place.statement_text(self.model.source)}"

    def _written(self, constraints: list[Constraint]) -> list[str]:
        return [self.notation.of(each) for each in constraints]

    def _required(self, requirements: list[Requirement]) -> list[str]:
        by_place: dict[Place, list[Constraint]] = {}
        for each in requirements:
            by_place.setdefault(each.place, []).extend(each.constraints)
        return [x for at, own in by_place.items() for x in (self._heading(at), *self._written(own))]

    def _of_clue(self, clue: Clue) -> list[str]:
        if isinstance(clue, Statement):
            return self._required(clue.requirements)
        file, line, _ = clue.spot().locate(self.model.source)
        lines = [f"    {each}" for each in self._required(clue.requirements)]
        return [f"# {file}:{line}: {clue.name(self.model.source)}", *lines] if lines else []

    def constraints(self) -> list[str]:
        model, notation = self.model, self.notation
        lines = self._required(model.rules.requirements)
        for clue in model.rules.statements + model.clues:
            lines += self._of_clue(clue)
        for number, givens in groupby(model.givens, lambda given: given.line):
            file, line, _ = Place(None, number, 1).locate(model.source)
            lines.append(f"# {file}:{line}: givens" if model.source.origins is None else "# givens")
            lines += [notation.literal(g.variable, interval(g.value, g.value)) for g in givens]
        if definitions := model.rules.definitions + model.definitions:
            lines += ["# what the helpers stand for", *self._written(definitions)]
        if objective := model.rules.objective:
            cost = notation.sum(objective.weights, objective.scope)
            lines += [self._heading(objective.place), f"minimize {cost}"]
        return lines

    def inferences(self) -> list[str]:
        posted, notation = self.engine.posted, self.notation
        numbers = list(enumerate(posted.encoding.numbers))
        owner = {number.words[0]: variable for variable, number in reversed(numbers)}
        cliques = [each for each in posted.inferred if isinstance(each, Distinct)]
        sums: list[Constraint] = [each for each in posted.inferred if each not in cliques]
        for each in posted.inferred_sums:
            weights = [1] * len(each.added) + [-1] * len(each.subtracted)
            scope = [owner[word] for word in each.added + each.subtracted]
            sums.append(Linear(weights, scope, "==", each.total))
        houses, sets = [], []
        for distinct in posted.distincts:
            values = domain_of(v for x in distinct.scope for v in posted.domains[x].values()[:200])
            if distinct.is_plain and values.size == len(distinct.scope):
                houses.append(f"each of {values} is in {notation.names(distinct.scope)}")
        for group in posted.set_groups:
            ways = ", ".join(str({v for v in range(62) if way >> v & 1}) for way in group.sets)
            sets.append(f"{{{notation.names([owner[w] for w in group.words])}}} is one of {ways}")
        parts = {
            "# every two of these are said to differ": self._written(list(cliques)),
            "# as many values as variables, so each value has a place": houses,
            "# these follow from the sums and counts": self._written(sums),
            "# these can form only a few sets of values": sets,
        }
        lines = _ABOUT_DISTINCT.split("\n") if posted.distincts else []
        lines += [line for about, own in parts.items() if own for line in (about, *own)]
        return lines + self._after_propagation()

    def _after_propagation(self) -> list[str]:
        engine, store = self.engine, self.engine.store
        engine.start(self.model.givens, 0, NEVER)
        if engine.search.is_exhausted or not engine.network.propagate():
            return ["# propagation alone shows that there is no solution"]
        narrowed = {}
        for variable, number in enumerate(engine.numbers[: self.declared]):
            left = domain_of(number.listed(store))
            left = left if left.size else interval(number.lower(store), number.upper(store))
            if left.size < self.model.domains[variable].size:
                narrowed[variable] = left
        about = f"# before any search, propagation narrows {plural(len(narrowed), 'variable')}"
        return [about, *self._domains(narrowed)]
