"""A board that another format has filled, as the picture reader would find it in .puz text.

Drawing the board and reading it back gives each item its meaning, its order and a region's name.
This does the same with no text between, but only for boards that plainly read back as they are.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.pictures.boards import CORNERS
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.model.board import Board, Form, Item, region_names
from puzzle_dsl.model.geometry import Site, are_neighbours, cell_at, is_cell, is_corner, is_inside
from puzzle_dsl.model.in_force import PLAIN_HOLE
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.place import Place

_PLAIN_MARKS: Final = frozenset("o*XV")  # no other sign of a picture can be taken for these
_LARGEST_NUMBER: Final = 999_999
_MOST_CELLS: Final = 2_500  # their pictures are far within the limit on a text
_PAST_THE_TEXT: Final = limits.FILE_BYTES + 2  # a line's number


@final
class Shortcut:
    """Reads a drawn board into `board`. Each method returns False if it takes the text to tell."""

    def __init__(self, drawn: Board, clue_rules: ClueRules, is_size_stated: bool) -> None:
        self.board: Final = Board(drawn.height, drawn.width)
        self.pictures: Final[list[str]] = []  # the names of those that the text would have
        self._drawn: Final = drawn
        self._rules: Final = clue_rules
        self._is_size_stated: Final = is_size_stated
        self._count = 0  # of the items read
        self._has_plain_holes: Final = PLAIN_HOLE in clue_rules.holes
        self._has_region_values: Final = any(x.takes_value for x in clue_rules.regions.values())

    def read(self) -> bool:
        in_cells: list[Item] = []
        on_corners: list[Item] = []
        marks: list[Item] = []
        margins: list[Item] = []
        for item in self._drawn.items():
            if item.place.line:  # its messages must point into the original
                return False
            if item.form is Form.LABEL and not item.picture:
                (in_cells if is_cell(item.site) else on_corners).append(item)
            elif item.form is Form.MARK and not item.picture:
                marks.append(item)
            elif item.form is Form.MARGIN:
                margins.append(item)
            elif item.form is not Form.REGION:
                return False
        regions = self._drawn.regions()
        self.pictures.extend(regions)
        if on_corners:
            self.pictures.append(CORNERS)
        has_bare_holes = len(self._drawn.holes) > 0 and not regions
        if in_cells or marks or margins or has_bare_holes or not self.pictures:
            self.pictures.append(self._rules.board)
        return (
            self._is_plain(len(marks) > 0, len(margins) > 0)
            and self._read_cells(in_cells)
            and self._read_corners(on_corners)
            and all(self._read_regions(name, own) for name, own in regions.items())
            and self._read_marks(marks)
            and self._read_margins(margins)
        )

    def _is_plain(self, has_marks: bool, has_margins: bool) -> bool:
        """Whether the pictures' rows and columns, and their frames, can be read only one way."""
        drawn, rules = self._drawn, self._rules
        if min(drawn.height, drawn.width) < 2 or max(drawn.height, drawn.width) > limits.GRID_SIDE:
            return False
        if drawn.height * drawn.width > _MOST_CELLS or drawn.layers or len(drawn.margins) > 1:
            return False
        if drawn.is_stacked or rules.is_stacked or len(rules.holes) > self._has_plain_holes:
            return False
        if rules.margins and not has_margins and not self._is_size_stated:
            return False
        if rules.edges and (rules.vocabulary is not None or not set(rules.edges) <= _PLAIN_MARKS):
            return False
        has_strokes = has_marks or has_margins or drawn.box is not None
        is_bare = rules.vocabulary is None and not rules.has_lattice and not rules.holes
        return not has_strokes or (is_bare and not drawn.holes)

    def _place(self, site: Site) -> Place:
        """A place that no statement and no other item has. Those of one row share a line."""
        self._count += 1
        return Place(None, _PAST_THE_TEXT + site[0], self._count)

    def _in_reading_order(self, items: list[Item]) -> list[Item] | None:
        """The items by their sites; None if one is off the grid, or two share a site."""
        height, width = 2 * self.board.height + 1, 2 * self.board.width + 1
        found: list[Item | None] = [None] * (height * width if items else 0)
        for item in items:
            y, x = item.site
            if not (0 <= y < height and 0 <= x < width) or found[y * width + x] is not None:
                return None
            found[y * width + x] = item
        return [item for item in found if item is not None]

    def _read_cells(self, items: list[Item]) -> bool:
        board, ordered = self.board, self._in_reading_order(items)
        if ordered is None or not all(is_inside(hole, board.size) for hole in self._drawn.holes):
            return False
        board.holes.update(self._drawn.holes)
        for item in ordered:
            if self._drawn.holes:
                board.holes.discard(cell_at(item.site))  # a label is drawn in the hole's place
            if not self._read_cell(item.site, item.label):
                return False
        return len(board.holes) < board.height * board.width

    def _read_cell(self, site: Site, label: Label) -> bool:
        rules, is_number = self._rules, _is_small_number(label)
        is_unknown = not is_number and label == Label([None])
        if self._has_plain_holes and (is_number or (is_unknown and not rules.labels)):
            self.board.holes.add(cell_at(site))
            self._add_label(site, label, None)
            return True
        if rules.labels and self._read_clue(site, label):
            return True
        if is_number:
            self._add_label(site, label, label.number())
            return rules.has_number_grid or not self._has_region_values
        value = None if label.numbers or label.heading else self._named_value(label.symbol)
        self._add_label(site, label, value)
        return value is not None

    def _named_value(self, name: str) -> int | None:
        vocabulary = self._rules.vocabulary
        is_plain = len(name) == 1 and vocabulary is not None and name not in vocabulary.symbol_for
        return (
            self._rules.alphabet.value_of.get(name) if is_plain and self._is_size_stated else None
        )

    def _read_clue(self, site: Site, label: Label) -> bool:
        """Add the label if it reads back as itself, and a rule takes it."""
        if not _is_small_number(label) and not self._is_spelt_plainly(label):
            return False
        if self._rules.rule_for(site, label) is None:
            return False
        self._add_label(site, label, None)
        return True

    def _is_spelt_plainly(self, label: Label) -> bool:
        vocabulary, text = self._rules.vocabulary, label.text()
        if vocabulary is None or not self._is_size_stated or len(label.symbol) > 1 or not text:
            return False
        return len(text) < 20 and vocabulary.label(text) == label

    def _add_label(self, site: Site, label: Label, value: int | None) -> None:
        item = Item(Form.LABEL, site, label, "", self._place(site))
        item.value = value
        self.board.add(item)

    def _read_corners(self, items: list[Item]) -> bool:
        ordered = self._in_reading_order(items)
        if ordered is None or (ordered and not self._rules.has_corners):
            return False
        return all(is_corner(x.site) and self._read_clue(x.site, x.label) for x in ordered)

    def _read_regions(self, picture: str, regions: list[Item]) -> bool:
        board, ordered = self.board, self._in_reading_order(regions)
        if ordered is None or picture not in self._rules.regions or not picture.isalpha():
            return False
        is_taken = [False] * (board.height * board.width)
        for row, column in board.holes:
            is_taken[row * board.width + column] = True
        names = region_names(len(ordered))
        for at, region in enumerate(ordered):
            label = region.label
            if label.symbol or label.heading or (label.numbers and not _is_small_number(label)):
                return False
            for row, column in region.cells:
                if not is_inside((row, column), board.size) or is_taken[row * board.width + column]:
                    return False
                is_taken[row * board.width + column] = True
            place = self._place(region.site)
            item = Item(Form.REGION, region.site, label, picture, place, region.cells)
            item.name = names[at]
            board.add(item)
        return True

    def _read_marks(self, items: list[Item]) -> bool:
        ordered = self._in_reading_order(items)
        for mark in ordered or []:
            label, cells = mark.label, mark.cells
            if label.symbol not in self._rules.edges or label.numbers or label.heading:
                return False
            if len(cells) != 2 or not are_neighbours(cells[0], cells[1]):
                return False
            if not self.board.has(cells[0]) or not self.board.has(cells[1]):
                return False
            self.board.add(Item(Form.MARK, mark.site, label, "", self._place(mark.site), cells))
        return ordered is not None

    def _read_margins(self, items: list[Item]) -> bool:
        """Read the left and the right one row by row, and then the top and the bottom."""
        if not items:
            return True
        height, width = 2 * self.board.height + 1, 2 * self.board.width + 1
        sites = [(y, x) for y in range(1, height, 2) for x in (-1, width)]
        sites += [(y, x) for y in (-1, height) for x in range(1, width, 2)]
        labels, count = {item.site: item.label for item in items}, self._count
        for site in sites:
            label = labels.get(site)
            if label is not None and _is_small_number(label):
                self.board.add(Item(Form.MARGIN, site, label, self._rules.board, self._place(site)))
        return self._count - count == len(items) and len(self._rules.margins) == 1


def _is_small_number(label: Label) -> bool:
    number = label.number()
    return number is not None and 0 <= number <= _LARGEST_NUMBER and label.is_plain_number()
