"""Which of a puzzle's rule sets give way to those that --rules names."""

from __future__ import annotations

import re

from puzzle_dsl.dsl.compiler import script_for
from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.dsl.rule_sets import is_variant, library_name
from puzzle_dsl.model.place import Source

_PLAIN_USE = re.compile(r"([\w-]+)\s*(\(.*\))?")


def lays_grid(uses: list[str]) -> bool:
    """Whether these are the rules of a whole puzzle, rather than an addition to some."""
    text = "\n".join(f"use {each}" for each in uses)
    try:
        return script_for(text, "", {}).has_grid()
    except Fault as fault:
        raise fault.report(Source("<rules>", text)) from None


def stays_under(old: str, uses: list[str]) -> bool:
    """Whether a rule set stays when these come, of which some lay a grid.

    A kind replaces all. A variant replaces only the kind, and not even that if both add to Sudoku.
    """
    laying, name = _laying(uses), _library_name(old)
    if name in laying or not are_variants(uses):
        return False
    return not name or not lays_grid([name]) or all(map(_adds_to_sudoku, [name, *laying]))


def are_variants(uses: list[str]) -> bool:
    return all(is_variant(name) or _adds_to_sudoku(name) for name in _laying(uses))


def _laying(uses: list[str]) -> list[str]:
    return [_library_name(each) for each in uses if lays_grid([each])]


def _library_name(use: str) -> str:
    """Or "" for a file of the user's, and for rules that are on a layer."""
    match = _PLAIN_USE.fullmatch(use.strip())
    return (library_name(match[1]) or "") if match else ""


def _adds_to_sudoku(name: str) -> bool:
    if name in ("", "sudoku"):
        return False
    return any(module.name == "sudoku" for module in script_for(f"use {name}", "", {}).modules)
