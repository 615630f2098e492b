"""The shapes that a rule can `draw`, and edge marks, in SVG."""

from __future__ import annotations

from math import hypot

from puzzle_dsl.drawing.svg.canvas import Canvas, Point, centre, middle, point_at
from puzzle_dsl.model.board import LESS, Item
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import HEADINGS

_RING = 0.4


def _toward(start: Point, end: Point, distance: float) -> Point:
    share = distance / (hypot(end[0] - start[0], end[1] - start[1]) or 1)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def chevron(tip: Point, behind: Point, size: float) -> list[Point]:
    x, y = _toward(tip, behind, size)
    across, down = 0.8 * (tip[1] - y), 0.8 * (x - tip[0])
    return [(x + across, y + down), tip, (x - across, y - down)]


def draw_figure(canvas: Canvas, figure: Figure) -> None:
    points, colour = [centre(cell) for cell in figure.cells], figure.colour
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
    elif figure.shape == "pipe":
        (x, y), ways = points[0], map(HEADINGS.__getitem__, figure.words)
        canvas.lines(
            [[(x, y), (x + across / 2, y + down / 2)] for down, across in ways], "ink", 0.2
        )
    elif figure.shape == "bead":
        (down, across), (x, y) = HEADINGS[figure.words[0]], points[0]
        canvas.circle((x, y), 0.34, "paper", "ink")
        canvas.circle((x + 0.34 * across, y + 0.34 * down), 0.1, "ink")
        canvas.text((x, y), " ".join(figure.words[1:]), 0.42)
    elif figure.shape == "note":
        _note(canvas, figure)
    elif figure.shape == "pointer":
        (down, across), (x, y) = HEADINGS[figure.words[0]], points[0]
        tip, tail = (x - 0.56 * across, y - 0.56 * down), (x - 0.76 * across, y - 0.76 * down)
        canvas.lines([[tail, tip], chevron(tip, tail, 0.1)], "ink", 0.035)
        canvas.text((x - 1.04 * across, y - 1.04 * down), " ".join(figure.words[1:]), 0.42)
    for x, y in points:
        if figure.shape == "disc":
            canvas.circle((x, y), 0.37, colour)
        elif figure.shape == "square":
            canvas.box((x - 0.36, y - 0.36), (0.72, 0.72), colour)
        elif figure.shape == "shade":
            canvas.box((x - 0.5, y - 0.5), (1, 1), colour, opacity="0.5")


def _note(canvas: Canvas, figure: Figure) -> None:
    (x, y), words = middle(figure.cells), figure.words
    if len(figure.cells) == 1:
        canvas.text((x, y - 0.37), " ".join(words), 0.2)
        return
    canvas.circle((x, y), 0.26, "paper", "ink")
    rows = (
        [words]
        if len(words) < 3
        else [words[: (len(words) + 1) // 2], words[(len(words) + 1) // 2 :]]
    )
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
