"""The values that are left for each variable, as text."""

from __future__ import annotations

from typing import Any

from puzzle_dsl.formats.drawing import Style, draw_grid, symbols_in
from puzzle_dsl.model.domain import domain_of, interval
from puzzle_dsl.model.model import Model


def _as_set(values: Any) -> str:
    return str(
        domain_of(values) if isinstance(values, list) else interval(values["low"], values["high"])
    )


def draw_pencil_marks(model: Model, left: list[Any], style: Style) -> list[str]:
    """For each declared variable, `left` has a list of values, or a range's "low" and "high"."""
    grid, symbols = model.rules.grid, symbols_in(model, style)
    lines, cells = [], grid.position_of() if grid else {}
    if grid is not None:
        are_short = grid.domain.low >= 0 and grid.domain.high <= 9
        joint = "" if are_short or (symbols and max(map(len, symbols.values())) == 1) else ","
        marks = [
            joint.join(symbols.get(value) or str(value) for value in each) or "?"
            if isinstance(each, list)
            else _as_set(each)
            for each in left
        ]
        lines.append(draw_grid(model, marks, style))
    for variable, each in enumerate(left):
        if variable not in cells:
            is_fixed = isinstance(each, list) and len(each) == 1
            shown = f"= {each[0]}" if is_fixed else f"in {_as_set(each)}"
            lines.append(f"{model.rules.names[variable]} {shown}")
    return lines
