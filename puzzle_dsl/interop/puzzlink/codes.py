"""How a link's text stands for a list of items, of which most are blank."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise, product
from string import ascii_lowercase, ascii_uppercase, digits

from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.place import Place

DIGITS = digits + ascii_lowercase
Items = dict[int, str]  # by index; the blank ones are left out
Token = tuple[str, int]  # an item or "", and how many blanks follow it
_LONGEST_TOKEN = 5


class Cursor:
    def __init__(self, text: str, at: int) -> None:
        self.text, self.at = text, at

    def rest(self) -> str:
        return self.text[self.at :]

    def is_at_end(self) -> bool:
        return self.at >= len(self.text)

    def fault(self, wanted: str = "") -> Fault:
        message = (
            "this link is cut short"
            if self.is_at_end()
            else f"{quoted(self.text[self.at])} has no meaning at this point of the link"
        )
        return Fault(message + f": {wanted}" * bool(wanted), Place(None, 1, self.at + 1))

    def take(self, pattern: str, wanted: str = "") -> str:
        match = re.compile(pattern).match(self.text, self.at)
        if match is None:
            raise self.fault(wanted)
        self.at = match.end()
        return match[0]


class Code:
    def read(self, cursor: Cursor, count: int) -> Items:
        raise NotImplementedError

    def write(self, items: Items, count: int) -> str:
        """An item that it cannot hold raises KeyError."""
        raise NotImplementedError


class Packed(Code):
    """So many items to a character. `signs` are those of the digits from 1."""

    def __init__(self, length: int, *signs: str) -> None:
        self.signs = ("", *signs)
        self.groups = dict(zip(DIGITS, product(self.signs, repeat=length), strict=False))
        self.length = length

    def read(self, cursor: Cursor, count: int) -> Items:
        pattern = f"[{''.join(self.groups)}]"
        signs = [s for _ in range(0, count, self.length) for s in self.groups[cursor.take(pattern)]]
        return {at: sign for at, sign in enumerate(signs[:count]) if sign}

    def write(self, items: Items, count: int) -> str:
        characters = {group: character for character, group in self.groups.items()}
        return "".join(
            characters[tuple(items.get(at, "") for at in range(start, start + self.length))]
            for start in range(0, count, self.length)
        )


class Tokens(Code):
    """Of several tokens that mean the same, the first is written."""

    def __init__(self, make: Callable[[], dict[str, Token]]) -> None:
        self._make = make

    @cached_property
    def meanings(self) -> dict[str, Token]:
        return self._make()

    def renaming(self, signs: dict[str, str]) -> Tokens:
        """With our signs for some items; "" for one that says nothing."""

        def make() -> dict[str, Token]:
            kept = {text: each for text, each in self.meanings.items() if each[0] not in signs}
            return kept | {
                text: (signs[item], blanks)
                for text, (item, blanks) in self.meanings.items()
                if item in signs
            }

        return Tokens(make)

    def read(self, cursor: Cursor, count: int) -> Items:
        items: Items = {}
        index, meanings = 0, self.meanings
        while index < count:
            texts = (cursor.text[cursor.at : cursor.at + n] for n in range(1, _LONGEST_TOKEN + 1))
            text = next((each for each in texts if each in meanings), "")
            if not text:
                raise cursor.fault()
            item, blanks = meanings[text]
            items |= {index: item} if item else {}
            index, cursor.at = index + 1 + blanks, cursor.at + len(text)
        return items

    def write(self, items: Items, count: int) -> str:
        tokens: dict[str, dict[int, str]] = {}
        for text, (item, blanks) in self.meanings.items():
            tokens.setdefault(item, {}).setdefault(blanks, text)
        texts, index = [], 0
        while index < count:
            item = items.get(index, "")
            own = tokens[item]
            # Past the end an item counts on blanks, but a run of blanks does not.
            most = max(own) if item else min(max(own), count - index - 1)
            blanks = next((n for n in range(most) if index + 1 + n in items), most)
            texts.append(own[blanks])
            index += 1 + blanks
        return "".join(texts)


def _skips(first: str) -> dict[str, Token]:
    return {text: ("", blanks) for blanks, text in enumerate(DIGITS[DIGITS.index(first) :])}


def _hexadecimal() -> dict[str, Token]:
    forms = [(16, "{:x}"), (256, "-{:02x}"), (4096, "+{:03x}")]
    numbers = {form.format(n): (str(n), 0) for end, form in forms for n in range(end)}
    return numbers | _skips("g") | {".": ("?", 0)}


def _up_to_four() -> dict[str, Token]:
    numbers = {DIGITS[5 * blanks + n]: (str(n), blanks) for blanks in range(3) for n in range(5)}
    return numbers | _skips("g") | {".": ("?", 0)}


def _arrows() -> dict[str, Token]:
    tokens: dict[str, Token] = {"0.": ("?", 0), "+": ("?", 0)}
    for way, arrow in enumerate(["", "↑", "↓", "←", "→"]):
        numbers = {f"{way}.": "?"} | {f"{way}{n:x}": str(n) for n in range(16)}
        numbers |= {f"{way + 5}{n:02x}": str(n) for n in range(256)}
        tokens |= {text: (n + arrow if arrow else "?", 0) for text, n in numbers.items()}
    return tokens | _skips("a")


def _base_36() -> dict[str, Token]:
    numbers = {text: (str(n), 0) for n, text in enumerate(DIGITS)}
    numbers |= {f"-{a}{b}": (str(int(a + b, 36)), 0) for a, b in product(DIGITS, repeat=2)}
    return numbers | {".": ("", 0), "%": ("?", 0), "@": ("?", 0)}


def _lists() -> dict[str, Token]:
    """Two numbers up to 5, three up to 3 or four up to 1 are numbered from 360; 0 is unknown."""
    lists = [*product("?12345", repeat=2), *product("?123", repeat=3), *product("?1", repeat=4)]
    tokens = {str(n): (str(n), 0) for n in range(9)} | {"9": ("1,1,1,1", 0), ".": ("?", 0)}
    tokens |= {
        DIGITS[n // 36] + DIGITS[n % 36]: (",".join(each), 0) for n, each in enumerate(lists, 360)
    }
    return tokens | _skips("g")


def _marks() -> dict[str, Token]:
    marks = {text: ("T", blanks) for blanks, text in enumerate(DIGITS[:18])}
    return marks | _skips("i")


def _dots() -> dict[str, Token]:
    return {
        DIGITS[2 * blanks + colour]: ("o*"[colour], blanks)
        for colour in (0, 1)
        for blanks in range(8)
    } | _skips("g")


def _circles_and_arrows() -> dict[str, Token]:
    numbers = {text: (f"o{n}", 0) for text, (n, _) in _hexadecimal().items() if n.isdigit()}
    signs = zip(".ghij", "o↑↓←→", strict=True)
    return (
        numbers
        | {text: (sign, 0) for text, sign in signs}
        | _skips("k")
        | dict.fromkeys("%@", ("", 0))
    )


def _castles() -> dict[str, Token]:
    """A colour, and then a number with its arrow."""
    clues = {text: item for text, (item, _) in _arrows().items() if item and text != "+"}
    return {
        f"{colour}{text}": (sign + item if item != "?" else sign or item, 0)
        for colour, sign in enumerate(["", "o", "*"])
        for text, item in clues.items()
    } | _skips("a")


def _weights() -> dict[str, Token]:
    """Twice a circle's number, and one more if it is black."""
    numbers = {text: int(n) for text, (n, _) in _hexadecimal().items() if n.isdigit()}
    return {text: ("o*"[n & 1] + str(n // 2 or ""), 0) for text, n in numbers.items()} | _skips("g")


def _visits() -> dict[str, Token]:
    """Lists of two, three or four numbers, each length with a sign and a start of its own."""
    tokens = {str(n): (str(n), 0) for n in range(9)} | {".": ("?", 0)}
    for length, sign, first in ((2, "", 360), (3, "+", 36), (4, "-", 36)):
        for n, each in enumerate(product("?1234567"[: 10 - length], repeat=length), first):
            if n < 36 * 36:
                tokens[sign + DIGITS[n // 36] + DIGITS[n % 36]] = ",".join(each), 0
    return tokens | _skips("g")


def signs_then_skips(texts: str, signs: str, first_skip: str) -> Tokens:
    """A character for each of our signs; a space among those is an item that says nothing."""
    pairs = zip(texts, signs, strict=True)
    return Tokens(lambda: _skips(first_skip) | {text: (sign.strip(), 0) for text, sign in pairs})


class Compasses(Code):
    """Four numbers to an item: up, down, left and right."""

    _CLOCKWISE = (0, 3, 1, 2)

    def read(self, cursor: Cursor, count: int) -> Items:
        items: Items = {}
        at = 0
        while at < count:
            if skip := cursor.take("[g-z_]?"):
                items |= {at: "#"} if skip == "_" else {}
                at += 1 if skip == "_" else int(skip, 36) - 15
                continue
            texts = [cursor.take("[0-9a-f.]|-[0-9a-f]{2}|[+][0-9a-f]{3}") for _ in range(4)]
            items[at] = "╳" + ",".join(NUMBERS.meanings[texts[way]][0] for way in self._CLOCKWISE)
            at += 1
        return items

    def write(self, items: Items, count: int) -> str:
        texts, done = [], 0
        for at in [*sorted(items), count]:
            texts.append(NUMBERS.write({}, at - done))
            if items.get(at, "#") != "#":
                numbers = zip(self._CLOCKWISE, items[at][1:].split(","), strict=False)
                texts.append(NUMBERS.write(dict(numbers), 4))
            texts.append("_" * (items.get(at) == "#"))
            done = at + 1
        return "".join(texts)


class Gaps(Code):
    """The number of cells before each hole, with a dot for each 36."""

    def read(self, cursor: Cursor, count: int) -> Items:
        items: Items = {}
        at = 0
        while at < count and not cursor.is_at_end():  # the last gap may be left out
            gap = cursor.take("[0-9a-z.]")
            at += 36 if gap == "." else int(gap, 36) + 1
            items |= {at - 1: "#"} if gap != "." and at <= count else {}
        return items

    def write(self, items: Items, count: int) -> str:
        gaps = [b - a - 1 for a, b in pairwise([-1, *sorted(items), count])]
        text = "".join("." * (gap // 36) + DIGITS[gap % 36] for gap in gaps)
        return text.removesuffix("0")


# No total is written `-`. Older links have 0, which puzz.link shows but does not check.
TOTALS = {"-": ""} | {text: str(n or "") for n, text in enumerate(DIGITS[:20] + ascii_uppercase)}


def _totals() -> dict[str, Token]:
    pairs = {a + b: (f"{TOTALS[a]}\\{TOTALS[b]}", 0) for a, b in product(TOTALS, repeat=2)}
    return (
        {".": ("#", 0)}
        | {text: ("#", 0) if each[0] == "\\" else each for text, each in pairs.items()}
        | _skips("k")
    )


NUMBERS = Tokens(_hexadecimal)
UP_TO_FOUR = Tokens(_up_to_four)
ARROWED = Tokens(_arrows)
BASE_36 = Tokens(_base_36)
LISTS = Tokens(_lists)
TREES = Tokens(_marks)
DOTS = Tokens(_dots)
BLACK_CELLS = Tokens(_totals)
CIRCLES_AND_ARROWS = Tokens(_circles_and_arrows)
CASTLES = Tokens(_castles)
WEIGHTS = Tokens(_weights)
VISITS = Tokens(_visits)
