"""f-puzzles' cosmetic lines, shapes and cages, which carry no rule: read and written."""

from __future__ import annotations

import re
from typing import Any

from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.drawing.svg.canvas import COLOURS
from puzzle_dsl.formats.common.documents import text_of
from puzzle_dsl.formats.common.scenery import Scenery, colour_name
from puzzle_dsl.model.drawn import Figure
from puzzle_dsl.model.grid import HEADINGS, Position

DRAWINGS = ("line", "text", "circle", "rectangle", "cage")


def named(cell: Position) -> str:
    return f"R{cell[0] + 1}C{cell[1] + 1}"


def cells_named(names: list[str]) -> list[Position]:
    pairs = [re.findall("-?[0-9]{1,3}", name) for name in names]
    return [(int(row) - 1, int(column) - 1) for row, column in pairs]


def add_drawings(data: dict[str, Any], draft: Draft) -> None:
    scenery = Scenery(draft)
    # Editors also add a drawing for each line whose rule the site itself does not know.
    ruled = [
        item["lines"]
        for key, items in data.items()
        if key not in DRAWINGS and isinstance(items, list)
        for item in items
        if isinstance(item, dict) and "lines" in item
    ]
    for key in DRAWINGS:
        for item in data.get(key) or []:
            if "fromConstraint" not in item and item.get("lines") not in ruled:
                _add(scenery, key, item)
    for row, cells in enumerate(data["grid"]):
        for column, cell in enumerate(cells):
            for colour in [cell.get("c"), *(cell.get("cArray") or [])]:
                scenery.shade((row, column), colour_name(colour))
    scenery.finish()


def _add(scenery: Scenery, key: str, item: dict[str, Any]) -> None:
    cells, words = cells_named(item.get("cells") or []), text_of(item.get("value"))
    if key == "line":
        for line in item.get("lines") or []:
            scenery.path(cells_named(line), colour_name(item.get("outlineC")))
    elif key == "cage":
        scenery.cage(cells, words)
    elif cells:
        y, x = (sum(cell[axis] for cell in cells) / len(cells) + 0.5 for axis in (0, 1))
        scenery.text((y, x), words)
        if key != "text":
            size = float(item.get("height", 1)), float(item.get("width", 1))
            scenery.shape((y, x), size, colour_name(item.get("baseC")) or "white", key == "circle")


def drawings_of(figure: Figure) -> list[tuple[str, dict[str, Any]]]:
    """Each with its key."""
    cells, colour = list(map(named, figure.cells)), COLOURS[figure.colour]
    words = {"value": " ".join(figure.words), "fontC": "#000000"}
    if figure.shape in ("line", "arrow"):
        width = 0.3 if figure.shape == "line" else 0.08
        return [("line", {"lines": [cells], "outlineC": colour, "width": width})]
    if figure.shape == "cage":
        return [("cage", {"cells": cells, "outlineC": "#000000", **words})]
    if figure.shape == "pointer":
        (down, across), (row, column) = HEADINGS[figure.words[0]], figure.cells[0]
        words["value"] = " ".join(figure.words[1:])
        return [("text", {"cells": [named((row - down, column - across))], "size": 0.6, **words})]
    if figure.shape in ("note", "pipe", "bead"):
        size = {"width": 0.4, "height": 0.4, "baseC": "#FFFFFF", "outlineC": "#000000"}
        return [
            ("circle" if len(cells) > 1 else "text", {"cells": cells, "size": 0.4, **size, **words})
        ]
    side, fill = (
        1 if figure.shape == "shade" else 0.8,
        "#FFFFFF" if figure.shape == "ring" else colour,
    )
    key = "circle" if figure.shape in ("disc", "ring") else "rectangle"
    look = {"width": side, "height": side, "baseC": fill, "outlineC": colour}
    return [(key, {"cells": [cell], **look}) for cell in cells]
