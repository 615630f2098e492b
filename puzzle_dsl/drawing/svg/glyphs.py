"""Values and clues that are shapes rather than letters, and the lines of links and borders."""

from __future__ import annotations

from math import cos, sin, tau

from puzzle_dsl.drawing.plan import quarters
from puzzle_dsl.drawing.svg.canvas import Canvas, Point, moved, point_at
from puzzle_dsl.drawing.svg.figures import chevron
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.board import Form, Item
from puzzle_dsl.model.geometry import HEADINGS, Site, ends_of

_CORNERS = {"◤": (0, 0), "◥": (1, 0), "◣": (0, 1), "◢": (1, 1)}  # where the right angle is
_DISCS = {"○": "white", "o": "white", "●": "black", "*": "black"}
_CORNERS_OF_LAYERS = ((0.32, -0.32), (0.32, 0.34), (-0.32, 0.34), (-0.32, -0.32))
_GREY = "▒"
_LINE = 0.13
_DOUBLE_GAP = 0.11


def segment(side: Site, is_link: bool = False) -> list[Point]:
    """The ends of a line along a side, or of a link across it."""
    return [point_at(end) for end in ends_of(side, is_link)]


def _cross(x: float, y: float, reach: float) -> list[list[Point]]:
    return [[(x - reach, y - way), (x + reach, y + way)] for way in (-reach, reach)]


def draw_value(canvas: Canvas, site: Site, text: str, is_given: bool, is_named: bool) -> None:
    (x, y), colour = point_at(site), "ink" if is_given else "answer"
    if text == SOLID:
        canvas.square((x, y), 1 if is_named else 0.94, colour)
    elif is_named and text == EMPTY:
        if is_given:
            canvas.circle((x, y), 0.06, colour)
    elif is_named and text in ("○", "●"):
        canvas.circle((x, y), 0.36, "white" if text == "○" else colour, colour)
    elif is_named and text in ("╲", "╱"):
        way = 0.5 if text == "╲" else -0.5
        canvas.lines([[(x - 0.5, y - way), (x + 0.5, y + way)]], colour, 0.09)
    elif is_named and text in _CORNERS:
        across, down = (part - 0.5 for part in _CORNERS[text])
        corners = [(x + across, y + down), (x - across, y + down), (x + across, y - down)]
        canvas.polygon(corners, colour)
    else:
        weight = "bold" if is_given else "normal"
        canvas.text((x, y), text, min(0.58, 1.0 / len(text)), colour, font_weight=weight)


def draw_on_layer(canvas: Canvas, site: Site, text: str, is_given: bool, turn: int) -> None:
    """Draw a layer's value: a shading under the digit, a stone round it, the rest in a corner."""
    (x, y), colour = point_at(site), "ink" if is_given else "answer"
    fill = "grey" if is_given else "blue"
    if text == SOLID:
        canvas.square((x, y), 1, fill)
    elif text in ("○", "●"):
        canvas.circle((x, y), 0.42, "paper" if text == "○" else fill, colour)
    elif text != EMPTY or is_given:
        across, down = _CORNERS_OF_LAYERS[turn % len(_CORNERS_OF_LAYERS)]
        canvas.text((x + across, y + down), text, min(0.26, 0.7 / len(text)), colour)


def draw_edge(canvas: Canvas, edge: Item, colour: str) -> None:
    """Draw a link or a border. A given one, which is in ink, is a cross if it has no line."""
    (x, y), ends = point_at(edge.site), segment(edge.site, edge.form is Form.LINK)
    if edge.value == 2:
        step = (1, 0) if ends[0][1] == ends[1][1] else (0, 1)
        pair = [[moved(end, step, gap) for end in ends] for gap in (-_DOUBLE_GAP, _DOUBLE_GAP)]
        canvas.lines(pair, colour, 0.08)
    elif edge.value:
        canvas.lines([ends], colour, _LINE)
    elif colour == "ink":
        canvas.lines(_cross(x, y, 0.08), colour, 0.03)
    if edge.value not in (0, 1, 2):
        canvas.circle((x, y), 0.17, "paper")
        canvas.text((x, y), str(edge.value), 0.28, colour)


def draw_in_hole(canvas: Canvas, item: Item) -> None:
    (x, y), heading = point_at(item.site), item.label.heading
    if not heading:
        canvas.text((x, y), item.text(), 0.58, "paper")
        return
    canvas.lines([[(x - 0.48, y - 0.48), (x + 0.48, y + 0.48)]], "paper", 0.025)
    way = 1 if heading == "down" else -1
    canvas.text((x - 0.2 * way, y + 0.24 * way), item.text(), 0.34, "paper")


def draw_label(canvas: Canvas, item: Item, scale: float, ink: str, is_ringed: bool) -> None:
    """Draw a clue. A plain number that `is_ringed` gets a circle, which hides the lines beneath."""
    (x, y), label = point_at(item.site), item.label
    texts, is_plain = label.written_numbers(), not label.symbol and not label.heading
    disc = "paper" if is_ringed and is_plain else _DISCS.get(label.symbol)
    if disc:
        if label.heading:  # an arrow needs the whole cell
            canvas.square((x, y), 1, "ink")
            canvas.square((x, y), 0.92, disc)
        else:
            canvas.circle((x, y), 0.36 * scale, disc, "ink")
        ink = {"white": "black", "black": "white", "paper": "ink"}[disc]
    elif label.symbol == _GREY:
        canvas.square((x, y), 1, "faint", opacity="0.4")
    elif parts := quarters(label):
        canvas.lines(_cross(x, y, 0.5), ink, 0.02)
        for heading, text in parts.items():
            canvas.text(moved((x, y), HEADINGS[heading], 0.3), text, 0.3, ink)
        return
    elif label.symbol:
        texts = [label.symbol + ",".join(texts)]
    if label.heading:
        step, middle = HEADINGS[label.heading], (x, y)
        if texts:  # the arrow and the number make room for each other
            aside = HEADINGS["right" if step[0] else "up"]
            middle, (x, y) = moved(middle, aside, 0.3), moved(middle, aside, -0.1)
        tail, tip = moved(middle, step, -0.28), moved(middle, step, 0.28)
        canvas.lines([[tail, tip], chevron(tip, tail, 0.11)], ink, 0.04)
    size, reach = 0.36, 0.25  # several numbers stand in a ring
    if len(texts) == 1:
        size, reach = scale * (0.46 if disc or label.heading else 0.58), 0
    for at, text in enumerate(texts):
        angle = tau * (at / len(texts) - 0.375)
        fitted = min(size, 1.5 * size / max(1.5, len(text) * 0.85))
        canvas.text((x + reach * cos(angle), y + reach * sin(angle)), text, fitted, ink)
