"""What SudokuPad makes of f-puzzles' data, which it opens too but shows only in part."""

from __future__ import annotations

import json
from typing import Any

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.svg.picture import grid_of
from puzzle_dsl.formats.read_back import check_by_reading_back
from puzzle_dsl.interop.fpuzzles.drawings import DRAWINGS, OURS
from puzzle_dsl.interop.fpuzzles.reader_rules import MARGINS
from puzzle_dsl.interop.fpuzzles.writer import Listing
from puzzle_dsl.model.model import Model

Item = dict[str, Any]
_UNSEEN = {"size", "grid", "title", "author", "ruleset", "solution", "negative"}
_UNSEEN |= {"antiknight", "antiking", "nonconsecutive", "disjointgroups"}
_ON_EDGES = ("difference", "ratio", "xv")
# It draws these as our prose tells of them.
_DRAWN = {"diagonal+", "diagonal-", "killercage", "thermometer", "palindrome", "betweenline"}
_DRAWN |= {"arrow", "odd", "even", "clone", "quadruple", "littlekillersum", *_ON_EDGES, *MARGINS}
# These are a plain line, which the data has as a drawing too.
_LINES = {"renban", "whispers", "regionsumline", "entropicline", "modularline", "zipperline"}
_LINES |= {"nabner"}


def fpuzzles_data(model: Model) -> Item | None:
    """Return the puzzle as f-puzzles has it, with no solution; or None if it cannot hold it."""
    try:
        data = Listing(model).document
        check_by_reading_back(model, json.dumps(data), "fpuzzles")
    except PuzzleError:
        return None
    return data


def is_shown_whole(model: Model, data: Item) -> bool:
    """Whether SudokuPad shows and checks all that the puzzle has, if it is given this data."""
    alphabet, values = model.grid_alphabet(), grid_of(model).domain.values()
    drawings = [item for key in DRAWINGS for item in data.get(key, [])]
    edges = [frozenset(dot["cells"]) for key in _ON_EDGES for dot in data.get(key, [])]
    return (
        data.keys() <= {*_UNSEEN, *_DRAWN, *_LINES, *DRAWINGS}
        and all(value <= 9 and alphabet.show(value) == str(value) for value in values)
        and all(item.get("fromConstraint") == OURS for item in drawings)
        and not any(clue.figures for clue in model.clues)
        and not any("givenPencilMarks" in cell for row in data["grid"] for cell in row)
        and len(data.keys() & {*MARGINS, "littlekillersum"}) <= 1  # or two may share a place
        and len(set(edges)) == len(edges)
        and all(len(item["values"]) <= 4 for item in data.get("quadruple", []))
        and all(len(item["lines"][0]) > 1 for item in data.get("betweenline", []))
    )
