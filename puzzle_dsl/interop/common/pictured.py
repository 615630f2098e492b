"""What a puzzle's pictures show, to compare with those of a URL that was written and read back."""

from __future__ import annotations

from puzzle_dsl.drawing.text.spelling import in_cells, marks_on_sides
from puzzle_dsl.interop.common.variants import names
from puzzle_dsl.model.board import Form
from puzzle_dsl.model.geometry import is_cell, line_name, margin_at, site_name
from puzzle_dsl.model.model import Model


def pictured(model: Model) -> set[str]:
    """A phrase for each hole, given, clue, wall and region of the grid."""
    board, has_several = model.board(), len(model.in_force().forms[""].margins) > 1
    found = {f"the {text} in {site_name(site)}" for site, text in in_cells(board).items()}
    for site, marks in marks_on_sides(board).items():
        found |= {f"the {mark} at {site_name(site)}" for mark in marks}
    for item in board.items():
        if item.form is Form.REGION:
            found.add(f"the region {item.text()} of {names(item.cells)}")
        elif margin := margin_at(item.site, board.size):
            noun = f"{item.picture} clue" if has_several else "clue"
            found.add(f"the {noun} {item.text()} of {line_name(*margin)}")
        elif item.form is not Form.MARK and not is_cell(item.site):
            found.add(f"the {item.text() or item.form.value} at {site_name(item.site)}")
    return found
