"""The blocks of a saved file. Most have a token for each cell, side or corner."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import product

from puzzle_dsl.interop.puzzlink.codes import HOLE, Cursor, symbols
from puzzle_dsl.interop.puzzlink.sections import Contents, Fleet, Margins, cells_differ
from puzzle_dsl.model.alphabet import SOLID
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import (
    SIDES,
    Site,
    cell_at,
    cells_touching,
    inner_sides,
    margin_at,
    site_of_cell,
)
from puzzle_dsl.model.label import Label

Meaning = Callable[[str], Label | None]  # of a token
_PENCIL_MARKS = re.compile(r"\[.*?\]")


class SavedFile:
    """The lines of a saved file, and what has been read from them so far."""

    def __init__(self, lines: list[str]) -> None:
        self.lines, self.at, self.version = lines, 0, 0
        self.contents, self.entries = Contents(Board(0, 0)), Board(0, 0)
        self.given: set[Site] = set()  # a player's marks on these are passed over

    def line(self) -> str:
        if self.at == len(self.lines):
            raise Fault("this file is cut short")
        self.at += 1
        return self.lines[self.at - 1].strip()

    def tokens(self, top: int, left: int, bottom: int, right: int) -> Iterator[tuple[Site, str]]:
        """Yield the token of every second site, in a rectangle so many sites inside the rim."""
        height, width = self.entries.size
        rows, columns = (
            range(top, 2 * height + 1 - bottom, 2),
            range(left, 2 * width + 1 - right, 2),
        )
        if not columns:
            self.at += len(rows)
            return
        for y in rows:
            tokens = self.line().split()
            if len(tokens) != len(columns):
                raise Fault(f"this line has {len(tokens)} items, but should have {len(columns)}")
            yield from zip(product([y], columns), tokens, strict=True)

    def cells(self) -> Iterator[tuple[Site, str]]:
        return self.tokens(1, 1, 1, 1)

    def sides(self, has_rim: bool = False) -> Iterator[tuple[Site, str]]:
        """Yield the token of each upright side, and then of each level one."""
        inset = 0 if has_rim else 2
        yield from self.tokens(1, inset, 1, inset)
        yield from self.tokens(inset, 1, inset, 1)


Block = Callable[[SavedFile], object]


def _nothing(token: str) -> None:
    return None


class CellBlock:
    """A block with a token for each cell, which may hold a clue and a player's entry."""

    def __init__(
        self, clue: Meaning = _nothing, entry: Meaning = _nothing, is_value: bool = False
    ) -> None:
        self.clue, self.entry = clue, entry
        self.is_value = is_value  # then puzz.link's checker passes over a player's marks on a clue

    def __call__(self, file: SavedFile) -> None:
        for site, token in file.cells():
            self.put(file, site, token)

    def put(self, file: SavedFile, site: Site, token: str) -> None:
        token = _PENCIL_MARKS.sub("", token)
        if token in ("", "."):
            return
        if clue := self.clue(token):
            file.contents.put(site, clue)
            if self.is_value and clue != Label([None]):
                file.given.add(site)
        if (entry := self.entry(token)) and site not in file.given:
            file.entries.put(site, entry)


def number_in(token: str) -> int | None:
    return None if token in ("-", "-2") else int(token)


def framed(
    margins: Margins,
    cells: CellBlock,
    label_of: Callable[[int], Label] = lambda n: Label([n]),
) -> Block:
    """Return a block of cells that has the margins round it. A `c` ticks off a clue."""

    def read(file: SavedFile) -> None:
        size = file.entries.size
        top, bottom, left, right = (1 - 2 * margins.depth(side, size) for side in SIDES)
        for site, token in file.tokens(top, left, bottom, right):
            is_in_line = 0 < site[0] < 2 * size[0] or 0 < site[1] < 2 * size[1]
            if margin_at(site, size) is None:
                cells.put(file, site, re.sub("^c(?=.)", "", token))
            elif is_in_line and token not in (".", "-", "-2"):
                file.contents.put(site, label_of(int(token.removeprefix("c"))))

    return read


def setting(name: str) -> Block:
    return lambda file: file.contents.params.update({name: int(file.line())})


def corners(file: SavedFile) -> None:
    for site, token in file.tokens(0, 0, 0, 0):
        if token != ".":
            file.contents.put(site, Label([number_in(token)]))


def rooms(file: SavedFile) -> None:
    """Read the number of rooms, and then the room of each cell."""
    file.line()
    room_at = dict(file.cells())
    for side in inner_sides(file.entries.size):
        if len({room_at[site_of_cell(cell)] for cell in cells_touching(side)}) > 1:
            file.contents.walls.add(side)


def walls(file: SavedFile) -> None:
    file.contents.walls = {side for side, token in file.sides() if token == "1"}


def walls_since(version: int) -> Block:
    """Return a block of walls, in place of which earlier versions number the rooms."""
    return lambda file: walls(file) if file.version >= version else rooms(file)


def lines(file: SavedFile) -> None:
    for side, token in file.sides():
        if token != "0":
            file.entries.put(side, Label([max(0, int(token))]), Form.LINK)


def optional_lines(file: SavedFile) -> None:
    """Read lines that are only a help to the player, which older files lack."""
    if "".join(file.lines[file.at :]).strip():
        lines(file)


def borders(file: SavedFile, has_rim: bool = False) -> None:
    for side, token in file.sides(has_rim):
        if token.endswith("X"):
            file.contents.statements.append(cells_differ(side))
        elif token != "0" and file.contents.board.holes.isdisjoint(cells_touching(side)):
            file.entries.put(side, Label([1 if int(token) > 0 else 0]), Form.BORDER)


def loop_sides(file: SavedFile) -> None:
    """Read a loop along the sides. Later versions have the colours of the cells before it."""
    if file.version:
        list(file.cells())
    borders(file, has_rim=True)


def marks(file: SavedFile) -> None:
    for side, token in file.sides():
        if token != "0":
            one, other = cells_touching(side)
            file.contents.board.add(Item.mark(one, other, {"1": "o", "2": "*"}[token]))


def dots(file: SavedFile) -> None:
    """Read a character for each site within the rim."""
    labels = {**symbols("12", "o*"), "X": HOLE, ".": None}
    for y in range(1, 2 * file.entries.height):
        for x, token in enumerate(file.line()[: 2 * file.entries.width - 1], 1):
            if label := labels[token]:
                file.contents.put((y, x), label)


def fleet(file: SavedFile) -> None:
    head = file.line()
    pieces = [head, *[file.line() for _ in range(int(head))]] if head.isdigit() else ["", head]
    Fleet().read(Cursor("/" + "/".join(pieces), 0), file.contents)


def shade_given_ships(file: SavedFile) -> None:
    """Count the given parts of ships as shaded, once the player has begun."""
    if file.entries.items():
        for site in file.given:
            if file.contents.board.label_at(site) != Label([], "~"):
                file.entries.put(site, Label([], SOLID))


def totals(entries: CellBlock) -> Block:
    """Return a block of holes with totals, and then of entries without the top and left holes."""

    def read(file: SavedFile) -> None:
        for site, token in list(file.cells()):
            hole = cell_at(site)
            if token != "." or 0 in hole:
                first, second, *_ = (
                    max(0, int(n)) for n in f"{token},0".replace(".", "0").split(",")
                )
                if hole[0] == 0:
                    file.contents.put_totals(hole, first, 0)
                else:
                    file.contents.put_totals(hole, second if hole[1] else 0, first)
        for site, token in file.tokens(3, 3, 1, 1):
            entries.put(file, site, token)

    return read
