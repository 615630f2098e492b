"""Readers of the games whose IDs may fit one another. A game's own rules hold, even over ours."""

from __future__ import annotations

import re
from string import ascii_lowercase, ascii_uppercase, digits

from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.tatham.description import (
    Description,
    after_gaps,
    check_count,
    digits_in,
    numbers_in,
    puzzle_of,
    signs_in,
    symbols_in,
)
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import ARROWS, all_cells, margin_sites
from puzzle_dsl.model.label import Label

_GAPS = ascii_lowercase[:25]
_NUMERALS = digits + ascii_lowercase + ascii_uppercase
_LEVEL = "(d[a-z0-9])?"
# A piece of track by the bits of its ends: 1 is right, 2 up, 4 left and 8 down.
_PIECES = {"3": "L", "5": "H", "6": "J", "9": "F", "A": "I", "C": "Z"}
_HEADINGS = {letter: ARROWS[arrow] for letter, arrow in zip("abcdefgh", "↑↗→↘↓↙←↖", strict=True)}


def _lay_margins(board: Board, picture: str, numbers: list[str]) -> None:
    """Put the numbers of the columns, and then those of the rows. A dot is no number."""
    sites = margin_sites("top", board.size) + margin_sites("left", board.size)
    if len(numbers) != len(sites) or not all(re.fullmatch(r"[0-9]{1,4}|\.", n) for n in numbers):
        raise Fault(f"an ID of this game and size has {len(sites)} numbers for its margins")
    board.margins.append(picture)
    for site, number in zip(sites, numbers, strict=True):
        board.put(site, None if number == "." else Label([int(number)]), Form.MARGIN, picture)


def bridges(game: Description) -> Imported:
    most, cells = game.number("m"), digits_in(game.text, "1-9A-G", game.size)
    rules = "hashi" if most == 2 else f"hashi(most={most})"
    result = game.puzzle(rules, f"(i[0-9]+)?(e[0-9]+)?m[1-4]L?{_LEVEL}", cells)
    if "L" in game.flags:
        result.statements = ['acyclic(x for x in links if x > 0)  # "the bridges close no loop"']
    return result


def dominosa(game: Description) -> Imported:
    highest = game.side()
    numbers = [each.strip("[]") for each in re.findall(r"\[[0-9]{1,3}\]|.", game.text)]
    if not all(each.isascii() and each.isdigit() and int(each) <= highest for each in numbers):
        raise Fault(f"a Dominosa ID of this size has only the numbers 0 to {highest}")
    size = highest + 1, highest + 2
    check_count(len(numbers), size)
    cells = {cell: Label([int(n)]) for cell, n in zip(all_cells(size), numbers, strict=True)}
    return puzzle_of(size, ["dominosa"], cells)


def filling(game: Description) -> Imported:
    cells = {cell: n for cell, n in digits_in(game.text, "0-9", game.size).items() if n.number()}
    return game.puzzle("fillomino(largest=9)", "", cells)


def galaxies(game: Description) -> Imported:
    result = game.puzzle("galaxies", _LEVEL, {})
    down, across = (2 * side - 1 for side in game.size)  # of the sites within the rim
    dots, end = after_gaps(game.text, _GAPS, across)
    check_count(max(end, down * across), (down, across))
    for (y, x), letter in dots:
        result.board.put((y + 1, x + 1), Label([], "*" if letter.isupper() else "o"))
    return result


def light_up(game: Description) -> Imported:
    walls = signs_in(game.text, "0-4B", game.size)
    cells = {cell: Label([int(sign)]) for cell, sign in walls.items() if sign != "B"}
    result = game.puzzle("akari", f"(b[0-9]+)?(s[0-9])?r?{_LEVEL}", cells)
    result.board.holes = set(walls)
    return result


def loopy(game: Description) -> Imported:
    if game.number("t"):
        raise Fault(f"this Loopy's grid, t{game.number('t')}, is not of squares; only t0 is read")
    return game.puzzle("slitherlink", f"t0{_LEVEL}", digits_in(game.text, "0-4", game.size))


def magnets(game: Description) -> Imported:
    result, parts = game.puzzle("magnets", f"{_LEVEL}S?", {}), game.text.split(",")
    if len(parts) != 5 or not re.fullmatch("[LRTB*]*", parts[4]):
        raise Fault("a Magnets ID has four margins and its dominoes, between commas")
    check_count(len(parts[4]), game.size)
    for picture, signs in (("plus", parts[0] + parts[1]), ("minus", parts[2] + parts[3])):
        numbers = [sign if sign == "." else str(_NUMERALS.find(sign)) for sign in signs]
        _lay_margins(result.board, picture, numbers)
    halves = dict(zip(all_cells(game.size), parts[4], strict=True))
    dominoes = [((r, c), (r, c + 1)) for r, c in halves if halves[r, c] == "L"]
    dominoes += [((r, c), (r + 1, c)) for r, c in halves if halves[r, c] == "T"]
    pairs = [halves[one] + halves.get(other, "") for one, other in dominoes]
    if not set(pairs) <= {"LR", "TB"} or 2 * len(pairs) != len(parts[4].replace("*", "")):
        raise Fault("the halves of this ID's dominoes do not fit together")
    for cells in dominoes:
        result.board.add(Item.region("regions", cells))
    return result


def mosaic(game: Description) -> Imported:
    return game.puzzle("mosaic", "(h[01])?", digits_in(game.text, "0-9", game.size))


def palisade(game: Description) -> Imported:
    rules = f"palisade(area_size={game.number('n')})"
    return game.puzzle(rules, "n[0-9]+", digits_in(game.text, "0-4", game.size, may_stop=True))


def pearl(game: Description) -> Imported:
    cells = symbols_in(game.text, {"B": "*", "W": "o"}, game.size)
    return game.puzzle("masyu", f"{_LEVEL}n?", cells)


def range_game(game: Description) -> Imported:
    cells = numbers_in(game.text, game.size)
    if not all(label.number() in range(1, sum(game.size)) for label in cells.values()):
        raise Fault("a number of this ID is more than a cell can see")
    return game.puzzle("kurodoko", "", cells)


def rectangles(game: Description) -> Imported:
    return game.puzzle("shikaku", "(e[0-9.]+)?a?", numbers_in(game.text, game.size))


def signpost(game: Description) -> Imported:
    if not re.fullmatch("([0-9]{0,5}[a-h])*", game.text):
        raise Fault("a Signpost ID has a letter from a to h for each cell, after any number")
    signs, cells = re.findall("([0-9]*)([a-h])", game.text), {}
    check_count(len(signs), game.size)
    for cell, (number, letter) in zip(all_cells(game.size), signs, strict=True):
        heading = "" if number == str(len(signs)) else _HEADINGS[letter]
        cells[cell] = Label([int(number)] if number else [], "", heading)
    return game.puzzle("signpost", "c?", cells)


def singles(game: Description) -> Imported:
    check_count(len(game.text), game.size)
    numbers = list(map(_NUMERALS.find, game.text))
    if not 0 < min(numbers) <= max(numbers) <= max(game.size):
        raise Fault("a Singles ID has a number from 1 to its size for each cell")
    cells = {cell: Label([n]) for cell, n in zip(all_cells(game.size), numbers, strict=True)}
    return game.puzzle("hitori", _LEVEL, cells)


def slant(game: Description) -> Imported:
    result, corners = game.puzzle("gokigen", _LEVEL, {}), (game.size[0] + 1, game.size[1] + 1)
    for (row, column), label in digits_in(game.text, "0-4", corners).items():
        result.board.put((2 * row, 2 * column), label)
    return result


def tents(game: Description) -> Imported:
    grid, *numbers = game.text.split(",")
    trees, end = after_gaps(grid, f"_{_GAPS}", game.size[1])
    check_count(end - 1, game.size)  # it ends with a tree past the last cell
    result = game.puzzle("tents", _LEVEL, {cell: Label([], "T") for cell, _ in trees[:-1]})
    _lay_margins(result.board, "tents", numbers)
    return result


def tracks(game: Description) -> Imported:
    grid, *numbers = game.text.split(",")
    cells = symbols_in(grid, _PIECES, game.size)
    if game.text.count("S") != 2:
        raise Fault("a Tracks ID marks two of its numbers with S")
    result = game.puzzle("tracks", f"{_LEVEL}o?", cells)
    _lay_margins(result.board, "tracks", [number.removeprefix("S") for number in numbers])
    return result


def undead(game: Description) -> Imported:
    """Read three totals, the grid, and the margins clockwise from the top left."""
    found = re.fullmatch("([0-9]{1,5})," * 3 + "([^,]*)((?:,[0-9]{1,4})*)", game.text)
    sites = margin_sites("top", game.size) + margin_sites("right", game.size)
    sites += margin_sites("bottom", game.size)[::-1] + margin_sites("left", game.size)[::-1]
    if found is None or found[5].count(",") != len(sites):
        has = f"three totals, its grid, and {len(sites)} numbers"
        raise Fault(f"an Undead ID of this size has {has}")
    cells = symbols_in(found[4], dict(zip("LRGVZ", "╲╱GVZ", strict=True)), game.size)
    rules = f"undead(ghosts={found[1]}, vampires={found[2]}, zombies={found[3]})"
    result = game.puzzle(rules, _LEVEL, cells)
    for site, number in zip(sites, found[5][1:].split(","), strict=True):
        result.board.put(site, Label([int(number)]), Form.MARGIN, "undead")
    return result


def unruly(game: Description) -> Imported:
    givens, end = after_gaps(game.text, _GAPS, game.size[1])
    check_count(end - 1, game.size)
    cells = {cell: Label([int(letter.isupper())]) for cell, letter in givens[:-1]}
    rules = "binairo" if game.flags.startswith("u") else "binairo(lines_differ=false)"
    return game.puzzle(rules, f"u?{_LEVEL}", cells)
