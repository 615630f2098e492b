"""Random models whose constraints are written twice: in the language, and in Python. For a long run:

PYTHONPATH=benchmarks python tests/support/python_models.py FIRST_SEED MODELS
"""

import itertools
import random
import sys

from latin_models import audited_solutions
from shortcuts import canonical

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of

MOST_SOLUTIONS = 300
# One word, one with a layout of its own, pages, and digits. A statement narrows the wide ones.
DOMAINS = ("1..5", "1..5", "0..4", "{-2, 1, 2, 4, 5}", "-59..130", "0..4000")


def all_differ(*values):
    return len(set(values)) == len(values)


def spread_singles(domains):
    """Not idempotent, and it changes what it is given."""
    for at, own in enumerate(domains):
        if len(own) == 1:
            for other in domains[:at] + domains[at + 1 :]:
                other -= own
    return domains


def adds_up(total):
    def by_bounds(domains):
        low, high = sum(map(min, domains)), sum(map(max, domains))
        return [
            own.intersection(range(total - high + max(own), total - low + min(own) + 1))
            for own in domains
        ]

    return lambda *values: sum(values) == total, by_bounds


def one_of(rows):
    def supported(domains):
        fitting = [row for row in rows if all(map(set.__contains__, domains, row))]
        return [{row[at] for row in fitting} for at in range(len(domains))]

    return lambda *values: values in rows, supported


def moody(propagate):
    """Sound, but it may find less in smaller domains."""
    return lambda domains: propagate(domains) if sum(map(len, domains)) % 3 else domains


def random_constraint(rng, names, planted):
    scope = rng.sample(names, rng.randint(1, 4))
    listed = f"[{', '.join(scope)}]"
    kind = rng.choice(["distinct", "sum", "table"])
    if kind == "distinct":
        return scope, f"distinct({listed})", all_differ, spread_singles
    if kind == "sum":
        total = sum(planted[name] for name in scope)
        return scope, f"sum({listed}) == {total}", *adds_up(total)
    rows = {row for row in itertools.product(range(6), repeat=len(scope)) if rng.random() < 0.6}
    rows.add(tuple(planted[name] for name in scope))
    return scope, f"table({listed}, {sorted(map(list, rows))})", *one_of(rows)


def random_pair(seed, objective=""):
    """A puzzle with built-in constraints, and the same with most of them in Python."""
    rng = random.Random(seed)
    names = [f"v{at}" for at in range(rng.randint(6, 9))]
    planted = {name: rng.choice([1, 2, 4]) for name in names}
    head = ""
    for name in names:
        domain = rng.choice(DOMAINS)
        head += f"var {name} in {domain}\n"
        head += f"{name} >= 0 and {name} <= 4\n" if domain in DOMAINS[-2:] else ""
    if rng.random() < 0.2:
        head += "v0 == v1\n"  # they may then share a word
    constraints = [random_constraint(rng, names, planted) for _ in range(rng.randint(4, 9))]
    in_python = puzzle_dsl.loads(f"{head}{constraints[0][1]}\n{objective}")
    for scope, _, holds, propagate in constraints[1:]:
        propagate = rng.choice([propagate, propagate, moody(propagate), None])
        in_python = in_python.with_constraint(scope, holds, propagate)
    text = head + "".join(f"{each[1]}\n" for each in constraints) + objective
    return puzzle_dsl.loads(text), in_python


def audit(seed):
    """How many reasons and learnt clauses were checked; 0 if there are too many solutions."""
    built_in, in_python = random_pair(seed)
    expected, checked = built_in.solve(limit=MOST_SOLUTIONS), 0
    for may_go_depth_first in (True, False) if expected.complete else ():
        found, count = audited_solutions(
            model_of(in_python), expected.solutions, may_go_depth_first
        )
        assert canonical(found) == canonical(expected.solutions), f"seed {seed}"
        checked += count
    return checked


if __name__ == "__main__":
    first, number = map(int, sys.argv[1:3])
    counts = [audit(seed) for seed in range(first, first + number)]
    print(sum(map(bool, counts)), "models and", sum(counts), "clauses were audited")
