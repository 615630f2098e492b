"""Helper variables, each defined as a total function of the variables before it."""

from __future__ import annotations

import math
from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.evaluate.values import Budget
from puzzle_dsl.model.constraints import (
    Constraint,
    Decomposition,
    Linear,
    Literal,
    Reified,
    negated,
)
from puzzle_dsl.model.domain import BOOLEAN, TRUE, Domain, domain_of, interval, only
from puzzle_dsl.model.fault import Fault

_MOST_LISTED_VALUES: Final = 62


@final
class Affine:
    """A constant plus weighted variables."""

    def __init__(self, weights: dict[int, int], constant: int) -> None:
        self.weights: Final = weights
        self.constant = constant

    def add(self, other: Affine, factor: int) -> None:
        self.constant += factor * other.constant
        for variable, weight in other.weights.items():
            total = self.weights.get(variable, 0) + factor * weight
            if total:
                self.weights[variable] = total
            else:
                self.weights.pop(variable, 0)


@final
class Helpers(Decomposition):
    """Makes helper variables and their definitions, each only once, and pays for them."""

    def __init__(
        self, domains: list[Domain], definitions: list[Constraint], budget: Budget
    ) -> None:
        super().__init__(domains, definitions)
        self.budget: Final = budget
        self.known: Final[dict[object, int]] = {}

    def new_variable(self, domain: Domain) -> int:
        self.budget.spend(10)
        return super().new_variable(domain)

    def add(self, constraint: Constraint) -> None:
        self.budget.spend(len(constraint.scope))
        self.constraints.append(constraint)

    def constant(self, value: int) -> int:
        if value not in self.known:
            self.known[value] = self.new_variable(only(value))
        return self.known[value]

    def negation(self, literal: Literal) -> Literal:
        domain = self.domains[literal[0]]
        self.budget.spend((len(literal[1].spans) + len(domain.spans)) >> 1)
        return negated(literal, domain)

    def affine(self, variable: int) -> Affine:
        domain = self.domains[variable]
        return Affine({}, domain.low) if domain.size == 1 else Affine({variable: 1}, 0)

    def bounds(self, affine: Affine) -> tuple[int, int]:
        low = high = affine.constant
        magnitude = 0
        for variable, weight in affine.weights.items():
            domain = self.domains[variable]
            low += weight * (domain.low if weight > 0 else domain.high)
            high += weight * (domain.high if weight > 0 else domain.low)
            magnitude += abs(weight) * max(-domain.low, domain.high)
        if magnitude > limits.SUM_MAGNITUDE:
            most = limits.SUM_MAGNITUDE
            raise Fault(f"the terms of this sum can add up past the limit of {most:,}")
        return low, high

    def variable_for(self, affine: Affine, low: int, high: int) -> int:
        """A variable equal to the sum, which is known to lie between `low` and `high`."""
        if not affine.weights:
            return self.constant(affine.constant)
        if affine.constant == 0 and list(affine.weights.values()) == [1]:
            return next(iter(affine.weights))
        key = (affine.constant, tuple(affine.weights.items()))
        if key not in self.known:
            self.known[key] = self.copy_of(affine, low, high)
        return self.known[key]

    def copy_of(self, affine: Affine, low: int, high: int) -> int:
        least, most = self.bounds(affine)
        domain = interval(max(low, least), min(high, most))
        scope, weights = list(affine.weights), list(affine.weights.values())
        if len(scope) == 1 and self.domains[scope[0]].size <= _MOST_LISTED_VALUES:
            values = [weights[0] * v + affine.constant for v in self.domains[scope[0]].values()]
            domain = domain.intersection(domain_of(values))
        result = self.new_variable(domain)
        self.add(Linear([*weights, -1], [*scope, result], "==", -affine.constant))
        return result

    def relation(self, affine: Affine, relation: str) -> Linear | bool:
        """The constraint `affine <relation> 0`, or its truth where the bounds settle that."""
        sign = -1 if relation in (">", ">=") else 1
        bound = -sign * affine.constant - int(relation in ("<", ">"))
        weights = [sign * weight for weight in affine.weights.values()]
        low, high = self.bounds(affine)
        low, high = (low, high) if sign > 0 else (-high, -low)
        low, high = low - sign * affine.constant, high - sign * affine.constant
        divisor = common_divisor(weights)
        if relation not in ("==", "!="):
            if high <= bound or low > bound:
                return high <= bound
            relation = "<="
        elif low == high or not low <= bound <= high or bound % divisor:
            return (low == high and low == bound) == (relation == "==")
        weights = [weight // divisor for weight in weights]
        return Linear(weights, list(affine.weights), relation, bound // divisor)

    def literal_for(self, linear: Linear | bool) -> Literal:
        if isinstance(linear, bool):
            return self.constant(1), TRUE if linear else interval(1, 0)
        if len(linear.scope) == 1:  # then the weight is 1 or -1
            variable, domain = linear.scope[0], self.domains[linear.scope[0]]
            self.budget.spend(len(domain.spans) >> 3)
            value = linear.bound * linear.weights[0]
            if linear.relation != "<=":
                equal = (variable, domain.intersection(only(value)))
                return equal if linear.relation == "==" else self.negation(equal)
            if linear.weights[0] > 0:
                return variable, domain.intersection(interval(domain.low, value))
            return variable, domain.intersection(interval(value, domain.high))
        key = (linear.relation, linear.bound, tuple(linear.weights), tuple(linear.scope))
        if key not in self.known:
            self.known[key] = self.new_variable(BOOLEAN)
            self.add(Reified(self.known[key], linear))
        return self.known[key], TRUE

    def any_of(self, literals: list[Literal]) -> Literal:
        key = tuple([(variable, allowed.spans) for variable, allowed in literals])
        if key not in self.known:
            self.known[key] = super().any_of(literals)[0]
        return self.known[key], TRUE

    def indicator(self, literal: Literal) -> Affine:
        """A sum that is 1 where the literal is true, and 0 where not."""
        variable, allowed = literal
        domain = self.domains[variable]
        if allowed.size in (0, domain.size):
            return Affine({}, int(allowed.size > 0))
        if domain.spans == BOOLEAN.spans:
            return Affine({variable: 1}, 0) if allowed.low == 1 else Affine({variable: -1}, 1)
        key = ("in", variable, allowed.spans)
        if key not in self.known:
            self.known[key] = self.any_of([literal])[0]
        return Affine({self.known[key]: 1}, 0)


def common_divisor(numbers: list[int]) -> int:
    return math.gcd(*numbers) or 1
