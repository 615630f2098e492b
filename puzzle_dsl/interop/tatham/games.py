"""The games whose IDs may fit one another. Where the game's rules differ from ours, its hold."""

from __future__ import annotations

import re
from string import ascii_lowercase, ascii_uppercase, digits

from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.interop.common.scenery import WAYS
from puzzle_dsl.interop.tatham.description import (
    Description,
    after_gaps,
    check_count,
    numbers_in,
    signs_in,
)
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Position
from puzzle_dsl.model.label import Label

_GAPS = ascii_lowercase[:25]
_NUMERALS = digits + ascii_lowercase + ascii_uppercase
_LEVEL = "(d[a-z0-9])?"
# By the bits of its ends: 1 is right, 2 up, 4 left and 8 down.
_PIECES = {"3": "L", "5": "H", "6": "J", "9": "F", "A": "I", "C": "Z"}


def _draft(game: Description, rules: str, flags: str, cells: dict[Position, str]) -> Draft:
    game.expect_flags(flags)
    return Draft(game.height, game.width, [rules], cells=cells, states_size=True)


def _signs(game: Description, signs: str, may_stop: bool = False) -> dict[Position, str]:
    return signs_in(game.text, signs, game.height, game.width, may_stop)


def _lay_margins(draft: Draft, picture: str, numbers: list[str]) -> None:
    """The columns' and then the rows'. A dot is none."""
    places = [("top", c) for c in range(draft.width)] + [("left", r) for r in range(draft.height)]
    if len(numbers) != len(places) or not all(re.fullmatch(r"[0-9]{1,4}|\.", n) for n in numbers):
        raise Fault(f"an ID of this game and size has {len(places)} numbers for its margins")
    draft.margins[picture] = {at: n for at, n in zip(places, numbers, strict=True) if n != "."}


def bridges(game: Description) -> Draft:
    most = game.number("m")
    cells = {cell: str(int(sign, 36)) for cell, sign in _signs(game, "1-9A-G").items()}
    rules = "hashi" if most == 2 else f"hashi(most={most})"
    result = _draft(game, rules, f"(i[0-9]+)?(e[0-9]+)?m[1-4]L?{_LEVEL}", cells)
    if "L" in game.flags:
        result.statements.append(
            'acyclic(x for x in links if x > 0)  # "the bridges close no loop"'
        )
    return result


def dominosa(game: Description) -> Draft:
    highest = game.side()
    numbers = [each.strip("[]") for each in re.findall(r"\[[0-9]{1,3}\]|.", game.text)]
    if not all(each.isascii() and each.isdigit() and int(each) <= highest for each in numbers):
        raise Fault(f"a Dominosa ID of this size has only the numbers 0 to {highest}")
    check_count(len(numbers), (highest + 1) * (highest + 2))
    cells = {divmod(at, highest + 2): number for at, number in enumerate(numbers)}
    return Draft(highest + 1, highest + 2, ["dominosa"], cells=cells)


def filling(game: Description) -> Draft:
    cells = {cell: sign for cell, sign in _signs(game, "0-9").items() if sign != "0"}
    return _draft(game, "fillomino(largest=9)", "", cells)


def galaxies(game: Description) -> Draft:
    result, across = _draft(game, "galaxies", _LEVEL, {}), 2 * game.width - 1
    dots, end = after_gaps(game.text, _GAPS)
    check_count(max(end, across * (2 * game.height - 1)), across * (2 * game.height - 1))
    for at, letter in dots:
        result.add_label((at // across + 1, at % across + 1), "*" if letter.isupper() else "o")
    return result


def light_up(game: Description) -> Draft:
    cells = {cell: sign.replace("B", "#") for cell, sign in _signs(game, "0-4B").items()}
    return _draft(game, "akari", f"(b[0-9]+)?(s[0-9])?r?{_LEVEL}", cells)


def loopy(game: Description) -> Draft:
    if game.number("t"):
        raise Fault(f"this Loopy's grid, t{game.number('t')}, is not of squares; only t0 is read")
    return _draft(game, "slitherlink", f"t0{_LEVEL}", _signs(game, "0-4"))


def magnets(game: Description) -> Draft:
    result, parts = _draft(game, "magnets", f"{_LEVEL}S?", {}), game.text.split(",")
    if len(parts) != 5 or not re.fullmatch("[LRTB*]*", parts[4]):
        raise Fault("a Magnets ID has four margins and its dominoes, between commas")
    check_count(len(parts[4]), game.height * game.width)
    for picture, signs in (("plus", parts[0] + parts[1]), ("minus", parts[2] + parts[3])):
        _lay_margins(result, picture, [s if s == "." else str(_NUMERALS.find(s)) for s in signs])
    halves = {divmod(at, game.width): sign for at, sign in enumerate(parts[4])}
    dominoes = [
        [(r, c), (r + (s == "T"), c + (s == "L"))] for (r, c), s in halves.items() if s in "LT"
    ]
    pairs = [halves[one] + halves.get(other, "") for one, other in dominoes]
    if not set(pairs) <= {"LR", "TB"} or 2 * len(pairs) != len(parts[4].replace("*", "")):
        raise Fault("the halves of this ID's dominoes do not fit together")
    result.regions["regions"] = [(cells, "") for cells in dominoes]
    return result


def mosaic(game: Description) -> Draft:
    return _draft(game, "mosaic", "(h[01])?", _signs(game, "0-9"))


def palisade(game: Description) -> Draft:
    rules = f"palisade(area_size={game.number('n')})"
    return _draft(game, rules, "n[0-9]+", _signs(game, "0-4", may_stop=True))


def pearl(game: Description) -> Draft:
    cells = {cell: "o" if sign == "W" else "*" for cell, sign in _signs(game, "BW").items()}
    return _draft(game, "masyu", f"{_LEVEL}n?", cells)


def range_game(game: Description) -> Draft:
    cells = numbers_in(game.text, game.height, game.width)
    if not all(0 < int(number) < game.height + game.width for number in cells.values()):
        raise Fault("a number of this ID is more than a cell can see")
    return _draft(game, "kurodoko", "", cells)


def rectangles(game: Description) -> Draft:
    return _draft(game, "shikaku", "(e[0-9.]+)?a?", numbers_in(game.text, game.height, game.width))


def signpost(game: Description) -> Draft:
    if not re.fullmatch("([0-9]{0,5}[a-h])*", game.text):
        raise Fault("a Signpost ID has a letter from a to h for each cell, after any number")
    signs, last = re.findall("([0-9]*)([a-h])", game.text), game.height * game.width
    check_count(len(signs), last)
    cells = {}
    for at, (number, letter) in enumerate(signs):
        way = "" if number == str(last) else WAYS[(ord(letter) - ord("a") - 2) % 8]
        cells[divmod(at, game.width)] = number + Label([], "", way).arrow()
    return _draft(game, "signpost", "c?", cells)


def singles(game: Description) -> Draft:
    check_count(len(game.text), game.height * game.width)
    numbers = list(map(_NUMERALS.find, game.text))
    if not 0 < min(numbers) <= max(numbers) <= max(game.height, game.width):
        raise Fault("a Singles ID has a number from 1 to its size for each cell")
    return _draft(
        game, "hitori", _LEVEL, {divmod(at, game.width): str(n) for at, n in enumerate(numbers)}
    )


def slant(game: Description) -> Draft:
    result = _draft(game, "gokigen", _LEVEL, {})
    corners = signs_in(game.text, "0-4", game.height + 1, game.width + 1)
    result.notes = {(2 * row, 2 * column): sign for (row, column), sign in corners.items()}
    return result


def tents(game: Description) -> Draft:
    grid, *numbers = game.text.split(",")
    trees, end = after_gaps(grid, f"_{_GAPS}")
    check_count(end - 1, game.height * game.width)  # it ends with a tree past the last cell
    result = _draft(game, "tents", _LEVEL, {divmod(at, game.width): "T" for at, _ in trees[:-1]})
    _lay_margins(result, "tents", numbers)
    return result


def tracks(game: Description) -> Draft:
    grid, *numbers = game.text.split(",")
    signs = signs_in(grid, "".join(_PIECES), game.height, game.width)
    if game.text.count("S") != 2:
        raise Fault("a Tracks ID marks two of its numbers with S")
    result = _draft(
        game, "tracks", f"{_LEVEL}o?", {cell: _PIECES[sign] for cell, sign in signs.items()}
    )
    _lay_margins(result, "tracks", [number.removeprefix("S") for number in numbers])
    return result


def undead(game: Description) -> Draft:
    """Its margins go clockwise from the top left."""
    found = re.fullmatch(
        "([0-9]{1,5}),([0-9]{1,5}),([0-9]{1,5}),([^,]*)((?:,[0-9]{1,4})*)", game.text
    )
    down, across = range(game.height), range(game.width)
    places = [("top", c) for c in across] + [("right", r) for r in down]
    places += [("bottom", c) for c in across[::-1]] + [("left", r) for r in down[::-1]]
    if found is None or found[5].count(",") != len(places):
        raise Fault(
            f"an Undead ID of this size has three totals, its grid, and {len(places)} numbers"
        )
    signs = signs_in(found[4], "LRGVZ", game.height, game.width)
    cells = {cell: {"L": "╲", "R": "╱"}.get(sign, sign) for cell, sign in signs.items()}
    rules = f"undead(ghosts={found[1]}, vampires={found[2]}, zombies={found[3]})"
    result = _draft(game, rules, _LEVEL, cells)
    result.margins["undead"] = dict(zip(places, found[5][1:].split(","), strict=True))
    return result


def unruly(game: Description) -> Draft:
    givens, end = after_gaps(game.text, _GAPS)
    check_count(end - 1, game.height * game.width)
    cells = {divmod(at, game.width): str(int(letter.isupper())) for at, letter in givens[:-1]}
    rules = "binairo" if game.flags.startswith("u") else "binairo(lines_differ=false)"
    return _draft(game, rules, f"u?{_LEVEL}", cells)
