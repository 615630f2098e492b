"""The closed set of constraints. A variable is an index into a list of domains or values.

`holds` is each constraint's meaning, and the check that every back end's solutions must pass.
It shares no code with any back end.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.machine import Machine

# A variable and the values that make the literal true.
Literal = tuple[int, Domain]


class Constraint:
    def __init__(self, scope: list[int]) -> None:
        self.scope: Final = scope

    def holds(self, values: list[int]) -> bool:
        raise NotImplementedError


@final
class Clause(Constraint):
    """At least one of the literals is true."""

    def __init__(self, literals: list[Literal]) -> None:
        super().__init__([variable for variable, _ in literals])
        self.literals: Final = literals

    def holds(self, values: list[int]) -> bool:
        return any(allowed.contains(values[variable]) for variable, allowed in self.literals)


@final
class Distinct(Constraint):
    """The variables, each plus its offset, all differ. No variable stands twice."""

    def __init__(self, scope: list[int], offsets: list[int] | None = None) -> None:
        super().__init__(scope)
        self.offsets: Final = [0] * len(scope) if offsets is None else offsets
        self.is_plain: Final = offsets is None or not any(offsets)

    def holds(self, values: list[int]) -> bool:
        if self.is_plain and _are_distinct_bits(self.scope, values):
            return True
        taken = {values[variable] + self.offsets[i] for i, variable in enumerate(self.scope)}
        return len(taken) == len(self.scope)


def _are_distinct_bits(scope: list[int], values: list[int]) -> bool:
    """A quick yes for small values, without building a set."""
    taken = 0
    for variable in scope:
        value = values[variable]
        if value < 0 or value > 60 or (taken >> value) & 1:
            return False
        taken |= 1 << value
    return True


@final
class Linear(Constraint):
    """The weighted sum is `==`, `!=` or `<=` the bound. No variable stands twice."""

    def __init__(self, weights: list[int], scope: list[int], relation: str, bound: int) -> None:
        super().__init__(scope)
        self.weights: Final = weights
        self.relation: Final = relation
        self.bound: Final = bound

    def holds(self, values: list[int]) -> bool:
        total = 0
        for i, variable in enumerate(self.scope):
            total += self.weights[i] * values[variable]
        return self.accepts(total)

    def accepts(self, total: int) -> bool:
        if self.relation == "<=":
            return total <= self.bound
        return (total == self.bound) == (self.relation == "==")

    def negation(self) -> Linear:
        if self.relation == "<=":
            return Linear([-weight for weight in self.weights], self.scope, "<=", -self.bound - 1)
        return Linear(self.weights, self.scope, "!=" if self.relation == "==" else "==", self.bound)


@final
class Reified(Constraint):
    """The flag is 1 where the linear constraint holds, and 0 where it does not."""

    def __init__(self, flag: int, linear: Linear) -> None:
        super().__init__([*linear.scope, flag])
        self.flag: Final = flag
        self.linear: Final = linear

    def holds(self, values: list[int]) -> bool:
        return values[self.flag] == int(self.linear.holds(values))


@final
class Table(Constraint):
    """The variables take one of the rows, which lie inside their domains. None stands twice."""

    def __init__(self, scope: list[int], rows: frozenset[tuple[int, ...]]) -> None:
        super().__init__(scope)
        self.rows: Final = rows

    def holds(self, values: list[int]) -> bool:
        return tuple([values[variable] for variable in self.scope]) in self.rows


@final
class Element(Constraint):
    """The result is the option at the index, which counts from 0."""

    def __init__(self, index: int, options: list[int], result: int) -> None:
        super().__init__([index, *options, result])
        self.index: Final = index
        self.options: Final = options
        self.result: Final = result

    def holds(self, values: list[int]) -> bool:
        index = values[self.index]
        return 0 <= index < len(self.options) and values[self.options[index]] == values[self.result]


@final
class Extremum(Constraint):
    """The result is the largest of the operands, or the smallest."""

    def __init__(self, is_max: bool, operands: list[int], result: int) -> None:
        super().__init__([*operands, result])
        self.is_max: Final = is_max
        self.operands: Final = operands
        self.result: Final = result

    def holds(self, values: list[int]) -> bool:
        taken = [values[variable] for variable in self.operands]
        return values[self.result] == (max(taken) if self.is_max else min(taken))


@final
class Product(Constraint):
    """The result is left times right."""

    def __init__(self, left: int, right: int, result: int) -> None:
        super().__init__([left, right, result])
        self.left: Final = left
        self.right: Final = right
        self.result: Final = result

    def holds(self, values: list[int]) -> bool:
        return values[self.left] * values[self.right] == values[self.result]


@final
class Visible(Constraint):
    """The result is how many of the line are above 0 and above all before them."""

    def __init__(self, line: list[int], result: int) -> None:
        super().__init__([*line, result])
        self.line: Final = line
        self.result: Final = result

    def holds(self, values: list[int]) -> bool:
        return values[self.result] == count_visible([values[cell] for cell in self.line])


@final
class Automaton(Constraint):
    """The machine accepts the variables' values, of which there is at least one."""

    def __init__(self, scope: list[int], machine: Machine) -> None:
        super().__init__(scope)
        self.machine: Final = machine

    def holds(self, values: list[int]) -> bool:
        return self.machine.accepts([values[variable] for variable in self.scope])


def count_visible(heights: list[int]) -> int:
    tallest = seen = 0
    for height in heights:
        if height > tallest:
            tallest = height
            seen += 1
    return seen
