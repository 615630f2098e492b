"""One Sudoku a line, of any usual size, perhaps among the other columns of a table."""

from __future__ import annotations

import re
from math import isqrt

from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.signs import HODOKU, NINE_MARKS, URL, without_urls
from puzzle_dsl.formats.common.unknown import UnknownFormat, name_of_url, name_shown_by
from puzzle_dsl.formats.sudoku.grid import folded, sudoku_of
from puzzle_dsl.formats.sudoku.rows import cell_of_marks
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place

_FIELD = re.compile(r"[^\s,;:#/|\"']{16,}")
_DAMAGED = re.compile(r"[0-9][0-9.]*[eE]\+[0-9]+|[^\s,;:#/|\"']+|(?<![^,;\t])(?=[,;\t])")
_BLANK = re.compile(r"[.0_*xX?-]")
_ALL_MARKS = re.compile(f"({NINE_MARKS}){{81}}")
_CELLS_IN_URL = re.compile(r"(?<=[=/#?])[0-9._]{81}(?![0-9A-Za-z._])")
_SUDOKU_SITE = re.compile("s[uo]?doku")
_OTHER_PAGE = re.compile(
    "killer|jigsaw|sudoku[-_]?x|x[-_]?sudoku|windoku|hyper|diagonal|colou?r|knight|anti-?king|kenken"
    "|kakuro|str8ts|futoshiki|hitori|variant|irregular|shape=|cage|consec"
)
_SIZES = (4, 6, 8, 9, 10, 12, 14, 15, 16, 18, 20, 21, 22, 24, 25)


def fields_in(line: str) -> list[re.Match[str]]:
    """The line's fields that could each be a whole grid."""
    fields = [field for field in _FIELD.finditer(without_urls(line)) if _could_be_grid(field[0])]
    return fields or [field for url in URL.finditer(line) for field in _fields_in_url(url)]


def _fields_in_url(url: re.Match[str]) -> list[re.Match[str]]:
    """The grids in the URL of a page for plain Sudoku. Other pages' digits mean something else."""
    address = re.sub("[0-9.]{81}", "", url[0].lower())
    if not _SUDOKU_SITE.search(address) or _OTHER_PAGE.search(address) or name_shown_by(url[0]):
        return []
    return list(_CELLS_IN_URL.finditer(url.string, url.start(), url.end()))


def _could_be_grid(text: str) -> bool:
    if _ALL_MARKS.fullmatch(text):
        return True
    size = isqrt(len(text))
    symbols = rf"[1-{size}]" if size <= 9 else "[0-9A-Za-z]"
    is_usual = size * size == len(text) and size in _SIZES
    has_symbols = re.fullmatch(f"({symbols}|{_BLANK.pattern})+", text) is not None
    has_symbols = has_symbols or _is_lettered(text, size)
    return is_usual and has_symbols and set(text) != {"-"} and set(text) != {"*"}


def _is_lettered(text: str, size: int) -> bool:
    """Whether the text is dots, with the alphabet's first letters or just as many others."""
    letters = set(text.upper()) - {"."}
    has_enough = len(letters) == size or max(letters, default="A") < chr(ord("A") + size)
    return has_enough and re.fullmatch(r"[A-Z.]*\.[A-Z.]*", text.upper()) is not None


def read(text: str) -> Imported:
    """Read the line's field that has blanks. A full one beside it is its answer."""
    if prefix := HODOKU.match(text):
        return _hodoku(text, prefix.end())
    fields = fields_in(text)
    if not fields and URL.search(text):
        raise UnknownFormat(name_of_url(text))
    if not fields:
        longest = max(re.finditer(r"[^\s,;:#/|\"']*", text), key=lambda field: len(field[0]))
        message = f"this is no Sudoku on one line: it has {len(longest[0])} characters, or odd ones"
        raise Fault(message, Place(None, 1, longest.start() + 1))
    size = len(fields[0][0])
    unfinished = [f for f in fields if len(f[0]) == size and _is_open(f[0])]
    if len(unfinished) > 1:
        second = Place(None, 1, unfinished[1].start() + 1)
        raise Fault("a second puzzle starts here; give it its own line", second)
    field = (unfinished or fields)[0]
    if _ALL_MARKS.fullmatch(field[0]):
        starts = range(field.start(), field.end(), 9)
        return sudoku_of(folded([cell_of_marks(text[at : at + 9], 1, at + 1) for at in starts]))
    if not unfinished:
        _refuse_damaged_puzzle(text, field)
    _refuse_stray_sign(field)
    cells = [Piece(character, 1, field.start() + at + 1) for at, character in enumerate(field[0])]
    return sudoku_of(folded(cells))


def _hodoku(text: str, start: int) -> Imported:
    """Read a position: '+' marks a digit that a player placed, and struck candidates follow."""
    placed, _, rest = text[start:].partition(":")
    placed = placed.partition(" ")[0]
    cells = [Piece(each[0], 1, start + each.start() + 1) for each in re.finditer("[^+]", placed)]
    if len(cells) != 81:
        message = f"this line has {len(cells)} cells, but a Sudoku has 81"
        raise Fault(message, Place(None, 1, start + 1))
    result = sudoku_of(folded(cells))
    for struck in rest.partition(":")[0].split():
        if not re.fullmatch("[1-9]{3}", struck):
            message = "a struck candidate is three digits: its value, its row and its column"
            raise Fault(message, Place(None, 1, text.index(struck, start + len(placed)) + 1))
        result.statements.append(f"r{struck[1]}c{struck[2]} != {struck[0]}")
    return result


def _refuse_damaged_puzzle(text: str, full: re.Match[str]) -> None:
    """Refuse a damaged field beside a full one, or that answer would pass for the puzzle."""
    for other in _DAMAGED.finditer(text):
        is_long = len(other[0]) != len(full[0]) and 2 * len(other[0]) > len(full[0])
        is_long = is_long and re.search("[0-9.]{6}", other[0]) is not None
        is_rounded = "E+" in other[0].upper() and other[0][0].isdigit()
        if is_long or is_rounded or (not other[0] and other.start() < full.start()):
            has = f"this field has {len(other[0])} characters, but its answer has {len(full[0])}"
            raise Fault(has, Place(None, 1, other.start() + 1))


def _refuse_stray_sign(field: re.Match[str]) -> None:
    """Refuse a second sign for a blank: among dots, an x is more likely a slip."""
    blanks = _BLANK.findall(field[0].lower().replace("0", ".")) if len(field[0]) <= 81 else []
    if len(set(blanks)) > 1:
        stray = min(sorted(set(blanks) - {"."}), key=blanks.count)
        place = Place(None, 1, field.start() + field[0].lower().index(stray) + 1)
        raise Fault(f"'{stray}' is neither a digit nor this line's sign for a blank", place)


def _is_open(text: str) -> bool:
    size = isqrt(len(text))
    may_be_open = size <= 9 or any(text.count(symbol) != size for symbol in set(text))
    return may_be_open and _BLANK.search(text) is not None
