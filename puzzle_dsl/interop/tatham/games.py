"""The one table of the games that are read, each by the name of its program and its web page."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.tatham import latin, pencil
from puzzle_dsl.interop.tatham.description import Description
from puzzle_dsl.interop.tatham.moves import Player


class Game(NamedTuple):
    """How to read the IDs and the moves of one game."""

    title: str
    read: Callable[[Description], Imported]
    play: Callable[[Player, str], None]
    finish: Callable[[Player], None] = lambda player: None  # after the last move
    is_told_by_id: bool = False  # no other game's ID looks like its own
    other_title: str = ""


GAMES = {
    "solo": Game("Solo", latin.solo, Player.latin, is_told_by_id=True),
    "unequal": Game("Unequal", latin.unequal, Player.latin, is_told_by_id=True),
    "towers": Game("Towers", latin.towers, Player.latin, is_told_by_id=True),
    "keen": Game("Keen", latin.keen, Player.latin, is_told_by_id=True),
    "pattern": Game("Pattern", latin.pattern, Player.pattern, is_told_by_id=True),
    "bridges": Game("Bridges", pencil.bridges, Player.bridges),
    "dominosa": Game("Dominosa", pencil.dominosa, Player.dominosa, Player.outline_dominoes),
    "filling": Game("Filling", pencil.filling, Player.filling),
    "galaxies": Game("Galaxies", pencil.galaxies, Player.galaxies),
    "lightup": Game("Light Up", pencil.light_up, Player.light_up),
    "loopy": Game("Loopy", pencil.loopy, Player.loopy),
    "magnets": Game("Magnets", pencil.magnets, Player.magnets),
    "mosaic": Game("Mosaic", pencil.mosaic, Player.mosaic),
    "palisade": Game("Palisade", pencil.palisade, Player.palisade),
    "pearl": Game("Pearl", pencil.pearl, Player.pearl),
    "range": Game("Range", pencil.range_game, Player.range_game),
    "rect": Game("Rectangles", pencil.rectangles, Player.rectangles),
    "signpost": Game("Signpost", pencil.signpost, Player.signpost, Player.number_paths),
    "singles": Game("Singles", pencil.singles, Player.singles),
    "slant": Game("Slant", pencil.slant, Player.slant),
    "tents": Game("Tents", pencil.tents, Player.tents),
    "tracks": Game("Tracks", pencil.tracks, Player.tracks, other_title="Train Tracks"),
    "undead": Game("Undead", pencil.undead, Player.undead),
    "unruly": Game("Unruly", pencil.unruly, Player.unruly),
}
