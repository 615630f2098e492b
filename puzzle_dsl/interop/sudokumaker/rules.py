"""Each of Sudoku Maker's built-in constraints as the library's rule, or as one of its own."""

from __future__ import annotations

import re
from typing import NamedTuple

from puzzle_dsl.formats.common.documents import text_of, whole_number
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku
from puzzle_dsl.interop.common.lz_string import Json
from puzzle_dsl.interop.common.rule_texts import (
    ALONG_A_LINE,
    MARK_OF,
    Dot,
    Pair,
    count_rule,
    global_entropy,
    look_and_say,
)
from puzzle_dsl.interop.common.variants import ON_MAKER, Cells, Usage, Variant, listed, names
from puzzle_dsl.interop.sudokumaker.grid import DOTS, OVERRIDES, MakerGrid, Type
from puzzle_dsl.interop.sudokumaker.strokes import JOINED, cut, joined
from puzzle_dsl.model.board import Form
from puzzle_dsl.model.calls import call_text
from puzzle_dsl.model.geometry import (
    HEADINGS,
    cell_name,
    cells_touching,
    region_numbers,
    site_of_cell,
)

_MAY_SLANT = ("little_killer", "x_sum")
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


class _Ban(NamedTuple):
    """One constraint's negative rule, which spares the pairs of its own dots."""

    relation: str
    numbers: list[int]
    spared: set[Pair]


def _draw(*arguments: object) -> str:
    return call_text("draw", arguments)


class MakerRules:
    """Adds constraints to a Sudoku. One in a form that the site never writes raises ValueError."""

    def __init__(self, sudoku: ImportedSudoku, grid: MakerGrid, lines: list[Cells]) -> None:
        self.sudoku, self.grid, self.distinct_lines = sudoku, grid, lines
        self.is_latin = bool(sudoku.uses)  # any other grid is stated, and uses no kind
        self.dots: list[Dot] = []
        self.bans: list[_Ban] = []
        self.overridden: dict[str, set[Pair]] = {relation: set() for relation in DOTS.values()}

    def add(self, kind: Type, item: Json) -> None:
        sudoku, cells_of, variant = self.sudoku, self.grid.cells, ON_MAKER.get(kind.name)
        if kind == Type.NON_CONSECUTIVE:
            self.bans.append(_Ban("difference", [1], set()))
        elif kind == Type.GLOBAL_ENTROPY:
            sudoku.state(global_entropy(self._groups(item["groups"])))
        elif kind in DOTS:
            self._dots(kind, item)
        elif kind in (Type.KILLER_CAGES, Type.LOOK_AND_SAY):
            for cage in filter(lambda each: each["cells"], item["cages"]):
                self._cage(kind, cells_of(cage["cells"]), cage.get("value"))
        elif kind == Type.CLONE:
            self._clones([cells_of(group) for group in item["groups"]])
        elif kind == Type.QUADRUPLE:
            for clue in item["clues"]:
                self._quadruple(clue)
        elif kind == Type.ARROW:
            for bulb in item["bulbsWithArrows"]:
                self._arrows(cells_of(bulb["bulbCells"]), list(map(cells_of, bulb["arrows"])))
        elif variant is None or variant.usage in (Usage.LINE, Usage.LINE_BY):
            strokes = map(cells_of, item["thermometers" if kind == Type.THERMOMETER else "lines"])
            lines = [stroke for stroke in strokes if len(stroke) > 1]
            for line in joined(lines) if kind in JOINED else lines:
                self._line(kind, item, line)
        elif variant.usage is Usage.SWITCH:
            sudoku.switch_on(variant)
        elif variant.rule in ALONG_A_LINE:
            for clue in item["clues"]:
                self._outside(variant, clue)
        elif cells := cells_of(item["cells"] or []):
            self._cells(variant, cells)

    def _groups(self, masks: list[int]) -> list[list[int]]:
        return [[v for v in self.grid.values if whole_number(mask, 0) >> v & 1] for mask in masks]

    def _cells(self, variant: Variant, cells: Cells) -> None:
        if variant.rule == "distinct":
            self.sudoku.add_shaded_group(cells)
        elif variant.rule_set == "indexer":
            self._indexers(variant.rule, cells)
        else:
            self.sudoku.call(variant.rule, *cells)

    def _indexers(self, rule: str, cells: Cells) -> None:
        """Add indexers. The library's rule holds both ways, so it needs a line with no repeats."""
        usual = []
        for row, column in cells:
            line, own, colour = [(at, column) for at in range(self.grid.height)], row + 1, "blue"
            if rule == "column_index":
                line, own, colour = [(row, at) for at in range(self.grid.width)], column + 1, "red"
            if line in self.distinct_lines and own in self.grid.values:
                usual.append((row, column))
                continue
            first = cell_name(row, column)
            points = ALONG_A_LINE["numbered_rooms"].format(line=listed(line), n=own, first=first)
            self.sudoku.state(points, _draw("shade", (row, column), colour))
        if usual:
            self.sudoku.call(rule, *usual)

    def _line(self, kind: Type, item: Json, cells: Cells) -> None:
        sudoku = self.sudoku
        is_too_short = kind == Type.DOUBLE_ARROW and len(cells) < 3
        if is_too_short or (kind == Type.ENTROPY_LINES and not item["groups"]):
            sudoku.state(_draw("line", cells))
        elif kind == Type.THERMOMETER and item.get("slow"):
            sudoku.call("slow_thermo", *cells)
        elif kind == Type.WHISPER:
            gap = whole_number(item.get("minDifference", _USUAL_GAP))
            if gap == self.grid.usual_whisper():
                sudoku.call("whisper", *cells)
            else:
                sudoku.call("whisper_by", gap, *cells)
        elif kind == Type.SEQUENCE:
            sudoku.define(_SEQUENCE)
            sudoku.state(call_text("sequence", cells))
        elif kind == Type.ENTROPY_LINES:
            self._group_line(sorted(item["groups"]), cells)
        elif kind == Type.REGION_SUM_LINES:
            self._region_sum(cells, bool(item.get("singleRegionTotals")))
        else:
            sudoku.call(ON_MAKER[kind.name].rule, *cells)

    def _region_sum(self, walk: Cells, has_one_piece_a_region: bool) -> None:
        """Add a region-sum line. The cells that are in no region count as one more region."""
        sudoku, region_of = self.sudoku, region_numbers(self.sudoku.regions)
        pieces, is_closed = cut(walk, region_of), walk[0] == walk[-1]
        homes: dict[int | None, Cells] = {}
        for piece in pieces:
            homes.setdefault(region_of.get(piece[0]), []).extend(piece)
        is_plain = len(set(walk)) == len(walk) - is_closed and None not in homes
        if has_one_piece_a_region and len(homes) < len(pieces):
            pieces = list(homes.values())
        elif is_plain and sudoku.board.box and is_closed:
            sudoku.call("region_sum", *walk)  # so that it is drawn closed
            return
        elif is_plain and (len(pieces) > 1 or sudoku.board.box):
            sudoku.add_region_sum(walk)
            return
        totals = " == ".join(f"sum({names(piece)})" for piece in pieces)
        line = f"{_draw('line', walk, 'blue')}  # a region-sum line"
        sudoku.state(f"{totals} and {line}" if len(pieces) > 1 else line)

    def _group_line(self, masks: list[int], cells: Cells) -> None:
        if all(masks) and masks == sorted(self.grid.bands()):
            self.sudoku.call("entropic", *cells)
        elif masks == sorted(self.grid.remainders(len(masks))):
            self.sudoku.call("modular_by", len(masks), *cells)
        else:
            self.sudoku.define(_GROUP_LINE)
            self.sudoku.state(call_text("group_line", [self._groups(masks), *cells]))

    def _cage(self, kind: Type, cells: Cells, value: object) -> None:
        label = text_of(value).replace(" ", "")
        if kind == Type.KILLER_CAGES:
            self.sudoku.add_cage(cells, whole_number(value or 0, 0))
        elif re.fullmatch("[0-9]*", label):
            cage = f'{_draw("cage", cells, label)}  # "it holds each number so often"'
            self.sudoku.state(*look_and_say(listed(cells), label), cage)
        else:
            raise ValueError

    def _clones(self, groups: list[Cells]) -> None:
        """Add groups of equal cells as clones: the n-th cells of all groups make one shape."""
        for at in range(1, max(map(len, groups), default=0)):
            own = [group for group in groups if len(group) > at]
            self.sudoku.call("clone", [group[0] for group in own], [group[at] for group in own])

    def _quadruple(self, clue: Json) -> None:
        row, column = self.grid.corner(clue["corner"])
        block = list(filter(self.grid.has, cells_touching((2 * row, 2 * column))))
        digits = [whole_number(digit, 0) for digit in clue["digits"]]
        if digits and len(block) == 4:
            self.sudoku.call("quadruple", block[0], *digits)
            return
        for digit in sorted(set(digits)):
            self.sudoku.state(count_rule(listed(block), digit, ">=", digits.count(digit)))

    def _arrows(self, bulb: Cells, arrows: list[Cells]) -> None:
        if arrows and not bulb:
            raise ValueError
        for line in arrows:
            if len(line) > 1:
                self.sudoku.add_arrow(sorted(bulb), line[1:])  # whichever way a pill was drawn

    def _outside(self, variant: Variant, clue: Json) -> None:
        if clue.get("value") is None:
            return
        sudoku, rule = self.sudoku, variant.rule
        number, outside = whole_number(clue["value"], 0), self.grid.outside(clue["outerCell"])
        line, way = self.grid.seen_from(outside, rule in _MAY_SLANT and clue.get("diagonal"))
        site, is_slanted = site_of_cell(outside), all(HEADINGS[way])
        has_margin = variant.usage is Usage.MARGIN and (self.is_latin or rule != "skyscrapers")
        is_taken = sudoku.board.at(site, Form.MARGIN, variant.rule_set)
        if has_margin and not is_slanted and not is_taken:
            sudoku.add_margin(variant, site, number)
        elif is_slanted and rule == "little_killer":
            sudoku.call(rule, number, line[0], way)
        else:
            cells = listed(line)
            text = ALONG_A_LINE[rule].format(line=cells, n=number, first=f"{cells}[1]", least=0)
            sudoku.state(text, _draw("pointer", line[0], way, number))

    def _dots(self, kind: Type, item: Json) -> None:
        relation, usual = DOTS[kind], 2 if kind == Type.RATIO else 1
        pairs = [self.grid.edge(clue["edge"]) for clue in item["clues"]]
        banned = list(map(whole_number, item.get("negative") or []))
        self.bans.append(_Ban(relation, banned, set(pairs)))
        for pair, clue in zip(pairs, item["clues"], strict=True):
            number = whole_number(clue.get("value", usual))
            if kind != Type.XV or (relation, number) in MARK_OF:
                self.dots.append(Dot(relation, number, pair))
            else:
                mark = f"the mark between {cell_name(*pair[0])} and {cell_name(*pair[1])}"
                self.sudoku.warnings.append(f"{mark} is no X and no V, so it is not applied")
        if kind in OVERRIDES and item.get(OVERRIDES[kind][0], True):
            self.overridden[OVERRIDES[kind][1]].update(pairs)

    def _spared(self, ban: _Ban) -> frozenset[Pair]:
        """The pairs exempt from a ban, with all white dots of 1 and dots that never break it."""
        spared = ban.spared | self.overridden[ban.relation]
        for relation, number, pair in self.dots:
            has_any_ratio = relation == "ratio" and 0 in self.grid.values  # as two noughts do
            is_harmless = number not in ban.numbers and not has_any_ratio
            is_white_1 = (relation, number) == ("difference", 1)
            if relation == ban.relation and (is_harmless or is_white_1):
                spared.add(pair)
        return frozenset(spared)

    def finish(self) -> None:
        """Add the dots and their negative rules."""
        for dot in dict.fromkeys(self.dots):
            self.sudoku.add_dot(dot)
        self.sudoku.use_marks(*map(self._add_bans, DOTS.values()))

    def _add_bans(self, relation: str) -> bool:
        """State a relation's negative rules; or return True, if the library's says the same."""
        banned: dict[frozenset[Pair], set[int]] = {}  # by the pairs that are spared
        for ban in self.bans:
            if ban.relation == relation and ban.numbers:
                banned.setdefault(self._spared(ban), set()).update(ban.numbers)
        alike = ["sum"] if relation == "sum" else ["difference", "ratio"]  # in one rule set
        marked = [pair for own, n, pair in self.dots if own in alike and (own, n) in MARK_OF]
        if banned == {frozenset(marked): {n for own, n in MARK_OF if own == relation}}:
            return True
        for spared, numbers in banned.items():
            self.sudoku.forbid([(relation, number) for number in sorted(numbers)], sorted(spared))
        return False
