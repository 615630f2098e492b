"""SVG elements in the units of a grid: a cell is 1 by 1, and x runs along a row.

Every colour is set for print and named by a class, which a page's style sheet can override.
"""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement, tostring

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


def moved(point: Point, step: tuple[int, int], distance: float) -> Point:
    """The point that lies so many steps further. A step is down and across, as a heading's is."""
    return point[0] + step[1] * distance, point[1] + step[0] * distance


def length(units: float) -> str:
    return f"{round(units * SCALE, 1):g}"


class Canvas:
    """An SVG element, to which shapes are added as its children."""

    def __init__(self, parent: Element) -> None:
        self.element = parent

    def group(self, **attributes: str) -> Canvas:
        return Canvas(self._add("g", "", "", attributes))

    def _add(self, tag: str, fill: str, stroke: str, attributes: dict[str, str]) -> Element:
        hyphenated = {name.replace("_", "-"): value for name, value in attributes.items()}
        element = SubElement(self.element, tag, hyphenated)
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
        corners = " ".join(f"{length(x)},{length(y)}" for x, y in points)
        self._add("polygon", fill, "", {"points": corners})

    def box(self, corner: Point, size: Point, fill: str, **more: str) -> None:
        numbers = dict(zip(("x", "y", "width", "height"), map(length, corner + size), strict=True))
        self._add("rect", fill, "", numbers | more)

    def square(self, at: Point, side: float, fill: str, **more: str) -> None:
        self.box((at[0] - side / 2, at[1] - side / 2), (side, side), fill, **more)

    def circle(self, at: Point, radius: float, fill: str, stroke: str = "") -> None:
        numbers = dict(zip(("cx", "cy", "r"), map(length, (*at, radius)), strict=True))
        self._add("circle", fill, stroke, numbers | ({"stroke_width": "1.3"} if stroke else {}))

    def text(self, at: Point, text: str, size: float, fill: str = "ink", **more: str) -> None:
        """Add a centred text. Its baseline is placed here, as printers ignore other ways."""
        place = {"x": length(at[0]), "y": length(at[1] + 0.36 * size), "font_size": length(size)}
        self._add("text", fill, "", place | more).text = printable(text)


def as_text(root: Element) -> str:
    """The SVG as text: in ASCII, so that it is right in whatever encoding it is printed."""
    return tostring(root).decode() + "\n"


def svg_root(corner: Point, size: Point) -> Element:
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img", fill="none")
    root.attrib |= {
        "viewBox": " ".join(map(length, corner + size)),
        "width": length(size[0]),
        "height": length(size[1]),
        "font-family": "Helvetica, Arial, sans-serif",
        "text-anchor": "middle",
        "stroke-linecap": "round",
        "stroke-linejoin": "round",
    }
    Canvas(root).box(corner, size, "paper")
    return root


def extent_of(svg: Element) -> Point:
    """The width and height of an SVG in its own units, however large it is shown."""
    _, _, width, height = svg.attrib["viewBox"].split()
    return float(width) / SCALE, float(height) / SCALE


def place_in(page: Element, picture: Element, corner: Point, scale: float = 1) -> None:
    width, height = (side * scale for side in extent_of(picture))
    sides = zip(("x", "y", "width", "height"), (*corner, width, height), strict=True)
    picture.attrib |= {name: length(value) for name, value in sides}
    picture.attrib.pop("xmlns", None)
    page.append(picture)
