"""Which game an ID is of, and what a saved game holds."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from math import prod
from urllib.parse import unquote

from puzzle_dsl.base.phrases import listed
from puzzle_dsl.formats.common.documents import check_sides, well_formed
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import TATHAMS_GAMES, Part
from puzzle_dsl.formats.common.unknown import UnknownFormat
from puzzle_dsl.interop.common.saves import each_from
from puzzle_dsl.interop.tatham.description import Description
from puzzle_dsl.interop.tatham.games import GAMES, Game
from puzzle_dsl.interop.tatham.moves import Player
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place

_ID = re.compile(r"(?:\S*\.html#)?([0-9]{1,3})(?:x([0-9]{1,3}))?([A-Za-z0-9.]*):(\S*)")
_LIKE_AN_ID = re.compile(r"[0-9a-zL](:|%3A|#)[^ ]|^[\s\"]*[0-9][0-9a-z]*\s*:")  # even a damaged one
_READ = "docs/formats.md lists the games of his that are read"
_LARGEST_SOLO = 31  # the game's own limit


def _plain(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower())


_KEYS = {  # of `GAMES`, by each name that a game goes by
    _plain(name): key
    for key, game in GAMES.items()
    for name in (key, game.title, game.other_title)
    if name
}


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


def read_under(text: str, rules: list[str]) -> tuple[Imported, list[str]]:
    """Return the puzzle, and the rules still to use. A name among those may choose the game."""
    fields, moves = _saved_game(text) if text.startswith("SAVEFILE:") else ({}, [])
    page = re.search(r"(\w+)\.html#", text)
    stated = fields.get("GAME") or (page[1] if page else "")
    name = _KEYS.get(_plain(stated), "")
    if _plain(stated) and not name:
        raise UnknownFormat(f"Simon Tatham's {stated[:30].title()}", _READ)
    description = _description(f"{fields['CPARAMS']}:{fields['DESC']}" if fields else text)
    chosen = {each: _game_of_rules(each) for each in rules}
    name = name or _only_game(description, list(filter(None, chosen.values())))
    game = GAMES[name]
    result = game.read(description)
    if not (stated or name in chosen.values() or game.is_told_by_id):
        fits = f"this one fits only {game.title}, so it is read as that"
        result.warnings.append(f"an ID does not name its game; {fits}")
    if moves:
        _play(game, result, moves)
    # Where the ID tells the game, the library's name for its kind replaces its rules, as any does.
    choices = [name] if game.is_told_by_id else [x for x in rules if chosen[x] == name]
    return result, [each for each in rules if each not in choices or "(" in each]


def _game_of_rules(rules: str) -> str:
    """Return the key of the game that has this name, in his collection or our library; or ""."""
    name = _plain(rules.partition("(")[0])
    return _KEYS.get(name) or next((x for x in GAMES if TATHAMS_GAMES.get(x) == name), "")


def _description(text: str) -> Description:
    match = _ID.fullmatch(unquote(text).strip(' \t;"'))
    if match is None:
        seed = "a random seed, with '#', needs the game itself; " if "#" in text else ""
        raise Fault(f"{seed}a game ID looks like 3x3:a4_7b..., and is under Game, Specific")
    width, height = int(match[1]), int(match[2] or match[1])
    check_sides(height, width)
    return Description((height, width), match[2] is not None, match[3], match[4])


def _fits(game: str, description: Description) -> bool:
    try:
        GAMES[game].read(description)
    except Fault:
        return False
    return True


def _only_game(description: Description, named: list[str]) -> str:
    """Return the one game that an ID fits, with a preference for those that --rules has named."""
    fitting = [game for game in GAMES if _fits(game, description)]
    for game in [*named, *(each for each in GAMES if GAMES[each].is_told_by_id)]:
        if game in fitting:
            return game
    if named:
        return named[0]  # its reader says what is wrong
    has_a_digit_a_cell = len(description.text) == prod(description.size)
    may_be_net = has_a_digit_a_cell and re.fullmatch("[1-9a-f]*[a-f][1-9a-f]*", description.text)
    if len(fitting) == 1 and not may_be_net:
        return fitting[0]
    if fitting:
        titles = [GAMES[game].title for game in fitting]
        titles += ["Net, which is not read"] if may_be_net else []
        ways = listed([f"--rules {game}" for game in fitting], "or")
        raise Fault(f"an ID does not name its game, and this one fits {listed(titles)}; add {ways}")
    return _damaged_game(description)


def _damaged_game(description: Description) -> str:
    """Return the game whose IDs most resemble one that fits no game."""
    text, flags = description.text, description.flags
    if re.match("t[0-9]", flags):
        return "loopy"
    if "/" in text:
        return "pattern" if description.has_two_sides else "towers"
    if not description.has_two_sides and "j" not in flags and "," in text:
        return "unequal" if text[0].isdigit() else "keen"
    is_small = prod(description.size) < _LARGEST_SOLO or "j" in flags
    is_like_solo = "_" in text or flags or description.size[1] < 4
    if is_small and is_like_solo and re.fullmatch("[jkx]*", flags):
        return "solo"
    what = "a damaged game ID of Simon Tatham's, or that of another game"
    raise UnknownFormat(what, f"{_READ}; --rules names one")


def _saved_game(text: str) -> tuple[dict[str, str], list[str]]:
    """Return the fields, and the moves since the last restart that have not been undone."""
    fields: dict[str, str] = {}
    moves: list[str | None] = []
    for number, line in enumerate(text.split("\n"), 1):
        key, length, value = [*line.split(":", 2), "", ""][:3]
        key = key.strip()
        if key in ("GAME", "CPARAMS", "DESC", "STATEPOS"):
            if str(len(value := value.strip())) != length:
                message = "this line of the saved game is cut short or changed"
                raise Fault(message, Place(None, number, 1))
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


def _play(game: Game, puzzle: Imported, moves: list[str]) -> None:
    """Set the puzzle's progress. A move that cannot be read costs only that."""
    player = Player(puzzle.board)
    try:
        with well_formed("a move"):
            for move in moves:
                game.play(player, move)
            game.finish(player)
        puzzle.progress = player.entries()
    except Fault:
        warning = "a move of this saved game cannot be read, so its progress is left out"
        puzzle.warnings.append(warning)
