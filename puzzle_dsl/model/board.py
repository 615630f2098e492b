"""What stands where on a grid. Every reader makes a board, and whatever draws or writes takes one.

A board does not say what its items mean. That is up to the rules.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum
from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    Size,
    all_cells,
    cells_touching,
    heading_to,
    is_inside,
    margin_site,
    site_between,
    site_of_cell,
)
from puzzle_dsl.model.label import NO_LABEL, Label
from puzzle_dsl.model.place import NOWHERE, Place

LESS: Final = "<"  # the one mark that has a direction
NO_CLUE: Final = -1
_LETTERS: Final = list("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")


class Form(StrEnum):  # which hashes far faster than a plain Enum
    """The ways in which an item can stand on a board, each with what its label holds."""

    LABEL = "label"  # in a cell or a hole, on a side or on a corner: a given or a clue
    LINK = "link"  # across a side: how many lines
    BORDER = "border"  # along a side: how many lines
    WALL = "wall"  # along a side within a region: nothing
    TOTAL = "total"  # in a hole: a number, and its heading unless it looks all round
    MARK = "mark"  # between two cells: a symbol, and for LESS the heading to the lesser cell
    MARGIN = "margin"  # outside the grid: numbers, the outermost first, or a value's name
    REGION = "region"  # at the first of its cells: perhaps a number, and a sign as the symbol


@final
@mypyc_attr(acyclic=True)
class Item:
    """One thing on a board. Two are equal if they look the same, wherever they were read."""

    def __init__(
        self,
        form: Form,
        site: Site,
        label: Label = NO_LABEL,
        picture: str = "",
        place: Place = NOWHERE,
        cells: tuple[Position, ...] = (),
    ) -> None:
        self.form: Final = form
        self.site: Final = site
        self.label: Final = label
        self.picture: Final = picture  # of a margin or a region: the name of the rule's picture
        self.place: Final = place  # in the text that it was read from
        self.cells: Final = cells  # a region's, sorted; a mark's two, the lesser first
        self.name = ""  # a region's letter in its picture
        self.name_place = place
        self.value: int | None = None  # once the rules have read it as a variable's value
        self.clue = NO_CLUE  # on a model's board: its index in `Model.all_clues`

    @staticmethod
    def mark(first: Position, second: Position, symbol: str, place: Place = NOWHERE) -> Item:
        """A mark between two neighbours. LESS says that the first is the lesser."""
        heading = heading_to(second, first) if symbol == LESS else ""
        site, cells = site_between(first, second), (first, second)
        cells = cells if heading else (min(cells), max(cells))
        return Item(Form.MARK, site, Label([], symbol, heading), "", place, cells)

    @staticmethod
    def total(hole: Position, heading: str, number: int | None, place: Place = NOWHERE) -> Item:
        """A hole's number for the run "down" or to the "right", or with no heading, all round."""
        return Item(Form.TOTAL, site_of_cell(hole), Label([number], "", heading), "", place)

    @staticmethod
    def region(
        picture: str, cells: Iterable[Position], label: Label = NO_LABEL, place: Place = NOWHERE
    ) -> Item:
        own = tuple(sorted(cells))
        return Item(Form.REGION, site_of_cell(own[0]), label, picture, place, own)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Item) and self._look() == other._look()

    def __hash__(self) -> int:
        return hash(self._look())

    def __repr__(self) -> str:
        return f"Item{self._look()}"

    def _look(self) -> tuple[object, ...]:
        return (self.form, self.site, self.label, self.picture, self.cells)

    def with_label(self, label: Label) -> Item:
        item = Item(self.form, self.site, label, self.picture, self.place, self.cells)
        item.name, item.name_place = self.name, self.name_place
        return item

    def text(self) -> str:
        """What the item says, without its direction if it is a mark or a total."""
        label, numbers = self.label, " ".join(self.label.written_numbers())
        return label.text() if self.form is Form.LABEL else numbers + label.symbol


@final
class Board:
    """A grid's size and holes, the items on it, and the same for each of its layers."""

    def __init__(self, height: int, width: int, box: Size | None = None) -> None:
        self.height: Final = height
        self.width: Final = width
        self.size: Final = height, width
        self.box = box
        self.holes: set[Position] = set()
        self.margins: list[str] = []  # the pictures that have margins, even if those are empty
        self.is_stacked = False  # then a margin holds a list of numbers
        self.layers: dict[str, Board] = {}
        # On a model's board: what its rules draw, each with the number of its clue or NO_CLUE.
        self.figures: dict[Figure, int] = {}
        self._items: Final[dict[object, list[Item]]] = {}

    def __eq__(self, other: object) -> bool:
        """Whether both have the same holes and items, in whatever order."""
        return isinstance(other, Board) and self._look() == other._look()

    def _look(self) -> tuple[object, ...]:
        return (self.size, self.box, self.holes, set(self.items()), self.layers)

    def has(self, cell: Position) -> bool:
        return is_inside(cell, self.size) and cell not in self.holes

    def cells(self) -> list[Position]:
        """The cells that are no holes, in reading order."""
        return [cell for cell in all_cells(self.size) if cell not in self.holes]

    def items(self, *forms: Form) -> list[Item]:
        """The items of these forms, or else all, in the order in which they were added."""
        found: list[Item] = []
        for items in self._items.values():
            if not forms or _is_among(items[0].form, forms):
                for item in items:
                    found.append(item)
        return found

    def at(self, site: Site, form: Form = Form.LABEL, picture: str = "") -> list[Item]:
        """The items of one form at a site. A side may have several marks, a hole two totals."""
        return self._items.get(_key(form, site, picture)) or []

    def label_at(self, site: Site, form: Form = Form.LABEL, picture: str = "") -> Label | None:
        items = self.at(site, form, picture)
        return items[-1].label if items else None

    def labels(self, form: Form = Form.LABEL) -> dict[Site, Label]:
        return {item.site: item.label for item in self.items(form)}

    def regions(self) -> dict[str, list[Item]]:
        """The regions of each picture that has any."""
        found: dict[str, list[Item]] = {}
        for region in self.items(Form.REGION):
            if region.picture not in found:
                found[region.picture] = []
            found[region.picture].append(region)
        return found

    def walls(self) -> set[Site]:
        return set(self.labels(Form.WALL))

    def is_between_cells(self, side: Site) -> bool:
        return all(self.has(cell) for cell in cells_touching(side))

    def add(self, item: Item) -> None:
        """Add an item beside any others at its site. A total makes a hole of its cell."""
        alone = [item]
        items = self._items.setdefault(_key(item.form, item.site, item.picture), alone)
        if items is not alone:
            items.append(item)
        if item.form is Form.TOTAL:
            self.holes.update(cells_touching(item.site))
        elif item.form is Form.MARGIN and item.picture not in self.margins:
            self.margins.append(item.picture)

    def put(
        self, site: Site, label: Label | None, form: Form = Form.LABEL, picture: str = ""
    ) -> None:
        """Replace the items of that form at the site by one with this label, or by none."""
        key = _key(form, site, picture)
        if key in self._items:
            del self._items[key]
        if label is not None:
            self.add(Item(form, site, label, picture))

    def add_margin(
        self, picture: str, side: str, index: int, label: Label, place: Place = NOWHERE
    ) -> None:
        self.add(Item(Form.MARGIN, margin_site(side, index, self.size), label, picture, place))

    def with_items(self, items: Iterable[Item]) -> Board:
        """A copy that has these items in place of its own. It shares the layers' boards."""
        board = Board(self.height, self.width, self.box)
        board.holes, board.margins = set(self.holes), list(self.margins)
        board.layers, board.figures = dict(self.layers), dict(self.figures)
        board.is_stacked = self.is_stacked
        for item in items:
            board.add(item)
        return board

    def copy(self) -> Board:
        return self.with_items(self.items())

    def without(self, items: Iterable[Item]) -> Board:
        gone = set(items)
        return self.with_items([item for item in self.items() if item not in gone])


def region_names(count: int) -> list[str]:
    """The names that so many regions are drawn with, in reading order."""
    if count <= len(_LETTERS):
        return _LETTERS[:count]
    return [f"{_LETTERS[at % 26]}{at // 26 + 1}" for at in range(count)]


def _key(form: Form, site: Site, picture: str) -> object:
    """What a board keeps the items under. For most labels it is a number, which is faster."""
    y, x = site
    if form is Form.LABEL and not picture and 0 <= x < 1024:
        return y * 1024 + x
    return form, y, x, picture


def _is_among(form: Form, forms: tuple[Form, ...]) -> bool:
    return any(form is each for each in forms)
