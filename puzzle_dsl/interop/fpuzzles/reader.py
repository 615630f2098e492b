"""f-puzzles' JSON, and URLs that carry it: the grid, and what is not a rule."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from puzzle_dsl.base import limits
from puzzle_dsl.formats.common.documents import (
    json_in_url,
    parse_json,
    text_of,
    urls_or_json,
    well_formed,
)
from puzzle_dsl.formats.common.fog import leave_out_fog
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.interop.common.imported_sudoku import (
    ImportedSudoku,
    cells_by_label,
    numbers_in_rows,
    usual_boxes,
)
from puzzle_dsl.interop.common.lz_string import Json, unpack_from_url
from puzzle_dsl.interop.fpuzzles.drawings import DRAWINGS, add_drawings
from puzzle_dsl.interop.fpuzzles.reader_rules import DIGITAL_ROOT, FPuzzlesRules
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Position, all_cells, cell_name, region_numbers

_URL = re.compile(r"(?:[?&]load=|/fpuzzles|=fpuzzles|^fpuzzles|^(?=N4Ig))([^&#?\"]*)")
_CREDITS = ("title", "author", "ruleset")
_KEPT = {"title": "title", "author": "author", "rules": "ruleset", "solution": "solution"}
_FOG = ("fogofwar", "foglight", "triggereffect")
_NO_RULES = {"size", "grid", "solution", "highlightConflicts", "disabledlogic", *_CREDITS}
_NO_RULES |= {"truecandidatesoptions", "successMessage", "metadata", *DRAWINGS, *_FOG}
_METADATA = re.compile(r"(?i)(title|author|rules|solution|msg\w+|foganim)\s*:\s*|(fow|foglight)$")
_CELL_KEYS = {"value", "given", "region", "givenPencilMarks", "parity", "c", "cArray", "candidates"}
_CELL_KEYS |= {"highlight", "highlightArray", "centerPencilMarks", "cornerPencilMarks"}


def is_puzzle(data: Any, key: str = "grid") -> bool:
    """Whether the data has rows of objects under the key."""
    rows = data.get(key) if isinstance(data, dict) else None
    return isinstance(rows, list) and any(
        isinstance(row, list) and any(isinstance(cell, dict) for cell in row) for row in rows
    )


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return urls_or_json(_URL, lines)


def read(text: str) -> Imported:
    if text.lstrip().startswith("{"):
        return from_data(parse_json(text))
    if url := _URL.search(text):
        return from_data(json_in_url(unpack_from_url(url[1])))
    raise Fault("this link does not carry its puzzle; open it, and export one with '?load='")


def from_data(data: Any) -> Imported:
    if not is_puzzle(data):
        raise Fault("this is no f-puzzles puzzle: it has no grid of cells")
    sudoku = _grid(data)
    cages_and_flags = str([data.get(key) for key in ("cage", "killercage", "negative")])
    if any(map(data.get, _FOG)) or re.search("(?i)'(fow|foglight)'", cages_and_flags):
        leave_out_fog(sudoku)
    data = _without_metadata(data)
    rules = FPuzzlesRules(sudoku)
    for key, value in data.items():
        if key not in _NO_RULES and value not in (None, False, [], ""):
            with well_formed(f"the rule {quoted(key)}"):
                rules.add(key, value)
    rules.finish()
    sudoku.title, sudoku.author, sudoku.prose = (text_of(data.get(key)) for key in _CREDITS)
    if isinstance(data.get("solution"), (list, str)):
        sudoku.solution = sudoku.filled(numbers_in_rows(data["solution"], *sudoku.board.size))
    sudoku.warn_of_prose()
    with well_formed("a drawing of this puzzle"):
        add_drawings(data, sudoku)
    return sudoku


def _without_metadata(data: Json) -> Json:
    """The data, with the cages that hold a title, prose, fog or a digital root moved to keys."""
    notes = data["metadata"] if isinstance(data.get("metadata"), dict) else {}
    data = {key: notes[name] for name, key in _KEPT.items() if name in notes} | data
    for key in ("killercage", "cage"):
        cages = data[key] if isinstance(data.get(key), list) else []
        for cage in [each for each in cages if isinstance(each, dict)]:
            value = str(cage.get("value")).strip()
            if note := _METADATA.match(value):
                if (name := (note[1] or "").lower()) in _KEPT:
                    old = text_of(data.get(_KEPT[name]))
                    data[_KEPT[name]] = f"{old}\n{value[note.end() :]}".strip()
            elif key == "cage" and DIGITAL_ROOT.fullmatch(value):
                data["digitalroot"] = [*data.get("digitalroot", []), cage]
            else:
                continue
            data[key] = [each for each in data[key] if each is not cage]
    return data


def _grid(data: Json) -> ImportedSudoku:
    rows, size = data["grid"], len(data["grid"])
    is_square = all(isinstance(row, list) and len(row) == size for row in rows)
    if data.get("size", size) != size or not is_square or size > limits.GRID_SIDE:
        raise Fault(f"the grid must be square, of the stated size, and at most {limits.GRID_SIDE}")
    sudoku, usual, labels = ImportedSudoku(size, size), region_numbers(usual_boxes(size)), []
    for row, column in all_cells((size, size)):
        _read_cell(sudoku, rows[row][column], (row, column))
        region = rows[row][column].get("region", usual[row, column])
        labels.append(None if region is None else str(region))
    sudoku.lay_latin_square(cells_by_label(labels, size))
    return sudoku


def _read_cell(sudoku: ImportedSudoku, cell: Any, position: Position) -> None:
    name, size = cell_name(*position), sudoku.board.height
    if not isinstance(cell, dict):
        raise Fault(f"{name} is not an object")
    for key in cell:
        if key not in _CELL_KEYS and cell[key]:
            raise Fault(f"{name} has {quoted(key)}, which is not known here and may be a rule")
    marks = cell.get("givenPencilMarks") or []
    given = [cell["value"]] if cell.get("given") and cell.get("value") else []
    allowed = [str(value) for value in range(1, size + 1)]
    if not isinstance(marks, list) or any(str(value) not in allowed for value in marks + given):
        raise Fault(f"{name} is given something other than the numbers 1 to {size}")
    if given:
        sudoku.give(position, int(given[0]))
    if marks:
        sudoku.state(f"{name} in {{{', '.join(map(str, marks))}}}")
    if cell.get("parity") in ("Odd", "Even"):
        sudoku.state(f"{name} % 2 == {int(cell['parity'] == 'Odd')}")
