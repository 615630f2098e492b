"""Penpa's symbols and colours, beside our signs."""

from __future__ import annotations

import re

from puzzle_dsl.interop.common.marks import as_seen
from puzzle_dsl.interop.penpa.sheet import CANDIDATES, DOWN, LEFT, RIGHT, UP, Number, Sheet
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.geometry import Site, cell_at, is_cell

BLACK, LIGHT_GREY = 4, 3
DARK, PALE = (1, BLACK), (LIGHT_GREY, 8)
SHADES = (*DARK, *PALE)
SURFACE_COLOURS = {
    2: "green",
    5: "blue",
    6: "red",
    7: "yellow",
    9: "pink",
    10: "orange",
    11: "purple",
}
TEXT_COLOURS = {2: "green", 3: "grey", 8: "blue", 9: "blue", 10: "red"}
ARROWS = "↑←→↓↖↗↙↘"  # by the digit that ends a number, as in 2_0
_WHITE_CIRCLE, _BLACK_CIRCLE = (6, 11), (7,)
_TAPA = "4"
# By a symbol's name without its size: the signs for its numbers, from 1. Each may have several.
SYMBOLS = {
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
_PLAIN = str.maketrans("∧∨＜＞×xX÷−－–", "^v<>***/---")


def family(name: str) -> str:
    return name if name in SYMBOLS else re.sub("_[A-Z].*", "", name)


def symbol_signs(symbol: tuple[object, str]) -> list[str]:
    number, signs = symbol[0], SYMBOLS.get(family(symbol[1]), [])
    return signs[number - 1].split() if isinstance(number, int) and 0 < number <= len(signs) else []


def plain_value(text: str) -> str:
    """A cage's, such as 12×."""
    return text.replace(" ", "").translate(_PLAIN)


def number_text(number: Number) -> str:
    text = number.text.strip()
    if arrow := re.fullmatch("(.*)_([0-7])", text):
        return (arrow[1] or "?") + ARROWS[int(arrow[2])]
    return ",".join(text.replace(" ", "") if number.mode == _TAPA else text.split())


def readings(sheet: Sheet, site: Site) -> list[str]:
    """What all that is drawn at a place may stand for, the likeliest first. "" says nothing."""
    number = sheet.numbers.get(site)
    symbol = sheet.symbols.get(site)
    surface = sheet.surface_at(site)
    text, turn = as_seen(number_text(number), number.turn) if number else ("", 0)
    if (number and number.mode == CANDIDATES) or (turn and text and not text.isdigit()):
        return []
    small = sheet.small.get(cell_at(site), {}) if is_cell(site) else {}
    if (symbol and symbol[1] == "compass") or (small and min(small) >= UP):
        return ["╳" + ",".join(small.get(part, "?") for part in (UP, RIGHT, DOWN, LEFT))]
    signs = symbol_signs(symbol) if symbol else []
    if symbol and not signs and not text:
        return []
    if number and number.style in _WHITE_CIRCLE + _BLACK_CIRCLE:
        signs = [*signs, "*" if number.style in _BLACK_CIRCLE else "o"]
    if text:
        return _with_a_text(text, signs, surface)
    if signs and not symbol:  # a circle with no number in it
        return [*signs, *["#"] * (surface in DARK), "?"]
    if signs:
        return [*signs, "?"] if "o" in signs else signs
    if surface in DARK:
        return [SOLID, "*", "#"] if surface == BLACK else ["▒", SOLID, "#"]
    return ["▒", "?", SOLID, "#"] if surface in PALE else [] if surface else [""]


def _with_a_text(text: str, signs: list[str], surface: int) -> list[str]:
    """A circle or a shading round a number may be part of the clue, or only its look."""
    if signs and signs[0] in ARROWS:
        return [text + signs[0]]
    known = text.strip("?")
    if surface == BLACK:
        signs = [*signs, "*"]
    elif surface:
        signs = [*signs, "▒"]
    elif text[-1] in ARROWS:
        signs = [*signs, "o"]
    is_bare = text[-1] in ARROWS and text[0] == "?"
    found = [f"[{text}]"] * (surface in DARK) + [
        sign + each for sign in signs for each in (text, known)
    ]
    found += [text[1:]] * is_bare + [text, text.translate(_PLAIN)]
    return found if known else [*found, *["#"] * (surface in DARK)]
