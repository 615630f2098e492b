"""Each rule of f-puzzles as the library's. One that is not known is an error."""

from __future__ import annotations

import re
from typing import Any

from puzzle_dsl.formats.common.draft import edge_between
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku
from puzzle_dsl.interop.common.variants import listed, names
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import HEADINGS, Position, are_neighbours, cell_name

DIGITAL_ROOT = re.compile("DR[0-9]{1,3}")
_CELL = re.compile(r"R([0-9]{1,3})C([0-9]{1,3})")
SWITCHES = {
    "antiknight": "anti-knight",
    "antiking": "anti-king",
}
_DIAGONALS = ("diagonal-", "diagonal+")
# The rule set, and its rule.
LINES = {
    "thermometer": ("thermometer", "thermo"),
    "slowthermometer": ("thermometer", "slow_thermo"),
    "palindrome": ("palindrome", "palindrome"),
    "renban": ("renban", "renban"),
    "whispers": ("whispers", "whisper"),
    "betweenline": ("between", "between"),
    "entropicline": ("entropic", "entropic"),
    "zipperline": ("zipper", "zipper"),
    "modularline": ("modular", "modular"),
    "nabner": ("nabner", "nabner"),
    "doublearrow": ("arrow", "double_arrow"),
    "lockout": ("lockout", "lockout"),
    "regionsumline": ("region-sum", "region_sum"),
}
CELLS = {
    "odd": ("odd-even", "odd"),
    "even": ("odd-even", "even"),
    "minimum": ("min-max", "minimum"),
    "maximum": ("min-max", "maximum"),
    "columnindexer": ("indexer", "column_index"),
    "rowindexer": ("indexer", "row_index"),
    "boxindexer": ("indexer", "box_index"),
}
MARGINS = {"sandwichsum": "sandwich", "xsum": "x-sum", "skyscraper": "skyscrapers"}
_OTHERS = ("killercage", "extraregion", "littlekillersum", "arrow", "clone", "quadruple")
_DOTS = {"difference": ("o", 1), "ratio": ("*", 2)}
_WITH_VALUE = {"whispers", "lockout", "killercage", "littlekillersum", "xv", *MARGINS, *_DOTS}
DIRECTIONS = {"DL": "down-left", "DR": "down-right", "UL": "up-left", "UR": "up-right"}


class FPuzzlesRules:
    def __init__(self, variant: ImportedSudoku) -> None:
        self.variant = variant
        self.negatives: set[str] = set()
        self.dots: list[tuple[str, Position, Position, int]] = []  # the kind, two cells and a value

    def add(self, key: str, value: Any) -> None:
        try:
            self._add(key, value)
        except (KeyError, TypeError, ValueError, IndexError, AttributeError):
            raise Fault(
                f"the rule {quoted(key)} is not in the form that f-puzzles writes"
            ) from None

    def _add(self, key: str, value: Any) -> None:
        if key in SWITCHES:
            self.variant.use(SWITCHES[key])
        elif key == "disjointgroups":
            self.variant.disjoint_groups()
        elif key in _DIAGONALS:
            self.variant.diagonal(key == "diagonal+")
        elif key == "digitalroot":
            for item in value:
                self._digital_root(item)
        elif key == "nonconsecutive":
            self.negatives.add(key)
        elif key == "negative":
            for name in value:
                if name not in ("ratio", "xv", "foglight"):
                    raise Fault(f"the negative rule {quoted(str(name))} is not known here")
                self.negatives.add(name)
        elif key in (*LINES, *CELLS, *MARGINS, *_DOTS, *_OTHERS, "xv"):
            if key not in _WITH_VALUE and any(item.get("value") for item in value):
                raise Fault(f"the rule {quoted(key)} is not known with a value")
            if key in CELLS:
                marked = [name for item in value for name in item.get("cells") or [item["cell"]]]
                if key == "boxindexer":
                    self._box_index(self._cells(marked))
                else:
                    self.variant.call(*CELLS[key], names(self._cells(marked)))
            else:
                for item in value:
                    self._add_item(key, item)
        else:
            raise Fault(
                f"the rule {quoted(key)} is not known here, and without it the answer would differ"
            )

    def _place(self, name: str) -> Position:
        match = _CELL.fullmatch(name.upper())
        if match is None:
            raise ValueError
        return int(match[1]) - 1, int(match[2]) - 1

    def _cells(self, names: list[str]) -> list[Position]:
        cells = [self._place(name) for name in names]
        if not cells or not all(0 <= min(cell) <= max(cell) < self.variant.size for cell in cells):
            raise ValueError
        return cells

    def _add_item(self, key: str, item: dict[str, Any]) -> None:
        text = "" if item.get("value") is None else str(item["value"]).strip()
        if key == "xv":
            if text:
                self.variant.draft.add_mark(*self._edge(item), {"X": "X", "V": "V"}[text.upper()])
            return
        if text and not re.fullmatch("[0-9]{1,9}", text):
            raise Fault(f"the rule {quoted(key)} has the value {quoted(text)}, which is no number")
        if key in LINES:
            for line in item["lines"]:
                self._line(key, self._cells(line), text)
        elif key in _DOTS:
            self.dots.append((key, *self._edge(item), int(text or _DOTS[key][1])))
        elif key in MARGINS:
            self._margin(MARGINS[key], self._place(item["cell"]), text)
        elif key == "littlekillersum":
            self._little_killer(item, text)
        elif key in ("killercage", "extraregion"):
            self.variant.cage(self._cells(item["cells"]), int(text or 0))
        elif key == "arrow":
            circle = self._cells(item["cells"])
            head = (
                ("arrow", names(circle))
                if len(circle) == 1
                else ("pill_arrow", f"[{names(circle)}]")
            )
            for line in item["lines"]:
                self.variant.call("arrow", *head, names(self._cells(line[1:])))
        elif key == "clone":
            shapes = [f"[{names(self._cells(item[part]))}]" for part in ("cells", "cloneCells")]
            self.variant.call("clone", "clone", *shapes)
        elif item["values"]:
            block = sorted(self._cells(item["cells"]))
            if block != [(block[0][0] + r, block[0][1] + c) for r in (0, 1) for c in (0, 1)]:
                raise ValueError
            self.variant.call("quadruple", "quadruple", names(block[:1]), *map(int, item["values"]))

    def _line(self, key: str, cells: list[Position], value: str) -> None:
        if key == "regionsumline":
            self.variant.region_sum(cells)
        elif value:
            rule_set, rule = LINES[key]
            self.variant.call(rule_set, f"{rule}_by", value, names(cells))
        else:
            self.variant.call(*LINES[key], names(cells))

    def _edge(self, item: dict[str, Any]) -> tuple[Position, Position]:
        one, other = self._cells(item["cells"])
        if not are_neighbours(one, other):
            raise ValueError
        return edge_between(one, other)

    def _margin(self, rule_set: str, place: Position, value: str) -> None:
        (row, column), size = place, self.variant.size
        sides = {-1: "top", size: "bottom"} if 0 <= column < size else {-1: "left", size: "right"}
        outside, index = (row, column) if 0 <= column < size else (column, row)
        if value:
            self.variant.margin(rule_set, sides[outside], index, int(value))

    def _little_killer(self, item: dict[str, Any], total: str) -> None:
        heading = DIRECTIONS[item["direction"]]
        (row, column), (down, across) = self._place(item["cell"]), HEADINGS[heading]
        first = self._cells([f"R{row + down + 1}C{column + across + 1}"])
        if int(total or 0):
            self.variant.call(
                "little-killer", "little_killer", int(total), names(first), f'"{heading}"'
            )

    def _box_index(self, cells: list[Position]) -> None:
        if self.variant.draft.box is not None:
            self.variant.call("indexer", "box_index", names(cells))
            return
        for region in self.variant.regions:
            for cell in filter(region.__contains__, cells):
                self.variant.call("indexer", "region_index", listed(region), cell_name(*cell))

    def _digital_root(self, item: dict[str, Any]) -> None:
        cells, root = self._cells(item["cells"]), int(item["value"].strip()[2:])
        self.variant.cage(cells, 0)
        total = f"sum({names(cells)})"
        self.variant.state(f"{total} >= {root} and ({total} - {root}) % 9 == 0")

    def finish(self) -> None:
        white, black = "nonconsecutive" in self.negatives, "ratio" in self.negatives
        unusual = [dot for dot in self.dots if dot[3] != _DOTS[dot[0]][1]]
        for dot in self.dots:
            if dot in unusual:
                self.variant.state_dot(*dot)
            else:
                self.variant.draft.add_mark(dot[1], dot[2], _DOTS[dot[0]][0])
        if unusual and (white or black):
            self._state_negatives(white, black)
            white = black = False
        self.variant.use_marks(white, black, "xv" in self.negatives)

    def _state_negatives(self, white: bool, black: bool) -> None:
        """An edge with no dot has no difference of 1, and none of the ratios that the dots have."""
        ratios = sorted({value for key, _, _, value in self.dots if key == "ratio"}) or [2]
        dots = [("difference", 1)] * white + [("ratio", ratio) for ratio in ratios] * black
        self.variant.forbid(dots, [dot[1:3] for dot in self.dots])
