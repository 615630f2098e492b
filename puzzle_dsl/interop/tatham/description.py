"""The parts of a game ID, and the ways in which most games list their cells."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from puzzle_dsl.base.phrases import plural
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.model.board import Board
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Position, Size, site_of_cell
from puzzle_dsl.model.label import Label

WAYS = {"U": "up", "R": "right", "D": "down", "L": "left"}  # clockwise
Cells = Mapping[Position, Label]


class Description(NamedTuple):
    """A game ID: its size and its flags, and the text after its colon."""

    size: Size
    has_two_sides: bool
    flags: str
    text: str

    def side(self) -> int:
        """Return the size of a game whose ID gives only one number."""
        if self.has_two_sides:
            raise Fault("an ID of this game starts with one number")
        return self.size[0]

    def number(self, letter: str) -> int:
        """Return the number that follows a letter among the flags."""
        found = re.search(f"{letter}([0-9]{{1,4}})", self.flags)
        if found is None:
            raise Fault(f"an ID of this game has '{letter}' and a number after its size")
        return int(found[1])

    def puzzle(self, rules: str, flags: str, cells: Cells) -> Imported:
        """Return the puzzle of an ID that has two sides, and flags that match this pattern."""
        if not self.has_two_sides or not re.fullmatch(flags, self.flags):
            raise Fault("an ID of this game starts in another way")
        result = puzzle_of(self.size, [rules], cells)
        result.states_size = True
        return result


def puzzle_of(size: Size, uses: list[str], cells: Cells) -> Imported:
    board = Board(*size)
    for cell, label in cells.items():
        board.put(site_of_cell(cell), label)
    return Imported(board, uses)


def check_count(found: int, size: Size) -> None:
    if found != size[0] * size[1]:
        has = f"this game ID has {plural(found, 'cell')}"
        raise Fault(f"{has}, but its grid has {size[0] * size[1]}")


def _placed(tokens: Iterable[str], size: Size, may_stop: bool = False) -> dict[Position, str]:
    """Return the token of each cell that has one. A small letter stands for that many blanks."""
    placed, at = {}, 0
    for token in tokens:
        if not token.islower():
            placed[divmod(at, size[1])] = token
        at += ord(token) - ord("a") + 1 if token.islower() else 1
    if not (may_stop and at < size[0] * size[1]):
        check_count(at, size)
    return placed


def signs_in(text: str, signs: str, size: Size, may_stop: bool = False) -> dict[Position, str]:
    """Return the character of each cell that has one. With `may_stop`, last blanks are optional."""
    if not re.fullmatch(f"[a-z{signs}]*", text):
        raise Fault(f"the cells of this game ID hold something other than a-z and {signs}")
    return _placed(text, size, may_stop)


def digits_in(text: str, signs: str, size: Size, may_stop: bool = False) -> Cells:
    found = signs_in(text, signs, size, may_stop)
    return {cell: Label([int(digit, 36)]) for cell, digit in found.items()}


def symbols_in(text: str, symbols: dict[str, str], size: Size) -> Cells:
    found = signs_in(text, "".join(symbols), size)
    return {cell: Label([], symbols[sign]) for cell, sign in found.items()}


def numbers_in(text: str, size: Size) -> Cells:
    """Return the number of each cell that has one. A '_' parts two numbers."""
    if not re.fullmatch("[a-z_0-9]*", text):
        raise Fault("the cells of this game ID hold something other than a to z, '_' and numbers")
    found = _placed(re.findall("[a-z]|[0-9]{1,15}", text), size)
    return {cell: Label([int(number)]) for cell, number in found.items()}


def after_gaps(text: str, gaps: str, width: int) -> tuple[list[tuple[Position, str]], int]:
    """Return each letter with its cell, and the number of cells that the text covers.

    A letter comes after as many blanks as its index in `gaps`, but z is only 25 blanks.
    """
    letters, at = [], 0
    for letter in text:
        if letter in "zZ":
            at += 25
        elif letter.lower() in gaps:
            at += gaps.index(letter.lower()) + 1
            letters.append((divmod(at - 1, width), letter))
        else:
            raise Fault("the cells of this game ID hold something other than letters")
    return letters, at
