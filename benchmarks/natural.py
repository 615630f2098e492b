"""Rules as people first write them, beside our other back ends; and tilings, beside Python."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter

from hunt import Answer, answer
from public_data import DATA
from rule_sets.planting import RuleSet

MODELS = Path(__file__).resolve().parents[1] / "tests" / "cases" / "natural"
SECONDS = 10.0
BOARDS = ((3, 20), (4, 15), (6, 10))
SPELLINGS = ("pentomino", "pentomino-cover")
_DIAGONAL = "abs(row_of(a) - row_of(b)) == abs(column_of(a) - column_of(b))"
# By name: the side of the board, and the rules for the cells that are 1.
_MOST = {
    "knights": (12, "for a, b in moves(1, 2): a + b <= 1"),
    "kings": (12, "for c in cells: c == 1 implies sum(around(c)) == 0"),
    "bishops": (12, f"for a, b in pairs(cells):\n    if {_DIAGONAL}: a == 0 or b == 0"),
    "cells of a snake": (
        8,
        "connected(c for c in cells if c == 1)\n"
        "for c in cells: c == 1 implies sum(neighbours(c)) in 1..2\n"
        "count(c == 1 and sum(neighbours(c)) == 1 for c in cells) == 2",
    ),
}


def models() -> dict[str, RuleSet]:
    """Each with the question of its first line: a count, a first solution or an optimum."""
    found = {}
    for path in sorted(MODELS.glob("*.puz")):
        text = path.read_text("utf-8")
        found[path.stem] = RuleSet("", text, None if text.startswith("# expect count") else 1)
    return found


def most_cells() -> dict[str, RuleSet]:
    """The most pieces that do not attack each other, and the longest snake."""
    text = "size {}\ngrid of 0..1\n{}\nmaximize sum(cells)"
    return {
        f"most {name}, {side}×{side}": RuleSet("", text.format(side, rules), 1)
        for name, (side, rules) in _MOST.items()
    }


def area_puzzles() -> dict[str, RuleSet]:
    paths = sorted((DATA / "area-rules").glob("*.puz"))
    return {f"area-rules/{path.stem}": RuleSet("", path.read_text("utf-8")) for path in paths}


def race(rules: RuleSet) -> list[Answer | None]:
    """Of `native`, `sat` and `cpsat`."""
    answers = [answer(rules, backend, SECONDS) for backend in ("native", "sat", "cpsat")]
    if len({each.found for each in answers if each}) > 1:
        raise AssertionError(f"the back ends disagree on\n{rules.text}")
    return answers


def turns(shape: str) -> set[frozenset[tuple[int, int]]]:
    rows = shape.split("/")
    cells = [(r, c) for r, row in enumerate(rows) for c, sign in enumerate(row) if sign == "x"]
    found = set()
    for turn in range(8):
        cells = [(c, r) if turn == 4 else (c, -r) for r, c in cells]
        top, left = min(r for r, _ in cells), min(c for _, c in cells)
        found.add(frozenset((r - top, c - left) for r, c in cells))
    return found


def count_by_bit_masks(shapes: list[str], height: int, width: int) -> int:
    """The number of tilings, by filling the first empty cell along the short side."""
    short, long = sorted((height, width))
    starting_at: list[list[tuple[int, list[int]]]] = [[] for _ in range(short * long)]
    for piece, shape in enumerate(shapes):
        masks: dict[int, list[int]] = {}
        for cells in turns(shape):
            for row in range(long - max(r for r, _ in cells)):
                for column in range(short - max(c for _, c in cells)):
                    places = [(row + r) * short + column + c for r, c in cells]
                    masks.setdefault(min(places), []).append(sum(1 << at for at in places))
        for first, own in masks.items():
            starting_at[first].append((1 << piece, own))

    def count(filled: int, left: int) -> int:
        if not left:
            return 1
        total = 0
        for piece, masks in starting_at[(~filled & filled + 1).bit_length() - 1]:
            if left & piece:
                for mask in masks:
                    if not filled & mask:
                        total += count(filled | mask, left ^ piece)
        return total

    return count(0, (1 << len(shapes)) - 1)


def tilings() -> Iterator[tuple[str, int, list[float]]]:
    """For each board: its count, our seconds with each spelling, and those of plain Python."""
    texts = [(MODELS / f"{name}.puz").read_text("utf-8") for name in SPELLINGS]
    shapes = re.findall(r'"([x./]+)"', texts[0])
    for height, width in BOARDS:
        sized = [text.replace("size 3 by 20", f"size {height} by {width}") for text in texts]
        ours = [answer(RuleSet("", text, None), "native", 30 * SECONDS) for text in sized]
        started = perf_counter()
        count = count_by_bit_masks(shapes, height, width)
        theirs = perf_counter() - started
        if [each and each.found[0] for each in ours] != [count] * len(ours):
            raise AssertionError(f"{height}×{width} has {count} tilings, not {ours}")
        yield f"{height}×{width}", count, [*[each.seconds for each in ours], theirs]
