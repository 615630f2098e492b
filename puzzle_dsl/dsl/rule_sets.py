"""The library of rule sets that ships with the package."""

from __future__ import annotations

import os
from functools import cache

from puzzle_dsl.model.fault import quoted, suggestion

PARTS = ("kinds", "variants", "parts")
_FOLDER = os.path.join(os.path.dirname(__file__), "library")


@cache
def library_paths() -> dict[str, str]:
    """Each rule set's path, by name in order. A name means the same in any of the folders."""
    files = [file for part in PARTS for file in os.scandir(os.path.join(_FOLDER, part))]
    return dict(sorted((file.name[:-4], file.path) for file in files))


def library_names() -> list[str]:
    return list(library_paths())


def library_name(written: str) -> str | None:
    """The rule set that is meant, in any letter case and with hyphens or underscores."""
    name = written.lower().replace("-", "_")
    return name if name in library_paths() else None


def is_variant(name: str) -> bool:
    return os.path.basename(os.path.dirname(library_paths().get(name, ""))) == "variants"


@cache
def library_text(name: str) -> str:
    with open(library_paths()[name], encoding="utf-8") as file:
        return file.read()


def no_such_rule_set(written: str) -> str:
    advice = suggestion(written, library_names()) or "; 'puzzle-dsl rules' lists them"
    return f"no rule set is called {quoted(written)}{advice}"
