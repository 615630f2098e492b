"""The values that are left for each variable, as text."""

from __future__ import annotations

from typing import Any

from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_grid, is_drawn
from puzzle_dsl.model.domain import domain_of, interval
from puzzle_dsl.model.grid import HOLE
from puzzle_dsl.model.model import Model


def _as_set(values: Any) -> str:
    return str(
        domain_of(values) if isinstance(values, list) else interval(values["low"], values["high"])
    )


def draw_pencil_marks(model: Model, left: list[Any], style: Style) -> list[str]:
    """For each declared variable, `left` has a list of values, or a range's "low" and "high"."""
    grid, alphabet = model.rules.grid, style.fit(model.grid_alphabet())
    lines, rules = [], model.rules
    drawn = {v for each in rules.declarations if is_drawn(model, each) for v in each.variables}
    if grid is not None:
        are_short = grid.domain.low >= 0 and grid.domain.high <= 9
        joint = "" if are_short or alphabet.is_short() else ","
        marks = [
            joint.join(map(alphabet.show, each)) or "?" if isinstance(each, list) else _as_set(each)
            for each in left
        ]
        for variable in drawn.difference(rules.cell_of, [HOLE]):
            marks[variable] = str(left[variable][0]) if len(left[variable]) == 1 else "?"
        lines.append(draw_grid(model, marks, style))
    for variable, each in enumerate(left):
        if variable not in drawn:
            is_fixed = isinstance(each, list) and len(each) == 1
            own = model.alphabet_of(variable)
            values = own.words_for(domain_of(each)) if isinstance(each, list) else _as_set(each)
            shown = f"= {own.word(each[0])}" if is_fixed else f"in {values}"
            lines.append(f"{model.rules.names[variable]} {shown}")
    return lines
