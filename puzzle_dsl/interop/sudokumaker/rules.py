"""Each of Sudoku Maker's built-in constraints as the library's rule, or as one of its own."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from puzzle_dsl.formats.common.documents import text_of, whole_number
from puzzle_dsl.formats.common.draft import Edge
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku
from puzzle_dsl.interop.common.variants import Cells, listed, names
from puzzle_dsl.interop.fpuzzles import reader_rules as fpuzzles
from puzzle_dsl.interop.sudokumaker.board import CELLS, LINES, MARGINS, SWITCHES, Board, Type
from puzzle_dsl.interop.sudokumaker.strokes import JOINED, cut, joined
from puzzle_dsl.model.geometry import HEADINGS, cell_name, cells_touching

Item = dict[str, Any]
_DOTS = {Type.DIFFERENCE: "difference", Type.RATIO: "ratio", Type.XV: "sum"}
_MARKS = {("difference", 1): "o", ("ratio", 2): "*", ("sum", 5): "V", ("sum", 10): "X"}
# A dot of the first kind, with this setting, is exempt from the second kind's negative rule.
_OVERRIDES = {
    "difference": ("overrideNegativeRatios", "ratio"),
    "ratio": ("overrideNegativeDifferences", "difference"),
}
_SIDES = {(1, 0): "top", (-1, 0): "bottom", (0, 1): "left", (0, -1): "right"}
_ALONG_ANY_LINE = {
    Type.LITTLE_KILLERS: "sum({0}) == {1}",
    Type.SANDWICH_SUMS: (
        "lowest in {0} and highest in {0} and sandwiched({0}, {{lowest, highest}}, {1})"
    ),
    Type.X_SUMS: "any({0}[1] == x and sum({0}[1..x]) == {1} for x in 0..len({0}))",
    Type.SKYSCRAPERS: "visible({0}) == {1}",
    Type.NUMBERED_ROOMS: "any({0}[1] == x and {0}[x] == {1} for x in 1..len({0}))",
}
_MAY_SLANT = (Type.LITTLE_KILLERS, Type.X_SUMS)
_USUAL_GAP = 5  # of a whisper that states none, whatever the digits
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


class _Ban(NamedTuple):
    """One element's negative rule, which spares the edges of its own dots."""

    kind: str
    values: list[int]
    spared: set[Edge]


class MakerRules:
    """What is not in the form that Sudoku Maker writes raises ValueError or its like."""

    def __init__(self, variant: ImportedSudoku, board: Board, distinct_lines: list[Cells]) -> None:
        self.variant, self.board, self.distinct_lines = variant, board, distinct_lines
        self.is_latin = bool(variant.draft.rules)  # any other grid is stated, and uses no kind
        self.dots: list[tuple[str, Edge, int]] = []
        self.in_margins: set[tuple[Type, int]] = set()  # a picture has one clue at a place
        self.bans: list[_Ban] = []
        self.overridden: dict[str, set[Edge]] = {kind: set() for kind in _DOTS.values()}

    def add(self, kind: Type, item: Item) -> None:
        variant, cells_of = self.variant, self.board.cells
        if kind in SWITCHES:
            self._switch(SWITCHES[kind])
        elif kind == Type.NON_CONSECUTIVE:
            self.bans.append(_Ban("difference", [1], set()))
        elif kind == Type.GLOBAL_ENTROPY:
            self._global_entropy(item["groups"])
        elif kind in (Type.ROW_INDEXER, Type.COLUMN_INDEXER):
            self._indexers(kind, cells_of(item["cells"]))
        elif kind == Type.COUNTING_CIRCLES:
            if cells := cells_of(item["cells"]):
                variant.call("counting-circles", "counting_circles", names(cells))
        elif kind in CELLS:
            if item["cells"]:
                variant.call(*fpuzzles.CELLS[CELLS[kind]], names(cells_of(item["cells"])))
        elif kind in _DOTS:
            self._dots(_DOTS[kind], item)
        elif kind in _ALONG_ANY_LINE:
            for clue in item["clues"]:
                self._outside(kind, clue)
        elif kind in (Type.KILLER_CAGES, Type.LOOK_AND_SAY):
            for cage in filter(lambda each: each["cells"], item["cages"]):
                self._cage(kind, cells_of(cage["cells"]), cage.get("value"))
        elif kind == Type.DIFFERENT_VALUES:
            if cells := cells_of(item["cells"]):
                self._different(cells)
        elif kind == Type.CLONE:
            self._clones([cells_of(group) for group in item["groups"]])
        elif kind == Type.QUADRUPLE:
            for clue in item["clues"]:
                self._quadruple(clue)
        elif kind == Type.ARROW:
            for bulb in item["bulbsWithArrows"]:
                pill = sorted(cells_of(bulb["bulbCells"]))  # whichever way it was drawn
                self._arrows(pill, list(map(cells_of, bulb["arrows"])))
        else:
            strokes = map(cells_of, item["thermometers" if kind == Type.THERMOMETER else "lines"])
            lines = [stroke for stroke in strokes if len(stroke) > 1]
            for line in joined(lines) if kind in JOINED else lines:
                self._line(kind, item, line)

    def _switch(self, key: str) -> None:
        if key in fpuzzles.SWITCHES:
            self.variant.use(fpuzzles.SWITCHES[key])
        elif key == "disjointgroups":
            self.variant.disjoint_groups()
        elif self.board.height == self.board.width:
            self.variant.diagonal(key == "diagonal+")
        else:
            self._different(self.board.diagonal(key == "diagonal+"))

    def _different(self, cells: Cells) -> None:
        self.variant.state(f'distinct({names(cells)}) and draw("shade", {listed(cells)})')

    def _groups(self, masks: list[object]) -> str:
        values = self.board.values
        return str([[v for v in values if whole_number(mask, 0) >> v & 1] for mask in masks])

    def _global_entropy(self, masks: list[object]) -> None:
        """A block of four has every group; or, if there are more, four different ones."""
        state, groups = self.variant.state, self._groups(masks)
        state("for block in windows(2, 2):")
        if len(masks) <= 4:
            state(f"    for group in {groups}: any(c in group for c in block)")
        else:
            state(f"    count(any(c in group for c in block) for group in {groups}) == 4")

    def _indexers(self, kind: Type, cells: Cells) -> None:
        """The library's rule also holds the other way round, so it needs a line with no repeats."""
        axis, usual = int(kind == Type.COLUMN_INDEXER), []
        for cell in cells:
            places, own = range(self.board[:2][axis]), cell[axis] + 1
            line = [(cell[0], at) if axis else (at, cell[1]) for at in places]
            if line in self.distinct_lines and own in self.board.values:
                usual.append(cell)
                continue
            points = _ALONG_ANY_LINE[Type.NUMBERED_ROOMS].replace("{0}[1]", cell_name(*cell))
            shade = f'draw("shade", {cell_name(*cell)}, "{"red" if axis else "blue"}")'
            self.variant.state(f"{points.format(listed(line), own)} and {shade}")
        if usual:
            self.variant.call(*fpuzzles.CELLS[CELLS[kind]], names(usual))

    def _line(self, kind: Type, item: Item, cells: Cells) -> None:
        variant = self.variant
        is_too_short = kind == Type.DOUBLE_ARROW and len(cells) < 3
        if is_too_short or (kind == Type.ENTROPY_LINES and not item["groups"]):
            variant.state(f'draw("line", {listed(cells)})')
        elif kind in LINES:
            variant.call(*fpuzzles.LINES[LINES[kind]], names(cells))
        elif kind == Type.THERMOMETER:
            variant.call(
                "thermometer", "slow_thermo" if item.get("slow") else "thermo", names(cells)
            )
        elif kind == Type.WHISPER:
            usual = (len(self.board.values) + 1) // 2
            gap = whole_number(item.get("minDifference", _USUAL_GAP))
            variant.call(
                "whispers", *(["whisper"] if gap == usual else ["whisper_by", gap]), names(cells)
            )
        elif kind == Type.SEQUENCE:
            variant.define(_SEQUENCE)
            variant.state(f"sequence({names(cells)})")
        elif kind == Type.ENTROPY_LINES:
            self._group_line(sorted(item["groups"]), cells)
        else:
            self._region_sum(cells, bool(item.get("singleRegionTotals")))

    def _region_sum(self, walk: Cells, has_one_piece_a_region: bool) -> None:
        """The cells that are in no region count as one more."""
        variant = self.variant
        region_of = {cell: at for at, cells in enumerate(variant.regions) for cell in cells}
        pieces = cut(walk, region_of)
        homes: dict[int | None, Cells] = {}
        for piece in pieces:
            homes.setdefault(region_of.get(piece[0]), []).extend(piece)
        is_plain = len(set(walk)) == len(walk) - (walk[0] == walk[-1]) and None not in homes
        if has_one_piece_a_region and len(homes) < len(pieces):
            pieces = list(homes.values())
        elif is_plain and variant.draft.box and walk[0] == walk[-1]:
            variant.call("region-sum", "region_sum", names(walk))  # so that it is drawn closed
            return
        elif is_plain and (len(pieces) > 1 or variant.draft.box):
            variant.region_sum(walk)
            return
        totals = " == ".join(f"sum({names(piece)})" for piece in pieces)
        line = f'draw("line", {listed(walk)}, "blue")  # a region-sum line'
        variant.state(f"{totals} and {line}" if len(pieces) > 1 else line)

    def _group_line(self, masks: list[int], cells: Cells) -> None:
        if all(masks) and masks == sorted(self.board.bands()):
            self.variant.call("entropic", "entropic", names(cells))
        elif masks == sorted(self.board.remainders(len(masks))):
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
        if arrows and not bulb:
            raise ValueError
        head = ("arrow", names(bulb)) if len(bulb) == 1 else ("pill_arrow", listed(bulb))
        for line in arrows:
            if len(line) > 1:
                self.variant.call("arrow", *head, names(line[1:]))

    def _outside(self, kind: Type, clue: Item) -> None:
        if clue.get("value") is None:
            return
        value = whole_number(clue["value"], 0)
        line, step = self.board.seen_from(
            self.board.outside(clue["outerCell"]), kind in _MAY_SLANT and clue.get("diagonal")
        )
        way = next(f'"{name}"' for name, own in HEADINGS.items() if own == step)
        has_margin = kind in MARGINS and (self.is_latin or kind != Type.SKYSCRAPERS)
        if step in _SIDES and has_margin and (kind, clue["outerCell"]) not in self.in_margins:
            self.in_margins.add((kind, clue["outerCell"]))
            self.variant.margin(MARGINS[kind], _SIDES[step], line[0][bool(step[0])], value)
        elif step not in _SIDES and kind == Type.LITTLE_KILLERS:
            self.variant.call("little-killer", "little_killer", value, names(line[:1]), way)
        else:
            pointer = f'draw("pointer", {names(line[:1])}, {way}, {value})'
            self.variant.state(f"{_ALONG_ANY_LINE[kind].format(listed(line), value)} and {pointer}")

    def _dots(self, kind: str, item: Item) -> None:
        usual = 2 if kind == "ratio" else 1
        edges = [self.board.edge(clue["edge"]) for clue in item["clues"]]
        self.bans.append(_Ban(kind, list(map(whole_number, item.get("negative") or [])), {*edges}))
        for edge, clue in zip(edges, item["clues"], strict=True):
            value = whole_number(clue.get("value", usual))
            if kind != "sum" or (kind, value) in _MARKS:
                self.dots.append((kind, edge, value))
            else:
                self.variant.draft.warnings.append(
                    f"the mark between {names(edge).replace(',', ' and')} is no X and no V, "
                    "so it is not applied"
                )
            if kind in _OVERRIDES and item.get(_OVERRIDES[kind][0], True):
                self.overridden[_OVERRIDES[kind][1]].add(edge)

    def _spared(self, ban: _Ban) -> set[Edge]:
        """A white dot of 1 is spared in any element. So may a dot be that never breaks the ban."""
        spared = ban.spared | self.overridden[ban.kind]
        for kind, edge, value in self.dots:
            has_any_ratio = kind == "ratio" and 0 in self.board.values  # as two noughts do
            is_harmless = value not in ban.values and not has_any_ratio
            if kind == ban.kind and (is_harmless or (kind, value) == ("difference", 1)):
                spared.add(edge)
        return spared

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
        for kind in _DOTS.values():
            banned: dict[frozenset[Edge], set[int]] = {}  # by the edges that are spared
            for ban in self.bans:
                if ban.kind == kind and ban.values:
                    banned.setdefault(frozenset(self._spared(ban)), set()).update(ban.values)
            usual = {value for own, value in _MARKS if own == kind}
            is_all_given.append(banned == {frozenset(marked[kind == "sum"]): usual})
            for spared, values in {} if is_all_given[-1] else banned.items():
                variant.forbid([(kind, value) for value in sorted(values)], sorted(spared))
        variant.use_marks(*is_all_given)
