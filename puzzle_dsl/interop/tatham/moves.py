"""A saved game's moves, played one after another into the player's entries."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TypeVar

from puzzle_dsl.interop.common.strokes import stepped
from puzzle_dsl.interop.tatham.description import WAYS
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.board import Board, Form
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    all_cells,
    cell_at,
    site_between,
    site_of_cell,
)
from puzzle_dsl.model.label import Label

Entry = int | str | None  # a number, a symbol, or nothing
_STEP = re.compile(r"(.*?)([0-9]{1,4}(?:[,-][0-9]{1,4})*)", re.DOTALL)
E = TypeVar("E")


def _steps(move: str) -> Iterator[tuple[str, list[int]]]:
    """Yield the letters and the numbers of each step of a move."""
    for piece in move.split(";"):
        if found := _STEP.fullmatch(piece):
            yield found[1], list(map(int, re.split("[,-]", found[2])))


def _side(cell: Position, way: str) -> Site:
    return stepped(site_of_cell(cell), way)


def _sides(cells: Iterable[Position]) -> list[Site]:
    return [_side(cell, way) for cell in cells for way in WAYS.values()]


def _toggle(entries: dict[Site, E | None], site: Site, entry: E) -> None:
    entries[site] = None if entries.get(site) == entry else entry


class Player:
    """A player's entries so far. The method with a game's name plays one move of that game."""

    def __init__(self, puzzle: Board) -> None:
        self.puzzle, self.everywhere = puzzle, all_cells(puzzle.size)
        self.cells: dict[Position, Entry] = {}
        self.links: dict[Site, int | None] = {}
        self.borders: dict[Site, int | None] = {}
        self.partner: dict[Position, Position] = {}  # in a domino, or next along a path

    def entries(self) -> Board:
        board = Board(*self.puzzle.size)
        for cell, entry in self.cells.items():
            if entry is not None:
                label = Label([], entry) if isinstance(entry, str) else Label([entry])
                board.put(site_of_cell(cell), label)
        for form, lines in ((Form.LINK, self.links), (Form.BORDER, self.borders)):
            for site, count in lines.items():
                board.put(site, None if count is None else Label([count]), form)
        return board

    def _fill(self, entries: Iterable[Entry]) -> None:
        self.cells = dict(zip(self.everywhere, entries, strict=False))

    def _block(self, rows: range, columns: range) -> list[Position]:
        return [cell for cell in self.everywhere if cell[0] in rows and cell[1] in columns]

    def _between(self, x: int, y: int, other_x: int, other_y: int) -> list[Position]:
        """Return the cells of the rectangle that has these two in opposite corners."""
        (left, right), (top, bottom) = sorted((x, other_x)), sorted((y, other_y))
        return self._block(range(top, bottom + 1), range(left, right + 1))

    def _write(self, move: str, entries: dict[str, str | None]) -> None:
        """Play steps in which a letter says what to write in the cell at x,y."""
        self.cells |= {(y, x): entries[letter] for letter, (x, y) in _steps(move)}

    def latin(self, move: str) -> None:
        """Play a move of Solo, Unequal, Towers or Keen."""
        if move.startswith("S") and "," in move:
            self._fill(map(int, move[1:].split(",")))
        elif move.startswith("S"):
            self._fill(int(digit, 36) for digit in move[1:])
        elif found := re.fullmatch("R([0-9]{1,3}),([0-9]{1,3}),([0-9]{1,3})", move):
            self.cells[int(found[2]), int(found[1])] = int(found[3]) or None

    def pattern(self, move: str) -> None:
        if move.startswith("S"):
            self._fill(map(int, move[1:]))
            return
        for letter, (x, y, width, height) in _steps(move):
            block = self._block(range(y, y + height), range(x, x + width))
            self.cells |= dict.fromkeys(block, {"F": 1, "E": 0, "U": None}[letter])

    def bridges(self, move: str) -> None:
        for letter, numbers in _steps(move):
            span = self._between(*numbers[:4]) if letter in ("L", "N") else []
            for site in map(site_between, span, span[1:]):
                if letter == "N":
                    _toggle(self.links, site, 0)
                else:
                    self.links[site] = numbers[4] or None

    def dominosa(self, move: str) -> None:
        if move.startswith("S"):
            self.partner, self.borders = {}, {}
        for letter, numbers in _steps(move):
            one, other = (divmod(number, self.puzzle.width) for number in numbers)
            if letter == "E":
                _toggle(self.borders, site_between(one, other), 1)
                continue
            is_there = self.partner.get(one) == other
            self.partner = {a: b for a, b in self.partner.items() if not {a, b} & {one, other}}
            self.partner |= {} if is_there else {one: other}

    def outline_dominoes(self) -> None:
        self.borders |= dict.fromkeys(_sides([*self.partner, *self.partner.values()]), 1)
        self.borders |= {site_between(*pair): 0 for pair in self.partner.items()}

    def filling(self, move: str) -> None:
        if move.startswith("s"):
            self._fill(map(int, move[1:]))
            return
        places, _, value = move.partition("_")
        for at in places.split(","):
            self.cells[divmod(int(at), self.puzzle.width)] = int(value) or None

    def galaxies(self, move: str) -> None:
        for letter, numbers in _steps(move):
            if letter == "E":
                _toggle(self.borders, (numbers[1], numbers[0]), 1)

    def light_up(self, move: str) -> None:
        for letter, (x, y) in _steps(move):
            _toggle(self.cells, (y, x), "○" if letter == "L" else EMPTY)

    def loopy(self, move: str) -> None:
        sides = list(dict.fromkeys(_sides(self.everywhere)))  # numbered as they are first met
        for number, state in re.findall("([0-9]{1,6})([ynu])", move):
            self.borders[sides[int(number)]] = {"y": 1, "n": 0, "u": None}[state]

    def magnets(self, move: str) -> None:
        poles = {"+": ("+", "−"), "-": ("−", "+"), ".": (EMPTY, EMPTY)}
        for letter, (x, y) in _steps(move):
            own, opposite = (None, None) if letter in (" ", "?") else poles[letter]
            for domino in self.puzzle.items(Form.REGION):
                if (y, x) in domino.cells:
                    self.cells |= dict.fromkeys(domino.cells, opposite)
            self.cells[y, x] = own

    def mosaic(self, move: str) -> None:
        """Play a click, which goes through the three states, or a drag, which paints blanks."""
        states: list[Entry] = [None, SOLID, EMPTY]
        if move.startswith("s"):
            bits = "".join(f"{int(digit, 16):04b}" for digit in move[1:])
            self._fill(SOLID if bit == "1" else EMPTY for bit in bits)
            return
        for letter, (x, y, *drag) in _steps(move):
            if drag:
                for cell in self._between(x, y, *drag[:2]):
                    self.cells[cell] = self.cells.get(cell) or states[drag[2]]
            else:
                turns = states.index(self.cells.get((y, x))) + (2 if letter == "T" else 1)
                self.cells[y, x] = states[turns % 3]

    def palisade(self, move: str) -> None:
        """Play bits of a cell: 0 to 3 are its borders, and 4 to 7 the lack of them.

        Each step is sent for both cells, so only the right and the lower side of each count.
        """
        if move.startswith("S"):
            for cell, sign in zip(self.everywhere, move[1:], strict=False):
                self.borders[_side(cell, "right")] = ord(sign) >> 1 & 1
                self.borders[_side(cell, "down")] = ord(sign) >> 2 & 1
        for x, y, bits in re.findall("F([0-9]{1,3}),([0-9]{1,3}),([0-9]{1,3})", move):
            for bit, way in ((1, "right"), (2, "down"), (5, "right"), (6, "down")):
                if int(bits) >> bit & 1:
                    _toggle(self.borders, _side((int(y), int(x)), way), 1 if bit < 4 else 0)

    def pearl(self, move: str) -> None:
        """Play steps that are sent for both cells, so only the right and the lower side count."""
        for letter, (bits, x, y) in _steps(move):
            for bit, way in ((1, "right"), (8, "down")):
                site = _side((y, x), way)
                if letter == "R":
                    self.links[site] = 1 if bits & bit else None
                elif bits & bit and letter in ("F", "M"):
                    _toggle(self.links, site, 1 if letter == "F" else 0)
                elif bits & bit:
                    self.links[site] = 1 if letter == "L" else None

    def range_game(self, move: str) -> None:
        for letter, row, column in re.findall("([WBE]),([0-9]{1,3}),([0-9]{1,3})", move):
            self.cells[int(row), int(column)] = {"W": EMPTY, "B": SOLID, "E": None}[letter]

    def rectangles(self, move: str) -> None:
        if move.startswith("S"):
            sides = [_side(cell, "left") for cell in self.everywhere if cell[1]]
            sides += [_side(cell, "up") for cell in self.everywhere if cell[0]]
            self.borders = dict(zip(sides, map(int, move[1:]), strict=False))
            return
        for letter, (x, y, *size) in _steps(move):
            if not size:
                _toggle(self.borders, _side((y, x), "up" if letter == "H" else "left"), 1)
                continue
            block = self._block(range(y, y + size[1]), range(x, x + size[0]))
            for site, times in Counter(_sides(block)).items():
                if times == 2 or letter == "R":
                    self.borders[site] = 1 if times == 1 else None

    def signpost(self, move: str) -> None:
        if move.startswith("S"):
            self._fill(int(n) if n else None for n in re.findall("([0-9]*)[a-h]", move[1:]))
            return
        for letter, (x, y, *end) in _steps(move):
            if end:
                self.partner = {a: b for a, b in self.partner.items() if b != (end[1], end[0])}
                self.partner[y, x] = end[1], end[0]
            else:
                cut = set(self._path_through((y, x))) if letter == "X" else {(y, x)}
                self.partner = {a: b for a, b in self.partner.items() if not {a, b} & cut}

    def _path_through(self, cell: Position) -> list[Position]:
        path, before = [cell], {b: a for a, b in self.partner.items()}
        while path[-1] in self.partner and self.partner[path[-1]] not in path:
            path.append(self.partner[path[-1]])
        while path[0] in before and before[path[0]] not in path:
            path.insert(0, before[path[0]])
        return path

    def number_paths(self) -> None:
        """Number the cells of each path that takes in a given number."""
        for site, label in self.puzzle.labels().items():
            cell, given = cell_at(site), label.number()
            if given is not None and len(path := self._path_through(cell)) > 1:
                self.cells |= {each: n for n, each in enumerate(path, given - path.index(cell))}

    def singles(self, move: str) -> None:
        self._write(move, {"B": SOLID, "C": EMPTY, "E": None})

    def slant(self, move: str) -> None:
        self._write(move, {"\\": "╲", "/": "╱", "C": None})

    def tents(self, move: str) -> None:
        if move.startswith("S"):
            self._fill([EMPTY] * len(self.everywhere))
        self._write(move, {"T": "▲", "N": EMPTY, "B": None})

    def tracks(self, move: str) -> None:
        for letters, (x, y) in _steps(move):
            if letters[1:] in WAYS:
                self.links[_side((y, x), WAYS[letters[1:]])] = {"T": 1, "N": 0}.get(letters[0])

    def undead(self, move: str) -> None:
        mirrors = (Label([], "╲"), Label([], "╱"))
        free = [c for c in self.everywhere if self.puzzle.label_at(site_of_cell(c)) not in mirrors]
        for letter, (number,) in _steps(move):
            if letter.isupper():
                self.cells[free[number]] = None if letter == "E" else letter

    def unruly(self, move: str) -> None:
        if move.startswith("S"):
            self._fill(map(int, move[1:]))
        elif found := re.fullmatch("P([-01]),([0-9]{1,3}),([0-9]{1,3})", move):
            self.cells[int(found[3]), int(found[2])] = None if found[1] == "-" else int(found[1])
