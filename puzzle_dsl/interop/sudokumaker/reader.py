"""A URL of Sudoku Maker, or its saved JSON: the grid, and what is no rule."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from math import isqrt
from typing import Any

from puzzle_dsl.formats.common.documents import (
    check_sides,
    json_in_url,
    parse_json,
    text_of,
    urls_or_json,
    well_formed,
    whole_number,
)
from puzzle_dsl.formats.common.fog import leave_out_fog
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import ONE_A_LINE
from puzzle_dsl.interop.common.imported_sudoku import (
    ImportedSudoku,
    cells_by_label,
    lines_in,
    unknown_rule,
)
from puzzle_dsl.interop.common.lz_string import Json, unpack_from_url
from puzzle_dsl.interop.common.scenery import Scenery
from puzzle_dsl.interop.common.variants import Cells
from puzzle_dsl.interop.sudokumaker.drawings import add_drawing
from puzzle_dsl.interop.sudokumaker.grid import LARGEST_DIGIT, MakerGrid, Type
from puzzle_dsl.interop.sudokumaker.rules import MakerRules
from puzzle_dsl.model.board import Form
from puzzle_dsl.model.fault import Fault, quoted

_DATA = re.compile(r"(?:[?&]puzzle=|^(?=N4Ig))([^&#\"]+)")
_CREDITS = ("name", "author", "comment")
_BLANK_IF_0 = (Type.LITTLE_KILLERS, Type.X_SUMS, Type.SKYSCRAPERS, Type.NUMBERED_ROOMS)
_LAID_ELSEWHERE = (Type.GIVENS, Type.REGIONS, Type.SUDOKU_RULES)
_FOG = (Type.FOG_LIGHTS, Type.FOG_TRIGGERS)  # it only hides clues from the player
_COSMETIC = (Type.COSMETIC_LINES, Type.COSMETIC_CAGES, Type.COSMETIC_SYMBOLS)


def is_puzzle(data: Any) -> bool:
    return isinstance(data, dict) and "formatVersion" in data


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return urls_or_json(ONE_A_LINE["sudokumaker"], lines)


def read(text: str) -> Imported:
    text = text.strip(' \t,;"<>')
    if text.startswith("{"):
        data = parse_json(text)
    elif found := _DATA.search(text):
        data = json_in_url(unpack_from_url(found[1]))
    else:
        advice = "copy the editor's address, with '?puzzle='"
        raise Fault(f"this link does not carry its puzzle; {advice}")
    with well_formed("this puzzle of Sudoku Maker's"):
        puzzle = data.get("puzzle") or data["sudoku"]
        if data.get("formatVersion") == "1.0.0":
            _drop_blank_clues(puzzle)
        return _imported(puzzle)


def _drop_blank_clues(puzzle: Json) -> None:
    """Drop each 0 outside the grid. In the first version it was a blank, except for a sandwich."""
    for item in puzzle["constraints"]:
        if item["type"] in _BLANK_IF_0:
            item["clues"] = [clue for clue in item["clues"] if clue.get("value")]


def _imported(puzzle: Json) -> Imported:
    grid = _grid_of(puzzle)
    enabled = [item for item in puzzle["constraints"] if not item.get("disabled")]
    applied = [item for item in enabled if not item.get("solverIgnored")]
    lines = _lines(puzzle, grid, applied)
    sudoku = _laid(grid, lines, applied)
    sudoku.title, sudoku.author, sudoku.prose = (text_of(puzzle.get(key)) for key in _CREDITS)
    _read_cells(puzzle, grid, sudoku)
    rules, scenery = MakerRules(sudoku, grid, lines), Scenery(sudoku)
    for item in enabled:
        if item["type"] not in list(Type):
            raise unknown_rule(text_of(item.get("name") or item["type"]), "constraint")
        if item["type"] not in _FOG:
            _read_constraint(item, rules, scenery)
    if any(item["type"] in _FOG for item in enabled):
        leave_out_fog(sudoku)
    rules.finish()
    sudoku.warn_of_prose()
    if puzzle.get("export", {}).get("sudokuPad", {}).get("showColorMarks"):
        for at, cell in enumerate(puzzle["cells"]):
            if cell and cell.get("colors"):
                scenery.shade(divmod(at, grid.width), f"colour_{whole_number(cell['colors'], 0)}")
    scenery.finish()
    return sudoku


def _read_constraint(item: Json, rules: MakerRules, scenery: Scenery) -> None:
    """Apply the constraint, or else keep its drawing."""
    kind, warn = Type(item["type"]), rules.sudoku.warnings.append
    name = kind.name.lower().replace("_", " ")
    with well_formed(f"the constraint '{name}'"):
        if kind == Type.CUSTOM:
            name = quoted(text_of(item["definition"].get("name")))
            warn(f"the rule {name} is the setter's own JavaScript, and is not applied")
        elif item.get("solverIgnored") and kind not in _COSMETIC:
            warn(f"the setter has told the solver to ignore '{name}', so it is not applied")
        elif kind not in (*_LAID_ELSEWHERE, *_COSMETIC):
            rules.add(kind, item)
            return
        add_drawing(scenery, rules.grid, item)


def _grid_of(puzzle: Json) -> MakerGrid:
    if puzzle.get("type") == "custom":
        height, width = (whole_number(puzzle.get(key) or 9) for key in ("height", "width"))
        low = whole_number(puzzle.get("minDigit", 1), 0, LARGEST_DIGIT)
        high = whole_number(puzzle.get("maxDigit") or 9, low, LARGEST_DIGIT)
    else:
        height = width = high = whole_number(puzzle.get("size") or isqrt(len(puzzle["cells"])))
        low = 1
    check_sides(height, width)
    if len(puzzle["cells"]) != height * width:
        raise ValueError
    return MakerGrid(height, width, range(low, high + 1))


def _regions(grid: MakerGrid, numbers: list[object]) -> list[Cells]:
    if len(numbers) > grid.height * grid.width:
        raise ValueError
    labels = [None if each is None or whole_number(each) < 0 else each for each in numbers]
    return cells_by_label(labels, grid.width)


def _lines(puzzle: Json, grid: MakerGrid, items: list[Json]) -> list[Cells]:
    """The rows and columns that repeat no digit."""
    whole = [{"x": 0, "y": 0, "width": grid.width, "height": grid.height}]
    areas = [] if puzzle.get("type") == "custom" else whole
    for item in items:
        if item["type"] == Type.SUDOKU_RULES:
            areas = areas + (item.get("areas") or whole)
    lines = []
    for area in areas:
        top, left = whole_number(area["y"], 0), whole_number(area["x"], 0)
        bottom = top + whole_number(area["height"], 1, grid.height - top)
        right = left + whole_number(area["width"], 1, grid.width - left)
        lines += lines_in(range(top, bottom), range(left, right))
    return lines


def _laid(grid: MakerGrid, lines: list[Cells], items: list[Json]) -> ImportedSudoku:
    """A Sudoku with its grid laid. Other rules go by the last of several sets of regions."""
    sudoku = ImportedSudoku(grid.height, grid.width)
    layouts = [_regions(grid, item["regions"]) for item in items if item["type"] == Type.REGIONS]
    sudoku.lay_grid(grid.values, lines, layouts[-1] if layouts else [])
    for layout in layouts[:-1]:
        for cells in layout:
            sudoku.add_cage(cells)
    return sudoku


def _read_cells(puzzle: Json, grid: MakerGrid, sudoku: ImportedSudoku) -> None:
    """Add the givens. Any other digit is the setter's answer, or a part of that."""
    has_givens = not any(
        item["type"] == Type.GIVENS and item.get("disabled") for item in puzzle["constraints"]
    )
    digits = {}
    for at, cell in enumerate(puzzle["cells"]):
        value, position = (cell or {}).get("value"), divmod(at, grid.width)
        if value is not None and (value or 0 in grid.values):
            digits[position] = whole_number(value, 0)
            if cell.get("given") and has_givens:
                sudoku.give(position, value)
    if len(digits) == len(puzzle["cells"]):
        sudoku.solution = sudoku.filled(digits)
    elif len(digits) > len(sudoku.board.items(Form.LABEL)):
        sudoku.progress = sudoku.filled(digits)
