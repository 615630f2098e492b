"""What a search found."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from puzzle_dsl.base.words import plural
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.shown import Shown

Status = Literal["solved", "unsatisfiable", "unknown", "error"]


@dataclass(slots=True, repr=False)
class Result(Shown):
    """`count` solutions were found; `complete` says that there are no others.

    With an objective they are the best ones, unless `optimal` is false: then it is the best so far.
    """

    status: Status
    count: int = 0
    complete: bool = False
    solutions: list[Solution] = field(default_factory=list)
    stats: dict[str, Any] = field(default_factory=dict)
    message: str | None = None  # what went wrong, or why an incomplete method gave up
    objective: int | None = None
    optimal: bool | None = None  # None if there is nothing to optimise

    @property
    def solution(self) -> Solution | None:
        """The first solution, if one was kept."""
        return self.solutions[0] if self.solutions else None

    @property
    def unique(self) -> bool | None:
        """Whether there is exactly one solution, or None while that is not known."""
        if self.count > 1:
            return False
        return self.count == 1 if self.complete else None

    def _facts(self) -> list[str]:
        at_least = "at least " if self.count > 0 and not self.complete else ""
        facts = [self.status, at_least + plural(self.count, "solution")]
        if self.objective is not None:
            facts += [f"objective {self.objective}", "optimal" if self.optimal else "not proved"]
        return facts
