"""What a global constraint is made of.

Its module holds a *term*, which a built-in function makes, and a *constraint*, which back ends get.

- The term gives the meaning (`apply`), `bounds` while values are open (unless it `is_monotone`),
  why it rules a value out (`why_not`), and the way to its constraint (`define`, or `constraint` and
  `literal`).
- The constraint checks solutions (`holds`), and has a decomposition for back ends that lack it.
"""

from __future__ import annotations

from typing import Final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.constraints import Constraint, Decomposition, Literal
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import Bounds, Term, Truth


class Flattening:
    """What a term may ask of the compiler while it becomes constraints."""

    def __init__(self, parts: Decomposition) -> None:
        self.parts: Final = parts  # takes the helpers, and the constraints that define them
        # Each of these constraints defines the helpers of many terms.
        self.collectors: Final[dict[Term, Constraint]] = {}

    def variable(self, term: Term) -> int:
        """A variable that equals the term."""
        raise NotImplementedError

    def shifted_variable(self, term: Term) -> tuple[int, int]:
        """A variable and a number that add up to the term."""
        raise NotImplementedError

    def literal(self, truth: Term) -> Literal:
        raise NotImplementedError

    def parts_literal(self, truth: Term) -> Literal:
        """The literal of a new `All` or `Some` that is not worth trying as a table."""
        raise NotImplementedError

    def copy_of(self, variable: int) -> int:
        raise NotImplementedError

    def spend(self, steps: int) -> None:
        """Pay for work that grows faster than the term."""
        raise NotImplementedError


@mypyc_attr(acyclic=True)
class GlobalNumber(Term):
    def why_not(self, wanted: Bounds, supposed: Supposition) -> str:
        """Why the term cannot be in the wanted range, as a phrase to follow "otherwise"; or ""."""
        return ""

    def define(self, flattening: Flattening) -> int:
        """A helper that equals the term."""
        raise NotImplementedError


@mypyc_attr(acyclic=True)
class GlobalTruth(Truth):
    def why_not(self, supposed: Supposition) -> str:
        """Why the truth cannot hold, as a phrase to follow "otherwise"; or ""."""
        return self.describe_failure("it", supposed.settled())

    def describe_failure(self, subject: str, settled: Supposition) -> str:
        """Why this truth about the subject is false, given some variables' values; or ""."""
        return ""

    def constraint(self, flattening: Flattening) -> Constraint:
        """The constraint for a place where the truth must hold."""
        raise NotImplementedError

    def literal(self, flattening: Flattening) -> Literal:
        """The literal for a place where the truth stands under `or`, `not` or `implies`."""
        raise NotImplementedError
