"""A file as a stream of puzzles' texts, read one at a time so that it may be of any length."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from time import perf_counter
from typing import NamedTuple, TextIO

from puzzle_dsl.dsl.compiler import compile_puzzle
from puzzle_dsl.dsl.text import encoding_of, error_handler, tidy
from puzzle_dsl.formats.sudoku_line import compile_line
from puzzle_dsl.model import limits
from puzzle_dsl.model.errors import PuzzleError
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

STANDARD_INPUT = "-"

_SEPARATOR = re.compile(r"---\s*$")
_SUDOKU_LINE = re.compile(r"[0-9.]{30}")
_STATEMENT = re.compile(r"\s*((use|size|grid|var|let|param|rule|clue|for|if)\s|\w+:\s*$)")
_LINES_BEFORE_FIRST_SUDOKU = 100


class Entry(NamedTuple):
    """One puzzle, not yet compiled. Cheap to make, and to send to another process."""

    name: str
    folder: str
    index: int  # type: ignore[assignment]  # from 1
    first_line: int
    text: str
    is_line: bool  # a Sudoku of 81 characters

    def anchored(self) -> Entry:
        """For a process with another working folder."""
        return self._replace(folder=os.path.abspath(self.folder))

    def compile(self, params: dict[str, str]) -> Model:
        started = perf_counter()
        source = Source(self.name, self.text, self.first_line)
        model = (
            compile_line(source, params)
            if self.is_line
            else compile_puzzle(source, self.folder, params)
        )
        model.seconds = perf_counter() - started
        return model


def entries_in_file(path: str) -> Iterator[Entry]:
    name = "<stdin>" if path == STANDARD_INPUT else path
    try:
        with open_text(path) as file:
            yield from _entries(_bounded_lines(file), name, os.path.dirname(path))
    except (OSError, ValueError) as error:
        raise unreadable(name, error) from None


def unreadable(name: str, error: Exception) -> PuzzleError:
    cause = getattr(error, "strerror", None) or str(error)
    return PuzzleError(f"cannot read this file: {cause[:1].lower()}{cause[1:]}", name)


def open_text(path: str) -> TextIO:
    if path == STANDARD_INPUT and sys.stdin is None:
        raise OSError("standard input is closed")
    is_file = path != STANDARD_INPUT
    binary = open(path if is_file else sys.stdin.fileno(), "rb", closefd=is_file)  # noqa: SIM115
    encoding = encoding_of(binary.peek(4))
    return io.TextIOWrapper(binary, encoding, error_handler(encoding))


def _bounded_lines(file: TextIO) -> Iterator[str]:
    while line := file.readline(limits.FILE_BYTES + 1):
        if len(line) > limits.FILE_BYTES:
            raise ValueError(f"a line is longer than the limit of {limits.FILE_BYTES:,} characters")
        text = line.removesuffix("\n")
        if text.isascii() and text.isprintable():  # nearly every line, and nothing to tidy
            yield text
        else:
            yield from tidy(text).split("\n")


def entries_in_text(text: str, name: str, folder: str) -> Iterator[Entry]:
    text = tidy(text)
    if "\n---" not in text and not text.startswith("---") and _STATEMENT.match(text):
        return iter([Entry(name, folder, 1, 1, text, False)])
    return _entries(iter(text.split("\n")), name, folder)


def _entries(lines: Iterator[str], name: str, folder: str) -> Iterator[Entry]:
    head: list[str] = []
    for line in lines:
        head.append(line)
        if _SUDOKU_LINE.match(line.lstrip()):
            return _sudoku_lines(chain(head, lines), name)
        if _STATEMENT.match(line) or (
            len(head) > _LINES_BEFORE_FIRST_SUDOKU and _has_content(line)
        ):
            break
    return _sections(chain(head, lines), name, folder)


def _has_content(line: str) -> bool:
    return line.lstrip()[:1] not in ("", "#")


def _sudoku_lines(lines: Iterable[str], name: str) -> Iterator[Entry]:
    index = 0
    for number, line in enumerate(lines, 1):
        if _has_content(line):
            index += 1
            yield Entry._make((name, "", index, number, line, True))


def _sections(lines: Iterable[str], name: str, folder: str) -> Iterator[Entry]:
    index = length = 0
    first_line = 1
    section: list[str] = []
    for number, line in enumerate(chain(lines, ["---"]), 1):
        if not _SEPARATOR.match(line):
            if length <= limits.FILE_BYTES + 1:  # past that, the compiler refuses it unread
                section.append(line)
                length += len(line) + 1
            continue
        if length > limits.FILE_BYTES or any(map(_has_content, section)):
            index += 1
            yield Entry(name, folder, index, first_line, "\n".join(section), False)
        section, length, first_line = [], 0, number + 1
    if index == 0:
        yield Entry(name, folder, 1, 1, "", False)
