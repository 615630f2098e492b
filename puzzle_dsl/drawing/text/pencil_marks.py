"""The values that are left for each variable, as text."""

from __future__ import annotations

from typing import Any

from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_layers, is_drawn
from puzzle_dsl.model.domain import domain_of, interval
from puzzle_dsl.model.geometry import is_cell
from puzzle_dsl.model.grid import HOLE
from puzzle_dsl.model.model import Model


def _as_set(values: Any) -> str:
    return str(
        domain_of(values) if isinstance(values, list) else interval(values["low"], values["high"])
    )


def _in_a_cell(values: Any, model: Model, variable: int, style: Style) -> str:
    if not isinstance(values, list):
        return _as_set(values)
    alphabet, domain = style.fit(model.alphabet_of(variable)), model.domains[variable]
    joint = "" if (domain.low >= 0 and domain.high <= 9) or alphabet.is_short() else ","
    return joint.join(map(alphabet.show, values)) or "?"


def draw_pencil_marks(model: Model, left: list[Any], style: Style) -> list[str]:
    """Lines that show what is `left` of each variable: values, or a range's "low" and "high"."""
    lines, rules = [], model.rules
    drawn = {v for each in rules.declarations if is_drawn(model, each) for v in each.variables}
    if rules.grid is not None:
        marks = ["?"] * len(left)
        for variable in drawn.difference([HOLE]):
            each, site = left[variable], rules.sites[variable]
            if site is None or is_cell(site):
                marks[variable] = _in_a_cell(each, model, variable, style)
            elif len(each) == 1:
                marks[variable] = str(each[0])
        lines.append(draw_layers(model, marks, style))
    for variable, each in enumerate(left):
        if variable not in drawn:
            is_fixed = isinstance(each, list) and len(each) == 1
            own = model.alphabet_of(variable)
            values = own.describe(domain_of(each)) if isinstance(each, list) else _as_set(each)
            shown = f"= {own.name_of(each[0])}" if is_fixed else f"in {values}"
            lines.append(f"{model.rules.names[variable]} {shown}")
    return lines
