"""A file as a stream of puzzles' texts, read one at a time so that it may be of any length."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from time import perf_counter
from typing import NamedTuple, TextIO

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.compiler import compile_puzzle
from puzzle_dsl.dsl.syntax.text import encoding_of, error_handler, tidy
from puzzle_dsl.formats.common.registry import READERS, Trait, has_trait, load, reader
from puzzle_dsl.formats.common.signs import (
    DATASET_KEY,
    HODOKU,
    STATEMENT,
    URL,
    format_of_line,
    has_content,
    is_in_an_object,
    starts_with_sudoku,
)
from puzzle_dsl.formats.recognise import UNKNOWN, recognise
from puzzle_dsl.formats.sudoku.plain_line import compile_line
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Notice, Place, Source

STANDARD_INPUT = "-"

_SEPARATOR = pattern(r"---\s*$")
_LONG_RUN = pattern(r"[0-9.*_xX?+-]{12}|[0-9A-Za-z.*_?-]{64}|[0-9]E\+[0-9]")
_LABELLED = pattern(r"\s*[^\s,;]{1,20}[\s,;]+[0-9.]{40}")
# What QQWing and other programs print between their puzzles.
_STATISTIC = pattern(
    r"[A-Za-z][A-Za-z /_-]*: ?([A-Za-z]+|[0-9]{1,9}(\.[0-9]{1,9})?( ?[a-z%]+)?)\s*"
    r"|The(re| solution) [a-z0-9 ]+ puzzle( is unique)?\.?\s*"
)
_DATASET = pattern(rf'"{DATASET_KEY}"\s*:')
_ZIP = b"PK\x03\x04"
_FENCE = "```"
_FILLER = ' \t,;"'  # all that a spreadsheet's empty row has


class ReadOptions(NamedTuple):
    """The way to read a file. The content decides whatever is left empty."""

    format: str = ""
    rules: str = ""
    among: tuple[str, ...] = ()  # if it names formats, any other is cut up as .puz is


AS_IT_LOOKS = ReadOptions()


class Entry(NamedTuple):
    """One puzzle, not yet compiled. Cheap to make, and to send to another process."""

    name: str
    folder: str
    index: int  # type: ignore[assignment]  # from 1
    first_line: int
    text: str
    format: str = "puz"
    rules: str = ""  # in place of its own
    warning: str = ""  # about the file round it

    @property
    def is_line(self) -> bool:
        return self.format == "line"

    def anchored(self) -> Entry:
        """A copy with absolute paths, for a process with another working folder."""
        from puzzle_dsl.formats.common.uses import anchored_rules

        rules = self.rules and anchored_rules(self.rules)
        return self._replace(folder=os.path.abspath(self.folder), rules=rules)

    def placed(self, error: PuzzleError) -> PuzzleError:
        """The error, at the puzzle's first line if it has no place, as a file may hold many."""
        return error if error.line else PuzzleError(error.message, self.name, self.first_line, 1)

    def used_files(self) -> list[str]:
        """The user's files that the puzzle reads; none if it does not compile."""
        try:
            may_use = self.format == "puz" or self.rules
            return list(self.compile({}).rules.used_files) if may_use else []
        except PuzzleError:
            return []

    def compile(self, params: dict[str, str]) -> Model:
        started = perf_counter()
        source = Source(self.name, self.text, self.first_line)
        model = self._model(source, params)
        if self.warning:
            model.notices.append(Notice(Place(None, 1, 1), self.warning))
        model.seconds = perf_counter() - started
        return model

    def _model(self, source: Source, params: dict[str, str]) -> Model:
        if self.format == "puz" and not self.rules:
            return compile_puzzle(source, self.folder, params)
        if self.format == "line" and not self.rules:
            try:
                return compile_line(source, params)
            except PuzzleError:
                is_dressed = _LABELLED.match(self.text) or HODOKU.match(self.text)
                if not (is_dressed or URL.search(self.text) or reader("line").fields_in(self.text)):
                    raise  # its message is the more exact
        if self.format == "dataset":
            compile_object: Callable[..., Model] = load("formats.dataset.reader").compile_object
            return compile_object(source, self.folder, self.rules, params)
        from puzzle_dsl.formats import translate

        if self.format != "puz":
            return translate.compile_foreign(source, self.format, self.rules, params)
        text = translate.with_rules(self.text, self.rules)
        return compile_puzzle(Source(self.name, text, self.first_line), self.folder, params)


def entries_in_file(
    path: str,
    reading: ReadOptions = AS_IT_LOOKS,
    lines_of: Callable[[TextIO], Iterator[str]] | None = None,
) -> Iterator[Entry]:
    name = name_of(path)
    try:
        with open_text(path) as file:
            lines = (lines_of or bounded_lines)(file)
            yield from _entries(lines, name, os.path.dirname(path), reading)
    except (OSError, ValueError) as error:
        raise unreadable(name, error) from None


def name_of(path: str) -> str:
    return "<stdin>" if path == STANDARD_INPUT else path


def unreadable(name: str, error: Exception) -> PuzzleError:
    cause = getattr(error, "strerror", None) or str(error)
    return PuzzleError(f"cannot read this file: {cause[:1].lower()}{cause[1:]}", name)


def bytes_in(path: str) -> bytes:
    is_file = path != STANDARD_INPUT
    try:
        with open(path if is_file else 0, "rb", closefd=is_file) as file:
            return file.read()
    except (OSError, ValueError) as error:
        raise unreadable(name_of(path), error) from None


def open_text(path: str) -> TextIO:
    if path == STANDARD_INPUT and sys.stdin is None:
        raise OSError("standard input is closed")
    is_file = path != STANDARD_INPUT
    binary = open(path if is_file else sys.stdin.fileno(), "rb", closefd=is_file)  # noqa: SIM115
    if binary.peek(4).startswith(_ZIP):
        binary.close()
        raise ValueError("it is a zip archive or a workbook; unpack it, or save it as CSV")
    encoding = encoding_of(binary.peek(4))
    return io.TextIOWrapper(binary, encoding, error_handler(encoding))


def bounded_lines(file: TextIO) -> Iterator[str]:
    while line := file.readline(limits.FILE_BYTES + 1):
        if len(line) > limits.FILE_BYTES:
            raise ValueError(f"a line is longer than the limit of {limits.FILE_BYTES:,} characters")
        text = line.removesuffix("\n")
        if text.isascii() and text.isprintable():  # nearly every line, and nothing to tidy
            yield text
        else:
            yield from tidy(text).split("\n")


def entries_in_text(
    text: str, name: str, folder: str, reading: ReadOptions = AS_IT_LOOKS
) -> Iterator[Entry]:
    text = tidy(text)
    is_one_part = "\n---" not in text and not text.startswith("---")
    if is_one_part and reading == AS_IT_LOOKS and STATEMENT.match(text):
        return iter([Entry(name, folder, 1, 1, text)])
    return _entries(iter(text.split("\n")), name, folder, reading)


def _entries(lines: Iterator[str], name: str, folder: str, reading: ReadOptions) -> Iterator[Entry]:
    if reading.format not in ("", *READERS):
        raise PuzzleError(f"the format must be one of {', '.join(READERS)}")
    head: list[str] = []
    lines = _unfenced(lines)
    kind = reading.format or recognise(lines, head)
    index = 0
    try:
        if kind == UNKNOWN and not reading.among:
            raise _unknown_format(head)
        warning = _judge_sudoku(kind, head) if reading == AS_IT_LOOKS else ""
        kind, lines = kind if kind in (reading.among or READERS) else "puz", chain(head, lines)
        parts = _PARTS[kind](lines) if kind in _PARTS else reader(kind).parts(lines)
        kind = "line" if kind == "opensudoku" else kind  # each of its games is such a line
        may_be_mixed = has_trait(kind, Trait.URL) and not reading.format
        for index, (number, text) in enumerate(parts, 1):
            own = kind
            if may_be_mixed and has_trait(shown := format_of_line(text), Trait.URL):
                own = shown
            elif kind == "line" and "{" in text and is_in_an_object(text):
                own = "json"
            if own == "json" and _DATASET.search(text):
                own = "dataset"
            yield Entry._make((name, folder, index, number, text, own, reading.rules, warning))
            warning = ""
    except Fault as fault:
        raise fault.report(Source(name, "")) from None
    if index == 0 and kind == "puz":
        yield Entry(name, folder, 1, 1, "", kind, reading.rules)
    elif index == 0:
        raise PuzzleError("no puzzle was found in this file", name, 1, 1)


def _unknown_format(head: list[str]) -> Fault:
    from puzzle_dsl.formats.common.unknown import UnknownFormat, name_of_url

    named = [(at, name_of_url(line)) for at, line in enumerate(head, 1) if has_content(line)]
    number, name = next((each for each in named if each[1]), named[0])
    return UnknownFormat(name, place=Place(None, number, 1))


def _judge_sudoku(kind: str, head: list[str]) -> str:
    """Refuse a file of grids that are no Sudokus. Return a warning if a title names a variant."""
    has_no_titles = kind == "json" or (kind == "line" and len(head) == 1)
    if has_no_titles or not has_trait(kind, Trait.PLAIN_SUDOKU):
        return ""
    from puzzle_dsl.formats.common.prose import variant_in_titles

    if kind == "grid":
        reader(kind).refuse_if_foreign(head)
    return variant_in_titles(line for line in head if not starts_with_sudoku(line))


def _unfenced(lines: Iterator[str]) -> Iterator[str]:
    """The lines, without the backticks round a puzzle that is copied from Markdown."""
    first = next(lines, "")
    if not first.startswith(_FENCE):
        return chain([first], lines)
    return ("" if line.startswith(_FENCE) else line for line in chain([first], lines))


def _sudoku_lines(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    is_past_title = False
    for number, line in enumerate(lines, 1):
        if has_content(line) and line.strip(_FILLER) and not line.startswith("//"):
            is_past_title = is_past_title or _LONG_RUN.search(line) is not None
            if is_past_title and not (line[0].isalpha() and _STATISTIC.fullmatch(line)):
                yield number, line


def _sections(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    length = 0
    first_line = 1
    section: list[str] = []
    for number, line in enumerate(chain(lines, ["---"]), 1):
        if not _SEPARATOR.match(line):
            if length <= limits.FILE_BYTES + 1:  # past that, the compiler refuses it unread
                section.append(line)
                length += len(line) + 1
            continue
        if length > limits.FILE_BYTES or any(map(has_content, section)):
            yield first_line, "\n".join(section)
        section, length, first_line = [], 0, number + 1


_PARTS = {"puz": _sections, "line": _sudoku_lines}
