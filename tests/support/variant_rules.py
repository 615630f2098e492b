"""The library's variants written again in Python, and small random grids to put them on.

A clue is a pair: how it is written, and a test of a filled grid, which maps (row, column) to a value.
"""

from itertools import combinations, pairwise, product
from math import prod

STEPS = [step for step in product((-1, 0, 1), repeat=2) if step != (0, 0)]
HEADINGS = {"down-right": (1, 1), "down-left": (1, -1), "up-right": (-1, 1), "up-left": (-1, -1)}


def name(cell):
    return f"r{cell[0] + 1}c{cell[1] + 1}"


def names(cells):
    return ", ".join(map(name, cells))


def bands(values):
    """Low, middle and high, as dclamage's SudokuSolver cuts them."""
    small, large = len(values) // 3, (len(values) + 2) // 3
    sizes = (small, large, small) if len(values) % 3 == 1 else (large, small, large)
    return dict(
        zip(values, [band for band, size in enumerate(sizes) for _ in range(size)], strict=True)
    )


def triples_differ(kinds):
    return all(len(set(kinds[at : at + 3])) == len(kinds[at : at + 3]) for at in range(len(kinds)))


def zips(v):
    sums = {v[at] + v[-1 - at] for at in range(len(v) // 2)} | (
        {v[len(v) // 2]} if len(v) % 2 else set()
    )
    return len(sums) == 1


# By rule: its rule set, its key in f-puzzles, its fewest cells, and its test of the values on it.
LINES = {
    "thermo": ("thermometer", "thermometer", 2, lambda v, _: all(a < b for a, b in pairwise(v))),
    "slow_thermo": ("thermometer", "slowthermometer", 2, lambda v, _: v == sorted(v)),
    "palindrome": ("palindrome", "palindrome", 2, lambda v, _: v == v[::-1]),
    "renban": (
        "renban",
        "renban",
        2,
        lambda v, _: sorted(v) == list(range(min(v), min(v) + len(v))),
    ),
    "whisper": (
        "whispers",
        "whispers",
        2,
        lambda v, every: all(2 * abs(a - b) >= len(every) for a, b in pairwise(v)),
    ),
    "between": (
        "between",
        "betweenline",
        3,
        lambda v, _: all(min(v[0], v[-1]) < x < max(v[0], v[-1]) for x in v[1:-1]),
    ),
    "entropic": (
        "entropic",
        "entropicline",
        2,
        lambda v, every: triples_differ([bands(every)[x] for x in v]),
    ),
    "modular": ("modular", "modularline", 2, lambda v, _: triples_differ([x % 3 for x in v])),
    "nabner": (
        "nabner",
        "nabner",
        2,
        lambda v, _: all(abs(a - b) > 1 for a, b in combinations(v, 2)),
    ),
    "zipper": ("zipper", "zipperline", 3, lambda v, _: zips(v)),
    "double_arrow": ("arrow", "doublearrow", 3, lambda v, _: sum(v[1:-1]) == v[0] + v[-1]),
    "lockout": (
        "lockout",
        "lockout",
        3,
        lambda v, every: (
            abs(v[0] - v[-1]) >= len(every) // 2
            and not any(min(v[0], v[-1]) <= x <= max(v[0], v[-1]) for x in v[1:-1])
        ),
    ),
    "arrow": ("arrow", "", 2, lambda v, _: v[0] == sum(v[1:])),
    "odd": ("odd-even", "", 1, lambda v, _: all(x % 2 for x in v)),
    "even": ("odd-even", "", 1, lambda v, _: not any(x % 2 for x in v)),
    "counting_circles": ("counting-circles", "", 1, lambda v, _: all(v.count(x) == x for x in v)),
}


def sandwich(v, every):
    if every[0] not in v or every[-1] not in v:
        return None
    first, last = sorted((v.index(every[0]), v.index(every[-1])))
    return sum(v[first + 1 : last])


def x_sum(v, _):
    return sum(v[: v[0]]) if v[0] <= len(v) else None


def skyscrapers(v, _):
    return sum(height > max(v[:at], default=0) for at, height in enumerate(v))


MARGINS = {"sandwich": sandwich, "x-sum": x_sum, "skyscrapers": skyscrapers}
MARKS = {
    "o": lambda a, b: abs(a - b) == 1,
    "*": lambda a, b: a == 2 * b or b == 2 * a,
    "X": lambda a, b: a + b == 10,
    "V": lambda a, b: a + b == 5,
}


def kenken(v, sign):
    rest = sorted(v)[:-1]
    return {"+": sum(v), "*": prod(v), "-": max(v) - sum(rest), "/": max(v) / prod(rest)}[sign]


class Grid:
    """A random filling, the givens that leave it a few hundred rivals, and all of those."""

    def __init__(self, rng, size, values, box=None, holes=(), regions=None):
        self.rng, self.size, self.values, self.box = rng, size, list(values), box
        self.cells = [cell for cell in product(range(size), repeat=2) if cell not in holes]
        self.region = regions or {
            (r, c): (r // box[0], c // box[1]) if box else r for r, c in self.cells
        }
        self.peers = {
            a: [
                b
                for b in self.cells
                if a != b and (a[0] == b[0] or a[1] == b[1] or self.region[a] == self.region[b])
            ]
            for a in self.cells
        }
        self.target = next(self._fillings({}, shuffles=True))
        self.givens = {}
        for cell in rng.sample(self.cells, len(self.cells)):
            self.fillings = [
                each for each, _ in zip(self._fillings(dict(self.givens)), range(300), strict=False)
            ]
            if len(self.fillings) < 300:
                break
            self.givens[cell] = self.target[cell]

    def _fillings(self, known, shuffles=False):
        options = {
            c: set(self.values) - {known.get(p) for p in self.peers[c]}
            for c in self.cells
            if c not in known
        }
        if not options:
            yield known
            return
        cell = min(options, key=lambda each: len(options[each]))
        values = sorted(options[cell])
        for value in self.rng.sample(values, len(values)) if shuffles else values:
            yield from self._fillings(known | {cell: value}, shuffles)

    def path(self, length):
        path = [self.rng.choice(self.cells)]
        while len(path) < length:
            steps = [(path[-1][0] + r, path[-1][1] + c) for r, c in STEPS]
            free = [cell for cell in steps if cell in self.cells and cell not in path]
            path = [*path, self.rng.choice(free)] if free else [self.rng.choice(self.cells)]
        return path

    def line_from(self, side, index):
        line = [cell for cell in self.cells if cell[side in ("top", "bottom")] == index]
        return line if side in ("top", "left") else line[::-1]

    def edges(self):
        return [
            (a, b)
            for a, b in combinations(self.cells, 2)
            if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1
        ]

    def leaps(self, *leap):
        return [
            (a, b)
            for a, b in combinations(self.cells, 2)
            if sorted((abs(a[0] - b[0]), abs(a[1] - b[1]))) == sorted(leap)
        ]

    def diagonal_from(self, first, heading):
        down, across = HEADINGS[heading]
        return [
            cell
            for i in range(self.size)
            if (cell := (first[0] + i * down, first[1] + i * across)) in self.cells
        ]

    def pieces(self, path):
        pieces = [[path[0]]]
        for before, cell in pairwise(path):
            pieces += [[]] if self.region[before] != self.region[cell] else []
            pieces[-1].append(cell)
        return pieces

    def fitting(self, make):
        """A clue from `make`, which the target obeys if a few tries find one."""
        for _ in range(40):
            clue = make()
            if clue[-1](self.target):
                break
        return clue

    def solutions(self, tests):
        kept = [filling for filling in self.fillings if all(test(filling) for test in tests)]
        return sorted(
            [[each.get((r, c)) for c in range(self.size)] for r in range(self.size)]
            for each in kept
        )


def is_extreme(grid, marked, sign):
    outward = [
        (a, b)
        for edge in grid.edges()
        for a, b in (edge, edge[::-1])
        if a in marked and b not in marked
    ]
    return lambda g: all(sign * g[a] > sign * g[b] for a, b in outward)


def indexes(line, cell):
    """The cell's value says where along the line its own place's number stands."""
    return lambda g: 1 <= g[cell] <= len(line) and g.get(line[g[cell] - 1]) == line.index(cell) + 1
