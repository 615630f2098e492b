"""Any puzzle of digits as a URL of SudokuPad, with its drawing, its prose and its solution."""

from __future__ import annotations

from collections.abc import Callable
from xml.etree.ElementTree import Element

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.phrases import listed
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.plan import PRINTED_SIGNS
from puzzle_dsl.drawing.svg.canvas import COLOURS, SCALE, Canvas
from puzzle_dsl.drawing.svg.picture import SvgPicture
from puzzle_dsl.formats.common.uniqueness import quick_answer, warn
from puzzle_dsl.interop.common.exported_sudoku import DIAGONALS, ExportedSudoku
from puzzle_dsl.interop.common.imported_sudoku import lines_in
from puzzle_dsl.interop.common.lz_string import Json, compact_json, pack
from puzzle_dsl.interop.fpuzzles.writer import fpuzzles_data
from puzzle_dsl.interop.sudokupad.drawings import PIXELS_A_CELL
from puzzle_dsl.interop.sudokupad.from_fpuzzles import held_by_fpuzzles, is_shown_whole
from puzzle_dsl.interop.sudokupad.own_data import KEYS, OWN_RULES, as_text
from puzzle_dsl.model.clues import Given, RegionClue
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position, all_cells, boxes
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.model import Model

_UNDER_THE_GRID = ("shade", "line", "shape")
_SITE = "https://sudokupad.app/"


def to_sudokupad(
    model: Model, find_answer: Callable[[], list[int] | None], seconds: float | None
) -> str:
    """Return the URL in f-puzzles' form if that loses nothing, and else in SudokuPad's own."""
    domain = model.grid().domain
    if not model.rules.cell_of:
        cause = "SudokuPad checks only what is written in cells, and this puzzle has lines"
        raise PuzzleError(f"{cause}; try --to penpa", model.source.name)
    has_keys = 0 <= domain.low <= domain.high < len(KEYS)
    limit = f"SudokuPad's cells hold one character, so only values from 0 to {len(KEYS) - 1}"
    if (sudoku := held_by_fpuzzles(model)) is None:
        if not has_keys:
            raise PuzzleError(limit, model.source.name)
        return _PadWriter(model, find_answer()).url()
    data = fpuzzles_data(sudoku)
    if answer := quick_answer(model, seconds):
        data["solution"] = [answer[variable] for variable in model.rules.cell_of]
    if not has_keys:
        warn(model, f"{limit}; it cannot check this puzzle")
    elif not is_shown_whole(sudoku):
        writer = _PadWriter(model, answer)
        writer.add_rules(sudoku, data)
        return writer.url()
    return f"{_SITE}fpuzzles{pack(compact_json(data))}\n"


def _cells(length: str) -> float:
    return round(float(length) / SCALE, 3)


def _pixels(length: str) -> float:
    return round(float(length) / SCALE * PIXELS_A_CELL, 1)


class _PictureWithoutCages(SvgPicture):
    """Leaves out the cages that a rule draws, as SudokuPad has its own way to draw them."""

    def _figure(self, canvas: Canvas, figure: Figure) -> None:
        if figure.shape != "cage":
            super()._figure(canvas, figure)


class _PadWriter:
    """Gives as data what SudokuPad draws by itself, and the rest as the shapes of our SVG."""

    def __init__(self, model: Model, answer: list[int] | None) -> None:
        self.model, self.picture = model, _PictureWithoutCages(model, None)
        self.board = board = self.picture.board
        self.puzzle: Json = {
            "metadata": self._metadata(answer),
            "cells": [[{} for _ in range(board.width)] for _ in range(board.height)],
            "regions": boxes(board.cells(), board.box) if board.box else [],
        }
        self.puzzle |= {key: [] for key in ("cages", "lines", "underlays", "overlays")}
        self._draw(as_data=self._add_clues())

    def url(self) -> str:
        puzzle = {key: value for key, value in self.puzzle.items() if value}
        return f"{_SITE}scl{pack(as_text(puzzle))}\n"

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
        for figure in self.board.figures:
            if figure.shape == "cage":
                self._add_cage(figure.cells, " ".join(figure.texts), is_distinct=False)
        return added

    def _draw(self, as_data: set[str]) -> None:
        for name, canvas in self.picture.layers.items():
            for element in canvas.element:
                is_grid_line = name == "grid" and element.tag != "rect"
                if not is_grid_line and element.get("data-clue") not in as_data:
                    for shape in element.iter():
                        self._shape(shape, name in _UNDER_THE_GRID)
        if self.board.box:
            for row, column in sorted(self.board.holes):
                cover = _box(row + 0.5, column + 0.5, 1, 1)
                self.puzzle["underlays"].append(cover | {"backgroundColor": "#000000"})

    def add_rules(self, sudoku: ExportedSudoku, data: Json) -> None:
        """Keep f-puzzles' data for our reader, and show the rules that our picture does not."""
        self.puzzle[OWN_RULES], size = data, sudoku.size
        self.puzzle["metadata"] |= {key: True for key in ("antiknight", "antiking") if key in data}
        drawn = [sorted(figure.cells) for figure in self.board.figures]
        for group in sudoku.features("cages") + sudoku.features("distinct"):
            cells = sorted(group.cells)
            if cells in drawn:
                self.puzzle["cages"].append({"cells": cells, "unique": True, "hidden": True})
            elif all(cells != cage["cells"] for cage in self.puzzle["cages"]):
                self._add_cage(cells, "", is_distinct=True)
        for variant, (start, end) in zip(DIAGONALS, [(0, size), (size, 0)], strict=True):
            if variant in sudoku.variants():
                line = {"wayPoints": [[0, start], [size, end]], "color": COLOURS["faint"]}
                self.puzzle["lines"].append(line | {"thickness": 2})
        for (row, column), values in sorted(sudoku.candidates.items()):
            if values:
                text = {"text": "".join(KEYS[value] for value in values), "fontSize": 14}
                self.puzzle["overlays"].append(_box(row + 0.8, column + 0.5, 0.25, 0.25) | text)

    def _metadata(self, answer: list[int] | None) -> Json:
        told, grid = blurb(self.model), self.model.grid()
        metadata: Json = {"title": told.title or told.kind, "author": told.author}
        metadata["rules"] = " ".join(filter(None, [told.rules, *self._notes(), self._legend()]))
        has_repeats = False
        if answer:
            digit_in = {cell: answer[v] for v, cell in self.model.rules.cell_of.items()}
            keys = [KEYS[digit_in[at]] if at in digit_in else "." for at in all_cells(grid.size)]
            metadata["solution"] = "".join(keys)
            lines = lines_in(range(grid.height), range(grid.width))
            filled = [[digit_in[cell] for cell in line if cell in digit_in] for line in lines]
            has_repeats = any(len(set(line)) < len(line) for line in filled)
        if has_repeats or grid.domain.size < max(grid.size):
            metadata["norowcol"] = True  # or its checker would mark repeats that are right
        return {key: value for key, value in metadata.items() if value}

    def _notes(self) -> list[str]:
        """Return what our picture says under the grid: which rule each margin has."""
        return [f"Clues at the {note.text}." for note in self.picture.root.findall("text")]

    def _legend(self) -> str:
        alphabet, values = self.model.grid_alphabet(), self.model.grid().domain.values()
        names = {value: alphabet.names.get(value) or alphabet.show(value) for value in values}
        keys = [f"{KEYS[value]} for {name}" for value, name in names.items() if name != KEYS[value]]
        return f"Enter {listed(keys, most=len(KEYS))}." if keys else ""

    def _add_region(self, clue: RegionClue) -> bool:
        """Add a region or a cage as data. Return False if it has to be drawn instead."""
        truths = [requirement.truth for requirement in clue.requirements]
        is_distinct = any(
            isinstance(t, AllDiffer) and len(t.operands) == len(clue.cells) for t in truths
        )
        # SudokuPad marks the repeats in a region, so it must have none.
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
        fill = look.get("fill", "#00000000") + ("80" if "opacity" in look else "")
        if shape.tag == "path":
            self._strokes(look, shapes, is_under)
        elif shape.tag == "polygon":
            corners = [pair.split(",") for pair in look["points"].split()]
            line = {"wayPoints": [[_cells(y), _cells(x)] for x, y in corners + corners[:1]]}
            self.puzzle["lines"].append(line | {"color": fill, "fill": fill, "thickness": 1})
        elif shape.tag == "rect":
            top, left, height, width = (_cells(look[key]) for key in ("y", "x", "height", "width"))
            box = _box(round(top + height / 2, 3), round(left + width / 2, 3), height, width)
            shapes.append(box | {"backgroundColor": fill})
        elif shape.tag == "circle":
            outline = {"borderColor": look["stroke"]} if "stroke" in look else {}
            shapes.append(_disc(look["cy"], look["cx"], 2 * _cells(look["r"]), fill) | outline)
        elif shape.tag == "text" and shape.text:
            y, x, size = (_cells(look[key]) for key in ("y", "x", "font-size"))
            if look.get("text-anchor") == "start":
                x += 0.28 * size * len(shape.text)
            box = _box(round(y - 0.36 * size, 2), round(x, 2), size, size)
            text = {"text": shape.text, "fontSize": round(size * PIXELS_A_CELL), "color": fill}
            self.puzzle["overlays"].append(box | text)

    def _strokes(self, look: dict[str, str], shapes: list[Json], is_under: bool) -> None:
        """Add the strokes of a path. One of no length is a disc."""
        style = {"color": look["stroke"], "thickness": _pixels(look["stroke-width"])}
        if dashes := look.get("stroke-dasharray"):
            style["stroke-dasharray"] = " ".join(str(_pixels(each)) for each in dashes.split())
        if not is_under:
            style["target"] = "overlay"
        for stroke in look["d"].split("M")[1:]:
            corners = [corner.split() for corner in stroke.split("L")]
            if len(corners) <= 2 and corners[0] == corners[-1]:
                x, y = corners[0]
                shapes.append(_disc(y, x, _cells(look["stroke-width"]), look["stroke"]))
            else:
                points = [[_cells(y), _cells(x)] for x, y in corners]
                self.puzzle["lines"].append({"wayPoints": points, **style})


def _box(y: float, x: float, height: float, width: float) -> Json:
    return {"center": [y, x], "width": width, "height": height}


def _disc(y: str, x: str, width: float, fill: str) -> Json:
    return _box(_cells(y), _cells(x), width, width) | {"rounded": True, "backgroundColor": fill}
