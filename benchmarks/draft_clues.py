"""Random clues that hold in a solved Sudoku, as Interactive Sudoku Solver writes them.

A maker proposes one clue, or "" if its random cells allow none.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate, groupby, pairwise
from random import Random

Cell = tuple[int, int]
Grid = dict[Cell, int]
Maker = Callable[[Grid, Random], str]

_SIDES = ((0, 1), (1, 0), (0, -1), (-1, 0))
_AROUND = (*_SIDES, (1, 1), (1, -1), (-1, 1), (-1, -1))


def _names(cells: list[Cell]) -> str:
    return "".join(f"~R{row}C{column}" for row, column in cells)


def _walk(grid: Grid, rng: Random, length: int, steps: tuple[Cell, ...] = _AROUND) -> list[Cell]:
    """A path of this length that never comes back to a cell."""
    path = [rng.choice(list(grid))]
    while len(path) < length:
        near = [(path[-1][0] + down, path[-1][1] + across) for down, across in steps]
        free = [cell for cell in near if cell in grid and cell not in path]
        path = [*path, rng.choice(free)] if free else [rng.choice(list(grid))]
    return path


def _line(name: str, shortest: int, longest: int, holds: Callable[[list[int]], bool]) -> Maker:
    def make(grid: Grid, rng: Random) -> str:
        length = rng.randint(shortest, longest)
        for _ in range(200):  # or nearly all lines would be of the shortest length
            path = _walk(grid, rng, length)
            if holds([grid[cell] for cell in path]):
                return f".{name}{_names(path)}"
        return ""

    return make


def _mark(name: str, holds: Callable[[int, int], bool]) -> Maker:
    def make(grid: Grid, rng: Random) -> str:
        one, other = pair = _walk(grid, rng, 2, _SIDES[:2])
        return f".{name}{_names(pair)}" if holds(grid[one], grid[other]) else ""

    return make


def _margin(name: str, clue: Callable[[list[int]], int]) -> Maker:
    def make(grid: Grid, rng: Random) -> str:
        axis, index = rng.randrange(2), rng.randint(1, 9)
        values = [value for cell, value in grid.items() if cell[axis] == index]
        line = f"{'RC'[axis]}{index}"
        if name == "Sandwich":
            return f".{name}~{clue(values)}~{line}"
        return f".{name}~{line}~" + rng.choice([f"{clue(values)}~", f"~{clue(values[::-1])}"])

    return make


def _given(grid: Grid, rng: Random) -> str:
    row, column = cell = rng.choice(list(grid))
    return f".~R{row}C{column}_{grid[cell]}"


def _cage(grid: Grid, rng: Random) -> str:
    cells = _walk(grid, rng, rng.randint(3, 6), _SIDES)
    values = {grid[cell] for cell in cells}
    return f".Cage~{sum(values)}{_names(cells)}" if len(values) == len(cells) else ""


def _sum(grid: Grid, rng: Random) -> str:
    cells = _walk(grid, rng, rng.randint(4, 7))
    return f".Sum~{sum(grid[cell] for cell in cells)}{_names(cells)}"


def _quad(grid: Grid, rng: Random) -> str:
    row, column = rng.randint(1, 8), rng.randint(1, 8)
    block = [grid[row + down, column + across] for down in (0, 1) for across in (0, 1)]
    return f".Quad~R{row}C{column}" + "".join(f"~{v}" for v in rng.sample(block, rng.randint(2, 3)))


def _little_killer(grid: Grid, rng: Random) -> str:
    at = rng.randint(2, 8)
    starts = ((at, 1, 1, 1), (at, 9, -1, -1), (1, at, 1, -1), (9, at, -1, 1))
    row, column, down, across = rng.choice(starts)
    total = sum(grid.get((row + i * down, column + i * across), 0) for i in range(9))
    return f".LittleKiller~{total}~R{row}C{column}"


def _region_sum(grid: Grid, rng: Random) -> str:
    path = _walk(grid, rng, rng.randint(4, 8))
    pieces = groupby(path, lambda cell: ((cell[0] - 1) // 3, (cell[1] - 1) // 3))
    totals = [sum(grid[cell] for cell in piece) for _, piece in pieces]
    return f".RegionSumLine{_names(path)}" if len(totals) > 1 and len(set(totals)) == 1 else ""


def _pill_arrow(grid: Grid, rng: Random) -> str:
    cells = _walk(grid, rng, rng.randint(5, 8))
    (row, column), (tens, ones, *rest) = cells[0], [grid[cell] for cell in cells]
    holds = cells[1] == (row, column + 1) and 10 * tens + ones == sum(rest)
    return f".PillArrow~2{_names(cells)}" if holds else ""


def _counting_circles(grid: Grid, rng: Random) -> str:
    places = [rng.sample([c for c in grid if grid[c] == v], v) for v in rng.sample(range(1, 7), 3)]
    return f".CountingCircles{_names(sorted(cell for own in places for cell in own))}"


def _indexer(grid: Grid, rng: Random) -> str:
    row, column = cell = rng.choice(list(grid))
    return f".Indexing~C{_names([cell])}" if grid[row, grid[cell]] == column else ""


def _is_zipper(values: list[int]) -> bool:
    half = len(values) // 2
    middle = values[half : len(values) - half]
    return len({*middle, *[values[at] + values[-1 - at] for at in range(half)]}) == 1


def _is_between(values: list[int]) -> bool:
    low, high = sorted([values[0], values[-1]])
    return all(low < value < high for value in values[1:-1])


def _is_lockout(values: list[int]) -> bool:
    low, high = sorted([values[0], values[-1]])
    return high - low >= 4 and not any(low <= value <= high for value in values[1:-1])


def _is_sum_line(values: list[int]) -> bool:
    totals = set(accumulate(values))
    return max(totals) % 10 == 0 and totals.issuperset(range(10, max(totals), 10))


def _threes_differ(values: list[int]) -> bool:
    return all(len(set(values[at : at + 3])) == 3 for at in range(len(values) - 2))


def _sandwiched(values: list[int]) -> int:
    first, last = sorted([values.index(1), values.index(9)])
    return sum(values[first + 1 : last])


MAKERS: dict[str, Maker] = {
    "Given": _given,
    "Cage": _cage,
    "Sum": _sum,
    "Quad": _quad,
    "LittleKiller": _little_killer,
    "RegionSumLine": _region_sum,
    "PillArrow": _pill_arrow,
    "CountingCircles": _counting_circles,
    "Indexing": _indexer,
    "Arrow": _line("Arrow", 3, 5, lambda v: v[0] == sum(v[1:])),
    "DoubleArrow": _line("DoubleArrow", 4, 6, lambda v: v[0] + v[-1] == sum(v[1:-1])),
    "Thermo": _line("Thermo", 3, 6, lambda v: all(a < b for a, b in pairwise(v))),
    "Whisper": _line("Whisper~5", 3, 6, lambda v: all(abs(a - b) >= 5 for a, b in pairwise(v))),
    "Renban": _line("Renban", 3, 6, lambda v: len(set(v)) == len(v) == max(v) - min(v) + 1),
    "Palindrome": _line("Palindrome", 4, 7, lambda v: v == v[::-1]),
    "Zipper": _line("Zipper", 4, 7, _is_zipper),
    "Between": _line("Between", 4, 6, _is_between),
    "Lockout": _line("Lockout~4", 4, 6, _is_lockout),
    "SumLine": _line("SumLine~10", 4, 7, _is_sum_line),
    "Entropic": _line("Entropic", 4, 7, lambda v: _threes_differ([(x - 1) // 3 for x in v])),
    "Modular": _line("Modular~3", 4, 7, lambda v: _threes_differ([x % 3 for x in v])),
    "GreaterThan": _mark("GreaterThan", lambda a, b: a > b),
    "WhiteDot": _mark("WhiteDot", lambda a, b: abs(a - b) == 1),
    "BlackDot": _mark("BlackDot", lambda a, b: a == 2 * b or b == 2 * a),
    "X": _mark("X", lambda a, b: a + b == 10),
    "V": _mark("V", lambda a, b: a + b == 5),
    "Sandwich": _margin("Sandwich", _sandwiched),
    "XSum": _margin("XSum", lambda v: sum(v[: v[0]])),
    "Skyscraper": _margin("Skyscraper", lambda v: len(set(accumulate(v, max)))),
    "NumberedRoom": _margin("NumberedRoom", lambda v: v[v[0] - 1]),
}
