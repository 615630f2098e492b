"""Penpa's genre tags, beside the library's rule sets."""

from __future__ import annotations

import re
from typing import NamedTuple

from puzzle_dsl.dsl.rule_sets import library_name, library_names

# Those that are not a library name without its hyphens. Penpa's own spelling comes first.
_TAGS = {
    "classic": "sudoku",
    "irregular": "jigsaw",
    "thermo": "thermometer",
    "evenodd": "odd-even",
    "consecutive": "kropki(all_black=false)",
    "consecutivepairs": "kropki(negative=false)",
    "tomtom": "kenken",
    "calcudoku": "kenken",
    "spiralgalaxies": "galaxies",
    "kuromasu": "kurodoko",
    "hashiwokakero": "hashi",
    "slant": "gokigen",
    "yajikazu": "yajisan-kazusan",
    "light up": "akari",
}
_SAY_NO_RULE = ("alphabet", "noconflict", "non-alphanumeric", "puzzlink")
# What our links carry, so that they come back with their params, or at least as a drawing.
OWN_RULES = "own rules"
_USE = re.compile(r'use ([a-z0-9_-]+)(\((?:[\w=, \[\]-]|"\w*")*\))?')
_GRID = re.compile(r"grid of -?[0-9]{1,9}\.\.-?[0-9]{1,9}")


class Tagged(NamedTuple):
    uses: list[str]
    unknown: list[str]  # the tags that stand for no rules
    is_ours: bool = False
    has_own_rules: bool = False  # which are only drawn
    grid: str = ""  # the statement that lays it, if no rule set does


def _letters(text: str) -> str:
    return re.sub("[^a-z0-9]", "", text.lower().partition("(")[0])


def rule_set_for(tag: str) -> str:
    """What follows `use`, or "" if the library has no such rules."""
    known = {_letters(name): name.replace("_", "-") for name in library_names()}
    known |= {_letters(name): rules for name, rules in _TAGS.items()}
    return known.get(_letters(tag), "")


def rules_in(tags: list[str]) -> Tagged:
    stated = [tag[4:] for tag in tags if (use := _USE.fullmatch(tag)) and library_name(use[1])]
    if stated or OWN_RULES in tags:
        return Tagged(stated, [], True, OWN_RULES in tags, next(filter(_GRID.fullmatch, tags), ""))
    found = list(dict.fromkeys(filter(None, map(rule_set_for, tags))))
    if "sudoku" in found and {"jigsaw", "latin"} & set(found):
        found.remove("sudoku")
    return Tagged(found, [tag for tag in tags if not rule_set_for(tag) and tag not in _SAY_NO_RULE])


def tag_for(name: str) -> str:
    own = name.replace("_", "-")
    return next((tag for tag, rules in _TAGS.items() if rules == own), _letters(own))
