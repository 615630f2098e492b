"""How a board's items are spelt in a picture. `dsl/pictures` reads the same spellings."""

from __future__ import annotations

from puzzle_dsl.base.errors import printable
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.geometry import Site, is_cell, site_of_cell
from puzzle_dsl.model.in_force import RUNS
from puzzle_dsl.model.label import Label

HOLE = "#"


def as_typed(text: str) -> Label:
    """A label that is spelt as just this text, for what only the rules can take apart."""
    return Label([], text)


def in_cells(board: Board) -> dict[Site, str]:
    """The text of each hole, and of each cell that is not blank."""
    texts = dict.fromkeys(map(site_of_cell, sorted(board.holes)), HOLE)
    for site in board.labels(Form.TOTAL):
        totals = {each.label.heading: each.text() for each in board.at(site, Form.TOTAL)}
        runs = f"{totals.get('down', '')}{RUNS}{totals.get('right', '')}"
        texts[site] = f"[{totals['']}]" if "" in totals else runs
    return texts | {site: text for site, text in texts_of(board).items() if is_cell(site)}


def between_cells(board: Board) -> dict[Site, str]:
    """The text of each label on a side or a corner."""
    return {site: text for site, text in texts_of(board).items() if not is_cell(site)}


def texts_of(board: Board, form: Form = Form.LABEL) -> dict[Site, str]:
    return {item.site: item.text() for item in board.items(form)}


def in_margins(board: Board) -> dict[str, dict[Site, str]]:
    """For each picture that has margins, their texts."""
    texts: dict[str, dict[Site, str]] = {picture: {} for picture in board.margins}
    for item in board.items(Form.MARGIN):
        texts[item.picture][item.site] = item.text()
    return texts


def marks_on_sides(board: Board, has_inequalities: bool = False) -> dict[Site, str]:
    """The text of each side that has marks."""
    return {
        site: "".join(_mark(each, has_inequalities) for each in board.at(site, Form.MARK))
        for site in board.labels(Form.MARK)
    }


def _mark(mark: Item, has_inequalities: bool) -> str:
    if mark.label.heading:
        return mark.label.arrow(is_ascii=True)
    # Between two rows, a bare V would be read as an inequality.
    return '"V"' if has_inequalities and mark.text() == "V" else printable(mark.text())
