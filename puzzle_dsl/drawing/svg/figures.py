"""The shapes that a rule can `draw`, and marks and regions, in SVG."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product
from math import hypot

from puzzle_dsl.drawing.plan import CLOCKWISE, PRINTED_SIGNS
from puzzle_dsl.drawing.svg.canvas import Canvas, Point, centre, moved, point_at
from puzzle_dsl.model.board import LESS, Item
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import HEADINGS, Position

# The layer of the SVG for each shape that is not on the layer "shape".
LAYER_OF = {"shade": "shade", "line": "line", "arrow": "line"}
LAYER_OF |= dict.fromkeys(("note", "pointer", "bead"), "mark")
_RING = 0.4
_INSET = 0.09  # of a cage's dashes


def _toward(start: Point, end: Point, distance: float) -> Point:
    share = distance / (hypot(end[0] - start[0], end[1] - start[1]) or 1)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def chevron(tip: Point, behind: Point, size: float) -> list[Point]:
    x, y = _toward(tip, behind, size)
    across, down = 0.8 * (tip[1] - y), 0.8 * (x - tip[0])
    return [(x + across, y + down), tip, (x - across, y - down)]


def outline(region: Iterable[Position], inset: float = 0) -> list[list[Point]]:
    """A segment for each side of a cell that has no other cell of the region beyond it."""
    cells, steps, segments = set(region), [HEADINGS[each] for each in CLOCKWISE], []
    for (row, column), (down, across) in product(sorted(cells), steps):
        if (row + down, column + across) not in cells:
            middle, ends = moved(centre((row, column)), (down, across), 0.5 - inset), []
            for along in ((-across, -down), (across, down)):
                y, x = row + along[0], column + along[1]
                reach = 0.5 + inset if (y + down, x + across) in cells else 0.5
                ends.append(moved(middle, along, reach if (y, x) in cells else 0.5 - inset))
            segments.append(ends)
    return segments


def draw_region(canvas: Canvas, cells: Iterable[Position], text: str, is_walled: bool) -> None:
    if is_walled:
        canvas.lines(outline(cells), "ink", 0.06)
    else:
        dashes = outline(cells, _INSET)
        canvas.lines(dashes, "ink", 0.022, stroke_dasharray="3 2.4", stroke_linecap="butt")
    if text:
        (row, column), text = min(cells), text.translate(PRINTED_SIGNS)
        canvas.box((column + 0.05, row + 0.05), (0.14 * len(text) + 0.04, 0.24), "paper")
        canvas.text((column + 0.07, row + 0.17), text, 0.24, text_anchor="start")


def draw_figure(canvas: Canvas, figure: Figure) -> None:
    points, colour, texts = list(map(centre, figure.cells)), figure.colour, figure.texts
    dark = "faint" if colour == "grey" else colour
    runs = [cells if len(cells) > 1 else cells * 2 for cells in figure.strokes()]
    strokes = [[centre(cell) for cell in cells] for cells in runs]
    if figure.shape == "line":
        canvas.lines(strokes, colour, 0.24)
    elif figure.shape == "arrow" and len(points) > 1:
        tip = _toward(points[-1], points[-2], -0.2)
        strokes[0][0], strokes[-1][-1] = _toward(points[0], points[1], _RING), tip
        canvas.lines([*strokes, chevron(tip, points[-2], 0.16)], dark, 0.05)
    elif figure.shape == "ring":
        canvas.lines(strokes, dark, 2 * _RING + 0.04)
        canvas.lines(strokes, "paper", 2 * _RING - 0.06)
    elif figure.shape == "cage":
        draw_region(canvas, figure.cells, " ".join(texts), False)
    elif figure.shape == "pipe":
        ends = [moved(points[0], HEADINGS[heading], 0.5) for heading in texts]
        canvas.lines([[points[0], end] for end in ends], "ink", 0.2)
    elif figure.shape == "bead":
        canvas.circle(points[0], 0.34, "paper", "ink")
        canvas.circle(moved(points[0], HEADINGS[texts[0]], 0.34), 0.1, "ink")
        canvas.text(points[0], " ".join(texts[1:]), 0.42)
    elif figure.shape == "note":
        _note(canvas, points, texts)
    elif figure.shape == "pointer":
        tip, tail, behind = (moved(points[0], HEADINGS[texts[0]], -x) for x in (0.56, 0.76, 1.04))
        canvas.lines([[tail, tip], chevron(tip, tail, 0.1)], "ink", 0.035)
        canvas.text(behind, " ".join(texts[1:]), 0.42)
    for point in points:
        if figure.shape == "disc":
            canvas.circle(point, 0.37, colour)
        elif figure.shape == "square":
            canvas.square(point, 0.72, colour)
        elif figure.shape == "shade":
            canvas.square(point, 1, colour, opacity="0.5")


def _note(canvas: Canvas, points: list[Point], texts: list[str]) -> None:
    x, y = (sum(axis) / len(points) for axis in zip(*points, strict=True))
    if len(points) == 1:
        canvas.text((x, y - 0.37), " ".join(texts), 0.2)
        return
    canvas.circle((x, y), 0.26, "paper", "ink")
    half = (len(texts) + 1) // 2
    rows = [texts] if len(texts) < 3 else [texts[:half], texts[half:]]
    for index, row in enumerate(rows):
        canvas.text((x, y + 0.2 * (index - (len(rows) - 1) / 2)), " ".join(row), 0.21)


def draw_mark(canvas: Canvas, mark: Item, shift: float) -> None:
    """Draw a mark, moved along its side by `shift` to make room for another."""
    (first, second), (x, y), text = map(centre, mark.cells), point_at(mark.site), mark.text()
    at = (x, y + shift) if first[1] == second[1] else (x + shift, y)
    if text in ("o", "*"):
        canvas.circle(at, 0.12, "white" if text == "o" else "black", "ink")
        return
    canvas.circle(at, 0.18, "paper")
    if text == LESS:
        canvas.lines([chevron(_toward(at, first, 0.08), second, 0.17)], "ink", 0.05)
    else:
        canvas.text(at, text, 0.34, font_weight="bold")
