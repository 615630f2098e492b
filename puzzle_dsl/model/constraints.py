"""The four constraints that every back end takes, and the way from the others down to them.

A variable is an index into a list of domains or values.

`holds` is each constraint's meaning, and the check that every back end's solutions must pass.
It shares no code with any back end.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64, mypyc_attr

from puzzle_dsl.base.deadline import check_deadline_in_force
from puzzle_dsl.model.domain import BOOLEAN, FALSE, TRUE, Domain, of_mask, only

# A variable and the values that make the literal true.
Literal = tuple[int, Domain]

_NOT_LISTED: Final[list[int]] = []  # a clause's scope, until that is asked for


def negated(literal: Literal, domain: Domain) -> Literal:
    return literal[0], domain.without(literal[1])


@mypyc_attr(acyclic=True)
class Constraint:
    """A condition on the variables of `scope`."""

    def __init__(self, scope: list[int]) -> None:
        self._scope = scope

    @property
    def scope(self) -> list[int]:
        return self._scope

    def holds(self, values: list[int]) -> bool:
        raise NotImplementedError

    def decompose(self, parts: Decomposition) -> None:
        """Add simpler constraints that together mean the same, for a back end that lacks this."""
        raise TypeError(f"every back end must take {type(self).__name__}")


@final
@mypyc_attr(acyclic=True)
class Clause(Constraint):
    """At least one of the literals is true. `clause_of` and `LiteralStack` make one.

    Most constraints are clauses, so each is one flat array, which the engine reads as it is.
    """

    def __init__(self, pairs: vec[i64], wide: list[Domain] | None) -> None:
        super().__init__(_NOT_LISTED)
        self.pairs: Final = pairs  # for each literal: its variable, and the mask of its values
        self._wide: Final = wide  # each literal's values, unless the masks say all
        self.size: Final = len(pairs) >> 1

    @property
    def scope(self) -> list[int]:
        if self._scope is _NOT_LISTED:
            self._scope = [self.variable(at) for at in range(self.size)]
        return self._scope

    @property
    def literals(self) -> list[Literal]:
        return [(self.variable(at), self.allowed(at)) for at in range(self.size)]

    def variable(self, at: i64) -> int:
        return int(self.pairs[2 * at])

    def allowed(self, at: i64) -> Domain:
        return of_mask(self.pairs[2 * at + 1]) if self._wide is None else self._wide[int(at)]

    def holds(self, values: list[int]) -> bool:
        for at in range(self.size):
            if self.allowed(at).contains(values[self.variable(at)]):
                return True
        return False


def clause_of(literals: list[Literal]) -> Clause:
    pairs, is_wide = vec[i64](capacity=2 * len(literals)), False
    for variable, allowed in literals:
        pairs = append(append(pairs, variable), allowed.mask)
        is_wide = is_wide or not allowed.is_small
    return Clause(pairs, [allowed for _, allowed in literals] if is_wide else None)


@final
@mypyc_attr(acyclic=True)
class LiteralStack:
    """The literals of the clauses that are being made. Making one literal may take more clauses."""

    def __init__(self) -> None:
        self.size: i64 = 0
        self._variables = vec[i64]()
        self._allowed = vec[Domain]()

    def push(self, literal: Literal) -> None:
        if self.size == len(self._variables):
            self._variables = append(self._variables, 0)
            self._allowed = append(self._allowed, TRUE)
        self._variables[self.size], self._allowed[self.size] = literal
        self.size += 1

    def at(self, index: i64) -> Literal:
        return int(self._variables[index]), self._allowed[index]

    def take_clause(self, start: i64) -> Clause:
        """Take off the literals from `start` on, and return their clause."""
        end, self.size = self.size, start
        pairs, is_wide = vec[i64]([0] * (2 * (end - start))), False
        for at in range(end - start):
            allowed = self._allowed[start + at]
            pairs[2 * at], pairs[2 * at + 1] = self._variables[start + at], allowed.mask
            is_wide = is_wide or not allowed.is_small
        return Clause(pairs, list(self._allowed[start:end]) if is_wide else None)


@final
@mypyc_attr(acyclic=True)
class Linear(Constraint):
    """The weighted sum is `==`, `!=` or `<=` the bound. No variable stands twice."""

    def __init__(self, weights: list[int], scope: list[int], relation: str, bound: int) -> None:
        super().__init__(scope)
        self.weights: Final = weights
        self.relation: Final = relation
        self.bound: Final = bound

    def holds(self, values: list[int]) -> bool:
        return self.accepts(self.total(values))

    def total(self, values: list[int]) -> int:
        total = 0
        for i, variable in enumerate(self.scope):
            total += self.weights[i] * values[variable]
        return total

    def accepts(self, total: int) -> bool:
        if self.relation == "<=":
            return total <= self.bound
        return (total == self.bound) == (self.relation == "==")

    def negation(self) -> Linear:
        if self.relation == "<=":
            return Linear([-weight for weight in self.weights], self.scope, "<=", -self.bound - 1)
        return Linear(self.weights, self.scope, "!=" if self.relation == "==" else "==", self.bound)


def is_equation_of_two(constraint: Constraint) -> bool:
    if not isinstance(constraint, Linear) or constraint.relation != "==":
        return False
    return constraint.bound == 0 and sorted(constraint.weights) == [-1, 1]


@final
@mypyc_attr(acyclic=True)
class Reified(Constraint):
    """The flag is 1 where the linear constraint holds, and 0 where it does not."""

    def __init__(self, flag: int, linear: Linear) -> None:
        super().__init__([*linear.scope, flag])
        self.flag: Final = flag
        self.linear: Final = linear

    def holds(self, values: list[int]) -> bool:
        return values[self.flag] == int(self.linear.holds(values))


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


def sum_bounds(weights: list[int], scope: list[int], domains: list[Domain]) -> tuple[int, int]:
    """The least and the most that these variables, each times its weight, can add up to."""
    ends = [
        (weights[at] * domains[v].low, weights[at] * domains[v].high) for at, v in enumerate(scope)
    ]
    return sum([min(each) for each in ends]), sum([max(each) for each in ends])


def defined_value(definition: Constraint, values: list[int]) -> int:
    """The value of a definition's last variable: a product, a sum or a flag.

    That variable's entry in `values` may be overwritten.
    """
    if isinstance(definition, Product):
        return values[definition.left] * values[definition.right]
    values[definition.scope[-1]] = 0
    if isinstance(definition, Linear):
        return definition.total(values) - definition.bound
    return int(not definition.holds(values))


class Decomposition:
    """The simpler constraints, and the new variables, that stand for a constraint.

    Each new variable must be a function of the old ones, or solutions would repeat.
    """

    def __init__(self, domains: list[Domain], constraints: list[Constraint] | None = None) -> None:
        self.domains: Final = domains
        self.constraints: Final[list[Constraint]] = [] if constraints is None else constraints
        self.stack: Final = LiteralStack()

    def new_variable(self, domain: Domain) -> int:
        self.domains.append(domain)
        return len(self.domains) - 1

    def add(self, constraint: Constraint) -> None:
        self.constraints.append(constraint)
        if len(self.constraints) % 1000 == 0:
            check_deadline_in_force()

    def flag(self, linear: Linear) -> int:
        flag = self.new_variable(BOOLEAN)
        self.add(Reified(flag, linear))
        return flag

    def clause(self, literals: list[Literal]) -> None:
        self.add(clause_of(literals))

    def either(self, one: Literal, other: Literal) -> None:
        start = self.stack.size
        self.stack.push(one)
        self.stack.push(other)
        self.end_clause(start)

    def one_of_three(self, first: Literal, second: Literal, third: Literal) -> None:
        self.stack.push(first)
        self.stack.push(second)
        self.stack.push(third)
        self.end_clause(self.stack.size - 3)

    def end_clause(self, start: i64) -> None:
        """Add the clause of the literals on the stack from `start` on."""
        self.add(self.stack.take_clause(start))

    def negation(self, literal: Literal) -> Literal:
        return negated(literal, self.domains[literal[0]])

    def any_of(self, literals: list[Literal]) -> Literal:
        """A literal, on a flag, that is true where one of these is."""
        start = self.stack.size
        for literal in literals:
            self.stack.push(literal)
        return self.take_any(start)

    def take_any(self, start: i64) -> Literal:
        """Take the literals from `start` on off the stack, and return `any_of` them."""
        stack, flag = self.stack, self.new_variable(BOOLEAN)
        end = stack.size
        stack.push((flag, FALSE))
        for at in range(start, end):
            stack.push(stack.at(at))
        self.end_clause(end)
        for at in range(start, end):
            self.either((flag, TRUE), self.negation(stack.at(at)))
        stack.size = start
        return flag, TRUE

    def all_of(self, literals: list[Literal]) -> Literal:
        """A literal, on a new flag, that is true where all of these are."""
        flag = self.new_variable(BOOLEAN)
        self.clause([(flag, TRUE), *[self.negation(literal) for literal in literals]])
        for literal in literals:
            self.either((flag, FALSE), literal)
        return flag, TRUE

    def count(self, literals: list[Literal], relation: str, bound: int) -> Linear:
        """The constraint that so many of the literals are true."""
        flags = [self.all_of([literal])[0] for literal in literals]
        flags = flags or [self.any_of([])[0]]
        return Linear([1] * len(flags), flags, relation, bound)

    def differs(self, variable: int, value: int) -> Literal:
        return variable, self.domains[variable].without(only(value))


def decompose(constraint: Constraint, domains: list[Domain]) -> list[Constraint]:
    """Simpler constraints that mean the same. Their new variables are appended to `domains`."""
    parts = Decomposition(domains)
    constraint.decompose(parts)
    return parts.constraints


def reduce_to(
    kinds: tuple[type[Constraint], ...], constraints: list[Constraint], domains: list[Domain]
) -> list[Constraint]:
    """The constraints, with each that is of none of the kinds decomposed until its parts are."""
    reduced: list[Constraint] = []
    for constraint in constraints:
        if type(constraint) in kinds:
            reduced.append(constraint)
        else:
            reduced += reduce_to(kinds, decompose(constraint, domains), domains)
    return reduced
