"""Penpa's symbols, colours and styles, beside our signs, for the reader and the writer."""

from __future__ import annotations

import re
from typing import NamedTuple

from puzzle_dsl.model.alphabet import EMPTY, SOLID

GREEN, LIGHT_GREY, BLACK = 2, 3, 4  # a cell's surface
DARK, PALE = (1, BLACK), (LIGHT_GREY, 8)
SHADES = (*DARK, *PALE)
SURFACE_COLOURS = {GREEN: "green", 5: "blue", 6: "red", 7: "yellow", 9: "pink"}
SURFACE_COLOURS |= {10: "orange", 11: "purple"}
PLAIN, WHITE, ON_PAPER, IN_A_CIRCLE, IN_A_DISC = 1, 4, 5, 6, 7  # a text's style
CIRCLED = {IN_A_CIRCLE: "o", IN_A_DISC: "*", 11: "o"}
TEXT_COLOURS = {2: "green", 3: "grey", 8: "blue", 9: "blue", 10: "red"}
NORMAL, WITH_ARROW, CLUSTER, MEDIUM, CANDIDATES = "1", "2", "4", "6", "7"  # a text's mode
ARROWS = "↑←→↓↖↗↙↘"  # by the digit that ends a text, as in 2_0
WALL, GREY_LINE, DASHES, DOUBLE, NO_LINE = 2, 5, 10, 30, 98  # a line's style
THIN, DOTTED = (1, 11, 12, 13, 80), (12, 13)
LINE_COLOURS = {WALL: "black", 3: "green", 8: "red", 9: "blue", 21: "black", DOUBLE: "green"}
TOP_LEFT, TOP_RIGHT, BOTTOM_LEFT, BOTTOM_RIGHT, UP, RIGHT, LEFT, DOWN = range(8)  # within a cell
QUARTERS = {"up": UP, "right": RIGHT, "down": DOWN, "left": LEFT}
TOTALS = {"down": (BOTTOM_LEFT, DOWN), "right": (TOP_RIGHT, RIGHT)}  # the usual part first
# By a symbol's name without its size: the signs for its numbers, from 1. Each may have several.
_SIGNS = {
    "circle": ["o ○", "* ●", "", "", "", "", "", "o ○"],
    "bars": ["o", "o", "o", "o"],
    "sun_moon": ["o", "*", "○", "●", "●"],
    "tents": ["T", "▲", EMPTY, EMPTY],
    "star": ["★"] * 3,
    "battleship": ["o", f"+ {SOLID}", "←", "↑", "→", "↓", "~", "~"],
    "math": ["", "+", "−"],
    "line": ["− H", "I", "╲", "╱", "+"],
    "tri": ["◤", "◣", "◢", "◥"],
    "triup": ["△"] * 4,
    "ox": ["o", "△", "", EMPTY, "", "", EMPTY, EMPTY],
    "inequality": ["<", "^", ">", "v"] * 2,
    "firefly": ["→", "↓", "←", "↑", "?"],
    "arrow": ["←", "↖", "↑", "↗", "→", "↘", "↓", "↙"],
    "arrow_fouredge": [],
    "square": ["", SOLID],
}


class Symbol(NamedTuple):
    """One of Penpa's shapes. Its number is its colour or the way that it faces."""

    number: object  # some have a list
    name: str
    letter: str = ""  # by which the checker knows it

    def family(self) -> str:
        """The name without its size."""
        return self.name if self.name in _SIGNS else re.sub("_[A-Z].*", "", self.name)

    def signs(self) -> list[str]:
        """Our signs that it may stand for."""
        number, signs = self.number, _SIGNS.get(self.family(), [])
        if isinstance(number, int) and 0 < number <= len(signs):
            return signs[number - 1].split()
        return []


def symbol_for(sign: str, name: str, letter: str = "") -> Symbol:
    """The first symbol of this name that stands for the sign."""
    symbols = (Symbol(number, name, letter) for number in range(1, 9))
    return next(symbol for symbol in symbols if sign in symbol.signs())


NO_SYMBOL = Symbol(0, "")
CUT_IN_TWO, CUT_IN_FOUR = Symbol(1, "kakuro"), Symbol(1, "compass")
# By the checker's letter: what its settings call such an entry, and the name of the symbol.
CHECKED = {"A": ("circle", "circle_M"), "B": ("tri", "tri"), "D": ("battleship", "battleship_B")}
CHECKED |= {"E": ("star", "star"), "F": ("tent", "tents"), "G": ("math", "math")}
CHECKED |= {"H": ("akari", "sun_moon"), "I": ("mine", "sun_moon")}
# The symbols that we write: for the values that the checker knows, and for other signs.
OF_VALUES = {
    sign: symbol_for(sign, CHECKED[letter][1], letter)
    for letter, signs in {"A": "○●", "B": "◤◣◢◥", "F": "▲", "G": "+−"}.items()
    for sign in signs
} | {"★": Symbol(2, "star", "E")}
_NAMES = {"T": "tents", "△": "triup_M", "╲": "line", "╱": "line", "~": "battleship_B"}
OF_CLUES = {sign: symbol_for(sign, name) for sign, name in _NAMES.items()}
OF_NOTHING = Symbol(8, "ox_B")  # a given that says that its cell is empty
