"""Small Sudoku as URLs of Sudoku Maker and SudokuPad, with their meanings; and the public URLs."""

import csv
import json

from public_data import DATA
from shortcuts import EXAMPLES

import puzzle_dsl
from puzzle_dsl.interop.common.lz_string import pack

BOXES = [0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3]


PAIRS = [(a, b) for a in range(16) for b in (a + 1, a + 4) if b < 16 and (b - a == 4 or b % 4)]


SUDOKUS = [sum(each["grid"], []) for each in puzzle_dsl.loads("use sudoku\nsize 4").solutions()]  # noqa: RUF017


VARIANTS = [p for p in EXAMPLES if p.parent.name == "variants" or p.stem in ("killer", "jigsaw", "diagonal", "skyscrapers")]  # fmt: skip


def maker(*constraints, **more):
    cells = more.pop("cells", [{}] * 16)
    puzzle = {"type": "sudoku", "size": 4, "cells": cells, "constraints": [{"type": 1, "regions": BOXES}, *constraints]}  # fmt: skip
    return "https://sudokumaker.app/?puzzle=" + pack(json.dumps({"formatVersion": "1.5.0", "puzzle": puzzle | more}))  # fmt: skip


def pad(**data):
    regions = [[divmod(at, 4) for at in range(16) if BOXES[at] == box] for box in range(4)]
    return "https://sudokupad.app/scl" + pack(json.dumps({"cells": [[{}] * 4] * 4, "regions": regions} | data))  # fmt: skip


def grids(puzzle):
    return sorted(sum(each["grid"], []) for each in puzzle.solutions())  # noqa: RUF017


def rows_of(name):
    with open(DATA / "passed-round" / f"{name}.tsv", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def others(g, *spared):
    return [(g[a], g[b]) for a, b in PAIRS if (a, b) not in spared]


def seen(line):
    return sum(n == max(line[: at + 1]) for at, n in enumerate(line))


# An edge of 1 is between cells 0 and 1, and of 6 between 2 and 6. Outside, 1 is above column 1, and 6 left of row 1.
CONSTRAINTS = [
    ([{"type": 10}], lambda g: len(set(g[::5])) == 4),
    ([{"type": 11}], lambda g: len(set(g[3:13:3])) == 4),
    ([{"type": 13}], lambda g: all(g[a] != g[b] for a in range(16) for b in range(16) if {abs(a // 4 - b // 4), abs(a % 4 - b % 4)} == {1, 2})),
    ([{"type": 14}], lambda g: all(len({g[at], g[at + 2], g[at + 8], g[at + 10]}) == 4 for at in (0, 1, 4, 5))),
    ([{"type": 16, "groups": [2, 28]}], lambda g: all(1 in (g[a], g[a + 1], g[a + 4], g[a + 5]) for a in range(11) if a % 4 < 3)),
    ([{"type": 100, "cells": [0]}, {"type": 101, "cells": [5]}], lambda g: g[0] % 2 == 0 and g[5] % 2),
    ([{"type": 102, "cells": [0, 1]}], lambda g: g[0] > g[4] and g[1] > max(g[2], g[5])),
    ([{"type": 103, "cells": [5]}], lambda g: g[5] < min(g[1], g[4], g[6], g[9])),
    ([{"type": 200, "clues": [{"value": 2, "edge": 6}], "negative": []}], lambda g: abs(g[2] - g[6]) == 2),
    ([{"type": 200, "clues": [{"value": 3, "edge": 1}, {"value": 3, "edge": 6}], "negative": [3]}], lambda g: abs(g[0] - g[1]) == abs(g[2] - g[6]) == 3 and all(abs(a - b) != 3 for a, b in others(g, (0, 1), (2, 6)))),
    ([{"type": 201, "clues": [{"value": 3, "edge": 1}], "negative": [4]}], lambda g: {g[0], g[1]} == {1, 3} and all({a, b} != {1, 4} for a, b in others(g))),
    ([{"type": 202, "clues": [{"value": 5, "edge": 1}], "negative": [10]}], lambda g: g[0] + g[1] == 5),
    ([{"type": 300, "slow": True, "thermometers": [[1, 6, 11]]}], lambda g: g[1] <= g[6] <= g[11]),
    ([{"type": 301, "cages": [{"cells": [1, 2, 6], "value": 7}, {"cells": [6, 9], "value": 0}]}], lambda g: {g[1], g[2], g[6]} == {1, 2, 4} and g[6] != g[9]),
    ([{"type": 302, "groups": [[0, 10], [1, 11, 6]]}], lambda g: g[0] == g[10] and g[1] == g[11] == g[6]),
    ([{"type": 303, "clues": [{"corner": 7, "digits": [1, 1]}]}], lambda g: [g[1], g[2], g[5], g[6]].count(1) == 2),
    ([{"type": 304, "cages": [{"cells": [1, 2, 5, 6], "value": "2301"}]}], lambda g: [g[1], g[2], g[5], g[6]].count(3) == 2 and 1 not in (g[1], g[2], g[5], g[6])),
    ([{"type": 305, "cells": [5, 6, 9, 10]}], lambda g: len({g[5], g[6], g[9], g[10]}) == 4),
    ([{"type": 400, "lines": [[1, 6, 11]]}], lambda g: {g[1], g[6], g[11]} in ({1, 2, 3}, {2, 3, 4})),
    ([{"type": 401, "lines": [[1, 6]], "minDifference": 3}], lambda g: abs(g[1] - g[6]) == 3),
    ([{"type": 402, "lines": [[1, 6, 11]]}], lambda g: g[1] == g[11]),
    ([{"type": 403, "lines": [[1, 6, 11]]}], lambda g: min(g[1], g[11]) < g[6] < max(g[1], g[11])),
    ([{"type": 404, "lines": [[1, 2, 6, 5]], "singleRegionTotals": False}], lambda g: g[1] == g[2] + g[6] == g[5]),
    ([{"type": 404, "lines": [[1, 2, 6, 5]], "singleRegionTotals": True}], lambda g: g[1] + g[5] == g[2] + g[6]),
    ([{"type": 405, "lines": [[1, 6, 11]]}], lambda g: g[1] - g[6] == g[6] - g[11]),
    ([{"type": 406, "lines": [[1, 6, 11]], "groups": [10, 20]}], lambda g: g[1] % 2 != g[6] % 2 != g[11] % 2),
    ([{"type": 406, "lines": [[1, 6, 11]], "groups": [18, 4]}], lambda g: 3 not in (g[1], g[6], g[11]) and (g[1] == 2) != (g[6] == 2) != (g[11] == 2)),
    ([{"type": 407, "lines": [[1, 6, 11]]}], lambda g: abs(g[1] - g[11]) >= 2 and not min(g[1], g[11]) <= g[6] <= max(g[1], g[11])),
    ([{"type": 408, "bulbsWithArrows": [{"bulbCells": [1], "arrows": [[1, 6, 11]]}]}], lambda g: g[1] == g[6] + g[11]),
    ([{"type": 409, "lines": [[0, 1, 2, 7]]}], lambda g: g[0] + g[7] == g[1] + g[2]),
    ([{"type": 500, "clues": [{"value": 5, "outerCell": 3, "diagonal": 1}]}], lambda g: g[1] + g[4] == 5),
    ([{"type": 501, "clues": [{"value": 0, "outerCell": 6}]}], lambda g: abs(g.index(1) - g.index(4)) == 1),
    ([{"type": 502, "clues": [{"value": 6, "outerCell": 1}]}], lambda g: sum(g[::4][: g[0]]) == 6),
    ([{"type": 503, "clues": [{"value": 2, "outerCell": 11}, {"value": 2, "outerCell": 0, "diagonal": -1}]}], lambda g: seen(g[3::-1]) == 2 == len({max(g[:at:5]) for at in (1, 6, 11, 16)})),
    ([{"type": 504, "clues": [{"value": 3, "outerCell": 6}]}], lambda g: g[g[0] - 1] == 3),
    ([{"type": 600, "cells": [1]}], lambda g: g[4 * g[1] - 3] == 1),
    ([{"type": 601, "cells": [1]}], lambda g: g[g[1] - 1] == 2),
    ([{"type": 10, "disabled": True}, {"type": 4000, "cells": [0]}], lambda g: True),
]  # fmt: skip
