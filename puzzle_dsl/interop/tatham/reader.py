"""Which game an ID is of, and what a saved game holds."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from urllib.parse import unquote

from puzzle_dsl.base.words import listed
from puzzle_dsl.formats.common.documents import check_sides, well_formed
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.registry import TATHAMS_GAMES, Part
from puzzle_dsl.formats.common.unknown import UnknownFormat
from puzzle_dsl.interop.common.saves import each_from
from puzzle_dsl.interop.tatham import games, latin
from puzzle_dsl.interop.tatham.description import Description
from puzzle_dsl.interop.tatham.moves import Player
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place

_ID = re.compile(r"(?:\S*\.html#)?([0-9]{1,3})(?:x([0-9]{1,3}))?([A-Za-z0-9.]*):(\S*)")
_LIKE_AN_ID = re.compile(r"[0-9a-zL](:|%3A|#)[^ ]|^[\s\"]*[0-9][0-9a-z]*\s*:")  # even a damaged one
_READ = "docs/formats.md lists the games of his that are read"
_LARGEST_SOLO = 31  # the game's own limit
_TOLD_BY_THE_ID: dict[str, Callable[[Description], Draft]] = {
    "solo": latin.solo,
    "unequal": latin.unequal,
    "towers": latin.towers,
    "keen": latin.keen,
    "pattern": latin.pattern,
}
_READERS = _TOLD_BY_THE_ID | {
    "bridges": games.bridges,
    "dominosa": games.dominosa,
    "filling": games.filling,
    "galaxies": games.galaxies,
    "lightup": games.light_up,
    "loopy": games.loopy,
    "magnets": games.magnets,
    "mosaic": games.mosaic,
    "palisade": games.palisade,
    "pearl": games.pearl,
    "range": games.range_game,
    "rect": games.rectangles,
    "signpost": games.signpost,
    "singles": games.singles,
    "slant": games.slant,
    "tents": games.tents,
    "tracks": games.tracks,
    "undead": games.undead,
    "unruly": games.unruly,
}
_TITLES = {"lightup": "Light Up", "rect": "Rectangles"}
_SPELLINGS = {"rectangles": "rect", "traintracks": "tracks"}


def parts(lines: Iterable[str]) -> Iterator[Part]:
    is_past_title = False
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if line.startswith("SAVEFILE:"):
            yield from each_from("SAVEFILE:", chain([(number, line)], numbered))
            return
        is_past_title = is_past_title or _LIKE_AN_ID.search(line) is not None
        if is_past_title and line.strip(' \t,;"') and not line.lstrip().startswith("#"):
            yield number, line


def draft(text: str) -> Draft:
    return draft_under(text, [])[0]


def draft_under(text: str, rules: list[str]) -> tuple[Draft, list[str]]:
    """A name among the rules may choose the game, whose own rules then hold.

    Gives the others too.
    """
    fields, moves = _saved_game(text) if text.startswith("SAVEFILE:") else ({}, [])
    page = re.search(r"(\w+)\.html#", text)
    stated = fields.get("GAME") or (page[1] if page else "")
    game = _plain(stated)
    if game and game not in _READERS:
        raise UnknownFormat(f"Simon Tatham's {stated[:30].title()}", _READ)
    description = _description(f"{fields['CPARAMS']}:{fields['DESC']}" if fields else text)
    named = {name: own for name in rules if (own := _game_called(name))}
    game = game or _only_game(description, list(named.values()))
    result = _READERS[game](description)
    if not (stated or game in named.values() or game in _TOLD_BY_THE_ID):
        result.warnings.append(
            f"an ID does not name its game; this one fits only {_title(game)}, "
            "so it is read as that"
        )
    if moves:
        played = _played(game, result, moves)
        result.progress = played.board if played else None
    # The library's name for one of the first five still replaces its rules, as any other does.
    is_kept = game in _TOLD_BY_THE_ID
    return result, [n for n in rules if named.get(n) != game or "(" in n or (is_kept and n != game)]


def _plain(name: str) -> str:
    letters = re.sub("[^a-z0-9]", "", name.lower())
    return _SPELLINGS.get(letters, letters)


def _title(game: str) -> str:
    return _TITLES.get(game, game.title())


def _game_called(name: str) -> str:
    """By its own name, or by that of its kind in the library."""
    word = _plain(name.partition("(")[0])
    return next((game for game in _READERS if word in (game, TATHAMS_GAMES.get(game))), "")


def _description(text: str) -> Description:
    match = _ID.fullmatch(unquote(text).strip(' \t;"'))
    if match is None:
        seed = "a random seed, with '#', needs the game itself; " if "#" in text else ""
        raise Fault(f"{seed}a game ID looks like 3x3:a4_7b..., and is under Game, Specific")
    width, height = int(match[1]), int(match[2] or match[1])
    check_sides(height, width)
    return Description(width, height, match[2] is not None, match[3], match[4])


def _fits(game: str, description: Description) -> bool:
    try:
        _READERS[game](description)
    except Fault:
        return False
    return True


def _only_game(description: Description, named: list[str]) -> str:
    fitting = [game for game in _READERS if _fits(game, description)]
    for game in [*[each for each in named if each in fitting], *_TOLD_BY_THE_ID]:
        if game in fitting:
            return game
    if named:
        return named[0]  # its reader says what is wrong
    has_a_digit_a_cell = len(description.text) == description.height * description.width
    may_be_net = has_a_digit_a_cell and re.fullmatch("[1-9a-f]*[a-f][1-9a-f]*", description.text)
    if len(fitting) == 1 and not may_be_net:
        return fitting[0]
    if fitting:
        titles = listed([*map(_title, fitting), *["Net, which is not read"] * bool(may_be_net)])
        ways = listed([f"--rules {game}" for game in fitting], "or")
        raise Fault(f"an ID does not name its game, and this one fits {titles}; add {ways}")
    return _damaged_game(description)


def _damaged_game(description: Description) -> str:
    """The one that an ID which fits none most looks like."""
    text, flags = description.text, description.flags
    if re.match("t[0-9]", flags):
        return "loopy"
    if "/" in text:
        return "pattern" if description.has_two_sides else "towers"
    if not description.has_two_sides and "j" not in flags and "," in text:
        return "unequal" if text[0].isdigit() else "keen"
    is_small = description.width * description.height < _LARGEST_SOLO or "j" in flags
    if (
        is_small
        and re.fullmatch("[jkx]*", flags)
        and ("_" in text or flags or description.width < 4)
    ):
        return "solo"
    raise UnknownFormat(
        "a damaged game ID of Simon Tatham's, or that of another game",
        f"{_READ}; --rules names one",
    )


def _saved_game(text: str) -> tuple[dict[str, str], list[str]]:
    """Its fields, and the moves since the last restart that have not been undone."""
    fields: dict[str, str] = {}
    moves: list[str | None] = []
    for number, line in enumerate(text.split("\n"), 1):
        key, length, value = [*line.split(":", 2), "", ""][:3]
        key = key.strip()
        if key in ("GAME", "CPARAMS", "DESC", "STATEPOS"):
            if str(len(value := value.strip())) != length:
                raise Fault(
                    "this line of the saved game is cut short or changed", Place(None, number, 1)
                )
            fields[key] = value
        elif key in ("MOVE", "SOLVE", "RESTART"):
            moves.append(None if key == "RESTART" else value.rstrip())
    if not fields.keys() >= {"GAME", "CPARAMS", "DESC"}:
        raise Fault("this saved game lacks one of its lines GAME, CPARAMS and DESC")
    played: list[str] = []
    with well_formed("this saved game"):
        for move in moves[: int(fields.get("STATEPOS", len(moves) + 1)) - 1]:
            if move is None:
                played.clear()
            else:
                played.append(move)
    return fields, played


def _played(game: str, puzzle: Draft, moves: list[str]) -> Draft | None:
    """A move that cannot be read costs only the progress."""
    player = Player(game, puzzle)
    try:
        with well_formed("a move"):
            for move in moves:
                player.play(move)
            return player.entries()
    except Fault:
        puzzle.warnings.append(
            "a move of this saved game cannot be read, so its progress is left out"
        )
        return None
