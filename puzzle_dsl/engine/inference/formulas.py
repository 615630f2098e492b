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
        """The domains, with just one value for each variable that is written out."""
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
            self.stated = [c for c in arithmetic if c not in defining and self._is_formula(c)]
            in_formulas = defining.union(self.stated)
            needed = [each for each in arithmetic if each not in in_formulas]
            more = {v for each in needed for v in each.scope if v in self.definitions}
            if not more:
                break
            kept.update(more)
        self.others = [each for each in constraints if each not in in_formulas]

    def _is_arithmetic(self, constraint: Constraint) -> bool:
        if isinstance(constraint, Product):
            return max(map(abs, self._range_of(constraint))) < _LARGEST
        return isinstance(constraint, (Linear, Reified))

    def _is_definition(self, constraint: Constraint) -> bool:
        """Whether the constraint's last variable follows from earlier ones, whatever they are."""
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

    def _is_formula(self, constraint: Constraint) -> bool:
        """Whether the constraint has a product when it is written out, and is not too large."""
        inputs, steps = self.parts_of(constraint.scope)
        if len(inputs) > _MOST_INPUTS or len(steps) > _MOST_STEPS:
            return False
        parts = [constraint, *[self.definitions[variable] for variable in steps]]
        return any(isinstance(each, Product) for each in parts)

    def parts_of(self, scope: list[int]) -> tuple[list[int], list[int]]:
        """The scope's inputs, and the variables that are written out on the way; each ascending."""
        found = list(dict.fromkeys(scope))
        seen = set(found)
        for variable in found:
            if variable in self.definitions and len(found) <= _MOST_INPUTS + _MOST_STEPS:
                scope = self.definitions[variable].scope
                found += [each for each in dict.fromkeys(scope) if each not in seen]
                seen.update(found)
        found.sort()
        steps = [variable for variable in found if variable in self.definitions]
        return [variable for variable in found if variable not in self.definitions], steps
