"""The Sudoku variants that other sites know: one table, which their readers and writers look up."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from puzzle_dsl.model.geometry import Position, cell_name

Cells = list[Position]


class Usage(Enum):
    """How a .puz file states a variant."""

    SWITCH = auto()  # by its `use` alone
    NEGATIVE = auto()  # by a param which says that all possible marks are shown
    MARK = auto()  # by a mark between two cells
    MARGIN = auto()  # by a number in a margin
    GROUP = auto()  # by some cells that belong together
    EACH = auto()  # rule(cells), which holds of each cell
    LINE = auto()  # rule(cells in order)
    LINE_BY = auto()  # the same, or rule_by(number, cells in order)
    OWN = auto()  # by a rule with other arguments


class Variant(NamedTuple):
    """One variant, with its name on each site. That is "" if the site lacks it."""

    rule_set: str
    rule: str  # or the mark, the param or the picture; for a switch it only tells rows apart
    usage: Usage
    fpuzzles: str = ""  # the key in its JSON
    maker: str = ""  # Sudoku Maker's `Type`
    iss: str = ""  # Interactive Sudoku Solver's constraint
    penpa: str = ""  # the tool of Penpa+ that draws it


SWITCH, NEGATIVE, MARK, MARGIN, GROUP, EACH, LINE, LINE_BY, OWN = Usage
# Where a site has one name for several rows, that name is read as the first of them.
_ROWS = (
    ("anti-knight", "knight", SWITCH, "antiknight", "ANTI_KNIGHT", "AntiKnight"),
    ("anti-king", "king", SWITCH, "antiking", "ANTI_KING", "AntiKing"),
    ("non-consecutive", "steps", SWITCH, "nonconsecutive", "NON_CONSECUTIVE", "AntiConsecutive"),
    ("disjoint-groups", "disjoint", SWITCH, "disjointgroups", "DISJOINT_GROUPS", "DisjointSets"),
    ("diagonal", "rising", SWITCH, "diagonal+", "RISING_DIAGONAL", "Diagonal"),
    ("diagonal", "falling", SWITCH, "diagonal-", "FALLING_DIAGONAL", "Diagonal"),
    ("kropki", "o", MARK, "difference", "DIFFERENCE", "WhiteDot"),
    ("kropki", "*", MARK, "ratio", "RATIO", "BlackDot"),
    ("xv", "X", MARK, "xv", "XV", "X"),
    ("xv", "V", MARK, "xv", "XV", "V"),
    ("kropki", "all_white", NEGATIVE, "nonconsecutive", "DIFFERENCE", "StrictKropki"),
    ("kropki", "all_black", NEGATIVE, "ratio", "RATIO", "StrictKropki"),
    ("xv", "negative", NEGATIVE, "xv", "XV", "StrictXV"),
    ("sandwich", "sandwich", MARGIN, "sandwichsum", "SANDWICH_SUMS", "Sandwich"),
    ("x-sum", "x_sum", MARGIN, "xsum", "X_SUMS", "XSum"),
    ("skyscrapers", "skyscrapers", MARGIN, "skyscraper", "SKYSCRAPERS", "Skyscraper"),
    ("numbered-rooms", "numbered_rooms", MARGIN, "", "NUMBERED_ROOMS", "NumberedRoom"),
    ("cages", "cages", GROUP, "killercage", "KILLER_CAGES", "Cage", "killercages"),
    ("", "distinct", GROUP, "extraregion", "DIFFERENT_VALUES", "AllDifferent"),
    ("counting-circles", "counting_circles", GROUP, "", "COUNTING_CIRCLES", "CountingCircles"),
    ("odd-even", "odd", EACH, "odd", "ODD", "", "circle"),
    ("odd-even", "even", EACH, "even", "EVEN", "", "square"),
    ("min-max", "minimum", EACH, "minimum", "MINIMUM"),
    ("min-max", "maximum", EACH, "maximum", "MAXIMUM"),
    ("indexer", "column_index", EACH, "columnindexer", "COLUMN_INDEXER", "Indexing"),
    ("indexer", "row_index", EACH, "rowindexer", "ROW_INDEXER", "Indexing"),
    ("indexer", "box_index", EACH, "boxindexer"),
    ("indexer", "region_index", OWN),
    ("thermometer", "thermo", LINE, "thermometer", "THERMOMETER", "Thermo", "thermo"),
    ("thermometer", "slow_thermo", LINE, "slowthermometer", "THERMOMETER"),
    ("palindrome", "palindrome", LINE, "palindrome", "PALINDROME", "Palindrome"),
    ("renban", "renban", LINE, "renban", "RENBAN", "Renban"),
    ("between", "between", LINE, "betweenline", "BETWEEN_LINES", "Between"),
    ("entropic", "entropic", LINE, "entropicline", "ENTROPY_LINES", "Entropic"),
    ("zipper", "zipper", LINE, "zipperline", "", "Zipper"),
    ("nabner", "nabner", LINE, "nabner"),
    ("region-sum", "region_sum", LINE, "regionsumline", "REGION_SUM_LINES", "RegionSumLine"),
    ("arrow", "double_arrow", LINE, "doublearrow", "DOUBLE_ARROW", "DoubleArrow"),
    ("whispers", "whisper", LINE_BY, "whispers", "WHISPER", "Whisper"),
    ("modular", "modular", LINE_BY, "modularline", "ENTROPY_LINES", "Modular"),
    ("lockout", "lockout", LINE_BY, "lockout", "LOCKOUT_LINES", "Lockout"),
    ("arrow", "arrow", OWN, "arrow", "ARROW", "Arrow", "arrows"),
    ("arrow", "pill_arrow", OWN, "arrow", "ARROW", "PillArrow"),
    ("clone", "clone", OWN, "clone", "CLONE"),
    ("quadruple", "quadruple", OWN, "quadruple", "QUADRUPLE", "Quad"),
    ("little-killer", "little_killer", OWN, "littlekillersum", "LITTLE_KILLERS", "LittleKiller"),
    ("sum-line", "sum_line", OWN, "", "", "SumLine"),
    ("sum-line", "sum_loop", OWN, "", "", "SumLine"),
)
VARIANTS = [Variant(*row) for row in _ROWS]
OF_RULE = {each.rule: each for each in VARIANTS}
OF_RULE |= {f"{each.rule}_by": each for each in VARIANTS if each.usage is LINE_BY}
ON_FPUZZLES = {each.fpuzzles: each for each in reversed(VARIANTS) if each.fpuzzles}
ON_MAKER = {each.maker: each for each in reversed(VARIANTS) if each.maker}
ON_ISS = {each.iss: each for each in reversed(VARIANTS) if each.iss}
ON_PENPA = {each.penpa: each for each in reversed(VARIANTS) if each.penpa}


def names(cells: Iterable[Position]) -> str:
    return ", ".join(cell_name(*cell) for cell in cells)


def listed(cells: Iterable[Position]) -> str:
    return f"[{names(cells)}]"
