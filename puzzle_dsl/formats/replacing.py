"""Which of a puzzle's rule sets give way to those that --rules names."""

from __future__ import annotations

import re

from puzzle_dsl.dsl.compiler import script_for
from puzzle_dsl.dsl.rule_sets import is_variant, library_name
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Source

_PLAIN_USE = re.compile(r"([\w-]+)\s*(\(.*\))?")


def lays_grid(uses: list[str]) -> bool:
    """Whether these are the rules of a whole puzzle, rather than an addition to some."""
    text = "\n".join(f"use {each}" for each in uses)
    try:
        return script_for(text, "", {}).has_grid()
    except Fault as fault:
        raise fault.report(Source("<rules>", text)) from None


def staying(old: list[str], uses: list[str]) -> list[bool]:
    """For each old rule set, whether it stays beside the new ones, of which some lay a grid.

    A kind replaces all. A variant replaces only the kind, and not even that if it adds to a Sudoku.
    """
    laying, names = _laying(uses), list(map(_library_name, old))
    if not are_variants(uses):
        return [False] * len(old)
    is_sudoku = any(name == "sudoku" or _adds_to_sudoku(name) for name in names)
    is_added = is_sudoku and all(map(_adds_to_sudoku, laying))
    return [
        name not in (*laying, "sudoku") and (is_added or not name or not lays_grid([name]))
        for name in names
    ]


def are_variants(uses: list[str]) -> bool:
    return all(is_variant(name) or _adds_to_sudoku(name) for name in _laying(uses))


def _laying(uses: list[str]) -> list[str]:
    return [_library_name(each) for each in uses if lays_grid([each])]


def _library_name(use: str) -> str:
    """The library's name of a rule set; "" for a user's file, and for rules on a layer."""
    match = _PLAIN_USE.fullmatch(use.strip())
    return (library_name(match[1]) or "") if match else ""


def _adds_to_sudoku(name: str) -> bool:
    if name in ("", "sudoku"):
        return False
    return any(module.name == "sudoku" for module in script_for(f"use {name}", "", {}).modules)
