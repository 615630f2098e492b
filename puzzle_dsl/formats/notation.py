"""A constraint as the textbooks and the Global Constraint Catalog write it."""

from __future__ import annotations

from puzzle_dsl.base.phrases import plural
from puzzle_dsl.model.constraints import Clause, Constraint, Linear, Product, Reified
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.globals.area_folds import AreaFolds
from puzzle_dsl.model.globals.areas import Areas
from puzzle_dsl.model.globals.automaton import Automaton
from puzzle_dsl.model.globals.circuit import Circuit
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.element import Element
from puzzle_dsl.model.globals.extremum import Extremum
from puzzle_dsl.model.globals.graph_base import GraphConstraint, ReifiedGraph
from puzzle_dsl.model.globals.predicate import Satisfied
from puzzle_dsl.model.globals.sandwich import Sandwich
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.globals.visible import Visible
from puzzle_dsl.model.model import Model

_SIGNS = {"==": "=", "!=": "≠", "<=": "≤"}
_MOST_ROWS = 12


class Notation:
    def __init__(self, model: Model, domains: list[Domain]) -> None:
        self.model, self.domains, self.declared = model, domains, len(model.rules.names)

    def name(self, variable: int) -> str:
        if variable < self.declared:
            return self.model.rules.names[variable]
        return f"_{variable - self.declared + 1}"

    def names(self, scope: list[int]) -> str:
        return ", ".join(map(self.name, scope))

    def values(self, variable: int, domain: Domain) -> str:
        if variable < self.declared and (names := self.model.alphabet_of(variable).names):
            return "{" + ", ".join(names.get(v, str(v)) for v in domain.values()) + "}"
        return f"{{{domain.low}}}" if domain.size == 1 else str(domain)

    def literal(self, variable: int, allowed: Domain) -> str:
        whole = self.domains[variable]
        for sign, values in (("=", whole.intersection(allowed)), ("≠", whole.without(allowed))):
            if values.size == 1:
                return f"{self.name(variable)} {sign} {self.values(variable, values)[1:-1]}"
        return f"{self.name(variable)} ∈ {self.values(variable, whole.intersection(allowed))}"

    def sum(self, weights: list[int], scope: list[int], constant: int = 0) -> str:
        terms = [
            (weight, self.name(v) if abs(weight) == 1 else f"{abs(weight)}·{self.name(v)}")
            for weight, v in zip(weights, scope, strict=True)
        ]
        if constant or not terms:
            terms.append((constant, str(abs(constant))))
        text = "".join(f" {'−' if weight < 0 else '+'} {term}" for weight, term in terms)
        return text[3:] if text.startswith(" +") else f"−{text[3:]}"

    def _linear(self, linear: Linear) -> str:
        """The relation, with what is subtracted moved to the other side."""
        added, subtracted = (
            {v: sign * w for v, w in zip(linear.scope, linear.weights, strict=True) if sign * w > 0}
            for sign in (1, -1)
        )
        if linear.relation == "<=" and not added:
            return f"{self.sum([*subtracted.values()], [*subtracted])} ≥ {-linear.bound}"
        is_strict = linear.relation == "<=" and linear.bound == -1 and bool(subtracted)
        right = self.sum([*subtracted.values()], [*subtracted], 0 if is_strict else linear.bound)
        sign = "<" if is_strict else _SIGNS[linear.relation]
        return f"{self.sum([*added.values()], [*added])} {sign} {right}"

    def _literals(self, literals: list[tuple[int, Domain]], joint: str = ", ") -> str:
        return joint.join(self.literal(*each) for each in literals)

    def of(self, constraint: Constraint) -> str:
        scope = constraint.scope
        inputs, result = self.names(scope[:-1]), self.names(scope[-1:])
        match constraint:
            case Clause():
                return self._literals(constraint.literals, " ∨ ") or "false"
            case Linear():
                return self._linear(constraint)
            case Reified():
                return f"{result} = 1 ↔ {self._linear(constraint.linear)}"
            case Product():
                return f"{result} = {' · '.join(map(self.name, scope[:-1]))}"
            case Distinct():
                shifted = zip(scope, constraint.offsets, strict=True)
                return f"alldifferent({', '.join(self.sum([1], [v], k) for v, k in shifted)})"
            case Table():
                rows = [f"({', '.join(map(str, row))})" for row in constraint.rows.tuples()]
                if len(rows) > _MOST_ROWS:
                    rows[_MOST_ROWS:] = [f"... {plural(len(rows), 'row')} in all"]
                return f"({self.names(scope)}) ∈ {{{', '.join(rows)}}}"
            case Element():
                items = self.names(scope[1:-1])
                return f"element({self.name(scope[0])} from 0, [{items}], {result})"
            case Extremum():
                return f"{result} = {'max' if constraint.is_max else 'min'}({inputs})"
            case Visible():
                return f"{result} = visible({inputs})"
            case Sandwich():
                return f"sandwiched([{self.names(scope)}], {constraint.crusts}, {constraint.total})"
            case Automaton():
                states = plural(len(constraint.dfa.moves), "state")
                return f"regular([{self.names(scope)}], an automaton of {states})"
            case Satisfied():
                return f"{constraint.predicate.name}({self.names(scope)}), in Python"
            case Circuit():
                return f"circuit({self.names(scope)})"
            case GraphConstraint():
                parts = [("nodes", constraint.nodes), ("edges", constraint.edges)]
                shown = [
                    f"{noun} where [{self._literals(own)}]"
                    for noun, own in parts
                    if any(self.domains[variable].size > 1 for variable, _ in own)
                ]
                return f"{type(constraint).__name__.lower()}({', '.join(shown)})"
            case ReifiedGraph():
                return f"{self.name(constraint.flag)} = 1 ↔ {self.of(constraint.inner)}"
            case Areas():
                asked = self.names([*constraint.weighed.values(), *constraint.paired.values()])
                return f"areas(edges where [{self._literals(constraint.edges)}]) measures {asked}"
            case AreaFolds():
                areas = f"areas(edges where [{self._literals(constraint.edges)}])"
                amounts = ", ".join(map(self.name, constraint.amounts))
                asked = self.names(list(constraint.results.values()))
                return f"{constraint.kind} of [{amounts}] over {areas} gives {asked}"
        raise TypeError(f"there is no notation for {type(constraint).__name__}")
