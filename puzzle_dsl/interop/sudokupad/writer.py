"""Any puzzle of digits as a link to SudokuPad, with its drawing, its prose and its solution."""

from __future__ import annotations

import json
import re
from typing import Any
from xml.etree.ElementTree import Element

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.words import listed
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.canvas import COLOURS, SCALE, Canvas
from puzzle_dsl.drawing.svg.picture import PRINTED_SIGNS, Picture, grid_of
from puzzle_dsl.formats.common.uniqueness import only_answer, quick_answer, warn
from puzzle_dsl.interop.common.imported_sudoku import lines_in
from puzzle_dsl.interop.common.lz_string import pack
from puzzle_dsl.interop.fpuzzles.drawings import cells_named
from puzzle_dsl.interop.sudokupad.drawings import PIXELS_A_CELL
from puzzle_dsl.interop.sudokupad.from_fpuzzles import fpuzzles_data, is_shown_whole
from puzzle_dsl.interop.sudokupad.own_links import KEYS, OWN_RULES, as_text
from puzzle_dsl.model.clues import Given, RegionClue
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.model import Model

Item = dict[str, Any]
_UNDER_THE_GRID = ("shade", "line", "shape")
_SITE = "https://sudokupad.app/"


def to_sudokupad(model: Model, options: Options, force: bool) -> str:
    """Return the link in f-puzzles' form if that loses nothing, and else in SudokuPad's own."""
    domain, rules = grid_of(model).domain, fpuzzles_data(model)
    if not model.rules.cell_of:
        message = (
            "SudokuPad checks only what is written in cells, and this puzzle has lines; "
            "try --to penpa"
        )
        raise PuzzleError(message, model.source.name)
    has_keys = 0 <= domain.low <= domain.high < len(KEYS)
    limit = f"SudokuPad's cells hold one character, so only values from 0 to {len(KEYS) - 1}"
    if rules is None:
        if not has_keys:
            raise PuzzleError(limit, model.source.name)
        return _link("scl", as_text(_Writer(model, only_answer(model, options, force), {}).puzzle))
    if answer := quick_answer(model, options.time_limit):
        rules["solution"] = [answer[variable] for variable in model.rules.cell_of]
    if not has_keys:
        warn(model, f"{limit}; it cannot check this puzzle")
    elif not is_shown_whole(model, rules):
        return _link("scl", as_text(_Writer(model, answer, rules).puzzle))
    return _link("fpuzzles", json.dumps(rules, separators=(",", ":")))


def _link(form: str, text: str) -> str:
    return f"{_SITE}{form}{pack(text)}\n"


def _cells(length: str) -> float:
    return round(float(length) / SCALE, 3)


def _pixels(length: str) -> float:
    return round(float(length) / SCALE * PIXELS_A_CELL, 1)


class _Picture(Picture):
    """Leaves out the cages that a rule draws, as SudokuPad has its own way to draw them."""

    def __init__(self, model: Model) -> None:
        self.figures: list[Figure] = []
        super().__init__(model, None)

    def _figure(self, canvas: Canvas, figure: Figure) -> None:
        self.figures.append(figure)
        if figure.shape != "cage":
            super()._figure(canvas, figure)


class _Writer:
    """What SudokuPad draws by itself is given as data, and the rest as the shapes of our SVG."""

    def __init__(self, model: Model, answer: list[int] | None, rules: Item) -> None:
        """`rules` are f-puzzles' data, if it can hold the puzzle."""
        self.model, self.grid, self.picture = model, grid_of(model), _Picture(model)
        self.puzzle: Item = {
            "metadata": self._metadata(answer),
            "cells": [[{} for _ in range(self.grid.width)] for _ in range(self.grid.height)],
            "regions": self._boxes(),
        }
        self.puzzle |= {key: [] for key in ("cages", "lines", "underlays", "overlays")}
        self._draw(as_data=self._add_clues())
        if rules:
            self._add_rules(rules)
        self.puzzle = {key: value for key, value in self.puzzle.items() if value}

    def _add_clues(self) -> set[str]:
        """Add the givens, regions and cages. Return their numbers among the clues."""
        cell_of, added = self.model.rules.cell_of, set()
        for index, clue in enumerate(self.model.all_clues()):
            if isinstance(clue, Given) and clue.variable in cell_of:
                row, column = cell_of[clue.variable]
                self.puzzle["cells"][row][column]["value"] = KEYS[clue.value]
            elif not (isinstance(clue, RegionClue) and self._add_region(clue)):
                continue
            added.add(str(index))
        for figure in self.picture.figures:
            if figure.shape == "cage":
                self._add_cage(figure.cells, " ".join(figure.words), is_distinct=False)
        return added

    def _draw(self, as_data: set[str]) -> None:
        for name, canvas in self.picture.layers.items():
            for element in canvas.element:
                is_grid_line = name == "grid" and element.tag != "rect"
                if not is_grid_line and element.get("data-clue") not in as_data:
                    for shape in element.iter():
                        self._shape(shape, name in _UNDER_THE_GRID)
        if self.grid.box:
            for row, column in self._holes():
                cover = {"center": [row + 0.5, column + 0.5], "width": 1, "height": 1}
                self.puzzle["underlays"].append(cover | {"backgroundColor": "#000000"})

    def _add_rules(self, rules: Item) -> None:
        """Keep the rules for our reader, and show those that our picture does not."""
        self.puzzle[OWN_RULES], size = rules, self.grid.height
        self.puzzle["metadata"] |= {key: True for key in ("antiknight", "antiking") if key in rules}
        drawn = [sorted(figure.cells) for figure in self.picture.figures]
        for item in rules.get("killercage", []) + rules.get("extraregion", []):
            cells = sorted(cells_named(item["cells"]))
            if cells in drawn:
                self.puzzle["cages"].append({"cells": cells, "unique": True, "hidden": True})
            elif all(cells != cage["cells"] for cage in self.puzzle["cages"]):
                self._add_cage(cells, "", is_distinct=True)
        for key, (start, end) in (("diagonal-", (0, size)), ("diagonal+", (size, 0))):
            if key in rules:
                line = {"wayPoints": [[0, start], [size, end]], "color": COLOURS["faint"]}
                self.puzzle["lines"].append(line | {"thickness": 2})
        for row, column in self.grid.positions():
            if marks := rules["grid"][row][column].get("givenPencilMarks"):
                words = {"text": "".join(KEYS[mark] for mark in marks), "fontSize": 14}
                place = {"center": [row + 0.8, column + 0.5], "width": 0.25, "height": 0.25}
                self.puzzle["overlays"].append(place | words)

    def _holes(self) -> list[Position]:
        rows = lines_in(range(self.grid.height), range(self.grid.width))[: self.grid.height]
        return [cell for row in rows for cell in row if not self.grid.has(*cell)]

    def _metadata(self, answer: list[int] | None) -> Item:
        told, grid = blurb(self.model), self.grid
        metadata: Item = {"title": told.title or told.kind, "author": told.author}
        metadata["rules"] = " ".join(filter(None, [told.rules, *self._notes(), self._legend()]))
        if answer:
            metadata["solution"] = "".join(
                KEYS[answer[variable]] if variable >= 0 else "."
                for row in grid.variables
                for variable in row
            )
        lines = lines_in(range(grid.height), range(grid.width))
        digits = [
            [answer[grid.variables[r][c]] for r, c in line if grid.has(r, c)]
            for line in lines
            if answer
        ]
        if any(len(set(line)) < len(line) for line in digits) or grid.domain.size < max(
            grid.height, grid.width
        ):
            metadata["norowcol"] = True  # or its checker would mark repeats that are right
        return {key: value for key, value in metadata.items() if value}

    def _notes(self) -> list[str]:
        """Return what our picture says under the grid: which rule each margin has."""
        return [f"Clues at the {note.text}." for note in self.picture.root.findall("text")]

    def _legend(self) -> str:
        alphabet = self.model.grid_alphabet()
        words = {v: alphabet.names.get(v) or alphabet.show(v) for v in self.grid.domain.values()}
        keys = [f"{KEYS[v]} for {word}" for v, word in words.items() if word != KEYS[v]]
        return f"Enter {listed(keys, most=len(KEYS))}." if keys else ""

    def _boxes(self) -> list[list[Position]]:
        if self.grid.box is None:
            return []
        boxes: dict[Position, list[Position]] = {}
        for row, column in self.grid.positions():
            boxes.setdefault((row // self.grid.box[0], column // self.grid.box[1]), []).append(
                (row, column)
            )
        return list(boxes.values())

    def _add_region(self, clue: RegionClue) -> bool:
        """False if it has to be drawn.

        SudokuPad marks the repeats in a region, so it must have none.
        """
        truths = [requirement.truth for requirement in clue.requirements]
        is_distinct = any(
            isinstance(t, AllDiffer) and len(t.operands) == len(clue.cells) for t in truths
        )
        is_walled = clue.picture == self.picture.walled and clue.picture != "cages"
        if clue.figures or (is_walled and (clue.shown() or not is_distinct)):
            return False
        if is_walled:
            self.puzzle["regions"].append(clue.cells)
        else:
            self._add_cage(clue.cells, clue.shown(), is_distinct)
        return True

    def _add_cage(self, cells: list[Position], label: str, is_distinct: bool) -> None:
        value = {"value": label.translate(PRINTED_SIGNS)} if label else {}
        self.puzzle["cages"].append({"cells": sorted(cells), "unique": is_distinct, **value})

    def _shape(self, shape: Element, is_under: bool) -> None:
        look, shapes = shape.attrib, self.puzzle["underlays" if is_under else "overlays"]
        fill = look.get("fill", "#00000000") + "80" * ("opacity" in look)
        if shape.tag == "path":
            self._strokes(look, shapes, is_under)
        elif shape.tag == "polygon":
            corners = [pair.split(",") for pair in look["points"].split()]
            points = [[_cells(y), _cells(x)] for x, y in corners + corners[:1]]
            self.puzzle["lines"].append(
                {"wayPoints": points, "color": fill, "fill": fill, "thickness": 1}
            )
        elif shape.tag == "rect":
            height, width = _cells(look["height"]), _cells(look["width"])
            centre = [
                round(_cells(look["y"]) + height / 2, 3),
                round(_cells(look["x"]) + width / 2, 3),
            ]
            shapes.append(
                {"center": centre, "width": width, "height": height, "backgroundColor": fill}
            )
        elif shape.tag == "circle":
            outline = {"borderColor": look["stroke"]} if "stroke" in look else {}
            shapes.append(_disc(look["cy"], look["cx"], 2 * _cells(look["r"]), fill) | outline)
        elif shape.tag == "text" and shape.text:
            size = _cells(look["font-size"])
            shift = 0.28 * size * len(shape.text) * (look.get("text-anchor") == "start")
            centre = [
                round(_cells(look["y"]) - 0.36 * size, 2),
                round(_cells(look["x"]) + shift, 2),
            ]
            words = {"text": shape.text, "fontSize": round(size * PIXELS_A_CELL), "color": fill}
            self.puzzle["overlays"].append(
                {"center": centre, "width": size, "height": size, **words}
            )

    def _strokes(self, look: dict[str, str], shapes: list[Item], is_under: bool) -> None:
        """A stroke of no length is a disc."""
        for stroke in look["d"].split("M")[1:]:
            corners = (
                list(dict.fromkeys(stroke.split("L")))
                if stroke.count("L") == 1
                else stroke.split("L")
            )
            if len(corners) == 1:
                x, y = corners[0].split()
                shapes.append(_disc(y, x, _cells(look["stroke-width"]), look["stroke"]))
                continue
            points = [[_cells(y), _cells(x)] for x, y in map(str.split, corners)]
            line = {
                "wayPoints": points,
                "color": look["stroke"],
                "thickness": _pixels(look["stroke-width"]),
            }
            if "stroke-dasharray" in look:
                line["stroke-dasharray"] = re.sub(
                    r"\S+", lambda n: str(_pixels(n[0])), look["stroke-dasharray"]
                )
            self.puzzle["lines"].append(line if is_under else line | {"target": "overlay"})


def _disc(y: str, x: str, width: float, fill: str) -> Item:
    size = {"width": width, "height": width}
    return {"center": [_cells(y), _cells(x)], **size, "rounded": True, "backgroundColor": fill}
