"""What Sudoku Maker's solver requires of a filled grid, in plain Python, and random boards for it."""

from itertools import combinations, pairwise, permutations, product


def connected(pairs, cells):
    parts = [{cell} for cell in cells]
    for pair in pairs:
        parts = [p for p in parts if not p & {*pair}] + [
            set().union(*(p for p in parts if p & {*pair}))
        ]
    return parts


class Judge:
    """For a puzzle of the type "custom". A grid is a flat list, and a cell is an index into it."""

    def __init__(self, puzzle):
        self.height, self.width = height, width = puzzle["height"], puzzle["width"]
        self.digits = range(puzzle["minDigit"], puzzle["maxDigit"] + 1)
        self.items = [item for item in puzzle["constraints"] if not item.get("disabled")]
        self.cells = range(height * width)
        self.rows = [self.cells[at * width : (at + 1) * width] for at in range(height)]
        self.columns = [self.cells[at::width] for at in range(width)]
        self.regions = next((item["regions"] for item in self.items if item["type"] == 1), None)
        self.edges = {
            (a // width + b // width) * width + b % width: (a, b) for a, b in self.moves(0, 1)
        }

    def moves(self, *steps):
        spans = {
            (a, b): sorted(
                [abs(a // self.width - b // self.width), abs(a % self.width - b % self.width)]
            )
            for a, b in combinations(self.cells, 2)
        }
        return [pair for pair, span in spans.items() if span == list(steps)]

    def solutions(self):
        if any(item["type"] == 2003 for item in self.items):
            grids = (
                sum(rows, ())
                for rows in product(permutations(self.digits, self.width), repeat=self.height)
            )
        else:
            grids = product(self.digits, repeat=len(self.cells))
        for item in self.items:
            grids = [g for g in grids if self.holds(item, g)]
        return [list(g) for g in grids]

    def holds(self, item, g):
        kind = item["type"]
        if (groups := self.different(item)) is not None:
            totals = [(cage["cells"], cage["value"]) for cage in item.get("cages", [])]
            return all(len({g[c] for c in own}) == len(own) for own in groups) and all(
                n in (0, sum(g[c] for c in own)) for own, n in totals
            )
        if kind in (15, 200, 201, 202):
            return self.dots(item, g)
        if kind in (400, 404):
            pairs = [pair for line in item["lines"] for pair in pairwise(line)]
            return all(
                self.joined(item, g, part, pairs)
                for part in connected(pairs, {c for pair in pairs for c in pair})
            )
        if kind == 300 or "lines" in item:
            return all(
                self.line(item, [g[c] for c in line])
                for line in item.get("lines", item.get("thermometers"))
            )
        if 500 <= kind < 600:
            return all(self.outside(kind, clue, g) for clue in item["clues"])
        return self.others(item, g)

    def different(self, item):
        regions = [
            [c for c in self.cells if self.regions[c] == n] for n in set(self.regions or []) - {-1}
        ]
        side = min(self.height, self.width)
        return {
            0: lambda: [],
            1: lambda: regions,
            10: lambda: [[self.rows[at][at] for at in range(side)]],
            11: lambda: [[self.rows[at][-1 - at] for at in range(side)]],
            12: lambda: self.moves(0, 1) + self.moves(1, 1),
            13: lambda: self.moves(1, 2),
            301: lambda: [cage["cells"] for cage in item["cages"]],
            305: lambda: [item["cells"]],
            2003: lambda: self.rows + self.columns,
        }.get(item["type"], lambda: None)()

    def dots(self, item, g):
        kind, clues = item["type"], item.get("clues", [])

        def fits(edge, n):
            a, b = (g[c] for c in self.edges[edge])
            if kind == 201:
                return a == n * b or b == n * a
            return a + b == n if kind == 202 else abs(a - b) == n

        banned = [1] if kind == 15 else item["negative"]
        spared = {clue["edge"] for clue in clues}
        for other in self.items:
            if kind in (15, 200) and other["type"] == 200 and 1 in banned:
                spared |= {clue["edge"] for clue in other["clues"] if clue["value"] == 1}
            if other.get(
                {
                    15: "overrideNegativeDifferences",
                    200: "overrideNegativeDifferences",
                    201: "overrideNegativeRatios",
                }.get(kind)
            ):
                spared |= {clue["edge"] for clue in other["clues"]}
        return all(fits(clue["edge"], clue["value"]) for clue in clues) and not any(
            fits(edge, n) for edge in self.edges.keys() - spared for n in banned
        )

    def joined(self, item, g, cells, pairs):
        if item["type"] == 400:
            numbers = sorted(g[c] for c in cells)
            return numbers == list(range(numbers[0], numbers[0] + len(cells)))
        if not self.regions:
            return True
        joins = combinations(cells, 2) if item["singleRegionTotals"] else pairs
        pieces = connected(
            [(a, b) for a, b in joins if a in cells and self.regions[a] == self.regions[b]], cells
        )
        return len({sum(g[c] for c in piece) for piece in pieces}) == 1

    def line(self, item, line):
        (low, high), middle, steps = (
            sorted([line[0], line[-1]]),
            line[1:-1],
            [b - a for a, b in pairwise(line)],
        )
        n = len(item.get("groups", []))
        return {
            300: lambda: min(steps) >= 1 - item["slow"],
            401: lambda: min(map(abs, steps)) >= item["minDifference"],
            402: lambda: line == line[::-1],
            403: lambda: all(low < x < high for x in middle),
            405: lambda: len(set(steps)) == 1,
            406: lambda: all(
                is_diverse(item["groups"], line[at : at + n])
                for at in range(max(0, len(line) - n) + 1)
            ),
            407: lambda: (
                high - low >= len(self.digits) // 2 and not any(low <= x <= high for x in middle)
            ),
            409: lambda: not middle or sum(middle) == low + high,
        }[item["type"]]()

    def outside(self, kind, clue, g):
        row, column = (at - 1 for at in divmod(clue["outerCell"], self.width + 2))
        down, across = (row < 0) - (row == self.height), (column < 0) - (column == self.width)
        if kind in (500, 502) and clue.get("diagonal"):
            down, across = down or -clue["diagonal"] * across, across or -clue["diagonal"] * down
        places = [(row + at * down, column + at * across) for at in range(1, 10)]
        line, n = (
            [
                g[r * self.width + c]
                for r, c in places
                if 0 <= r < self.height and 0 <= c < self.width
            ],
            clue["value"],
        )
        crusts = [at for at, x in enumerate(line) if x in (self.digits[0], self.digits[-1])]
        return {
            500: lambda: sum(line) == n,
            501: lambda: len(crusts) == 2 and sum(line[crusts[0] + 1 : crusts[1]]) == n,
            502: lambda: line[0] <= len(line) and sum(line[: line[0]]) == n,
            503: lambda: sum(x > max([0, *line[:at]]) for at, x in enumerate(line)) == n,
            504: lambda: points_at(line, line[0], n),
        }[kind]()

    def others(self, item, g):
        cells, width = item.get("cells", []), self.width
        marked = [g[c] for c in cells]
        outward = [
            (g[a], g[b])
            for pair in self.edges.values()
            for a, b in (pair, pair[::-1])
            if a in cells and b not in cells
        ]
        return {
            16: lambda: all(
                is_diverse(item["groups"], [g[c], g[c + 1], g[c + width], g[c + width + 1]])
                for row in self.rows[:-1]
                for c in row[:-1]
            ),
            100: lambda: not any(x % 2 for x in marked),
            101: lambda: all(x % 2 for x in marked),
            102: lambda: all(a > b for a, b in outward),
            103: lambda: all(a < b for a, b in outward),
            302: lambda: all(len({g[c] for c in group}) == 1 for group in item["groups"]),
            303: lambda: all(
                [g[c] for c in self.round(clue["corner"])].count(x) >= clue["digits"].count(x)
                for clue in item["clues"]
                for x in clue["digits"]
            ),
            304: lambda: all(
                [g[c] for c in cage["cells"]].count(int(cage["value"][1])) == int(cage["value"][0])
                for cage in item["cages"]
            ),
            306: lambda: all(marked.count(x) == x for x in marked),
            408: lambda: all(
                sum(g[c] for c in line[1:])
                == int("".join(str(g[c]) for c in sorted(bulb["bulbCells"])))
                for bulb in item["bulbsWithArrows"]
                for line in bulb["arrows"]
            ),
            600: lambda: all(
                points_at([g[x] for x in self.columns[c % width]], g[c], c // width + 1)
                for c in cells
            ),
            601: lambda: all(
                points_at([g[x] for x in self.rows[c // width]], g[c], c % width + 1) for c in cells
            ),
        }[item["type"]]()

    def round(self, corner):
        row, column = divmod(corner, self.width + 1)
        return [
            c
            for c in self.cells
            if row - c // self.width in (0, 1) and column - c % self.width in (0, 1)
        ]


def points_at(line, place, number):
    return 1 <= place <= len(line) and line[place - 1] == number


def is_diverse(masks, numbers):
    return sum(any(mask >> x & 1 for x in numbers) for mask in masks) == min(
        len(masks), len(numbers)
    )


KINDS = (
    10,
    11,
    12,
    13,
    15,
    16,
    100,
    101,
    102,
    103,
    200,
    201,
    202,
    *range(300, 307),
    *range(400, 410),
    *range(500, 505),
    600,
    601,
)


def random_puzzle(kind, rng):
    """Its strokes meet, cross and close, and its digits may start at 0 and repeat in a line."""
    has_lines = kind == 501 or rng.random() < 0.5  # the site's sandwich needs them
    height, width, count = rng.choice(
        [(3, 3, 3), (2, 3, 4), (2, 4, 4), (3, 2, 3)]
        if has_lines
        else [(2, 3, 3), (2, 2, 5), (3, 2, 3)]
    )
    low = rng.choice([0, 1, 1])
    puzzle = {
        "type": "custom",
        "height": height,
        "width": width,
        "minDigit": low,
        "maxDigit": low + count - 1,
    }
    puzzle["cells"] = [{}] * (height * width)
    puzzle["constraints"] = [{"type": 2003}] if has_lines else []
    judge = Judge(puzzle)
    if rng.random() < (0.9 if kind == 404 else 0.2):
        regions = [rng.choice([-1, cell // 2, cell // 2]) for cell in judge.cells]
        puzzle["constraints"].append({"type": 1, "regions": regions})
    family = (15, 200, 201) if kind in (15, 200, 201) else (kind,)
    puzzle["constraints"] += [
        _item(own, judge, rng) for own in [kind, *rng.choices(family, k=rng.choice([0, 0, 1, 2]))]
    ]
    return puzzle


def _item(kind, judge, rng):
    touching = judge.moves(0, 1) + judge.moves(1, 1)

    def some(most=3):
        return rng.sample(judge.cells, rng.randint(1, most))

    def stroke(start=None):
        line = [rng.choice(judge.cells) if start is None else start]
        for _ in range(rng.choice([1, 1, 2, 2, 3])):
            line.append(rng.choice([a + b - line[-1] for a, b in touching if line[-1] in (a, b)]))
        return line

    def groups():
        count = rng.choice([0, 2, 2, 3, 5])
        homes = [
            rng.choice([at, at, rng.randrange(6)]) % (count or 1) for at in range(len(judge.digits))
        ]
        return [
            sum(1 << x for x, home in zip(judge.digits, homes, strict=True) if home == at)
            for at in range(count)
        ]

    def clue():
        row, column = rng.choice([(-1, 0), (-1, 1), (0, -1), (1, judge.width), (judge.height, 1)])
        slopes = {
            (-1, 0): [-1],
            (-1, 1): [1],
            (0, -1): [-1],
            (1, judge.width): [-1],
            (judge.height, 1): [-1],
        }[row, column]
        slant = {"diagonal": slopes[0]} if kind == 500 or rng.random() < 0.2 else {}
        return {
            "value": rng.randint(0, 4),
            "outerCell": (row + 1) * (judge.width + 2) + column + 1,
        } | slant

    values = [5, 10] if kind == 202 else [1, 2, 3]
    pill = rng.choice([some(1), list(rng.choice(judge.moves(0, 1)))[:: rng.choice([1, -1])]])
    dots = [
        {"edge": edge, "value": rng.choice(values[:-1])}
        for edge in rng.sample([*judge.edges][:4], rng.randint(0, 3))
    ]
    fields = {
        (16,): {"groups": groups()},
        (100, 101, 102, 103, 305, 306, 600, 601): {"cells": some(4 if kind == 306 else 2)},
        (200, 201, 202): {"clues": dots, "negative": rng.sample(values, rng.choice([0, 1, 1]))},
        (200,): {"overrideNegativeRatios": rng.random() < 0.5},
        (201,): {"overrideNegativeDifferences": rng.random() < 0.5},
        (300,): {"thermometers": [stroke() for _ in some(2)], "slow": rng.random() < 0.5},
        (301,): {"cages": [{"cells": some(), "value": rng.choice([0, 3, 5])} for _ in some(2)]},
        (302,): {"groups": [some() for _ in some(2)]},
        (303,): {
            "clues": [
                {
                    "corner": rng.randrange(3 * judge.width),
                    "digits": rng.choices(judge.digits, k=len(some(2))),
                }
            ]
        },
        (304,): {
            "cages": [{"cells": some(), "value": f"{rng.randint(0, 2)}{rng.choice(judge.digits)}"}]
        },
        (*range(400, 408), 409): {
            "lines": [stroke() for _ in some(3 if kind in (400, 404) else 2)]
        },
        (401,): {"minDifference": rng.randint(1, 2)},
        (404,): {"singleRegionTotals": rng.random() < 0.3},
        (406,): {"groups": groups()},
        (408,): {
            "bulbsWithArrows": [{"bulbCells": pill, "arrows": [stroke(pill[0]) for _ in some(2)]}]
        },
        tuple(range(500, 505)): {"clues": [clue()]},
    }
    return {"type": kind} | {
        key: value for kinds, own in fields.items() if kind in kinds for key, value in own.items()
    }
