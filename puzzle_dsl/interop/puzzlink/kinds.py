"""For each rule set that puzz.link has too: its names there, the usual one first, and its parts."""

from __future__ import annotations

from typing import NamedTuple

from puzzle_dsl.interop.puzzlink.codes import (
    ARROWED,
    BASE_36,
    CASTLES,
    CIRCLES_AND_ARROWS,
    DOTS,
    LISTS,
    NUMBERS,
    TREES,
    UP_TO_FOUR,
    VISITS,
    WEIGHTS,
    Compasses,
    Gaps,
    Packed,
    signs_then_skips,
)
from puzzle_dsl.interop.puzzlink.parts import (
    Boxes,
    CellsAndHoles,
    Differing,
    Dominoes,
    Fleet,
    Holes,
    Margins,
    Marks,
    OnSites,
    Optional,
    Outlines,
    Part,
    Prefixed,
    Regions,
    Setting,
    Stacks,
    Totals,
)
from puzzle_dsl.model.geometry import SIDES


class Kind(NamedTuple):
    names: str
    parts: tuple[Part, ...]
    rim: int = 0  # rows and columns that its size leaves out
    harmless_flags: str = ""
    flags: tuple[tuple[str, str, object], ...] = ()  # a letter, and the param that it sets to what
    beside: str = ""  # a rule set that gives it its grid


_KNOWN = NUMBERS.renaming({"?": ""})
_CELLS = OnSites(NUMBERS)
_GIVENS = OnSites(_KNOWN)
_PEARLS = OnSites(Packed(3, "o", "*"))
_WALLS = CellsAndHoles(UP_TO_FOUR.renaming({"?": "#"}))
_CORNERS = OnSites(UP_TO_FOUR, first=0)
_ROOMS = Regions(_KNOWN)
_TOP_AND_LEFT = Margins(_KNOWN, ("top", "left"))
_LETTERS = NUMBERS.renaming({str(n): letter for n, letter in enumerate("ABCDEFGHIJKL", 1)})
_SHIPS = NUMBERS.renaming(dict(zip("?0123456", "█~↑↓←→+o", strict=True)))
_POLES = Margins(_KNOWN, ("top", "left"), ("minus", "plus"))
_FULL = (("f", "full", True),)

KINDS = {
    "akari": Kind("akari lightup", (_WALLS,)),
    "aqre": Kind("aqre", (_ROOMS,), flags=(("b", "two_tone_walls", True),)),
    "araf": Kind("araf", (_CELLS,)),
    "balance_loop": Kind("balance", (OnSites(WEIGHTS),), flags=_FULL),
    "battleships": Kind("battleship", (_TOP_AND_LEFT, OnSites(_SHIPS), Fleet())),
    "castle_wall": Kind("castle", (OnSites(CASTLES),)),
    "cave": Kind("cave bag", (_CELLS,)),
    "compass": Kind("compass", (CellsAndHoles(Compasses()),)),
    "country_road": Kind("country", (_ROOMS,), flags=(("e", "may_skip", True),)),
    "creek": Kind("creek", (_CORNERS,), harmless_flags="c"),
    "double_back": Kind("doubleback", (Regions(), Holes())),
    "double_choco": Kind("dbchoco", (Prefixed("▒", NUMBERS),)),
    "easy_as_abc": Kind(
        "easyasabc",
        (Setting("letters"), Margins(_LETTERS, SIDES), OnSites(_LETTERS, is_optional=True)),
    ),
    "fillomino": Kind("fillomino", (_GIVENS, Differing()), flags=(("t", "largest", 3),)),
    "firefly": Kind("firefly", (OnSites(ARROWED),)),
    "galaxies": Kind("tentaisho", (OnSites(DOTS, stride=1), Holes())),
    "geradeweg": Kind("geradeweg", (_CELLS,), flags=_FULL),
    "gokigen": Kind("gokigen", (_CORNERS,), harmless_flags="c"),
    "hashi": Kind("hashi hashikake bridges", (_CELLS,)),
    "heyawake": Kind("heyawake heyawacky", (_ROOMS,)),
    "hitori": Kind("hitori", (OnSites(BASE_36),)),
    "kakuro": Kind("kakuro", (Totals(),), rim=1),
    "kropki": Kind("kropki", (Marks(Packed(3, "o", "*")),), beside="latin"),
    "kurodoko": Kind("kurodoko", (_CELLS,)),
    "kurotto": Kind("kurotto", (OnSites(NUMBERS.renaming({"?": "o"})),)),
    "lits": Kind("lits", (Regions(),), harmless_flags="c"),
    "magnets": Kind(
        "magnets",
        (_POLES, Dominoes(), Optional(OnSites(Packed(3, "+", "−")), Holes())),
        flags=(("a", "anti", True),),
    ),
    "masyu": Kind("masyu mashu pearl", (_PEARLS,), flags=_FULL),
    "minesweeper": Kind("mines", (_CELLS,)),
    "moon_or_sun": Kind("moonsun", (Regions(), _PEARLS)),
    "nanro": Kind("nanro", (Regions(), _CELLS)),
    "nonogram": Kind("nonogram", (Stacks(NUMBERS, ("top", "left")),)),
    "norinori": Kind("norinori", (Regions(),)),
    "numberlink": Kind("numlin numberlink", (_CELLS,)),
    "nurikabe": Kind("nurikabe", (_CELLS,)),
    "nurimaze": Kind("nurimaze", (Regions(), OnSites(signs_then_skips("1234", "SGo△", "5")))),
    "nurimisaki": Kind("nurimisaki", (_CELLS,)),
    "pipelink": Kind("pipelink", (OnSites(signs_then_skips("abcdefg.", "+IHLJZF ", "h")),)),
    "regional_yajilin": Kind(
        "yajilin-regions", (Outlines(_KNOWN),), flags=(("o", "black_outside", True),)
    ),
    "ring_ring": Kind("ringring", (CellsAndHoles(Gaps()),)),
    "ripple_effect": Kind("ripple", (Regions(), _GIVENS, Holes())),
    "sashigane": Kind("sashigane", (OnSites(CIRCLES_AND_ARROWS),)),
    "shakashaka": Kind("shakashaka", (_WALLS,)),
    "shikaku": Kind("shikaku", (_CELLS,)),
    "shimaguni": Kind("shimaguni", (_ROOMS,)),
    "simple_loop": Kind("simpleloop", (Holes(),)),
    "skyscrapers": Kind(
        "skyscrapers skyscraper building",
        (Margins(_KNOWN, SIDES), OnSites(_KNOWN, is_optional=True)),
    ),
    "slitherlink": Kind("slither slitherlink", (OnSites(UP_TO_FOUR),), flags=_FULL),
    "snake": Kind("snake", (_PEARLS, _TOP_AND_LEFT)),
    "star_battle": Kind("starbattle", (Setting("stars"), Regions())),
    "stostone": Kind("stostone", (_ROOMS,)),
    "sudoku": Kind("sudoku", (Boxes(), _GIVENS)),
    "suguru": Kind("suguru", (Regions(), _GIVENS, Holes())),
    "sukoro": Kind("sukoro", (OnSites(signs_then_skips("1234.", "1234?", "a")),)),
    "tapa": Kind("tapa", (OnSites(LISTS),)),
    "tapa_like_loop": Kind("tapaloop", (OnSites(VISITS),)),
    "tatamibari": Kind("tatamibari", (OnSites(signs_then_skips("123.", "I−+?", "g")),)),
    "tents": Kind("tents", (_TOP_AND_LEFT, OnSites(TREES))),
    "yajilin": Kind(
        "yajilin yajirin",
        (OnSites(ARROWED),),
        harmless_flags="b",
        flags=(("o", "black_outside", True),),
    ),
    "yajisan_kazusan": Kind("yajikazu", (OnSites(ARROWED),)),
    "yin_yang": Kind("yinyang", (OnSites(Packed(3, "○", "●")),)),
}
