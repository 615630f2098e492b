"""Each rule of Interactive Sudoku Solver as the library's. One that is not known is an error."""

from __future__ import annotations

import re
from itertools import combinations, groupby

from puzzle_dsl.drawing.draft import Draft, are_neighbours, box_for, edge_between
from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.formats.common.variants import Cells, Variant, listed, names, usual_boxes
from puzzle_dsl.model.grid import Position, cell_name
from puzzle_dsl.model.place import Place

CELL = re.compile(r"(?i)R([1-9A-G])C([1-9A-G])")
CELL_BASE = 17
_LAYOUT = ("Shape", "NoBoxes", "Jigsaw")  # these come first, in this order
_SWITCHES = {
    "AntiKnight": "anti-knight",
    "AntiKing": "anti-king",
    "AntiConsecutive": "non-consecutive",
}
# The rule set, and its rule.
_ON_CELLS = {
    "Thermo": ("thermometer", "thermo"),
    "Entropic": ("entropic", "entropic"),
    "Between": ("between", "between"),
    "Palindrome": ("palindrome", "palindrome"),
    "Zipper": ("zipper", "zipper"),
    "Arrow": ("arrow", "arrow"),
    "DoubleArrow": ("arrow", "double_arrow"),
    "CountingCircles": ("counting-circles", "counting_circles"),
}
_ON_A_NUMBER_AND_CELLS = {
    "Whisper": ("whispers", "whisper_by"),
    "Modular": ("modular", "modular_by"),
}
_MARKS = {"WhiteDot": "o", "BlackDot": "*", "X": "X", "V": "V"}
_FROM_BOTH_ENDS = {"XSum": "x-sum", "Skyscraper": "skyscrapers"}
_NEED_VALUES_FROM_1 = ("Indexing", "Entropic", *_FROM_BOTH_ENDS)
_USUAL_WHISPER = "5"
_LARGEST_DIGIT = 9


Constraint = tuple[str, list[str], Place]  # its kind and its arguments


def in_force(constraints: list[Constraint]) -> list[Constraint]:
    """The layout first. A later clue replaces one in the same place, but the first shape holds."""
    kept: dict[object, Constraint] = {}
    for index, (kind, arguments, place) in enumerate(constraints):
        if kind == "Shape":
            kept.setdefault(kind, (kind, arguments, place))
        elif kind == "Quad":
            kept[kind, *arguments[:1]] = kind, arguments, place
        elif kind in ("LittleKiller", "Sandwich"):
            kept[kind, *arguments[1:2]] = kind, arguments, place
        elif kind in _FROM_BOTH_ENDS and arguments:
            for end, value in enumerate(arguments[1:3]):
                if value:
                    kept[kind, arguments[0], end] = kind, [arguments[0], *[""] * end, value], place
        else:
            kept[index] = kind, arguments, place
    turns = {kind: turn for turn, kind in enumerate(_LAYOUT)}
    return sorted(kept.values(), key=lambda each: turns.get(each[0], len(turns)))


class IssRules:
    def __init__(self) -> None:
        self.variant = Variant(9)
        self.values = range(1, 10)
        self.has_boxes = True
        self.pieces: list[Cells] = []  # of a jigsaw
        self.strict: set[str] = set()
        self._is_laid = False

    def add(self, kind: str, arguments: list[str], place: Place) -> None:
        if kind in _LAYOUT:
            self._add_layout(kind, arguments)
            return
        self._lay_grid()
        draft = self.variant.draft
        known = len(draft.statements)
        if kind in _NEED_VALUES_FROM_1 and self.values != range(1, draft.height + 1):
            raise Fault(f"the rule {quoted(kind)} is read only where the values are 1 to the size")
        self._add_rule(kind, arguments)
        draft.origins |= dict.fromkeys(
            range(known, len(draft.statements)), (place.line, place.column)
        )

    def finish(self) -> Draft:
        self._lay_grid()
        is_strict = "StrictKropki" in self.strict
        self.variant.use_marks(is_strict, is_strict, "StrictXV" in self.strict)
        return self.variant.draft

    def _add_layout(self, kind: str, arguments: list[str]) -> None:
        if kind == "NoBoxes":
            self.has_boxes = False
        elif kind == "Shape":
            shape = re.fullmatch(
                r"([0-9]{1,2})x\1(?:~(?:([01])-)?([0-9]{1,2}))?", "~".join(arguments)
            )
            if shape is None or not 1 <= int(shape[1]) < CELL_BASE:
                raise Fault("of the rule 'Shape', only a square Sudoku grid is read")
            self.variant = Variant(int(shape[1]))
            self.values = range(int(shape[2] or 1), int(shape[3] or shape[1]) + 1)
            if len(self.values) != self.variant.size:
                raise Fault("of the rule 'Shape', only a grid with as many values as rows is read")
        else:
            size, layout = self.variant.size, arguments[-1]
            if len(layout) != size * size:
                raise ValueError
            pieces: dict[str, Cells] = {}
            for at, label in enumerate(layout):
                pieces.setdefault(label, []).append(divmod(at, size))
            whole = [cells for cells in pieces.values() if len(cells) == size]
            if len(pieces) > len(whole) + 1:  # one label may stand for the cells in no piece
                raise ValueError
            self.pieces += whole

    def _lay_grid(self) -> None:
        if self._is_laid:
            return
        self._is_laid, variant = True, self.variant
        has_boxes = self.has_boxes and box_for(variant.size)[0] > 1
        regions = usual_boxes(variant.size) if has_boxes else self.pieces
        if self.values[0] == 1:
            variant.lay_regions(regions)
        else:  # the library's kinds count from 1
            variant.regions, variant.draft.box = (
                regions,
                box_for(variant.size) if has_boxes else None,
            )
            groups = "rows + columns" + f" + boxes{variant.draft.box}" * has_boxes
            values = f"grid of {self.values[0]}..{self.values[-1]}"
            variant.draft.preamble = f"{values}\nfor group in {groups}: distinct(group)"
            variant.draft.states_size = True
        for cells in self.pieces if has_boxes or self.values[0] != 1 else []:
            variant.state(f"distinct({names(cells)})")

    def _cell(self, name: str) -> Position:
        found = CELL.fullmatch(name)
        if (
            found is None
            or max(int(each, CELL_BASE) for each in found.groups()) > self.variant.size
        ):
            raise ValueError
        return int(found[1], CELL_BASE) - 1, int(found[2], CELL_BASE) - 1

    def _cells(self, arguments: list[str]) -> Cells:
        return [self._cell(name) for name in arguments or [""]]

    def _add_rule(self, kind: str, arguments: list[str]) -> None:
        variant = self.variant
        if kind in _SWITCHES:
            variant.use(_SWITCHES[kind])
        elif kind in _ON_CELLS:
            variant.call(*_ON_CELLS[kind], names(self._cells(arguments)))
        elif kind in _ON_A_NUMBER_AND_CELLS:
            if kind == "Whisper" and not arguments[0].isdigit():
                arguments = [_USUAL_WHISPER, *arguments]
            cells = names(self._cells(arguments[1:]))
            variant.call(*_ON_A_NUMBER_AND_CELLS[kind], int(arguments[0]), cells)
        elif kind in _MARKS:
            for edge in self._neighbours_among(arguments):
                if _MARKS[kind] not in variant.draft.marks.get(edge_between(*edge), ""):
                    variant.draft.add_mark(*edge, _MARKS[kind])
        elif kind in _FROM_BOTH_ENDS:
            for is_far, value in enumerate(arguments[1:3]):
                if value:
                    self._margin(_FROM_BOTH_ENDS[kind], arguments[0], bool(is_far), value)
        elif kind in ("StrictKropki", "StrictXV"):
            self.strict.add(kind)
        elif kind in _OWN_WAYS:
            _OWN_WAYS[kind](self, arguments)
        elif kind != "SearchPriority":  # a hint to the solver, and no rule
            raise Fault(
                f"the rule {quoted(kind)} is not known here, and without it the answer would differ"
            )

    def _neighbours_among(self, arguments: list[str]) -> list[tuple[Position, Position]]:
        cells = dict.fromkeys(self._cells(arguments))
        pairs = [pair for pair in combinations(cells, 2) if are_neighbours(*pair)]
        if not pairs:
            raise ValueError
        return pairs

    def _margin(self, rule_set: str, line: str, is_far: bool, value: str) -> None:
        side = {"R": ("left", "right"), "C": ("top", "bottom")}[line[0].upper()][is_far]
        self.variant.margin(rule_set, side, int(line[1:]) - 1, int(value))

    def _givens(self, arguments: list[str]) -> None:
        draft = self.variant.draft
        for name, *texts in (argument.split("_") for argument in arguments):
            cell, values = self._cell(name), [int(text) for text in texts]
            if not set(values) <= set(self.values):
                raise ValueError
            if len(values) == 1 and cell not in draft.cells:
                draft.cells[cell] = str(values[0])
            elif len(set(values)) < len(self.values):
                self.variant.state(
                    f"{cell_name(*cell)} in {{{', '.join(texts)}}}" if texts else "false"
                )

    def _cage(self, arguments: list[str]) -> None:
        cells, total = self._cells(arguments[1:]), int(arguments[0])
        own = list(dict.fromkeys(cells))
        self.variant.cage(own, total if own == cells else 0)
        if total and own != cells:  # a repeated cell is added again
            self.variant.state(f"sum({names(cells)}) == {total}")

    def _renban(self, arguments: list[str]) -> None:
        cells = self._cells(arguments)
        if len(set(cells)) < len(cells):  # the library would count the cell once
            raise Fault("the solver has no meaning for a Renban line that repeats a cell")
        self.variant.call("renban", "renban", names(cells))

    def _lockout(self, arguments: list[str]) -> None:
        """Its ends differ, whatever the gap."""
        if int(arguments[0]) < 1 and self._cell(arguments[1]) == self._cell(arguments[-1]):
            raise ValueError
        gap = max(1, int(arguments[0]))
        self.variant.call("lockout", "lockout_by", gap, names(self._cells(arguments[1:])))

    def _sum(self, arguments: list[str]) -> None:
        total, _, weights = arguments[0].partition("_=_")
        terms = [cell_name(*cell) for cell in self._cells(arguments[1:])]
        if weights:
            terms = [
                f"{int(w)} * {cell}" for w, cell in zip(weights.split("_"), terms, strict=True)
            ]
        self.variant.state(f"sum({', '.join(terms)}) == {int(total)}")

    def _pill_arrow(self, arguments: list[str]) -> None:
        length, cells = int(arguments[0]), self._cells(arguments[1:])
        if not 0 < length < len(cells):
            raise ValueError
        pill = sorted(cells[:length])
        self.variant.call("arrow", "pill_arrow", listed(pill), names(cells[length:]))
        if self.values[-1] > _LARGEST_DIGIT:
            for cell in pill[1:]:
                self.variant.state(f"{cell_name(*cell)} <= {_LARGEST_DIGIT}")

    def _little_killer(self, arguments: list[str]) -> None:
        """Each side's diagonals turn the same way, so the first cell tells the heading."""
        (row, column), last = self._cell(arguments[1]), self.variant.size - 1
        headings = {
            "down-right": column == 0 and row < last,
            "up-left": column == last and 0 < row < last,
            "down-left": row == 0 and column > 0,
            "up-right": row == last and 0 < column < last,
        }
        (heading,) = [name for name, fits in headings.items() if fits]
        self.variant.call(
            "little-killer",
            "little_killer",
            int(arguments[0]),
            cell_name(row, column),
            f'"{heading}"',
        )

    def _sandwich(self, arguments: list[str]) -> None:
        self._margin("sandwich", arguments[1], False, arguments[0])

    def _diagonal(self, arguments: list[str]) -> None:
        self.variant.diagonal(int(arguments[0]) > 0)

    def _greater_than(self, arguments: list[str]) -> None:
        for larger, smaller in self._neighbours_among(arguments):
            self.variant.state(f"{cell_name(*larger)} > {cell_name(*smaller)}")

    def _quadruple(self, arguments: list[str]) -> None:
        self.variant.call(
            "quadruple", "quadruple", cell_name(*self._cell(arguments[0])), *map(int, arguments[1:])
        )

    def _indexing(self, arguments: list[str]) -> None:
        rule = {"R": "row_index", "C": "column_index"}[arguments[0]]
        self.variant.call("indexer", rule, names(self._cells(arguments[1:])))

    def _region_sum(self, arguments: list[str]) -> None:
        """The cells in no region make pieces too, and the ends of a closed line are not joined."""
        regions = self.variant.regions
        region_of = {cell: index for index, cells in enumerate(regions) for cell in cells}
        pieces = [listed(piece) for _, piece in groupby(self._cells(arguments), region_of.get)]
        if len(pieces) > 1:
            self.variant.call("region-sum", "region_sum", *pieces)

    def _all_different(self, arguments: list[str]) -> None:
        self.variant.state(f"distinct({names(dict.fromkeys(self._cells(arguments)))})")

    def _count_distinct(self, arguments: list[str]) -> None:
        control, *cells = self._cells(arguments)
        taken = f"count(any(c == v for c in {listed(cells)}) for v in grid_values)"
        self.variant.state(f"{cell_name(*control)} == {taken}")

    def _disjoint_sets(self, _: list[str]) -> None:
        regions = self.variant.regions
        self.variant.regions = usual_boxes(self.variant.size)  # also in a jigsaw
        self.variant.disjoint_groups()
        self.variant.regions = regions

    def _windoku(self, _: list[str]) -> None:
        size = self.variant.size
        height, width = box_for(size)
        for top in range(2, size - height + 1, height + 1) if height > 1 else []:
            for left in range(2, size - width + 1, width + 1):
                window = f"grid[{top}..{top + height - 1}, {left}..{left + width - 1}]"
                self.variant.state(f'distinct({window}) and draw("shade", {window})')


_OWN_WAYS = {
    "Given": IssRules._givens,
    "Cage": IssRules._cage,
    "Renban": IssRules._renban,
    "Lockout": IssRules._lockout,
    "Sum": IssRules._sum,
    "PillArrow": IssRules._pill_arrow,
    "LittleKiller": IssRules._little_killer,
    "Sandwich": IssRules._sandwich,
    "Diagonal": IssRules._diagonal,
    "GreaterThan": IssRules._greater_than,
    "Quad": IssRules._quadruple,
    "Indexing": IssRules._indexing,
    "RegionSumLine": IssRules._region_sum,
    "AllDifferent": IssRules._all_different,
    "CountDistinct": IssRules._count_distinct,
    "DisjointSets": IssRules._disjoint_sets,
    "Windoku": IssRules._windoku,
}
