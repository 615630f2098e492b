"""Clues and rules in the puzzle's own words."""

from __future__ import annotations

import re

from puzzle_dsl.formats.draft import margin_of, symbol
from puzzle_dsl.model.grid import cell_name, line_name
from puzzle_dsl.model.model import Clue, Given, Model
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Compare, Constant, Sum, Term, Variable

_MOST_LISTED = 10
_LONGEST_RULE = 100
_WORDS = re.compile(r'#\s*["“„]([^"“”]{1,200})["”“]\s*$')


def listed(items: list[str], joint: str = "and", most: int = _MOST_LISTED) -> str:
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return (
        f" {joint} ".join([", ".join(items[:-1]), items[-1]]) if len(items) > 1 else "".join(items)
    )


def place_words(model: Model, place: Place) -> str:
    file, line, _ = place.locate(model.source)
    return f"line {line}" if place.source is None else f"{file}, line {line}"


def rule_text(model: Model, place: Place) -> str:
    rule = place.line_text(model.source)[place.column - 1 :].partition("#")[0].strip()
    rule = re.sub(r" and draw\(.*", "", rule)
    return rule if len(rule) <= _LONGEST_RULE else f"{rule[:_LONGEST_RULE]}..."


def rule_words(model: Model, place: Place) -> str:
    """What a comment in quotes, at the end of a constraint's line, says that it means."""
    found = _WORDS.search(place.line_text(model.source))
    return found[1] if found else ""


def clue_name(model: Model, clue: Given | Clue) -> str:
    if isinstance(clue, Given):
        return f"the given {symbol(model, clue.value)} in {model.rules.names[clue.variable]}"
    cells = [cell_name(*cell) for cell in clue.cells]
    if clue.kind == "statement":
        return rule_text(model, clue.place)
    if clue.kind == "cell":
        return f"the {clue.shown()} in {cells[0]}"
    if clue.kind == "edge" and clue.label == "<":
        return f"{cells[0]} < {cells[1]}"
    if clue.kind in ("edge", "unmarked"):
        mark = f"the {clue.label}" if clue.label else "the lack of a mark"
        return f"{mark} between {cells[0]} and {cells[1]}"
    if clue.kind == "margin":
        rule = "" if clue.picture == "board" else f"{clue.picture.replace('_', '-')} "
        return f"the {rule}clue {clue.shown()} of {line_name(*margin_of(clue))}"
    if clue.kind == "hole":
        heading = {"down": " down", "right": " across", "": ""}[clue.label]
        return f"the {clue.shown()}{heading} in {cell_name(*clue.hole)}"
    subject = next((each.subject for each in clue.requirements), "") or f"region {clue.label}"
    return f"{subject} = {clue.shown()}" if clue.shown() else subject


def total_in(truth: Term) -> tuple[Term, int] | None:
    """The two sides, if the truth says that something equals a fixed number."""
    if not isinstance(truth, Compare) or truth.relation != "==":
        return None
    total, wanted = sorted(truth.operands, key=lambda side: isinstance(side, Constant))
    return (total, wanted.low) if isinstance(wanted, Constant) else None


def is_sum_of_cells(term: Term) -> bool:
    return (
        isinstance(term, Sum)
        and term.constant == 0
        and set(term.weights) == {1}
        and all(isinstance(operand, Variable) for operand in term.operands)
    )
