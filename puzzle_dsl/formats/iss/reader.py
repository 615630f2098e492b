"""Interactive Sudoku Solver's constraint strings, and links that carry one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain
from urllib.parse import unquote

from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.formats.common.documents import whole
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE, has_content
from puzzle_dsl.formats.iss.rules import CELL, CELL_BASE, IssRules, in_force
from puzzle_dsl.model.place import Place

_QUERY = re.compile(r"[?&]q=([^&#\s\"]*)")
_CONSTRAINT = re.compile(r"\.([^.]*)")
_BROKEN_OFF = re.compile(r"\s*[\w-]*[~.][\w~.\s-]*")  # where a mail program has wrapped the string
_SHAPE = re.compile(r"\.Shape~([0-9]{1,2})x")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    """A link is a puzzle. So is a string, which the solver itself prints a constraint a line."""
    run: list[str] = []
    first, is_past_title = 0, False
    for number, line in enumerate(chain(lines, [""]), 1):
        is_past_title = is_past_title or ONE_A_LINE["iss"].match(line) is not None
        is_string = line.lstrip().startswith((".", "~")) and is_past_title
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
    if not _is_collection([re.sub(r'[\s"]', "", line) for line in run]):
        return [(first, whole(run))]
    starts = accumulate((line.count("\n") + 1 for line in run), initial=first)
    return zip(starts, run, strict=False)


def _is_collection(lines: list[str]) -> bool:
    """The solver reads all lines as one puzzle, but people also keep a puzzle on each line."""
    sizes = [int(shape[1]) for line in lines if (shape := _SHAPE.search(line))]
    if len(sizes) > 1:
        return True
    if sizes and sizes != [9]:  # a line with no shape would be a 9 by 9
        named = [int(n, CELL_BASE) for line in lines for at in CELL.findall(line) for n in at]
        if max(named, default=0) > sizes[0] or sizes[0] < 9:
            return max(named, default=0) > sizes[0]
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


def draft(text: str) -> Draft:
    is_link = not text.lstrip(' \t\n"').startswith(".")
    if is_link:
        query = _QUERY.search(text)
        if query is None:
            raise Fault("this is neither a constraint string nor a link with one after '?q='")
        text = unquote(query[1])
    constraints = []
    for found in _CONSTRAINT.finditer(text):
        kind, *arguments = re.sub(r'[\s"]', "", found[1]).split("~")
        line, column = (
            text.count("\n", 0, found.start()) + 1,
            found.start() - text.rfind("\n", 0, found.start()),
        )
        constraints.append(
            (kind or "Given", arguments, Place(None, line, 1 if is_link else column))
        )
    translation = IssRules()
    for kind, arguments, place in in_force(constraints):
        try:
            translation.add(kind, arguments, place)
        except (KeyError, ValueError, IndexError):
            raise Fault(
                f"the rule {quoted(kind)} is not in the form that the solver writes", place
            ) from None
        except Fault as fault:
            raise fault.passing(place) from None
    return translation.finish()
