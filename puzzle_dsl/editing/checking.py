"""All of a puzzle's errors and warnings.

The compiler stops at an error. So the faulty piece is taken out and the rest compiled again, until
it passes. An error that is only about something which was taken out is not reported.
"""

from __future__ import annotations

import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from puzzle_dsl.base.errors import ErrorCode, OutOfTime, PuzzleError, printable
from puzzle_dsl.dsl.compiler import script_for
from puzzle_dsl.dsl.evaluate.interpreter import is_built_in, unknown_name
from puzzle_dsl.dsl.settings import NAMES_IN_SETTINGS
from puzzle_dsl.dsl.syntax.document import Document, Part, Picture
from puzzle_dsl.dsl.syntax.keywords import OBJECTIVE_KEYWORDS
from puzzle_dsl.dsl.syntax.tree import free_name_nodes
from puzzle_dsl.editing import repairs
from puzzle_dsl.editing.losses import Losses
from puzzle_dsl.formats.entries import Entry, entries_in_text
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source

MOST_ERRORS = 50
_MOST_REPAIRS = 4 * MOST_ERRORS
_CODE = re.compile(r"^[^#]*(\w{3}|[(:])")
_WAS_A_HEADING = re.compile(r"\s*[^\s(\[{]+\s*:?\s*(#.*)?")
_ONLY_CELLS = re.compile(r"\s+[\d.](\s+[\d.#|]+)+\s*")
_AS_RULES = "nothing gives the grid's size, so this is checked only as rules for others to use"


class Problem(NamedTuple):
    """A warning: something that is valid, but most likely not meant."""

    message: str
    """What is doubtful."""
    file: str
    """The file that has it."""
    line: int
    """The line there, from 1."""
    column: int
    """The column there, from 1."""

    def __str__(self) -> str:
        return printable(f"{self.file}:{self.line}:{self.column}: warning: {self.message}")


@dataclass
class Findings:
    errors: list[PuzzleError] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    model: Model | None = None  # if it is a puzzle with no error


def entries_to_check(text: str, name: str, folder: str) -> list[Entry]:
    try:
        return list(entries_in_text(text, name, folder))
    except PuzzleError:  # it looks like nothing yet, and the compiler says best why
        return [Entry(name, folder, 1, 1, text)]


def check(entry: Entry, params: dict[str, str]) -> Findings:
    """The entry's errors and warnings; those found so far, if the deadline in force passes."""
    checker = _Checker(entry, params)
    with suppress(OutOfTime):
        checker.run()
    checker.found.errors.sort(key=lambda each: (each.file or "", each.line or 0, each.column or 0))
    return checker.found


class _Checker:
    def __init__(self, entry: Entry, params: dict[str, str]) -> None:
        self.entry, self.params = entry, params
        self.lines = entry.text.split("\n")
        self.found = Findings()
        self.lost = Losses()
        self.has_cured = False  # a row of a picture
        self.mended: dict[int, PuzzleError] = {}  # by line, from 0
        self.unknown: list[PuzzleError] | None = None  # names, even in code that never runs

    def run(self) -> None:
        outcome = self._compile(self.lines)
        can_repair = self.entry.format == "puz" and not self.entry.rules
        for _ in range(_MOST_REPAIRS):
            if can_repair and self.unknown is None:
                self.unknown = self._unknown_names()
            if isinstance(outcome, Model) or len(self.found.errors) >= MOST_ERRORS:
                break
            if can_repair and outcome._code is ErrorCode.NO_GRID and self._is_for_others():
                break
            if not self._follows(outcome):
                self.found.errors.append(outcome)
            repaired = self._repaired(outcome) if can_repair else self.lines
            if repaired == self.lines:
                break
            self.lines, outcome = repaired, self._compile(repaired)
        self._conclude(outcome)

    def _conclude(self, outcome: Model | PuzzleError) -> None:
        found = self.found
        if isinstance(outcome, Model):
            found.model = None if found.errors else outcome
            found.warnings += [
                Problem(notice.text, *notice.place.locate(outcome.source))
                for notice in outcome.notices
                if not (found.errors and notice.is_of_idle_rules) and not self.lost.has_rules
            ]
        for error in self.unknown or []:
            is_told = any((e.line, e._name) == (error.line, error._name) for e in found.errors)
            if found.model is not None:  # it compiles, so that code is not run
                place = self.entry.name, error.line or 1, error.column or 1
                found.warnings.append(Problem(error.message, *place))
            elif not (is_told or self.lost.may_explain(error, self._line_of(error))):
                found.errors.append(error)

    def _compile(self, lines: list[str]) -> Model | PuzzleError:
        try:
            return self.entry._replace(text="\n".join(lines)).compile(self.params)
        except PuzzleError as error:
            return error

    def _unknown_names(self) -> list[PuzzleError] | None:
        """An error for each name that nothing declares; None while the statements do not parse."""
        source = Source(self.entry.name, "\n".join(self.lines), self.entry.first_line)
        with suppress(Fault):
            code = Document(source.text).code()
            own = script_for(code, self.entry.folder, self.params).modules[-1]
            return [
                unknown_name(name.text, own, []).passing(name.place).report(source)
                for statement in own.statements
                for name in free_name_nodes(statement)
                if own.first_to_declare(name.text) is None
                if not is_built_in(name.text) and name.text not in OBJECTIVE_KEYWORDS
                if statement.kind != "advice" or name.text not in NAMES_IN_SETTINGS
            ]
        return None

    def _is_for_others(self) -> bool:
        """Whether the file is a set of rules, which needs no grid of its own."""
        document = Document(self.entry.text)
        starts = {statement.keyword() for statement in document.statements}
        has_rules = bool(starts & {"rule", "clue"})
        is_puzzle = document.pictures or "size" in starts or ("var" in starts and not has_rules)
        if is_puzzle or (starts <= {"use"} and len(document.statements) < 2):
            return False
        if not has_rules and not self.found.errors:
            warning = Problem(_AS_RULES, self.entry.name, self.entry.first_line, 1)
            self.found.warnings.append(warning)
        return True

    def _line_of(self, error: PuzzleError) -> int | None:
        """The error's line, from 0. For one in a used file, the line that uses that file."""
        if error.file == self.entry.name:
            return None if error.line is None else error.line - self.entry.first_line
        name = os.path.basename(error.file or "")
        uses = [at for at, line in enumerate(self.lines) if re.match(r"\s*use\b", line)]
        return next((at for at in uses if name in self.lines[at]), None)

    def _part_at(self, at: int) -> Part:
        return [p for p in Document("\n".join(self.lines)).parts if p.place.line <= at + 1][-1]

    def _follows(self, error: PuzzleError) -> bool:
        """Whether the error only follows from an earlier one, or from its repair."""
        at = self._line_of(error)
        if self.lost.may_explain(error, at):
            return True
        if at is None:
            return False
        if isinstance(self._part_at(at), Picture):
            is_another = at not in self.mended or self._is_further(self.mended[at], error, at)
            is_from_a_cure = self.has_cured and bool(error.note)  # a rule refuses what was guessed
            return self.lost.has_rules or is_from_a_cure or not is_another
        return at in self.mended

    def _is_further(self, first: PuzzleError, second: PuzzleError, at: int) -> bool:
        """Whether the same error comes again, in a later cell of the line."""
        between = self.entry.text.split("\n")[at][first.column : second.column]
        return _gist(first) == _gist(second) and " " in between

    def _repaired(self, error: PuzzleError) -> list[str]:
        at = self._line_of(error)
        if at is None or at >= len(self.lines):
            return self.lines
        part, is_again = self._part_at(at), at in self.mended
        self.mended[at] = error
        if error._code is ErrorCode.ROWS_NOT_BELOW:
            return self._without_stray_rows(at + 1)
        if isinstance(part, Picture):
            return self._repaired_picture(part, at, error)
        if error._code is ErrorCode.STRAY_ROW:
            return self._without_stray_rows(at)
        has_rows = any(map(_ONLY_CELLS.fullmatch, part.typed[1:2])) and "[" not in part.typed[0]
        if has_rows or (len(part.typed) > 1 and _WAS_A_HEADING.fullmatch(part.typed[0])):
            self.lost.add_picture(part.typed[0])
            return self._without(part)
        span = repairs.statement_around(self.lines, part.place.line - 1, at)
        block = repairs.block_under(self.lines, span[0], span[-1])
        self.lost.add_heading(self.lines[span[0]], block)
        if is_again or not self.lines[at].strip():
            gone = repairs.without_block(self.lines, at)
            for line, left in zip(self.lines, gone, strict=True):
                if line != left:
                    self.lost.add_statement(line)
            return gone
        self.lost.add_statement(self.lines[span[0]])
        self.mended.setdefault(span[0], error)
        return repairs.without_statement(self.lines, span)

    def _repaired_picture(self, picture: Picture, at: int, error: PuzzleError) -> list[str]:
        """The lines with a cure that leaves no error, one on another line, or one further along."""
        elsewhere: list[list[str]] = []
        further: list[list[str]] = []
        is_row = at >= picture.place.line and not re.search(r"\w\s*=", self.lines[at])
        may_cure = is_row and not self.lost.has_rules and not error.note
        cures = repairs.mended_rows(self.lines[at], error.column or 1) if may_cure else []
        self.has_cured = True
        for row in cures:
            lines = [*self.lines[:at], row, *self.lines[at + 1 :]]
            after = self._compile(lines)
            if isinstance(after, Model):
                return lines
            line = self._line_of(after) or 0
            if line == at and self._is_further(error, after, at):
                further.append(lines)
            elif line not in (at, picture.place.line - 1) and (
                line > at or after._code is not ErrorCode.UNEVEN_ROW
            ):
                elsewhere.append(lines)  # and the cure has not made the rows above look wrong
        if elsewhere or further:
            return (elsewhere or further)[0]
        self.lost.add_picture()
        return self._without(picture)

    def _without_stray_rows(self, at: int) -> list[str]:
        """The lines without some rows that are not indented, or the picture they belong to."""
        heading = self.lines[at - 1] if at else ""  # it may lack its ':'
        self.lost.add_picture(heading if _WAS_A_HEADING.fullmatch(heading) else "")
        above = [p for p in Document("\n".join(self.lines)).pictures if p.place.line <= at][-1:]
        rows = takewhile(lambda n: not _CODE.search(self.lines[n]), range(at + 1, len(self.lines)))
        return repairs.blanked(self._without(above[0]) if above else self.lines, [at, *rows])

    def _without(self, part: Part) -> list[str]:
        first = part.place.line - 1
        return repairs.blanked(self.lines, range(first, first + len(part.typed)))


def _gist(error: PuzzleError) -> str:
    """A key that is equal for two errors with one message, whatever they quote or count."""
    return re.sub(r"'.*?'|\d+", "", error.message)
