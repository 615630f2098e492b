"""The list that --rules takes, such as "jigsaw,my.puz"."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.file_access import is_file
from puzzle_dsl.dsl.rule_sets import library_name, no_such_rule_set
from puzzle_dsl.formats.common.registry import TATHAMS_GAMES

_RULE_SET = re.compile(r'"[^"]*"|(?:[^,+(]|\([^)]*\))+')


def names_in(rules: str) -> list[str]:
    if is_file(rules):
        return [rules]
    return [name.strip().strip('"') for name in _RULE_SET.findall(rules)]


def as_list(names: Iterable[str]) -> str:
    """The opposite of `names_in`. A file whose name would be cut apart is put in quotes."""
    return ",".join(f'"{x}"' if re.search("[,+(]", x) and is_file(x) else x for x in names)


def rule_set(name: str) -> str:
    """The text after `use` for a library name, a file, or one of Simon Tatham's games."""
    if library_name(name.partition("(")[0]):
        return name
    if is_file(name) and '"' not in os.path.abspath(name):
        return f'"{os.path.abspath(name)}"'
    if name.endswith(".puz") or os.sep in name:
        raise PuzzleError("cannot read this file of rules", name)
    if name.lower() not in TATHAMS_GAMES:
        raise PuzzleError(no_such_rule_set(name))
    return TATHAMS_GAMES[name.lower()]


def rule_sets(rules: str) -> list[str]:
    return list(map(rule_set, names_in(rules)))


def anchored_rules(rules: str) -> str:
    """The list with its names checked and its paths absolute, for another working folder."""
    uses = {name: rule_set(name) for name in names_in(rules)}
    return as_list(use.strip('"') if use.startswith('"') else name for name, use in uses.items())
