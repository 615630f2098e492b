"""One line of JSON whose list of solutions may be of any length, written in constant memory."""

from __future__ import annotations

import json
from typing import Any

from puzzle_dsl.cli.puzzle_command import json_line
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.runs.task import BatchOutput

_HELD = 100


class JsonStream:
    """A result's line. Many solutions go out as they come, before the fields that count them."""

    def __init__(self, entry: Entry, output: BatchOutput) -> None:
        self._entry, self._output = entry, output
        self._held: list[Solution] = []
        self._written = 0

    @property
    def has_begun(self) -> bool:
        return self._written > 0

    def add(self, solution: Solution) -> None:
        if len(self._held) == _HELD:
            with self._output.uninterrupted():
                opening = json_line(self._entry, {"solutions": []}).removesuffix("]}\n")
                joint = ", " if self.has_begun else opening
                self._output.write(joint + json.dumps(self._held)[1:-1])
                self._written += len(self._held)
                self._held = [solution]
        else:
            self._held.append(solution)

    def ending(self, fields: dict[str, Any]) -> str:
        fields = fields | {"count": self._written + len(self._held), "solutions": self._held}
        if not self.has_begun:
            return json_line(self._entry, fields)
        return f", {json.dumps(fields.pop('solutions'))[1:]}, {json.dumps(fields)[1:]}\n"
