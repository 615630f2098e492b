"""For each rule set, the blocks of its saved file; and what the words of a block of cells mean."""

from __future__ import annotations

from collections.abc import Callable

from puzzle_dsl.model.alphabet import EMPTY, SOLID

Meaning = tuple[str, str]  # a clue and a player's entry. Either may be "".
CONFIGS = {"country_empty": "e"}
_ARROWS = {"0": "", "1": "↑", "2": "↓", "3": "←", "4": "→"}
_SHADES = {"#": SOLID, "+": EMPTY}
_NO_ENTRY = ("+", "-", "=", "%", "c")


def _number(word: str) -> str:
    return "?" if word in ("-", "-2") else "#" if word == "#" else str(int(word))


def _numbers(word: str) -> str:
    return ",".join(map(_number, word.split(",")))


def _clues(table: dict[str, str]) -> Callable[[str], Meaning]:
    return lambda word: (table[word], "")


def _entries(table: dict[str, str]) -> Callable[[str], Meaning]:
    return lambda word: ("", (dict.fromkeys(_NO_ENTRY, "") | table)[word])


def _or_shade(clue: Callable[[str], str]) -> Callable[[str], Meaning]:
    return lambda word: ("", _SHADES[word]) if word in _SHADES else (clue(word), "")


def _given_or_entry(signs: str = "") -> Callable[[str], Meaning]:
    """A given starts with q. The signs stand for the numbers from 0."""

    def meaning(word: str) -> Meaning:
        if word in _NO_ENTRY or word == "q-2":
            return "", EMPTY if word == "-" and signs else ""
        number = int(word.removeprefix("q"))
        text = signs[number] if signs else str(number)
        return (text, "") if word.startswith("q") else ("", text)

    return meaning


def _arrowed(word: str) -> Meaning:
    way, number = word.split(",")
    return _number(number) + _ARROWS[way], ""


def _castle(word: str) -> Meaning:
    way, number, colour = word.split(",")
    sign = ["", "o", "*"][int(colour) & 3]
    if number == "-1":
        return "", ""
    if way == "0" or _number(number) == "?":
        return sign or "?", ""
    return sign + _number(number) + _ARROWS[way], ""


def _weight(word: str) -> Meaning:
    colour, number = word.split(",")
    return {"0": "o", "1": "*"}[colour] + number * (int(number) > 0), ""


def _compass(word: str) -> Meaning:
    if word == "#":
        return word, ""
    right, down, left, up = ("?" if int(n) < 0 else str(int(n)) for n in word.split(","))
    return f"╳{up},{right},{down},{left}", ""


def _choco(word: str) -> Meaning:
    number = word.removeprefix("-").strip(".")
    return "▒" * word.startswith("-") + ("?" if number == "0" else number and _number(number)), ""


def _bend(word: str) -> Meaning:
    if word.startswith("o"):
        return "o" + (word[1:] and _number(word[1:]).strip("?")), ""
    return "" if word in ("-", "_") else _ARROWS[word], ""


def _snake(word: str) -> Meaning:
    return ["", "o", "*", ""][int(word) & 3], ["", SOLID, EMPTY][int(word) >> 2 & 3]


WORDS: dict[str, Callable[[str], Meaning]] = {
    "number": lambda word: (_number(word), ""),
    "known": lambda word: (_number(word).strip("?"), ""),
    "circled": lambda word: (_number(word).replace("?", "o"), ""),
    "numbers": lambda word: (_numbers(word), ""),
    "number_or_shade": _or_shade(_number),
    "numbers_or_shade": _or_shade(_numbers),
    "wall_or_lamp": lambda word: (
        ("", "○") if word == "#" else _or_shade(lambda w: _number(w).replace("?", "#"))(word)
    ),
    "wall": lambda word: ("#" if word == "5" else _number(word), ""),
    "shade": _entries(_SHADES),
    "entry": lambda word: ("", "" if word in _NO_ENTRY else _number(word)),
    "entry_or_gap": lambda word: (
        "",
        "0" if word == "-" else "" if word in _NO_ENTRY else _number(word),
    ),
    "hole": _clues({"*": "#", "1": "#", "0": ""}),
    "pearl": _clues({"1": "o", "2": "*"}),
    "stone": _clues({"1": "○", "2": "●"}),
    "stone_entry": _entries({"1": "○", "2": "●"}),
    "slant": _entries({"1": "╲", "2": "╱"}),
    "triangle": _entries({"+": EMPTY, "2": "◣", "3": "◢", "4": "◥", "5": "◤"}),
    "maze": _clues({"s": "S", "g": "G", "o": "o", "t": "△"}),
    "pipe": _clues(dict(zip("abcdefg", "+IHLJZF", strict=True)) | {"-": ""}),
    "mat": _clues({"a": "I", "b": "−", "c": "+", "-": "?"}),
    "ship": _clues(dict(zip("-0123456", "█~↑↓←→+o", strict=True))),
    "tree": lambda word: {
        "1": ("T", ""),
        "2": ("▲", ""),
        "3": (EMPTY, ""),
        "A": ("", "▲"),
        "-": ("", EMPTY),
    }[word],
    "pole": lambda word: {
        "#": ("#", ""),
        "q1": ("+", ""),
        "q2": ("−", ""),
        "a1": ("", "+"),
        "a2": ("", "−"),
        "s1": ("", ""),
        "s2": ("", EMPTY),
    }[word],
    "height": _given_or_entry(),
    "letter": _given_or_entry("·ABCDEFGHIJKL"),
    "arrowed": _arrowed,
    "castle": _castle,
    "weight": _weight,
    "compass": _compass,
    "choco": _choco,
    "bend": _bend,
    "snake": _snake,
}
WORDS |= {"digit": WORDS["known"], "given": WORDS["number"]}

# Where a clue is its cell's value, puzz.link's checker passes over a player's marks on it.
GIVING_VALUES = ("digit", "given", "stone", "ship")
_SHADING = "cells:number cells:shade"
_ROOMS = "walls:1 cells:known cells:shade"
_LINES = "cells:number lines"
_AREAS = "cells:number borders"
_DIGITS = "cells:digit cells:entry"
# A block is the name of a method of the reader, and after a colon its arguments.
LAYOUTS = {
    "akari": "cells:wall_or_lamp",
    "aqre": _ROOMS,
    "araf": _AREAS,
    "balance_loop": "cells:weight lines",
    "battleships": "fleet framed:ship cells:shade",
    "castle_wall": "cells:castle lines",
    "cave": _SHADING,
    "compass": "cells:compass borders",
    "country_road": "walls:2 cells:known lines",
    "creek": "corners cells:shade",
    "double_back": "walls:2 cells:hole lines",
    "double_choco": "cells:choco borders",
    "easy_as_abc": "setting:letters framed:letter,1",
    "fillomino": f"{_DIGITS} borders",
    "firefly": "cells:arrowed lines",
    "galaxies": "dots borders",
    "geradeweg": _LINES,
    "gokigen": "corners cells:slant",
    "hashi": _LINES,
    "heyawake": _ROOMS,
    "hitori": _SHADING,
    "kakuro": "totals",
    "kropki": "marks cells:entry",
    "kurodoko": _SHADING,
    "kurotto": "cells:circled cells:shade",
    "lits": "walls:1 cells:shade",
    "magnets": "walls poles",
    "masyu": "cells:pearl lines",
    "minesweeper": _SHADING,
    "moon_or_sun": "walls:2 cells:pearl lines",
    "nanro": "walls:1 cells:given cells:entry_or_gap",
    "nonogram": "stacks",
    "norinori": "walls:1 cells:shade",
    "numberlink": _LINES,
    "nurikabe": "cells:number_or_shade",
    "nurimaze": "rooms cells:maze cells:shade lines",
    "nurimisaki": _SHADING,
    "pipelink": "skip cells:pipe lines",
    "regional_yajilin": "rooms cells:known cells:shade lines",
    "ring_ring": "cells:hole lines",
    "ripple_effect": f"walls {_DIGITS}",
    "sashigane": "cells:bend borders",
    "shakashaka": "cells:wall cells:triangle",
    "shikaku": _AREAS,
    "shimaguni": _ROOMS,
    "simple_loop": "cells:hole lines",
    "skyscrapers": "framed:height,1",
    "slitherlink": "cells:number loop_sides",
    "snake": "framed:snake",
    "star_battle": "setting:stars rooms cells:shade",
    "stostone": _ROOMS,
    "sudoku": _DIGITS,
    "suguru": f"walls {_DIGITS}",
    "sukoro": "cells:given cells:entry_or_gap",
    "tapa": "cells:numbers_or_shade",
    "tapa_like_loop": "cells:numbers lines",
    "tatamibari": "cells:mat borders",
    "tents": "framed:tree",
    "yajilin": "cells:arrowed cells:shade lines",
    "yajisan_kazusan": "cells:arrowed cells:shade",
    "yin_yang": "cells:stone cells:stone_entry",
}
