"""A model as the features of a variant Sudoku, which the writers for other sites take."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.canvas import COLOURS
from puzzle_dsl.interop.common.imported_sudoku import diagonal
from puzzle_dsl.interop.common.strokes import ARROW_OF, stepped
from puzzle_dsl.interop.common.variants import OF_RULE, VARIANTS, Cells, Usage, Variant
from puzzle_dsl.model.board import Form, Item
from puzzle_dsl.model.calls import MEMBERSHIP, Call, Home, cells_among
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.fault import quoted
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position, boxes, cell_at, cells_touching, region_numbers
from puzzle_dsl.model.in_force import RuleSet
from puzzle_dsl.model.model import Model

DIAGONALS = (OF_RULE["falling"], OF_RULE["rising"])
_Argument = TypeVar("_Argument")
_GRIDS = ("latin", "sudoku", "jigsaw", "killer")
# The kinds of statement whose whole effect shows in the model's calls and on its board.
_SEEN_THROUGH = {"constraint", "for", "if", "let", "function", "rule", "grid", "region_clue"}


class Feature(NamedTuple):
    """One line, cage, mark or other use of a variant."""

    variant: Variant
    cells: Cells
    numbers: Sequence[int] = ()  # a total, a gap, or those of a quadruple
    head: Sequence[Position] = ()  # an arrow's circle, a clone's original, a clue's place outside
    figures: Sequence[Figure] = ()  # in which the library draws it

    def shaft(self) -> Cells:
        """An arrow's line, from the nearest cell of its circle on."""
        row, column = self.cells[0]
        return [min(self.head, key=lambda at: abs(at[0] - row) + abs(at[1] - column)), *self.cells]


class ExportedSudoku:
    """A puzzle's rules and clues. What the site cannot hold raises PuzzleError."""

    def __init__(self, model: Model, name_on_site: Callable[[Variant], str]) -> None:
        self.model, self.board, self._name_on_site = model, model.board(), name_on_site
        self.size, in_force = self.board.height, model.in_force()
        self.rule_sets = in_force.names()
        self.switches = self._switches(in_force.used)
        if self.board.width != self.size or self.board.holes:
            raise PuzzleError("it holds only a whole square")
        self.regions = self._regions()
        self.givens: dict[Position, int] = {}
        self.candidates: dict[Position, list[int]] = {}
        # In the puzzle's order. A figure here is a drawing that stands for no rule.
        self.contents: list[Feature | Figure] = []
        for item in self.board.items():
            self._add_item(item)
        for call in model.calls():
            try:
                self._add_call(call)
            except (ValueError, KeyError, IndexError):
                text = call.place.statement_text(model.source)
                raise PuzzleError(f"it has no rule for {quoted(text)}") from None
        if others := in_force.own.stated - _SEEN_THROUGH:
            raise PuzzleError(f"it has no place for a puzzle's own {min(others).replace('_', ' ')}")
        self._drop_shading_of_diagonals()
        self.blurb, opening = blurb(model), re.match(r"\s*# *(.+)", model.source.text)
        self.title = self.blurb.title or (opening[1] if opening else self.blurb.kind)

    def features(self, *rules: str) -> list[Feature]:
        """The features of these rules, or else all."""
        found = [each for each in self.contents if isinstance(each, Feature)]
        return [each for each in found if each.variant.rule in rules] if rules else found

    def variants(self) -> list[Variant]:
        return self.switches + [each.variant for each in self.features()]

    def _switches(self, used: list[RuleSet]) -> list[Variant]:
        """The variants that the rule sets put in force all over the grid."""
        # The rule set of a line states nothing until it is called, so it may be in use anywhere.
        held = [row for row in VARIANTS if self._name_on_site(row) or row.usage is Usage.LINE]
        known = [*_GRIDS, *[row.rule_set.replace("-", "_") for row in held]]
        for each in reversed(used):  # so that one is named before those that it uses
            if each.layer:
                raise PuzzleError(f"it has no rules of {each.name} on the layer {each.layer}")
            if not each.is_library or each.name not in known:
                raise PuzzleError(f"it has no rules of {each.name}")
        if {"non_consecutive", "kropki"} <= set(self.rule_sets):
            raise PuzzleError("it cannot have non-consecutive together with kropki")
        return [row for each in used for row in VARIANTS if _is_switched_on(row, each)]

    def _regions(self) -> list[Cells]:
        drawn = [list(each.cells) for each in self.board.regions().get("regions", [])]
        box = self.board.box if "sudoku" in self.rule_sets else None
        if (box and drawn) or any(len(cells) != self.size for cells in drawn):
            raise PuzzleError("it has one set of regions, each as large as a row")
        return boxes(self.board.cells(), box) if box else drawn

    def _add_item(self, item: Item) -> None:
        numbers = [each for each in item.label.numbers if each is not None]
        if item.form is Form.LABEL and item.value is not None:
            self.givens[cell_at(item.site)] = item.value
        elif item.form is Form.MARK and item.text() in OF_RULE:
            self.contents.append(Feature(OF_RULE[item.text()], list(item.cells)))
        elif item.form is Form.MARGIN and numbers and (variant := self._margin_rule(item)):
            self.contents.append(Feature(variant, [], numbers, [cell_at(item.site)]))
        elif item.form is not Form.REGION:
            raise PuzzleError(f"it has no place for the clue {quoted(item.text())}")
        elif numbers and numbers[0] <= 0:
            raise PuzzleError(f"it has no cage of {numbers[0]}")
        elif item.picture == "cages":
            self.contents.append(Feature(OF_RULE["cages"], list(item.cells), numbers))

    def _margin_rule(self, item: Item) -> Variant | None:
        """The variant of a margin's clue. One in the picture `board` goes by the rules in use."""
        rows = [OF_RULE.get(name) for name in self.rule_sets if item.picture in (name, "board")]
        return next((row for row in rows if row and row.usage is Usage.MARGIN), None)

    def _add_call(self, call: Call) -> None:
        """Add what a call states. Raises ValueError or its like if the site has no such rule."""
        is_built_in = call.home is Home.BUILT_IN
        if is_built_in and call.name == "draw":
            self.contents += [figure for figure in call.figures if figure.cells]
        elif call.home is not Home.USER and call.arguments and not _flat(call.arguments):
            pass  # one such as odd([]) is about no cell, and the sites have no empty items
        elif is_built_in and call.name == "distinct":
            self.contents.append(self._distinct(_cells(call.arguments)))
        elif call.name == MEMBERSHIP:
            (cell,), allowed = _cells(call.arguments[:1]), call.arguments[1]
            if not isinstance(allowed, Domain) or cell in self.candidates:
                raise ValueError
            self.candidates[cell] = list(filter(allowed.contains, range(self.size + 1)))
        elif (
            call.home is Home.LIBRARY
            and call.name in OF_RULE
            and self._name_on_site(OF_RULE[call.name])
        ):
            feature = self._feature(OF_RULE[call.name], call)
            self.contents.append(feature._replace(figures=call.figures))
        elif call.differing:
            self.contents += [self._distinct(call.differing), *call.figures]
        else:
            raise ValueError

    def _distinct(self, cells: Cells) -> Feature:
        for variant in DIAGONALS:
            if sorted(cells) == diagonal(variant, self.size, self.size):
                return Feature(variant, cells)
        return Feature(OF_RULE["distinct" if len(cells) == self.size else "cages"], cells)

    def _feature(self, variant: Variant, call: Call) -> Feature:
        first, *rest = call.arguments
        if call.name == "modular_by" and first == 3:
            return Feature(variant, _cells(rest))
        if call.name != variant.rule:  # it ends in _by
            return Feature(variant, _cells(rest), _all_of(int, [first]))
        if call.name == "quadruple":
            ((row, column),) = _cells([first])
            return Feature(
                variant, cells_touching((2 * row + 2, 2 * column + 2)), _all_of(int, rest)
            )
        if call.name == "little_killer":
            return self._little_killer(_all_of(int, [first]), _cells(rest[:1])[0], str(rest[1]))
        if variant.usage is Usage.OWN:
            return Feature(variant, _cells(rest), head=_cells([first]))
        if call.name == "region_sum" and any(isinstance(each, list) for each in call.arguments):
            self._check_pieces([_cells([each]) for each in call.arguments])
        if call.name in ("minimum", "maximum") and self.features(call.name):
            raise ValueError  # on the sites, all such cells are one group
        return Feature(variant, _cells(call.arguments))

    def _little_killer(self, total: list[int], first: Position, heading: str) -> Feature:
        outside, *path = [stepped(first, heading, at) for at in range(-1, self.size)]
        if self.board.has(outside) or total[0] <= 0:
            raise ValueError
        cells = list(filter(self.board.has, path))
        return Feature(OF_RULE["little_killer"], cells, total, [outside])

    def _check_pieces(self, pieces: list[Cells]) -> None:
        """Refuse pieces other than the sites', which cut a line wherever it leaves a region."""
        region_of, cells = region_numbers(self.regions), cells_among(pieces)
        homes = [{region_of[cell] for cell in piece} for piece in pieces]
        is_miscut = any(len(a) > 1 or len(b) > 1 or a == b for a, b in pairwise(homes))
        if is_miscut or len(cells) != len(set(cells)):
            raise ValueError

    def _drop_shading_of_diagonals(self) -> None:
        """Leave out the grey on a diagonal with no repeats, as the sites draw those themselves."""
        lines = [diagonal(x, self.size, self.size) for x in DIAGONALS if x in self.variants()]
        self.contents = [
            each
            for each in self.contents
            if isinstance(each, Feature)
            or (each.shape, each.colour) != ("shade", "grey")
            or sorted(each.cells) not in lines
        ]


def side_and_fill(figure: Figure) -> tuple[float, str]:
    """The size and the colour of the shape that a figure has in each of its cells."""
    if figure.shape == "shade":
        return 1, f"{COLOURS[figure.colour]}80"
    return 0.8, "#FFFFFF" if figure.shape == "ring" else COLOURS[figure.colour]


def pointer_as_text(figure: Figure) -> tuple[Position, str]:
    """The place outside the grid and the text that stand for a pointer, which the sites lack."""
    heading, *label = figure.texts
    return stepped(figure.cells[0], heading, -1), " ".join(label) + ARROW_OF[heading]


def _is_switched_on(variant: Variant, rule_set: RuleSet) -> bool:
    if variant.rule_set.replace("-", "_") != rule_set.name:
        return False
    is_set = variant.usage is Usage.NEGATIVE and bool(rule_set.params[variant.rule])
    return is_set or variant.usage is Usage.SWITCH


def _flat(arguments: Sequence[object]) -> list[object]:
    return [x for each in arguments for x in (_flat(each) if isinstance(each, list) else [each])]


def _all_of(kind: type[_Argument], arguments: Sequence[object]) -> list[_Argument]:
    """The items in the arguments and their lists. Raises ValueError if one is of another kind."""
    found = [each for each in _flat(arguments) if isinstance(each, kind)]
    if len(found) < len(_flat(arguments)):
        raise ValueError
    return found


def _cells(arguments: Sequence[object]) -> Cells:
    return _all_of(tuple, arguments)
