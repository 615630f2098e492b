"""The rules that a gesture can call, and the calls that a text has."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule
from puzzle_dsl.dsl.syntax.tree import Node, names_in
from puzzle_dsl.model.geometry import (
    ARROWS,
    HEADINGS,
    Position,
    Site,
    cell_at,
    cell_name,
    site_of_cell,
)
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.signatures import (
    CELL,
    HEADING,
    NUMBER,
    SHAPE,
    WORD,
    Signature,
    signature_of,
)

_HEADING_OF = {step: heading for heading, step in HEADINGS.items()}
_PILL = 2  # cells, unless another number is typed
# The forms of a call.
MARKS, LINE, CORNER, POINTER, COPY, SPOT = "marks", "line", "corner", "pointer", "copy", "spot"


def form_of(signature: Signature) -> str:
    fixed, rest = signature.fixed, signature.rest
    if HEADING in fixed and fixed.count(CELL) == 1:
        return POINTER
    if fixed == (CELL,) and rest != CELL:
        return {NUMBER: CORNER, HEADING: SPOT}.get(rest, MARKS)
    if fixed == (SHAPE, SHAPE):
        return COPY
    is_marked = signature.shapes and not signature.is_line() and "cage" not in signature.shapes
    return MARKS if is_marked and (fixed, rest) == ((), CELL) else LINE


def takes_text(signature: Signature) -> bool:
    sorts = {*signature.fixed, signature.rest}
    is_unsure = not signature.shapes and len(signature.fixed) > 1
    return is_unsure or form_of(signature) == SPOT or not sorts.isdisjoint((NUMBER, WORD))


def signatures_in(model: Model) -> dict[str, Signature]:
    tester = ClueTester(model)
    rules = [
        ClueRule(node, m)
        for m in tester.program.modules
        for node in m.statements
        if node.kind == "rule"
    ]
    return {each.name: each for rule in rules if (each := signature_of(rule, tester))}


def arguments_for(signature: Signature, sites: list[Site], text: str, grid: Grid) -> list[object]:
    form = form_of(signature)
    words = text.replace(",", " ").split()
    cells = [cell_at(site) for site in sites]
    if form == SPOT:
        if not all(sign in ARROWS for sign in "".join(words)):
            raise PuzzleError("type its arrows, such as ^ v < >")
        return [cells[0], *[ARROWS[sign] for sign in "".join(words)]]
    if WORD in signature.fixed and words and all(map(str.isalnum, words)):
        return [*words, *cells]
    if not all(each.removeprefix("-").isdecimal() and each.isascii() for each in words):
        raise PuzzleError("type whole numbers, with spaces between")
    numbers: list[object] = [int(each) for each in words]
    if not numbers and signature.shapes and takes_text(signature):
        raise PuzzleError(
            f"type its {'letters' if WORD in signature.fixed else 'number'}, and then Enter"
        )
    if form == CORNER:  # where values are digits, 123 is three of them
        digits = [int(digit) for digit in "".join(words) if digit != "-"]
        return [
            cell_at((sites[0][0] - 1, sites[0][1] - 1)),
            *(digits if grid.domain.high <= 9 else numbers),
        ]
    if form == POINTER:
        down, across = ((b > a) - (b < a) for a, b in zip(sites[0], sites[-1], strict=True))
        plain = {CELL: cells[0], HEADING: _HEADING_OF.get((down, across), "")}
        return [plain.get(sort, numbers[0] if numbers else 0) for sort in signature.fixed]
    if form == COPY:  # the last cell is where the first one's copy goes
        shape = list(dict.fromkeys(cells[:-1]))
        (down, across) = (b - a for a, b in zip(cells[0], cells[-1], strict=True))
        return [shape, [(row + down, column + across) for row, column in shape]]
    if signature.rest == SHAPE:
        return [*_stretches(cells, [int(each) for each in words], grid)]
    if SHAPE in signature.fixed and signature.rest:
        length = int(words[0]) if words else _PILL
        return [cells[:length], *cells[length:]]
    return [*numbers, cells] if SHAPE in signature.fixed else [*numbers, *cells]


def _stretches(cells: list[Position], lengths: list[int], grid: Grid) -> list[list[Position]]:
    """Of the typed lengths, or else one for each box."""
    keys: list[object] = [
        at for at, length in enumerate(lengths) for _ in range(min(length, len(cells)))
    ]
    if not lengths and grid.box:
        keys = [(row // grid.box[0], column // grid.box[1]) for row, column in cells]
    keys += [None] * len(cells)
    return [
        [cell for _, cell in own]
        for _, own in groupby(zip(keys, cells, strict=False), lambda each: each[0])
    ]


class Called(NamedTuple):
    """A call at the left margin, with the cells that are written out in it."""

    name: str
    line: int
    cells: tuple[Position, ...]
    headings: tuple[str, ...]
    is_plain: bool  # it has nothing but those cells

    def anchor(self, form: str) -> Site | None:
        """Where it is drawn, if that is not on its cells."""
        if not self.cells or form not in (CORNER, POINTER):
            return None
        (y, x) = site_of_cell(self.cells[0])
        (down, across) = HEADINGS[self.headings[0]] if self.headings else (0, 0)
        return (y + 1, x + 1) if form == CORNER else (y - 2 * down, x - 2 * across)


def calls_in(own: Module, grid: Grid) -> list[Called]:
    cells, found = {cell_name(*cell): cell for cell in grid.positions()}, []
    for statement in own.statements:
        call = statement.children[0] if statement.kind == "constraint" else statement
        if call.kind == "call" and own.known_home_of(call.children[0].text) is not None:
            arguments = call.children[1:]
            headings = [
                each.text for each in arguments if each.kind == "string" and each.text in HEADINGS
            ]
            named = [cells[name] for name in names_in(call) if name in cells]
            is_plain = all(_is_of_cells(each, cells) for each in arguments)
            found.append(
                Called(
                    call.children[0].text,
                    statement.place.line,
                    tuple(named),
                    tuple(headings),
                    is_plain,
                )
            )
    return found


def _is_of_cells(node: Node, cells: dict[str, Position]) -> bool:
    if node.kind == "list":
        return all(_is_of_cells(each, cells) for each in node.children)
    return node.kind == "name" and node.text in cells
