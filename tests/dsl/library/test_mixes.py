"""Random mixes of variants on odd grids, and random f-puzzles documents, against rules in Python."""

import json
import random
from itertools import product

import pytest
import variant_rules as rules
from shortcuts import sampled
from variant_rules import Grid, name, names

import puzzle_dsl

SIDES = ("top", "bottom", "left", "right")


def random_base(rng):
    """A grid, and the statements that make it."""
    kind = rng.choice(["sudoku", "tall", "from 0", "holes", "more values", "jigsaw"])
    if kind == "sudoku":
        return Grid(rng, 4, range(1, 5), (2, 2)), ["use sudoku"]
    if kind == "tall":
        return Grid(rng, 6, range(1, 7), (3, 2)), ["use sudoku(box_height=3)"]
    size = rng.choice([3, 4] if kind == "more values" else [4, 5])
    first = 0 if kind == "from 0" else rng.choice([0, 1, 1])
    last = first + size - 1 + (rng.randint(1, 4) if kind == "more values" else 0)
    holes = rng.sample(list(product(range(size), repeat=2)), 3 if kind == "holes" else 0)
    text = [f"grid of {first}..{last}", "for line in rows + columns: distinct(line)"]
    return Grid(rng, size, range(first, last + 1), holes=holes), text


def random_statement(grid, rng, kind):
    """Its rule set, its text and its test."""
    path, cell = grid.path(rng.randint(1, 4)), rng.choice(grid.cells)
    if kind in rules.LINES:
        rule_set, _, fewest, test = rules.LINES[kind]
        path = grid.path(fewest + rng.randint(0, 2))
        written = rng.choice([names(path), f"[{names(path)}]"]) if kind != "arrow" else names(path)
        return rule_set, f"{kind}({written})", lambda g: test([g[c] for c in path], grid.values)
    if kind == "region_sum":
        pieces = grid.pieces(path)
        written = ", ".join(f"[{names(piece)}]" for piece in pieces)
        written = rng.choice([written, f"[{written}]"])
        return (
            "region-sum",
            f"region_sum({written})",
            lambda g: len({sum(g[c] for c in p) for p in pieces}) == 1,
        )
    if kind == "little_killer":
        heading = rng.choice(list(rules.HEADINGS))
        line = grid.diagonal_from(cell, heading)
        total = sum(grid.target[c] for c in line)
        return (
            "little-killer",
            f'little_killer({total}, {name(cell)}, "{heading}")',
            lambda g: sum(g[c] for c in line) == total,
        )
    if kind in ("minimum", "maximum"):
        return (
            "min-max",
            f"{kind}({names(path)})",
            rules.is_extreme(grid, path, 1 if kind == "maximum" else -1),
        )
    if kind == "clone":
        copy = grid.path(len(path))
        return (
            "clone",
            f"clone([{names(path)}], [{names(copy)}])",
            lambda g: [g[c] for c in path] == [g[c] for c in copy],
        )
    if kind == "slice":
        (top, bottom), (left, right) = (sorted(rng.choices(range(grid.size), k=2)) for _ in "rc")
        block = [c for c in grid.cells if top <= c[0] <= bottom and left <= c[1] <= right]
        columns = f"{left + 1}..{right + 1}" if left < right or top == bottom else left + 1
        total = sum(grid.target[c] for c in block)
        return (
            "",
            f"sum(grid[{top + 1}..{bottom + 1}, {columns}]) == {total}",
            lambda g: sum(g[c] for c in block) == total,
        )
    axis = kind == "column_index"
    cell = rng.choice([c for c in grid.cells if c[axis] + 1 in grid.values])
    line = [(cell[0], at) if axis else (at, cell[1]) for at in range(grid.size)]
    return "indexer", f"{kind}({name(cell)})", rules.indexes(line, cell)


def board(grid, marks, margins):
    def beside(side, at):
        return [margins.get((side, at), ".")] * bool(margins)

    lines = [[""] + [part for c in range(grid.size) for part in (*beside("top", c), "")]] * bool(
        margins
    )
    for r in range(grid.size):
        cells = [
            grid.givens.get((r, c), "." if (r, c) in grid.cells else "#") for c in range(grid.size)
        ]
        row = [
            part
            for c, text in enumerate(cells)
            for part in (text, marks.get(((r, c), (r, c + 1)), ""))
        ]
        lines.append(beside("left", r) + row + beside("right", r))
        lines.append(
            [""] * bool(margins)
            + [part for c in range(grid.size) for part in (marks.get(((r, c), (r + 1, c)), ""), "")]
        )
    lines += [
        [""] + [part for c in range(grid.size) for part in (*beside("bottom", c), "")]
    ] * bool(margins)
    return ["board:", *("  " + "".join(f"{part:<3}" for part in line) for line in lines)]


def random_marks(grid, rng, drawn, is_negative):
    """All that hold, or some of them, and their tests."""
    marks, tests = {}, []
    for a, b in grid.edges():
        own = [
            m
            for m in drawn
            if rules.MARKS[m](grid.target[a], grid.target[b])
            and (is_negative or rng.random() < 0.2)
        ]
        marks[a, b] = "".join(own)
        tests += [lambda g, m=m, a=a, b=b: rules.MARKS[m](g[a], g[b]) for m in own]
        if is_negative and not own:
            tests.append(lambda g, a=a, b=b: not any(rules.MARKS[m](g[a], g[b]) for m in drawn))
    return marks, tests


def random_margins(grid, rng, kind):
    margins, tests = {}, []
    for side, index in rng.sample(list(product(SIDES, range(grid.size))), 2):

        def number(g, side=side, index=index):
            return rules.MARGINS[kind]([g[c] for c in grid.line_from(side, index)], grid.values)

        margins[side, index] = number(grid.target) or 0
        tests.append(lambda g, number=number, n=margins[side, index]: number(g) == n)
    return margins, tests


def random_mix(seed):
    rng = random.Random(seed)
    grid, text = random_base(rng)
    text, tests, marks, margins = [*text, f"size {grid.size}"], [], {}, {}
    kinds = [
        *rules.LINES,
        "region_sum",
        "region_sum",
        "little_killer",
        "minimum",
        "maximum",
        "clone",
        "slice",
        "row_index",
        "column_index",
    ]
    for kind in rng.sample(kinds, rng.randint(1, 3)):
        rule_set, statement, test = grid.fitting(
            lambda kind=kind: random_statement(grid, rng, kind)
        )
        text += [f"use {rule_set}"] * bool(rule_set) + [statement]
        tests.append(test)
    for rule_set, drawn in (("kropki", "o*"), ("xv", "XV")):
        if rng.random() < 0.25:
            is_negative = rng.random() < 0.3
            own, more = random_marks(grid, rng, drawn, is_negative)
            marks = {edge: marks.get(edge, "") + mark for edge, mark in own.items()}
            text, tests = (
                [*text, f"use {rule_set}(negative={str(is_negative).lower()})"],
                tests + more,
            )
    if rng.random() < 0.4:
        kind = rng.choice(["sandwich", "x-sum"])
        margins, more = random_margins(grid, rng, kind)
        text, tests = [*text, f"use {kind}"], tests + more
    if rng.random() < 0.1:
        text.append("use anti-knight")
        tests.append(lambda g: all(g[a] != g[b] for a, b in grid.leaps(1, 2)))
    if grid.box and rng.random() < 0.2:
        text.append("use disjoint-groups")
        tests.append(
            lambda g: (
                len({(r % grid.box[0], c % grid.box[1], v) for (r, c), v in g.items()}) == len(g)
            )
        )
    return "\n".join(text + board(grid, marks, margins)) + "\n", grid.solutions(tests)


def grids_of(puzzle):
    return sorted(each["grid"] for each in puzzle.solutions())


@pytest.mark.parametrize("first", sampled(range(0, 320, 40), 8))
def test_mixed_variants_have_the_solutions_of_their_rules(first):
    solvable = 0
    for seed in range(first, first + 40):
        text, expected = random_mix(seed)
        assert grids_of(puzzle_dsl.loads(text)) == expected, f"seed {seed}:\n{text}"
        solvable += bool(expected)
    assert solvable >= 10


def upper(cells):
    return [name(cell).upper() for cell in cells]


def random_item(grid, rng, key):
    """An item of an f-puzzles rule, and its test."""
    path, cell, target = grid.path(rng.randint(2, 4)), rng.choice(grid.cells), grid.target
    for _, own_key, fewest, test in rules.LINES.values():
        if key == own_key:
            line = grid.path(fewest + rng.randint(0, 1))
            return {"lines": [upper(line)]}, lambda g, test=test, line=line: test(
                [g[c] for c in line], grid.values
            )
    if key == "regionsumline":
        return {
            "lines": [upper(path)]
        }, lambda g: len({sum(g[c] for c in p) for p in grid.pieces(path)}) == 1
    if key == "arrow":
        return {
            "cells": upper(path[:1]),
            "lines": [upper(path)],
        }, lambda g: g[path[0]] == sum(g[c] for c in path[1:])
    if key in ("killercage", "cage"):
        total = sum(target[c] for c in path) * (key == "cage" or rng.random() < 0.6)
        value = f"DR{(total - 1) % 9 + 1}" if key == "cage" else str(total)
        period = 9 if key == "cage" else 99
        return (
            {"cells": upper(path), "value": value},
            lambda g: (
                len({g[c] for c in path}) == len(path)
                and (not total or (sum(g[c] for c in path) - total) % period == 0)
            ),
        )
    if key.endswith("indexer"):
        alike = {"row": lambda c: c[1], "col": lambda c: c[0], "box": grid.region.get}[key[:3]]
        return {"cells": upper([cell])}, rules.indexes(
            [c for c in grid.cells if alike(c) == alike(cell)], cell
        )
    if key in ("minimum", "maximum"):
        return {"cell": upper([cell])[0]}, rules.is_extreme(
            grid, [cell], 1 if key == "maximum" else -1
        )
    if key == "quadruple":
        top, left = rng.randrange(grid.size - 1), rng.randrange(grid.size - 1)
        block = list(product((top, top + 1), (left, left + 1)))
        wanted = [target[c] for c in rng.sample(block, 2)]
        return {"cells": upper(block), "values": wanted}, lambda g: all(
            [g[c] for c in block].count(v) >= wanted.count(v) for v in wanted
        )
    side, index = rng.choice(SIDES), rng.randrange(grid.size)
    line, rule = (
        grid.line_from(side, index),
        rules.MARGINS[
            {"sandwichsum": "sandwich", "xsum": "x-sum", "skyscraper": "skyscrapers"}[key]
        ],
    )
    outside = (2 * line[0][0] - line[1][0], 2 * line[0][1] - line[1][1])
    number = rule([target[c] for c in line], grid.values)
    return {
        "cell": upper([outside])[0],
        "value": str(number),
    }, lambda g: rule([g[c] for c in line], grid.values) == number


def random_dots(grid, rng, document):
    """Dots with and without values of their own, with or without the negative rules."""
    tests, dotted, ratios = [], set(), set()
    for a, b in grid.edges():
        low, high = sorted((grid.target[a], grid.target[b]))
        if high % low == 0 and rng.random() < 0.15:
            document.setdefault("ratio", []).append(
                {"cells": upper([a, b]), "value": "" if high == 2 * low else str(high // low)}
            )
            tests.append(lambda g, a=a, b=b, n=high // low: max(g[a], g[b]) == n * min(g[a], g[b]))
            dotted, ratios = dotted | {(a, b)}, ratios | {high // low}
        if high - low == 1 or rng.random() < 0.03:
            document.setdefault("difference", []).append(
                {"cells": upper([b, a]), "value": str(high - low)}
            )
            tests.append(lambda g, a=a, b=b, n=high - low: abs(g[a] - g[b]) == n)
            dotted.add((a, b))
        if low + high == 5 and rng.random() < 0.3:
            document.setdefault("xv", []).append({"cells": upper([a, b]), "value": "V"})
            tests.append(lambda g, a=a, b=b: g[a] + g[b] == 5)
    bare = [edge for edge in grid.edges() if edge not in dotted]
    if rng.random() < 0.5:
        document["nonconsecutive"] = True
        tests.append(lambda g: all(abs(g[a] - g[b]) != 1 for a, b in bare))
    if rng.random() < 0.3:
        document["negative"] = ["ratio"]
        tests.append(
            lambda g: all(max(g[a], g[b]) / min(g[a], g[b]) not in (ratios or {2}) for a, b in bare)
        )
    return tests


def random_document(seed):
    rng = random.Random(seed)
    size, box = rng.choice([(4, (2, 2)), (4, (2, 2)), (6, (2, 3)), (6, (3, 2))])
    grid = Grid(rng, size, range(1, size + 1), box)
    cells = [[{} for _ in range(size)] for _ in range(size)]
    for r, c in grid.cells:
        cells[r][c] |= {"region": r // box[0] * box[0] + c // box[1]} if box == (3, 2) else {}
        cells[r][c] |= {"value": grid.givens[r, c], "given": True} if (r, c) in grid.givens else {}
    document, tests = {"size": size, "grid": cells, "fogofwar": ["R1C1"]}, []
    keys = [key for _, key, _, _ in rules.LINES.values() if key]
    keys += [
        "regionsumline",
        "arrow",
        "killercage",
        "cage",
        "rowindexer",
        "columnindexer",
        "boxindexer",
    ]
    keys += ["minimum", "maximum", "quadruple", "sandwichsum", "xsum", "skyscraper"]
    for key in rng.sample(keys, rng.randint(1, 3)):
        item, test = grid.fitting(lambda key=key: random_item(grid, rng, key))
        document[key], tests = [item], [*tests, test]
    tests += random_dots(grid, rng, document) if rng.random() < 0.3 else []
    if rng.random() < 0.1:
        document["disjointgroups"] = True
        tests.append(
            lambda g: len({(r % box[0], c % box[1], v) for (r, c), v in g.items()}) == len(g)
        )
    return json.dumps(document), grid.solutions(tests)


@pytest.mark.parametrize("first", sampled(range(0, 200, 40), 8))
@pytest.mark.long
def test_f_puzzles_documents_and_their_puz_have_the_solutions_of_their_rules(first):
    solvable = 0
    for seed in range(first, first + 40):
        text, expected = random_document(seed)
        puzzle = puzzle_dsl.loads(text)
        assert grids_of(puzzle) == expected, f"seed {seed}:\n{text}"
        assert grids_of(puzzle_dsl.loads(puzzle.convert("puz"))) == expected, (
            f"seed {seed}:\n{text}"
        )
        solvable += bool(expected)
    assert solvable >= 10


@pytest.mark.parametrize(("cage", "sign"), list(product((2, 3), "+-*/")))
def test_kenken_cages_of_any_size(cage, sign):
    grid = Grid(random.Random(0), 4, range(1, 5))
    cells = [(0, 0), (0, 1), (1, 1)][:cage]
    number = {"+": 7, "-": 1, "*": 12, "/": 2}[sign]
    labels = ["  " + " ".join("a" if (r, c) in cells else "." for c in range(4)) for r in range(4)]
    text = "\n".join(
        ["use kenken", *board(grid, {}, {}), "cages:", *labels, f"  a = {number}{sign}"]
    )
    expected = grid.solutions([lambda g: rules.kenken([g[c] for c in cells], sign) == number])
    assert grids_of(puzzle_dsl.loads(text)) == expected
