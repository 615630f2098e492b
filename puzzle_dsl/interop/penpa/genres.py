"""Penpa's one table of kinds: its genre tags and its habits, beside the library's rule sets."""

from __future__ import annotations

import re
from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from puzzle_dsl.formats.common.names import LIBRARY_NAMES
from puzzle_dsl.interop.penpa.notation import Symbol
from puzzle_dsl.model.in_force import InForce


class Habit(Enum):
    """What Penpa or its setters do for a kind, and does not follow from the kind's rules."""

    DRAWS_BOXES = auto()  # its walls are boxes that the rules lay
    DRAWS_DIAGONALS = auto()  # its slanting lines are those that the rules shade
    WALLS_PART_VALUES = auto()  # a wall says that its two cells differ
    OMITS_ZERO = auto()  # a margin's 0 is left out
    IMPORTS_WHITE_AS_BLANK = auto()  # from puzz.link, a white clue with no number
    IMPORTS_ON_CORNERS = auto()  # from puzz.link, each cell as a corner
    SEES_FALSE_CONFLICTS = auto()  # it assumes boxes, or takes a lone number for a legend


class Genre(NamedTuple):
    """What is special about one rule set on Penpa+."""

    tags: tuple[str, ...] = ()  # unless that is its name without hyphens; Penpa's own comes first
    habit: Habit | None = None
    param: str = ""  # that a drawing states only in prose or in a legend
    symbol: Symbol | None = None  # for a value, in place of the usual one for its sign


# The squares that variants go on: with boxes, with other regions, and with neither.
BOXED, IRREGULAR, UNBOXED = "sudoku", "jigsaw", "latin"
GENRES = {
    BOXED: Genre(("classic",)),
    IRREGULAR: Genre(("irregular",)),
    "akari": Genre(("light up",), symbol=Symbol(3, "sun_moon", "H")),
    "battleships": Genre(param="fleet"),
    "castle-wall": Genre(habit=Habit.IMPORTS_WHITE_AS_BLANK),
    "diagonal": Genre(habit=Habit.DRAWS_DIAGONALS),
    "easy-as-abc": Genre(param="letters"),
    "fillomino": Genre(habit=Habit.WALLS_PART_VALUES),
    "firefly": Genre(habit=Habit.IMPORTS_ON_CORNERS),
    "galaxies": Genre(("spiralgalaxies",)),
    "gokigen": Genre(("slant",)),
    "hashi": Genre(("hashiwokakero",)),
    "kenken": Genre(("tomtom", "calcudoku"), Habit.SEES_FALSE_CONFLICTS),
    "kropki(all_black=false)": Genre(("consecutive",)),
    "kropki(negative=false)": Genre(("consecutivepairs",)),
    "kurodoko": Genre(("kuromasu",)),
    "minesweeper": Genre(param="mines", symbol=Symbol(4, "sun_moon", "I")),
    "non-consecutive": Genre(habit=Habit.SEES_FALSE_CONFLICTS),
    "nonogram": Genre(habit=Habit.OMITS_ZERO),
    "odd-even": Genre(("evenodd",)),
    "samurai": Genre(habit=Habit.DRAWS_BOXES),
    "star-battle": Genre(habit=Habit.SEES_FALSE_CONFLICTS, param="stars"),
    "thermometer": Genre(("thermo",)),
    "yajisan-kazusan": Genre(("yajikazu",)),
}
_SAY_NO_RULE = ("alphabet", "noconflict", "non-alphanumeric", "puzzlink")
# What our URLs carry, so that they come back with their params, or at least as a drawing.
OWN_RULES = "own rules"
_USE = re.compile(r'use ([a-z0-9_-]+)(\((?:[\w=, \[\]-]|"\w*")*\))?')
_GRID = re.compile(r"grid of -?[0-9]{1,9}\.\.-?[0-9]{1,9}")


class Tagged(NamedTuple):
    """What a puzzle's tags say of its rules."""

    uses: list[str]
    unknown: list[str]  # the tags that stand for no rules
    is_ours: bool = False
    has_own_rules: bool = False  # which are only drawn
    grid: str = ""  # the statement that lays it, if no rule set does


def genre_of(rule_set: str) -> Genre:
    return GENRES.get(rule_set.lower().replace("_", "-"), Genre())


def has_habit(rule_sets: Iterable[str], habit: Habit) -> bool:
    return any(genre_of(name).habit is habit for name in rule_sets)


def declares(rules: InForce, name: str) -> bool:
    return any(name in each.declared for each in [*rules.used, rules.own])


def _letters(text: str) -> str:
    return re.sub("[^a-z0-9]", "", text.lower().partition("(")[0])


def rule_set_for(tag: str) -> str:
    """What follows `use` for a tag, or "" if the library has no such rules."""
    known = {_letters(name): name.replace("_", "-") for name in LIBRARY_NAMES}
    known |= {_letters(own): use for use, genre in GENRES.items() for own in genre.tags}
    return known.get(_letters(tag), "")


def rules_in(tags: list[str]) -> Tagged:
    uses = filter(None, map(_USE.fullmatch, tags))
    stated = [use[0][4:] for use in uses if use[1].replace("-", "_") in LIBRARY_NAMES]
    if stated or OWN_RULES in tags:
        return Tagged(stated, [], True, OWN_RULES in tags, next(filter(_GRID.fullmatch, tags), ""))
    found = list(dict.fromkeys(filter(None, map(rule_set_for, tags))))
    if BOXED in found and {IRREGULAR, UNBOXED} & set(found):
        found.remove(BOXED)
    return Tagged(found, [tag for tag in tags if not rule_set_for(tag) and tag not in _SAY_NO_RULE])


def tag_for(rule_set: str) -> str:
    return next(iter(genre_of(rule_set).tags), _letters(rule_set))
