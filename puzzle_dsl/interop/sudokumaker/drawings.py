"""The looks of a constraint that is not applied, or that is only cosmetic."""

from __future__ import annotations

from puzzle_dsl.formats.common.documents import text_of
from puzzle_dsl.interop.common.colours import colour_name, ink_look
from puzzle_dsl.interop.common.drawn_lists import Look
from puzzle_dsl.interop.common.lz_string import Json
from puzzle_dsl.interop.common.scenery import Scenery
from puzzle_dsl.interop.common.strokes import WAYS, Point, middle_of, point_of
from puzzle_dsl.interop.sudokumaker.grid import MakerGrid, Type
from puzzle_dsl.model.geometry import site_between


def _point(vector: Json) -> Point:
    return float(vector["y"]), float(vector["x"])


def add_drawing(scenery: Scenery, grid: MakerGrid, item: Json) -> None:
    style = item.get("style") or {}
    colour = colour_name(style.get("color") or style.get("lines", {}).get("color")) or "grey"
    for line in item.get("lines", []) + item.get("thermometers", []):
        if item["type"] == Type.COSMETIC_LINES:
            width = float(style.get("thickness") or 0)
            look = Look("", (scenery.tone(style.get("color")),))
            scenery.line(list(map(_point, line)), colour, width=width, look=look)
        else:
            scenery.path(grid.cells(line), colour)
    for cage in item.get("cages", []) + (item.get("input") or {}).get("groups", []):
        ink = ink_look(style.get("cage", {}).get("color"))
        scenery.cage(grid.cells(cage["cells"]), text_of(cage.get("value") or ""), ink)
    for cell in grid.cells(item.get("cells", [])):
        scenery.shade(cell, colour)
    if item["type"] == Type.CLONE:
        for group in item.get("groups", []):
            scenery.cage(grid.cells(group), "")
    for bulb in item.get("bulbsWithArrows", []):
        for line in bulb["arrows"]:
            scenery.path(grid.cells(line), colour, is_arrow=True)
    for clue in item.get("clues", []):
        _add_clue(scenery, grid, item["type"], clue)
    for symbol in item.get("symbols", []):
        if isinstance(symbol, dict):
            _add_symbol(scenery, _point(symbol["position"]), symbol["params"])
        else:
            x, y, index = [*symbol, 0][:3]
            _add_symbol(scenery, (float(y), float(x)), item["params"][index or 0])


def _add_clue(scenery: Scenery, grid: MakerGrid, kind: int, clue: Json) -> None:
    text = text_of(clue.get("value"))
    if "edge" in clue:
        site = site_between(*grid.edge(clue["edge"]))
        if kind == Type.XV:
            scenery.text(point_of(site), {"5": "V", "10": "X"}.get(text, text))
        else:
            colour, usual = ("black", "2") if kind == Type.RATIO else ("white", "1")
            scenery.mark(site, colour, "circle")
            scenery.text(point_of(site), "" if text == usual else text)
    elif "corner" in clue:
        scenery.text(grid.corner(clue["corner"]), " ".join(map(text_of, clue["digits"])))
    else:
        outside = grid.outside(clue["outerCell"])
        scenery.text(middle_of(outside), text)
        if clue.get("diagonal"):
            _, way = grid.seen_from(outside, clue["diagonal"])
            scenery.arrow(middle_of(outside), way)


def _add_symbol(scenery: Scenery, at: Point, look: Json) -> None:
    degrees = float(look.get("angle") or 0)
    if look["type"] == "text":
        scenery.text(at, text_of(look["text"]), degrees, look=ink_look(look.get("fill")))
    elif look["type"] == "arrow":
        scenery.arrow(at, WAYS[round(degrees / 45) % 8], ink_look(look.get("stroke")))
    else:
        is_round = look["type"] == "ellipse"
        size = (2 * look["ry"], 2 * look["rx"]) if is_round else (look["height"], look["width"])
        outline = look.get("stroke") or "black"
        scenery.painted_shape(at, size, is_round, degrees, look.get("fill"), outline)
