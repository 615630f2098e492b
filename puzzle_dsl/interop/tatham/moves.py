"""A saved game's moves, played one after another into the player's entries."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import product

from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.geometry import HEADINGS, Position, Site, site_between, site_of_cell

_STEP = re.compile(r"(.*?)([0-9]{1,4}(?:[,-][0-9]{1,4})*)", re.DOTALL)
# The games in which a letter writes something in the cell at x,y. "" rubs it out.
_WRITTEN = {
    "magnets": {"+": "+", "-": "−", ".": EMPTY, " ": "", "?": ""},
    "singles": {"B": SOLID, "C": EMPTY, "E": ""},
    "slant": {"\\": "╲", "/": "╱", "C": ""},
    "tents": {"T": "▲", "N": EMPTY, "B": ""},
}
_WAYS = {"R": "right", "U": "up", "L": "left", "D": "down"}


def _steps(move: str) -> Iterator[tuple[str, list[int]]]:
    """Each step's letters and numbers."""
    for piece in move.split(";"):
        if found := _STEP.fullmatch(piece):
            yield found[1], list(map(int, re.split("[,-]", found[2])))


def _side(cell: Position, way: str) -> Site:
    (y, x), (down, across) = site_of_cell(cell), HEADINGS[way]
    return y + down, x + across


def _toggle(entries: dict[Site, str], key: Site, text: str) -> None:
    entries[key] = "" if entries.get(key) == text else text


class Player:
    """Its `cells`, `links` and `borders` have "" where an entry has been rubbed out."""

    def __init__(self, game: str, puzzle: Draft) -> None:
        self.game, self.puzzle = game, puzzle
        self.everywhere = list(product(range(puzzle.height), range(puzzle.width)))
        self.cells: dict[Position, str] = {}
        self.links: dict[Site, str] = {}
        self.borders: dict[Site, str] = {}
        self.partner: dict[Position, Position] = {}  # in a domino, or next along a path

    def play(self, move: str) -> None:
        method: Callable[[str], None] = getattr(self, f"_{self.game}", self._numbers)
        (self._letters if self.game in _WRITTEN else method)(move)

    def entries(self) -> Draft:
        if self.game == "dominosa":
            self._draw_dominoes()
        elif self.game == "signpost":
            self._number_paths()
        own = {"cells": self.cells, "links": self.links, "borders": self.borders}
        kept = {
            name: {at: text for at, text in drawn.items() if text} for name, drawn in own.items()
        }
        return Draft(self.puzzle.height, self.puzzle.width).but(**kept)

    def _fill(self, texts: list[str]) -> None:
        self.cells = dict(zip(self.everywhere, texts, strict=False))

    def _numbers(self, move: str) -> None:
        if move.startswith("S"):
            self._fill(move[1:].split(",") if "," in move else [str(int(n, 36)) for n in move[1:]])
        elif found := re.fullmatch("R([0-9]{1,3}),([0-9]{1,3}),([0-9]{1,3})", move):
            self.cells[int(found[2]), int(found[1])] = found[3].lstrip("0")

    def _letters(self, move: str) -> None:
        if move.startswith("S") and self.game == "tents":
            self._fill([EMPTY] * len(self.everywhere))
        for letter, (x, y) in _steps(move):
            text = self.cells[y, x] = _WRITTEN[self.game][letter]
            for cells, _ in self.puzzle.regions.get("regions", []):
                if (y, x) in cells:
                    self.cells[cells[cells[0] == (y, x)]] = {"+": "−", "−": "+"}.get(text, text)

    def _pattern(self, move: str) -> None:
        if move.startswith("S"):
            self._fill(list(move[1:]))
            return
        for letter, (x, y, width, height) in _steps(move):
            block = [
                (r, c) for r, c in self.everywhere if 0 <= r - y < height and 0 <= c - x < width
            ]
            self.cells |= dict.fromkeys(block, {"F": "1", "E": "0", "U": ""}[letter])

    def _bridges(self, move: str) -> None:
        for letter, numbers in _steps(move):
            if letter in ("L", "N"):
                (left, right), (top, bottom) = sorted(numbers[0:4:2]), sorted(numbers[1:4:2])
                span = [
                    (r, c) for r, c in self.everywhere if top <= r <= bottom and left <= c <= right
                ]
                for site in map(site_between, span, span[1:]):
                    if letter == "N":
                        _toggle(self.links, site, "0")
                    else:
                        self.links[site] = str(numbers[4] or "")

    def _dominosa(self, move: str) -> None:
        if move.startswith("S"):
            self.partner, self.borders = {}, {}
        for letter, numbers in _steps(move):
            one, other = (divmod(number, self.puzzle.width) for number in numbers)
            if letter == "E":
                _toggle(self.borders, site_between(one, other), "1")
                continue
            is_there = self.partner.get(one) == other
            self.partner = {a: b for a, b in self.partner.items() if not {a, b} & {one, other}}
            self.partner |= {} if is_there else {one: other}

    def _draw_dominoes(self) -> None:
        for pair in self.partner.items():
            self.borders |= {_side(cell, way): "1" for cell in pair for way in _WAYS.values()}
        self.borders |= {site_between(*pair): "0" for pair in self.partner.items()}

    def _filling(self, move: str) -> None:
        if move.startswith("s"):
            self._fill(list(move[1:]))
            return
        places, _, value = move.partition("_")
        self.cells |= {
            divmod(int(at), self.puzzle.width): value.lstrip("0") for at in places.split(",")
        }

    def _galaxies(self, move: str) -> None:
        for letter, numbers in _steps(move):
            if letter == "E":
                _toggle(self.borders, (numbers[1], numbers[0]), "1")

    def _lightup(self, move: str) -> None:
        for letter, (x, y) in _steps(move):
            _toggle(self.cells, (y, x), "○" if letter == "L" else EMPTY)

    def _loopy(self, move: str) -> None:
        """Sides are numbered as they are first met, going round each cell in turn."""
        ways = ("up", "right", "down", "left")
        sides = list(dict.fromkeys(_side(cell, way) for cell in self.everywhere for way in ways))
        for number, state in re.findall("([0-9]{1,6})([ynu])", move):
            self.borders[sides[int(number)]] = {"y": "1", "n": "0", "u": ""}[state]

    def _mosaic(self, move: str) -> None:
        """A click goes through the three states, and a drag paints towards where it began."""
        states = ["", SOLID, EMPTY]
        if move.startswith("s"):
            bits = "".join(f"{int(digit, 16):04b}" for digit in move[1:])
            self._fill([SOLID if bit == "1" else EMPTY for bit in bits])
            return
        for letter, (x, y, *drag) in _steps(move):
            if not drag:
                turns = states.index(self.cells.get((y, x), "")) + (2 if letter == "T" else 1)
                self.cells[y, x] = states[turns % 3]
                continue
            (left, right), (top, bottom) = sorted((x, drag[0])), sorted((y, drag[1]))
            for r, c in self.everywhere:
                if top <= r <= bottom and left <= c <= right and not self.cells.get((r, c)):
                    self.cells[r, c] = states[drag[2]]

    def _palisade(self, move: str) -> None:
        """Bits 0 to 3 are a cell's borders, and 4 to 7 the lack of them.

        Each is sent for both cells.
        """
        if move.startswith("S"):
            for cell, sign in zip(self.everywhere, move[1:], strict=False):
                self.borders[_side(cell, "right")] = str(ord(sign) >> 1 & 1)
                self.borders[_side(cell, "down")] = str(ord(sign) >> 2 & 1)
        for x, y, bits in re.findall("F([0-9]{1,3}),([0-9]{1,3}),([0-9]{1,3})", move):
            for bit, way, text in (
                (2, "right", "1"),
                (4, "down", "1"),
                (32, "right", "0"),
                (64, "down", "0"),
            ):
                if int(bits) & bit:
                    _toggle(self.borders, _side((int(y), int(x)), way), text)

    def _pearl(self, move: str) -> None:
        """Each step is sent for both cells, so only the right and the lower side of each count."""
        for letter, (bits, x, y) in _steps(move):
            for bit, way in ((1, "right"), (8, "down")):
                site = _side((y, x), way)
                if letter == "R":
                    self.links[site] = "1" if bits & bit else ""
                elif bits & bit and letter in ("F", "M"):
                    _toggle(self.links, site, "1" if letter == "F" else "0")
                elif bits & bit:
                    self.links[site] = "1" if letter == "L" else ""

    def _range(self, move: str) -> None:
        for letter, row, column in re.findall("([WBE]),([0-9]{1,3}),([0-9]{1,3})", move):
            self.cells[int(row), int(column)] = {"W": EMPTY, "B": SOLID, "E": ""}[letter]

    def _rect(self, move: str) -> None:
        if move.startswith("S"):
            sides = [_side(cell, "left") for cell in self.everywhere if cell[1]]
            sides += [_side(cell, "up") for cell in self.everywhere if cell[0]]
            self.borders = dict(zip(sides, move[1:], strict=False))
            return
        for letter, (x, y, *size) in _steps(move):
            if not size:
                _toggle(self.borders, _side((y, x), "up" if letter == "H" else "left"), "1")
                continue
            block = [
                (r, c) for r, c in self.everywhere if 0 <= r - y < size[1] and 0 <= c - x < size[0]
            ]
            sides = [_side(cell, way) for cell in block for way in _WAYS.values()]
            for site, times in Counter(sides).items():
                if times == 2 or letter == "R":
                    self.borders[site] = "1" if times == 1 else ""

    def _signpost(self, move: str) -> None:
        if move.startswith("S"):
            self._fill(re.findall("([0-9]*)[a-h]", move[1:]))
            return
        for letter, (x, y, *end) in _steps(move):
            cut = self._path_through((y, x)) if letter == "X" else [(y, x)]
            if end:
                self.partner = {a: b for a, b in self.partner.items() if b != (end[1], end[0])}
                self.partner[y, x] = end[1], end[0]
            else:
                self.partner = {
                    a: b for a, b in self.partner.items() if a not in cut and b not in cut
                }

    def _path_through(self, cell: Position) -> list[Position]:
        path, before = [cell], {b: a for a, b in self.partner.items()}
        while path[-1] in self.partner and self.partner[path[-1]] not in path:
            path.append(self.partner[path[-1]])
        while path[0] in before and before[path[0]] not in path:
            path.insert(0, before[path[0]])
        return path

    def _number_paths(self) -> None:
        """A path has numbers once it takes in a given one."""
        for cell, text in self.puzzle.cells.items():
            if (given := re.match("[0-9]+", text)) and len(path := self._path_through(cell)) > 1:
                first = int(given[0]) - path.index(cell)
                self.cells |= {each: str(number) for number, each in enumerate(path, first)}

    def _tracks(self, move: str) -> None:
        for letters, (x, y) in _steps(move):
            letter, way = letters[:1], letters[1:]
            if way in _WAYS:
                self.links[_side((y, x), _WAYS[way])] = {"T": "1", "N": "0"}.get(letter, "")

    def _undead(self, move: str) -> None:
        free = [cell for cell in self.everywhere if self.puzzle.cells.get(cell) not in ("╲", "╱")]
        for letter, (number,) in _steps(move):
            if letter.isupper():
                self.cells[free[number]] = letter.strip("E")

    def _unruly(self, move: str) -> None:
        if move.startswith("S"):
            self._fill(list(move[1:]))
        elif found := re.fullmatch("P([-01]),([0-9]{1,3}),([0-9]{1,3})", move):
            self.cells[int(found[3]), int(found[2])] = found[1].strip("-")
