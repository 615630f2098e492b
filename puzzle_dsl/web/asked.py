"""A question from the page."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from puzzle_dsl.base.errors import PuzzleError

Answer = dict[str, Any]


class Asked(NamedTuple):
    question: str
    text: str
    index: int  # type: ignore[assignment]  # of the puzzle in the text, from 1
    settings: dict[str, str]
    file: str | None  # that the server was started with
    seconds: float

    def pairs(self, name: str) -> list[tuple[int, int]]:
        """A setting that is a list of pairs of whole numbers."""
        try:
            found = [(one, other) for one, other in json.loads(self.settings.get(name, "[]"))]
            if all(type(number) is int for pair in found for number in pair):
                return found
        except (ValueError, TypeError, RecursionError):
            pass
        raise PuzzleError(f"the setting '{name}' is a list of pairs of whole numbers")
