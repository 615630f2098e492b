"""The one table of the kinds that puzz.link has too, each by the name of its rule set."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from puzzle_dsl.interop.puzzlink import blocks, codes, sections
from puzzle_dsl.interop.puzzlink import cell_tokens as cells
from puzzle_dsl.interop.puzzlink.blocks import Block, borders, framed, lines, rooms, walls_since
from puzzle_dsl.interop.puzzlink.cell_tokens import ENTRIES, NUMBERS, SHADES, clues, entries
from puzzle_dsl.interop.puzzlink.codes import KNOWN, Table, symbols
from puzzle_dsl.interop.puzzlink.sections import CellsAndHoles, Margins, OnSites, Regions, Section
from puzzle_dsl.model.geometry import SIDES
from puzzle_dsl.model.label import Label


class Kind(NamedTuple):
    """How puzz.link names one kind, and how it spells a puzzle of it."""

    names: str  # the usual one first
    url: list[Section]
    saved: list[Block]
    flags: Mapping[str, sections.Params] = {}  # by letter: the params that it sets, if any
    configs: Mapping[str, str] = {}  # the letters of flags that later saved files have by name
    rim: int = 0  # rows and columns that its size leaves out
    is_square: bool = False  # then a saved file has one number for its size
    beside: str = ""  # a rule set that gives it its grid


def _characters(table: Table, first_skip: str) -> OnSites:
    return OnSites(codes.Tokens(lambda: table, codes.skips_from(first_skip)))


def _packed(signs: str, is_optional: bool = False) -> OnSites:
    return OnSites(codes.Packed(3, *symbols("12", signs).values()), is_optional=is_optional)


_UNKNOWN = Label([None])
_LETTERS = codes.numbers(cells.LETTERS)
_CELLS = OnSites(codes.NUMBERS)
_GIVENS = OnSites(KNOWN)
_ARROWS = OnSites(codes.ARROWED)
_CIRCLES = OnSites(codes.CIRCLES)
_HOLES = sections.OnlyHoles(codes.BITS, is_optional=True)
_WALLS = CellsAndHoles(codes.up_to_four(codes.HOLE))
_CORNERS = OnSites(codes.up_to_four(_UNKNOWN), sections.corners)
_ROOMS = Regions(has_numbers=True)
_TOP_AND_LEFT = Margins(KNOWN, ("top", "left"))
_ALL_ROUND = Margins(KNOWN, SIDES)
_POLES = Margins(KNOWN, ("top", "left"), ("minus", "plus"))
_STACKS = sections.Stacks(codes.NUMBERS, ("top", "left"))
_SHADED_ROOMS: list[Block] = [walls_since(1), cells.KNOWN, SHADES]
_FILLED_ROOMS: list[Block] = [blocks.walls, cells.DIGITS, ENTRIES]
_FULL: Mapping[str, sections.Params] = {"f": {"full": True}}

KINDS = {
    "akari": Kind("akari lightup", [_WALLS], [cells.WALLS_OR_LAMPS]),
    "aqre": Kind("aqre", [_ROOMS], _SHADED_ROOMS, {"b": {"two_tone_walls": True}}),
    "araf": Kind("araf", [_CELLS], [NUMBERS, borders]),
    "balance_loop": Kind("balance", [OnSites(codes.WEIGHTS)], [cells.WEIGHTS, lines], _FULL),
    "battleships": Kind(
        "battleship",
        [_TOP_AND_LEFT, OnSites(codes.numbers(cells.SHIPS)), sections.Fleet()],
        [
            blocks.fleet,
            framed(_TOP_AND_LEFT, cells.PARTS_OF_SHIPS),
            SHADES,
            blocks.shade_given_ships,
        ],
    ),
    "castle_wall": Kind("castle", [OnSites(codes.CASTLES)], [cells.CASTLES, lines]),
    "cave": Kind("cave bag", [_CELLS], [NUMBERS, SHADES]),
    "compass": Kind("compass", [CellsAndHoles(codes.Compasses())], [cells.COMPASSES, borders]),
    "country_road": Kind(
        "country",
        [_ROOMS],
        [walls_since(2), cells.KNOWN, lines],
        {"e": {"may_skip": True}},
        configs={"country_empty": "e"},
    ),
    "creek": Kind("creek", [_CORNERS], [blocks.corners, SHADES], {"c": {}}),
    "double_back": Kind("doubleback", [Regions(), _HOLES], [walls_since(2), cells.HOLES, lines]),
    "double_choco": Kind("dbchoco", [sections.Shaded()], [cells.SHADED_NUMBERS, borders]),
    "easy_as_abc": Kind(
        "easyasabc",
        [
            sections.Setting("letters"),
            Margins(_LETTERS, SIDES),
            OnSites(_LETTERS, is_optional=True),
        ],
        [blocks.setting("letters"), framed(_ALL_ROUND, cells.LETTERS_OR_GAPS, cells.letter)],
    ),
    "fillomino": Kind(
        "fillomino",
        [_GIVENS, sections.Differing()],
        [cells.DIGITS, ENTRIES, borders],
        {"t": {"largest": 3}},
    ),
    "firefly": Kind("firefly", [_ARROWS], [cells.ARROWS, lines]),
    "galaxies": Kind(
        "tentaisho", [OnSites(codes.DOTS, sections.inner_sites), _HOLES], [blocks.dots, borders]
    ),
    "geradeweg": Kind("geradeweg", [_CELLS], [NUMBERS, lines], _FULL),
    "gokigen": Kind(
        "gokigen", [_CORNERS], [blocks.corners, entries(symbols("12", "╲╱"))], {"c": {}}
    ),
    "hashi": Kind("hashi hashikake bridges", [_CELLS], [NUMBERS, lines]),
    "heyawake": Kind("heyawake heyawacky", [_ROOMS], _SHADED_ROOMS),
    "hitori": Kind("hitori", [OnSites(codes.BASE_36)], [NUMBERS, SHADES]),
    "kakuro": Kind("kakuro", [sections.Totals()], [blocks.totals(ENTRIES)], rim=1),
    "kropki": Kind("kropki", [sections.Dots()], [blocks.marks, ENTRIES], beside="latin"),
    "kurodoko": Kind("kurodoko", [_CELLS], [NUMBERS, SHADES]),
    "kurotto": Kind(
        "kurotto", [OnSites(codes.numbers({None: Label([], "o")}))], [cells.CIRCLED, SHADES]
    ),
    "lits": Kind("lits", [Regions()], [walls_since(1), SHADES], {"c": {}}),
    "magnets": Kind(
        "magnets",
        [_POLES, sections.Dominoes(), _packed("+−", is_optional=True), _HOLES],
        [blocks.walls, framed(_POLES, cells.POLES)],
        {"a": {"anti": True}},
    ),
    "masyu": Kind("masyu mashu pearl", [_CIRCLES], [cells.CIRCLES, lines], _FULL),
    "minesweeper": Kind("mines", [_CELLS], [NUMBERS, SHADES]),
    "moon_or_sun": Kind("moonsun", [Regions(), _CIRCLES], [walls_since(2), cells.CIRCLES, lines]),
    "nanro": Kind(
        "nanro", [Regions(), _CELLS], [walls_since(1), cells.GIVENS, cells.ENTRIES_OR_GAPS]
    ),
    "nonogram": Kind("nonogram", [_STACKS], [framed(_STACKS, SHADES)]),
    "norinori": Kind("norinori", [Regions()], [walls_since(1), SHADES]),
    "numberlink": Kind("numlin numberlink", [_CELLS], [NUMBERS, lines]),
    "nurikabe": Kind("nurikabe", [_CELLS], [cells.NUMBERS_OR_SHADES]),
    "nurimaze": Kind(
        "nurimaze",
        [Regions(), _characters(symbols("1234", "SGo△"), "5")],
        [rooms, clues(symbols("sgot", "SGo△")), SHADES, blocks.optional_lines],
    ),
    "nurimisaki": Kind("nurimisaki", [_CELLS], [NUMBERS, SHADES]),
    "pipelink": Kind(
        "pipelink",
        [_characters(cells.PIPES | {".": None}, "h")],
        [blocks.SavedFile.line, clues(cells.PIPES | {"-": None}), lines],
    ),
    "regional_yajilin": Kind(
        "yajilin-regions",
        [Regions(has_numbers=True, has_inner_walls=False)],
        [rooms, cells.KNOWN, SHADES, lines],
        {"o": {"black_outside": True}},
    ),
    "ring_ring": Kind("ringring", [CellsAndHoles(codes.Gaps())], [cells.HOLES, lines]),
    "ripple_effect": Kind("ripple", [Regions(), _GIVENS, _HOLES], _FILLED_ROOMS),
    "sashigane": Kind("sashigane", [OnSites(codes.CIRCLES_AND_ARROWS)], [cells.BENDS, borders]),
    "shakashaka": Kind("shakashaka", [_WALLS], [cells.WALLS, cells.TRIANGLES]),
    "shikaku": Kind("shikaku", [_CELLS], [NUMBERS, borders]),
    "shimaguni": Kind("shimaguni", [_ROOMS], _SHADED_ROOMS),
    "simple_loop": Kind("simpleloop", [_HOLES], [cells.HOLES, lines]),
    "skyscrapers": Kind(
        "skyscrapers skyscraper building",
        [_ALL_ROUND, OnSites(KNOWN, is_optional=True)],
        [framed(_ALL_ROUND, cells.HEIGHTS)],
    ),
    "slitherlink": Kind(
        "slither slitherlink", [OnSites(_CORNERS.code)], [NUMBERS, blocks.loop_sides], _FULL
    ),
    "snake": Kind("snake", [_CIRCLES, _TOP_AND_LEFT], [framed(_TOP_AND_LEFT, cells.SNAKE)]),
    "star_battle": Kind(
        "starbattle",
        [sections.Setting("stars"), Regions()],
        [blocks.setting("stars"), rooms, SHADES],
    ),
    "stostone": Kind("stostone", [_ROOMS], _SHADED_ROOMS),
    "sudoku": Kind("sudoku", [sections.Boxes(), _GIVENS], [cells.DIGITS, ENTRIES], is_square=True),
    "suguru": Kind("suguru", [Regions(), _GIVENS, _HOLES], _FILLED_ROOMS),
    "sukoro": Kind(
        "sukoro",
        [_characters({str(n): Label([n]) for n in range(1, 5)} | {".": _UNKNOWN}, "a")],
        [cells.GIVENS, cells.ENTRIES_OR_GAPS],
    ),
    "tapa": Kind("tapa", [OnSites(codes.SHORT_LISTS)], [cells.LISTS_OR_SHADES]),
    "tapa_like_loop": Kind("tapaloop", [OnSites(codes.LONG_LISTS)], [cells.LISTS, lines]),
    "tatamibari": Kind(
        "tatamibari",
        [_characters(symbols("123", "I−+") | {".": _UNKNOWN}, "g")],
        [clues(symbols("abc", "I−+") | {"-": _UNKNOWN}), borders],
    ),
    "tents": Kind(
        "tents", [_TOP_AND_LEFT, OnSites(codes.TREES)], [framed(_TOP_AND_LEFT, cells.TREES)]
    ),
    "yajilin": Kind(
        "yajilin yajirin",
        [_ARROWS],
        [cells.ARROWS, SHADES, lines],
        {"b": {}, "o": {"black_outside": True}},
    ),
    "yajisan_kazusan": Kind("yajikazu", [_ARROWS], [cells.ARROWS, SHADES]),
    "yin_yang": Kind(
        "yinyang",
        [_packed("○●")],
        [clues(symbols("12", "○●"), is_value=True), entries(symbols("12", "○●"))],
    ),
}
