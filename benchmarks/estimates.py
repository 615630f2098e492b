"""How often the 95% interval of `count --estimate` covers counts that are known from elsewhere.

Each count is a closed form, a short recurrence, or a term of the OEIS sequence that is named.
"""

from __future__ import annotations

import argparse
from collections import Counter
from functools import cache
from itertools import product
from math import comb, exp, factorial, log
from statistics import median
from time import process_time

import puzzle_dsl


def ways(terms, total, or_less=False):
    """To pick one item of each list, so that they add up to the total."""
    sums = Counter([0])
    for term in terms:
        before, sums = sums, Counter()
        for (so_far, count), item in product(before.items(), term):
            sums[so_far + item] += count
    return sum(n for s, n in sums.items() if s == total or (or_less and s < total))


def walks(states, may_follow, length):
    counts = dict.fromkeys(states, 1)
    for _ in range(length - 1):
        counts = {b: sum(n for a, n in counts.items() if may_follow(a, b)) for b in states}
    return sum(counts.values())


@cache
def tables(columns, row_sum, highest):
    """Of numbers from 0 to `highest`, with these sums of columns and one sum for every row."""
    if not any(columns):
        return 1
    rows = [()]
    for column in columns:
        values = range(min(column, highest) + 1)
        rows = [(*row, v) for row in rows for v in values if sum(row) + v <= row_sum]
    rests = [sorted(map(int.__sub__, columns, row)) for row in rows if sum(row) == row_sum]
    return sum(tables(tuple(rest), row_sum, highest) for rest in rests)


def shading(size):
    return f"size {size}\ngrid of 0..1\nconnected(c for c in cells if c == 1)"


def loop(size):
    return f"size {size}\nlinks of 0..1\nloop(x for x in links if x == 1)"


def queens(n):
    diagonals = [f"distinct(q[i] {sign} i for i in 1..{n})" for sign in "+-"]
    return "\n".join([f"var q[{n}] in 1..{n}", "distinct(q)", *diagonals])


def margins(size, highest, total):
    sums = f"for r in rows: sum(r) == {total}\nfor c in columns: sum(c) == {total}"
    return f"size {size}\ngrid of 0..{highest}\n{sums}", tables((total,) * size, total, highest)


WEIGHTS = [i * i * 37 % 89 + 3 for i in range(1, 41)]
APART = [row for row in range(1 << 10) if not row & row >> 1]
MODELS = {
    # A059525 and the empty shading
    "connected shading, 6×6": (shading(6), 1_732_082_742),
    "connected shading, 8×8": (shading(8), 51_016_818_604_894_742),
    # A140517
    "loop, 7×7": (loop(7), 487_150_371),
    "loop, 10×10": (loop(10), 27_359_264_067_916_806_101),
    # A002860, A107739, A000170
    "Latin square, 7×7": ("use latin\nsize 7", 61_479_419_904_000),
    "Latin square, 10×10": ("use latin\nsize 10", 9982437658213039871725064756920320000),
    "Sudoku, 9×9": ("use sudoku\nsize 9", 6_670_903_752_021_072_936_960),
    "14 queens": (queens(14), 365_596),
    "25 queens": (queens(25), 2_207_893_435_808_352),
    "7 of 40": ("var x[40] in 0..1\nsum(x) == 7", comb(40, 7)),
    "60 digits that make 70": ("var x[60] in 0..9\nsum(x) == 70", ways([range(10)] * 60, 70)),
    "20 ones among 40 digits": (
        "var x[40] in 0..9\ncount(v == 1 for v in x) == 20",
        comb(40, 20) * 9**20,
    ),
    "40 digits that make 50 or 300": (
        "var x[40] in 0..9\nsum(x) == 50 or sum(x) == 300",
        ways([range(10)] * 40, 50) + ways([range(10)] * 40, 300),
    ),
    "knapsack of 40": (
        f"var x[40] in 0..1\nlet w = {WEIGHTS}\nsum(w[i] * x[i] for i in 1..40) <= 400",
        ways([(0, weight) for weight in WEIGHTS], 400, or_less=True),
    ),
    "5 numbers that make a million": (
        "var x[5] in 0..1000000\nsum(x) == 1000000",
        comb(10**6 + 4, 4),
    ),
    "0 and 1 with given sums, 10×10": margins(10, 1, 3),
    "digits with given sums, 5×5": margins(5, 9, 7),
    "20 rising numbers": ("var x[20] in 1..100\nfor i in 1..19: x[i] < x[i + 1]", comb(100, 20)),
    "no shaded neighbours, 10×10": (
        "size 10\ngrid of 0..1\nfor c in cells:\n    for n in neighbours(c): c + n <= 1",
        walks(APART, lambda a, b: not a & b, 10),
    ),
    "100 independent pairs": (
        "var x[100], y[100] in 1..9\nfor i in 1..100: x[i] < y[i]",
        36**100,
    ),
    "30 independent sums": (
        "var x[30, 8] in 0..9\nfor i in 1..30: sum(x[i, j] for j in 1..8) == 25",
        ways([range(10)] * 8, 25) ** 30,
    ),
    "40 pairs in a chain": (
        "var x[40], y[40] in 1..6\nfor i in 1..40: x[i] + y[i] <= 6\n"
        "for i in 1..39: y[i] != x[i + 1]",
        walks(
            [(x, y) for x in range(1, 6) for y in range(1, 7 - x)], lambda a, b: a[1] != b[0], 40
        ),
    ),
    "40 pairs under one switch": (
        "var x[40], y[40] in 1..5\nvar s in 0..1\nfor i in 1..40: x[i] + s < y[i]",
        10**40 + 6**40,
    ),
    "40 pairs under one sum": (
        "var x[40], y[40] in 1..5\nfor i in 1..40: x[i] < y[i]\nsum(x) == 100",
        ways([[1] * 4 + [2] * 3 + [3] * 2 + [4]] * 40, 100),
    ),
    "a hidden difference": (
        "var x[2] in 1..1500\nhidden var h in 1..99\nx[1] + h > x[2]",
        1500**2 - 1401 * 1402 // 2,
    ),
    "a hidden window": (
        "var x[20] in 1..30\nhidden var h in 1..30\nfor v in x: h <= v and v <= h + 4",
        26 * 5**20 - 25 * 4**20,
    ),
    "a circuit of 20": ("var x[20] in 1..20\ncircuit(x)", factorial(19)),
}


def measure(text, count, seeds, seconds):
    """How many intervals cover the count; their median ratio of high to low; seconds for each."""
    puzzle, started = puzzle_dsl.loads(text), process_time()
    reports = [puzzle.estimate(seed=seed, time_limit=seconds) for seed in seeds]
    bounded = [each for each in reports if each.high is not None]
    covered = sum(each.low <= count <= each.high for each in bounded)
    ratio = exp(median([log(each.high) - log(each.low) for each in bounded] or [0]))
    return covered, len(bounded), ratio, (process_time() - started) / len(seeds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the models with these words in their names")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--time-limit", type=float)
    asked = parser.parse_args()
    seeds = range(asked.first_seed, asked.first_seed + asked.seeds)
    print("| model | covered | high / low | seconds |\n|---|---|---|---|")
    for name, (text, count) in MODELS.items():
        if not asked.names or any(word in name for word in asked.names):
            covered, given, ratio, seconds = measure(text, count, seeds, asked.time_limit)
            print(f"| {name} | {covered} of {given} | {ratio:.4g} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
