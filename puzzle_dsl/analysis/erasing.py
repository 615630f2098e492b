"""Rubbing out clues, where the rules ask which cells have one."""

from __future__ import annotations

from puzzle_dsl.model.clues import BlankCell, SiteClue
from puzzle_dsl.model.errors import PuzzleError
from puzzle_dsl.model.model import Model


def without_clues(model: Model, erased: list[int]) -> Model | None:
    """The puzzle without these clues; None if its rules need them."""
    assert model.relabelled is not None
    clues = model.all_clues()
    gone = [clues[index] for index in erased]
    sites = {clue.site for clue in gone if isinstance(clue, SiteClue)}
    try:
        fresh = model.relabelled(
            {site: label for site, label in model.labels().items() if site not in sites}
        )
    except PuzzleError:
        return None
    # The other clues come in the same order, whatever the labels are.
    old, new = [
        [at for at, clue in enumerate(each) if not isinstance(clue, (SiteClue, BlankCell))]
        for each in (clues, fresh.all_clues())
    ]
    dropped = {twin for at, twin in zip(old, new, strict=False) if at in erased}
    return fresh.keeping([at for at in range(len(fresh.all_clues())) if at not in dropped])
