"""The published puzzles of the shading, loop and area kinds, as .puz text and with their answers.

The collection writes a puzzle as a line of sizes, then any margins, its cells and its regions.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from puzzle_dsl.drawing.text.puz import PuzFile, write_puz
from puzzle_dsl.drawing.text.spelling import HOLE, as_typed
from puzzle_dsl.model.board import Board, Item
from puzzle_dsl.model.geometry import all_cells, site_of_cell

Rows = list[list[str]]
_WITH_REGIONS = "aqre country-road heyawake moon-or-sun norinori ripple-effect shimaguni suguru"
_ONLY_REGIONS = ("lits", "magnets")
_MARGINS = {
    "battleships": ["top", "left"],
    "snake": ["top", "left"],
    "tents": ["top", "left"],
    "easy-as-abc": ["top", "bottom", "left", "right"],
    "magnets": ["top", "top", "left", "left"],
}
# The collection's signs, as ours.
_SIGNS = {
    "akari": {"x": "#"},
    "battleships": {"x": "~", "m": "+", "n": "^", "s": "v", "w": "<", "e": ">"},
    "masyu": {"w": "o", "b": "*"},
    "moon-or-sun": {"x": "*"},
    "shakashaka": {"x": "#", "5": "#"},
    "shingoki": {"w": "o", "b": "*"},
    "simple-loop": {"x": "#"},
    "snake": {"x": "*"},
    "tents": {"x": "T"},
    "yajilin": {"n": "^", "s": "v", "w": "<", "e": ">", "x": "?"},
    "yin-yang": {"w": "o", "b": "*"},
}
_VALUES = {
    "akari": {"o": "lamp"},
    "gokigen": {"\\": "falling", "/": "rising"},
    "magnets": {"+": "plus", "-": "minus"},
    "minesweeper": {"x": "mine"},
    "shakashaka": {"nw": "top_left", "ne": "top_right", "sw": "bottom_left", "se": "bottom_right"},
    "tents": {"o": "tent"},
    "yin-yang": {"w": "white", "b": "black"},
}
_NOTHING = ("white", "dark", "blank", "safe", "empty", "grass", "gap", None)


class Published(NamedTuple):
    kind: str
    name: str
    text: str  # as .puz
    link: str
    record: dict[str, Any]

    def is_solved_by(self, solution: dict[str, Any]) -> bool:
        (height, *_), *rows = _rows(self.record["solution"])
        rows = rows[: int(height)]  # one answer repeats its regions
        if "links" in solution:
            return _has_links(self.kind, rows, solution["links"])
        if "borders" in solution:
            return _has_borders(self.kind, rows, solution["borders"])
        pairs = zip(sum(rows, []), sum(solution["grid"], []), strict=True)  # noqa: RUF017
        return all(_is_value(self.kind, sign, value) for sign, value in pairs)


def published(folder: Path, kind: str) -> Iterator[Published]:
    lines = (folder / f"{kind}.jsonl").read_text(encoding="utf-8").splitlines()
    for number, record in enumerate(map(json.loads, lines), 1):
        text = write_puz(_puz_file(kind, _rows(record["problem"])))
        yield Published(kind, f"{kind} {number}", text, record.get("link", ""), record)


def _rows(text: str) -> Rows:
    return [line.split() for line in text.splitlines() if line.strip()]


def _puz_file(kind: str, rows: Rows) -> PuzFile:
    (height, width, *more), rows = rows[0], rows[1:]
    board = Board(int(height), int(width))
    for at, side in enumerate(_MARGINS.get(kind, [])):
        picture = ("plus", "minus")[at % 2] if kind == "magnets" else kind
        board.margins = list(dict.fromkeys([*board.margins, picture]))
        for index, text in enumerate(rows.pop(0)):
            if text != "-":
                board.add_margin(picture, side, index, as_typed(text.upper()))
    if kind in (*_WITH_REGIONS.split(), *_ONLY_REGIONS):
        regions: dict[str, list[tuple[int, int]]] = {}
        for row, column in all_cells(board.size):
            regions.setdefault(rows[row - board.height][column], []).append((row, column))
        for cells in regions.values():
            board.add(Item.region("regions", cells))
        rows = rows[: -board.height]
    signs = str.maketrans(_SIGNS.get(kind, {}))
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            if text == "-":
                continue
            site = site_of_cell((row, column))
            if kind == "galaxies":
                site, text = (site[0] + int(text) // 2, site[1] + int(text) % 2), "o"
            elif kind in ("creek", "gokigen"):
                site = 2 * row, 2 * column
            text = (text.upper() if kind == "easy-as-abc" else text).translate(signs)
            if text == HOLE:
                board.holes.add((row, column))
            else:
                board.put(site, as_typed(text))
    return PuzFile(board, [kind + _settings(kind, more)])


def _settings(kind: str, more: list[str]) -> str:
    if kind == "battleships":
        fleet = [length for length, count in enumerate(more, 1) for _ in range(int(count))]
        return f"(fleet={fleet[::-1]})"
    if kind == "easy-as-abc":
        return f"(letters={ord(more[0]) - ord('a') + 1})"
    return f"(mines={more[0]})" if kind == "minesweeper" and more else ""


def _is_value(kind: str, sign: str, value: object) -> bool:
    if isinstance(value, int):
        return sign == str(value)
    if kind in _VALUES:
        return value == _VALUES[kind][sign] if sign in _VALUES[kind] else value in _NOTHING
    if kind == "easy-as-abc":
        return value == ("gap" if sign == "-" else sign.upper())
    is_marked = sign != "-" and not (kind == "battleships" and sign == "x")
    return (value == "black") == (is_marked != (kind == "cave"))


def _has_links(kind: str, rows: Rows, links: dict[str, Any]) -> bool:
    for plane, heading, bridges in (("horizontal", "e", "12"), ("vertical", "s", "ab")):
        for row, values in enumerate(links[plane]):
            for column, value in enumerate(values):
                sign = rows[row][column]
                if kind != "hashi" and (value or 0) != (heading in sign):
                    return False
                if kind == "hashi" and sign != "-" and value != bridges.find(sign) + 1:
                    return False
    return True


def _has_borders(kind: str, rows: Rows, borders: dict[str, Any]) -> bool:
    """A Slitherlink's answer marks the inside of its loop, and the others label their areas."""
    label = {(r, c): sign for r, row in enumerate(rows) for c, sign in enumerate(row)}
    return all(
        value == (label.get((row, column), "-") != label.get((row - down, column - across), "-"))
        for plane, down, across in (("horizontal", 1, 0), ("vertical", 0, 1))
        for row, values in enumerate(borders[plane])
        for column, value in enumerate(values)
    )
