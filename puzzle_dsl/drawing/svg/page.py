"""Several puzzles or answers under a heading, as wide as a page of A4 or Letter."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from puzzle_dsl.drawing.svg.canvas import Canvas, as_text, extent_of, place_in, svg_root
from puzzle_dsl.drawing.svg.picture import SvgPicture
from puzzle_dsl.model.model import Model

MILLIMETRES = 180
_A4 = 21.0, 29.7
_MARGIN = 1.5
_HEIGHT_OVER_WIDTH = 1.38  # at most, for a page
_WIDEST_ABREAST = 18  # cells
_LETTERS_A_LINE = 95
_Captioned = tuple[SvgPicture, str]


class Gallery(NamedTuple):
    """Puzzles or answers in rows, under a title and rules."""

    items: Sequence[tuple[Model, list[int] | None, str]]  # each with its caption
    title: str = ""
    rules: str = ""

    def as_svg(self) -> str:
        pictures = self._pictures()
        return as_text(self._page(pictures, *_slots(pictures)))

    def pages(self) -> list[Element]:
        pictures = self._pictures()
        width, height, across = _slots(pictures)
        room = across * width * (_HEIGHT_OVER_WIDTH - self._heading_height())
        step = across * max(1, int(room / height))
        batches = [pictures[at : at + step] for at in range(0, len(pictures), step)]
        return [on_a4(self._page(batch, width, height, across)) for batch in batches]

    def _pictures(self) -> list[_Captioned]:
        return [(SvgPicture(model, values), caption) for model, values, caption in self.items]

    def _heading_height(self) -> float:
        """The height of the title and the rules, as a share of the page's width."""
        return (0.07 if self.title else 0) + 0.03 * len(textwrap.wrap(self.rules, _LETTERS_A_LINE))

    def _page(self, own: list[_Captioned], width: float, height: float, across: int) -> Element:
        whole = across * width
        top = whole * self._heading_height()
        size = whole, top + height * -(-len(own) // across)
        root = svg_root((0, 0), size)
        root.set("width", f"{MILLIMETRES}mm")
        root.set("height", f"{MILLIMETRES * size[1] / size[0]:.1f}mm")
        canvas = Canvas(root)
        if self.title:
            canvas.text((whole / 2, 0.03 * whole), self.title, 0.04 * whole, font_weight="bold")
        for at, line in enumerate(textwrap.wrap(self.rules, _LETTERS_A_LINE)):
            canvas.text((whole / 2, (0.08 + 0.03 * at) * whole), line, 0.019 * whole)
        for at, (picture, caption) in enumerate(own):
            x, y = at % across * width, top + at // across * height
            canvas.text((x + width / 2, y + 0.5), caption, min(0.42, width / 16))
            place_in(root, picture.root, (x + (width - picture.size[0]) / 2, y + 0.8))
        return root


def on_a4(drawing: Element) -> Element:
    """A page in centimetres, with the drawing as large as the margins allow."""
    width, height = extent_of(drawing)
    page = svg_root((0, 0), _A4)
    scale = min(MILLIMETRES / 10 / width, (_A4[1] - 2 * _MARGIN) / height)
    place_in(page, drawing, ((_A4[0] - scale * width) / 2, _MARGIN), scale)
    return page


def _slots(pictures: list[_Captioned]) -> tuple[float, float, int]:
    """The width and height of the room for one picture, and how many stand abreast."""
    width, height = (max(picture.size[axis] for picture, _ in pictures) for axis in (0, 1))
    return width + 0.6, height + 1.2, min(len(pictures), 2 if width <= _WIDEST_ABREAST else 1)


def gallery_of_answers(model: Model, answers: list[list[int]]) -> Gallery:
    return Gallery([(model, values, f"Solution {at}") for at, values in enumerate(answers, 1)])


def answers_as_svg(model: Model, answers: list[list[int]]) -> str:
    if len(answers) == 1:
        return as_text(SvgPicture(model, answers[0]).root)
    return gallery_of_answers(model, answers).as_svg()
