"""What a global constraint is made of.

Its module holds a *term*, which a built-in function makes, and a *constraint*, which back ends get.

- The term gives the meaning (`apply`), `bounds` while values are open, the words for its failure,
  why it rules a value out (`why_not`), and the way to its constraint (`define`, or `constraint`
  and `literal`).
- The constraint checks solutions (`holds`), and has a decomposition for back ends that lack it.
"""

from __future__ import annotations

from typing import Final

from puzzle_dsl.model.constraints import Constraint, Literal
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import Bounds, Term, Truth


class Flattening:
    """What a term may ask of the compiler while it becomes constraints."""

    def __init__(self) -> None:
        self.collectors: Final[
            dict[Term, Constraint]
        ] = {}  # each defines the helpers of many terms

    def variable(self, term: Term) -> int:
        """One that equals the term."""
        raise NotImplementedError

    def shifted_variable(self, term: Term) -> tuple[int, int]:
        """A variable and a number that add up to the term."""
        raise NotImplementedError

    def literal(self, truth: Term) -> Literal:
        raise NotImplementedError

    def parts_literal(self, truth: Term) -> Literal:
        """The same, for a new `All` or `Some` that is not worth trying as a table."""
        raise NotImplementedError

    def domain_of(self, variable: int) -> Domain:
        raise NotImplementedError

    def new_helper(self, domain: Domain) -> int:
        """What `define` is then given must make it a total function of earlier variables."""
        raise NotImplementedError

    def copy_of(self, variable: int) -> int:
        raise NotImplementedError

    def define(self, constraint: Constraint) -> None:
        raise NotImplementedError

    def fixed_literal(self, holds: bool) -> Literal:
        raise NotImplementedError

    def negation(self, literal: Literal) -> Literal:
        raise NotImplementedError

    def any_of(self, literals: list[Literal]) -> Literal:
        raise NotImplementedError

    def spend(self, steps: int) -> None:
        """Pay for work that grows faster than the term."""
        raise NotImplementedError


class GlobalNumber(Term):
    def may_be_table(self) -> bool:
        """False where its propagator says more than a table over its own variables would."""
        return True

    def why_not(self, wanted: Bounds, supposed: Supposition) -> str:
        """Why it then cannot be in that range, in words that follow "otherwise"; or ""."""
        return ""

    def define(self, flattening: Flattening) -> int:
        """A helper that equals it."""
        raise NotImplementedError


class GlobalTruth(Truth):
    def why_not(self, supposed: Supposition) -> str:
        """Why it then cannot hold, in words that follow "otherwise"; or ""."""
        return self.words_for_failure("it", supposed.fixed(), supposed.names)

    def constraint(self, flattening: Flattening) -> Constraint:
        """For where it must hold."""
        raise NotImplementedError

    def literal(self, flattening: Flattening) -> Literal:
        """For where it stands under `or`, `not` or `implies`."""
        raise NotImplementedError
