"""A variant Sudoku as a link to Sudoku Maker. What it has no constraint for is refused."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import chain
from typing import Any, ClassVar

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.svg.picture import grid_of
from puzzle_dsl.formats.common.uniqueness import quick_answer
from puzzle_dsl.interop.common.imported_sudoku import lines_in
from puzzle_dsl.interop.common.lz_string import pack
from puzzle_dsl.interop.fpuzzles.drawings import DRAWINGS, cells_named, named
from puzzle_dsl.interop.fpuzzles.writer import Listing
from puzzle_dsl.interop.sudokumaker.board import CELLS, LINES, MARGINS, SWITCHES, Board, Type
from puzzle_dsl.interop.sudokumaker.strokes import JOINED
from puzzle_dsl.model.model import Model

Item = dict[str, Any]
_TYPES = {key: kind for table in (SWITCHES, CELLS, LINES, MARGINS) for kind, key in table.items()}
_NO_RULES = ("size", "grid", "title", "author", "ruleset", "negative", "nonconsecutive")
# Lines that meet in one element would be joined, or refused as a branch.
_KEPT_APART = (*JOINED, Type.ENTROPY_LINES)
_BLACK = {"color": "#000000"}
_ENDS = {"size": 0.8, "fill": "#ffffff", "stroke": {"thickness": 0.03, "color": "#999999"}}
_COLOURS = {Type.RENBAN: "#e07be0", Type.WHISPER: "#6fdc6f", Type.REGION_SUM_LINES: "#55c4f5"}
_COLOURS |= {
    Type.ENTROPY_LINES: "#f5b870",
    Type.ROW_INDEXER: "#3388ff55",
    Type.COLUMN_INDEXER: "#ff333355",
}


class _Listing(Listing):
    margin_keys: ClassVar = {name.replace("-", "_"): name for name in MARGINS.values()}
    more_rules = ("counting_circles",)
    takes_any_square = True


def to_sudokumaker(model: Model) -> str:
    try:
        data = {"formatVersion": "1.5.0", "puzzle": _Writer(model).puzzle()}
    except PuzzleError as error:
        message = f"this cannot be written for Sudoku Maker: {error.message}"
        raise PuzzleError(message, model.source.name) from None
    return f"https://sudokumaker.app/?puzzle={pack(json.dumps(data, separators=(',', ':')))}\n"


def _style(kind: Type) -> Item:
    colour = _COLOURS.get(kind, "#00000033" if kind in CELLS or kind == Type.CLONE else "#bbbbbb")
    line = {"color": colour, "thickness": 0.15}
    if kind in (Type.BETWEEN_LINES, Type.LOCKOUT_LINES, Type.DOUBLE_ARROW):
        return {"lines": line | {"thickness": 0.08}, "endPoints": _ENDS}
    if kind in (Type.KILLER_CAGES, Type.COSMETIC_CAGES, Type.LITTLE_KILLERS):
        return {"text": _BLACK, "arrow" if kind == Type.LITTLE_KILLERS else "cage": _BLACK}
    styles: dict[Type, Item] = {
        Type.FALLING_DIAGONAL: line | {"thickness": 0.03},
        Type.RISING_DIAGONAL: line | {"thickness": 0.03},
        Type.THERMOMETER: line | {"thickness": 0.3, "bulbRadius": 0.4},
        Type.ARROW: {"bulb": _ENDS, "arrow": line | {"thickness": 0.05, "headSize": 0.35}},
        Type.COUNTING_CIRCLES: _ENDS,
        Type.QUADRUPLE: {"singleLine": False},
        Type.DIFFERENT_VALUES: {"color": "#00000022", "offset": 0.1},
    }
    return styles.get(kind) or (
        _BLACK if kind in MARGINS else {"color": colour, "size": 0.8} if kind in CELLS else line
    )


class _Writer:
    def __init__(self, model: Model) -> None:
        self.model, self.listing, domain = model, _Listing(model), grid_of(model).domain
        self.document = self.listing.document
        self.board = Board(self.listing.size, self.listing.size, range(domain.low, domain.high + 1))
        self.constraints: list[Item] = [{"type": Type.GIVENS}]

    def puzzle(self) -> Item:
        document, size = self.document, self.board.height
        puzzle = {"name": document["title"], "author": document.get("author", "")}
        puzzle |= {"comment": document["ruleset"], "cells": list(self._cells())} | self._grid()
        if regions := self.listing.regions:
            home = {cell: at for at, cells in enumerate(regions) for cell in cells}
            numbers = [home.get(divmod(at, size), -1) for at in range(size * size)]
            self.constraints.append({"type": Type.REGIONS, "regions": numbers})
        self._dots()
        for key, items in document.items():
            if key in DRAWINGS:
                for item in filter(lambda each: "fromConstraint" not in each, items):
                    self._drawing(key, item)
            elif key not in (*_NO_RULES, "difference", "ratio", "xv"):
                self._add(key, items)
        return puzzle | {"constraints": self.constraints}

    def _grid(self) -> Item:
        size, values = self.board.height, self.board.values
        if "latin" in self.listing.names:
            return {"type": "sudoku", "size": size}
        lines = [{"cells": list(map(named, line))} for line in lines_in(range(size), range(size))]
        groups = self.document.get("extraregion", [])
        if all(line in groups for line in lines):
            groups[:] = [group for group in groups if group not in lines]
            self.constraints.append({"type": Type.SUDOKU_RULES})
        return {
            "type": "custom",
            "width": size,
            "height": size,
            "minDigit": values[0],
            "maxDigit": values[-1],
        }

    def _cells(self) -> Iterator[Item]:
        answer, rows = quick_answer(self.model), self.document["grid"]
        for variable, (row, column) in self.model.rules.cell_of.items():
            if rows[row][column].get("given"):
                yield {"given": True, "value": rows[row][column]["value"]}
            else:
                yield {"value": answer[variable]} if answer else {}

    def _numbers(self, names: list[str]) -> list[int]:
        return [row * self.board.width + column for row, column in cells_named(names)]

    def _outside(self, name: str) -> int:
        ((row, column),) = cells_named([name])
        return (row + 1) * (self.board.width + 2) + column + 1

    def _append(self, kind: Type, field: str, entries: list[Any], **settings: object) -> None:
        """To the constraint of this kind with these settings, which is made if need be."""
        own = {"type": kind, "style": _style(kind), **settings}
        same = [each for each in self.constraints if each.items() >= own.items() and field in each]
        if kind in _KEPT_APART:
            cells = set(chain(*entries))
            same = [each for each in same if cells.isdisjoint(chain(*each[field]))]
        if same:
            same[0][field] += entries
        else:
            self.constraints.append(own | {field: entries})

    def _dots(self) -> None:
        document = self.document
        negative = document.get("negative", []) + ["difference"] * ("nonconsecutive" in document)
        for kind, key, usual, settings in (
            (Type.DIFFERENCE, "difference", [1], {"overrideNegativeRatios": True}),
            (Type.RATIO, "ratio", [2], {"overrideNegativeDifferences": True}),
            (Type.XV, "xv", [5, 10], {}),
        ):
            clues = [
                {
                    "value": usual[dot.get("value") == "X"],
                    "edge": self.board.number_of_edge(*cells_named(dot["cells"])),
                }
                for dot in document.get(key, [])
            ]
            if clues or key in negative:
                forbidden = usual if key in negative else []
                self.constraints.append(
                    {"type": kind, "clues": clues, "negative": forbidden, **settings}
                )

    def _add(self, key: str, items: Any) -> None:
        if key in SWITCHES.values():
            look = {"style": _style(_TYPES[key])} if "diagonal" in key else {}
            self.constraints.append({"type": _TYPES[key], **look})
            return
        for item in items:
            if "lines" in item and key != "arrow":
                self._line(key, list(map(self._numbers, item["lines"])), item.get("value"))
            else:
                self._clue(key, item, self._numbers(item.get("cells") or [item["cell"]]))

    def _line(self, key: str, lines: list[list[int]], value: str | None) -> None:
        if key in ("thermometer", "slowthermometer"):
            self._append(Type.THERMOMETER, "thermometers", lines, slow=key != "thermometer")
        elif key == "whispers":
            gap = int(value or (len(self.board.values) + 1) // 2)
            self._append(Type.WHISPER, "lines", lines, minDifference=gap)
        elif key == "regionsumline":
            self._append(Type.REGION_SUM_LINES, "lines", lines, singleRegionTotals=False)
        elif key == "entropicline":
            self._append(Type.ENTROPY_LINES, "lines", lines, groups=self.board.bands())
        elif key == "modularline":
            self._append(
                Type.ENTROPY_LINES, "lines", lines, groups=self.board.remainders(int(value or 3))
            )
        elif key in _TYPES and not value:
            self._append(_TYPES[key], "lines", lines)
        else:
            raise PuzzleError(f"it has no such {key.removesuffix('line')} lines")

    def _clue(self, key: str, item: Item, cells: list[int]) -> None:
        if key in CELLS.values():
            self._append(_TYPES[key], "cells", cells)
        elif key in MARGINS.values():
            clue = {"value": int(item["value"]), "outerCell": self._outside(item["cell"])}
            self._append(_TYPES[key], "clues", [clue])
        elif key == "killercage":
            self._append(
                Type.KILLER_CAGES, "cages", [{"cells": cells, "value": int(item.get("value", 0))}]
            )
        elif key in ("extraregion", "countingcircles"):
            kind = Type.DIFFERENT_VALUES if key == "extraregion" else Type.COUNTING_CIRCLES
            self.constraints.append({"type": kind, "cells": cells, "style": _style(kind)})
        elif key == "clone":
            pairs = zip(cells, self._numbers(item["cloneCells"]), strict=True)
            self._append(Type.CLONE, "groups", list(map(list, pairs)))
        elif key == "quadruple":
            row, column = divmod(cells[-1], self.board.width)
            clue = {"corner": row * (self.board.width + 1) + column, "digits": item["values"]}
            self._append(Type.QUADRUPLE, "clues", [clue])
        elif key == "arrow":
            if cells != sorted(cells):
                raise PuzzleError("it reads a pill only from left to right, or downwards")
            bulb = {"bulbCells": cells, "arrows": list(map(self._numbers, item["lines"]))}
            self._append(Type.ARROW, "bulbsWithArrows", [bulb])
        elif key == "littlekillersum":
            clue = {"value": int(item["value"]), "outerCell": self._outside(item["cell"])}
            clue["diagonal"] = 1 if item["direction"] in ("UR", "DL") else -1
            self._append(Type.LITTLE_KILLERS, "clues", [clue])
        else:
            raise PuzzleError(f"it has no {key}")

    def _drawing(self, key: str, item: Item) -> None:
        if key == "line":
            lines = [
                [{"x": c + 0.5, "y": r + 0.5} for r, c in cells_named(line)]
                for line in item["lines"]
            ]
            self._append(
                Type.COSMETIC_LINES,
                "lines",
                lines,
                style={"color": item["outlineC"], "thickness": 0.15},
            )
        elif key == "cage":
            cage = {"cells": self._numbers(item["cells"]), "value": item["value"]}
            self._append(Type.COSMETIC_CAGES, "cages", [cage])
        else:
            cells = cells_named(item["cells"])
            y, x = (sum(cell[axis] for cell in cells) / len(cells) + 0.5 for axis in (0, 1))
            for look in _symbols(key, item):
                self._append(Type.COSMETIC_SYMBOLS, "symbols", [[x, y]], params=[look])


def _symbols(key: str, item: Item) -> Iterator[Item]:
    look = {
        "angle": 0,
        "fill": item.get("baseC"),
        "stroke": item.get("outlineC"),
        "strokeWidth": 0.02,
    }
    if key == "circle":
        yield look | {"type": "ellipse", "rx": item["width"] / 2, "ry": item["height"] / 2}
    elif key == "rectangle":
        yield look | {"type": "rectangle", "width": item["width"], "height": item["height"]}
    if item.get("value"):
        words = {"type": "text", "text": item["value"], "size": 0.3}
        yield look | words | {"fill": "#000000", "stroke": "#ffffff"}
