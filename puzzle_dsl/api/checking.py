"""The commands `check` and `fmt` for Python. Neither needs a puzzle that compiles."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

from puzzle_dsl.api.values import (
    FilePath,
    Params,
    RuleNames,
    params_as_text,
    path_of,
    rules_as_text,
)
from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.editing import checking
from puzzle_dsl.editing.checking import Problem
from puzzle_dsl.formats.entries import (
    Entry,
    ReadOptions,
    bytes_in,
    entries_in_file,
    entries_in_text,
    name_of,
)

_TEXT = "<text>"


@dataclass(repr=False)
class CheckedFile:
    """What `check` found. It is false if there is an error, and prints as the command does."""

    name: str
    """The file's name."""
    errors: list[PuzzleError] = field(default_factory=list)
    """The errors of all its puzzles. They are not raised."""
    warnings: list[Problem] = field(default_factory=list)
    """What is valid, but most likely not meant."""
    complete: bool = True
    """False if a puzzle had so many errors that the rest were not looked for."""

    def __bool__(self) -> bool:
        return not self.errors

    def _summary(self) -> str:
        counts = [(len(self.errors), "error"), (len(self.warnings), "warning")]
        summary = ", ".join(plural(*each) for each in counts if each[0]) or "ok"
        return summary if self.complete else f"{summary}, and there may be more"

    def __repr__(self) -> str:
        return f"<CheckedFile: {self._summary()}>"

    def __str__(self) -> str:
        problems: list[PuzzleError | Problem] = [*self.errors, *self.warnings]
        problems.sort(key=lambda each: (each.file != self.name, each.line or 0, each.column or 0))
        return "\n".join([*map(str, problems), printable(f"{self.name}: {self._summary()}")])


def check(
    path: FilePath | None = None,
    params: Params | None = None,
    *,
    text: str | None = None,
    format: str = "",
    rules: RuleNames = "",
) -> CheckedFile:
    """All errors and warnings of a file, or of a `text`, read as by `load` but not solved."""
    reading, settings = ReadOptions(format, rules_as_text(rules)), params_as_text(params)
    name = _name(path, text)
    if text is None:
        return checked(name_of(name), partial(entries_in_file, name, reading), settings)
    return checked(name, partial(entries_in_text, text, name, "", reading), settings)


def checked(
    name: str, entries: Callable[[], Iterable[Entry]], params: dict[str, str]
) -> CheckedFile:
    file = CheckedFile(name)
    try:
        for entry in entries():
            found = checking.check(entry, params)
            file.errors += found.errors
            file.warnings += found.warnings
            file.complete &= len(found.errors) < checking.MOST_ERRORS
    except PuzzleError as error:
        file.errors.append(error)
    return file


def fmt(path: FilePath | None = None, *, text: str | None = None, write: bool = False) -> str:
    """The formatted text of a .puz file, or of a `text`. With `write`, the file is replaced by it.

    Raises the first `PuzzleError` that keeps it from being formatted; `check` lists them all.
    """
    from puzzle_dsl.base.writing import replace_file
    from puzzle_dsl.dsl.syntax.text import encoding_of, error_handler
    from puzzle_dsl.editing.formatting.files import formatted_as_typed, formatted_file
    from puzzle_dsl.editing.formatting.puzzles import HasErrors

    name = _name(path, text)
    if write and text is not None:
        raise PuzzleError("only a file can be written; a text is returned")
    try:
        if text is not None:
            return formatted_as_typed(text, name, "")
        old = bytes_in(name)
        new = formatted_file(old, name_of(name), os.path.dirname(name))
    except HasErrors as failure:
        raise failure.errors[0] from None
    if write and new != old:
        replace_file(name, new)
    encoding = encoding_of(new)
    return new.decode(encoding, error_handler(encoding))


def _name(path: FilePath | None, text: str | None) -> str:
    if path is None and isinstance(text, str):
        return _TEXT
    if path is None or text is not None or "\n" in path_of(path):
        raise PuzzleError("give either the path of a file, or a puzzle's text as text=")
    return path_of(path)
