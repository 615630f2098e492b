"""Where in a file something was written."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.model.comments import comment_in_code

LONGEST_STATEMENT: Final = 100
_TOKEN: Final = pattern(r'"[^"]*"|\w+')  # or a text
_CALL_OF_A_NAME: Final = pattern(r"(\w+)\((\w+)\)")


@final
class Source:
    """A file's text, or one puzzle's part of it."""

    def __init__(self, name: str, text: str, first_line: int = 1, is_library: bool = False) -> None:
        self.name: Final = name
        self.text: Final = text
        self.first_line: Final = first_line
        self.is_library: Final = is_library
        # If the text was translated from another format: where in the file its places came from.
        self.origins: dict[tuple[int, int], tuple[int, int]] | None = None
        # If such a text has only the statements: what writes it out with its pictures.
        self.with_pictures: Callable[[], str] | None = None


@final
@mypyc_attr(acyclic=True)
class Place:
    """A line and a column in a source, both from 1.

    In the puzzle's own text `source` is None, so that compiled rules can serve every puzzle that
    states them alike, whatever its file and its place in that file.
    """

    def __init__(self, source: Source | None, line: int, column: int) -> None:
        self.source: Final = source
        self.line: Final = line
        self.column: Final = column
        self.meaning = ""  # in a picture of lines: the call that is drawn here
        self.bindings: dict[str, str] | None = None  # in one round of a loop: what its names mean

    def is_in_library(self) -> bool:
        return self.source is not None and self.source.is_library

    def locate(self, own: Source) -> tuple[str, int, int]:
        """The file, the line in that file, and the column."""
        source = self.source or own
        line, column = self.line, self.column
        if source.origins is not None:
            line, column = source.origins.get((line, column), (1, 1))
        return source.name, source.first_line + line - 1, column

    def line_text(self, own: Source) -> str:
        lines = (self.source or own).text.split("\n")
        return lines[self.line - 1] if self.line <= len(lines) else ""

    def statement_text(self, own: Source) -> str:
        """The text of the statement from here on, without its comment or its drawing."""
        line = self.line_text(own)
        text = (
            self.meaning
            or line[self.column - 1 : comment_in_code(line)].strip().partition(" and draw(")[0]
        )
        if self.bindings:
            text = _with_values(text, self.bindings)
        return text if len(text) <= LONGEST_STATEMENT else f"{text[:LONGEST_STATEMENT]}..."


NOWHERE: Final = Place(None, 0, 0)  # of what no text has


def _with_values(text: str, bindings: dict[str, str]) -> str:
    """The text with values for its names. A lone list is written as the call's arguments."""
    call = _CALL_OF_A_NAME.fullmatch(text)
    if call is not None and bindings.get(call[2], "").startswith("["):
        return f"{call[1]}({bindings[call[2]][1:-1]})"
    return _TOKEN.sub(lambda token: bindings.get(token[0], token[0]), text)


@final
class Notice:
    """A warning: the puzzle is valid, but its writer almost surely meant something else."""

    def __init__(self, place: Place, text: str, is_of_idle_rules: bool = False) -> None:
        self.place: Final = place
        self.text: Final = text
        self.is_of_idle_rules: Final = is_of_idle_rules  # they are used, but have no clue

    def located(self, own: Source) -> str:
        file, line, column = self.place.locate(own)
        return f"{file}:{line}:{column}: warning: {self.text}"
