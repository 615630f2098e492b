"""The parts of a game ID, and the ways in which most games list their cells."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from puzzle_dsl.base.words import plural
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Position


class Description(NamedTuple):
    width: int
    height: int
    has_two_sides: bool
    flags: str
    text: str

    def side(self) -> int:
        """Of a game whose ID gives only one."""
        if self.has_two_sides:
            raise Fault("an ID of this game starts with one number")
        return self.width

    def number(self, letter: str, default: int | None = None) -> int:
        """That which follows a letter among the flags."""
        found = re.search(f"{letter}([0-9]{{1,4}})", self.flags)
        if found is not None:
            return int(found[1])
        if default is None:
            raise Fault(f"an ID of this game has '{letter}' and a number after its size")
        return default

    def expect_flags(self, form: str) -> None:
        if not self.has_two_sides or not re.fullmatch(form, self.flags):
            raise Fault("an ID of this game starts in another way")


def check_count(found: int, wanted: int) -> None:
    if found != wanted:
        raise Fault(f"this game ID has {plural(found, 'cell')}, but its grid has {wanted}")


def _placed(pieces: Iterable[str], width: int) -> tuple[dict[Position, str], int]:
    """A small letter stands for that many blanks. Also gives how many cells there are."""
    items, at = {}, 0
    for piece in pieces:
        if not piece.islower():
            items[divmod(at, width)] = piece
        at += ord(piece) - ord("a") + 1 if piece.islower() else 1
    return items, at


def signs_in(
    text: str, signs: str, height: int, width: int, may_stop: bool = False
) -> dict[Position, str]:
    """One character for each cell that is no blank.

    With `may_stop`, the last blanks are left out.
    """
    if not re.fullmatch(f"[a-z{signs}]*", text):
        raise Fault(f"the cells of this game ID hold something other than a-z and {signs}")
    items, count = _placed(text, width)
    check_count(max(count, height * width) if may_stop else count, height * width)
    return items


def numbers_in(text: str, height: int, width: int) -> dict[Position, str]:
    """Here '_' parts two numbers."""
    if not re.fullmatch("[a-z_0-9]*", text):
        raise Fault("the cells of this game ID hold something other than a to z, '_' and numbers")
    items, count = _placed(re.findall("[a-z]|[0-9]{1,15}", text), width)
    check_count(count, height * width)
    return items


def after_gaps(text: str, gaps: str) -> tuple[list[tuple[int, str]], int]:
    """Each letter is an item after as many blanks as its place in `gaps`, but z is only 25 blanks.

    Gives each item's index and its letter, and the index after the last.
    """
    items, at = [], 0
    for letter in text:
        if letter.lower() not in gaps + "z":
            raise Fault("the cells of this game ID hold something other than letters")
        at += 25 if letter in "zZ" else gaps.index(letter.lower()) + 1
        if letter not in "zZ":
            items.append((at - 1, letter))
    return items, at
