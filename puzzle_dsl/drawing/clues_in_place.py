"""How a solved puzzle shows a clue and a value in one cell, for writing it and for reading it."""

from __future__ import annotations

from puzzle_dsl.model.alphabet import TYPED
from puzzle_dsl.model.clues import EdgeClue, RegionClue
from puzzle_dsl.model.geometry import Site, is_cell, site_of_cell
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.model import Model

PRINTED = {"o": "○", "*": "●"}


def is_pictorial(model: Model) -> bool:
    """Whether the puzzle's answer is more than a number in each cell."""
    has_signs = any(
        not (label.is_plain_number() and is_cell(site)) for site, label in model.labels().items()
    )
    return model.rules.grid is not None and (has_signs or not model.rules.has_numbers_only())


def needs_lattice(model: Model) -> bool:
    """Whether something in the puzzle's answer stands between the cells."""
    has_marks = any(isinstance(clue, EdgeClue) for clue in model.grid_clues())
    is_between = has_marks or not all(map(is_cell, model.labels()))
    return model.rules.has_edges() or (is_between and is_pictorial(model))


def label_text(label: Label, is_unicode: bool) -> str:
    symbol = (PRINTED if is_unicode else TYPED).get(label.symbol, label.symbol)
    return Label(label.numbers, symbol, label.heading).text(not is_unicode)


def notes_of(model: Model, is_unicode: bool) -> dict[Site, str]:
    """The clues' texts by site. A region's number stands in its first cell with no other clue."""
    notes = {site: label_text(label, is_unicode) for site, label in model.labels().items()}
    for clue in model.grid_clues():
        if isinstance(clue, RegionClue) and clue.shown():
            free = [site for site in map(site_of_cell, sorted(clue.cells)) if site not in notes]
            notes |= dict.fromkeys(free[:1], clue.shown())
    return notes


def with_note(value: str, note: str, empty: str) -> str:
    """The text of a cell with a value and a clue. The value `empty` is drawn as nothing."""
    if not note or value == empty:
        return note or value
    return f"{value}({note})" if value[-1].isalnum() or value == "?" else value + note


def without_note(text: str, note: str) -> str | None:
    """The text of a cell without its clue; None if the clue is not there."""
    for ending in (f"({note})", note):
        if note and text.endswith(ending):
            return text.removesuffix(ending)
    return None
