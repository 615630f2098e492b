"""Interactive Sudoku Solver's constraint strings, and links that carry one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from urllib.parse import unquote

from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.formats.draft import Draft
from puzzle_dsl.formats.readers import Part
from puzzle_dsl.formats.readers.documents import whole
from puzzle_dsl.formats.readers.iss_rules import IssRules
from puzzle_dsl.formats.signs import ONE_A_LINE, has_content
from puzzle_dsl.model.place import Place

_QUERY = re.compile(r"[?&]q=([^&#\s\"]*)")
_CONSTRAINT = re.compile(r"\.([^.]*)")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    """A link is a puzzle. So is a string, which the solver itself prints a constraint a line."""
    run: list[str] = []
    first, is_past_title = 0, False
    for number, line in enumerate(chain(lines, [""]), 1):
        is_past_title = is_past_title or ONE_A_LINE["iss"].match(line) is not None
        is_string = line.lstrip().startswith((".", "~")) and is_past_title
        if run and not is_string:
            yield from _puzzles_in(first, run)
            run = []
        if is_string:
            first = first if run else number
            run.append(line)
        elif is_past_title and has_content(line):
            yield number, line


def _puzzles_in(first: int, run: list[str]) -> Iterable[Part]:
    """The solver prints one kind of constraint a line. A collection has one puzzle a line."""
    kinds = [{each.partition("~")[0] for each in _CONSTRAINT.findall(line)} for line in run]
    is_one_rule = [line.count(".") <= 1 and kinds[at] != {""} for at, line in enumerate(run)]
    is_mixed = any(len(own) > 1 for own in kinds)
    has_repeats = any(kinds.count(own) > 1 for at, own in enumerate(kinds) if not is_one_rule[at])
    if (is_mixed or has_repeats) and 2 * sum(is_one_rule) < len(run):
        return enumerate(run, first)
    return [(first, whole(run))]


def draft(text: str) -> Draft:
    is_link = not text.lstrip(' \t"').startswith(".")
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
    for kind, arguments, place in sorted(constraints, key=lambda each: IssRules.turn_of(each[0])):
        try:
            translation.add(kind, arguments, place)
        except (KeyError, ValueError, IndexError):
            raise Fault(
                f"the rule {quoted(kind)} is not in the form that the solver writes", place
            ) from None
        except Fault as fault:
            raise fault.passing(place) from None
    return translation.finish()
