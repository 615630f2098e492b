"""Helper variables, each defined as a total function of the variables before it."""

from __future__ import annotations

import math
from typing import Final, cast, final

from librt.vecs import append, vec
from mypy_extensions import i64, mypyc_attr

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.evaluate.values import Budget
from puzzle_dsl.model.constraints import (
    Clause,
    Constraint,
    Decomposition,
    Linear,
    Literal,
    Reified,
    negated,
)
from puzzle_dsl.model.domain import BOOLEAN, TRUE, Domain, domain_of, interval, only
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.row_list import HASH_BITS, mixed

_MOST_LISTED_VALUES: Final = 62


@final
@mypyc_attr(acyclic=True)
class Affine:
    """A constant plus weighted variables. One may stand twice, until `Helpers.merged`."""

    def __init__(self, constant: int) -> None:
        self.scope: Final[list[int]] = []
        self.weights: Final[list[int]] = []
        self.constant = constant

    def add_variable(self, variable: int, weight: int) -> None:
        self.scope.append(variable)
        self.weights.append(weight)

    def add(self, other: Affine, factor: int) -> None:
        self.constant += factor * other.constant
        for at, variable in enumerate(other.scope):
            self.add_variable(variable, factor * other.weights[at])

    def is_shifted_variable(self) -> bool:
        return len(self.weights) == 1 and self.weights[0] == 1


@final
class Helpers(Decomposition):
    """Makes helper variables and their definitions, each only once, and pays for them."""

    def __init__(
        self, domains: list[Domain], definitions: list[Constraint], budget: Budget
    ) -> None:
        super().__init__(domains, definitions)
        self.budget: Final = budget
        self.known: Final[dict[object, int]] = {}
        # The first clause of each flag for an `or`, by a hash of the literals after the flag's own.
        self.disjunctions: Final[dict[int, Clause]] = {}
        self._place = vec[i64]()  # by variable: where it last stood in a merged sum

    def new_variable(self, domain: Domain) -> int:
        self.budget.spend(10)
        return super().new_variable(domain)

    def add(self, constraint: Constraint) -> None:
        size = constraint.size if isinstance(constraint, Clause) else len(constraint.scope)
        self.budget.spend(size)
        self.constraints.append(constraint)

    def constant(self, value: int) -> int:
        if value not in self.known:
            self.known[value] = self.new_variable(only(value))
        return self.known[value]

    def negation(self, literal: Literal) -> Literal:
        domain = self.domains[literal[0]]
        if not domain.is_small:
            self.budget.spend((len(literal[1].spans) + len(domain.spans)) >> 1)
        return negated(literal, domain)

    def add_variable(self, total: Affine, variable: int, weight: int) -> None:
        domain = self.domains[variable]
        if domain.size == 1:
            total.constant += weight * domain.low
        else:
            total.add_variable(variable, weight)

    def add_indicator(self, total: Affine, literal: Literal, weight: int) -> None:
        """Add what is `weight` where the literal is true, and 0 where not."""
        variable, allowed = literal
        domain = self.domains[variable]
        if allowed.size == 0 or allowed.size == domain.size:
            total.constant += weight if allowed.size > 0 else 0
        elif not domain.equals(BOOLEAN):
            self.stack.push(literal)
            total.add_variable(self.take_any(self.stack.size - 1)[0], weight)
        elif allowed.low == 1:
            total.add_variable(variable, weight)
        else:
            total.add_variable(variable, -weight)
            total.constant += weight

    def affine(self, variable: int) -> Affine:
        total = Affine(0)
        self.add_variable(total, variable, 1)
        return total

    def merged(self, affine: Affine) -> Affine:
        """The sum with each variable once, and with none of weight 0."""
        while len(self._place) < len(self.domains):
            self._place = append(self._place, 0)
        scope, weights, is_tidy = affine.scope, affine.weights, True
        for at, variable in enumerate(scope):
            earlier = int(self._place[variable])
            if earlier < at and scope[earlier] == variable:
                weights[earlier] += weights[at]
                weights[at] = 0
            else:
                self._place[variable] = at
            is_tidy = is_tidy and weights[at] != 0
        if is_tidy:
            return affine
        tidy = Affine(affine.constant)
        for at, weight in enumerate(weights):
            if weight:
                tidy.add_variable(scope[at], weight)
        return tidy

    def bounds(self, affine: Affine) -> tuple[int, int]:
        low = high = affine.constant
        magnitude = 0
        for at, weight in enumerate(affine.weights):
            domain = self.domains[affine.scope[at]]
            low += weight * (domain.low if weight > 0 else domain.high)
            high += weight * (domain.high if weight > 0 else domain.low)
            magnitude += max(weight, -weight) * max(-domain.low, domain.high)
        if magnitude > limits.SUM_MAGNITUDE:
            most = limits.SUM_MAGNITUDE
            raise Fault(f"the terms of this sum can add up past the limit of {most:,}")
        return low, high

    def variable_for(self, affine: Affine, low: int, high: int) -> int:
        """A variable equal to the sum, which is known to lie between `low` and `high`."""
        if not affine.weights:
            return self.constant(affine.constant)
        if affine.constant == 0 and affine.is_shifted_variable():
            return affine.scope[0]
        key = (affine.constant, tuple(affine.scope), tuple(affine.weights))
        if key not in self.known:
            self.known[key] = self.copy_of(affine, low, high)
        return self.known[key]

    def copy_of(self, affine: Affine, low: int, high: int) -> int:
        least, most = self.bounds(affine)
        domain = interval(max(low, least), min(high, most))
        scope, weights = affine.scope, affine.weights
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
        low, high = self.bounds(affine)
        low, high = (low, high) if sign > 0 else (-high, -low)
        low, high = low - sign * affine.constant, high - sign * affine.constant
        weights, divisor = affine.weights, common_divisor(affine.weights)
        if relation not in ("==", "!="):
            if high <= bound or low > bound:
                return high <= bound
            relation = "<="
        elif low == high or not low <= bound <= high or bound % divisor:
            return (low == high and low == bound) == (relation == "==")
        if sign * divisor != 1:
            weights = [sign * weight // divisor for weight in weights]
        return Linear(weights, affine.scope, relation, bound // divisor)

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

    def take_any(self, start: i64) -> Literal:
        stack, key = self.stack, i64(0)
        for at in range(start, stack.size):
            variable, allowed = stack.at(at)
            values = (
                allowed.mask ^ allowed.mask >> 31 ^ i64(allowed.low + allowed.size)
            ) & HASH_BITS
            key = mixed(key, i64(variable) * 8191 + values)
        known = self.disjunctions.get(int(key))
        if known is not None and self._is_on_stack(known, start):
            stack.size = start
            return known.variable(0), TRUE
        first = len(self.constraints)
        literal = super().take_any(start)
        self.disjunctions[int(key)] = cast(Clause, self.constraints[first])
        return literal

    def _is_on_stack(self, definition: Clause, start: i64) -> bool:
        """Whether the literals after a flag's own are those on the stack from `start` on."""
        if definition.size - 1 != self.stack.size - start:
            return False
        for at in range(1, definition.size):
            variable, allowed = self.stack.at(start + at - 1)
            if variable != definition.variable(at) or not allowed.equals(definition.allowed(at)):
                return False
        return True


def common_divisor(numbers: list[int]) -> int:
    if any(number == 1 or number == -1 for number in numbers):
        return 1
    return math.gcd(*numbers) or 1
