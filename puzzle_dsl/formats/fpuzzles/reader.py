"""f-puzzles' JSON, and links that carry it: the grid, and what is not a rule."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import unquote

from puzzle_dsl.base import limits
from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.formats.common.documents import parse_json, whole
from puzzle_dsl.formats.common.prose import unapplied_rule
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.variants import Variant, usual_boxes
from puzzle_dsl.formats.fpuzzles.lz_string import unpack
from puzzle_dsl.formats.fpuzzles.reader_rules import DIGITAL_ROOT, FPuzzlesRules
from puzzle_dsl.model.grid import Position, cell_name

_LINK = re.compile(r"(?:[?&]load=|/fpuzzles|=fpuzzles|^fpuzzles|^(?=N4Ig))([^&#?\"]*)")
_CREDITS = ("title", "author", "ruleset")
_DRAWINGS = ("line", "text", "circle", "rectangle", "cage")
_NO_RULES = {"size", "grid", "solution", "highlightConflicts", "disabledlogic", *_CREDITS}
_NO_RULES |= {"truecandidatesoptions", "successMessage", *_DRAWINGS}
_NO_RULES |= {"fogofwar", "foglight", "triggereffect"}  # fog only hides clues from the player
_METADATA = re.compile(r"(?i)(title|author|rules|solution|msg\w+|foganim)\s*:\s*|(fow|foglight)$")
_NO_COLOUR = ("#FFFFFF", "#FFF", "WHITE", "TRANSPARENT", "#FFFFFF00", "#00000000")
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
    """A link on each line, or one JSON object."""
    numbered = enumerate(lines, 1)
    is_past_title = False
    for number, line in numbered:
        text = line.strip(' \t,;"')
        is_past_title = is_past_title or "://" in text or _LINK.search(text) is not None
        if text.startswith("{"):
            yield number, whole([line, whole(rest for _, rest in numbered)])
        elif is_past_title and text and not text.startswith("#"):
            yield number, text


def draft(text: str) -> Draft:
    if text.lstrip().startswith("{"):
        data = parse_json(text)
    elif link := _LINK.search(text):
        try:
            data = parse_json(unpack(unquote(link[1]).strip()))
        except Fault as fault:
            raise Fault(fault.message) from None  # its place is not one in the file
    else:
        raise Fault("this link does not carry its puzzle; open it, and export one with '?load='")
    if not is_puzzle(data):
        raise Fault("this is no f-puzzles puzzle: it has no grid of cells")
    variant = _grid(data)
    data = _without_metadata(data)
    translation = FPuzzlesRules(variant)
    for key, value in data.items():
        if key not in _NO_RULES and value not in (None, False, [], ""):
            translation.add(key, value)
    translation.finish()
    result = variant.draft
    result.comments = [
        f"{'by ' * (key == 'author')}{data[key]}" for key in _CREDITS if data.get(key)
    ]
    drawn = [key for key in _DRAWINGS if _has_free_drawing(data.get(key), data)]
    if any(_is_coloured(cell) for row in data["grid"] for cell in row):
        drawn.append("coloured cells")
    if drawn:
        result.warnings.append(
            f"this puzzle has drawings that carry no rule ({', '.join(drawn)}); "
            "if its prose gives them one, that rule is not applied"
        )
    applied = "\n".join(result.rules + result.statements)
    result.warnings += filter(None, [unapplied_rule(str(data.get("ruleset") or ""), applied)])
    return result


def _is_coloured(cell: dict[str, Any]) -> bool:
    colours = [cell.get("c"), *(cell["cArray"] if isinstance(cell.get("cArray"), list) else [])]
    return any(str(colour).upper() not in _NO_COLOUR for colour in colours if colour)


def _without_metadata(data: dict[str, Any]) -> dict[str, Any]:
    """SudokuPad keeps its title, prose and fog in cages. A drawn cage may be a digital root."""
    data = dict(data)
    for key in ("killercage", "cage"):
        cages = data[key] if isinstance(data.get(key), list) else []
        for cage in [each for each in cages if isinstance(each, dict)]:
            value = str(cage.get("value")).strip()
            if note := _METADATA.match(value):
                if note[0].lower().startswith("rules"):
                    data["ruleset"] = f"{data.get('ruleset') or ''}\n{value[note.end() :]}"
            elif key == "cage" and DIGITAL_ROOT.fullmatch(value):
                data["digitalroot"] = [*data.get("digitalroot", []), cage]
            else:
                continue
            data[key] = [each for each in data[key] if each is not cage]
    return data


def _has_free_drawing(items: Any, data: dict[str, Any]) -> bool:
    """Editors also add a drawing for each line whose rule the site itself does not know."""
    ruled = [
        item.get("lines")
        for key, value in data.items()
        if key not in _NO_RULES and isinstance(value, list)
        for item in value
        if isinstance(item, dict) and "lines" in item
    ]
    return isinstance(items, list) and any(
        isinstance(item, dict) and "fromConstraint" not in item and item.get("lines") not in ruled
        for item in items
    )


def _grid(data: dict[str, Any]) -> Variant:
    rows, size = data["grid"], len(data["grid"])
    is_square = all(isinstance(row, list) and len(row) == size for row in rows)
    if data.get("size", size) != size or not is_square or size > limits.GRID_SIDE:
        raise Fault(f"the grid must be square, of the stated size, and at most {limits.GRID_SIDE}")
    variant = Variant(size)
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
