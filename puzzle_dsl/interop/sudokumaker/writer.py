"""A variant Sudoku as a URL of Sudoku Maker. What the site has no constraint for is refused."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.svg.canvas import COLOURS
from puzzle_dsl.formats.common.uniqueness import quick_answer
from puzzle_dsl.interop.common.exported_sudoku import (
    ExportedSudoku,
    Feature,
    pointer_as_text,
    side_and_fill,
)
from puzzle_dsl.interop.common.imported_sudoku import lines_in
from puzzle_dsl.interop.common.lz_string import Json, compact_json, pack
from puzzle_dsl.interop.common.rule_texts import MARK_OF
from puzzle_dsl.interop.common.strokes import middle_of
from puzzle_dsl.interop.common.variants import ON_MAKER, Cells, Usage, Variant
from puzzle_dsl.interop.sudokumaker.grid import DOTS, LARGEST_DIGIT, OVERRIDES, MakerGrid, Type
from puzzle_dsl.interop.sudokumaker.strokes import JOINED
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import heading_to, region_numbers
from puzzle_dsl.model.model import Model

# Lines that meet in one constraint would be joined, or refused as a branch.
_KEPT_APART = (*JOINED, Type.ENTROPY_LINES)
_BLACK = {"color": "#000000"}
_LINE = {"color": "#bbbbbb", "thickness": 0.15}
_SHAPE = {"color": "#00000033", "size": 0.8}
_ENDS = {"size": 0.8, "fill": "#ffffff", "stroke": {"thickness": 0.03, "color": "#999999"}}
_WITH_ENDS = {"lines": _LINE | {"thickness": 0.08}, "endPoints": _ENDS}
_STYLES: dict[Type, Json] = {
    Type.FALLING_DIAGONAL: _LINE | {"thickness": 0.03},
    Type.RISING_DIAGONAL: _LINE | {"thickness": 0.03},
    Type.THERMOMETER: _LINE | {"thickness": 0.3, "bulbRadius": 0.4},
    Type.RENBAN: _LINE | {"color": "#e07be0"},
    Type.WHISPER: _LINE | {"color": "#6fdc6f"},
    Type.REGION_SUM_LINES: _LINE | {"color": "#55c4f5"},
    Type.ENTROPY_LINES: _LINE | {"color": "#f5b870"},
    Type.CLONE: _LINE | {"color": "#00000033"},
    Type.BETWEEN_LINES: _WITH_ENDS,
    Type.LOCKOUT_LINES: _WITH_ENDS,
    Type.DOUBLE_ARROW: _WITH_ENDS,
    Type.ARROW: {"bulb": _ENDS, "arrow": _LINE | {"thickness": 0.05, "headSize": 0.35}},
    Type.ROW_INDEXER: _SHAPE | {"color": "#3388ff55"},
    Type.COLUMN_INDEXER: _SHAPE | {"color": "#ff333355"},
    Type.KILLER_CAGES: {"text": _BLACK, "cage": _BLACK},
    Type.COSMETIC_CAGES: {"text": _BLACK, "cage": _BLACK},
    Type.LITTLE_KILLERS: {"text": _BLACK, "arrow": _BLACK},
    Type.COUNTING_CIRCLES: _ENDS,
    Type.QUADRUPLE: {"singleLine": False},
    Type.DIFFERENT_VALUES: {"color": "#00000022", "offset": 0.1},
}


def to_sudokumaker(model: Model) -> str:
    try:
        data = {"formatVersion": "1.5.0", "puzzle": _MakerWriter(model).puzzle()}
    except PuzzleError as error:
        message = f"this cannot be written for Sudoku Maker: {error.message}"
        raise PuzzleError(message, model.source.name) from None
    return f"https://sudokumaker.app/?puzzle={pack(compact_json(data))}\n"


class _MakerWriter:
    def __init__(self, model: Model) -> None:
        self.model, self.sudoku = model, ExportedSudoku(model, lambda variant: variant.maker)
        size, domain = self.sudoku.size, model.grid().domain
        if domain.low < 0 or domain.high > LARGEST_DIGIT:
            raise PuzzleError(f"it holds only values from 0 to {LARGEST_DIGIT}")
        self.grid = MakerGrid(size, size, range(domain.low, domain.high + 1))
        self.constraints: list[Json] = [{"type": Type.GIVENS}]

    def puzzle(self) -> Json:
        sudoku = self.sudoku
        puzzle: Json = {"name": sudoku.title, "author": sudoku.blurb.author}
        puzzle |= {"comment": sudoku.blurb.rules, "cells": list(self._cells())} | self._lay_grid()
        if region_of := region_numbers(sudoku.regions):
            numbers = [region_of.get(cell, -1) for cell in sudoku.board.cells()]
            self.constraints.append({"type": Type.REGIONS, "regions": numbers})
        for kind in DOTS:
            self._add_dots(kind)
        for variant in dict.fromkeys(sudoku.variants()):
            self._add_all(variant)
        for each in sudoku.contents:
            if isinstance(each, Figure):
                self._draw(each)
        return puzzle | {"constraints": self.constraints}

    def _lay_grid(self) -> Json:
        """Return the puzzle's fields about its grid, and add the rule of its rows and columns."""
        sudoku, size, values = self.sudoku, self.sudoku.size, self.grid.values
        if "latin" in sudoku.rule_sets:
            return {"type": "sudoku", "size": size}
        lines = lines_in(range(size), range(size))
        stated = [each for each in sudoku.features("distinct") if each.cells in lines]
        if all(line in [each.cells for each in stated] for line in lines):
            sudoku.contents = [each for each in sudoku.contents if each not in stated]
            self.constraints.append({"type": Type.SUDOKU_RULES})
        digits = {"minDigit": values[0], "maxDigit": values[-1]}
        return {"type": "custom", "width": size, "height": size, **digits}

    def _cells(self) -> Iterator[Json]:
        answer = quick_answer(self.model)
        for variable, cell in self.model.rules.cell_of.items():
            if cell in self.sudoku.givens:
                yield {"given": True, "value": self.sudoku.givens[cell]}
            else:
                yield {"value": answer[variable]} if answer else {}

    def _append(self, kind: Type, field: str, entries: list[Any], **settings: object) -> None:
        """Add entries to the constraint of this kind and these settings, or else to a new one."""
        usage = ON_MAKER[kind.name].usage if kind.name in ON_MAKER else Usage.LINE
        usual = {Usage.MARGIN: _BLACK, Usage.EACH: _SHAPE}.get(usage, _LINE)
        own = {"type": kind, "style": _STYLES.get(kind, usual), **settings}
        same = [each for each in self.constraints if each.items() >= own.items()]
        if kind in _KEPT_APART:
            same = [each for each in same if set(entries[0]).isdisjoint(chain(*each[field]))]
        if same:
            same[0][field] += entries
        else:
            self.constraints.append(own | {field: entries})

    def _add_dots(self, kind: Type) -> None:
        """Add the marks of one kind, and their negative rule."""
        number_of = {mark: n for (relation, n), mark in MARK_OF.items() if relation == DOTS[kind]}
        clues = [
            {"value": number_of[each.variant.rule], "edge": self.grid.number_of_edge(*each.cells)}
            for each in self.sudoku.features(*number_of)
        ]
        switched = {each.maker for each in self.sudoku.switches}
        if Type.NON_CONSECUTIVE.name in switched:
            switched.add(Type.DIFFERENCE.name)
        negative = list(number_of.values()) if kind.name in switched else []
        settings = {OVERRIDES[kind][0]: True} if kind in OVERRIDES else {}
        if clues or negative:
            self.constraints.append({"type": kind, "clues": clues, "negative": negative} | settings)

    def _add_all(self, variant: Variant) -> None:
        kind = Type[variant.maker]
        if kind in (*DOTS, Type.NON_CONSECUTIVE):
            return
        if variant.usage is Usage.SWITCH:
            style = {"style": _STYLES[kind]} if kind in _STYLES else {}
            self.constraints.append({"type": kind, **style})
            return
        for feature in self.sudoku.features(variant.rule):
            if variant.usage in (Usage.LINE, Usage.LINE_BY):
                field = "thermometers" if kind == Type.THERMOMETER else "lines"
                line = self.grid.numbers(feature.cells)
                self._append(kind, field, [line], **self._line_settings(feature))
            else:
                self._add_clue(kind, feature)

    def _line_settings(self, feature: Feature) -> Json:
        rule, numbers = feature.variant.rule, feature.numbers
        if rule in ("thermo", "slow_thermo"):
            return {"slow": rule == "slow_thermo"}
        if rule == "whisper":
            return {"minDifference": numbers[0] if numbers else self.grid.usual_whisper()}
        if rule == "region_sum":
            return {"singleRegionTotals": False}
        if rule == "entropic":
            return {"groups": self.grid.bands()}
        if rule == "modular" and max(numbers, default=0) <= LARGEST_DIGIT + 1:
            return {"groups": self.grid.remainders(numbers[0] if numbers else 3)}
        if numbers:
            raise PuzzleError(f"it has no such {rule} lines")
        return {}

    def _add_clue(self, kind: Type, feature: Feature) -> None:
        grid, usage = self.grid, feature.variant.usage
        cells, head = grid.numbers(feature.cells), grid.numbers(feature.head)
        value = feature.numbers[0] if feature.numbers else 0
        if usage is Usage.EACH:
            self._append(kind, "cells", cells)
        elif kind == Type.KILLER_CAGES:
            self._append(kind, "cages", [{"cells": cells, "value": value}])
        elif usage is Usage.GROUP:
            self.constraints.append({"type": kind, "cells": cells, "style": _STYLES[kind]})
        elif kind == Type.CLONE:
            self._append(kind, "groups", [list(pair) for pair in zip(head, cells, strict=True)])
        elif kind == Type.QUADRUPLE:
            row, column = feature.cells[-1]
            corner = row * (grid.width + 1) + column
            self._append(kind, "clues", [{"corner": corner, "digits": feature.numbers}])
        elif kind == Type.ARROW:
            if head != sorted(head):
                raise PuzzleError("it reads a pill only from left to right, or downwards")
            arrow = {"bulbCells": head, "arrows": [grid.numbers(feature.shaft())]}
            self._append(kind, "bulbsWithArrows", [arrow])
        else:
            row, column = outside = feature.head[0]
            clue = {"value": value, "outerCell": (row + 1) * (grid.width + 2) + column + 1}
            if kind == Type.LITTLE_KILLERS:
                rises = heading_to(outside, feature.cells[0]) in ("up-right", "down-left")
                clue["diagonal"] = 1 if rises else -1
            self._append(kind, "clues", [clue])

    def _draw(self, figure: Figure) -> None:
        cells, colour, text = figure.cells, COLOURS[figure.colour], " ".join(figure.texts)
        if figure.shape in ("line", "arrow"):
            line = [{"x": column + 0.5, "y": row + 0.5} for row, column in cells]
            self._append(Type.COSMETIC_LINES, "lines", [line], style=_LINE | {"color": colour})
        elif figure.shape == "cage":
            cage = {"cells": self.grid.numbers(cells), "value": text}
            self._append(Type.COSMETIC_CAGES, "cages", [cage])
        elif figure.shape == "pointer":
            outside, text = pointer_as_text(figure)
            self._write([outside], text)
        elif figure.shape in ("note", "pipe", "bead"):
            if len(cells) > 1:
                self._add_symbol(cells, "#FFFFFF", "#000000", type="ellipse", rx=0.2, ry=0.2)
            self._write(cells, text)
        else:
            side, fill = side_and_fill(figure)
            shape = {"type": "rectangle", "width": side, "height": side}
            if figure.shape in ("disc", "ring"):
                shape = {"type": "ellipse", "rx": side / 2, "ry": side / 2}
            for cell in cells:
                self._add_symbol([cell], fill, colour, **shape)

    def _write(self, cells: Cells, text: str) -> None:
        if text:
            self._add_symbol(cells, "#000000", "#ffffff", type="text", text=text, size=0.3)

    def _add_symbol(self, cells: Cells, fill: str, stroke: str, **shape: object) -> None:
        """Add a shape or a text in the middle of these cells."""
        y, x = middle_of(*cells)
        look = {"angle": 0, "fill": fill, "stroke": stroke, "strokeWidth": 0.02, **shape}
        self._append(Type.COSMETIC_SYMBOLS, "symbols", [[x, y]], params=[look])
