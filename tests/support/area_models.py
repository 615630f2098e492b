"""Random rules about the variables in areas, each with its meaning in plain Python."""

import itertools
import random

# By name: the text of a list of an area's items, and the same from its values and the cell's own.
LISTS = {
    "area[c]": lambda xs, c: xs,
    "x for x in area[c]": lambda xs, c: xs,
    "x for x in cells if is_among(x, area[c])": lambda xs, c: xs,
    "x - 2 for x in area[c]": lambda xs, c: [x - 2 for x in xs],
    "x * x for x in area[c]": lambda xs, c: [x * x for x in xs],
    "40 * x for x in area[c]": lambda xs, c: [40 * x for x in xs],
    "x for x in area[c] if x != 2": lambda xs, c: [x for x in xs if x != 2],
    "3 - x for x in area[c] if x > 1": lambda xs, c: [3 - x for x in xs if x > 1],
    "abs(x - c) for x in area[c]": lambda xs, c: [abs(x - c) for x in xs],
}
TESTS = {
    "x == 2": lambda x, c: x == 2,
    "x % 2 == 1": lambda x, c: x % 2 == 1,
    "x == c": lambda x, c: x == c,
    "x <= c": lambda x, c: x <= c,
    "x + c == 4": lambda x, c: x + c == 4,
}
RELATIONS = {"==": int.__eq__, "!=": int.__ne__, "<=": int.__le__, ">=": int.__ge__}
# By the text that makes `area`: the further variables, and whether two neighbours are joined.
JOINS = {
    "layer land of 0..1\nlet area = areas(c for c in cells if land[c] == 1)": "land",
    "let area = areas((a, b) for a, b in moves(0, 1) if a + b > 4)": "high",
    "let area = areas((a, b) for a, b in moves(0, 1) if a != 1)": "first",
}


class AreaModel:
    def __init__(self, seed, measures=None):
        rng = self.rng = random.Random(seed)
        head = rng.choice(sorted(JOINS))
        self.join = JOINS[head]
        self.height, self.width = (2, 3) if self.join == "land" else rng.choice([(2, 3), (2, 4)])
        self.values = range(rng.choice([0, 1, 1]), 4 + (self.join != "land" and self.width == 3))
        self.cells = list(itertools.product(range(self.height), range(self.width)))
        self.sample = {cell: rng.choice(self.values) for cell in self.cells}
        self.sample_land = {cell: rng.random() < 0.7 for cell in self.cells}
        domain = f"{self.values[0]}..{self.values[-1]}"
        lines = [f"size {self.height} by {self.width}", f"grid of {domain}", head]
        self.rules = []
        for measure in measures or rng.choices(
            ["sum", "max", "min", "distinct", "count", "any", "all", "len"], k=rng.randint(1, 3)
        ):
            cells = rng.choice([self.cells, *[[cell] for cell in self.cells[:4]]])
            text, holds = self._truth(measure, cells[0], is_plain=bool(measures))
            if len(cells) > 1:
                spared = rng.choice(self.values)
                text = f"c == {spared} or {text}"
                holds = lambda xs, c, holds=holds, spared=spared: c == spared or holds(xs, c)  # noqa: E731
            places = ", ".join(f"r{row + 1}c{column + 1}" for row, column in cells)
            lines.append(f"for c in [{places}]: {text}")
            self.rules.append((cells, holds))
        self.text = "\n".join(lines)

    def _truth(self, measure, cell, is_plain):
        """It mostly holds at the cell in one random filling."""
        rng = self.rng
        own = [self.sample[each] for each in self._areas(self.sample, self.sample_land)[cell]]
        listed = "area[c]" if is_plain or measure == "len" else rng.choice(sorted(LISTS))
        items, test = LISTS[listed], rng.choice(sorted(TESTS))
        if measure in ("count", "any", "all"):
            listed, items = (
                f"{test} for x in area[c]",
                lambda xs, c: [TESTS[test](x, c) for x in xs],
            )
        if measure in ("distinct", "any", "all"):
            fold = {"distinct": lambda xs: len(set(xs)) == len(xs), "any": any, "all": all}[measure]
            wanted = is_plain or rng.random() < 0.7
            return (
                f"{'not ' * (not wanted)}{measure}({listed})",
                lambda xs, c: fold(items(xs, c)) == wanted,
            )
        fold = {"sum": sum, "count": sum, "max": max, "min": min, "len": len}[measure]
        relation = "==" if is_plain else rng.choice(["==", *RELATIONS])
        bound = fold(items(own, self.sample[cell]) or [0])

        def holds(xs, c):
            is_defined = items(xs, c) or measure not in ("max", "min")
            return bool(is_defined) and RELATIONS[relation](fold(items(xs, c)), bound)

        return f"{measure}({listed}) {relation} {bound}", holds

    def _areas(self, grid, land):
        areas = {cell: {cell} for cell in self.cells}
        for a, b in itertools.combinations(self.cells, 2):
            if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1:
                joins = {
                    "land": land[a] and land[b],
                    "high": grid[a] + grid[b] > 4,
                    "first": grid[a] != 1,
                }
                if joins[self.join]:
                    areas.update(dict.fromkeys(areas[a] | areas[b], areas[a] | areas[b]))
        return areas

    def _rows(self, filling):
        return [[filling[r, c] for c in range(self.width)] for r in range(self.height)]

    def solutions(self):
        found, count = [], len(self.cells)
        lands = itertools.product([0, 1], repeat=count) if self.join == "land" else [[1] * count]
        for flags in lands:
            land = dict(zip(self.cells, flags, strict=True))
            areas = self._areas(self.sample, land)
            for values in itertools.product(self.values, repeat=count):
                grid = dict(zip(self.cells, values, strict=True))
                areas = areas if self.join == "land" else self._areas(grid, land)
                if all(
                    holds([grid[x] for x in areas[c]], grid[c])
                    for cells, holds in self.rules
                    for c in cells
                ):
                    layer = {"land": self._rows(land)} if self.join == "land" else {}
                    found.append({"grid": self._rows(grid), **layer})
        return found
