"""A puzzle's answer: drawn by a player, or listed for Penpa's checker."""

from __future__ import annotations

import re
from typing import Any

from puzzle_dsl.drawing.text.spelling import as_typed
from puzzle_dsl.formats.common.documents import text_of
from puzzle_dsl.interop.penpa.drawing import Drawing, Stroke
from puzzle_dsl.interop.penpa.notation import CHECKED, DOUBLE, GREEN, NORMAL, SHADES, Symbol
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.board import Board, Form
from puzzle_dsl.model.geometry import is_cell, site_of_cell
from puzzle_dsl.model.label import Label


def _glyph(symbol: Symbol) -> Label:
    signs = symbol.signs() or [""]
    if symbol.family() == "battleship":
        return Label([], EMPTY if signs == ["~"] else SOLID)
    return Label([], signs[-1])


def _add_stroke(entries: Board, stroke: Stroke) -> None:
    slope = (stroke.other[0] - stroke.one[0]) * (stroke.other[1] - stroke.one[1])
    if stroke.is_unit():
        form = Form.LINK if is_cell(stroke.one) else Form.BORDER
        entries.put(stroke.middle(), Label([2 if stroke.style == DOUBLE else 1]), form)
    elif slope and is_cell(stroke.middle()):
        entries.put(stroke.middle(), Label([], "╲" if slope > 0 else "╱"))


def entries_on(drawing: Drawing) -> Board:
    entries = Board(drawing.frame.height, drawing.frame.width)
    for site, colour in drawing.surfaces.items():
        if colour in (*SHADES, GREEN):
            entries.put(site, Label([], EMPTY if colour == GREEN else SOLID))
    for site in filter(is_cell, drawing.symbols):
        entries.put(site, _glyph(drawing.symbols[site]))
    for site, writing in drawing.writings.items():
        if is_cell(site) and writing.mode == NORMAL:
            entries.put(site, as_typed(writing.text))
    for site in drawing.crosses:
        entries.put(site, Label([0]), Form.LINK)
        entries.put(site, Label([0]), Form.BORDER)
    for stroke in drawing.lines + drawing.edges:
        _add_stroke(entries, stroke)
    return entries


def embedded_answer(lists: list[list[Any]], question: Drawing) -> Board:
    """The answer in the checker's lists. Their order varies, so their items tell them apart."""
    frame = question.frame
    entries = Board(frame.height, frame.width)
    for item in (item for own in lists for item in own):
        point, *rest = map(text_of, item) if isinstance(item, list) else text_of(item).split(",")
        cell = site_of_cell(frame.cell(point))
        if not rest or isinstance(item, list):
            entries.put(cell, Label([], SOLID if not rest or int(rest[0]) in SHADES else EMPTY))
        elif len(rest) == 2:
            style = DOUBLE if rest[1] in ("2", str(DOUBLE)) else 1
            _add_stroke(entries, Stroke(frame.site(point), frame.site(rest[0]), style))
        elif (code := re.fullmatch(r"([0-9])([A-I])\+?", rest[0])) and code[2] in CHECKED:
            entries.put(cell, _glyph(Symbol(int(code[1]), CHECKED[code[2]][1])))
        else:
            entries.put(cell, as_typed(rest[0].upper()))
    if Label([], SOLID) in entries.labels().values():
        for cell in map(site_of_cell, entries.cells()):
            if not entries.at(cell) and question.surfaces.get(cell) not in SHADES:
                entries.put(cell, Label([], EMPTY))
    return entries
