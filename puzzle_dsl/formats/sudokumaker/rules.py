"""Each of Sudoku Maker's built-in constraints as the library's rule, or as one of its own."""

from __future__ import annotations

import re
from typing import Any

from puzzle_dsl.drawing.draft import Edge
from puzzle_dsl.formats.common.documents import text_of, whole_number
from puzzle_dsl.formats.common.variants import Cells, Variant, listed, names
from puzzle_dsl.formats.fpuzzles import reader_rules as fpuzzles
from puzzle_dsl.formats.sudokumaker.board import CELLS, LINES, MARGINS, SWITCHES, Board, Type
from puzzle_dsl.model.grid import HEADINGS
from puzzle_dsl.model.site import cells_touching

Item = dict[str, Any]
_DOTS = {Type.DIFFERENCE: "difference", Type.RATIO: "ratio", Type.XV: "sum"}
_MARKS = {("difference", 1): "o", ("ratio", 2): "*", ("sum", 5): "V", ("sum", 10): "X"}
# A dot of the first kind, with this setting, is exempt from the second kind's negative rule.
_OVERRIDES = {
    "difference": ("overrideNegativeRatios", "ratio"),
    "ratio": ("overrideNegativeDifferences", "difference"),
}
_SIDES = {(1, 0): "top", (-1, 0): "bottom", (0, 1): "left", (0, -1): "right"}
_ALONG_A_DIAGONAL = {
    Type.LITTLE_KILLERS: "sum({0}) == {1}",
    Type.SANDWICH_SUMS: (
        "lowest in {0} and highest in {0} and sandwiched({0}, {{lowest, highest}}, {1})"
    ),
    Type.X_SUMS: "any({0}[1] == x and sum({0}[1..x]) == {1} for x in 0..len({0}))",
    Type.SKYSCRAPERS: "visible({0}) == {1}",
    Type.NUMBERED_ROOMS: "any({0}[1] == x and {0}[x] == {1} for x in 1..len({0}))",
}
_SEQUENCE = """rule sequence(*path):
    for i in 3..len(path): path[i] - path[i - 1] == path[2] - path[1]  # "its steps are equal"
    draw("line", path)"""
_GROUP_LINE = """rule group_line(groups, *path):
    for c in path: any(c in group for group in groups)  # "each number is in a group"
    for group in groups:
        for run in [path[i..min(len(path), i + len(groups) - 1)] for i in 1..len(path)]:
            count(c in group for c in run) <= 1  # "cells in a row are of different groups"
    draw("line", path, "orange")"""
_LOOK_AND_SAY = """rule look_and_say(label, counts, *cage):
    for times, n in counts: count(c == n for c in cage) == times  # "it holds each number so often"
    draw("cage", cage, label)"""


class MakerRules:
    """What is not in the form that Sudoku Maker writes raises ValueError or its like."""

    def __init__(self, variant: Variant, board: Board) -> None:
        self.variant, self.board = variant, board
        self.dots: list[tuple[str, Edge, int]] = []
        self.forbidden: dict[str, set[int]] = {kind: set() for kind in _DOTS.values()}
        self.spared: dict[str, set[Edge]] = {kind: set() for kind in _DOTS.values()}

    def add(self, kind: Type, item: Item) -> None:
        variant, cells_of = self.variant, self.board.cells
        if kind in SWITCHES:
            self._switch(SWITCHES[kind])
        elif kind == Type.NON_CONSECUTIVE:
            self.forbidden["difference"].add(1)
        elif kind == Type.GLOBAL_ENTROPY:
            groups = self._groups(item["groups"])
            variant.state("for block in windows(2, 2):")
            variant.state(f"    for group in {groups}: any(c in group for c in block)")
        elif kind in CELLS:
            if item["cells"]:
                variant.call(*fpuzzles.CELLS[CELLS[kind]], names(cells_of(item["cells"])))
        elif kind in _DOTS:
            self._dots(_DOTS[kind], item)
        elif kind in _ALONG_A_DIAGONAL:
            for clue in item["clues"]:
                self._outside(kind, clue)
        elif kind in (Type.KILLER_CAGES, Type.LOOK_AND_SAY):
            for cage in filter(lambda each: each["cells"], item["cages"]):
                self._cage(kind, cells_of(cage["cells"]), cage.get("value"))
        elif kind == Type.DIFFERENT_VALUES:
            if cells := cells_of(item["cells"]):
                variant.state(f'distinct({names(cells)}) and draw("shade", {listed(cells)})')
        elif kind == Type.CLONE:
            self._clones([cells_of(group) for group in item["groups"]])
        elif kind == Type.QUADRUPLE:
            for clue in item["clues"]:
                self._quadruple(clue)
        elif kind == Type.ARROW:
            for bulb in item["bulbsWithArrows"]:
                self._arrows(cells_of(bulb["bulbCells"]), list(map(cells_of, bulb["arrows"])))
        else:
            for line in item["thermometers" if kind == Type.THERMOMETER else "lines"]:
                if len(line) > 1:
                    self._line(kind, item, cells_of(line))

    def _switch(self, key: str) -> None:
        if key in fpuzzles.SWITCHES:
            self.variant.use(fpuzzles.SWITCHES[key])
        elif key == "disjointgroups":
            self.variant.disjoint_groups()
        else:
            self.variant.diagonal(key == "diagonal+")

    def _groups(self, masks: list[object]) -> str:
        groups = [[v for v in self.board.values if whole_number(m, 0) >> v & 1] for m in masks]
        return f"[{', '.join(str(set(group)) for group in groups if group)}]"

    def _line(self, kind: Type, item: Item, cells: Cells) -> None:
        variant = self.variant
        if kind in LINES:
            variant.call(*fpuzzles.LINES[LINES[kind]], names(cells))
        elif kind == Type.THERMOMETER:
            variant.call(
                "thermometer", "slow_thermo" if item.get("slow") else "thermo", names(cells)
            )
        elif kind == Type.WHISPER:
            usual = (len(self.board.values) + 1) // 2
            gap = whole_number(item.get("minDifference", usual))
            variant.call(
                "whispers", *(["whisper"] if gap == usual else ["whisper_by", gap]), names(cells)
            )
        elif kind == Type.SEQUENCE:
            variant.define(_SEQUENCE)
            variant.state(f"sequence({names(cells)})")
        elif kind == Type.ENTROPY_LINES:
            self._group_line(sorted(item["groups"]), cells)
        elif item.get("singleRegionTotals"):
            pieces = [[cell for cell in region if cell in cells] for region in variant.regions]
            totals = [f"sum({names(piece)})" for piece in pieces if piece]
            equal = " == ".join(totals) if len(totals) > 1 else "true"
            variant.state(f'{equal} and draw("line", {listed(cells)}, "blue")')
        else:
            variant.region_sum(cells)

    def _group_line(self, masks: list[int], cells: Cells) -> None:
        if cells[0] == cells[-1]:  # a loop has no ends, so its first cells come again
            cells = cells + cells[1 : len(masks) - 1]
        if masks == sorted(self.board.bands()):
            self.variant.call("entropic", "entropic", names(cells))
        elif masks and masks == sorted(self.board.remainders(len(masks))):
            self.variant.call("modular", "modular_by", len(masks), names(cells))
        else:
            self.variant.define(_GROUP_LINE)
            self.variant.state(f"group_line({self._groups(list(masks))}, {names(cells)})")

    def _cage(self, kind: Type, cells: Cells, value: object) -> None:
        if kind == Type.KILLER_CAGES:
            self.variant.cage(cells, whole_number(value or 0, 0))
            return
        label = text_of(value).replace(" ", "")
        if not re.fullmatch("([0-9]{2})*", label):
            raise ValueError
        counts = [(int(times), int(n)) for times, n in re.findall("(.)(.)", label)]
        self.variant.define(_LOOK_AND_SAY)
        self.variant.state(f'look_and_say("{label}", {counts}, {names(cells)})')

    def _clones(self, groups: list[Cells]) -> None:
        """The cells of a group are equal. So the n-th cells of all groups make one shape."""
        for at in range(1, max(map(len, groups), default=0)):
            own = [group for group in groups if len(group) > at]
            shapes = [listed(group[index] for group in own) for index in (0, at)]
            self.variant.call("clone", "clone", *shapes)

    def _quadruple(self, clue: Item) -> None:
        row, column = self.board.corner(clue["corner"])
        block = list(filter(self.board.has, cells_touching((2 * row, 2 * column))))
        digits = [whole_number(digit, 0) for digit in clue["digits"]]
        if digits and len(block) == 4:
            self.variant.call("quadruple", "quadruple", names(block[:1]), *digits)
        elif digits:
            for digit in sorted(set(digits)):
                self.variant.state(
                    f"count(c == {digit} for c in {listed(block)}) >= {digits.count(digit)}"
                )

    def _arrows(self, bulb: Cells, arrows: list[Cells]) -> None:
        head = ("arrow", names(bulb)) if len(bulb) == 1 else ("pill_arrow", listed(bulb))
        for line in arrows:
            if len(line) > 1:
                self.variant.call("arrow", *head, names(line[1:]))

    def _outside(self, kind: Type, clue: Item) -> None:
        is_blank = (
            clue.get("value") == 0 and kind != Type.SANDWICH_SUMS and 0 not in self.board.values
        )
        if clue.get("value") is None or is_blank:
            return
        value = whole_number(clue["value"], 0)
        line, step = self.board.seen_from(
            self.board.outside(clue["outerCell"]), clue.get("diagonal")
        )
        way = next(f'"{name}"' for name, own in HEADINGS.items() if own == step)
        if step in _SIDES and kind in MARGINS:
            self.variant.margin(MARGINS[kind], _SIDES[step], line[0][bool(step[0])], value)
        elif step not in _SIDES and kind == Type.LITTLE_KILLERS:
            self.variant.call("little-killer", "little_killer", value, names(line[:1]), way)
        else:
            pointer = f'draw("pointer", {names(line[:1])}, {way}, {value})'
            self.variant.state(
                f"{_ALONG_A_DIAGONAL[kind].format(listed(line), value)} and {pointer}"
            )

    def _dots(self, kind: str, item: Item) -> None:
        usual = 2 if kind == "ratio" else 1
        self.forbidden[kind].update(map(whole_number, item.get("negative") or []))
        for clue in item["clues"]:
            edge = self.board.edge(clue["edge"])
            self.dots.append((kind, edge, whole_number(clue.get("value", usual))))
            self.spared[kind].add(edge)
            if kind in _OVERRIDES and item.get(_OVERRIDES[kind][0], True):
                self.spared[_OVERRIDES[kind][1]].add(edge)

    def finish(self) -> None:
        """The library's negative rules serve where they spare just the same edges."""
        variant = self.variant
        marked: dict[bool, set[Edge]] = {True: set(), False: set()}  # by whether it is XV's
        for kind, edge, value in dict.fromkeys(self.dots):
            if (kind, value) in _MARKS:
                variant.draft.add_mark(*edge, _MARKS[kind, value])
                marked[kind == "sum"].add(edge)
            else:
                variant.state_dot(kind, *edge, value)
        is_all_given = []
        for kind, values in self.forbidden.items():
            usual = {value for own, value in _MARKS if own == kind}
            is_all_given.append(values == usual and self.spared[kind] == marked[kind == "sum"])
            if values and not is_all_given[-1]:
                variant.forbid(
                    [(kind, value) for value in sorted(values)], sorted(self.spared[kind])
                )
        variant.use_marks(*is_all_given)
