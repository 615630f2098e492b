"""One Sudoku a line, of any usual size, perhaps among the other columns of a table."""

from __future__ import annotations

import re
from math import isqrt

from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.formats.draft import Draft
from puzzle_dsl.formats.readers.grid import draft_of_cells, folded
from puzzle_dsl.formats.readers.rows import Cell
from puzzle_dsl.model.place import Place

_FIELD = re.compile(r"[^\s,;:#/|\"']{16,}")
_DAMAGED = re.compile(r"[0-9][0-9.]*[eE]\+[0-9]+|[^\s,;:#/|\"']+|(?<![^,;\t])(?=[,;\t])")
_BLANK = re.compile(r"[.0_*xX?-]")
_SIZES = (4, 6, 8, 9, 10, 12, 14, 15, 16, 18, 20, 21, 22, 24, 25)


def fields_in(line: str) -> list[re.Match[str]]:
    """Those that could be a whole grid."""
    return [field for field in _FIELD.finditer(line) if _could_be_grid(field[0])]


def _could_be_grid(text: str) -> bool:
    size = isqrt(len(text))
    symbols = rf"[1-{size}]" if size <= 9 else "[0-9A-Za-z]"
    is_usual = size * size == len(text) and size in _SIZES
    has_symbols = re.fullmatch(f"({symbols}|{_BLANK.pattern})+", text) is not None
    return is_usual and has_symbols and set(text) != {"-"} and set(text) != {"*"}


def draft(text: str) -> Draft:
    """The puzzle is the field with blanks; a full one beside it is its answer."""
    fields = fields_in(text)
    if not fields:
        longest = max(re.finditer(r"[^\s,;:#/|\"']*", text), key=lambda field: len(field[0]))
        message = f"this is no Sudoku on one line: it has {len(longest[0])} characters, or odd ones"
        raise Fault(message, Place(None, 1, longest.start() + 1))
    size = len(fields[0][0])
    unfinished = [f for f in fields if len(f[0]) == size and _is_open(f[0])]
    if len(unfinished) > 1:
        second = Place(None, 1, unfinished[1].start() + 1)
        raise Fault("a second puzzle starts here; give it its own line", second)
    field = (unfinished or fields)[0]
    if not unfinished:
        _refuse_damaged_puzzle(text, field)
    _refuse_stray_sign(field)
    cells = [Cell(character, 1, field.start() + at + 1) for at, character in enumerate(field[0])]
    return draft_of_cells(folded(cells))


def _refuse_damaged_puzzle(text: str, full: re.Match[str]) -> None:
    """Or the answer beside it would pass for the puzzle."""
    for other in _DAMAGED.finditer(text):
        is_long = len(other[0]) != len(full[0]) and 2 * len(other[0]) > len(full[0])
        is_long = is_long and re.search("[0-9.]{6}", other[0]) is not None
        is_rounded = "E+" in other[0].upper() and other[0][0].isdigit()
        if is_long or is_rounded or (not other[0] and other.start() < full.start()):
            has = f"this field has {len(other[0])} characters, but its answer has {len(full[0])}"
            raise Fault(has, Place(None, 1, other.start() + 1))


def _refuse_stray_sign(field: re.Match[str]) -> None:
    """Among dots, an x is more likely a slip than another way to write a blank."""
    blanks = _BLANK.findall(field[0].lower().replace("0", ".")) if len(field[0]) <= 81 else []
    if len(set(blanks)) > 1:
        stray = min(sorted(set(blanks) - {"."}), key=blanks.count)
        place = Place(None, 1, field.start() + field[0].lower().index(stray) + 1)
        raise Fault(f"'{stray}' is neither a digit nor this line's sign for a blank", place)


def _is_open(text: str) -> bool:
    size = isqrt(len(text))
    return bool(_BLANK.search(text)) and (
        size <= 9 or any(text.count(c) != size for c in set(text))
    )
