"""What `minimize` or `maximize` asks for."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.constraints import Linear, sum_bounds
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Compare, Constant, Term


@final
class Objective:
    """A term to optimise: `scale * cost + constant`. Back ends lower the cost, a weighted sum."""

    def __init__(
        self, term: Term, place: Place, weights: dict[int, int], scale: int, constant: int
    ) -> None:
        self.term: Final = term
        self.place: Final = place
        self.scope: Final = list(weights)
        self.weights: Final = list(weights.values())
        self.scale: Final = scale  # below 0 for `maximize`
        self.constant: Final = constant

    def keyword(self) -> str:
        return "minimize" if self.scale > 0 else "maximize"

    def cost_of(self, values: list[int]) -> int:
        return sum([self.weights[at] * values[v] for at, v in enumerate(self.scope)])

    def value_of(self, values: list[int]) -> int:
        return self.value_at(self.cost_of(values))

    def value_at(self, cost: int) -> int:
        return self.scale * cost + self.constant

    def cost_bounds(self, domains: list[Domain]) -> tuple[int, int]:
        return sum_bounds(self.weights, self.scope, domains)

    def at_most(self, cost: int) -> Requirement:
        limit = Constant(self.value_at(cost))
        truth = Compare(self.term, "<=" if self.scale > 0 else ">=", limit)
        requirement = Requirement(truth, self.place, "", 0)
        requirement.constraints.append(Linear(self.weights, self.scope, "<=", cost))
        return requirement
