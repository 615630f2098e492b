"""The published puzzles of the library's kinds, as .puz text, each with its published answer."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from public_data import DATA

Grid = list[list[Any]]


def _picture(name: str, rows: Grid) -> str:
    return f"{name}:\n" + "".join(f"    {' '.join(row)}\n" for row in rows)


def _mapped(rows: Grid) -> Grid:
    return [["." if cell == "-" else cell for cell in row] for row in rows]


def _cages(record: dict[str, Any]) -> str:
    values = [
        f"    k{label} = {clue}\n"
        for labels, clues in zip(record["areas"], record["problem"], strict=True)
        for label, clue in zip(labels, clues, strict=True)
        if clue != "-"
    ]
    return _picture("cages", [[f"k{a}" for a in row] for row in record["areas"]]) + "".join(values)


def _with_holes(record: dict[str, Any]) -> str:
    rows = [
        ["#" if answer == "-" else cell for cell, answer in zip(*pair, strict=True)]
        for pair in zip(_mapped(record["problem"]), record["solution"], strict=True)
    ]
    return _picture("board", rows)


def _str8ts(cell: str) -> str:
    return {"-": ".", "x": "#"}.get(cell) or (f"[{cell[:-1]}]" if cell.endswith("x") else cell)


def _gaps(record: dict[str, Any]) -> str:
    middle = zip(record["left"], record["problem"], record["right"], strict=True)
    rows = [record["top"], *[[left, *row, right] for left, row, right in middle], record["bottom"]]
    gaps = record["rows"] - record["max_height"]
    return f"use skyscrapers-gaps(gaps={gaps})\n" + _picture("board", _mapped(rows))


def _nonogram(clues: dict[str, list[list[int]]]) -> str:
    depth = max(map(len, clues["cols"]))
    lefts = [" ".join(map(str, row)) for row in clues["rows"]]
    indent = max(map(len, lefts))
    stacks = [[""] * (depth - len(column)) + column for column in clues["cols"]]
    rows = [[" " * indent, *[f"{stack[at]:>2}" for stack in stacks]] for at in range(depth)]
    rows += [[left.rjust(indent), *[" ."] * len(stacks)] for left in lefts]
    return "use nonogram\n" + _picture("board", rows)


def _each_cell(record: dict[str, Any], change: Any) -> str:
    return _picture("board", [[change(cell) for cell in row] for row in record["problem"]])


KINDS = {
    "diagonal": lambda r: "use diagonal\n" + _picture("board", _mapped(r["problem"])),
    "jigsaw": lambda r: (
        "use jigsaw\n" + _picture("board", _mapped(r["problem"])) + _picture("regions", r["areas"])
    ),
    "killer": lambda r: "use killer\n" + _cages(r),
    "samurai": lambda r: "use samurai\n" + _with_holes(r),
    "str8ts": lambda r: "use str8ts\n" + _each_cell(r, _str8ts),
    "kenken": lambda r: "use kenken\n" + _cages(r),
    "kakuro": lambda r: (
        "use kakuro\n" + _each_cell(r, lambda c: {"0": ".", "-": "#"}.get(c, c.replace(",", "\\")))
    ),
    "skyscrapers-gaps": _gaps,
    "starbattle": lambda r: (
        f"use star-battle(stars={r['stars']})\n" + _picture("regions", r["problem"])
    ),
    "binairo": lambda r: (
        "use binairo(lines_differ=false)\n" + _each_cell(r, {"-": ".", "1": "0", "2": "1"}.get)
    ),
    "nonogram": lambda r: _nonogram(r["problem"]),
    "fpuzzles-mixed": lambda r: "https://www.f-puzzles.com/?load=" + r["fpuzzles"],
}


def _answer(kind: str, record: dict[str, Any]) -> Grid:
    if kind in ("starbattle", "nonogram"):
        return [[int(cell == "x") for cell in row] for row in record["solution"]]
    answer = [
        [None if cell == "-" else int(cell) - (kind == "binairo") for cell in row]
        for row in record["solution"]
    ]
    for r, row in enumerate(record["problem"] if kind == "str8ts" else []):
        answer[r] = [None if "x" in cell else answer[r][c] for c, cell in enumerate(row)]
    return answer


def published(kind: str) -> Iterator[tuple[str, Grid]]:
    for line in (DATA / "variants" / kind / "puzzles.jsonl").read_text().splitlines():
        record = json.loads(line)
        yield KINDS[kind](record), _answer(kind, record)
