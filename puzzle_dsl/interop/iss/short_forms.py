"""Two forms of one line that the solver also takes, each rewritten as a constraint string."""

from __future__ import annotations

from string import ascii_uppercase, digits

from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place

_SIDE = 9
_TOTALS = digits + ascii_uppercase + "abcdefghij"
_STEPS = dict(zip("`^'<>,v.", (-10, -9, -8, -1, 1, 8, 9, 10), strict=True))


def _name(at: int) -> str:
    return f"R{at // _SIDE + 1}C{at % _SIDE + 1}"


def killer_as_string(line: str) -> str:
    """Rewrite a line in which each cell has its cage's total, or points at a cell of its cage."""
    cages: dict[int, list[str]] = {}
    for first in range(len(line)):
        at, seen = first, set()
        while line[at] in _STEPS:
            seen.add(at)
            at += _STEPS[line[at]]
            if at in seen or not 0 <= at < len(line):
                raise Fault("this arrow leads to no total", Place(None, 1, first + 1))
        cages.setdefault(at, []).append(_name(first))
    return "".join(f".Cage~{_TOTALS.index(line[at])}~{'~'.join(own)}" for at, own in cages.items())


def pencil_marks_as_string(line: str) -> str:
    """Rewrite a line with nine characters for each cell: its candidates, and dots."""
    marks = [line[start : start + _SIDE].replace(".", "") for start in range(0, len(line), _SIDE)]
    return "." + "".join(f"~{'_'.join([_name(at), *own])}" for at, own in enumerate(marks))
