"""f-puzzles' JSON, and links that carry it: the grid, and what is not a rule."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import unquote

from puzzle_dsl.base import limits
from puzzle_dsl.formats.common.documents import (
    json_in_link,
    links_or_json,
    parse_json,
    text_of,
    well_formed,
)
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.fog import leave_out_fog
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku, answer_in_rows, usual_boxes
from puzzle_dsl.interop.common.lz_string import unpack
from puzzle_dsl.interop.fpuzzles.drawings import DRAWINGS, add_drawings
from puzzle_dsl.interop.fpuzzles.reader_rules import DIGITAL_ROOT, FPuzzlesRules
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Position, cell_name

_LINK = re.compile(r"(?:[?&]load=|/fpuzzles|=fpuzzles|^fpuzzles|^(?=N4Ig))([^&#?\"]*)")
_CREDITS = ("title", "author", "ruleset")
_KEPT = {"title": "title", "author": "author", "rules": "ruleset", "solution": "solution"}
_NO_RULES = {"size", "grid", "solution", "highlightConflicts", "disabledlogic", *_CREDITS}
_NO_RULES |= {"truecandidatesoptions", "successMessage", "metadata", *DRAWINGS}
_FOG = ("fogofwar", "foglight", "triggereffect")
_NO_RULES |= {*_FOG}
_METADATA = re.compile(r"(?i)(title|author|rules|solution|msg\w+|foganim)\s*:\s*|(fow|foglight)$")
_CELL_KEYS = {"value", "given", "region", "givenPencilMarks", "parity", "c", "cArray"}
_CELL_KEYS |= {
    "highlight",
    "highlightArray",
    "centerPencilMarks",
    "cornerPencilMarks",
    "candidates",
}


def is_puzzle(data: Any) -> bool:
    rows = data.get("grid") if isinstance(data, dict) else None
    return isinstance(rows, list) and any(
        isinstance(row, list) and any(isinstance(cell, dict) for cell in row) for row in rows
    )


def parts(lines: Iterable[str]) -> Iterator[Part]:
    return links_or_json(_LINK, lines)


def draft(text: str) -> Draft:
    if text.lstrip().startswith("{"):
        return draft_of_data(parse_json(text))
    if link := _LINK.search(text):
        return draft_of_data(json_in_link(unpack(unquote(link[1]).strip())))
    raise Fault("this link does not carry its puzzle; open it, and export one with '?load='")


def draft_of_data(data: Any) -> Draft:
    if not is_puzzle(data):
        raise Fault("this is no f-puzzles puzzle: it has no grid of cells")
    variant = _grid(data)
    if any(map(data.get, _FOG)) or _has_fog_in_other_keys(data):
        leave_out_fog(variant.draft)
    data = _without_metadata(data)
    translation = FPuzzlesRules(variant)
    for key, value in data.items():
        if key not in _NO_RULES and value not in (None, False, [], ""):
            translation.add(key, value)
    translation.finish()
    result = variant.draft
    result.title, result.author, result.prose = (text_of(data.get(key)) for key in _CREDITS)
    if isinstance(data.get("solution"), (list, str)):
        result.solution = answer_in_rows(data["solution"], result.height, result.width)
    variant.warn_of_prose()
    with well_formed("a drawing of this puzzle"):
        add_drawings(data, result)
    return result


def _has_fog_in_other_keys(data: dict[str, Any]) -> bool:
    cages_and_flags = str([data.get(key) for key in ("cage", "killercage", "negative")])
    return re.search("(?i)'(fow|foglight)'", cages_and_flags) is not None


def _without_metadata(data: dict[str, Any]) -> dict[str, Any]:
    """SudokuPad keeps its title, prose and fog in cages. A drawn cage may be a digital root."""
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


def _grid(data: dict[str, Any]) -> ImportedSudoku:
    rows, size = data["grid"], len(data["grid"])
    is_square = all(isinstance(row, list) and len(row) == size for row in rows)
    if data.get("size", size) != size or not is_square or size > limits.GRID_SIDE:
        raise Fault(f"the grid must be square, of the stated size, and at most {limits.GRID_SIDE}")
    variant = ImportedSudoku(size)
    usual = {cell: index for index, box in enumerate(usual_boxes(size)) for cell in box}
    regions: dict[str, list[Position]] = {}
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            _read_cell(variant.draft, cell, (row, column))
            if (region := cell.get("region", usual[row, column])) is not None:
                regions.setdefault(str(region), []).append((row, column))
    variant.lay_regions(list(regions.values()))
    return variant


def _read_cell(result: Draft, cell: Any, position: Position) -> None:
    name = cell_name(*position)
    if not isinstance(cell, dict):
        raise Fault(f"{name} is not an object")
    for key in cell:
        if key not in _CELL_KEYS and cell[key]:
            raise Fault(f"{name} has {quoted(key)}, which is not known here and may be a rule")
    marks = cell.get("givenPencilMarks") or []
    given = [cell["value"]] if cell.get("given") and cell.get("value") else []
    allowed = [str(value) for value in range(1, result.height + 1)]
    if not isinstance(marks, list) or any(str(value) not in allowed for value in marks + given):
        raise Fault(f"{name} is given something other than the numbers 1 to {result.height}")
    if given:
        result.cells[position] = str(given[0])
    if marks:
        result.statements.append(f"{name} in {{{', '.join(map(str, marks))}}}")
    if cell.get("parity") in ("Odd", "Even"):
        result.statements.append(f"{name} % 2 == {int(cell['parity'] == 'Odd')}")
