"""SudokuPad's lines, arrows, underlays and overlays, which carry no rule."""

from __future__ import annotations

from puzzle_dsl.formats.common.documents import text_of
from puzzle_dsl.interop.common.colours import colour_name, ink_look
from puzzle_dsl.interop.common.drawn_lists import Look
from puzzle_dsl.interop.common.lz_string import Json
from puzzle_dsl.interop.common.scenery import Scenery
from puzzle_dsl.interop.common.strokes import Point, follows_grid_lines, paths_in_svg

PIXELS_A_CELL = 64
_THICKEST_GRID_LINE = 2


def add_drawings(data: Json, scenery: Scenery, corner: Point) -> None:
    """Add the drawings of a board on which the grid starts at `corner`."""
    for key in ("lines", "arrows"):
        for line in filter(None, data.get(key) or []):
            _add_line(scenery, line, corner, key == "arrows")
    for shape in filter(None, (data.get("underlays") or []) + (data.get("overlays") or [])):
        _add_shape(scenery, shape, corner)


def _point(pair: Point, corner: Point) -> Point:
    return float(pair[0]) - corner[0], float(pair[1]) - corner[1]


def _add_line(scenery: Scenery, line: Json, corner: Point, is_arrow: bool) -> None:
    stroke, fill = line.get("color") or line.get("stroke"), line.get("fill")
    paint = fill if colour_name(fill) not in ("", "white") else stroke or fill
    colour, thickness = colour_name(paint), float(line.get("thickness") or 0)
    hint = "dashed" if line.get("stroke-dasharray") else ""
    look = Look("filled" if paint is fill else hint, (scenery.tone(paint), scenery.tone(stroke)))
    given = list(filter(None, line.get("wayPoints") or []))
    for path in [given] if given else paths_in_svg(text_of(line.get("d")), PIXELS_A_CELL):
        points = [_point(pair, corner) for pair in path]
        is_faint = colour == "grey" or (colour == "black" and thickness <= _THICKEST_GRID_LINE)
        if not (line.get("target") == "cell-grids" and is_faint and follows_grid_lines(points)):
            scenery.line(points, colour, is_arrow, thickness / PIXELS_A_CELL, look)


def _add_shape(scenery: Scenery, shape: Json, corner: Point) -> None:
    at, degrees = _point(shape["center"], corner), float(shape.get("angle") or 0)
    size = float(shape.get("height") or 0), float(shape.get("width") or 0)
    font = shape.get("fontSize")
    height = font / PIXELS_A_CELL if isinstance(font, (int, float)) else 1
    ink = ink_look(shape.get("textColor") or shape.get("color"))
    scenery.text(at, text_of(shape.get("text")), degrees, height, ink)
    fill, outline = shape.get("backgroundColor"), shape.get("borderColor")
    scenery.painted_shape(at, size, bool(shape.get("rounded")), degrees, fill, outline)
