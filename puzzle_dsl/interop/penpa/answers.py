"""A link's answer: drawn on its answer side, or listed for its checker."""

from __future__ import annotations

import re
from itertools import product
from typing import Any

from puzzle_dsl.formats.common.documents import text_of
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.interop.penpa import signs
from puzzle_dsl.interop.penpa.sheet import Sheet, Stroke
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.geometry import cell_at, is_cell

_GREEN, _DOUBLE = 2, 30
# The checker's letter for each family of symbols.
CODES = {"A": "circle", "B": "tri", "D": "battleship", "E": "star", "F": "tents", "G": "math"}
CODES |= {"H": "sun_moon", "I": "sun_moon"}


def _entry(symbol: tuple[object, str]) -> str:
    own = signs.symbol_signs(symbol)
    if signs.family(symbol[1]) == "battleship":
        return EMPTY if own == ["~"] else SOLID
    return own[-1] if own else ""


def _add_stroke(entries: Draft, stroke: Stroke) -> None:
    text = "2" if stroke.style == _DOUBLE else "1"
    if stroke.is_unit:
        (entries.links if is_cell(stroke.one) else entries.borders)[stroke.middle] = text
    elif is_cell(stroke.middle):
        is_falling = (stroke.one[0] < stroke.other[0]) == (stroke.one[1] < stroke.other[1])
        entries.cells[cell_at(stroke.middle)] = "╲" if is_falling else "╱"


def entries_on(sheet: Sheet) -> Draft:
    entries = Draft(sheet.frame.height, sheet.frame.width)
    for cell, colour in sheet.surfaces.items():
        if colour in (*signs.SHADES, _GREEN):
            entries.cells[cell] = EMPTY if colour == _GREEN else SOLID
    entries.cells |= {
        cell_at(site): _entry(symbol) for site, symbol in sheet.symbols.items() if is_cell(site)
    }
    entries.cells |= {
        cell_at(site): n.text
        for site, n in sheet.numbers.items()
        if is_cell(site) and n.mode == "1"
    }
    for site in sheet.crosses:
        entries.links[site] = entries.borders[site] = "0"
    for stroke in sheet.lines + sheet.edges:
        _add_stroke(entries, stroke)
    return entries


def embedded_answer(lists: list[list[Any]], question: Sheet) -> Draft:
    """The lists are told apart by their items, as their order depends on the link's settings."""
    frame = question.frame
    entries = Draft(frame.height, frame.width)
    for item in (item for own in lists for item in own):
        point, *rest = map(text_of, item) if isinstance(item, list) else text_of(item).split(",")
        site = frame.site(point)
        if not rest or isinstance(item, list):
            entries.cells[cell_at(site)] = (
                SOLID if not rest or int(rest[0]) in signs.SHADES else EMPTY
            )
        elif len(rest) == 2:
            _add_stroke(
                entries, Stroke(site, frame.site(rest[0]), _DOUBLE if rest[1] in ("2", "30") else 1)
            )
        elif (code := re.fullmatch(r"([0-9])([A-I])\+?", rest[0])) and code[2] in CODES:
            entries.cells[cell_at(site)] = _entry((int(code[1]), CODES[code[2]]))
        else:
            entries.cells[cell_at(site)] = rest[0].upper()
    if SOLID in entries.cells.values():
        everywhere = product(range(frame.height), range(frame.width))
        checked = [cell for cell in everywhere if question.surfaces.get(cell) not in signs.SHADES]
        entries.cells = dict.fromkeys(checked, EMPTY) | entries.cells
    return entries
