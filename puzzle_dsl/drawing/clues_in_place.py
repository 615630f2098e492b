"""How a solved puzzle shows a clue and a value in one cell, for writing it and for reading it."""

from __future__ import annotations

from puzzle_dsl.model.alphabet import TYPED
from puzzle_dsl.model.clues import EdgeClue, RegionClue, SiteClue
from puzzle_dsl.model.geometry import Site, is_cell, site_of_cell
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.model import Model

PRINTED = {"o": "○", "*": "●"}


def is_pictorial(model: Model) -> bool:
    """Whether its answer is more than a number in each cell."""
    labels = [clue for clue in model.grid_clues() if isinstance(clue, SiteClue)]
    has_signs = any(
        clue.value is None or clue.label.symbol or clue.label.heading or not is_cell(clue.site)
        for clue in labels
    )
    return model.rules.grid is not None and (has_signs or not model.rules.has_numbers_only())


def needs_lattice(model: Model) -> bool:
    """Whether something in its answer stands between the cells."""
    return model.rules.has_edges() or (
        is_pictorial(model)
        and any(
            isinstance(clue, EdgeClue) or (isinstance(clue, SiteClue) and not is_cell(clue.site))
            for clue in model.grid_clues()
        )
    )


def label_text(label: Label, is_unicode: bool) -> str:
    symbol = (
        PRINTED.get(label.symbol, label.symbol)
        if is_unicode
        else TYPED.get(label.symbol, label.symbol)
    )
    return Label(label.numbers, symbol, label.heading).text(not is_unicode)


def notes_of(model: Model, is_unicode: bool) -> dict[Site, str]:
    """A region's number stands in the first of its cells that has no other clue."""
    notes = {site: label_text(label, is_unicode) for site, label in model.labels().items()}
    for clue in model.grid_clues():
        if isinstance(clue, RegionClue) and clue.shown():
            free = [site for site in map(site_of_cell, sorted(clue.cells)) if site not in notes]
            notes |= dict.fromkeys(free[:1], clue.shown())
    return notes


def with_note(value: str, note: str, empty: str) -> str:
    """`empty` is how the value that is drawn as nothing is written."""
    if not note or value == empty:
        return note or value
    return f"{value}({note})" if value[-1].isalnum() or value == "?" else value + note


def without_note(text: str, note: str) -> str | None:
    """What is left for the value; None if the note is not there."""
    for ending in (f"({note})", note):
        if note and text.endswith(ending):
            return text.removesuffix(ending)
    return None
