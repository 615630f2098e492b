"""A solution as a table, where the model matches several lists of things one to one.

A column is either a `distinct` array, with its indexes down the side, or a `distinct` group of
named variables, with the values that they share down the side.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.model.declarations import Declaration
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.rules import Rules

_FEWEST_ROWS = 3
_PLAIN = r"-?\w([\w '&.-]*\w)?"  # a text that can stand in a cell, and be read back

Groups = set[frozenset[int]]


class Column(NamedTuple):
    heading: str
    variables: list[int]
    names: list[str]  # of the variables, where those fill the cells; else their values do


class LogicGrid(NamedTuple):
    labels: list[str]
    columns: list[Column]
    values: list[int]  # that the rows stand for, where the cells name variables

    def left_out(self, rules: Rules) -> list[Declaration]:
        shown = {variable for column in self.columns for variable in column.variables}
        return [each for each in rules.declarations if not shown.issuperset(each.variables)]


@lru_cache(maxsize=1)  # for all the solutions of one puzzle
def logic_grid_of(rules: Rules) -> LogicGrid | None:
    """The table, if it holds every array and leaves out fewer variables than it has rows."""
    if rules.grid is not None:
        return None
    groups = {
        frozenset(each.scope)
        for each in rules.constraints
        if isinstance(each, Distinct) and each.is_plain and len(each.scope) >= _FEWEST_ROWS
    }
    table = (_by_index(rules, groups) or _by_value(rules, groups)) if groups else None
    if table is None or len(table.columns) < 2:
        return None
    left = table.left_out(rules)
    if len(left) >= len(table.labels) or any(each.shape for each in left):
        return None
    texts = table.labels + [name for column in table.columns for name in column.names]
    return table if all(re.fullmatch(_PLAIN, text) for text in texts) else None


def _labels(rules: Rules, array: Declaration) -> list[str]:
    return array.index_names or [rules.names[v][len(array.name) + 1 : -1] for v in array.variables]


def _by_index(rules: Rules, groups: Groups) -> LogicGrid | None:
    """Arrays with the same indexes, where those or some of the values have names."""
    arrays = [each for each in rules.declarations if len(each.shape) == 1]
    if not any(each.alphabet.names or each.index_names for each in arrays):
        return None
    labels = _labels(rules, arrays[0])
    if any(frozenset(x.variables) not in groups or _labels(rules, x) != labels for x in arrays):
        return None
    is_unclear = len(set(labels)) < len(labels)
    return (
        None
        if is_unclear
        else LogicGrid(labels, [Column(x.name, x.variables, []) for x in arrays], [])
    )


def _by_value(rules: Rules, groups: Groups) -> LogicGrid | None:
    """Groups of named variables, each declared in a row, that all share out the same values."""
    names = {x.variables[0]: x.name for x in rules.declarations if not x.shape}
    for array in rules.declarations:
        names.update(zip(array.variables, array.index_names, strict=False))
    columns: list[Column] = []
    for group in sorted(map(sorted, groups)):
        is_in_a_row = group[-1] + 1 - group[0] == len(group) == rules.domains[group[0]].size
        is_next = not columns or columns[-1].variables[-1] < group[0]
        if is_in_a_row and is_next and all(each in names for each in group):
            owner = rules.declaration_of[group[0]]
            heading = owner.name if owner.variables == group else ""
            columns.append(Column(heading, group, [names[each] for each in group]))
    variables = [variable for column in columns for variable in column.variables]
    if not columns or any(len(set(each.names)) < len(each.names) for each in columns):
        return None
    domain, alphabet = rules.domains[variables[0]], rules.declaration_of[variables[0]].alphabet
    for each in variables:
        is_alike = rules.declaration_of[each].alphabet.names == alphabet.names
        if not is_alike or not rules.domains[each].equals(domain):
            return None
    across = groups - {frozenset(column.variables) for column in columns}
    if {each for group in across if len(group) == domain.size for each in group} >= {*variables}:
        return None  # a Latin square, whose variables are no things to match
    values = list(domain.values())
    return LogicGrid([alphabet.name_of(value) for value in values], columns, values)


def draw_logic_grid(table: LogicGrid, rules: Rules, values: list[int], style: Style) -> str:
    columns = [["", *table.labels]]
    for heading, variables, names in table.columns:
        if names:
            named = list(zip(names, variables, strict=True))
            cells = [", ".join(x for x, v in named if values[v] == row) for row in table.values]
        else:
            cells = [rules.declaration_of[v].alphabet.name_of(values[v]) for v in variables]
        columns.append([heading, *cells])
    widths = [max(map(len, column)) for column in columns]
    bar, dash, cross = "│─┼" if style.unicode else "|-+"
    head, *rows = [
        f" {bar} ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True)
    ]
    rule = f"{dash}{cross}{dash}".join(dash * width for width in widths)
    return "\n".join([head, rule, *rows] if any(x.heading for x in table.columns) else rows)
