"""A variant Sudoku as a link to f-puzzles. What it cannot hold is refused."""

from __future__ import annotations

import json
import re
from typing import Any, ClassVar

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.picture import grid_of
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.formats.common.uniqueness import quick_answer
from puzzle_dsl.interop.common.imported_sudoku import usual_boxes
from puzzle_dsl.interop.common.lz_string import pack
from puzzle_dsl.interop.fpuzzles.drawings import named
from puzzle_dsl.interop.fpuzzles.reader_rules import MARGINS, SWITCHES
from puzzle_dsl.interop.fpuzzles.writer_rules import CALLED, Document, Statements
from puzzle_dsl.model.clues import Clue, EdgeClue, MarginClue, RegionClue, UnmarkedEdge
from puzzle_dsl.model.fault import quoted
from puzzle_dsl.model.geometry import Position
from puzzle_dsl.model.model import Model

_OF_CLUES = ("latin", "sudoku", "jigsaw", "killer", "cages", "kropki", "xv")
_SWITCHED = {name.replace("-", "_"): [key] for key, name in SWITCHES.items()} | {
    "diagonal": ["diagonal+", "diagonal-"],
    "disjoint_groups": ["disjointgroups"],
    "non_consecutive": ["nonconsecutive"],
}
_DOT_KEYS = {"o": "difference", "*": "ratio"}
_HELD = (*_OF_CLUES, *_SWITCHED, *CALLED)


def to_fpuzzles(model: Model) -> str:
    return f"https://www.f-puzzles.com/?load={packed(model)}\n"


def packed(model: Model) -> str:
    try:
        document = Listing(model).document
    except PuzzleError as error:
        message = f"this cannot be written for f-puzzles: {error.message}"
        raise PuzzleError(message, model.source.name) from None
    if answer := quick_answer(model):
        document["solution"] = [answer[variable] for variable in model.rules.cell_of]
    return pack(json.dumps(document, separators=(",", ":")))


class Listing:
    """A puzzle's rules and clues as f-puzzles lists them. Sudoku Maker's are made from this too."""

    margin_keys: ClassVar = {name.replace("-", "_"): key for key, name in MARGINS.items()}
    more_rules: ClassVar[tuple[str, ...]] = ()  # rule sets that f-puzzles itself lacks
    takes_any_square = False  # or else only a Latin one

    def __init__(self, model: Model) -> None:
        self.model, self.program, grid = model, program_of(model), grid_of(model)
        *used, own = self.program.modules
        self.names, self.size = [module.name for module in used], grid.height
        self.document = Document(size=self.size)
        for module in reversed(used):  # so that one is named before those that it uses
            is_held = module.name in _HELD or module.name in (*self.margin_keys, *self.more_rules)
            if module.layer or not module.is_library or not is_held:
                on_layer = f" on the layer {module.layer}" * bool(module.layer)
                raise PuzzleError(f"they have no rules of {module.name}{on_layer}")
        for module in used:
            self._use(module)
        cells = len(grid.positions())
        is_allowed = "latin" in self.names or self.takes_any_square
        if not is_allowed or cells != self.size**2 or grid.width != self.size:
            raise PuzzleError("they hold only a whole square with each number once in a line")
        self.regions = self._regions()
        self.document["grid"] = self._grid()
        for clue in model.clues:
            self._clue(clue)
        Statements(model, self.document, self.regions).add_all(own)
        told, opening = blurb(model), re.match(r"\s*# *(.+)", model.source.text)
        title = told.title or (opening[1] if opening else told.kind)
        self.document |= {"title": title, "ruleset": told.rules}
        if told.author:
            self.document["author"] = told.author

    def _use(self, module: Module) -> None:
        name, document = module.name, self.document
        if name == "non_consecutive" and "kropki" in self.names:
            raise PuzzleError("they cannot have non-consecutive together with kropki")
        document |= dict.fromkeys(_SWITCHED.get(name, []), True)
        params = self.program.scopes[module].names
        if name == "kropki" and params["all_white"]:
            document["nonconsecutive"] = True
        if name in ("kropki", "xv") and params["all_black" if name == "kropki" else "negative"]:
            document.add("negative", "ratio" if name == "kropki" else "xv")

    def _regions(self) -> list[list[Position]]:
        drawn = [
            clue.cells
            for clue in self.model.clues
            if isinstance(clue, RegionClue) and clue.picture == "regions"
        ]
        box = grid_of(self.model).box if "sudoku" in self.names else None
        if box is None or drawn:
            if box or any(len(cells) != self.size for cells in drawn):
                raise PuzzleError("they have one set of regions, each as large as a row")
            return drawn
        return [
            [(top + row, left + column) for row in range(box[0]) for column in range(box[1])]
            for top in range(0, self.size, box[0])
            for left in range(0, self.size, box[1])
        ]

    def _grid(self) -> list[list[dict[str, Any]]]:
        rows = [[dict[str, Any]() for _ in range(self.size)] for _ in range(self.size)]
        own = {cell: at for at, cells in enumerate(sorted(self.regions)) for cell in cells}
        for at, box in enumerate(usual_boxes(self.size)):
            for row, column in box:
                if own.get((row, column)) != at:
                    rows[row][column]["region"] = own.get((row, column))
        for given in self.model.givens:
            row, column = self.model.rules.cell_of[given.variable]
            rows[row][column] |= {"value": given.value, "given": True}
        return rows

    def _clue(self, clue: Clue) -> None:
        cells, value = list(map(named, clue.cells)), clue.shown()
        if isinstance(clue, EdgeClue) and clue.mark in _DOT_KEYS:
            self.document.add(_DOT_KEYS[clue.mark], {"cells": cells})
        elif isinstance(clue, EdgeClue):
            self.document.add("xv", {"cells": cells, "value": clue.mark})
        elif isinstance(clue, MarginClue):
            self._margin(clue)
        elif isinstance(clue, RegionClue) and clue.value is not None and clue.value <= 0:
            raise PuzzleError(f"they have no cage of {clue.value}")
        elif isinstance(clue, RegionClue) and clue.picture == "cages":
            self.document.add("killercage", {"cells": cells} | ({"value": value} if value else {}))
        elif not isinstance(clue, (RegionClue, UnmarkedEdge)):
            raise PuzzleError(f"they have no place for {quoted(clue.name(self.model.source))}")

    def _margin(self, clue: MarginClue) -> None:
        name = next(n for n in self.names if n in self.margin_keys and clue.picture in (n, "board"))
        outside = -1 if clue.side in ("top", "left") else self.size
        is_upright = clue.side in ("top", "bottom")
        cell = named((outside, clue.index) if is_upright else (clue.index, outside))
        self.document.add(self.margin_keys[name], {"cell": cell, "value": clue.shown()})
        if name != "sandwich":
            self.document.draw("text", cells=[cell], value=clue.shown(), fontC="#000000", size=0.7)
