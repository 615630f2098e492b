"""What the tokens mean in each form of a saved file's blocks of cells."""

from __future__ import annotations

from collections.abc import Callable

from puzzle_dsl.interop.puzzlink import codes
from puzzle_dsl.interop.puzzlink.blocks import CellBlock, Meaning, number_in
from puzzle_dsl.interop.puzzlink.codes import HOLE, WAYS, Renaming, Table, symbols
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.label import NO_LABEL, Label

LETTERS: dict[int | None, Label] = {
    n: Label([], letter) for n, letter in enumerate("ABCDEFGHIJKL", 1)
}
SHIPS: Renaming = {n: Label([], "", WAYS[n]) for n in range(1, 5)} | {
    n: Label([], sign) for n, sign in ((None, SOLID), (0, "~"), (5, "+"), (6, "o"))
}
PIPES = symbols("abcdefg", "+IHLJZF")
_SHADES = symbols("#+", SOLID + EMPTY)
_NO_ENTRY: Table = dict.fromkeys("+-=%c")
_HEADINGS = {str(number): heading for number, heading in enumerate(WAYS)}


def _number(renaming: Renaming) -> Meaning:
    def meaning(token: str) -> Label | None:
        return HOLE if token == "#" else renaming.get(number_in(token), Label([number_in(token)]))

    return meaning


def _list(token: str) -> Label:
    return HOLE if token == "#" else Label(list(map(number_in, token.split(","))))


def _table_or(table: Table, meaning: Meaning) -> Meaning:
    return lambda token: table[token] if token in table else meaning(token)


def clues(table: Table, is_value: bool = False) -> CellBlock:
    return CellBlock(table.__getitem__, is_value=is_value)


def entries(table: Table) -> CellBlock:
    return CellBlock(entry={**_NO_ENTRY, **table}.__getitem__)


def _entries_or(table: Table, clue: Meaning) -> CellBlock:
    """Return a block in which the table's tokens are entries, and all others are clues."""
    return CellBlock(_table_or(dict.fromkeys(table), clue), table.get)


def _givens_and_entries(label_of: Callable[[int], Label], gap: Label | None) -> CellBlock:
    """Return a block of numbers, of which the given ones start with q. A dash is the `gap`."""

    def given(token: str) -> Label | None:
        return label_of(int(token[1:])) if token.startswith("q") and token != "q-2" else None

    def entry(token: str) -> Label | None:
        return None if token.startswith("q") else label_of(int(token))

    return CellBlock(given, _table_or({**_NO_ENTRY, "-": gap}, entry))


def letter(number: int) -> Label:
    return LETTERS[number] if number else Label([], EMPTY)


def _arrow(token: str) -> Label:
    way, number = token.split(",")
    return Label([number_in(number)], "", _HEADINGS[way])


def _castle(token: str) -> Label | None:
    way, number, colour = token.split(",")
    is_arrow = way != "0" and number_in(number) is not None
    label = codes.castle(int(colour) & 3, _arrow(f"{way},{number}") if is_arrow else NO_LABEL)
    return None if number == "-1" else label


def _compass(token: str) -> Label:
    right, down, left, up = (None if int(n) < 0 else int(n) for n in token.split(","))
    return Label([up, right, down, left], "╳")


def _shaded_number(token: str) -> Label:
    number = token.removeprefix("-").strip(".")
    numbers = [number_in(number) or None] if number else []
    return Label(numbers, "▒" if token.startswith("-") else "")


def _bend(token: str) -> Label:
    if not token.startswith("o"):
        return Label([], "", _HEADINGS[token])
    number = number_in(token[1:] or "-")
    return Label([] if number is None else [number], "o")


def _bits(shift: int, *labels: Label | None) -> Meaning:
    """Return the meaning of two bits of a number, as an index of the labels."""
    return lambda token: labels[int(token) >> shift & 3]


NUMBERS = CellBlock(_number({}))
KNOWN = CellBlock(_number({None: None}))
CIRCLED = CellBlock(_number({None: Label([], "o")}))
GIVENS = CellBlock(NUMBERS.clue, is_value=True)
DIGITS = CellBlock(KNOWN.clue, is_value=True)
LISTS = CellBlock(_list)
NUMBERS_OR_SHADES = _entries_or(_SHADES, NUMBERS.clue)
LISTS_OR_SHADES = _entries_or(_SHADES, _list)
WALLS_OR_LAMPS = _entries_or(symbols("#+", "○" + EMPTY), _number({None: HOLE}))
WALLS = CellBlock(_number({5: HOLE}))
HOLES = clues({"*": HOLE, "1": HOLE, "0": None})
CIRCLES = clues(symbols("12", "o*"))
PARTS_OF_SHIPS = CellBlock(lambda token: SHIPS[number_in(token)], is_value=True)
TREES = _entries_or(symbols("A-", "▲" + EMPTY), symbols("123", "T▲" + EMPTY).__getitem__)
POLES = _entries_or(
    {"a1": Label([], "+"), "a2": Label([], "−"), "s1": None, "s2": Label([], EMPTY)},
    {"q1": Label([], "+"), "q2": Label([], "−"), "#": HOLE}.__getitem__,
)
HEIGHTS = _givens_and_entries(lambda number: Label([number]), None)
LETTERS_OR_GAPS = _givens_and_entries(letter, Label([], EMPTY))
ARROWS = CellBlock(_arrow)
CASTLES = CellBlock(_castle)
WEIGHTS = CellBlock(lambda token: codes.weight(*map(int, token.split(","))))
COMPASSES = CellBlock(_table_or({"#": HOLE}, _compass))
SHADED_NUMBERS = CellBlock(_shaded_number)
BENDS = CellBlock(_table_or(dict.fromkeys("-_0"), _bend))
SNAKE = CellBlock(
    _bits(0, None, Label([], "o"), Label([], "*"), None),
    _bits(2, None, Label([], SOLID), Label([], EMPTY)),
)
SHADES = entries(_SHADES)
TRIANGLES = entries(symbols("+2345", EMPTY + "◣◢◥◤"))
ENTRIES = CellBlock(entry=_table_or(_NO_ENTRY, NUMBERS.clue))
ENTRIES_OR_GAPS = CellBlock(entry=_table_or({"-": Label([0])}, ENTRIES.entry))
