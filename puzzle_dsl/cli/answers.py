"""The file of answers of `verify` and `hint`."""

from __future__ import annotations

import re
from argparse import Namespace
from collections.abc import Iterator

from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.formats.answers.reader import read_answer
from puzzle_dsl.formats.answers.saved import saved_entries
from puzzle_dsl.formats.entries import STANDARD_INPUT, Entry, ReadOptions, entries_in_file
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

# A plain Sudoku's answer may be in any format. Other answers are drawings, with marks and names.
_SAVED = ("tatham", "pzprv3", "penpa", "sudokupad", "sudokumaker", "fpuzzles")
_DRAWN = ReadOptions(among=("line", *_SAVED))
_ANSWERS = dict.fromkeys(("line", "grid", "json"), ReadOptions(among=("line", "grid", *_SAVED)))
_HEADING = r"[^\s#][^#\n]*(?:\.\w+|:[0-9]+|stdin>):(?:$|(?= no solution))"
_NEXT_ANSWER = re.compile(rf'(?m)^(?:(?=\{{"name": )|{_HEADING})')


class Answers:
    """Where the files hold several puzzles and answers, they are paired in order."""

    def __init__(self, arguments: Namespace) -> None:
        arguments.jobs = 1  # the answers are one stream
        self.path: str = arguments.answer
        if self.path == STANDARD_INPUT and arguments.files == [STANDARD_INPUT]:
            raise PuzzleError("the puzzle and the answer cannot both be standard input")
        self._answers: Iterator[Entry] | None = None

    def to(self, entry: Entry, model: Model, is_progress: bool = False) -> dict[int, int]:
        if self._answers is None:
            self._answers = _apart(entries_in_file(self.path, _ANSWERS.get(entry.format, _DRAWN)))
        for answer in self._answers:
            if answer.index == entry.index:
                saved = saved_entries(answer._replace(rules=entry.rules), model, is_progress)
                if saved is not None or answer.format in _SAVED:
                    return saved or {}
                return read_answer(
                    model, Source(answer.name, answer.text, answer.first_line), is_progress
                )
        raise PuzzleError(f"there is no answer to puzzle {entry.index}", self.path)

    def left_over(self) -> str:
        """A warning if there are more answers than puzzles, or else ""."""
        extra = next(self._answers or iter(()), None)
        if extra is None:
            return ""
        place = printable(f"{extra.name}:{extra.first_line}")
        return f"{place}: warning: answer {extra.index} and any after it were not checked"


def _apart(entries: Iterator[Entry]) -> Iterator[Entry]:
    """For several puzzles, `solve` prints a heading with the file's name, or a line of JSON."""
    index = 0
    for entry in entries:
        is_printed = entry.format == "puz" and _NEXT_ANSWER.match(entry.text)
        line = entry.first_line
        for text in _NEXT_ANSWER.split(entry.text)[1:] if is_printed else [entry.text]:
            index += 1
            yield entry._replace(index=index, first_line=line, text=text)
            line += text.count("\n")
