"""Clues and rules in the puzzle's own words."""

from __future__ import annotations

import re

from puzzle_dsl.model.clues import Clue, Given
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Compare, Constant, Sum, Term

_WORDS = re.compile(r'#\s*["“„]([^"“”]{1,200})["”“]\s*$')


def place_words(model: Model, place: Place) -> str:
    file, line, _ = place.locate(model.source)
    return f"line {line}" if place.source is None else f"{file}, line {line}"


def rule_words(model: Model, place: Place) -> str:
    """What a comment in quotes, at the end of a constraint's line, says that it means."""
    found = _WORDS.search(place.line_text(model.source))
    return found[1] if found else ""


def clue_name(model: Model, clue: Given | Clue) -> str:
    if isinstance(clue, Given):
        alphabet = model.alphabet_of(clue.variable)
        shown = alphabet.names.get(clue.value) or alphabet.show(clue.value)
        return f"the given {shown} in {model.rules.names[clue.variable]}"
    return clue.name(model.source)


def total_in(truth: Term) -> tuple[Term, int] | None:
    """The two sides, if the truth says that something equals a fixed number."""
    if not isinstance(truth, Compare) or truth.relation != "==":
        return None
    total, wanted = sorted(truth.operands, key=lambda side: isinstance(side, Constant))
    return (total, wanted.low) if isinstance(wanted, Constant) else None


def is_sum_of_cells(term: Term) -> bool:
    return isinstance(term, Sum) and term.is_of_variables()


def is_blank(model: Model, variable: int, value: int) -> bool:
    """Whether a player may leave it unwritten: it is no line, or a value that is drawn as a dot."""
    if model.rules.sites[variable] is not None and variable not in model.rules.cell_of:
        return value == 0
    return model.alphabet_of(variable).show(value) == "·"
