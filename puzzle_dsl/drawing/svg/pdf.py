"""Our SVG as PDF or PNG. Matplotlib's renderers draw the few kinds of element that it has."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import Element

from puzzle_dsl.base.errors import missing_extra
from puzzle_dsl.drawing.svg.canvas import SCALE, Point

_INCH = 2.54  # a page's unit is the centimetre
_PIXELS_A_CELL = 80
_MOST_PIXELS = 6000
_SPECK = 0.02  # of the SVG's units
_DRAWING = threading.RLock()  # the filter of warnings and the style are those of the whole process
_FONT = "DejaVu Sans"  # it comes with Matplotlib
_FALLBACKS = (
    "Noto Sans CJK JP",
    "Noto Sans",
    "Arial Unicode MS",
    "Hiragino Sans",
    "Microsoft YaHei",
    "WenQuanYi Zen Hei",
    "IPAGothic",
    "Unifont",
)

_Frame = tuple[float, float, float]  # an origin and a scale


def is_pdf(path: str | None) -> bool:
    return (path or "").lower().endswith(".pdf")


def require_library() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise missing_extra("a PDF or a PNG", "pdf", error) from None


@cache
def _families() -> list[str]:
    require_library()
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    return [_FONT, *[name for name in _FALLBACKS if name in installed]]


@cache
def _font(size: float, weight: str) -> Any:
    families = _families()
    from matplotlib.font_manager import FontProperties

    return FontProperties(family=families, weight=weight, size=size)


def lacking_letters(text: str) -> str:
    """The letters of the text that no font here has."""
    families = _families()
    from matplotlib.font_manager import findfont, get_font

    known = [get_font(findfont(name)).get_charmap() for name in families]
    lacking = {letter for letter in text if not any(ord(letter) in own for own in known)}
    return "".join(sorted(letter for letter in lacking if not letter.isspace()))


@contextmanager
def _quietly() -> Iterator[None]:
    """Silence the warning for each missing letter. `lacking_letters` tells of them once."""
    import logging

    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    with _DRAWING, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        yield


@lru_cache(maxsize=20_000)
def text_width(text: str, weight: str = "normal") -> float:
    """The width of the text at a font size of 1."""
    font = _font(100, weight)
    from matplotlib.textpath import text_to_path

    with _quietly():
        return float(text_to_path.get_text_width_height_descent(text, font, False)[0]) / 100


def to_pdf(pages: Iterable[Element], title: str = "", author: str = "") -> bytes:
    require_library()
    from matplotlib import rc_context
    from matplotlib.backends.backend_pdf import PdfPages

    file, about = BytesIO(), {"Title": title, "Author": author, "CreationDate": None}
    # Type 42 embeds the font itself, so that the text can be searched and copied.
    with _quietly(), rc_context({"pdf.fonttype": 42}), PdfPages(file, metadata=about) as pdf:
        for page in pages:
            pdf.savefig(_figure(page, 1 / _INCH))
    return file.getvalue()


def to_png(picture: Element) -> bytes:
    require_library()
    file, longest = BytesIO(), max(_box(picture)[2:]) / SCALE
    dpi = min(_PIXELS_A_CELL, _MOST_PIXELS // longest)
    with _quietly():
        _figure(picture, 1).savefig(file, format="png", dpi=dpi)
    return file.getvalue()


def _box(svg: Element) -> list[float]:
    return [float(each) for each in svg.attrib["viewBox"].split()]


def _figure(page: Element, inches_a_unit: float) -> Any:
    from matplotlib.artist import Artist
    from matplotlib.figure import Figure

    left, top, width, height = _box(page)

    class Shapes(Artist):
        """One artist for all, as one for each would take ten times as long."""

        def draw(self, renderer: Any) -> None:
            scale = figure.bbox.width / width
            for shape, frame in _shapes(page, (-left * scale, -top * scale, scale)):
                _draw(renderer, shape, frame, figure.bbox.height, 72 / figure.dpi)

    figure = Figure(figsize=(width / SCALE * inches_a_unit, height / SCALE * inches_a_unit))
    figure.add_artist(Shapes())
    return figure


def _shapes(parent: Element, frame: _Frame) -> Iterator[tuple[Element, _Frame]]:
    x, y, scale = frame
    for element in parent:
        if element.tag == "svg":
            left, top, width, _ = _box(element)
            own = scale * float(element.attrib["width"]) / width
            across, down = (scale * float(element.get(axis, "0")) for axis in "xy")
            yield from _shapes(element, (x + across - left * own, y + down - top * own, own))
        else:
            yield from _shapes(element, frame) if element.tag == "g" else [(element, frame)]


def _draw(renderer: Any, shape: Element, frame: _Frame, height: float, points: float) -> None:
    """Draw one element. `points` is the size of one of the renderer's pixels."""
    from matplotlib.colors import to_rgba
    from matplotlib.transforms import Affine2D

    (x, y, scale), pen = frame, renderer.new_gc()
    fill, stroke = shape.get("fill"), shape.get("stroke")
    if shape.tag == "text":
        text = shape.text or ""
        weight = shape.get("font-weight", "normal")
        size = float(shape.attrib["font-size"]) * scale
        share = {"start": 0, "end": 1}.get(shape.get("text-anchor", ""), 0.5)
        left = x + float(shape.attrib["x"]) * scale
        if share:
            left -= share * size * text_width(text, weight)
        down, font = y + float(shape.attrib["y"]) * scale, _font(round(size * points, 1), weight)
        pen.set_foreground(fill)
        renderer.draw_text(pen, left, down if renderer.flipy() else height - down, text, font, 0)
    else:
        pen.set_linewidth(float(shape.get("stroke-width", "0")) * scale * points)
        pen.set_foreground(stroke or fill)
        pen.set_capstyle(shape.get("stroke-linecap", "round").replace("square", "projecting"))
        pen.set_joinstyle("round")
        pen.set_snap(False)  # to whole pixels, which would take a dot's length away again
        if dashes := shape.get("stroke-dasharray"):
            pen.set_dashes(0, [float(each) * scale * points for each in dashes.split()])
        if "opacity" in shape.attrib:
            pen.set_alpha(float(shape.attrib["opacity"]))
        place = Affine2D.from_values(scale, 0, 0, -scale, x, height - y)
        renderer.draw_path(pen, _path(shape), place, to_rgba(fill) if fill else None)
    pen.restore()


def _path(shape: Element) -> Any:
    from matplotlib.path import Path

    def numbers(*names: str) -> list[float]:
        return [float(shape.attrib[name]) for name in names]

    if shape.tag == "circle":
        x, y, radius = numbers("cx", "cy", "r")
        return Path.circle((x, y), radius)
    if shape.tag == "rect":
        x, y, width, height = numbers("x", "y", "width", "height")
        right, bottom = x + width, y + height
        return Path([(x, y), (right, y), (right, bottom), (x, bottom), (x, y)], closed=True)
    if shape.tag == "polygon":
        corners = [list(map(float, pair.split(","))) for pair in shape.attrib["points"].split()]
        return Path([*corners, corners[0]], closed=True)
    if shape.tag != "path":
        raise TypeError(f"there is no way to draw a {shape.tag}")
    strokes = [_corners(stroke) for stroke in shape.attrib["d"].split("M")[1:]]
    codes = [Path.LINETO if at else Path.MOVETO for stroke in strokes for at in range(len(stroke))]
    return Path([corner for stroke in strokes for corner in stroke], codes)


def _corners(stroke: str) -> list[Point]:
    """The points of a stroke. A dot gets a little length, as many renderers would drop it."""
    corners = [(float(x), float(y)) for x, y in map(str.split, stroke.split("L"))]
    x, y = corners[0]
    return corners if len(set(corners)) > 1 else [(x - _SPECK, y), (x + _SPECK, y)]
