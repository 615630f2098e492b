"""The file of answers of `verify` and `hint`."""

from __future__ import annotations

import re
from argparse import Namespace
from collections.abc import Iterator

from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.formats.answers.reader import read_answer
from puzzle_dsl.formats.answers.saved import own_answer, saved_entries
from puzzle_dsl.formats.common.registry import READERS, Trait, has_trait
from puzzle_dsl.formats.entries import STANDARD_INPUT, Entry, ReadOptions, entries_in_file
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

_SAVED = [
    name
    for name in READERS
    if has_trait(name, Trait.ENTRIES) and not has_trait(name, Trait.PLAIN_SUDOKU)
]
# A plain Sudoku's answer may be in rows too. Other answers are drawings, with marks and names.
_OF_A_SUDOKU = ReadOptions(among=("line", "grid", *_SAVED))
_DRAWN = ReadOptions(among=("line", *_SAVED))
_HEADING = r"[^\s#][^#\n]*(?:\.\w+|:[0-9]+|stdin>):(?:$|(?= no solution))"
_NEXT_ANSWER = re.compile(rf'(?m)^(?:(?=\{{"name": )|{_HEADING})')


class Answers:
    """The answers to a command's puzzles. Where there are several, they are paired in order."""

    def __init__(self, arguments: Namespace) -> None:
        self.path: str | None = arguments.answer
        if self.path is not None:
            arguments.jobs = 1  # the answers are one stream
        if self.path == STANDARD_INPUT and arguments.files == [STANDARD_INPUT]:
            raise PuzzleError("the puzzle and the answer cannot both be standard input")
        self._answers: Iterator[Entry] | None = None

    def to(self, entry: Entry, model: Model, is_progress: bool) -> dict[int, int] | None:
        """The answer to a puzzle. With no file of answers, it is what the puzzle's own holds."""
        if self.path is None:
            return saved_entries(entry, model, True) if is_progress else own_answer(entry, model)
        if self._answers is None:
            reading = _OF_A_SUDOKU if has_trait(entry.format, Trait.PLAIN_SUDOKU) else _DRAWN
            self._answers = _apart(entries_in_file(self.path, reading))
        answer = next((each for each in self._answers if each.index == entry.index), None)
        if answer is None:
            raise PuzzleError(f"there is no answer to puzzle {entry.index}", self.path)
        saved = saved_entries(answer._replace(rules=entry.rules), model, is_progress)
        if saved is not None or answer.format in _SAVED:
            return saved or {}
        return read_answer(model, Source(answer.name, answer.text, answer.first_line), is_progress)

    def left_over(self) -> str:
        """A warning if there are more answers than puzzles, or else ""."""
        extra = next(self._answers or iter(()), None)
        if extra is None:
            return ""
        place = printable(f"{extra.name}:{extra.first_line}")
        return f"{place}: warning: answer {extra.index} and any after it were not checked"


def _apart(entries: Iterator[Entry]) -> Iterator[Entry]:
    """Yield each answer, cutting what `solve` printed at its headings or its lines of JSON."""
    index = 0
    for entry in entries:
        is_printed = entry.format == "puz" and _NEXT_ANSWER.match(entry.text)
        line = entry.first_line
        for text in _NEXT_ANSWER.split(entry.text)[1:] if is_printed else [entry.text]:
            index += 1
            yield entry._replace(index=index, first_line=line, text=text)
            line += text.count("\n")
