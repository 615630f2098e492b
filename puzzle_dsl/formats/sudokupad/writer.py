"""Any puzzle of digits as a link to SudokuPad, with its drawing, its prose and its solution."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from hashlib import sha256
from typing import Any
from xml.etree.ElementTree import Element

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.words import listed
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.canvas import SCALE
from puzzle_dsl.drawing.svg.picture import PRINTED_SIGNS, Picture, grid_of
from puzzle_dsl.formats.common.lz_string import pack
from puzzle_dsl.formats.common.variants import lines_in
from puzzle_dsl.model.clues import Given, RegionClue
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.grid import Position
from puzzle_dsl.model.model import Model

Item = dict[str, Any]
_PIXELS_A_CELL = 64
_KEYS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"  # a cell holds one character
_UNDER_THE_GRID = ("shade", "line", "shape")


def to_sudokupad(model: Model, find_answer: Callable[[], list[int] | None]) -> str:
    grid = grid_of(model)
    if not model.rules.cell_of:
        message = (
            "SudokuPad checks only what is written in cells, and this puzzle has lines; "
            "try --to penpa"
        )
        raise PuzzleError(message, model.source.name)
    if not 0 <= grid.domain.low <= grid.domain.high < len(_KEYS):
        message = f"SudokuPad's cells hold one character, so only values from 0 to {len(_KEYS) - 1}"
        raise PuzzleError(message, model.source.name)
    puzzle = _Writer(model, find_answer()).puzzle
    text = json.dumps({key: value for key, value in puzzle.items() if value}, separators=(",", ":"))
    # SudokuPad keeps a player's progress under the id.
    return f"https://sudokupad.app/scl{pack(_with_id(text))}\n"


def _with_id(text: str) -> str:
    return f'{{"id":"puz{sha256(text.encode()).hexdigest()[:24]}",{text[1:]}'


def _cells(length: str) -> float:
    return round(float(length) / SCALE, 3)


def _pixels(length: str) -> float:
    return round(float(length) / SCALE * _PIXELS_A_CELL, 1)


class _Writer:
    """What SudokuPad draws by itself is given as data, and the rest as the shapes of our SVG."""

    def __init__(self, model: Model, answer: list[int] | None) -> None:
        self.model, self.grid = model, grid_of(model)
        rows: list[list[Item]] = [
            [{} for _ in range(self.grid.width)] for _ in range(self.grid.height)
        ]
        self.puzzle: Item = {
            "metadata": self._metadata(answer),
            "cells": rows,
            "regions": self._boxes(),
        }
        self.puzzle |= {key: [] for key in ("cages", "lines", "underlays", "overlays")}
        picture, as_data = Picture(model, None), set()
        for index, clue in enumerate(model.all_clues()):
            if isinstance(clue, Given) and clue.variable in model.rules.cell_of:
                row, column = model.rules.cell_of[clue.variable]
                rows[row][column]["value"] = _KEYS[clue.value]
            elif not (isinstance(clue, RegionClue) and self._add_region(clue, picture.walled)):
                continue
            as_data.add(str(index))
        for name, canvas in picture.layers.items():
            for element in canvas.element:
                is_grid_line = name == "grid" and element.tag == "path"
                if not is_grid_line and element.get("data-clue") not in as_data:
                    for shape in element.iter():
                        self._shape(shape, name in _UNDER_THE_GRID)
        if self.grid.box:
            for row, column in self._holes():
                cover = {"center": [row + 0.5, column + 0.5], "width": 1, "height": 1}
                self.puzzle["underlays"].append(cover | {"backgroundColor": "#000000"})

    def _holes(self) -> list[Position]:
        rows = lines_in(range(self.grid.height), range(self.grid.width))[: self.grid.height]
        return [cell for row in rows for cell in row if not self.grid.has(*cell)]

    def _metadata(self, answer: list[int] | None) -> Item:
        told, grid = blurb(self.model), self.grid
        metadata: Item = {"title": told.title or told.kind, "author": told.author}
        metadata["rules"] = f"{told.rules} {self._legend()}".strip()
        if answer:
            metadata["solution"] = "".join(
                _KEYS[answer[variable]] if variable >= 0 else "."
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

    def _legend(self) -> str:
        alphabet = self.model.grid_alphabet()
        words = {v: alphabet.names.get(v) or alphabet.show(v) for v in self.grid.domain.values()}
        keys = [f"{_KEYS[v]} for {word}" for v, word in words.items() if word != _KEYS[v]]
        return f"Enter {listed(keys, most=len(_KEYS))}." if keys else ""

    def _boxes(self) -> list[list[Position]]:
        if self.grid.box is None:
            return []
        boxes: dict[Position, list[Position]] = {}
        for row, column in self.grid.positions():
            boxes.setdefault((row // self.grid.box[0], column // self.grid.box[1]), []).append(
                (row, column)
            )
        return list(boxes.values())

    def _add_region(self, clue: RegionClue, walled: str) -> bool:
        """False if it has to be drawn.

        SudokuPad marks the repeats in a region, so it must have none.
        """
        truths = [requirement.truth for requirement in clue.requirements]
        is_distinct = any(
            isinstance(t, AllDiffer) and len(t.operands) == len(clue.cells) for t in truths
        )
        if clue.figures or (clue.picture == walled and (clue.shown() or not is_distinct)):
            return False
        if clue.picture == walled:
            self.puzzle["regions"].append(clue.cells)
        else:
            label = {"value": clue.shown().translate(PRINTED_SIGNS)} if clue.shown() else {}
            self.puzzle["cages"].append(
                {"cells": sorted(clue.cells), "unique": is_distinct, **label}
            )
        return True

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
            words = {"text": shape.text, "fontSize": round(size * _PIXELS_A_CELL), "color": fill}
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
