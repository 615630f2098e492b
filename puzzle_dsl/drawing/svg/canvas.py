"""SVG elements in the units of a grid: a cell is 1 by 1, and x runs along a row.

Every colour is set for print and named by a class, which a page's style sheet can override.
"""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement

from puzzle_dsl.base.errors import printable
from puzzle_dsl.model.geometry import Position, Site

Point = tuple[float, float]

SCALE = 40
COLOURS = {
    "paper": "#ffffff",
    "ink": "#16181d",
    "white": "#ffffff",  # these two carry a meaning, so a dark page must not swap them
    "black": "#000000",
    "faint": "#9aa0ab",
    "answer": "#1d4fb8",
    "grey": "#c9ccd3",
    "red": "#f3aaa6",
    "orange": "#f7cf94",
    "green": "#9fdba4",
    "blue": "#a6cbf2",
    "purple": "#d9b3ee",
}


def centre(cell: Position) -> Point:
    return cell[1] + 0.5, cell[0] + 0.5


def point_at(site: Site) -> Point:
    return site[1] / 2, site[0] / 2


def middle(cells: list[Position]) -> Point:
    points = [centre(cell) for cell in cells]
    return sum(x for x, _ in points) / len(points), sum(y for _, y in points) / len(points)


def length(units: float) -> str:
    return f"{round(units * SCALE, 1):g}"


class Canvas:
    def __init__(self, parent: Element) -> None:
        self.element = parent

    def group(self, **attributes: str) -> Canvas:
        return Canvas(self._add("g", "", "", attributes))

    def _add(self, tag: str, fill: str, stroke: str, attributes: dict[str, str]) -> Element:
        element = SubElement(
            self.element, tag, {k.replace("_", "-"): v for k, v in attributes.items()}
        )
        paints = {paint: name for paint, name in (("fill", fill), ("stroke", stroke)) if name}
        for paint, name in paints.items():
            element.set(paint, COLOURS[name])
        if paints:
            element.set("class", " ".join(f"{paint}-{name}" for paint, name in paints.items()))
        return element

    def lines(self, paths: list[list[Point]], stroke: str, width: float, **more: str) -> None:
        data = "".join("M" + "L".join(f"{length(x)} {length(y)}" for x, y in p) for p in paths)
        if data:
            self._add("path", "", stroke, {"d": data, "stroke_width": length(width), **more})

    def polygon(self, points: list[Point], fill: str) -> None:
        self._add(
            "polygon", fill, "", {"points": " ".join(f"{length(x)},{length(y)}" for x, y in points)}
        )

    def box(self, corner: Point, size: Point, fill: str, **more: str) -> None:
        numbers = dict(zip(("x", "y", "width", "height"), map(length, corner + size), strict=True))
        self._add("rect", fill, "", numbers | more)

    def circle(self, at: Point, radius: float, fill: str, stroke: str = "") -> None:
        numbers = dict(zip(("cx", "cy", "r"), map(length, (*at, radius)), strict=True))
        self._add("circle", fill, stroke, numbers | ({"stroke_width": "1.3"} if stroke else {}))

    def text(self, at: Point, text: str, size: float, fill: str = "ink", **more: str) -> None:
        """Centred on the point. The baseline is placed here, as printers ignore other ways."""
        place = {"x": length(at[0]), "y": length(at[1] + 0.36 * size), "font_size": length(size)}
        self._add("text", fill, "", place | more).text = printable(text)
