"""Clues and rules as the puzzle itself puts them, and the shapes of truth that have a phrase."""

from __future__ import annotations

import re

from puzzle_dsl.model.alphabet import EMPTY
from puzzle_dsl.model.clues import Clue, Given
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Compare, Constant, Sum, Term, variables_of

_QUOTED_COMMENT = re.compile(r'#\s*["“„]([^"“”]{1,200})["”“]\s*$')


def quoted_comment(model: Model, place: Place) -> str:
    """The comment in quotes at the end of a constraint's line, which says what it means; or ""."""
    found = _QUOTED_COMMENT.search(place.line_text(model.source))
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


def cells_added(term: Term) -> set[int]:
    """The variables of a term that is just their sum, with each once; or else none."""
    cells = {each.index for each in variables_of(term)}
    return cells if is_sum_of_cells(term) and len(cells) == len(term.operands) else set()


def is_edge(model: Model, variable: int) -> bool:
    """Whether a variable stands on the grid, but in no cell: it is a link or a border."""
    return model.rules.sites[variable] is not None and variable not in model.rules.cell_of


def is_blank(model: Model, variable: int, value: int) -> bool:
    """Whether a player may leave a value unwritten: it is no line, or it is drawn as a dot."""
    if is_edge(model, variable):
        return value == 0
    return model.alphabet_of(variable).show(value) == EMPTY
