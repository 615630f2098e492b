"""The library of rule sets that ships with the package."""

from __future__ import annotations

import os
from functools import cache

from puzzle_dsl.dsl.fault import quoted, suggestion

_FOLDER = os.path.join(os.path.dirname(__file__), "library")


@cache
def library_names() -> list[str]:
    return sorted(name[:-4] for name in os.listdir(_FOLDER) if name.endswith(".puz"))


def library_name(written: str) -> str | None:
    """The rule set that is meant, in any letter case and with hyphens or underscores."""
    name = written.lower().replace("-", "_")
    return name if name in library_names() else None


def library_text(name: str) -> str:
    with open(os.path.join(_FOLDER, f"{name}.puz"), encoding="utf-8") as file:
        return file.read()


def no_such_rule_set(written: str) -> str:
    advice = suggestion(written, library_names()) or "; 'puzzle-dsl rules' lists them"
    return f"no rule set is called {quoted(written)}{advice}"
