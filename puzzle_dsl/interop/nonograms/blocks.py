"""A nonogram from the blocks of its rows and columns."""

from __future__ import annotations

import re
from string import ascii_lowercase

from puzzle_dsl.base import limits
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.formats.common.documents import check_sides
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.names import TAKEN_NAMES
from puzzle_dsl.model.board import Board
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.place import Place

Blocks = list[tuple[int, str]]  # each with its length and its colour
Lines = list[tuple[int, str]]  # of a file, each with its number
_BLOCK = re.compile(r"([0-9]{1,4})([^\d\s]?)")
_MOST_COLOURS = 26


def fault_at(line: int, message: str) -> Fault:
    return Fault(message, Place(None, line, 1))


def blocks_in(number: int, text: str) -> Blocks:
    """Return the blocks of a text such as "3 1" or "2r,1b", which is this line of its file."""
    blocks = []
    for token in text.replace(",", " ").split():
        found = _BLOCK.fullmatch(token)
        if found is None:
            raise fault_at(number, f"{quoted(token)} is not the length of a block")
        blocks.append((int(found[1]), found[2]))
    return blocks


def counted(lines: Lines, count: int, noun: str, heading: int) -> list[Blocks]:
    """Return the blocks of `count` lines. Empty lines count, unless there are enough without."""
    filled = [line for line in lines if line[1].strip()]
    own = filled if len(filled) == count else lines
    if len(own) < count or any(text.strip() for _, text in own[count:]):
        has = f"{plural(len(filled), 'line')} of clues follow this"
        raise fault_at(heading, f"{has}, but there are {count} {noun}")
    return [blocks_in(*line) for line in own[:count]]


def black_and_white(rows: list[list[int]], columns: list[list[int]]) -> Imported:
    board = Board(len(rows), len(columns))
    board.is_stacked = True
    for side, lines in (("left", rows), ("top", columns)):
        for index, lengths in enumerate(lines):
            board.add_margin("nonogram", side, index, Label([n for n in lengths if n] or [0]))
    return Imported(board, ["nonogram"])


def nonogram(rows: list[Blocks], columns: list[Blocks], names: dict[str, str]) -> Imported:
    """Return the puzzle. `names` has what the file calls a colour that is only a sign in blocks."""
    check_sides(len(rows), len(columns))
    lines = [[block for block in line if block[0]] for line in rows + columns]
    if any(not 0 < length <= limits.GRID_SIDE for line in lines for length, _ in line):
        raise Fault(f"a block's length must be from 1 to the limit of {limits.GRID_SIDE}")
    colours = dict.fromkeys(colour for line in lines for _, colour in line)
    if len(colours) < 2:
        lengths = [[length for length, _ in line] for line in lines]
        return black_and_white(lengths[: len(rows)], lengths[len(rows) :])
    if len(colours) > _MOST_COLOURS:
        raise Fault(f"this has {len(colours)} colours, but the limit is {_MOST_COLOURS}")
    glyphs = _values([names.get(colour, colour) for colour in colours])
    value_of = dict(zip(colours, glyphs, strict=True))
    result = Imported(Board(len(rows), len(columns)), ["colour-nonogram"])
    values = ", ".join(f'{value} "{glyph}"' for value, glyph in glyphs.items())
    result.preamble = f'values blank "·", {values}\ngrid of blank..{list(glyphs)[-1]}'
    result.states_size = True
    for name, own in (("rows", lines[: len(rows)]), ("columns", lines[len(rows) :])):
        for at, line in enumerate(own, 1):
            blocks = ", ".join(f"({length}, {value_of[colour]})" for length, colour in line)
            result.statements.append(f"blocks({name}[{at}], [{blocks}])")
    return result


def _values(colours: list[str]) -> dict[str, str]:
    """Return a value's name for each colour, with its glyph. No two have the same of either."""
    glyphs: dict[str, str] = {}
    for at, colour in enumerate(map(str.lower, colours), 1):
        is_free = colour not in (*glyphs, "blank", "blocks", *TAKEN_NAMES)
        name = colour if re.fullmatch("[a-z]{2,20}", colour) and is_free else f"colour{at}"
        letters = filter(str.isalpha, name + ascii_lowercase)
        glyphs[name] = next(letter for letter in letters if letter not in glyphs.values())
    return glyphs
