"""Any puzzle on a grid as a link to Penpa+, with the answer for its checker."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.interop.penpa.packing import deflated, escaped, shortened
from puzzle_dsl.interop.penpa.pen import GREY_LINE, WALL, Pen, stroke_key, symbol_for
from puzzle_dsl.interop.penpa.sheet import BORDER
from puzzle_dsl.interop.penpa.signs import SHADES
from puzzle_dsl.interop.penpa.tags import tags_for
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.geometry import Site, cells_touching, ends_of, site_of_cell
from puzzle_dsl.model.model import Model

_SITE = "https://swaroopg92.github.io/penpa-edit/"
_VERSION = [3, 1, 0]
_PIXELS_A_CELL = 38
# By a symbol's name and number: what the checker calls that kind of entry, and its letter.
_CHECKED = {
    "circle_M": ("circle", "A"),
    "tri": ("tri", "B"),
    "star": ("star", "E"),
    "tents": ("tent", "F"),
}
_CHECKED |= {"math": ("math", "G"), "sun_moon3": ("akari", "H"), "sun_moon4": ("mine", "I")}
_LISTS = {"surface": 0, "loopline": 1, "loopedge": 2, "number": 4}
_TOOLS = {"surface": ("surface", ["", 1]), "number": ("number", ["1", 2])}
_TOOLS |= {"loopline": ("combi", ["linex", ""]), "loopedge": ("combi", ["edgex", ""])}


def to_penpa(model: Model, find_answer: Callable[[], list[int] | None]) -> str:
    pen, answer = Pen(model), find_answer()
    checked = _checked(pen, answer) if answer else {}
    tags = tags_for(model, answer, partial(_link, pen, checked))
    link = _link(pen, checked, tags)
    if checked:
        lists: list[list[str]] = [[] for _ in range(6)]
        for kind, items in checked.items():
            lists[_LISTS.get(kind, 5)] += items
        link += f"&a={deflated(_json(list(map(sorted, lists))))}"
    return link + "\n"


def _link(pen: Pen, checked: dict[str, list[str]], tags: list[str]) -> str:
    return f"{_SITE}#m=solve&p={deflated(shortened(_puzzle(pen, checked, tags)))}"


def _json(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False)


def _puzzle(pen: Pen, checked: dict[str, list[str]], tags: list[str]) -> str:
    frame, told = pen.frame, blurb(pen.model)
    columns, rows = frame.columns - 2 * BORDER, frame.rows - 2 * BORDER
    middle = frame.point((frame.rows - 2 * frame.top, frame.columns - 2 * frame.left))
    size = [_PIXELS_A_CELL * (columns + 1), _PIXELS_A_CELL * (rows + 1)]
    head = ["square", columns, rows, _PIXELS_A_CELL, 0, 1, 1, *size, middle, middle, 0, 0, 0, 0]
    head += [f"Title: {escaped(told.title or told.kind)}", f"Author: {escaped(told.author)}"]
    head += ["", escaped(told.rules, is_prose=True), "OFF", "false"]
    settings = [*checked, *["ignoreloopline"] * ("loopline" in checked and _has_given_lines(pen))]
    above, before = frame.top - BORDER, frame.left - BORDER
    cells = [frame.point(site_of_cell(cell)) for cell in pen.shown]
    tool, setting = _TOOLS.get(next(iter(checked), "surface")) or ("symbol", [pen.symbol_name, 1])
    lines = [
        ",".join(map(str, head)),
        _json([above, rows - frame.height - above, before, columns - frame.width - before]),
        "~".join(map(_json, [pen.grid_style, tool, setting])),
        _json(pen.side),
        "",
        _json([point - earlier for earlier, point in zip([0, *cells], cells, strict=False)]),
        "[]",
        _json({f"sol_{kind}": True for kind in settings}),
        *map(_json, ["x", "x", _VERSION]),
        *["", '"x"', "1", _json(pen.colours), "x", "{}"],
        _json(tags),
        "false",
    ]
    return "\n".join(lines)


def _has_given_lines(pen: Pen) -> bool:
    """If so, the checker is told that a player may draw over them."""
    return any(each.variable in pen.model.rules.links.values() for each in pen.model.givens)


def _checked(pen: Pen, answer: list[int]) -> dict[str, list[str]]:
    """What the player must draw, by the checker's name for it."""
    model, found = pen.model, dict[str, list[str]]()
    given = {each.variable for each in model.givens}
    for variable, site in enumerate(model.rules.sites):
        if site is not None and variable not in given:
            is_cell = variable in model.rules.cell_of
            item = (
                _in_cell(pen, site, answer[variable])
                if is_cell
                else _on_side(pen, site, variable, answer[variable])
            )
            if item and not _is_unseen(pen, *item):
                found.setdefault(item[0], []).append(item[1])
    return found


def _is_unseen(pen: Pen, kind: str, entry: str) -> bool:
    """Whether the checker passes over an entry, because of what the puzzle has at its place."""
    side, place = pen.side, entry.rpartition(",")[0]
    if kind == "surface":
        return side["surface"].get(entry) in SHADES
    if kind == "number":
        return bool(side["number"].get(place, [])[1:] == [1, "1"])
    if kind == "loopline":
        return side["line"].get(place) in (WALL, GREY_LINE) and _has_given_lines(pen)
    return kind == "loopedge" and side["lineE"].get(place) == WALL


def _in_cell(pen: Pen, site: Site, value: int) -> tuple[str, str] | None:
    alphabet, point = pen.model.grid_alphabet(), pen.frame.point(site)
    glyph, (y, x) = alphabet.show(value), site
    if glyph == EMPTY or (site in pen.model.labels() and alphabet.names and glyph != SOLID):
        return None
    if glyph == SOLID:
        return "surface", str(point)
    if glyph in ("╲", "╱"):
        way = 1 if glyph == "╲" else -1
        return "loopedge", f"{stroke_key(pen.frame, (y - 1, x - way), (y + 1, x + way))},1"
    if symbol := symbol_for(glyph, alphabet.names.get(value, "")):
        number, pen.symbol_name = symbol
        kind, letter = _CHECKED.get(f"{symbol[1]}{number}") or _CHECKED[symbol[1]]
        return kind, f"{point},{1 if kind == 'star' else number}{letter}"
    return "number", f"{point},{glyph if glyph.isalnum() and glyph.isascii() else value}"


def _on_side(pen: Pen, site: Site, variable: int, value: int) -> tuple[str, str] | None:
    """The checker leaves out a frame that is drawn."""
    is_link = pen.model.rules.links.get(site) == variable
    is_frame = pen.has_frame and not all(pen.grid.has(*cell) for cell in cells_touching(site))
    if not value or is_frame:
        return None
    return (
        "loopline" if is_link else "loopedge",
        f"{stroke_key(pen.frame, *ends_of(site, is_link))},{min(value, 2)}",
    )
