"""f-puzzles' cosmetic lines, shapes and cages, which carry no rule: read and written."""

from __future__ import annotations

import re
from math import floor

from puzzle_dsl.drawing.svg.canvas import COLOURS
from puzzle_dsl.formats.common.documents import text_of
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.common.colours import colour_name, ink_look
from puzzle_dsl.interop.common.drawn_lists import Look
from puzzle_dsl.interop.common.exported_sudoku import pointer_as_text, side_and_fill
from puzzle_dsl.interop.common.lz_string import Json
from puzzle_dsl.interop.common.scenery import Scenery
from puzzle_dsl.interop.common.strokes import ARROW_OF, Point, heading
from puzzle_dsl.interop.fpuzzles.reader_rules import DIRECTIONS
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position

DRAWINGS = ("line", "text", "circle", "rectangle", "cage")
_OURS = "puzzle-dsl"
OF_A_RULE = {"fromConstraint": _OURS}  # on a drawing of ours that shows a rule which is in the data
LINES_THAT_THE_SITES_DRAW = ("thermometer", "palindrome", "betweenline", "arrow")
_NAME = re.compile(r"(?i)R(-?[0-9]{1,3}(?:\.[0-9]{1,9})?)C(-?[0-9]{1,3}(?:\.[0-9]{1,9})?)")
# A cell's colour may be a place in the site's palette.
_PALETTE = "grey black red orange yellow green green blue blue purple pink".split()  # noqa: SIM905


def named(cell: Position) -> str:
    return f"R{cell[0] + 1}C{cell[1] + 1}"


def _points(names: list[str]) -> list[Point]:
    """Return the middles of these cells. Setters put a drawing anywhere with a name like R1.5C2."""
    pairs = [_NAME.findall(name)[0] for name in names]
    return [(float(row) - 0.5, float(column) - 0.5) for row, column in pairs]


def _names_in(item: Json) -> list[str]:
    lines = [name for line in item.get("lines") or [] for name in line]
    return [*(item.get("cells") or []), *filter(None, [item.get("cell")]), *lines]


def add_drawings(data: Json, imported: Imported) -> None:
    scenery = Scenery(imported)
    rules = [
        (key, item)
        for key, items in data.items()
        if key not in DRAWINGS and isinstance(items, list)
        for item in items
        if isinstance(item, dict)
    ]
    # Editors also add a drawing for each rule that the site itself does not know.
    lines = [item.get("lines") for key, item in rules if key not in LINES_THAT_THE_SITES_DRAW]
    ruled = {name for _, item in rules for name in _names_in(item)}
    for key in DRAWINGS:
        for item in data.get(key) or []:
            source = item.get("fromConstraint")
            shows_a_rule = source == _OURS or (source and ruled.issuperset(_names_in(item)))
            if not shows_a_rule and not (key == "line" and item.get("lines") in lines):
                _add(scenery, key, item)
    for key, item in rules:
        _add_empty_clue(scenery, key, item)
    for row, cells in enumerate(data["grid"]):
        for column, cell in enumerate(cells):
            for colour in [cell.get("c"), *(cell.get("cArray") or [])]:
                is_listed = str(colour) in map(str, range(len(_PALETTE)))
                name = _PALETTE[int(colour)] if is_listed else colour_name(colour)
                scenery.shade((row, column), name, Look("", (scenery.tone(colour),)))
    scenery.finish()


def _middle(item: Json) -> Point:
    points = _points(item.get("cells") or [item["cell"]])
    return sum(y for y, _ in points) / len(points), sum(x for _, x in points) / len(points)


def _add(scenery: Scenery, key: str, item: Json) -> None:
    text, outline = text_of(item.get("value")), item.get("outlineC")
    if key == "line":
        width, look = float(item.get("width") or 0) / 2, Look("", (scenery.tone(outline),))
        for line in item.get("lines") or []:
            colour = colour_name(outline or "black")
            scenery.line(_points(line), colour, bool(item.get("isArrow")), width, look)
    elif key == "cage":
        cells = [(floor(y), floor(x)) for y, x in _points(item.get("cells") or [])]
        scenery.cage(cells, text, ink_look(outline))
    elif _names_in(item):
        at, degrees = _middle(item), float(item.get("angle") or 0)
        scenery.text(at, text, degrees, look=ink_look(item.get("fontC")))
        if key != "text":
            size = float(item.get("height", 1)), float(item.get("width", 1))
            fill = item.get("baseC")
            scenery.painted_shape(at, size, key == "circle", degrees, fill, outline or "black")


def _add_empty_clue(scenery: Scenery, key: str, item: Json) -> None:
    """Add a clue with no number, which is drawn though it states nothing."""
    if key == "littlekillersum" and not int(text_of(item.get("value")).strip() or 0):
        scenery.arrow(_middle(item), DIRECTIONS[item["direction"]])
    elif key == "quadruple" and not item["values"]:
        scenery.shape(_middle(item), (0.7, 0.7), "white", is_round=True)


def drawings_of(figure: Figure) -> list[tuple[str, Json]]:
    """The site's drawings that show a figure, each with its key."""
    cells, colour = list(map(named, figure.cells)), COLOURS[figure.colour]
    text = {"value": " ".join(figure.texts), "fontC": "#000000"}
    if figure.shape == "line" or (figure.shape == "arrow" and len(cells) == 1):
        return [("line", {"lines": [cells], "outlineC": colour, "width": 0.3})]
    if figure.shape == "arrow":  # the site has no such drawing, so its head is a sign
        head = {"value": ARROW_OF[heading(*figure.cells[-2:])], "fontC": colour, "size": 0.8}
        return [
            ("line", {"lines": [cells], "outlineC": colour, "width": 0.08, "isArrow": True}),
            ("text", {"cells": cells[-1:], **head, **OF_A_RULE}),
        ]
    if figure.shape == "cage":
        return [("cage", {"cells": cells, "outlineC": "#000000", **text})]
    if figure.shape == "pointer":
        outside, text["value"] = pointer_as_text(figure)
        return [("text", {"cells": [named(outside)], "size": 0.6, **text})]
    if figure.shape in ("note", "pipe", "bead"):
        size = {"width": 0.4, "height": 0.4, "baseC": "#FFFFFF", "outlineC": "#000000"}
        key = "circle" if len(cells) > 1 else "text"
        return [(key, {"cells": cells, "size": 0.4, **size, **text})]
    side, fill = side_and_fill(figure)
    key = "circle" if figure.shape in ("disc", "ring") else "rectangle"
    look = {"width": side, "height": side, "baseC": fill, "outlineC": colour}
    return [(key, {"cells": [cell], **look}) for cell in cells]
