"""Each rule of f-puzzles as the library's. One that is not known is an error."""

from __future__ import annotations

import re
from typing import Any

from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku, unknown_rule
from puzzle_dsl.interop.common.lz_string import Json
from puzzle_dsl.interop.common.rule_texts import MARK_OF, Dot, Pair
from puzzle_dsl.interop.common.strokes import stepped
from puzzle_dsl.interop.common.variants import ON_FPUZZLES, Cells, Usage, Variant, names
from puzzle_dsl.model.board import Item
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Position, are_neighbours, site_of_cell

DIGITAL_ROOT = re.compile("DR[0-9]{1,3}")
DIRECTIONS = {"DL": "down-left", "DR": "down-right", "UL": "up-left", "UR": "up-right"}
_CELL = re.compile(r"R([0-9]{1,3})C([0-9]{1,3})")
_WITH_VALUE = ("whispers", "lockout", "killercage", "littlekillersum")  # and marks and margins


class FPuzzlesRules:
    """Adds rules to a Sudoku. One in a form that the site never writes raises ValueError."""

    def __init__(self, sudoku: ImportedSudoku) -> None:
        self.sudoku = sudoku
        self.negatives: set[str] = set()
        self.dots: list[Dot] = []

    def add(self, key: str, value: Any) -> None:
        variant = ON_FPUZZLES.get(key)
        if key == "digitalroot":
            for item in value:
                self._digital_root(item)
        elif key == "nonconsecutive":
            self.negatives.add(key)
        elif key == "negative":
            for name in value:
                if name not in ("ratio", "xv", "foglight"):
                    raise Fault(f"the negative rule {quoted(str(name))} is not known here")
                self.negatives.add(name)
        elif variant is None:
            raise unknown_rule(key)
        elif variant.usage is Usage.SWITCH:
            self.sudoku.switch_on(variant)
        else:
            self._add_items(variant, value)

    def _add_items(self, variant: Variant, items: list[Json]) -> None:
        takes_value = variant.fpuzzles in _WITH_VALUE or variant.usage in (Usage.MARK, Usage.MARGIN)
        if not takes_value and any(item.get("value") for item in items):
            raise Fault(f"the rule {quoted(variant.fpuzzles)} is not known with a value")
        if variant.usage is not Usage.EACH:
            for item in items:
                self._add_item(variant, item)
            return
        cells = self._cells([name for x in items for name in x.get("cells") or [x["cell"]]])
        if variant.rule == "box_index" and self.sudoku.board.box is None:
            for region in self.sudoku.regions:
                for cell in filter(region.__contains__, cells):
                    self.sudoku.call("region_index", region, cell)
        else:
            self.sudoku.call(variant.rule, *cells)

    def _add_item(self, variant: Variant, item: Json) -> None:
        sudoku, key = self.sudoku, variant.fpuzzles
        text = "" if item.get("value") is None else str(item["value"]).strip()
        if key == "xv":
            if text:
                sudoku.board.add(Item.mark(*self._pair(item), {"X": "X", "V": "V"}[text.upper()]))
        elif text and not re.fullmatch("[0-9]{1,9}", text):
            raise Fault(f"the rule {quoted(key)} has the value {quoted(text)}, which is no number")
        elif variant.usage in (Usage.LINE, Usage.LINE_BY):
            for line in item["lines"]:
                self._line(variant.rule, self._cells(line), text)
        elif variant.usage is Usage.MARK:
            usual = 2 if key == "ratio" else 1
            self.dots.append(Dot(key, int(text or usual), self._pair(item)))
        elif variant.usage is Usage.MARGIN:
            site = site_of_cell(_position(item["cell"]))
            if text:
                sudoku.add_margin(variant, site, int(text))
        elif variant.usage is Usage.GROUP:
            sudoku.add_cage(self._cells(item["cells"]), int(text or 0))
        elif key == "littlekillersum":
            self._little_killer(item, int(text or 0))
        elif key == "arrow":
            circle = self._cells(item["cells"])
            for line in item["lines"]:
                sudoku.add_arrow(circle, self._cells(line[1:]))
        elif key == "clone":
            sudoku.call("clone", self._cells(item["cells"]), self._cells(item["cloneCells"]))
        elif item["values"]:
            block = sorted(self._cells(item["cells"]))
            if block != [(block[0][0] + r, block[0][1] + c) for r in (0, 1) for c in (0, 1)]:
                raise ValueError
            sudoku.call("quadruple", block[0], *map(int, item["values"]))

    def _cells(self, names: list[str]) -> Cells:
        cells = [_position(name) for name in names]
        if not cells or not all(map(self.sudoku.board.has, cells)):
            raise ValueError
        return cells

    def _pair(self, item: Json) -> Pair:
        one, other = sorted(self._cells(item["cells"]))
        if not are_neighbours(one, other):
            raise ValueError
        return one, other

    def _line(self, rule: str, cells: Cells, value: str) -> None:
        if rule == "region_sum":
            self.sudoku.add_region_sum(cells)
        elif value:
            self.sudoku.call(f"{rule}_by", int(value), *cells)
        else:
            self.sudoku.call(rule, *cells)

    def _little_killer(self, item: Json, total: int) -> None:
        heading = DIRECTIONS[item["direction"]]
        first = stepped(_position(item["cell"]), heading)
        if not self.sudoku.board.has(first):
            raise ValueError
        if total:
            self.sudoku.call("little_killer", total, first, heading)

    def _digital_root(self, item: Json) -> None:
        cells, root = self._cells(item["cells"]), int(item["value"].strip()[2:])
        self.sudoku.add_cage(cells)
        total = f"sum({names(cells)})"
        self.sudoku.state(f"{total} >= {root}", f"({total} - {root}) % 9 == 0")

    def finish(self) -> None:
        """Add the dots, and the negative rules that depend on them."""
        white, black = "nonconsecutive" in self.negatives, "ratio" in self.negatives
        for dot in self.dots:
            self.sudoku.add_dot(dot)
        if (white or black) and any((x.relation, x.number) not in MARK_OF for x in self.dots):
            # A side with no dot has no difference of 1, and none of the ratios that the dots have.
            ratios = sorted({dot.number for dot in self.dots if dot.relation == "ratio"}) or [2]
            banned = [("difference", 1)] if white else []
            banned += [("ratio", ratio) for ratio in ratios if black]
            self.sudoku.forbid(banned, [dot.pair for dot in self.dots])
            white = black = False
        self.sudoku.use_marks(white, black, "xv" in self.negatives)


def _position(name: str) -> Position:
    match = _CELL.fullmatch(name.upper())
    if match is None:
        raise ValueError
    return int(match[1]) - 1, int(match[2]) - 1
