"""The .puz text of rules that several sites have and that the library has no call for."""

from __future__ import annotations

from typing import NamedTuple

from puzzle_dsl.model.geometry import Position

Pair = tuple[Position, Position]  # two neighbours, in reading order
MARK_OF = {("difference", 1): "o", ("ratio", 2): "*", ("sum", 5): "V", ("sum", 10): "X"}
_DOT_RULES = {
    "difference": "abs({a} - {b}) == {n}",
    "ratio": "{a} == {n} * {b} or {b} == {n} * {a}",
    "sum": "{a} + {b} == {n}",
}
# What a clue outside says of any list of cells. The library's rules hold only in a margin.
# `first` is the cell that counts or points, and `least` the least count that the site allows.
ALONG_A_LINE = {
    "little_killer": "sum({line}) == {n}",
    "sandwich": "lowest in {line} and highest in {line} and "
    "sandwiched({line}, {{lowest, highest}}, {n})",
    "x_sum": "any({first} == x and sum({line}[1..x]) == {n} for x in {least}..len({line}))",
    "skyscrapers": "visible({line}) == {n}",
    "numbered_rooms": "any({first} == x and {line}[x] == {n} for x in 1..len({line}))",
}


class Dot(NamedTuple):
    """A clue that gives the "difference", the "ratio" or the "sum" of two neighbours."""

    relation: str
    number: int
    pair: Pair


def dot_rule(relation: str, number: int, a: str, b: str) -> str:
    return _DOT_RULES[relation].format(a=a, b=b, n=number)


def count_rule(cells: str, value: int, comparison: str, times: int) -> str:
    return f"count(c == {value} for c in {cells}) {comparison} {times}"


def look_and_say(cells: str, label: str) -> list[str]:
    """The rules of a label such as 2314, for two 3s and one 4. Raises ValueError for another."""
    pairs = zip(label[::2], label[1::2], strict=True)
    return [count_rule(cells, int(value), "==", int(times)) for times, value in pairs]


def global_entropy(groups: list[list[int]]) -> str:
    """The rule that a block of four has each group of values, or four of them if there are more."""
    rule = f"for group in {groups}: any(c in group for c in block)"
    if len(groups) > 4:
        rule = f"count(any(c in group for c in block) for group in {groups}) == 4"
    return f"for block in windows(2, 2):\n    {rule}"
