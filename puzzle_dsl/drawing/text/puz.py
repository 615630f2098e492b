"""A draft as a tidy .puz file."""

from __future__ import annotations

import re
import textwrap
from itertools import product
from string import ascii_letters, ascii_lowercase

from puzzle_dsl.base.errors import printable
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.drawing.draft import Draft, Region, draft_of
from puzzle_dsl.drawing.text.canvas import Canvas
from puzzle_dsl.drawing.text.lines import with_lines_drawn
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.dsl.syntax.text import as_words
from puzzle_dsl.model.geometry import cells_touching, is_corner
from puzzle_dsl.model.model import Model

_VALUES_A_LINE = 8
_COMMENT_WIDTH = 98
_PROSE_WIDTH = 92
_HOLE = pattern(r"#|\[.*|[0-9?]+\\[0-9?]*|\\[0-9?]+")


def to_puz(model: Model) -> str:
    """Every format but the commonest line is compiled by way of .puz, so the model has the text."""
    grid = model.rules.grid
    if grid is not None and re.match(r"\s*[0-9.]{81}", model.source.text):
        return write_puz(draft_of(model, model.givens).but(rules=["sudoku"]))
    return with_lines_drawn(model.source.text, model).strip("\n") + "\n"


def write_puz(draft: Draft) -> str:
    lines = [
        f"# {line}"
        for comment in draft.comments
        for line in textwrap.wrap(printable(comment), _COMMENT_WIDTH)
    ]
    told = [("title", draft.title), ("author", draft.author)]
    lines += [f"{word} {as_string(text)}" for word, text in told if text.strip()]
    for paragraph in draft.prose.split("\n"):
        pieces = textwrap.wrap(
            paragraph, _PROSE_WIDTH, break_long_words=False, break_on_hyphens=False
        )
        lines += [f"rules {as_string(piece)}" for piece in pieces]
    lines += [f"use {rule}" for rule in draft.rules]
    lines += [draft.preamble] if draft.preamble else []
    if draft.height != draft.width:
        lines.append(f"size {draft.height} by {draft.width}")
    elif draft.states_size or not all(draft.margins.values()):  # or a row could pass for a margin
        lines.append(f"size {draft.height}")
    for name, picture in drawn_pictures(draft):
        lines += ["", f"{name}:", textwrap.indent(picture, "    ")]
    lines += ["", *draft.statements] if draft.statements else []
    return "\n".join(lines) + "\n"


def as_string(text: str) -> str:
    """In quotes. A text cannot hold the double ones, so they become single."""
    return '"' + re.sub('["“”„]', "'", as_words(text)).strip() + '"'


def drawn_pictures(draft: Draft, is_plus_a_clue: bool = False) -> list[tuple[str, str]]:
    # A rule may make + a clue, or | or - a mark.
    style = Style(
        unicode="clue edge" in draft.preamble, fills_cells=False, corner="+┼"[is_plus_a_clue]
    )
    regions = [(name, _regions(draft, found)) for name, found in draft.regions.items() if found]
    margins = {name: clues for name, clues in draft.margins.items() if clues}
    own = margins.popitem()[1] if len(draft.margins) == 1 and margins else {}
    bare = Draft(draft.height, draft.width, box=draft.box, is_stacked=draft.is_stacked)
    bare.cells = {cell: "#" for cell, text in draft.cells.items() if _HOLE.fullmatch(text)}
    pictures = [(name, Canvas(bare, clues, style).text()) for name, clues in margins.items()]
    if draft.notes and all(map(is_corner, draft.notes)) and not (draft.links or draft.borders):
        corners = Draft(draft.height + 1, draft.width + 1)
        corners.cells = {(y // 2, x // 2): text for (y, x), text in draft.notes.items()}
        regions.insert(0, ("corners", Canvas(corners, {}, style).text()))
        draft = draft.but(notes={})
    has_sides = draft.marks or draft.notes or draft.links or draft.borders
    has_holes = "#" in draft.cells.values() and not any(draft.regions.values())
    if (
        own
        or has_sides
        or draft.cells != bare.cells
        or not (pictures or (regions and not has_holes))
    ):
        pictures.insert(0, ("board", Canvas(draft, own, style, walls_regions=False).text()))
    return pictures + regions + _layer_pictures(draft)


def _layer_pictures(draft: Draft) -> list[tuple[str, str]]:
    return [
        (name.lower() if picture == "board" else picture, text)
        for name, layer in draft.layers.items()
        for picture, text in drawn_pictures(layer)
        if picture != "board" or text.strip(".#|+- \n")
    ]


def _walled_regions(draft: Draft, regions: list[Region]) -> str:
    """Labels cannot show a wall inside a region."""
    picture = Draft(draft.height, draft.width)
    picture.cells = {cell: "#" for cell, text in draft.cells.items() if text == "#"}
    picture.cells |= {min(cells): value for cells, value in regions if value}
    region_of = {cell: at for at, (cells, _) in enumerate(regions) for cell in cells}
    for site in product(range(2 * draft.height + 1), range(2 * draft.width + 1)):
        if len(cells := cells_touching(site)) == 2:
            one, other = cells
            if region_of.get(one) != region_of.get(other) or (one, other) in draft.walls:
                picture.borders[site] = "1"
    return Canvas(picture, {}, Style(unicode=False)).text()


def _regions(draft: Draft, regions: list[Region]) -> str:
    if draft.walls:
        return _walled_regions(draft, regions)
    regions = sorted(regions, key=lambda region: min(region[0]))
    labels = list(ascii_letters)
    if len(regions) > len(labels):
        labels = [f"{ascii_lowercase[i % 26]}{i // 26 + 1}" for i in range(len(regions))]
    picture = Draft(draft.height, draft.width)
    picture.cells = {cell: "#" for cell, text in draft.cells.items() if text == "#"}
    for label, (cells, _) in zip(labels, regions, strict=False):
        picture.cells |= dict.fromkeys(cells, label)
    lines = [Canvas(picture, {}, Style()).text()]
    values = [
        f"{label} = {value}" for label, (_, value) in zip(labels, regions, strict=False) if value
    ]
    for start in range(0, len(values), _VALUES_A_LINE):
        lines.append(", ".join(values[start : start + _VALUES_A_LINE]))
    return "\n".join(lines)
