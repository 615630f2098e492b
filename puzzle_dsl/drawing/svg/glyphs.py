"""Values and clues that are shapes rather than letters, and the lines of links and borders."""

from __future__ import annotations

from math import cos, sin, tau

from puzzle_dsl.drawing.svg.canvas import Canvas, point_at
from puzzle_dsl.drawing.svg.figures import chevron
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.board import Form, Item
from puzzle_dsl.model.geometry import HEADINGS, Site, ends_of
from puzzle_dsl.model.label import UNKNOWN

_CORNERS = {"◤": (0, 0), "◥": (1, 0), "◣": (0, 1), "◢": (1, 1)}  # where the right angle is
_DISCS = {"○": "white", "o": "white", "●": "black", "*": "black"}
_CORNERS_OF_LAYERS = ((0.32, -0.32), (0.32, 0.34), (-0.32, 0.34), (-0.32, -0.32))
_GREY, _CROSS = "▒", "╳"
_LINE = 0.13
_DOUBLE_GAP = 0.11


def draw_value(canvas: Canvas, site: Site, text: str, is_given: bool, is_named: bool) -> None:
    (x, y), colour = point_at(site), "ink" if is_given else "answer"
    if text == SOLID:
        half = 0.5 if is_named else 0.47
        canvas.box((x - half, y - half), (2 * half, 2 * half), colour)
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
        canvas.polygon(
            [(x + across, y + down), (x - across, y + down), (x + across, y - down)], colour
        )
    else:
        weight = "bold" if is_given else "normal"
        canvas.text((x, y), text, min(0.58, 1.0 / len(text)), colour, font_weight=weight)


def draw_on_layer(canvas: Canvas, site: Site, text: str, is_given: bool, turn: int) -> None:
    """Draw a layer's value: a shading under the digit, a stone round it, the rest in a corner."""
    (x, y), colour = point_at(site), "ink" if is_given else "answer"
    fill = "grey" if is_given else "blue"
    if text == SOLID:
        canvas.box((x - 0.5, y - 0.5), (1, 1), fill)
    elif text in ("○", "●"):
        canvas.circle((x, y), 0.42, "paper" if text == "○" else fill, colour)
    elif text != EMPTY or is_given:
        across, down = _CORNERS_OF_LAYERS[turn % len(_CORNERS_OF_LAYERS)]
        canvas.text((x + across, y + down), text, min(0.26, 0.7 / len(text)), colour)


def draw_edge(canvas: Canvas, edge: Item, colour: str) -> None:
    """Draw a link or a border. A given one, which is in ink, is a cross if it has no line."""
    x, y = point_at(edge.site)
    ends = [point_at(end) for end in ends_of(edge.site, edge.form is Form.LINK)]
    if edge.value == 2:
        across, down = (0.0, _DOUBLE_GAP) if ends[0][1] == ends[1][1] else (_DOUBLE_GAP, 0.0)
        canvas.lines(
            [[(a + way * across, b + way * down) for a, b in ends] for way in (-1, 1)], colour, 0.08
        )
    elif edge.value:
        canvas.lines([ends], colour, _LINE)
    elif colour == "ink":
        canvas.lines(
            [[(x - 0.08, y - way), (x + 0.08, y + way)] for way in (-0.08, 0.08)], colour, 0.03
        )
    if edge.value not in (0, 1, 2):
        canvas.circle((x, y), 0.17, "paper")
        canvas.text((x, y), str(edge.value), 0.28, colour)


def draw_label(canvas: Canvas, note: Item, scale: float, ink: str, is_ringed: bool) -> None:
    """Draw a clue. A plain number that `is_ringed` gets a circle, which hides the lines beneath."""
    (x, y), label = point_at(note.site), note.label
    texts = label.written_numbers()
    disc = _DISCS.get(label.symbol) or (
        "paper" if is_ringed and not label.symbol and not label.heading else ""
    )
    if disc:
        if label.heading:  # an arrow needs the whole cell
            canvas.box((x - 0.5, y - 0.5), (1, 1), "ink")
            canvas.box((x - 0.46, y - 0.46), (0.92, 0.92), disc)
        else:
            canvas.circle((x, y), 0.36 * scale, disc, "ink")
        ink = {"white": "black", "black": "white", "paper": "ink"}[disc]
    elif label.symbol == _GREY:
        canvas.box((x - 0.5, y - 0.5), (1, 1), "faint", opacity="0.4")
    elif label.symbol == _CROSS and len(texts) == 4:
        canvas.lines([[(x - 0.5, y - way), (x + 0.5, y + way)] for way in (-0.5, 0.5)], ink, 0.02)
        for text, (across, down) in zip(texts, ((0, -1), (1, 0), (0, 1), (-1, 0)), strict=True):
            canvas.text((x + 0.3 * across, y + 0.3 * down), text.strip(UNKNOWN), 0.3, ink)
        return
    elif label.symbol:
        texts = [label.symbol + ",".join(texts)]
    if label.heading:
        down, across = HEADINGS[label.heading]
        aside = (0.0, 0.0) if not texts else (0.0, -0.3) if not down else (0.3, 0.0)
        tail, tip = [
            (x + aside[0] + way * across, y + aside[1] + way * down) for way in (-0.28, 0.28)
        ]
        canvas.lines([[tail, tip], chevron(tip, tail, 0.11)], ink, 0.04)
        x, y = x - aside[0] / 3, y - aside[1] / 3
    size = (0.46 if disc or label.heading else 0.58) * scale if len(texts) == 1 else 0.36
    for at, text in enumerate(texts):
        angle = tau * (at / len(texts) - 0.375)
        reach = 0.25 * (len(texts) > 1)
        canvas.text(
            (x + reach * cos(angle), y + reach * sin(angle)),
            text,
            min(size, 1.5 * size / max(1.5, len(text) * 0.85)),
            ink,
        )
