"""A link of Sudoku Maker, or its saved JSON: the grid, and what is no rule."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from math import isqrt
from typing import Any
from urllib.parse import unquote

from puzzle_dsl.formats.common.documents import (
    check_sides,
    json_in_link,
    links_or_json,
    parse_json,
    text_of,
    well_formed,
    whole_number,
)
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.fog import leave_out_fog
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku, lines_in
from puzzle_dsl.interop.common.lz_string import unpack
from puzzle_dsl.interop.common.scenery import Scenery
from puzzle_dsl.interop.common.variants import Cells
from puzzle_dsl.interop.sudokumaker.board import MARGINS, Board, Type
from puzzle_dsl.interop.sudokumaker.drawings import add_drawing
from puzzle_dsl.interop.sudokumaker.rules import MakerRules
from puzzle_dsl.model.fault import Fault, quoted

_DATA = re.compile(r"(?:[?&]puzzle=|^(?=N4Ig))([^&#\"]+)")
_LARGEST_DIGIT = 99
_LAID_ELSEWHERE = (Type.GIVENS, Type.REGIONS, Type.SUDOKU_RULES)
_FOG = (Type.FOG_LIGHTS, Type.FOG_TRIGGERS)  # it only hides clues from the player
_COSMETIC = (Type.COSMETIC_LINES, Type.COSMETIC_CAGES, Type.COSMETIC_SYMBOLS)
Item = dict[str, Any]


def is_puzzle(data: Any) -> bool:
    return isinstance(data, dict) and "formatVersion" in data


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return links_or_json(ONE_A_LINE["sudokumaker"], lines)


def draft(text: str) -> Draft:
    text = text.strip(' \t,;"<>')
    if text.startswith("{"):
        data = parse_json(text)
    elif found := _DATA.search(text):
        data = json_in_link(unpack(unquote(found[1]).strip()))
    else:
        raise Fault(
            "this link does not carry its puzzle; copy the editor's address, with '?puzzle='"
        )
    with well_formed("this puzzle of Sudoku Maker's"):
        puzzle = data.get("puzzle") or data["sudoku"]
        if data.get("formatVersion") == "1.0.0":
            _drop_blank_clues(puzzle)
        return _draft_of(puzzle)


def _drop_blank_clues(puzzle: Item) -> None:
    """In the first version, a 0 outside the grid was a blank, except for a sandwich."""
    for item in puzzle["constraints"]:
        if item["type"] in (Type.LITTLE_KILLERS, *MARGINS) and item["type"] != Type.SANDWICH_SUMS:
            item["clues"] = [clue for clue in item["clues"] if clue.get("value")]


def _draft_of(puzzle: Item) -> Draft:
    board = _board(puzzle)
    enabled = [item for item in puzzle["constraints"] if not item.get("disabled")]
    applied = [item for item in enabled if not item.get("solverIgnored")]
    lines = _lines(puzzle, board, applied)
    variant = _grid(board, lines, applied)
    result = variant.draft
    result.title, result.author, result.prose = (
        text_of(puzzle.get(key)) for key in ("name", "author", "comment")
    )
    _read_cells(puzzle, board, result)
    rules, scenery = MakerRules(variant, board, lines), Scenery(result)
    for item in enabled:
        kind = _type_of(item)
        words = kind.name.lower().replace("_", " ")
        with well_formed(f"the constraint '{words}'"):
            if kind == Type.CUSTOM:
                name = quoted(text_of(item["definition"].get("name")))
                result.warnings.append(
                    f"the rule {name} is the setter's own JavaScript, and is not applied"
                )
            elif item.get("solverIgnored") and kind not in (*_COSMETIC, *_FOG):
                result.warnings.append(
                    f"the setter has told the solver to ignore '{words}', so it is not applied"
                )
            elif kind not in (*_LAID_ELSEWHERE, *_FOG, *_COSMETIC):
                rules.add(kind, item)
                continue
            if kind not in _FOG:
                add_drawing(scenery, board, item)
    if any(item["type"] in _FOG for item in enabled):
        leave_out_fog(result)
    rules.finish()
    variant.warn_of_prose()
    if puzzle.get("export", {}).get("sudokuPad", {}).get("showColorMarks"):
        for at, cell in enumerate(puzzle["cells"]):
            if cell and cell.get("colors"):
                scenery.shade(divmod(at, board.width), f"colour_{whole_number(cell['colors'], 0)}")
    scenery.finish()
    return result


def _type_of(item: Item) -> Type:
    if item["type"] not in list(Type):
        name = quoted(text_of(item.get("name") or item["type"]))
        raise Fault(
            f"the constraint {name} is not known here, and without it the answer would differ"
        )
    return Type(item["type"])


def _board(puzzle: Item) -> Board:
    if puzzle.get("type") == "custom":
        height, width = (whole_number(puzzle.get(key) or 9) for key in ("height", "width"))
        low = whole_number(puzzle.get("minDigit", 1), 0, _LARGEST_DIGIT)
        high = whole_number(puzzle.get("maxDigit") or 9, low, _LARGEST_DIGIT)
    else:
        height = width = high = whole_number(puzzle.get("size") or isqrt(len(puzzle["cells"])))
        low = 1
    check_sides(height, width)
    if len(puzzle["cells"]) != height * width:
        raise ValueError
    return Board(height, width, range(low, high + 1))


def _regions(board: Board, numbers: list[object]) -> list[Cells]:
    regions: dict[int, Cells] = {}
    for cell, number in zip(board.cells(list(range(len(numbers)))), numbers, strict=True):
        if number is not None and (region := whole_number(number)) >= 0:
            regions.setdefault(region, []).append(cell)
    return list(regions.values())


def _lines(puzzle: Item, board: Board, items: list[Item]) -> list[Cells]:
    """The rows and columns that repeat no digit."""
    whole = [{"x": 0, "y": 0, "width": board.width, "height": board.height}]
    areas = [] if puzzle.get("type") == "custom" else whole
    for item in items:
        if item["type"] == Type.SUDOKU_RULES:
            areas = areas + (item.get("areas") or whole)
    lines = []
    for area in areas:
        top, left = whole_number(area["y"], 0), whole_number(area["x"], 0)
        bottom = top + whole_number(area["height"], 1, board.height - top)
        right = left + whole_number(area["width"], 1, board.width - left)
        lines += lines_in(range(top, bottom), range(left, right))
    return lines


def _grid(board: Board, lines: list[Cells], items: list[Item]) -> ImportedSudoku:
    """Of several sets of regions, the last is the one that other rules go by."""
    variant = ImportedSudoku(board.height)
    layouts = [_regions(board, item["regions"]) for item in items if item["type"] == Type.REGIONS]
    regions, size = layouts[-1] if layouts else [], board.height
    is_latin = board[1:] == (size, range(1, size + 1)) and all(
        line in lines for line in lines_in(range(size), range(size))
    )
    if is_latin:
        is_even = all(len(cells) == size for cells in regions)
        variant.lay_regions(regions if is_even else [])
        variant.add_regions([] if is_even else regions)
    else:
        variant.lay_any_grid(board.width, board.values, lines)
        variant.add_regions(regions)
    for layout in layouts[:-1]:
        for cells in layout:
            variant.cage(cells, 0)
    return variant


def _read_cells(puzzle: Item, board: Board, result: Draft) -> None:
    """A digit that is not marked as given is the setter's answer, or a part of it."""
    has_givens = not any(
        item["type"] == Type.GIVENS and item.get("disabled") for item in puzzle["constraints"]
    )
    filled = Draft(board.height, board.width)
    for at, cell in enumerate(puzzle["cells"]):
        value = (cell or {}).get("value")
        if value is not None and (value or 0 in board.values):
            text = filled.cells[divmod(at, board.width)] = str(whole_number(value, 0))
            if cell.get("given") and has_givens:
                result.cells[divmod(at, board.width)] = text
    if len(filled.cells) == len(puzzle["cells"]):
        result.solution = filled.board
    elif filled.cells != result.cells:
        result.progress = filled.board
