"""A sheet as PDF. Matplotlib draws the few kinds of element that our SVG has."""

from __future__ import annotations

from collections.abc import Iterator
from io import BytesIO
from typing import TYPE_CHECKING, Any
from xml.etree.ElementTree import Element

from puzzle_dsl.base.errors import missing_extra
from puzzle_dsl.drawing.svg.sheet import MILLIMETRES, Sheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_A4 = 210, 297
_MARGIN = 15
_INCH = 25.4
_POINTS = 72


def is_pdf(path: str | None) -> bool:
    return (path or "").lower().endswith(".pdf")


def require_library() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise missing_extra("a PDF", "pdf", error) from None


def to_pdf(sheet: Sheet) -> bytes:
    require_library()
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    file = BytesIO()
    with PdfPages(file, metadata={"Title": sheet.title, "CreationDate": None}) as pdf:
        for page in sheet.pages():
            width, height = map(float, page.attrib["viewBox"].split()[2:])
            unit = min(MILLIMETRES / width, (_A4[1] - 2 * _MARGIN) / height)  # in millimetres
            figure = Figure(figsize=(_A4[0] / _INCH, _A4[1] / _INCH))
            axes = figure.add_axes((0, 0, 1, 1))
            axes.set_axis_off()
            axes.set_xlim(width / 2 - _A4[0] / 2 / unit, width / 2 + _A4[0] / 2 / unit)
            axes.set_ylim((_A4[1] - _MARGIN) / unit, -_MARGIN / unit)
            for order, (element, x, y) in enumerate(_shapes(page, 0, 0)):
                _draw(axes, element, (x, y), unit / _INCH * _POINTS, order)
            pdf.savefig(figure)
    return file.getvalue()


def _shapes(parent: Element, x: float, y: float) -> Iterator[tuple[Element, float, float]]:
    """Each with the origin of its coordinates."""
    for element in parent:
        if element.tag == "svg":
            left, top = map(float, element.attrib["viewBox"].split()[:2])
            own = float(element.attrib["x"]) - left, float(element.attrib["y"]) - top
            yield from _shapes(element, x + own[0], y + own[1])
        else:
            yield from _shapes(element, x, y) if element.tag == "g" else [(element, x, y)]


def _draw(
    axes: Axes, shape: Element, origin: tuple[float, float], points: float, order: int
) -> None:
    """`points` is the size of one of its units."""
    from matplotlib.patches import Circle, Polygon, Rectangle

    def number(name: str) -> float:
        return float(shape.get(name, "0"))

    def at(x: str | float, y: str | float) -> tuple[float, float]:
        return origin[0] + float(x), origin[1] + float(y)

    corner, width = at(number("x"), number("y")), number("stroke-width")
    style: dict[str, Any] = {
        "facecolor": shape.get("fill", "none"),
        "edgecolor": shape.get("stroke", "none"),
        "linewidth": width * points,
        "alpha": number("opacity") or None,
        "zorder": order,
    }
    if shape.tag == "text":
        font = {"size": number("font-size") * points, "weight": shape.get("font-weight", "normal")}
        align = "left" if shape.get("text-anchor") == "start" else "center"
        more: dict[str, Any] = {"color": style["facecolor"], "zorder": order, **font}
        axes.text(*corner, shape.text or "", ha=align, parse_math=False, **more)
    elif shape.tag == "rect":
        axes.add_artist(Rectangle(corner, number("width"), number("height"), **style))
    elif shape.tag == "circle":
        axes.add_artist(Circle(at(number("cx"), number("cy")), number("r"), **style))
    elif shape.tag == "polygon":
        corners = [at(*pair.split(",")) for pair in shape.attrib["points"].split()]
        axes.add_artist(Polygon(corners, **style))
    elif shape.tag == "path":
        dashes = [float(each) / width for each in shape.get("stroke-dasharray", "").split()]
        style |= {"capstyle": shape.get("stroke-linecap", "round"), "joinstyle": "round"}
        style["linestyle"] = (0, dashes) if dashes else "solid"
        for stroke in shape.attrib["d"].split("M")[1:]:
            corners = [at(*pair.split()) for pair in stroke.split("L")]
            axes.add_artist(Polygon(corners, closed=False, **style))
    else:
        raise TypeError(f"there is no way to draw a {shape.tag}")
