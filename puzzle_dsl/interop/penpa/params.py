"""The params that a drawing states only in prose or in a legend, if at all."""

from __future__ import annotations

import re

from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.penpa.genres import genre_of
from puzzle_dsl.model.alphabet import EMPTY
from puzzle_dsl.model.board import Form


def settle_params(puzzle: Imported, legend: list[str]) -> None:
    """Set the params that the legend or the prose states. Guess the others, with a warning."""
    text = " ".join([*filter(None, legend), "|", puzzle.title, puzzle.prose])
    for at, use in enumerate(puzzle.uses):
        if param := genre_of(use).param:
            value, is_stated = _FINDERS[param](puzzle, text)
            puzzle.uses[at] = f"{use}({param}={value})" if value else use
            if not is_stated:
                taken = f"it is taken as {value}" if value else "the library's is taken"
                puzzle.warnings.append(
                    f"the link does not say what '{param}' is; {taken}, "
                    f"unless -D {param}=... sets it"
                )


def _stars(puzzle: Imported, text: str) -> tuple[object, bool]:
    if found := re.search(r"(?i)\b([1-9]) ?(stars?\b|[★☆*])|★ ([1-9])\b", text):
        return found[1] or found[3], True
    entries = puzzle.solution.items(Form.LABEL) if puzzle.solution else []
    placed = sum(item.text() != EMPTY for item in entries) // puzzle.board.height
    count = text.partition("|")[0].count("★") or placed
    return count or 1, count > 0


def _letters(puzzle: Imported, text: str) -> tuple[object, bool]:
    if found := re.search(r"\bA ?(?:[-~–]|to) ?([B-L])\b", text):
        return ord(found[1]) - ord("A") + 1, True
    clues = [item.text() for item in puzzle.board.items(Form.LABEL, Form.MARGIN)]
    ranks = [ord(clue) - ord("A") + 1 for clue in clues if re.fullmatch("[A-L]", clue)]
    return max(ranks, default=0), False


def _fleet(puzzle: Imported, text: str) -> tuple[object, bool]:
    """The lengths of the ships that lie level in the legend."""
    ships = re.findall(r"(?<!\S)(o|←(?: \+)* →)(?!\S)", text.partition("|")[0])
    return sorted((len(ship.split()) for ship in ships), reverse=True), bool(ships)


def _mines(puzzle: Imported, text: str) -> tuple[object, bool]:
    found = re.search(r"(?i)\b([0-9]{1,4}) mines\b", text)
    return found and found[1], found is not None


# By param. Each gives a value, and whether the puzzle states it.
_FINDERS = {"stars": _stars, "letters": _letters, "fleet": _fleet, "mines": _mines}
