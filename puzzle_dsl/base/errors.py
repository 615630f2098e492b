"""The exceptions that callers see."""

from __future__ import annotations

from enum import Enum, auto

from puzzle_dsl.base.patterns import pattern

_EXCERPT_WIDTH = 160
_SPACE = pattern(r"\s")
# Also what turns letters round, and what UTF-8 or XML cannot hold.
_CONTROL = pattern(r"[\x00-\x1f\x7f-\x9f\u202d\u202e\ud800-\udfff\ufffe\uffff]")


class ErrorCode(Enum):
    """A kind of error that some caller acts on. Nothing may go by a message's wording."""

    OTHER = auto()
    NO_GRID = auto()  # or no size, links, borders or variables
    UNKNOWN_NAME = auto()
    NOT_FIXED = auto()  # a number that depends on variables stands where it cannot
    ROWS_NOT_BELOW = auto()  # a picture's heading has no indented rows under it
    STRAY_ROW = auto()  # a row of a picture stands among the statements
    UNEVEN_ROW = auto()  # a row of a picture has too few cells, or too many


class PuzzleError(Exception):
    """Bad input. It prints with its place, as the command line shows it."""

    message: str
    """What is wrong."""
    file: str | None
    """The file, or a name such as "<text>"; None if the error has no place."""
    line: int | None
    """The line there, from 1, if it has one."""
    column: int | None
    """The column there, from 1, if it has one."""
    excerpt: str
    """The text of that line, if there is any."""
    note: str
    """Further advice, if there is any."""

    # As in the `Fault` that it reports.
    _code = ErrorCode.OTHER
    _name = ""

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        excerpt: str = "",
        note: str = "",
    ) -> None:
        super().__init__(message, file, line, column, excerpt, note)
        self.message = message
        self.file = file
        self.line = line
        self.column = column
        self.excerpt = excerpt
        self.note = note

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        lines = [f"{place}: error: {self.message}" if place else f"error: {self.message}"]
        if self.excerpt.strip():
            lines += self._quote()
        if self.note:
            lines.append(f"note: {self.note}")
        return "\n".join(printable(line) for line in lines)

    def _quote(self) -> list[str]:
        at = (self.column or 1) - 1
        indent = len(self.excerpt) - len(self.excerpt.lstrip())
        start = max(min(indent, at), at - _EXCERPT_WIDTH // 2)
        shown = self.excerpt[start : start + _EXCERPT_WIDTH].rstrip().replace("\t", " ")
        return [f"    {shown}", f"    {' ' * (at - start)}^"]


class OutOfTime(TimeoutError):
    """The time limit passed before the question was answered."""


class GaveUp(OutOfTime):
    """An incomplete method has stopped without an answer."""


class OutOfNodes(OutOfTime):
    """The search has had as many nodes as it was allowed."""


class WrongSolution(Exception):
    """A back end returned an assignment that breaks the model. It is a bug in that back end."""

    backend: str
    """The back end's name."""
    values: list[int]
    """What it returned: the declared variables' values, and then the helpers'."""
    reason: str = ""
    """A rule that it breaks, if the back end is a user's."""

    def __init__(self, backend: str, values: list[int]) -> None:
        super().__init__(backend, values)
        self.backend = backend
        self.values = values

    def __str__(self) -> str:
        reason = self.reason and f": {self.reason}"
        return f"the {self.backend} back end returned a wrong solution{reason}"


class RepeatedSolution(WrongSolution):
    def __str__(self) -> str:
        return f"the {self.backend} back end returned a solution twice"


def missing_extra(what: str, extra: str, error: ImportError) -> PuzzleError:
    how = f"""in the project's folder, run: pip install ".[{extra}]\""""
    return PuzzleError(f"{what} is not installed ({error}); {how}")


def printable(text: str) -> str:
    """The text without the control characters that could drive a terminal.

    Joiners, direction marks and characters newer than this Python are a part of writing, and stay.
    """
    if text.isprintable():
        return text
    return _CONTROL.sub("\ufffd", _SPACE.sub(" ", text))
