"""The sections of a url's body: which sites of a board each fills, and in which code."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import isqrt
from typing import cast

from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.puzzlink import codes
from puzzle_dsl.interop.puzzlink.codes import BITS, DIGITS, HOLE, Code, Cursor
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    Size,
    all_cells,
    cell_at,
    cell_name,
    cells_touching,
    connected_parts,
    inner_sides,
    is_cell,
    margin_at,
    margin_sites,
    site_of_cell,
    walls_between,
    walls_within,
)
from puzzle_dsl.model.label import NO_LABEL, UNKNOWN, Label

Params = dict[str, object]
_FLEETS = {
    letter: [n for n in range(longest, 0, -1) for _ in range(longest + 1 - n)]
    for letter, longest in (("c", 3), ("d", 4), ("e", 5))
}


class Contents(Imported):
    """What a url or a saved file says. Its sections finish the board from `walls` and `outside`."""

    def __init__(self, board: Board) -> None:
        super().__init__(board)
        self.states_size = True
        self.params: Params = {}
        self.walls: set[Site] = set()  # those round the regions too
        self.outside: dict[Site, Label] = {}  # a margin may be several sites deep

    def put(self, site: Site, label: Label) -> None:
        if margin_at(site, self.board.size):
            self.outside[site] = label
        elif label is not HOLE:
            self.board.put(site, label)
        elif is_cell(site):
            self.board.holes.add(cell_at(site))
            self.board.put(site, None)  # a url may have a label there too
        else:
            raise Fault("only a cell can be a hole")

    def put_totals(self, hole: Position, down: int | None, across: int | None) -> None:
        """Make a hole, with those of its totals that are not 0."""
        self.board.holes.add(hole)
        for heading, total in (("down", down), ("right", across)):
            if total:
                self.board.add(Item.total(hole, heading, total))


def cells(size: Size) -> list[Site]:
    return list(product(range(1, 2 * size[0], 2), range(1, 2 * size[1], 2)))


def corners(size: Size) -> list[Site]:
    return list(product(range(0, 2 * size[0] + 1, 2), range(0, 2 * size[1] + 1, 2)))


def inner_sites(size: Size) -> list[Site]:
    return list(product(range(1, 2 * size[0]), range(1, 2 * size[1])))


def _side_lists(size: Size) -> list[list[Site]]:
    """Return the upright sides between cells, and then the level ones."""
    ys, xs = range(1, 2 * size[0]), range(1, 2 * size[1])
    return [list(product(ys[::2], xs[1::2])), list(product(ys[1::2], xs[::2]))]


def _read_walls(cursor: Cursor, size: Size) -> list[Site]:
    return [side for sides in _side_lists(size) for side in BITS.read(cursor, sides)]


def _write_walls(walls: set[Site], size: Size) -> str:
    lists = [[NO_LABEL if side in walls else None for side in sides] for sides in _side_lists(size)]
    return "".join(map(BITS.write, lists))


def cells_differ(side: Site) -> str:
    """Return the statement that the two cells at a side have different values."""
    return " != ".join(cell_name(*cell) for cell in cells_touching(side))


class Section:
    """One stretch of a url's body. By default it takes no room."""

    def read(self, cursor: Cursor, contents: Contents) -> None:
        pass

    def finish(self, contents: Contents) -> None:
        """Complete the board, once the whole url or saved file has been read."""

    def write(self, contents: Contents) -> str:
        return ""


class OnSites(Section):
    """Labels on the cells, or on other sites. An optional section may be left off a url's end."""

    def __init__(
        self, code: Code, sites: Callable[[Size], list[Site]] = cells, is_optional: bool = False
    ) -> None:
        self.code, self.sites, self.is_optional = code, sites, is_optional

    def _label_at(self, board: Board, site: Site) -> Label | None:
        label = board.label_at(site)
        return Label([None]) if label == Label([], UNKNOWN) else label  # some rules declare it

    def read(self, cursor: Cursor, contents: Contents) -> None:
        if not (self.is_optional and cursor.is_at_end()):
            for site, label in self.code.read(cursor, self.sites(contents.board.size)).items():
                (contents if label is HOLE else contents.board).put(site, label)

    def write(self, contents: Contents) -> str:
        board = contents.board
        labels = [self._label_at(board, site) for site in self.sites(board.size)]
        is_needed = not self.is_optional or any(labels) or board.holes  # holes come last
        return self.code.write(labels) if is_needed else ""


class CellsAndHoles(OnSites):
    def _label_at(self, board: Board, site: Site) -> Label | None:
        return board.label_at(site) or (None if board.has(cell_at(site)) else HOLE)


class OnlyHoles(OnSites):
    def _label_at(self, board: Board, site: Site) -> Label | None:
        return None if board.has(cell_at(site)) else HOLE


class Shaded(Section):
    """Which cells are shaded, and then the numbers, which stand in those or in others."""

    def read(self, cursor: Cursor, contents: Contents) -> None:
        sites = cells(contents.board.size)
        shaded, labels = BITS.read(cursor, sites), codes.NUMBERS.read(cursor, sites)
        labels |= {site: Label(labels.get(site, NO_LABEL).numbers, "▒") for site in shaded}
        for site, label in labels.items():
            contents.put(site, label)

    def write(self, contents: Contents) -> str:
        labels = [contents.board.label_at(site) or NO_LABEL for site in cells(contents.board.size)]
        shaded = [NO_LABEL if label.symbol else None for label in labels]
        numbers = [Label(label.numbers) if label.numbers else None for label in labels]
        return BITS.write(shaded) + codes.NUMBERS.write(numbers)


class Dots(Section):
    """White and black marks on all sides between cells, as one list."""

    def read(self, cursor: Cursor, contents: Contents) -> None:
        upright, level = _side_lists(contents.board.size)
        for side, label in codes.CIRCLES.read(cursor, upright + level).items():
            one, other = cells_touching(side)
            contents.board.add(Item.mark(one, other, label.symbol))

    def write(self, contents: Contents) -> str:
        upright, level = _side_lists(contents.board.size)
        return codes.CIRCLES.write([contents.board.label_at(s, Form.MARK) for s in upright + level])


class Regions(Section):
    """Walls, and then perhaps a number for each region."""

    def __init__(self, has_numbers: bool = False, has_inner_walls: bool = True) -> None:
        self.has_numbers = has_numbers
        self.has_inner_walls = has_inner_walls  # or else a wall inside a region means nothing

    def read(self, cursor: Cursor, contents: Contents) -> None:
        """Put each number in its region's first cell, as a saved file has it in one of them."""
        contents.walls = set(_read_walls(cursor, contents.board.size))
        if self.has_numbers:
            regions = connected_parts(contents.board.cells(), contents.walls)
            for cell, label in codes.KNOWN.read(cursor, [each[0] for each in regions]).items():
                contents.put(site_of_cell(cell), label)

    def finish(self, contents: Contents) -> None:
        """Lay the regions. That must wait for the holes, which may cut one in two."""
        board = contents.board
        regions = connected_parts(board.cells(), contents.walls)
        labels = board.labels() if self.has_numbers else {}
        numbers = {cell_at(site): label for site, label in labels.items() if is_cell(site)}
        for site in labels:
            board.put(site, None)
        for region in regions:
            label = next(filter(None, map(numbers.get, region)), NO_LABEL)
            board.add(Item.region("regions", region, label))
        for wall in walls_within(regions, contents.walls) if self.has_inner_walls else []:
            board.put(wall, NO_LABEL, Form.WALL)

    def write(self, contents: Contents) -> str:
        board = contents.board
        regions = sorted(board.items(Form.REGION), key=lambda region: region.site)
        outlines = walls_between([each.cells for each in regions], inner_sides(board.size))
        text = _write_walls({*outlines, *board.walls()}, board.size)
        numbers = [each.label if each.label.numbers else None for each in regions]
        return text + codes.KNOWN.write(numbers) if self.has_numbers else text


class Dominoes(Regions):
    """Regions of which one with a single cell may hold a pole, as it may on puzz.link."""

    def finish(self, contents: Contents) -> None:
        super().finish(contents)
        if any(len(region.cells) == 1 for region in contents.board.items(Form.REGION)):
            contents.params["lone_poles"] = True


class Differing(Section):
    """Walls between cells whose numbers differ, if there are any."""

    def read(self, cursor: Cursor, contents: Contents) -> None:
        if not cursor.is_at_end():
            contents.statements += map(cells_differ, _read_walls(cursor, contents.board.size))

    def write(self, contents: Contents) -> str:
        stated, size = set(contents.statements), contents.board.size
        walls = {side for side in inner_sides(size) if cells_differ(side) in stated}
        return _write_walls(walls, size) if stated else ""


class Boxes(Section):
    """The boxes of a Sudoku. On puzz.link they are square, except at a size of 6."""

    def finish(self, contents: Contents) -> None:
        size, side = contents.board.width, isqrt(contents.board.width)
        if contents.board.height != size:
            raise Fault("a Sudoku is square")
        if side * side == size or size == 6:
            return
        contents.uses = ["latin"]
        if side > 1:
            spans = [
                f"{first}..{min(size, first + side - 1)}" for first in range(1, size + 1, side)
            ]
            contents.statements += [f"distinct(grid[{a}, {b}])" for a in spans for b in spans]
            contents.warnings.append(f"puzz.link gives this size boxes of {side} by {side}")


class Margins(Section):
    """The labels outside the grid, line by line. A line has one a picture, the inner first."""

    def __init__(
        self, code: Code, sides: tuple[str, ...], pictures: tuple[str, ...] = ("board",)
    ) -> None:
        self.code, self.sides, self.pictures = code, sides, pictures

    def depth(self, side: str, size: Size) -> int:
        return len(self.pictures) if side in self.sides else 0

    def _lines(self, size: Size) -> list[list[Site]]:
        """Return the sites outside each row and column, the nearest first."""
        return [
            [
                (y - n, x) if side == "top" else (y, x - n)
                for n in range(0, 2 * self.depth(side, size), 2)
            ]
            for side in self.sides
            for y, x in margin_sites(side, size)
        ]

    def read(self, cursor: Cursor, contents: Contents) -> None:
        sites = [site for line in self._lines(contents.board.size) for site in line]
        contents.outside = self.code.read(cursor, sites)

    def finish(self, contents: Contents) -> None:
        contents.board.margins = list(reversed(self.pictures))
        for line in self._lines(contents.board.size):
            for site, picture in zip(line, self.pictures, strict=True):
                contents.board.put(line[0], contents.outside.get(site), Form.MARGIN, picture)

    def write(self, contents: Contents) -> str:
        board = contents.board
        # A lone picture of margins may have the name of its rule set.
        pictures = board.margins if len(self.pictures) == len(board.margins) == 1 else self.pictures
        places = product(self._lines(board.size), pictures)
        return self.code.write([board.label_at(line[0], Form.MARGIN, p) for line, p in places])


class Stacks(Margins):
    """Margins with as many numbers to a line as it could have blocks. A blank line is a 0."""

    def depth(self, side: str, size: Size) -> int:
        return ({"top": size[0], "left": size[1]}.get(side, 0) + 1) // 2

    def finish(self, contents: Contents) -> None:
        contents.board.is_stacked = True
        for line in self._lines(contents.board.size):
            numbers = [
                n for site in line[::-1] for n in contents.outside.get(site, NO_LABEL).numbers
            ]
            contents.board.put(line[0], Label(numbers or [0]), Form.MARGIN, self.pictures[0])

    def write(self, contents: Contents) -> str:
        stacks, labels = contents.board.labels(Form.MARGIN), []
        for line in self._lines(contents.board.size):
            numbers = [Label([n]) for n in stacks.get(line[0], NO_LABEL).numbers[::-1] if n != 0]
            labels += [*numbers, *[None] * len(line)][: len(line)]
        return self.code.write(labels)


class Totals(Section):
    """Holes with totals. The top row and the left column are all holes, and come last."""

    def _inner(self, board: Board) -> list[Position]:
        return [cell for cell in all_cells(board.size) if 0 not in cell]

    def _rim(self, board: Board) -> list[Position]:
        """Return the holes of the top row and the left column that look at a cell."""
        top = [(0, column) for column in range(1, board.width) if board.has((1, column))]
        return top + [(row, 0) for row in range(1, board.height) if board.has((row, 1))]

    def read(self, cursor: Cursor, contents: Contents) -> None:
        board = contents.board
        board.holes = {cell for cell in all_cells(board.size) if 0 in cell}
        for hole, label in codes.PAIRS_OF_TOTALS.read(cursor, self._inner(board)).items():
            contents.put_totals(hole, *label.numbers)
        for hole, label in codes.TOTALS.read(cursor, self._rim(board)).items():
            totals = (label.number(), 0) if hole[0] == 0 else (0, label.number())
            contents.put_totals(hole, *totals)

    def write(self, contents: Contents) -> str:
        board = contents.board
        totals = {
            (cell_at(x.site), x.label.heading): x.label.number() for x in board.items(Form.TOTAL)
        }

        def label(hole: Position, *headings: str) -> Label:
            return Label([totals.get((hole, heading), 0) for heading in headings])

        inner = [None if board.has(c) else label(c, "down", "right") for c in self._inner(board)]
        rim = [label(hole, "down" if hole[0] == 0 else "right") for hole in self._rim(board)]
        return codes.PAIRS_OF_TOTALS.write(inner) + codes.TOTALS.write(rim)


class Setting(Section):
    """A param, before a slash."""

    def __init__(self, name: str) -> None:
        self.name = name

    def read(self, cursor: Cursor, contents: Contents) -> None:
        number = cursor.take("[0-9]{1,3}(/|$)", f"the number of {self.name} comes first")
        contents.params[self.name] = int(number.rstrip("/"))

    def write(self, contents: Contents) -> str:
        return f"{contents.params[self.name]}/"


class Fleet(Section):
    """A letter for one of the usual fleets, or else how many ships there are, and each."""

    def _ship(self, length: int) -> str:
        return f"{DIGITS[length]}1{BITS.write([NO_LABEL] * length)}"

    def read(self, cursor: Cursor, contents: Contents) -> None:
        if cursor.text.startswith("//", cursor.at):
            contents.params["fleet"] = _FLEETS[cursor.take("//[cde]", "the fleet is c, d or e")[-1]]
            return
        lengths = {self._ship(n): n for n in range(1, len(DIGITS))}
        lengths |= {f"1{ship[0]}{ship[2:]}": n for ship, n in lengths.items()}  # upright
        count = int(cursor.take("/[0-9]{1,3}", "the fleet comes last")[1:])
        pattern = f"/({'|'.join(lengths)})(?!\\w)"
        ships = [cursor.take(pattern, "only straight ships are read")[1:] for _ in range(count)]
        contents.params["fleet"] = sorted((lengths[ship] for ship in ships), reverse=True)

    def write(self, contents: Contents) -> str:
        fleet = sorted(cast("list[int]", contents.params["fleet"]))
        listed = "".join(f"/{each}" for each in [len(fleet), *map(self._ship, fleet)])
        return next((f"//{letter}" for letter in _FLEETS if _FLEETS[letter] == fleet[::-1]), listed)
