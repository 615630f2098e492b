"""A board and its rules as a tidy .puz file."""

from __future__ import annotations

import re
import textwrap

from puzzle_dsl.base.errors import printable
from puzzle_dsl.drawing.text.canvas import TextCanvas
from puzzle_dsl.drawing.text.lines import with_lines_drawn
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.spelling import HOLE, as_typed, between_cells, in_cells, in_margins
from puzzle_dsl.dsl.syntax.text import as_prose
from puzzle_dsl.model.board import Board, Form, Item, region_names
from puzzle_dsl.model.geometry import (
    all_sides,
    cell_at,
    is_corner,
    site_of_cell,
    walls_between,
)
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.model import Model

_VALUES_A_LINE = 8
_COMMENT_WIDTH = 98
_PROSE_WIDTH = 92


class PuzFile:
    """What a .puz file says: its board, and the lines around the pictures of that."""

    def __init__(self, board: Board, uses: list[str] | None = None) -> None:
        self.board = board
        self.uses = uses or []  # what follows each `use`
        self.comments: list[str] = []
        self.title = self.author = self.prose = ""
        self.preamble = ""  # statements that go above the pictures
        self.statements: list[str] = []  # and those that go below
        self.states_size = False  # even where the pictures tell it
        self.has_inequalities = False  # in its rules, so that a mark V needs quotes


def to_puz(model: Model) -> str:
    """The model's text. Only a plain Sudoku line has none, as it is not compiled by way of .puz."""
    if model.rules.grid is not None and re.match(r"\s*[0-9.]{81}", model.source.text):
        return write_puz(PuzFile(model.board(model.givens), ["sudoku"]))
    source = model.source
    text = source.text if source.with_pictures is None else source.with_pictures()
    return with_lines_drawn(text, model).strip("\n") + "\n"


def write_puz(file: PuzFile, has_pictures: bool = True) -> str:
    board = file.board
    lines = [
        f"# {line}"
        for comment in file.comments
        for line in textwrap.wrap(printable(comment), _COMMENT_WIDTH)
    ]
    told = [("title", file.title), ("author", file.author)]
    lines += [f"{keyword} {as_string(text)}" for keyword, text in told if text.strip()]
    for paragraph in filter(None, file.prose.split("\n")):
        pieces = textwrap.wrap(
            paragraph, _PROSE_WIDTH, break_long_words=False, break_on_hyphens=False
        )
        lines += [f"rules {as_string(piece)}" for piece in pieces]
    lines += [f"use {rule_set}" for rule_set in file.uses]
    if file.preamble:
        lines.append(file.preamble)
    filled = {item.picture for item in board.items(Form.MARGIN)}
    has_empty_margins = len(filled) < len(board.margins)  # then a row could pass for one
    if board.height != board.width:
        lines.append(f"size {board.height} by {board.width}")
    elif file.states_size or has_empty_margins:
        lines.append(f"size {board.height}")
    if has_pictures:
        style = typed_style(file.preamble, file.has_inequalities)
        for name, picture in drawn_pictures(board, style):
            lines += ["", f"{name}:", textwrap.indent(picture, "    ")]
    if file.statements:
        lines += ["", *file.statements]
    return "\n".join(lines) + "\n"


def typed_style(statements: str, has_inequalities: bool) -> Style:
    """The style of a file's pictures. Where its statements may make | or - a mark, no wall is."""
    return Style(
        unicode="clue edge" in statements,
        fills_cells=False,
        walls_regions=False,
        has_inequalities=has_inequalities,
    )


def as_string(text: str) -> str:
    """The text in double quotes. Those within it become single, as it cannot hold them."""
    return '"' + re.sub('["“”„]', "'", as_prose(text)).strip() + '"'


def drawn_pictures(board: Board, style: Style) -> list[tuple[str, str]]:
    """The name and the text of each picture that the board and its layers need."""
    margins = {name: texts for name, texts in in_margins(board).items() if texts}
    own = margins.popitem()[1] if len(board.margins) == 1 and margins else {}
    bare = board.with_items([])
    pictures = [(name, TextCanvas(bare, texts, style).text()) for name, texts in margins.items()]
    regions = [(name, _regions(board, found)) for name, found in board.regions().items()]
    has_bare_holes = HOLE in in_cells(board).values() and not regions
    between = between_cells(board)
    if between and all(map(is_corner, between)) and not board.items(Form.LINK, Form.BORDER):
        corners = Board(board.height + 1, board.width + 1)
        for site, text in between.items():
            corners.put(site_of_cell(cell_at(site)), as_typed(text))
        regions.insert(0, ("corners", TextCanvas(corners, {}, style).text()))
        board = board.without(item for item in board.items(Form.LABEL) if item.site in between)
    has_items = any(
        item.form not in (Form.MARGIN, Form.REGION, Form.WALL) for item in board.items()
    )
    if own or has_items or not (pictures or (regions and not has_bare_holes)):
        pictures.insert(0, ("board", TextCanvas(board, own, style).text()))
    return pictures + regions + _layer_pictures(board, style)


def _layer_pictures(board: Board, style: Style) -> list[tuple[str, str]]:
    return [
        (name.lower() if picture == "board" else picture, text)
        for name, layer in board.layers.items()
        for picture, text in drawn_pictures(layer, style._replace(unicode=False, corner="+"))
        if picture != "board" or text.strip(".#|+- \n")
    ]


def _regions(board: Board, regions: list[Item]) -> str:
    """A picture with a letter for each region; or with walls, if one stands inside a region."""
    picture = Board(board.height, board.width)
    picture.holes = {cell_at(site) for site, text in in_cells(board).items() if text == HOLE}
    if board.walls():
        outlines = walls_between([each.cells for each in regions], all_sides(board.size))
        for site in [*outlines, *board.walls()]:
            picture.put(site, Label([1]), Form.BORDER)
        for region in regions:
            if region.text():
                picture.put(region.site, as_typed(region.text()))
        return TextCanvas(picture, {}, Style(unicode=False, fills_cells=False)).text()
    names = region_names(len(regions))
    named = list(zip(names, sorted(regions, key=lambda region: region.site), strict=False))
    for name, region in named:
        for cell in region.cells:
            picture.put(site_of_cell(cell), as_typed(name))
    lines = [TextCanvas(picture, {}, Style()).text()]
    values = [f"{name} = {region.text()}" for name, region in named if region.text()]
    for start in range(0, len(values), _VALUES_A_LINE):
        lines.append(", ".join(values[start : start + _VALUES_A_LINE]))
    return "\n".join(lines)
