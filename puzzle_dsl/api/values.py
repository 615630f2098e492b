"""Python's and NumPy's values as the language has them. NumPy itself is never imported."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, KeysView, Mapping, Sequence, ValuesView
from typing import Any, Protocol

from puzzle_dsl.base.errors import PuzzleError

ROWS = "<rows>"
_PLAIN = {int, str, type(None)}
_LISTS = (list, tuple, KeysView, ValuesView)


class Array(Protocol):
    """An array of NumPy's, or anything like one."""

    def tolist(self) -> Any:
        """The items, in nested lists."""


FilePath = str | os.PathLike[str]
"""The path of a file."""
Params = Mapping[str, object]
"""Values for what a puzzle declares with `param`, by name. A text is an expression."""
Rows = Sequence[Any] | Array
"""The rows of a grid: lists, strings or an array."""
RuleNames = FilePath | Sequence[FilePath]
"""Rule sets: a library name or a file, several joined by commas, or a sequence of them."""


def path_of(path: object) -> str:
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise PuzzleError(f"{path!r:.40} is not the path of a file")
    return os.fsdecode(path)


def rules_as_text(rules: RuleNames | None) -> str:
    """The list as `--rules` takes it. Raises PuzzleError if one of them does not exist."""
    if not rules:
        return ""
    from puzzle_dsl.formats.common.uses import as_list, rule_sets

    names = list(rules) if isinstance(rules, Iterable) and not isinstance(rules, str) else [rules]
    if not all(isinstance(name, (str, os.PathLike)) for name in names):
        raise PuzzleError("rules are a name, a path, or a list of those")
    text = as_list(map(path_of, names))
    rule_sets(text)
    return text


def plain(value: Any) -> Any:
    """The value in Python's own types: an array as lists, a whole float as an int, NaN as None."""
    if type(value) is list and _PLAIN.issuperset(map(type, value)):
        return list(value)
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if type(value).__name__ == "NAType":  # pandas' missing value
        return None
    if isinstance(value, float) and (value.is_integer() or math.isnan(value)):
        return int(value) if value.is_integer() else None
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, _LISTS) else value


def params_as_text(params: Params | None) -> dict[str, str]:
    if params and not hasattr(params, "items"):
        raise PuzzleError("params are a dict of names and values; rules go in rules=")
    return {name: _expression(value) for name, value in params.items()} if params else {}


def _expression(value: object) -> str:
    """The value as an expression of the language. A text is one already."""
    value = plain(value)
    if isinstance(value, bool) or value is None:
        return str(value).lower()
    if isinstance(value, (list, range, set, frozenset)):
        items = ", ".join(repr(str(i)) if isinstance(i, str) else _expression(i) for i in value)
        return f"{{{items}}}" if isinstance(value, (set, frozenset)) else f"[{items}]"
    return str(value)


def rows_as_text(rows: object, rules: str, blanks: tuple[int, ...]) -> str:
    """A .puz text. With no rules, or only a variant's, the rows are a Sudoku."""
    from puzzle_dsl.formats.common.uses import rule_sets
    from puzzle_dsl.formats.replacing import lays_grid

    rows = plain(rows)
    if not (isinstance(rows, list) and rows and all(isinstance(r, (list, str)) for r in rows)):
        raise PuzzleError("a puzzle is a text or a list of rows; for a file, use load", ROWS)
    lines = [
        row if isinstance(row, str) else _row(row, at, blanks) for at, row in enumerate(rows, 1)
    ]
    if not all(line.strip() and line.isprintable() for line in lines):
        raise PuzzleError("each row must be one line, with something in it", ROWS)
    uses = rule_sets(rules) if rules else []
    uses = uses if uses and lays_grid(uses) else ["sudoku", *uses]
    board = "".join(f"    {line}\n" for line in lines)
    return "".join(f"use {each}\n" for each in uses) + f"board:\n{board}"


def _row(cells: list[Any], number: int, blanks: tuple[int, ...]) -> str:
    texts = []
    for column, cell in enumerate(cells, 1):
        if cell is None or (isinstance(cell, int) and cell in blanks):
            texts.append(".")
        elif isinstance(cell, int):
            texts.append(str(int(cell)))
        elif isinstance(cell, str) and len(cell.split()) <= 1:
            texts.append(cell.strip() or ".")
        else:
            raise PuzzleError(f"r{number}c{column} is {cell!r:.40}, which no cell can hold", ROWS)
    return " ".join(texts)
