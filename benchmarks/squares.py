"""Sudoku, Futoshiki and Skyscrapers as plain data, for the rivals and for writing as .puz."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

SIDES = ("top", "bottom", "left", "right")


@dataclass
class Square:
    """A Latin square with boxes, inequalities or margin clues. Cell (r, c) is r * n + c."""

    n: int
    givens: dict[int, int] = field(default_factory=dict)
    boxes: bool = False
    less: list[tuple[int, int]] = field(default_factory=list)
    margins: dict[tuple[str, int], int] = field(default_factory=dict)

    def units(self) -> list[list[int]]:
        n = self.n
        units = [self.line(side, i) for side in ("left", "top") for i in range(n)]
        if self.boxes:
            h = max(d for d in range(1, math.isqrt(n) + 1) if n % d == 0)
            w = n // h
            units += [
                [(k // h * h + i // w) * n + k % h * w + i % w for i in range(n)] for k in range(n)
            ]
        return units

    def line(self, side: str, index: int) -> list[int]:
        n = self.n
        cells = (
            range(index * n, index * n + n) if side in ("left", "right") else range(index, n * n, n)
        )
        return list(cells if side in ("left", "top") else reversed(cells))

    def seen(self) -> list[tuple[list[int], int]]:
        return [(self.line(*place), count) for place, count in self.margins.items()]

    def as_line(self) -> str:
        return "".join(str(self.givens.get(cell, ".")) for cell in range(self.n**2))

    def as_puz(self) -> str:
        n, width = self.n, len(str(self.n))
        rows = [
            [str(self.givens.get(cell, ".")).rjust(width) for cell in self.line("left", r)]
            for r in range(n)
        ]
        if self.less:
            return self._futoshiki(rows)
        if not self.margins:
            return _board("sudoku" if self.boxes else "latin", rows)
        top, bottom, left, right = (
            [str(self.margins.get((s, i), ".")) for i in range(n)] for s in SIDES
        )
        rows = [[left[r], *row, right[r]] for r, row in enumerate(rows)]
        return _board("skyscrapers", [[" ", *top], *rows, [" ", *bottom]])

    def _futoshiki(self, rows: list[list[str]]) -> str:
        canvas = [[" "] * (2 * self.n - 1) for _ in range(2 * self.n - 1)]
        for r, row in enumerate(rows):
            canvas[2 * r][::2] = row
        far = ""
        for a, b in self.less:
            (r, c), (s, t) = divmod(a, self.n), divmod(b, self.n)
            if abs(r - s) + abs(c - t) == 1:
                canvas[r + s][c + t] = ("<>" if r == s else "^v")[a > b]
            else:
                far += f"r{r + 1}c{c + 1} < r{s + 1}c{t + 1}\n"
        return _board("futoshiki", canvas) + far


def _board(rules: str, rows: list[list[str]]) -> str:
    return f"use {rules}\nboard:\n" + "".join(
        f"    {' '.join(row)}".rstrip() + "\n" for row in rows
    )
