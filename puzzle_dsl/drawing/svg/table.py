"""Variables with no grid as SVG, each in a box under its name."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from puzzle_dsl.drawing.svg.canvas import Canvas, svg_root

MOST_VARIABLES = 900


def table_shape(count: int) -> tuple[int, int]:
    """The rows and the columns of a table for so many variables."""
    width = min(max(count, 1), max(4, round(count**0.5)))
    return -(-count // width), width


def draw_table(names: list[str], texts: dict[int, str]) -> Element:
    height, width = table_shape(len(names))
    root = svg_root((-0.2, -0.2), (width + 0.4, height + 0.4))
    boxes, captions = (Canvas(root).group(data_layer=layer) for layer in ("grid", "cage"))
    for variable, name in enumerate(names):
        y, x = divmod(variable, width)
        boxes.lines([[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)]], "faint", 0.02)
        captions.text((x + 0.5, y + 0.12), name, min(0.17, 1.6 / len(name)))
        if text := texts.get(variable):
            boxes.text((x + 0.5, y + 0.58), text, min(0.45, 1.6 / len(text)), "answer")
    return root
