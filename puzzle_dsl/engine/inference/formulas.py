"""Constraints with products, written out as formulas in the variables that they start from.

The value of a product is wide, so as a variable it keeps little more than its bounds. A formula
needs no such variable, and can try the values of the narrow ones.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.constraints import Constraint, Linear, Product, Reified, sum_bounds
from puzzle_dsl.model.domain import Domain, only

_MOST_INPUTS: Final = 12  # with more, a formula's reasons say too little
_MOST_STEPS: Final = 100
_LARGEST: Final = 1 << 60  # twice as much must fit a machine word


@final
class Formulas:
    def __init__(
        self, constraints: list[Constraint], domains: list[Domain], kept: set[int], is_wanted: bool
    ) -> None:
        self.domains: Final = domains
        # By variable that is written out: the product or the equation that defines it.
        self.definitions: dict[int, Constraint] = {}
        self.stated: list[Constraint] = []  # each is to be one formula
        self.others = constraints
        if is_wanted and any(isinstance(each, Product) for each in constraints):
            self._find(constraints, set(kept))

    def read(self) -> list[Constraint]:
        return [*self.definitions.values(), *self.stated]

    def domains_left(self) -> list[Domain]:
        """A variable that is written out needs no more than one value."""
        domains = list(self.domains)
        for variable in self.definitions:
            domains[variable] = only(domains[variable].low)
        return domains

    def _find(self, constraints: list[Constraint], kept: set[int]) -> None:
        arithmetic = [each for each in constraints if self._is_arithmetic(each)]
        is_arithmetic = set(arithmetic)
        kept.update([v for each in constraints if each not in is_arithmetic for v in each.scope])
        factors = {v for each in arithmetic if isinstance(each, Product) for v in each.scope[:2]}
        candidates: dict[int, Constraint] = {}
        products = {each.scope[-1] for each in arithmetic if isinstance(each, Product)}
        for each in arithmetic:
            result = each.scope[-1]
            is_wanted = result in factors or not products.isdisjoint(each.scope)
            if is_wanted and self._is_definition(each):
                candidates.setdefault(result, each)
        while True:
            self.definitions = {v: candidates[v] for v in sorted(candidates) if v not in kept}
            defining = set(self.definitions.values())
            self.stated = [c for c in arithmetic if c not in defining and self._has_product(c)]
            in_formulas = defining.union(self.stated)
            needed = [c for c in arithmetic if c not in in_formulas]
            needed += [c for c in self.stated if self._is_too_large(c)]
            more = {v for each in needed for v in each.scope if v in self.definitions}
            if not more:
                break
            kept.update(more)
        self.stated = [each for each in self.stated if not self._is_too_large(each)]
        in_formulas = defining.union(self.stated)
        self.others = [each for each in constraints if each not in in_formulas]

    def _is_arithmetic(self, constraint: Constraint) -> bool:
        if isinstance(constraint, Product):
            return max(map(abs, self._range_of(constraint))) < _LARGEST
        return isinstance(constraint, (Linear, Reified))

    def _is_definition(self, constraint: Constraint) -> bool:
        """Whether its last variable follows from earlier ones, whatever values they have."""
        result, inputs = constraint.scope[-1], constraint.scope[:-1]
        is_equation = isinstance(constraint, Product) or (
            isinstance(constraint, Linear)
            and constraint.relation == "=="
            and constraint.weights[-1] == -1
        )
        if not is_equation or not inputs or max(inputs) >= result:
            return False
        (low, high), domain = self._range_of(constraint), self.domains[result]
        return len(domain.spans) == 1 and domain.low <= low and high <= domain.high

    def _range_of(self, definition: Constraint) -> tuple[int, int]:
        inputs = definition.scope[:-1]
        if isinstance(definition, Linear):
            low, high = sum_bounds(definition.weights[:-1], inputs, self.domains)
            return low - definition.bound, high - definition.bound
        ends = [(self.domains[v].low, self.domains[v].high) for v in inputs]
        corners = [one * other for one in ends[0] for other in ends[1]]
        is_square = definition.scope[0] == definition.scope[1]
        return max(0, min(corners)) if is_square else min(corners), max(corners)

    def _has_product(self, constraint: Constraint) -> bool:
        steps = [constraint] + [self.definitions[v] for v in self.parts_of(constraint.scope)[1]]
        return any(isinstance(each, Product) for each in steps)

    def _is_too_large(self, constraint: Constraint) -> bool:
        inputs, steps = self.parts_of(constraint.scope)
        return len(inputs) > _MOST_INPUTS or len(steps) > _MOST_STEPS

    def parts_of(self, scope: list[int]) -> tuple[list[int], list[int]]:
        """The variables that these start from, and those written out on the way, ascending."""
        found = list(dict.fromkeys(scope))
        seen = set(found)
        for variable in found:
            if variable in self.definitions and len(found) <= _MOST_INPUTS + _MOST_STEPS:
                found += [
                    v for v in dict.fromkeys(self.definitions[variable].scope) if v not in seen
                ]
                seen.update(found)
        found.sort()
        steps = [variable for variable in found if variable in self.definitions]
        return [variable for variable in found if variable not in self.definitions], steps
