"""The codes by which the text of a url stands for a list of labels, of which most are blank."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import groupby, pairwise, product
from math import ceil
from string import ascii_lowercase, ascii_uppercase, digits
from typing import TypeVar

from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.label import NO_LABEL, Label
from puzzle_dsl.model.place import Place

DIGITS = digits + ascii_lowercase
HOLE = NO_LABEL  # in a cell, a hole with nothing written in it
WAYS = ("", "up", "down", "left", "right")  # by puzz.link's number
COLOURS = ("", "o", "*")  # likewise
Labels = Sequence[Label | None]
Table = Mapping[str, Label | None]  # by token
Renaming = Mapping[int | None, Label | None]  # the numbers that stand for something else
_Runs = dict[str, tuple[Label | None, int]]  # by token: a label, and how many blanks follow it
_LONGEST_TOKEN = 5
P = TypeVar("P")


def symbols(tokens: str, signs: str) -> dict[str, Label | None]:
    """Return a table that gives each character of `tokens` its sign as a symbol."""
    return {token: Label([], sign) for token, sign in zip(tokens, signs, strict=True)}


class Cursor:
    """A text, and how far it has been read."""

    def __init__(self, text: str, at: int) -> None:
        self.text, self.at = text, at

    def is_at_end(self) -> bool:
        return self.at >= len(self.text)

    def fault(self, wanted: str = "") -> Fault:
        message = "this link is cut short"
        if not self.is_at_end():
            message = f"{quoted(self.text[self.at])} has no meaning at this point of the link"
        return Fault(f"{message}: {wanted}" if wanted else message, Place(None, 1, self.at + 1))

    def take(self, pattern: str, wanted: str = "") -> str:
        match = re.compile(pattern).match(self.text, self.at)
        if match is None:
            raise self.fault(wanted)
        self.at = match.end()
        return match[0]


class Code:
    """One way to spell a list of labels."""

    def read(self, cursor: Cursor, places: Sequence[P]) -> dict[P, Label]:
        """Read a label or a blank for each place, and return the labels."""
        labels = self._read_labels(cursor, len(places))
        return {place: label for place, label in zip(places, labels, strict=False) if label}

    def _read_labels(self, cursor: Cursor, count: int) -> Labels:
        """Read so many labels or blanks, or a few more."""
        labels: list[Label | None] = []
        while len(labels) < count:
            labels += self._read_next(cursor)
        return labels

    def _read_next(self, cursor: Cursor) -> Labels:
        raise NotImplementedError

    def write(self, labels: Labels) -> str:
        """Return the text of the labels. Raises KeyError for one that the code cannot hold."""
        raise NotImplementedError


class Packed(Code):
    """A code with `length` labels to a character, as its digits. The digit 0 is a blank."""

    def __init__(self, length: int, *labels: Label | None) -> None:
        self.length = length
        self.groups = dict(zip(DIGITS, product((None, *labels), repeat=length), strict=False))

    def _read_labels(self, cursor: Cursor, count: int) -> Labels:
        labels: list[Label | None] = []
        for character in cursor.text[cursor.at : cursor.at + ceil(count / self.length)]:
            if character not in self.groups:
                break
            labels += self.groups[character]
        cursor.at += len(labels) // self.length
        if len(labels) < count:
            raise cursor.fault()
        return labels

    def write(self, labels: Labels) -> str:
        characters = {group: character for character, group in self.groups.items()}
        padded, starts = (*labels, *[None] * self.length), range(0, len(labels), self.length)
        return "".join(characters[padded[start : start + self.length]] for start in starts)


class Tokens(Code):
    """A code with a token for each label, and for runs of blanks. Of equals, the first is written.

    The table is made at its first use, as it may be large.
    """

    def __init__(self, make_table: Callable[[], Table], runs: _Runs) -> None:
        self._make_table, self._runs = make_table, runs

    @cached_property
    def meanings(self) -> _Runs:
        return self._runs | {token: (label, 0) for token, label in self._make_table().items()}

    @cached_property
    def _tokens(self) -> dict[Label | None, dict[int, str]]:
        """For each label, its tokens by the number of blanks that follow."""
        tokens: dict[Label | None, dict[int, str]] = {}
        for token, (label, blanks) in self.meanings.items():
            tokens.setdefault(label, {}).setdefault(blanks, token)
        return tokens

    def _read_labels(self, cursor: Cursor, count: int) -> Labels:
        labels: list[Label | None] = []
        text, meanings = cursor.text, self.meanings
        start, end = cursor.at, cursor.at + 1
        while len(labels) < count:
            if meaning := meanings.get(text[start:end]):
                labels.append(meaning[0])
                if meaning[1]:
                    labels += [None] * meaning[1]
                start = end
            elif end - start == _LONGEST_TOKEN:
                break
            end += 1
        cursor.at = start
        if len(labels) < count:
            raise cursor.fault()
        return labels

    def write(self, labels: Labels) -> str:
        text, at = "", 0
        while at < len(labels):
            tokens = self._tokens[labels[at]]
            following = labels[at + 1 : at + 1 + max(tokens)]
            # Past the end a label counts on blanks, but a run of blanks does not.
            most = max(tokens) if labels[at] else len(following)
            blanks = next((n for n, label in enumerate(following) if label), most)
            text += tokens[blanks]
            at += 1 + blanks
        return text


class Compasses(Code):
    """A code with four numbers to a label: up, down, left and right. Ours go clockwise."""

    def _read_next(self, cursor: Cursor) -> Labels:
        if token := cursor.take("[g-z_]?"):
            return [HOLE] if token == "_" else [None] * (int(token, 36) - 15)
        tokens = [cursor.take("[0-9a-f.]|-[0-9a-f]{2}|[+][0-9a-f]{3}") for _ in range(4)]
        up, down, left, right = (None if t == "." else int(t.lstrip("+-"), 16) for t in tokens)
        return [Label([up, right, down, left], "╳")]

    def write(self, labels: Labels) -> str:
        text = ""
        for label, run in groupby(labels):
            if label is None:
                text += NUMBERS.write(list(run))
            elif label is HOLE:
                text += "_" * len(list(run))
            else:
                numbers = [Label([label.numbers[way]]) for way in (0, 2, 3, 1)]
                text += NUMBERS.write(numbers) * len(list(run))
        return text


class Gaps(Code):
    """A code with the number of cells before each hole, and a dot for each 36 of those."""

    def _read_next(self, cursor: Cursor) -> Labels:
        gap = cursor.take("[0-9a-z.]|$")
        if not gap:  # the last one may be left out
            return [None]
        return [None] * 36 if gap == "." else [*[None] * int(gap, 36), HOLE]

    def write(self, labels: Labels) -> str:
        holes = [at for at, label in enumerate(labels) if label]
        gaps = [b - a - 1 for a, b in pairwise([-1, *holes, len(labels)])]
        return "".join("." * (gap // 36) + DIGITS[gap % 36] for gap in gaps).removesuffix("0")


def _runs(labels: Labels, tokens: str) -> _Runs:
    """Give the tokens to the labels in turn, with one more blank after them in each round."""
    return {token: (labels[at % len(labels)], at // len(labels)) for at, token in enumerate(tokens)}


def skips_from(first: str) -> _Runs:
    """Return the tokens for runs of blanks: `first` for one blank, and so on to z."""
    return _runs([None], DIGITS[DIGITS.index(first) :])


def _hexadecimal() -> dict[str, int]:
    forms = [(16, "{:x}"), (256, "-{:02x}"), (4096, "+{:03x}")]
    return {form.format(n): n for end, form in forms for n in range(end)}


def numbers(renaming: Renaming) -> Tokens:
    """Return the usual code: hexadecimal numbers, and a dot for an unknown one."""

    def table() -> Table:
        meanings = {**_hexadecimal(), ".": None}
        return {token: renaming.get(n, Label([n])) for token, n in meanings.items()}

    return Tokens(table, skips_from("g"))


def up_to_four(dot: Label) -> Tokens:
    runs = _runs([Label([n]) for n in range(5)], DIGITS[:15]) | skips_from("g")
    return Tokens(lambda: {".": dot}, runs)


def _arrows() -> dict[str, Label]:
    """Return the tokens of a way and then a number. One with no way says nothing of its number."""
    table: dict[str, Label] = {}
    for way, heading in enumerate(WAYS):
        own = {f"{way}.": None, **{f"{way}{n:x}": n for n in range(16)}}
        own |= {f"{way + 5}{n:02x}": n for n in range(256)}
        table |= {token: Label([n if heading else None], "", heading) for token, n in own.items()}
    return table


def castle(colour: int, arrow: Label) -> Label:
    """Return an arrow's label in a colour. With no heading, only the colour is left."""
    if arrow.heading:
        return Label(arrow.numbers, COLOURS[colour], arrow.heading)
    return Label([], COLOURS[colour]) if colour else Label([None])


def _castles() -> Table:
    pairs = product(range(len(COLOURS)), _arrows().items())
    return {f"{colour}{token}": castle(colour, arrow) for colour, (token, arrow) in pairs}


def _base_36() -> Table:
    tokens = [*DIGITS, *(f"-{a}{b}" for a, b in product(DIGITS, repeat=2))]
    known = {token: Label([int(token.lstrip("-"), 36)]) for token in tokens}
    return {**known, ".": None, "%": Label([None]), "@": Label([None])}


def _lists(prefix: str, first: int, *shapes: tuple[int, int]) -> dict[str, Label]:
    """Return the tokens of lists, numbered from `first`. A shape is a length and a maximum."""
    lists = [
        x for length, most in shapes for x in product([None, *range(1, most + 1)], repeat=length)
    ]
    tokens = [prefix + a + b for a, b in product(DIGITS, repeat=2)][first:]
    return {token: Label(list(each)) for token, each in zip(tokens, lists, strict=False)}


def _up_to_eight() -> dict[str, Label]:
    return {str(n): Label([n]) for n in range(9)} | {".": Label([None])}


def _short_lists() -> Table:
    return _up_to_eight() | {"9": Label([1, 1, 1, 1])} | _lists("", 360, (2, 5), (3, 3), (4, 1))


def _long_lists() -> Table:
    longer = _lists("+", 36, (3, 6)) | _lists("-", 36, (4, 5))
    return _up_to_eight() | _lists("", 360, (2, 7)) | longer


def _circles_and_arrows() -> Table:
    circles = {token: Label([n], "o") for token, n in _hexadecimal().items()}
    arrows = {token: Label([], "", way) for token, way in zip("ghij", WAYS[1:], strict=True)}
    return {**circles, **arrows, ".": Label([], "o"), "%": None, "@": None}


def weight(colour: int, number: int) -> Label:
    """Return the label of a white or a black circle. A number below 1 is left out."""
    return Label([number] if number > 0 else [], {0: "o", 1: "*"}[colour])


def _weights() -> Table:
    """Return the tokens of circles: twice the number, and one more for black."""
    return {token: weight(n % 2, n // 2) for token, n in _hexadecimal().items()}


# No total is written `-`. Older urls have 0, which puzz.link shows but does not check.
_TOTALS = {"-": 0} | {token: n for n, token in enumerate(DIGITS[:20] + ascii_uppercase)}


def _pairs_of_totals() -> Table:
    """Return the tokens of holes, each with its total down and its total across, or 0 for none."""
    pairs = {a + b: Label([_TOTALS[a], _TOTALS[b]]) for a, b in product(_TOTALS, repeat=2)}
    return {".": Label([0, 0])} | pairs


BITS = Packed(5, NO_LABEL)
CIRCLES = Packed(3, Label([], "o"), Label([], "*"))
NUMBERS = numbers({})
KNOWN = numbers({None: None})
ARROWED = Tokens(lambda: _arrows() | {"+": Label([None])}, skips_from("a"))
BASE_36 = Tokens(_base_36, {})
SHORT_LISTS = Tokens(_short_lists, skips_from("g"))
LONG_LISTS = Tokens(_long_lists, skips_from("g"))
TREES = Tokens(dict, _runs([Label([], "T")], DIGITS[:18]) | skips_from("i"))
DOTS = Tokens(dict, _runs([Label([], "o"), Label([], "*")], DIGITS[:16]) | skips_from("g"))
TOTALS = Tokens(lambda: {token: Label([n]) for token, n in _TOTALS.items()}, {})
PAIRS_OF_TOTALS = Tokens(_pairs_of_totals, skips_from("k"))
CIRCLES_AND_ARROWS = Tokens(_circles_and_arrows, skips_from("k"))
CASTLES = Tokens(_castles, skips_from("a"))
WEIGHTS = Tokens(_weights, skips_from("g"))
