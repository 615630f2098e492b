"""What a click, a key or a drag does to a puzzle's board."""

from __future__ import annotations

from typing import NamedTuple

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.text.spelling import HOLE, as_typed, between_cells, in_cells, marks_on_sides
from puzzle_dsl.model.board import LESS, Board, Form, Item
from puzzle_dsl.model.geometry import Site, cell_at, cells_touching, is_cell, is_corner, margin_at
from puzzle_dsl.model.in_force import ClueForms
from puzzle_dsl.model.model import Model

KINDS = ("write", "toggle", "region", "edge", "line", "erase")
_POINTING_BACK, _POINTING_ON = ("<", "^"), (">", "v")  # at the upper or left cell, or the other


class Gesture(NamedTuple):
    """What the user has done to some sites. A site just outside the grid is a margin's."""

    kind: str
    sites: list[Site]
    text: str = ""
    name: str = ""  # of a picture or a rule; or "links" or "borders"


def editable_board(model: Model) -> Board:
    """The model's board with room for each rule's margins, under the name of that rule."""
    forms, board = model.in_force().forms, model.board()
    board.layers = {name: _with_margins(own, forms[name]) for name, own in board.layers.items()}
    return _with_margins(board, forms[""])


def _with_margins(board: Board, forms: ClueForms) -> Board:
    items = sorted(board.items(), key=lambda item: item.picture if item.form is Form.REGION else "")
    board = board.with_items([])
    board.margins, board.is_stacked = list(forms.margins), forms.is_stacked
    for item in items:
        if item.form is Form.MARGIN and len(forms.margins) == 1:
            board.put(item.site, item.label, Form.MARGIN, forms.margins[0])
        else:
            board.add(item)
    return board


def applied(gesture: Gesture, before: Board, forms: ClueForms) -> Board:
    """The board after the gesture. What is typed stays text, for the rules to read."""
    if gesture.kind == "region":
        return _with_region(before, gesture, forms)
    board = before.copy()
    if gesture.kind == "edge":
        form = Form.LINK if gesture.name == "links" else Form.BORDER
        is_there = all(_text_at(board, site, form) == gesture.text for site in gesture.sites)
        for site in gesture.sites:
            _set(board, site, "" if is_there else gesture.text, form)
        return board
    for site in gesture.sites:
        _write(board, site, gesture, forms)
    if gesture.kind == "erase" and board != before and not board.items(Form.LINK):
        # A lattice with no walls is read as one region, which nobody has drawn.
        whole = board.height * board.width
        return board.without(x for x in board.items() if len(x.cells) == whole and not x.text())
    return board


def without_regions(board: Board, sites: list[Site]) -> Board:
    """The board without one picture's regions at the sites. Those with values lie on top."""
    cells = {cell_at(site) for site in sites if is_cell(site)}
    for regions in sorted(board.regions().values(), key=lambda own: not any(map(Item.text, own))):
        if touched := [region for region in regions if not cells.isdisjoint(region.cells)]:
            return board.without(touched)
    return board


def _text_at(board: Board, site: Site, form: Form, picture: str = "") -> str:
    return "".join(item.text() for item in board.at(site, form, picture))


def _set(board: Board, site: Site, text: str, form: Form, picture: str = "") -> None:
    if text != _text_at(board, site, form, picture):
        board.put(site, as_typed(text) if text else None, form, picture)


def _toggled(gesture: Gesture, text: str, there: str | None) -> str:
    return "" if gesture.kind == "toggle" and text == there else text


def _write(board: Board, site: Site, gesture: Gesture, forms: ClueForms) -> None:
    text = gesture.text
    if margin := margin_at(site, board.size):
        _write_margin(board, site, margin[0], gesture)
    elif " " in text:
        raise PuzzleError("a clue has no space in it")
    elif is_cell(site):
        there = in_cells(board).get(site, "")
        if (text := _toggled(gesture, text, there)) != there:
            _write_cell(board, site, text)
    elif not text:
        for form in (Form.LABEL, Form.LINK, Form.BORDER, Form.MARK):
            board.put(site, None, form)
    elif forms.marks and not is_corner(site) and board.is_between_cells(site):
        _write_mark(board, site, gesture, LESS in forms.marks)
    elif text in forms.marks and not forms.reads(site, as_typed(text)):
        raise PuzzleError("a mark stands between two cells")
    else:
        _set(board, site, _toggled(gesture, text, between_cells(board).get(site)), Form.LABEL)


def _write_cell(board: Board, site: Site, text: str) -> None:
    board.put(site, None, Form.TOTAL)
    board.put(site, None if text in ("", HOLE) else as_typed(text))
    board.holes.discard(cell_at(site))
    if text == HOLE:
        board.holes.add(cell_at(site))


def _write_margin(board: Board, site: Site, side: str, gesture: Gesture) -> None:
    if gesture.kind == "erase":
        if drawn := [each for each in board.margins if board.at(site, Form.MARGIN, each)]:
            board.put(site, None, Form.MARGIN, drawn[-1])  # the outermost
        return
    if not board.margins:
        raise PuzzleError("no rule reads a margin")
    if board.is_stacked and side in ("bottom", "right"):
        raise PuzzleError("these numbers stand above the grid and to its left")
    picture = gesture.name if gesture.name in board.margins else board.margins[0]
    text = " ".join(gesture.text.replace(",", " ").split())
    text = _toggled(gesture, text, _text_at(board, site, Form.MARGIN, picture))
    _set(board, site, text, Form.MARGIN, picture)


def _write_mark(board: Board, site: Site, gesture: Gesture, has_inequalities: bool) -> None:
    """Replace a side's marks. Clicks turn an inequality round, and then take it away."""
    (one, other), text = cells_touching(site), gesture.text
    there = marks_on_sides(board).get(site, "")
    if has_inequalities and text in (*_POINTING_BACK, *_POINTING_ON):
        is_click = gesture.kind == "toggle"
        points_on = there in _POINTING_BACK if is_click else text in _POINTING_ON
        if points_on:
            one, other = other, one
        text = "" if is_click and there in _POINTING_ON else LESS
    elif (text := _toggled(gesture, text, there)) == there:
        return
    board.put(site, None, Form.MARK)
    if text:
        board.add(Item.mark(one, other, text))


def _with_region(board: Board, gesture: Gesture, forms: ClueForms) -> Board:
    """The board with a new region, whose cells leave the regions that they were in."""
    name, cells = gesture.name, {cell_at(site) for site in gesture.sites}
    if name not in forms.regions:
        raise PuzzleError("no rule reads such a region")
    old = board.regions().get(name, [])
    if any(set(each.cells) == cells and each.text() == gesture.text for each in old):
        return board
    board = board.without(old)
    for region in old:
        if rest := set(region.cells) - cells:
            board.add(Item.region(name, rest, region.label))
    board.add(Item.region(name, cells, as_typed(gesture.text)))
    return board
