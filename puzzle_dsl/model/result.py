"""What a search found, as the API returns it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from puzzle_dsl.base.phrases import plural
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.outcome import Outcome, Status
from puzzle_dsl.model.shown import Shown


@dataclass(repr=False)
class Result(Shown, Outcome):
    """What a search found: `count` solutions, and no others exist if it is `complete`.

    With an objective they are the best ones; or the best so far, if `optimal` is false.
    """

    status: Status
    """A search that ran out of time is "unknown", whatever it has found."""
    count: int = 0
    """How many solutions were found."""
    complete: bool = False
    """Whether there are no others."""
    solutions: list[Solution] = field(default_factory=list)
    """The solutions, unless they were only counted."""
    stats: dict[str, Any] = field(default_factory=dict)
    """The `backend`, the size of the search, and the `seconds` taken."""
    message: str | None = None
    """What went wrong, or why an incomplete method gave up."""
    objective: int | None = None
    """The best value that was found, if there is an objective."""
    optimal: bool | None = None
    """Whether that is proved the best; None if there is nothing to optimise."""

    def _facts(self) -> list[str]:
        at_least = "at least " if self.count > 0 and not self.complete else ""
        facts = [self.status, at_least + plural(self.count, "solution")]
        if self.objective is not None:
            facts += [f"objective {self.objective}", "optimal" if self.optimal else "not proved"]
        return facts
