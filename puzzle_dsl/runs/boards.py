"""Random Sudoku boards by Lewis's method (2007), as Nevole uses it. Not always unique."""

from __future__ import annotations

import math
from random import Random

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import PuzzleError


def random_board(order: int, fraction: float, seed: int = 0) -> str:
    """A .puz text whose side is `order` squared, with this fraction of its cells given."""
    if not 1 <= order <= math.isqrt(limits.GRID_SIDE):
        raise PuzzleError(f"the order must be 1 to {math.isqrt(limits.GRID_SIDE)}, not {order}")
    if not 0 <= fraction <= 1:
        raise PuzzleError(f"the fraction given must be 0 to 1, not {fraction}")
    random, side = Random(f"{order} {fraction:.6f} {seed}"), order * order

    def shuffled_lines() -> list[int]:
        bands = random.sample(range(order), order)
        return [band * order + i for band in bands for i in random.sample(range(order), order)]

    rows, columns = shuffled_lines(), shuffled_lines()
    cells = [(row * order + row // order + column) % side + 1 for row in rows for column in columns]
    given = set(random.sample(range(len(cells)), round(fraction * len(cells))))
    texts = [str(v if i in given else ".").rjust(len(str(side))) for i, v in enumerate(cells)]
    lines = ["    " + " ".join(texts[start : start + side]) for start in range(0, len(texts), side)]
    heading = f"# A random board: order {order}, fraction {fraction:g}, seed {seed}."
    return "\n".join([heading, "use sudoku", "board:", *lines, ""])
