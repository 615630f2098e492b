"""A promise of the rules that can spare a search most of the solutions: a dominance relation.

Any solution that is not in the *form* can be changed into one that is, and that then shows the
*trace*. So if no solution in the form shows the trace, every solution is in the form.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.terms import All, Not, Term


@final
class NormalForm:
    """A form and its trace. `flatten` appends helpers to the domains, and may raise GaveUp."""

    def __init__(
        self, form: Term, trace: Term, flatten: Callable[[Term, list[Domain]], list[Constraint]]
    ) -> None:
        self.form: Final = form
        self.trace: Final = trace
        self.flatten: Final = flatten

    def constraints(self, has_trace: bool, domains: list[Domain]) -> list[Constraint]:
        trace = self.trace if has_trace else Not([self.trace])
        return self.flatten(All([self.form, trace]), domains)
