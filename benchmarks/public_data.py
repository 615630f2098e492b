"""The public puzzles, which are not part of the project. PUZZLE_DSL_DATA names their folder."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from squares import SIDES, Square

DATA = Path(
    os.environ.get("PUZZLE_DSL_DATA", Path(__file__).resolve().parents[2] / "shared" / "data")
)


def _givens(cells: list[str]) -> dict[int, int]:
    return {i: int(text) for i, text in enumerate(cells) if text.isdigit() and int(text)}


def sudoku_lines(name: str) -> list[Square]:
    lines = (DATA / "sudoku9" / f"{name}.txt").read_text().split()
    return [Square(9, _givens(list(line[:81])), boxes=True) for line in lines]


def large_sudoku(path: Path) -> Square:
    order, _, *cells = path.read_text().split()
    return Square(int(order) ** 2, _givens(cells), boxes=True)


def wroclaw(path: Path) -> Square:
    size, *words = path.read_text().split()
    n = int(size)
    if words[0] == "START:":
        cells = [cell for row in words[1 : 1 + n] for cell in row.split(";") if cell]
        ends = [
            (ord(x[0]) - 65) * n + int(x[1:]) - 1 for w in words[2 + n :] for x in w.split(";")[:2]
        ]
        return Square(n, _givens(cells), less=list(zip(ends[::2], ends[1::2], strict=True)))
    sides = {SIDES["GDLP".index(word[0])]: word.split(";")[1 : n + 1] for word in words}
    return Square(n, margins=_margins(sides))


def _margins(sides: dict[str, list[str]]) -> dict[tuple[str, int], int]:
    return {(side, i): count for side in SIDES for i, count in _givens(sides[side]).items()}


def janko(kind: str) -> Iterator[tuple[Square, list[list[int]]]]:
    """Each Futoshiki or Skyscrapers puzzle, with its published answer."""
    for line in (DATA / "variants" / kind / "puzzles.jsonl").read_text().splitlines():
        record = json.loads(line)
        n, problem, step = record["rows"], record["problem"], 2 if kind == "futoshiki" else 1
        square = Square(n, _givens([cell for row in problem[::step] for cell in row[::step]]))
        if kind == "skyscrapers":
            square.margins = _margins(record)
        for y, row in enumerate(problem):
            for x, sign in enumerate(row):
                first, second = y // 2 * n + x // 2, (y + 1) // 2 * n + (x + 1) // 2
                if sign in "<A>V":
                    square.less.append((first, second) if sign in "<A" else (second, first))
        yield square, [[int(value) for value in row] for row in record["solution"]]


if __name__ == "__main__":  # writes the Wrocław puzzles into a folder, as .puz
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for source in (DATA / "wroclaw").glob("test_*"):
        (folder / f"{source.stem}.puz").write_text(wroclaw(source).as_puz())
