"""What a puzzle's pictures show, to compare with those of a link that was written and read back."""

from __future__ import annotations

from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.pictures.clue_rules import ClueRules
from puzzle_dsl.formats.common.draft import draft_of
from puzzle_dsl.model.geometry import cell_name, line_name, site_between, site_name
from puzzle_dsl.model.model import Model


def pictured(model: Model) -> set[str]:
    """Each given, clue, wall and region, in words."""
    draft = draft_of(model, model.all_clues())
    found = {f"the {text} in {cell_name(*cell)}" for cell, text in draft.cells.items()}
    for sites in (draft.notes, draft.links, draft.borders):
        found |= {f"the {text} at {site_name(site)}" for site, text in sites.items()}
    found |= {f"the wall at {site_name(site)}" for site in model.rules.walls}
    for edge, marks in draft.marks.items():
        found |= {f"the {mark} at {site_name(site_between(*edge))}" for mark in marks}
    for picture, clues in draft.margins.items():
        name = f" {picture}" * (len(ClueRules(program_of(model).modules).margins) > 1)
        found |= {f"the{name} clue {text} of {line_name(*at)}" for at, text in clues.items()}
    for cells, text in [region for regions in draft.regions.values() for region in regions]:
        found.add(f"the region {text} of {', '.join(cell_name(*cell) for cell in sorted(cells))}")
    return found
