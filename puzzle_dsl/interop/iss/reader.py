"""Interactive Sudoku Solver's constraint strings, and URLs that carry one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain
from typing import Final
from urllib.parse import unquote

from puzzle_dsl.base import limits
from puzzle_dsl.formats.common.documents import whole
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE, PENCIL_MARKS, SHORT_KILLER, has_content
from puzzle_dsl.interop.iss.grid import CELL, CELL_BASE
from puzzle_dsl.interop.iss.rules import COMPOSITES, IssConstraint, IssRules, in_force
from puzzle_dsl.interop.iss.short_forms import killer_as_string, pencil_marks_as_string
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.place import Place

_QUERY: Final = re.compile(r"[?&]q=([^&#\s\"]*)")
_CONSTRAINT: Final = re.compile(r"\.([^.]*)")
_LEFT_OUT: Final = re.compile(r'[\s"]')
_BROKEN_OFF: Final = re.compile(
    r"\s*[\w-]*[~.][\w~.\s-]*"
)  # where a mail program has wrapped the string
_COMPOSITE: Final = re.compile(r"\.(Or|And|Replicate)\b")
_SHAPE: Final = re.compile(r"\.Shape~([0-9]{1,2})x")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    """Each URL, and each string. The solver itself prints a string with a constraint a line."""
    run: list[str] = []
    first, is_past_title = 0, False
    for number, line in enumerate(chain(lines, [""]), 1):
        is_short = SHORT_KILLER.match(line) or PENCIL_MARKS.match(line)
        is_past_title = is_past_title or bool(is_short or ONE_A_LINE["iss"].match(line))
        is_string = line.lstrip().startswith((".", "~")) and is_past_title and not is_short
        if run and not is_string and _continues(run[-1], line):
            run[-1] += f"\n{line}"
            continue
        if run and not is_string:
            yield from _puzzles_in(first, run)
            run = []
        if is_string:
            first = first if run else number
            run.append(line)
        elif is_past_title and has_content(line):
            yield number, line


def _continues(above: str, line: str) -> bool:
    if ONE_A_LINE["iss"].match(line) or not has_content(line):
        return False
    if "~" in line:
        return _BROKEN_OFF.fullmatch(line) is not None
    return re.fullmatch(r"(?i)[rc0-9_]+", line.strip()) is not None or above.rstrip().endswith("~")


def _puzzles_in(first: int, run: list[str]) -> Iterable[Part]:
    if len(run) == 1 or not _is_collection(run):
        return [(first, whole(run))]
    starts = accumulate((line.count("\n") + 1 for line in run), initial=first)
    return zip(starts, run, strict=False)


def _is_collection(typed: list[str]) -> bool:
    """Whether each line is a puzzle, as people keep them. The solver reads all lines as one."""
    lines = [_LEFT_OUT.sub("", line) for line in typed]
    sizes = [int(shape[1]) for line in lines if (shape := _SHAPE.search(line))]
    if len(sizes) > 1:
        return True
    if any(line.count(".End") != len(_COMPOSITE.findall(line)) for line in lines):
        return False
    if sizes and sizes != [9]:  # a line with no shape would be a 9 by 9
        named = [int(n, CELL_BASE) for line in lines for at in CELL.findall(line) for n in at]
        if max(named, default=0) > sizes[0] or sizes[0] < 9:
            return max(named, default=0) > sizes[0]
    if all(line.startswith(" ") for line in typed[1:]):  # one string, wrapped and indented
        return False
    # The solver prints one kind of constraint a line.
    kinds = [{each.partition("~")[0] for each in _CONSTRAINT.findall(line)} for line in lines]
    is_one_rule = [line.count(".") <= 1 and kinds[at] != {""} for at, line in enumerate(lines)]
    if 2 * sum(is_one_rule) >= len(lines):
        return False
    subjects = [_subjects(line) for line in lines]
    return sum(map(len, subjects)) > len(set().union(*subjects))


def _subjects(line: str) -> set[tuple[str, object]]:
    """Each kind of constraint with each cell that it is about. Two puzzles share some."""
    return {
        (each.partition("~")[0], subject)
        for each in _CONSTRAINT.findall(line)
        for subject in CELL.findall(each) or re.findall("[RC][0-9]+", each) or [each]
        if each
    }


def read(text: str) -> Imported:
    if SHORT_KILLER.match(text):
        text = killer_as_string(text.strip())
    elif PENCIL_MARKS.match(text):
        text = pencil_marks_as_string(text.strip())
    is_url = not text.lstrip(' \t\n"').startswith(".")
    if is_url:
        query = _QUERY.search(text)
        if query is None:
            raise Fault("this is neither a constraint string nor a link with one after '?q='")
        text = unquote(query[1])
    rules = IssRules()
    for constraint in in_force(_constraints_in(text, is_url)):
        rules.add(constraint)
    return rules.finish()


def _constraints_in(text: str, is_url: bool) -> list[IssConstraint]:
    """The constraints. A composite has as its parts those that follow it, up to its End."""
    open_ones = [IssConstraint("", [], Place(None, 1, 1), [])]
    line, column = 1, 1
    is_bare = text.isprintable() and " " not in text and '"' not in text
    before, *pieces = text.split(".")
    for piece in pieces:
        if "\n" in before:
            line, column = line + before.count("\n"), -before.rfind("\n")
        column += len(before)
        place = Place(None, line, 1 if is_url else column)
        arguments = (piece if is_bare else _LEFT_OUT.sub("", piece)).split("~")
        kind = arguments.pop(0)
        before, column = piece, column + 1
        if kind == "End":
            if len(open_ones) == 1:
                raise Fault("this 'End' closes nothing", place)
            open_ones.pop()
            continue
        open_ones[-1].parts.append(IssConstraint(kind or "Given", arguments, place, []))
        if kind in COMPOSITES:
            open_ones.append(open_ones[-1].parts[-1])
            if len(open_ones) > limits.NESTING // 4:
                raise Fault(f"this is nested more than {limits.NESTING // 4} deep", place)
    if len(open_ones) > 1:
        raise Fault(f"this {quoted(open_ones[-1].kind)} has no 'End'", open_ones[-1].place)
    return open_ones[0].parts
