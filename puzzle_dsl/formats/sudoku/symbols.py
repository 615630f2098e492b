"""What the cells of a Sudoku stand for: numbers, letters or hexadecimal digits, and blanks."""

from __future__ import annotations

from string import ascii_uppercase, digits

from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.dsl.syntax.text import UNREADABLE, describe_character
from puzzle_dsl.formats.sudoku.rows import BLANKS
from puzzle_dsl.model.fault import Fault, quoted

_ZEROS = {"0", "00"}
_FIRST_SIZE_WITH_X = 24


def is_blank(text: str, size: int) -> bool:
    """Whether the text is a sign for a blank other than 0, which may be a value."""
    if text in ("x", "X") and size >= _FIRST_SIZE_WITH_X:
        return False
    return text in ("", "-1", "null", "None") or (len(set(text)) == 1 and text[0] in BLANKS)


def _zero_may_be_a_value(cells: list[Piece], size: int) -> bool:
    """Whether 0 could be a value: it is rare enough, and any blanks are written another way."""
    zeros = sum(cell.text in _ZEROS for cell in cells)
    return zeros == size or (zeros < size and any(is_blank(cell.text, size) for cell in cells))


def may_count_from_0(cells: list[Piece], size: int) -> bool:
    texts = {cell.text for cell in cells}
    return bool(texts & _ZEROS) and str(size) not in texts and _zero_may_be_a_value(cells, size)


def alphabet_of(cells: list[Piece], size: int) -> list[str]:
    """The symbols for 1 to the size, or none if they are those numbers."""
    used = {cell.text for cell in cells if not is_blank(cell.text, size)}
    letters = {text for text in used if len(text) == 1 and text.isalpha() and text.isascii()}
    if not letters or (size <= 9 and any(text.strip("0").isdigit() for text in used)):
        is_from_0 = size > 9 and may_count_from_0(cells, size)
        return [str(number) for number in range(size)] if is_from_0 else []
    upper = {text.upper() for text in used}
    from_1 = (digits[1:] + ascii_uppercase)[:size]
    if not any(text.strip("0").isdigit() for text in used):
        alphabet = ascii_uppercase[:size]
        if len(upper - {"0"}) == size:
            alphabet = "".join(sorted(upper - {"0"}))
    elif from_1[-1] in upper or not _zero_may_be_a_value(cells, size):
        alphabet = from_1
    else:
        alphabet = "0" + from_1[:-1]
    return list(alphabet.lower() if all(text.islower() for text in letters) else alphabet)


def value_of(cell: Piece, alphabet: list[str], size: int) -> int | None:
    text = cell.text
    if text.isascii() and text.isdigit():
        text = text.lstrip("0") or "0"
    for spelling in (text, text.swapcase()):
        if spelling in alphabet:
            return alphabet.index(spelling) + 1
    if text == "0" or is_blank(text, size):
        return None
    if not alphabet and text.isascii() and text.isdigit() and len(text) < 4 and int(text) <= size:
        return int(text)
    first, last = (alphabet[0], alphabet[-1]) if alphabet else (1, size)
    problem = describe_character(UNREADABLE) if UNREADABLE in text else f"{quoted(text)} is no cell"
    advice = f"in this grid a cell is {first} to {last}, or '.' if it is blank"
    raise Fault(f"{problem}; {advice}", cell.place())
