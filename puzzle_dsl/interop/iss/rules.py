"""A constraint string as a puzzle. What can stand in a picture goes there."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Final, final

from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku, cells_by_label, lines_in
from puzzle_dsl.interop.common.rule_texts import global_entropy
from puzzle_dsl.interop.common.variants import OF_RULE, ON_ISS, Cells, Usage, names
from puzzle_dsl.interop.iss.codes import members_of
from puzzle_dsl.interop.iss.grid import CHAOS, Cell, IssGrid, neighbours_among, position_of
from puzzle_dsl.interop.iss.truths import ALL_LINES, FROM_BOTH_ENDS, Truths, clues_at_ends
from puzzle_dsl.model.board import Form, Item
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import box_for, margin_site, site_of_cell
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.place import Place

COMPOSITES: Final = ("Or", "And", "Replicate")
# These come first, in this order.
_LAYOUT: Final = (
    "Shape",
    "RegionSize",
    "NoBoxes",
    "Jigsaw",
    "Var",
    "ChaosConstruction",
    "Doppelganger",
)
_TURNS: Final = {kind: turn for turn, kind in enumerate([*_LAYOUT, "FullRankTies"])}
# Of these, one may take the place of another.
_KEPT_ONCE: Final = {
    "Shape",
    "Quad",
    "Var",
    "LittleKiller",
    "Sandwich",
    "FullRankTies",
    "Doppelganger",
}
_KEPT_ONCE.update(FROM_BOTH_ENDS)
_SWITCHES: Final = ("AntiKnight", "AntiKing", "AntiConsecutive")
_EVERYWHERE: Final = {
    "AntiTaxicab": "for a, b in pairs(cells): a != distance(a, b) or b != distance(a, b)",
    "GlobalEntropy": global_entropy([[1, 2, 3], [4, 5, 6], [7, 8, 9]]),
    "GlobalMod": "for block in windows(2, 2):\n    for r in 0..2: any(c % 3 == r for c in block)",
    "DutchFlatmates": "for line in [[0] + column + [0] for column in columns]:\n"
    "    for i in 2..height + 1: line[i] == 5 implies line[i - 1] == 1 or line[i + 1] == 9",
}
_MARKS: Final = {name: each.rule for name, each in ON_ISS.items() if each.usage is Usage.MARK}
_NEED_VALUES_FROM_1 = ("Entropic", "GlobalEntropy", "AntiTaxicab", "DutchFlatmates")
_USUAL_SHAPE: Final = "9x9"
_MOST_STATEMENTS: Final = 100_000
_REGION_NUMBERS: Final = """\
# The regions are numbered in the order of their first cells.
let labels = lowest..lowest + len(cells) // region_size - 1
layer region of labels
for a, b in moves(0, 1): (region[a] == region[b]) == together(a, b)
for k in labels: count(r == k for r in region[cells]) == region_size
matches(region[cells], automaton(labels, [
    [seen + 1 + (k - lowest == seen) if k - lowest <= seen else 0 for k in labels]
    for seen in 0..len(labels)], [len(labels) + 1]))"""
# The value that each row, column and box lacks is a variable.
_DOPPELGANGER: Final = """\
for i in 1..size:
    distinct(rows[i], dgc[i])
    distinct(columns[i], dgr[i])
distinct(dgz, dgc) and distinct(dgz, dgr) and dgz[1] == 0
for c in cells: c == 0 implies distinct(dgc[row_of(c)], dgr[column_of(c)]{})"""


@final
class IssConstraint:
    def __init__(
        self, kind: str, arguments: list[str], place: Place, parts: list[IssConstraint]
    ) -> None:
        self.kind = kind
        self.arguments = arguments
        self.place = place
        self.parts = parts  # of a composite


def in_force(constraints: list[IssConstraint]) -> list[IssConstraint]:
    """The constraints that hold, the layout first: the first shape, the last clue at a place."""
    kept: dict[object, IssConstraint] = {}
    for index, each in enumerate(constraints):
        kind, arguments = each.kind, each.arguments
        if kind not in _KEPT_ONCE:
            kept[index] = each
        elif kind == "Shape":
            kept.setdefault(kind, each)
        elif kind in ("Quad", "Var"):
            kept[kind, *arguments[:1]] = each
        elif kind in ("LittleKiller", "Sandwich"):
            kept[kind, *arguments[1:2]] = each
        elif kind in FROM_BOTH_ENDS and arguments:
            for end, value in enumerate(arguments[1:3]):
                if value:
                    own = [arguments[0], "", value] if end else [arguments[0], value]
                    kept[kind, arguments[0], end] = IssConstraint(kind, own, each.place, [])
        else:
            kept[kind if kind in ("FullRankTies", "Doppelganger") else index] = each
    first = [each for each in kept.values() if each.kind in _TURNS]
    first.sort(key=lambda each: _TURNS[each.kind])
    return first + [each for each in kept.values() if each.kind not in _TURNS]


@final
class IssRules:
    """Builds a Sudoku from constraints, which come in the order of `in_force`."""

    def __init__(self) -> None:
        self._start(IssGrid(_USUAL_SHAPE))
        self.has_boxes = True
        self.pieces: list[Cells] = []  # of a jigsaw
        self.strict: set[str] = set()
        self.doubtful_marks: set[str] = set()  # those that stand under an Or
        self._is_laid = False
        self._copies = 0

    def _start(self, grid: IssGrid) -> None:
        self.grid, self.sudoku = grid, ImportedSudoku(grid.height, grid.width)
        self.truths = Truths(grid, self.sudoku)

    def add(self, constraint: IssConstraint) -> None:
        place = constraint.place
        try:
            if constraint.kind in _LAYOUT:
                self._add_layout(constraint.kind, constraint.arguments)
                return
            self._lay_grid()
            known = len(self.sudoku.statements)
            self._add_rule(constraint)
        except (KeyError, ValueError, IndexError):
            cause = f"the rule {quoted(constraint.kind)} is not in the form that the solver writes"
            raise Fault(cause, place) from None
        except Fault as fault:
            raise fault.passing(place) from None
        while known < len(self.sudoku.statements):
            self.sudoku.statement_places.setdefault(known, place)
            known += 1

    def finish(self) -> Imported:
        self._lay_grid()
        for strict, marks in (("StrictKropki", "o*"), ("StrictXV", "XV")):
            if strict in self.strict and self.doubtful_marks.intersection(marks):
                raise Fault(f"'{strict}' has no meaning where one of its marks is under an Or")
        is_strict, sudoku = "StrictKropki" in self.strict, self.sudoku
        sudoku.use_marks(is_strict, is_strict, "StrictXV" in self.strict)
        definitions = self.truths.definitions.items()
        sudoku.define("\n".join(f"let {name}{rest}" for rest, name in definitions))
        if self.grid.numbers_regions:
            sudoku.define(_REGION_NUMBERS)
        return sudoku

    def _add_layout(self, kind: str, arguments: list[str]) -> None:
        grid = self.grid
        if kind == "Shape":
            if arguments != [_USUAL_SHAPE]:
                self._start(IssGrid("~".join(arguments)))
        elif kind == "Var":
            size = re.fullmatch(r"(?:([0-9]{1,3})x)?([0-9]{1,4})", "".join(arguments[2:]) or "1")
            if size is None or not re.fullmatch("[A-Z]+", arguments[0]):
                raise ValueError
            columns = int(size[2]) if size[1] else 0
            grid.add_group(f"V{arguments[0]}", int(size[1] or 1) * int(size[2]), columns)
        elif grid.is_raw:
            raise ValueError
        elif kind == "NoBoxes":
            self.has_boxes = False
        elif kind == "RegionSize":
            grid.region_size = int(arguments[0])
            if not 0 < grid.region_size <= grid.height * grid.width:
                raise ValueError
        elif kind == "Jigsaw":
            self._add_pieces(arguments[-1])
        elif kind == "ChaosConstruction":
            if grid.region_size < 2 or grid.height * grid.width % grid.region_size:
                raise ValueError
            grid.add_group(CHAOS, *grid.groups[""])
        elif grid.values == range(grid.side + 1) and grid.height == grid.width == grid.region_size:
            for group, count in (("DGZ", 1), ("DGR", grid.side), ("DGC", grid.side)):
                grid.add_group(group, count)
            if self.has_boxes and (box := grid.box_shape(grid.side)):
                grid.add_group("DGB", grid.side, box[1])
        else:
            raise ValueError

    def _add_pieces(self, layout: str) -> None:
        grid = self.grid
        if len(layout) != grid.height * grid.width:
            raise ValueError
        pieces = cells_by_label(layout, grid.width)
        whole = [cells for cells in pieces if len(cells) == grid.region_size]
        if len(pieces) > len(whole) + 1:  # one label may stand for the cells in no piece
            raise ValueError
        self.pieces += whole

    def _lay_grid(self) -> None:
        if self._is_laid:
            return
        self._is_laid, grid, sudoku = True, self.grid, self.sudoku
        boxes = grid.boxes() if self.has_boxes and not grid.is_raw else []
        box = grid.box_shape(grid.region_size) if boxes else None
        values = f"{grid.values[0]}..{grid.values[-1]}"
        is_usual = grid.is_usual() and grid.region_size == grid.side
        if is_usual and box is not None and box == box_for(grid.side):
            sudoku.lay_sudoku(boxes)
        elif is_usual:
            sudoku.lay_latin_square(boxes or self.pieces)
        else:  # the library's kinds are square, and count from 1
            sudoku.regions, sudoku.board.box, sudoku.states_size = boxes or self.pieces, box, True
            sudoku.define(f"grid of {values}")
            if not grid.is_raw:
                groups = f"rows + columns + boxes{box}" if box else "rows + columns"
                sudoku.define(f"for group in {groups}: distinct(group)")
        if boxes or not is_usual:
            sudoku.statements += [f"distinct({names(cells)})" for cells in self.pieces]
        for group, (count, _) in list(grid.groups.items())[1:]:
            if group == CHAOS:
                setting = "" if is_usual else f"(region_size={grid.region_size})"
                sudoku.use(f"unknown-regions{setting}")
            elif grid.is_like_grid(group):
                sudoku.define(f"layer {group.lower()} of {values}")
            else:
                sudoku.define(f"var {group.lower()}[{count}] in {values}")
        if "DGZ" in grid.groups:
            sudoku.define(_DOPPELGANGER.format(", dgb[box_of(c)]" if box else ""))
            if box:
                sudoku.define(f"for i in 1..size: distinct(boxes{box}[i], dgb[i])")
                sudoku.define("distinct(dgz, dgb)")

    def _add_rule(self, constraint: IssConstraint) -> None:
        kind, arguments, sudoku = constraint.kind, constraint.arguments, self.sudoku
        if kind == "Given":
            self._give(arguments)
        elif kind in ("And", "Replicate"):
            for _ in self._copies_of(constraint):
                for part in in_force(constraint.parts):
                    self._check_nested(part)
                    self.add(part)
        elif kind in _SWITCHES:
            sudoku.switch_on(ON_ISS[kind])
        elif kind in _EVERYWHERE:
            self._check_values(kind)
            sudoku.state(_EVERYWHERE[kind])
        elif kind in ("StrictKropki", "StrictXV"):
            self.strict.add(kind)
        elif kind in _OF_THE_GRID:
            _OF_THE_GRID[kind](self, arguments)
        elif not self._draw(kind, arguments):
            sudoku.statements += self._truths_of(constraint)

    def _check_values(self, kind: str) -> None:
        values = self.grid.values
        are_right = values[0] == 1 and (kind == "AntiTaxicab" or values[-1] == 9)
        if kind in _NEED_VALUES_FROM_1 and not are_right:
            raise Fault(f"the solver has no meaning for {quoted(kind)} with these values")

    def _check_nested(self, part: IssConstraint) -> None:
        if any(part.kind in kinds for kinds in (_LAYOUT, _SWITCHES, _EVERYWHERE, _OF_THE_GRID)):
            raise Fault(f"{quoted(part.kind)} cannot stand inside another rule", part.place)

    def _truths_of(self, constraint: IssConstraint) -> list[str]:
        if constraint.kind not in COMPOSITES:
            self._check_values(constraint.kind)
            is_hint = constraint.kind == "SearchPriority"
            return [] if is_hint else self.truths.of(constraint.kind, constraint.arguments)
        parts = constraint.parts if constraint.kind == "Or" else in_force(constraint.parts)
        for part in parts:
            self._check_nested(part)
            self.doubtful_marks.update(_MARKS.get(part.kind, ""))
        if constraint.kind == "Or":
            branches = [" and ".join(self._truths_of(part)) or "true" for part in parts]
            return ["(" + ("\n    or ".join(branches) or "false") + ")"]
        return [x for _ in self._copies_of(constraint) for p in parts for x in self._truths_of(p)]

    def _copies_of(self, composite: IssConstraint) -> Iterator[None]:
        """Yield once for each copy, with the cells shifted to that copy's place meanwhile."""
        if composite.kind == "And":
            yield
            return
        outer, grid = self.truths.cell, self.grid
        origin = grid.cell("".join(composite.arguments[1:2]) or "R1C1")
        targets = grid.all_in(origin.group)
        for offset in members_of("".join(composite.arguments[:1])):
            self._copies += len(composite.parts)
            if self._copies > _MOST_STATEMENTS:
                raise Fault(f"this makes more than the limit of {_MOST_STATEMENTS:,} copies")
            target = targets[targets.index(origin) + offset]
            self.truths.cell = partial(self._shifted, outer, origin, target)
            yield
        self.truths.cell = outer

    def _shifted(self, outer: Callable[[str], Cell], origin: Cell, target: Cell, name: str) -> Cell:
        group, row, column = outer(name)
        if group != origin.group:
            raise ValueError
        down, across = target.row - origin.row, target.column - origin.column
        return self.grid.at(group, row + down, column + across)

    def _give(self, arguments: list[str]) -> None:
        """Put each lone value in the picture, if there is room, and state all others."""
        board = self.sudoku.board
        for argument in arguments:
            name, _, value = argument.partition("_")
            group, row, column = self.truths.cell(name)
            site = site_of_cell((row, column))
            if group or not value or "_" in value or board.at(site):
                self.sudoku.statements += self.truths.of("Given", [argument])
            elif (number := int(value)) in self.grid.values:
                board.put(site, Label([number]))
            else:
                raise ValueError

    def _draw(self, kind: str, arguments: list[str]) -> bool:
        """Put the constraint in a picture. Return False if it cannot stand there."""
        sudoku, board, grid = self.sudoku, self.sudoku.board, self.grid
        if kind in _MARKS:
            cells = self.truths.cells(arguments)
            if any(cell.group for cell in cells):
                return False
            for one, other in neighbours_among(cells):
                mark = Item.mark(position_of(one), position_of(other), _MARKS[kind])
                if mark not in board.at(mark.site, Form.MARK):
                    board.add(mark)
        elif kind == "Cage":
            cells = self.truths.cells(arguments[1:])
            if any(cell.group for cell in cells) or len(set(cells)) < len(cells):
                return False
            sudoku.add_cage([position_of(cell) for cell in cells], int(arguments[0] or 0))
        elif kind in FROM_BOTH_ENDS and kind in ON_ISS and grid.is_usual():
            for is_far, number in clues_at_ends(arguments):
                self._margin(kind, arguments[0], is_far, number)
        elif kind == "Sandwich" and grid.height == grid.width == len(grid.values):
            self._margin(kind, arguments[1], False, int(arguments[0]))
        else:
            return False
        return True

    def _margin(self, kind: str, line: str, is_far: bool, number: int) -> None:
        site = margin_site(*self.grid.margin(line, is_far), self.sudoku.board.size)
        self.sudoku.add_margin(ON_ISS[kind], site, number)

    def _diagonal(self, arguments: list[str]) -> None:
        self.sudoku.switch_on(OF_RULE[{1: "rising", -1: "falling"}[int(arguments[0])]])

    def _full_rank_ties(self, arguments: list[str]) -> None:
        if arguments not in (["none"], ["any"], ["only-unclued"]):
            raise ValueError
        self.truths.ties = arguments[0]
        if arguments[0] == "none":
            self.sudoku.state(f"for a, b in pairs({ALL_LINES}): a != b")

    def _disjoint_sets(self, _: list[str]) -> None:
        regions, grid = self.sudoku.regions, self.grid
        self.sudoku.regions = grid.boxes()  # also in a jigsaw
        self.sudoku.switch_on(ON_ISS["DisjointSets"])
        self.sudoku.regions = regions

    def _windoku(self, _: list[str]) -> None:
        grid = self.grid
        size = len(grid.values) if grid.region_size == grid.side else grid.region_size
        if (box := grid.box_shape(size)) is not None:
            tops, lefts = (range(2, grid.side - side + 1, side + 1) for side in box)
            for top, left in product(tops, lefts):
                window = f"grid[{top}..{top + box[0] - 1}, {left}..{left + box[1] - 1}]"
                self.sudoku.state(f'distinct({window}) and draw("shade", {window})')

    def _region_same_values(self, _: list[str]) -> None:
        grid = self.grid
        boxes = grid.boxes() if self.has_boxes else []
        houses = self.pieces + boxes + lines_in(range(grid.height), range(grid.width))
        sets = [[Cell("", *cell) for cell in cells] for cells in houses]
        most = max(map(len, sets))
        if most != len(grid.values):
            largest = [cells for cells in sets if len(cells) == most]
            self.sudoku.statements += self.truths.same_values(largest)


_OF_THE_GRID: Final = {
    "Diagonal": IssRules._diagonal,
    "FullRankTies": IssRules._full_rank_ties,
    "DisjointSets": IssRules._disjoint_sets,
    "Windoku": IssRules._windoku,
    "RegionSameValues": IssRules._region_same_values,
}
