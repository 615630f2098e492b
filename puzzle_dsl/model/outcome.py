"""What a search found."""

from __future__ import annotations

from typing import Any, Literal

from puzzle_dsl.model.declarations import Solution

Status = Literal["solved", "unsatisfiable", "unknown", "error"]
"""How a search ended."""


class Outcome:
    """The API's `Result` as a plain class: importing `dataclasses` would slow every command."""

    def __init__(self, status: Status, count: int, complete: bool, stats: dict[str, Any]) -> None:
        self.status, self.count, self.complete, self.stats = status, count, complete, stats
        self.solutions: list[Solution] = []
        self.message: str | None = None
        self.objective: int | None = None
        self.optimal: bool | None = None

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
