"""What can be erased of clues that the rules read in place, so that no selector can drop them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from puzzle_dsl.generating.design import Design
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.geometry import Site
from puzzle_dsl.model.label import NO_LABEL, Label

Erasure = Callable[[Board], Board]


def erasures(template: Template, design: Design, board: Board) -> Iterator[Erasure]:
    """What may go: a region's value, unless it is a cage's; and what the solution put in labels."""
    for region in board.items(Form.REGION):
        if region.label != NO_LABEL and not template.is_of_numbers:
            yield partial(_relabelled, region, NO_LABEL)
    if not template.reads_clues:
        return
    placed = design.bare.labels()
    for site, label in design.full.labels().items():
        own = placed.get(site)
        if len(label.numbers) > 1 and own is not None:
            yield from (partial(_without_number, site, at) for at in range(len(label.numbers)))
        elif template.advice("free_clues") and own != label:
            left = Label([], label.symbol, label.heading) if template.advice("all_shown") else own
            yield partial(_relabelled, Item(Form.LABEL, site, label), left or NO_LABEL)


def _relabelled(item: Item, label: Label, board: Board) -> Board:
    board = board.without([item])
    if label != NO_LABEL or item.form is Form.REGION:
        board.add(item.with_label(label))
    return board


def _without_number(site: Site, index: int, board: Board) -> Board:
    item = board.at(site)[0]
    numbers = [None if at == index else each for at, each in enumerate(item.label.numbers)]
    return _relabelled(item, Label(numbers, item.label.symbol), board)
