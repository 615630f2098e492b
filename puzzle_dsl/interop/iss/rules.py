"""A constraint string as a draft. What can stand in a picture goes there."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

from puzzle_dsl.formats.common.draft import Draft, edge_between
from puzzle_dsl.interop.common.imported_sudoku import ImportedSudoku
from puzzle_dsl.interop.common.variants import Cells, names
from puzzle_dsl.interop.iss.board import CHAOS, Board, Cell, neighbours_among
from puzzle_dsl.interop.iss.codes import members_of
from puzzle_dsl.interop.iss.truths import ALL_LINES, Truths, all_of
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.place import Place

COMPOSITES = ("Or", "And", "Replicate")
# These come first, in this order.
_LAYOUT = ("Shape", "RegionSize", "NoBoxes", "Jigsaw", "Var", "ChaosConstruction", "Doppelganger")
_SWITCHES = {
    "AntiKnight": "anti-knight",
    "AntiKing": "anti-king",
    "AntiConsecutive": "non-consecutive",
}
_EVERYWHERE = {
    "AntiTaxicab": "for a, b in pairs(cells): a != distance(a, b) or b != distance(a, b)",
    "GlobalEntropy": "for block in windows(2, 2):\n"
    "    for band in [1..3, 4..6, 7..9]: any(c in band for c in block)",
    "GlobalMod": "for block in windows(2, 2):\n    for r in 0..2: any(c % 3 == r for c in block)",
    "DutchFlatmates": "for line in [[0] + column + [0] for column in columns]:\n"
    "    for i in 2..height + 1: line[i] == 5 implies line[i - 1] == 1 or line[i + 1] == 9",
}
_MARKS = {"WhiteDot": "o", "BlackDot": "*", "X": "X", "V": "V"}
_IN_MARGINS = {"XSum": "x-sum", "Skyscraper": "skyscrapers", "NumberedRoom": "numbered-rooms"}
_FROM_BOTH_ENDS = (*_IN_MARGINS, "HiddenSkyscraper", "FullRank")
_NEED_VALUES_FROM_1 = ("Entropic", "GlobalEntropy", "AntiTaxicab", "DutchFlatmates")
_MOST_STATEMENTS = 100_000
_REGION_NUMBERS = """\
# The regions are numbered in the order of their first cells.
let labels = lowest..lowest + len(cells) // region_size - 1
layer region of labels
for a, b in moves(0, 1): (region[a] == region[b]) == together(a, b)
for k in labels: count(r == k for r in region[cells]) == region_size
matches(region[cells], automaton(labels, [
    [seen + 1 + (k - lowest == seen) if k - lowest <= seen else 0 for k in labels]
    for seen in 0..len(labels)], [len(labels) + 1]))"""
# The value that each row, column and box lacks is a variable.
_DOPPELGANGER = """\
for i in 1..size:
    distinct(rows[i], dgc[i])
    distinct(columns[i], dgr[i])
distinct(dgz, dgc) and distinct(dgz, dgr) and dgz[1] == 0
for c in cells: c == 0 implies distinct(dgc[row_of(c)], dgr[column_of(c)]{})"""


class Constraint(NamedTuple):
    kind: str
    arguments: list[str]
    place: Place
    parts: list[Constraint]  # of a composite


def in_force(constraints: list[Constraint]) -> list[Constraint]:
    """The layout first. A later clue replaces one in the same place, but the first shape holds."""
    kept: dict[object, Constraint] = {}
    for index, each in enumerate(constraints):
        kind, arguments = each.kind, each.arguments
        if kind == "Shape":
            kept.setdefault(kind, each)
        elif kind in ("Quad", "Var"):
            kept[kind, *arguments[:1]] = each
        elif kind in ("LittleKiller", "Sandwich"):
            kept[kind, *arguments[1:2]] = each
        elif kind in _FROM_BOTH_ENDS and arguments:
            for end, value in enumerate(arguments[1:3]):
                if value:
                    kept[kind, arguments[0], end] = each._replace(
                        arguments=[arguments[0], *[""] * end, value]
                    )
        else:
            kept[kind if kind in ("FullRankTies", "Doppelganger") else index] = each
    turns = {kind: turn for turn, kind in enumerate([*_LAYOUT, "FullRankTies"])}
    return sorted(kept.values(), key=lambda each: turns.get(each.kind, len(turns)))


class IssRules:
    def __init__(self) -> None:
        self._start(Board("9x9"))
        self.has_boxes = True
        self.pieces: list[Cells] = []  # of a jigsaw
        self.strict: set[str] = set()
        self.has_doubtful: set[str] = set()  # the marks that stand under an Or
        self._is_laid = False
        self._copies = 0

    def _start(self, board: Board) -> None:
        self.board, self.variant = board, ImportedSudoku(board.side)
        self.variant.draft.height, self.variant.draft.width = board.height, board.width
        self.truths = Truths(board, self.variant)

    def add(self, constraint: Constraint) -> None:
        place = constraint.place
        try:
            if constraint.kind in _LAYOUT:
                self._add_layout(constraint.kind, constraint.arguments)
                return
            self._lay_grid()
            draft = self.variant.draft
            known = len(draft.statements)
            self._add_rule(constraint)
        except (KeyError, ValueError, IndexError):
            name = quoted(constraint.kind)
            raise Fault(
                f"the rule {name} is not in the form that the solver writes", place
            ) from None
        except Fault as fault:
            raise fault.passing(place) from None
        for at in range(known, len(draft.statements)):
            draft.origins.setdefault(at, (place.line, place.column))

    def finish(self) -> Draft:
        self._lay_grid()
        for strict, marks in (("StrictKropki", "o*"), ("StrictXV", "XV")):
            if strict in self.strict and self.has_doubtful.intersection(marks):
                raise Fault(
                    f"{quoted(strict)} has no meaning where one of its marks is under an Or"
                )
        is_strict, draft = "StrictKropki" in self.strict, self.variant.draft
        self.variant.use_marks(is_strict, is_strict, "StrictXV" in self.strict)
        definitions = [f"let {name}{rest}" for rest, name in self.truths.definitions.items()]
        definitions += [_REGION_NUMBERS] * self.board.numbers_regions
        draft.preamble = "\n".join(filter(None, [draft.preamble, *definitions]))
        return draft

    def _add_layout(self, kind: str, arguments: list[str]) -> None:
        board = self.board
        if kind == "Shape":
            self._start(Board("~".join(arguments)))
        elif kind == "Var":
            size = re.fullmatch(r"(?:([0-9]{1,3})x)?([0-9]{1,4})", "".join(arguments[2:]) or "1")
            if size is None or not re.fullmatch("[A-Z]+", arguments[0]):
                raise ValueError
            board.add_group(
                f"V{arguments[0]}",
                int(size[1] or 1) * int(size[2]),
                int((size[1] and size[2]) or 0),
            )
        elif board.is_raw:
            raise ValueError
        elif kind == "NoBoxes":
            self.has_boxes = False
        elif kind == "RegionSize":
            board.region_size = int(arguments[0])
            if not 0 < board.region_size <= board.height * board.width:
                raise ValueError
        elif kind == "Jigsaw":
            self._add_pieces(arguments[-1])
        elif kind == "ChaosConstruction":
            if board.region_size < 2 or board.height * board.width % board.region_size:
                raise ValueError
            board.add_group(CHAOS, *board.groups[""])
        else:
            if (
                board.values != range(board.side + 1)
                or not board.height == board.width == board.region_size
            ):
                raise ValueError
            box = board.box_shape(board.side)
            for group, count in (("DGZ", 1), ("DGR", board.side), ("DGC", board.side)):
                board.add_group(group, count)
            if box and self.has_boxes:
                board.add_group("DGB", board.side, box[1])

    def _add_pieces(self, layout: str) -> None:
        board = self.board
        if len(layout) != board.height * board.width:
            raise ValueError
        pieces: dict[str, Cells] = {}
        for at, label in enumerate(layout):
            pieces.setdefault(label, []).append(divmod(at, board.width))
        whole = [cells for cells in pieces.values() if len(cells) == board.region_size]
        if len(pieces) > len(whole) + 1:  # one label may stand for the cells in no piece
            raise ValueError
        self.pieces += whole

    def _lay_grid(self) -> None:
        if self._is_laid:
            return
        self._is_laid, board, variant, draft = True, self.board, self.variant, self.variant.draft
        boxes = board.boxes() if self.has_boxes and not board.is_raw else []
        values, lines = f"{board.values[0]}..{board.values[-1]}", []
        is_usual = board.is_usual() and board.region_size == board.side
        if is_usual:
            variant.lay_regions(boxes or self.pieces)
        else:  # the library's kinds are square, and count from 1
            variant.regions = boxes or self.pieces
            draft.box, draft.states_size = (
                board.box_shape(board.region_size) if boxes else None,
                True,
            )
            groups = "rows + columns" + f" + boxes{draft.box}" * bool(boxes)
            lines = [f"grid of {values}", f"for group in {groups}: distinct(group)"][
                : 2 - board.is_raw
            ]
        for cells in self.pieces if boxes or not is_usual else []:
            variant.state(f"distinct({names(cells)})")
        for group, (count, _) in list(board.groups.items())[1:]:
            word = group.lower()
            if group == CHAOS:
                variant.use(
                    "unknown-regions" + f"(region_size={board.region_size})" * (not is_usual)
                )
            elif board.is_like_grid(group):
                lines.append(f"layer {word} of {values}")
            else:
                lines.append(f"var {word}[{count}] in {values}")
        if "DGZ" in board.groups:
            lines.append(_DOPPELGANGER.format(", dgb[box_of(c)]" * bool(boxes)))
            lines += [
                f"for i in 1..size: distinct(boxes{draft.box}[i], dgb[i])\ndistinct(dgz, dgb)"
            ] * bool(boxes)
        draft.preamble = "\n".join(lines)

    def _add_rule(self, constraint: Constraint) -> None:
        kind, arguments, variant = constraint.kind, constraint.arguments, self.variant
        if kind in ("And", "Replicate"):
            for _ in self._copies_of(constraint):
                for part in in_force(constraint.parts):
                    self._check_nested(part)
                    self.add(part)
        elif kind in _SWITCHES:
            variant.use(_SWITCHES[kind])
        elif kind in _EVERYWHERE:
            self._check_values(kind)
            variant.state(_EVERYWHERE[kind])
        elif kind in ("StrictKropki", "StrictXV"):
            self.strict.add(kind)
        elif kind in _OF_THE_GRID:
            _OF_THE_GRID[kind](self, arguments)
        elif not self._is_drawn(kind, arguments):
            for truth in self._truths_of(constraint):
                variant.state(truth)

    def _check_values(self, kind: str) -> None:
        values = self.board.values
        if kind in _NEED_VALUES_FROM_1 and (
            values[0] != 1 or (kind != "AntiTaxicab" and values[-1] != 9)
        ):
            raise Fault(f"the solver has no meaning for {quoted(kind)} with these values")

    def _check_nested(self, part: Constraint) -> None:
        if part.kind in (*_LAYOUT, *_SWITCHES, *_EVERYWHERE, *_OF_THE_GRID):
            raise Fault(f"{quoted(part.kind)} cannot stand inside another rule", part.place)

    def _truths_of(self, constraint: Constraint) -> list[str]:
        if constraint.kind not in COMPOSITES:
            self._check_values(constraint.kind)
            is_hint = constraint.kind == "SearchPriority"
            return [] if is_hint else self.truths.of(constraint.kind, constraint.arguments)
        parts = constraint.parts if constraint.kind == "Or" else in_force(constraint.parts)
        for part in parts:
            self._check_nested(part)
            self.has_doubtful.update(_MARKS.get(part.kind, ""))
        if constraint.kind == "Or":
            branches = [all_of(self._truths_of(part)) for part in parts]
            return ["(" + ("\n    or ".join(branches) or "false") + ")"]
        return [x for _ in self._copies_of(constraint) for p in parts for x in self._truths_of(p)]

    def _copies_of(self, composite: Constraint) -> Iterator[None]:
        """While each is in hand, cells are shifted to its place."""
        if composite.kind == "And":
            yield
            return
        outer, board = self.truths.cell, self.board
        origin = board.cell("".join(composite.arguments[1:2]) or "R1C1")
        targets = board.all_in(origin.group)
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
        return self.board.at(
            group, row + target.row - origin.row, column + target.column - origin.column
        )

    def _is_drawn(self, kind: str, arguments: list[str]) -> bool:
        """Puts it in a picture, if it can stand there."""
        variant, draft, board = self.variant, self.variant.draft, self.board
        if kind == "Given":
            for argument in arguments:
                name, *texts = argument.split("_")
                cell, truths = self.truths.cell(name), self.truths.of(kind, [argument])
                if len(texts) == 1 and not cell.group and cell.position not in draft.cells:
                    draft.cells[cell.position] = str(int(texts[0]))
                else:
                    draft.statements += truths
        elif kind in _MARKS and not any(cell.group for cell in self.truths.cells(arguments)):
            for one, other in neighbours_among(self.truths.cells(arguments)):
                if _MARKS[kind] not in draft.marks.get(
                    edge_between(one.position, other.position), ""
                ):
                    draft.add_mark(one.position, other.position, _MARKS[kind])
        elif kind == "Cage":
            cells = self.truths.cells(arguments[1:])
            if any(cell.group for cell in cells) or len(set(cells)) < len(cells):
                return False
            variant.cage([cell.position for cell in cells], int(arguments[0] or 0))
        elif kind in _IN_MARGINS and board.is_usual():
            for is_far, value in enumerate(arguments[1:3]):
                if value:
                    self._margin(_IN_MARGINS[kind], arguments[0], bool(is_far), value)
        elif kind == "Sandwich" and board.height == board.width == len(board.values):
            self._margin("sandwich", arguments[1], False, arguments[0])
        else:
            return False
        return True

    def _margin(self, rule_set: str, line: str, is_far: bool, value: str) -> None:
        side = {"R": ("left", "right"), "C": ("top", "bottom")}[line[0].upper()][is_far]
        self.variant.margin(rule_set, side, int(line[1:]) - 1, int(value))

    def _diagonal(self, arguments: list[str]) -> None:
        self.variant.diagonal({1: True, -1: False}[int(arguments[0])])

    def _full_rank_ties(self, arguments: list[str]) -> None:
        if arguments not in (["none"], ["any"], ["only-unclued"]):
            raise ValueError
        self.truths.ties = arguments[0]
        if arguments[0] == "none":
            self.variant.state(f"for a, b in pairs({ALL_LINES}): a != b")

    def _disjoint_sets(self, _: list[str]) -> None:
        regions, board = self.variant.regions, self.board
        self.variant.regions = board.boxes()  # also in a jigsaw
        self.variant.disjoint_groups()
        self.variant.regions = regions

    def _windoku(self, _: list[str]) -> None:
        board = self.board
        size = len(board.values) if board.region_size == board.side else board.region_size
        if (box := board.box_shape(size)) is not None:
            tops, lefts = (range(2, board.side - side + 1, side + 1) for side in box)
            for top, left in product(tops, lefts):
                window = f"grid[{top}..{top + box[0] - 1}, {left}..{left + box[1] - 1}]"
                self.variant.state(f'distinct({window}) and draw("shade", {window})')

    def _region_same_values(self, _: list[str]) -> None:
        board = self.board
        regions = [*self.pieces, *(board.boxes() if self.has_boxes else [])]
        sets = [[Cell("", *cell) for cell in cells] for cells in regions]
        sets += [board.line(f"R{n + 1}", False) for n in range(board.height)]
        sets += [board.line(f"C{n + 1}", False) for n in range(board.width)]
        most = max(map(len, sets))
        if most != len(board.values):
            self.variant.draft.statements += self.truths.same_values(
                [x for x in sets if len(x) == most]
            )


_OF_THE_GRID = {
    "Diagonal": IssRules._diagonal,
    "FullRankTies": IssRules._full_rank_ties,
    "DisjointSets": IssRules._disjoint_sets,
    "Windoku": IssRules._windoku,
    "RegionSameValues": IssRules._region_same_values,
}
