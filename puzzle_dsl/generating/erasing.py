"""Thinning for clues that the rules read in place: the text is compiled anew without each."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from random import Random

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.generating.design import Design
from puzzle_dsl.generating.effort import Effort
from puzzle_dsl.generating.template import Template
from puzzle_dsl.generating.thinning import thin_out
from puzzle_dsl.model.geometry import Site, cell_at, is_cell
from puzzle_dsl.model.label import UNKNOWN, Label
from puzzle_dsl.model.model import Model

Erasure = Callable[[Draft], None]


def erased(
    template: Template,
    design: Design,
    draft: Draft,
    will_do: Callable[[Model], bool],
    rng: Random,
    effort: Effort,
    work: float,
) -> Draft:
    erasures, thinnest = list(_erasures(template, design, draft)), [draft]
    rng.shuffle(erasures)

    def can_go(dropped: list[int], rest: list[int]) -> bool:
        fewer = thinnest[0].but(
            cells=dict(thinnest[0].cells),
            notes=dict(thinnest[0].notes),
            regions=dict(thinnest[0].regions),
        )
        for at in dropped:
            erasures[at](fewer)
        with suppress(PuzzleError):  # these rules need it
            if will_do(template.compile(fewer)):
                thinnest[0] = fewer
        return thinnest[0] is fewer

    with effort.at_most(work):
        thin_out([[at] for at in range(len(erasures))], can_go)
    return thinnest[0]


def _erasures(template: Template, design: Design, draft: Draft) -> Iterator[Erasure]:
    """A region's number, unless it is a cage's; and what was read off the solution into a label."""
    for name, regions in draft.regions.items() if not template.is_of_numbers else []:
        yield from (_of_region(name, at) for at, (_, number) in enumerate(regions) if number)
    placed = design.bare.labels()
    for site, label in design.full.labels().items() if template.reads_clues else []:
        own = placed.get(site)
        if len(label.numbers) > 1 and own is not None:
            yield from (_of_number(site, at) for at in range(len(label.numbers)))
        elif template.advice("free_clues") and (own is None or own.text() != label.text()):
            bare = Label([], label.symbol, label.heading) if template.advice("all_shown") else own
            yield _of_label(site, "" if bare is None else bare.text())


def _of_region(name: str, at: int) -> Erasure:
    def erase(draft: Draft) -> None:
        regions = draft.regions[name]
        draft.regions[name] = [*regions[:at], (regions[at][0], ""), *regions[at + 1 :]]

    return erase


def _of_label(site: Site, text: str) -> Erasure:
    def erase(draft: Draft) -> None:
        draft.add_label(site, text)
        draft.cells = {cell: own for cell, own in draft.cells.items() if own}
        draft.notes = {place: own for place, own in draft.notes.items() if own}

    return erase


def _of_number(site: Site, at: int) -> Erasure:
    def erase(draft: Draft) -> None:
        parts = (draft.cells[cell_at(site)] if is_cell(site) else draft.notes[site]).split(",")
        parts[at] = parts[at].rstrip("0123456789?") + UNKNOWN
        draft.add_label(site, ",".join(parts))

    return erase
