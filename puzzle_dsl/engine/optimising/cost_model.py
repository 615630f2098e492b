"""A model with its objective as a sum, even where that has a name, as in `n == sum(...)`."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.model.constraints import Constraint, Linear, sum_bounds
from puzzle_dsl.model.domain import only
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.objective import Objective


@final
class CostModel:
    def __init__(self, model: Model, objective: Objective) -> None:
        self.objective: Final = objective
        self.domains: Final = list(model.domains)
        self.constraints = model.constraints()
        # The cost is the sum of these, a weight by variable, plus the constant.
        self.weights = dict(zip(objective.scope, objective.weights, strict=True))
        self.constant = 0
        self.left_out: Final[dict[int, Constraint]] = {}  # the total, if it only names the sum
        equation = _equation_for(objective, self.constraints)
        if equation is None:
            return
        total, terms = objective.scope[0], dict(zip(equation.scope, equation.weights, strict=True))
        factor = objective.weights[0] * terms.pop(total)
        self.weights = {variable: -factor * weight for variable, weight in terms.items()}
        self.constant = factor * equation.bound
        others = [each for each in self.constraints if each is not equation]
        is_read = any(total in each.scope for each in others)
        is_read = is_read or any(given.variable == total for given in model.givens)
        if not is_read and len(self.domains[total].spans) == 1 and is_on("named-totals"):
            self.constraints = others + self._within_range()
            self.domains[total] = only(self.domains[total].low)
            self.left_out[total] = self._definition_of(total)

    def _within_range(self) -> list[Constraint]:
        """Constraints that keep the sum within the total's domain, where it could leave that."""
        low, high = self.objective.cost_bounds(self.domains)
        weights, scope = list(self.weights.values()), list(self.weights)
        least, most = sum_bounds(weights, scope, self.domains)
        found: list[Constraint] = []
        if most + self.constant > high:
            found.append(Linear(weights, scope, "<=", high - self.constant))
        if least + self.constant < low:
            found.append(Linear([-each for each in weights], scope, "<=", self.constant - low))
        return found

    def _definition_of(self, total: int) -> Linear:
        """The total's equation in the form that `defined_value` reads."""
        sign = self.objective.weights[0]
        weights = [sign * each for each in self.weights.values()]
        return Linear([*weights, -1], [*self.weights, total], "==", -sign * self.constant)


def _equation_for(objective: Objective, constraints: list[Constraint]) -> Linear | None:
    """Where the objective is one variable, the equation that sets it to a sum, if any."""
    if len(objective.scope) > 1:
        return None
    for each in constraints:
        if isinstance(each, Linear) and each.relation == "==" and len(each.scope) > 3:
            weights = dict(zip(each.scope, each.weights, strict=True))
            if abs(weights.get(objective.scope[0], 0)) == 1:
                return each
    return None
