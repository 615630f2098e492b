"""Readers of Solo, Unequal, Towers, Keen and Pattern, whose IDs differ from all other games'."""

from __future__ import annotations

import re

from puzzle_dsl.base import limits
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.common.strokes import stepped
from puzzle_dsl.interop.nonograms.blocks import black_and_white
from puzzle_dsl.interop.tatham.description import (
    WAYS,
    Description,
    check_count,
    numbers_in,
    puzzle_of,
)
from puzzle_dsl.model.board import LESS, Form, Item
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import (
    SIDES,
    Position,
    all_cells,
    box_for,
    connected_parts,
    site_between,
    site_of_cell,
)
from puzzle_dsl.model.label import NO_LABEL, Label

_CAGE_SIGNS = {"a": "+", "s": "-", "m": "*", "d": "/"}
_NUMBER = "[0-9]{1,15}"


def pattern(game: Description) -> Imported:
    """Read the columns' blocks, then the rows'. After a comma, each letter skips to a given."""
    (height, width), (clues, _, givens) = game.size, game.text.partition(",")
    lines = clues.split("/")
    is_plain = all(re.fullmatch(r"([0-9]{1,4}(\.[0-9]{1,4})*)?", line) for line in lines)
    if len(lines) != width + height or not is_plain or not re.fullmatch("[A-Za-z]*", givens):
        raise Fault(f"a Pattern ID of this size has {width + height} clues, such as 3 or 1.2")
    blocks = [[int(length) for length in line.split(".") if length] for line in lines]
    result, at = black_and_white(blocks[width:], blocks[:width]), 0
    for letter in givens:
        at += ord(letter.lower()) - ord("a")
        if letter not in "zZ" and at < width * height:
            result.board.put(site_of_cell(divmod(at, width)), Label([int(letter.isupper())]))
            at += 1
    if givens:
        check_count(at, game.size)
    return result


def _regions(text: str, size: int) -> list[list[Position]]:
    """Return the regions. A character is so many open sides and a wall; z is 25 and no wall.

    Keen may write after a character how often it comes.
    """
    upright = [(y, x) for y in range(1, 2 * size, 2) for x in range(2, 2 * size, 2)]
    sides = upright + [(x, y) for y, x in upright]
    is_open: list[bool] = []
    for letter, count in re.findall("([a-z_])([0-9]{0,5})", text):
        run = [True] * 25 if letter == "z" else [True] * max(0, ord(letter) - 96) + [False]
        is_open += run * int(count or 1) if len(is_open) <= len(sides) + 1 else []
    if len(is_open) != len(sides) + 1 or not re.fullmatch("([a-z_][0-9]{0,5})+", text):
        raise Fault("the walls of this game ID do not fit its grid")
    walls = {side for side, joins in zip(sides, is_open, strict=False) if not joins}
    return connected_parts(all_cells((size, size)), walls)


def solo(game: Description) -> Imported:
    """Read a Sudoku. The ID starts with the sides of a box, or for a jigsaw with the size."""
    is_jigsaw, is_killer, sections = "j" in game.flags, "k" in game.flags, game.text.split(",")
    if not game.has_two_sides and not is_jigsaw:
        raise Fault("a Solo ID starts with the sides of a box, such as 3x3")
    box_width, box_height = game.size
    size = box_height * box_width if game.has_two_sides else game.side()
    if size > limits.GRID_SIDE:
        raise Fault(f"the size is {size}, but the limit is 1 to {limits.GRID_SIDE}")
    if len(sections) != (2 if is_jigsaw else 1) + (2 if is_killer else 0):
        raise Fault("this Solo ID has the wrong number of parts between its commas")
    result = puzzle_of((size, size), ["jigsaw"], numbers_in(sections[0], (size, size)))
    if is_jigsaw:
        for cells in _regions(sections[1], size):
            result.board.add(Item.region("regions", cells))
    else:
        box = result.board.box = box_height, box_width
        result.uses = ["sudoku" if box == box_for(size) else f"sudoku(box_height={box_height})"]
    if "x" in game.flags and is_jigsaw:
        result.statements.append("for diagonal in diagonals: distinct(diagonal)")
    elif "x" in game.flags:
        result.uses.append("diagonal")
    if is_killer:
        result.uses.append("cages")
        totals = numbers_in(sections[-1], (size, size))
        for cells in _regions(sections[-2], size):
            own = [totals[cell] for cell in cells if cell in totals]
            if len(own) > 1:
                raise Fault("a cage of this game ID has two totals")
            result.board.add(Item.region("cages", cells, own[0] if own else NO_LABEL))
    return result


def towers(game: Description) -> Imported:
    size, (margins, _, givens) = game.side(), game.text.partition(",")
    clues = margins.split("/")
    if len(clues) != 4 * size or not all(re.fullmatch(f"({_NUMBER})?", clue) for clue in clues):
        raise Fault(f"a Towers ID of this size has {4 * size} clues, each a number or nothing")
    result = puzzle_of(game.size, ["skyscrapers"], numbers_in(givens, game.size) if givens else {})
    result.board.margins = ["skyscrapers"]
    for at, clue in enumerate(clues):
        if clue:
            result.board.add_margin("skyscrapers", SIDES[at // size], at % size, Label([int(clue)]))
    return result


def unequal(game: Description) -> Imported:
    size, is_adjacent = game.side(), game.flags.startswith("a") or game.flags.endswith("a")
    cells = [re.fullmatch(f"({_NUMBER})([URDL]*)", c) for c in game.text.rstrip(",").split(",")]
    if len(cells) != size * size or not all(cells):
        raise Fault(f"an Unequal ID of this size has {size * size} cells, such as 0, 3 or 0RD")
    uses = ["latin", "kropki(all_black=false)"] if is_adjacent else ["futoshiki"]
    result = puzzle_of(game.size, uses, {})
    for at, cell in enumerate(filter(None, cells)):
        here = divmod(at, size)
        if int(cell[1]):
            result.board.put(site_of_cell(here), Label([int(cell[1])]))
        for flag in set(cell[2]):
            other = stepped(here, WAYS[flag])
            if not result.board.has(other):
                raise Fault(f"cell {at + 1} of this game ID has a sign that points off the grid")
            if not (is_adjacent and result.board.at(site_between(here, other), Form.MARK)):
                result.board.add(Item.mark(other, here, "o" if is_adjacent else LESS))
    return result


def keen(game: Description) -> Imported:
    size, (walls, _, targets) = game.side(), game.text.partition(",")
    if not re.fullmatch(f"([asmd]{_NUMBER})+", targets):
        raise Fault("a Keen ID has its walls, a comma, and clues such as a7 or m12")
    cages, clues = _regions(walls, size), re.findall("([asmd])([0-9]+)", targets)
    if len(cages) != len(clues):
        has = f"{plural(len(cages), 'cage')} and {plural(len(clues), 'clue')}"
        raise Fault(f"this Keen ID has {has}")
    result = puzzle_of(game.size, ["kenken"], {})
    for cells, (sign, target) in zip(cages, clues, strict=True):
        result.board.add(Item.region("cages", cells, Label([int(target)], _CAGE_SIGNS[sign])))
    return result
