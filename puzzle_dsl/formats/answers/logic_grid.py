"""An answer in the table that `solve` prints for a logic grid. A cell may be empty, or `.`."""

from __future__ import annotations

import re

from puzzle_dsl.base.phrases import listed, plural
from puzzle_dsl.drawing.text.logic_grid import Column, LogicGrid, logic_grid_of
from puzzle_dsl.formats.answers.items import meaning_of
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.rules import Rules

_RULE = re.compile(r"[\s:|+┼]*[-─][-─\s:|+┼]*")
_BAR = re.compile("[|│]")


def split_logic_grid(rules: Rules, text: str) -> tuple[str, dict[int, int]]:
    """The text with the table's lines left empty, and the values that those give."""
    table, lines = logic_grid_of(rules), text.split("\n")
    if table is None:
        return text, {}
    values: dict[int, int] = {}
    columns = table.columns
    for number, line in enumerate(lines, 1):
        code = line.partition("#")[0]
        if _RULE.fullmatch(code):
            lines[number - 1] = ""
        elif _BAR.search(code) and '"' not in code and "=" not in code:
            lines[number - 1] = ""
            try:
                label, *cells = _cells_in(code, len(columns))
                if label in table.labels:
                    _read_row(table._replace(columns=columns), rules, label, cells, values)
                else:
                    columns = _columns_headed(table, label, cells)
            except Fault as fault:
                raise fault.passing(Place(None, number, 1)) from None
    return "\n".join(lines), values


def _cells_in(line: str, count: int) -> list[str]:
    """A row's label and its `count` cells. Markdown puts a bar at each end too."""
    cells = [cell.strip() for cell in _BAR.split(line)]
    if len(cells) == count + 3 and not cells[0] and not cells[-1]:
        return cells[1:-1]
    if len(cells) != count + 1:
        raise Fault(f"a row has a label and {plural(count, 'cell')}, with | between")
    return cells


def _columns_headed(table: LogicGrid, corner: str, cells: list[str]) -> list[Column]:
    """The columns in the order of these headings."""
    headings = [column.heading for column in table.columns]
    if cells == headings and (any(headings) or not corner):
        return table.columns
    by_heading = {column.heading.casefold(): column for column in table.columns}
    if sorted(cell.casefold() for cell in cells) == sorted(by_heading):
        return [by_heading[cell.casefold()] for cell in cells]
    if corner:
        raise Fault(f"no row is called {quoted(corner)}; there are {listed(table.labels)}")
    raise Fault(f"this row has no label, and is not the headings: {' | '.join(headings)}")


def _read_row(
    table: LogicGrid, rules: Rules, label: str, cells: list[str], values: dict[int, int]
) -> None:
    for column, cell in zip(table.columns, cells, strict=True):
        if cell not in ("", ".", "_"):
            variable, value = _meaning(table, rules, table.labels.index(label), column, cell)
            if values.setdefault(variable, value) != value:
                raise Fault(f"{rules.names[variable]} is given two values")


def _meaning(
    table: LogicGrid, rules: Rules, row: int, column: Column, cell: str
) -> tuple[int, int]:
    """The variable that a cell speaks of, and its value."""
    if column.names:
        if cell not in column.names:
            raise Fault(f"{quoted(cell)} is not one of {listed(column.names, 'or')}")
        return column.variables[column.names.index(cell)], table.values[row]
    variable = column.variables[row]
    value = meaning_of(cell, rules.declaration_of[variable].alphabet, is_hole=False)
    if not isinstance(value, int):
        raise Fault(f"{rules.names[variable]} cannot be {quoted(cell)}")
    return variable, value
