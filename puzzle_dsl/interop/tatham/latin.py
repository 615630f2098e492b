"""Solo, Unequal, Towers, Keen and Pattern, whose IDs differ from those of all other games."""

from __future__ import annotations

import re

from puzzle_dsl.base import limits
from puzzle_dsl.base.words import plural
from puzzle_dsl.formats.common.draft import Draft, edge_between, nonogram_draft
from puzzle_dsl.interop.tatham.description import Description, numbers_in
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import SIDES, Position, box_for

_CAGE_SIGNS = {"a": "+", "s": "-", "m": "*", "d": "/"}
_STEPS = {"U": (-1, 0), "R": (0, 1), "D": (1, 0), "L": (0, -1)}
_NUMBER = "[0-9]{1,15}"


def pattern(game: Description) -> Draft:
    return _pattern(game.width, game.height, game.text)


def solo(game: Description) -> Draft:
    """Its two numbers are the sides of a box. A jigsaw has only its size."""
    if not game.has_two_sides and "j" not in game.flags:
        raise Fault("a Solo ID starts with the sides of a box, such as 3x3")
    size = game.width * (game.height if game.has_two_sides else 1)
    result = _square(size)
    _solo(result, game.width, game.flags, game.text.split(","))
    return result


def towers(game: Description) -> Draft:
    result = _square(game.side())
    _towers(result, game.text)
    return result


def unequal(game: Description) -> Draft:
    result = _square(game.side())
    _unequal(result, game.flags.startswith("a") or game.flags.endswith("a"), game.text)
    return result


def keen(game: Description) -> Draft:
    result = _square(game.side())
    _keen(result, game.text)
    return result


def _square(size: int) -> Draft:
    if size > limits.GRID_SIDE:
        raise Fault(f"the size is {size}, but the limit is 1 to {limits.GRID_SIDE}")
    return Draft(size, size)


def _pattern(width: int, height: int, description: str) -> Draft:
    """The columns' blocks, then the rows'. After a comma, each letter skips to a given cell."""
    clues, _, givens = description.partition(",")
    lines = clues.split("/")
    is_plain = all(re.fullmatch(r"([0-9]{1,4}(\.[0-9]{1,4})*)?", line) for line in lines)
    if len(lines) != width + height or not is_plain or not re.fullmatch("[A-Za-z]*", givens):
        raise Fault(f"a Pattern ID of this size has {width + height} clues, such as 3 or 1.2")
    blocks = [[int(length) for length in line.split(".") if length] for line in lines]
    result, at = nonogram_draft(blocks[width:], blocks[:width]), 0
    for letter in givens:
        at += ord(letter.lower()) - ord("a")
        if letter not in "zZ" and at < width * height:
            result.cells[divmod(at, width)] = str(int(letter.isupper()))
            at += 1
    if givens and at != width * height:
        raise Fault(f"this game ID has {plural(at, 'cell')}, but its grid has {width * height}")
    return result


def _regions(text: str, size: int) -> list[list[Position]]:
    """A character is so many open edges, then a wall; z is 25 and no wall. Keen adds counts."""
    edges = [((r, c), (r, c + 1)) for r in range(size) for c in range(size - 1)]
    edges += [((r, c), (r + 1, c)) for c in range(size) for r in range(size - 1)]
    region_of = {(r, c): [(r, c)] for r in range(size) for c in range(size)}
    is_open: list[bool] = []
    for letter, count in re.findall("([a-z_])([0-9]{0,5})", text):
        run = [True] * 25 if letter == "z" else [True] * max(0, ord(letter) - 96) + [False]
        is_open += run * int(count or 1) if len(is_open) <= len(edges) + 1 else []
    if len(is_open) != len(edges) + 1 or not re.fullmatch("([a-z_][0-9]{0,5})+", text):
        raise Fault("the walls of this game ID do not fit its grid")
    for (one, other), joins in zip(edges, is_open, strict=False):
        large, small = sorted((region_of[one], region_of[other]), key=len, reverse=True)
        if joins and large is not small:
            large += small
            region_of |= dict.fromkeys(small, large)
    return sorted(map(sorted, {id(cells): cells for cells in region_of.values()}.values()))


def _solo(result: Draft, box_height: int, flags: str, sections: list[str]) -> None:
    size, is_jigsaw, is_killer = result.height, "j" in flags, "k" in flags
    if len(sections) != 1 + is_jigsaw + 2 * is_killer:
        raise Fault("this Solo ID has the wrong number of parts between its commas")
    result.cells = numbers_in(sections[0], size, size)
    if is_jigsaw:
        result.rules = ["jigsaw"]
        result.regions["regions"] = [(cells, "") for cells in _regions(sections[1], size)]
    else:
        result.box = box_height, size // box_height
        is_usual = result.box == box_for(size)
        result.rules = ["sudoku" if is_usual else f"sudoku(box_height={box_height})"]
    if "x" in flags and is_jigsaw:
        result.statements.append("for diagonal in diagonals: distinct(diagonal)")
    elif "x" in flags:
        result.rules.append("diagonal")
    if is_killer:
        result.rules.append("cages")
        totals, cages = numbers_in(sections[-1], size, size), []
        for cells in _regions(sections[-2], size):
            own = [totals[cell] for cell in cells if cell in totals]
            if len(own) > 1:
                raise Fault("a cage of this game ID has two totals")
            cages.append((cells, "".join(own)))
        result.regions["cages"] = cages


def _towers(result: Draft, description: str) -> None:
    margins, _, givens = description.partition(",")
    clues, size = margins.split("/"), result.height
    if len(clues) != 4 * size or not all(re.fullmatch(f"({_NUMBER})?", clue) for clue in clues):
        raise Fault(f"a Towers ID of this size has {4 * size} clues, each a number or nothing")
    result.rules = ["skyscrapers"]
    result.margins["skyscrapers"] = {
        (SIDES[at // size], at % size): clue for at, clue in enumerate(clues) if clue
    }
    result.cells = numbers_in(givens, size, size) if givens else {}


def _unequal(result: Draft, is_adjacent: bool, description: str) -> None:
    size = result.height
    cells = [re.fullmatch(f"({_NUMBER})([URDL]*)", c) for c in description.rstrip(",").split(",")]
    if len(cells) != size * size or not all(cells):
        raise Fault(f"an Unequal ID of this size has {size * size} cells, such as 0, 3 or 0RD")
    result.rules = ["latin", "kropki(all_black=false)"] if is_adjacent else ["futoshiki"]
    for at, cell in enumerate(filter(None, cells)):
        here = divmod(at, size)
        if int(cell[1]):
            result.cells[here] = cell[1]
        for flag in set(cell[2]):
            other = here[0] + _STEPS[flag][0], here[1] + _STEPS[flag][1]
            if not 0 <= min(other) <= max(other) < size:
                raise Fault(f"cell {at + 1} of this game ID has a sign that points off the grid")
            if is_adjacent:
                result.marks[edge_between(here, other)] = "o"
            else:
                result.add_mark(other, here, "<")


def _keen(result: Draft, description: str) -> None:
    walls, _, targets = description.partition(",")
    if not re.fullmatch(f"([asmd]{_NUMBER})+", targets):
        raise Fault("a Keen ID has its walls, a comma, and clues such as a7 or m12")
    cages, clues = _regions(walls, result.height), re.findall("([asmd])([0-9]+)", targets)
    if len(cages) != len(clues):
        raise Fault(
            f"this Keen ID has {plural(len(cages), 'cage')} and {plural(len(clues), 'clue')}"
        )
    result.rules = ["kenken"]
    result.regions["cages"] = [
        (cells, target + _CAGE_SIGNS[sign])
        for cells, (sign, target) in zip(cages, clues, strict=True)
    ]
