"""Random small models with graph constraints, each also written in Python, without the package."""

import itertools
import random
import sys

from latin_models import audited_solutions
from shortcuts import canonical, restless_solutions

import puzzle_dsl


def part_of(start, edges):
    found = [start]
    for node in found:
        found += {b for edge in edges for a, b in (edge, edge[::-1]) if a == node} - set(found)
    return set(found)


def is_connected(nodes, edges):
    inner = [edge for edge in edges if set(edge) <= set(nodes)]
    return not nodes or part_of(nodes[0], inner) == set(nodes)


def is_loop(edges):
    ends = [node for edge in edges for node in edge]
    return bool(edges) and all(ends.count(n) == 2 for n in ends) and is_connected(ends, edges)


def is_acyclic(edges):
    return not any(b in part_of(a, edges[:at]) for at, (a, b) in enumerate(edges))


def name(cell):
    return f"r{cell[0] + 1}c{cell[1] + 1}"


class GraphModel:
    """A state maps each cell, or each pair of neighbours, to its value."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.has_links = rng.random() < 0.5
        self.top = 1 if self.has_links or rng.random() < 0.7 else 2
        self.height, self.width = rng.choice(
            [(2, 3), (3, 2)] if self.top == 2 else [(3, 3), (2, 4)]
        )
        self.hole = (
            (rng.randrange(self.height), rng.randrange(self.width)) if rng.random() < 0.3 else None
        )
        self.cells = [
            c for c in itertools.product(range(self.height), range(self.width)) if c != self.hole
        ]
        self.pairs = [
            (a, b)
            for a in self.cells
            for b in self.cells
            if (b[0] - a[0], b[1] - a[1]) in ((0, 1), (1, 0))
        ]
        self.keys = self.pairs if self.has_links else self.cells
        self.edge_text, self.edges = self._edges()
        rules = [self._rule() for _ in range(rng.randint(1, 3))]
        self.checks = [check for _, check in rules]
        rows = [
            " ".join(".#"[(r, c) == self.hole] for c in range(self.width))
            for r in range(self.height)
        ]
        head = [
            f"{'links' if self.has_links else 'grid'} of 0..{self.top}",
            f"let edges = {self.edge_text}",
            "let area = areas(edges)",
        ]
        self.text = "\n".join(
            [*head, *[text for text, _ in rules], "board:", *[f"  {row}" for row in rows]]
        )

    def _edges(self):
        if self.has_links:
            on = self.rng.randrange(2)
            return f"[l for l in links if l == {on}]", lambda s: [
                p for p in self.pairs if s[p] == on
            ]
        text, test = self.rng.choice(
            [
                ("a == b", lambda a, b: a == b),
                ("a > 0 and b > 0", lambda a, b: a > 0 and b > 0),
                ("a != b", lambda a, b: a != b),
            ]
        )
        return f"[(a, b) for a, b in moves(0, 1) if {text}]", lambda s: [
            (a, b) for a, b in self.pairs if test(s[a], s[b])
        ]

    def _test(self):
        key, value = self.rng.choice(self.keys), self.rng.randint(0, self.top)
        text = f"link({name(key[0])}, {name(key[1])})" if self.has_links else name(key)
        return f"{text} == {value}", lambda s: s[key] == value

    def _graph_truth(self):
        rng, edges = self.rng, self.edges
        a, b = rng.sample(self.cells, 2)
        some, n = rng.sample(self.cells, rng.randint(1, 4)), rng.randint(1, 4)
        listed = f"[{', '.join(map(name, some))}]"
        options = [
            ("loop(edges)", lambda s: is_loop(edges(s))),
            ("acyclic(edges)", lambda s: is_acyclic(edges(s))),
            ("connected(cells, edges)", lambda s: is_connected(self.cells, edges(s))),
            (f"len(area[{name(a)}]) == {n}", lambda s: len(part_of(a, edges(s))) == n),
            (
                f"len(area[{name(a)}]) < len(area[{name(b)}])",
                lambda s: len(part_of(a, edges(s))) < len(part_of(b, edges(s))),
            ),
            (f"is_among({name(a)}, area[{name(b)}])", lambda s: a in part_of(b, edges(s))),
            (
                f"sum(row_of(x) - 2 for x in area[{name(a)}]) >= {n - 2}",
                lambda s: sum(r - 1 for r, _ in part_of(a, edges(s))) >= n - 2,
            ),
            (
                f"all(len(area[x]) <= {n + 1} for x in {listed}) and all(count(is_among(x, {listed}) for x in area[c]) == 1 for c in cells)",
                lambda s: all(
                    len(p := part_of(c, edges(s))) <= n + 1 and len(p & set(some)) == 1
                    for c in self.cells
                ),
            ),
        ]
        if self.has_links:
            options.append(
                (
                    "connected(edges)",
                    lambda s: is_connected([n for e in edges(s) for n in e], edges(s)),
                )
            )
        else:
            options += [
                (
                    "connected(c for c in cells if c == 1)",
                    lambda s: is_connected([c for c in self.cells if s[c] == 1], self.pairs),
                ),
                (
                    "connected([c for c in cells if c > 0], edges)",
                    lambda s: is_connected([c for c in self.cells if s[c] > 0], edges(s)),
                ),
                (
                    "all(len(area[c]) == c + 1 for c in cells)",
                    lambda s: all(len(part_of(c, edges(s))) == s[c] + 1 for c in self.cells),
                ),
                (
                    f"count(x == 0 for x in area[{name(a)}]) != {n}",
                    lambda s: sum(s[x] == 0 for x in part_of(a, edges(s))) != n,
                ),
            ]
        return rng.choice(options)

    def _rule(self):
        (text, holds), (test, is_so) = self._graph_truth(), self._test()
        secret = f"h{self.rng.randrange(10**6)}"
        return self.rng.choice(
            [
                (text, holds),
                (text, holds),
                (f"not ({text})", lambda s: not holds(s)),
                (f"{test} implies ({text})", lambda s: not is_so(s) or holds(s)),
                (f"({test}) == ({text})", lambda s: is_so(s) == holds(s)),
                (
                    f"hidden var {secret} in 0..2\n{secret} > 0 implies {test}\n{secret} > 0 or ({text})",
                    lambda s: is_so(s) or holds(s),
                ),
            ]
        )

    def solutions(self):
        rows = itertools.product(range(self.top + 1), repeat=len(self.keys))
        states = (dict(zip(self.keys, row, strict=True)) for row in rows)
        return [self._as_solution(s) for s in states if all(check(s) for check in self.checks)]

    def _as_solution(self, state):
        def plane(down, across, key):
            return [
                [state.get(key(r, c)) for c in range(self.width - across)]
                for r in range(self.height - down)
            ]

        if not self.has_links:
            return {"grid": plane(0, 0, lambda r, c: (r, c))}
        return {
            "links": {
                "horizontal": plane(0, 1, lambda r, c: ((r, c), (r, c + 1))),
                "vertical": plane(1, 0, lambda r, c: ((r, c), (r + 1, c))),
            }
        }


def compare(seed, backends=("native", "sat")):
    model = GraphModel(seed)
    right, puzzle = canonical(model.solutions()), puzzle_dsl.loads(model.text)
    for backend in backends:
        assert canonical(puzzle.solutions(backend)) == right, (
            f"{backend}, seed {seed}:\n{model.text}"
        )
    assert canonical(restless_solutions(model.text)[0]) == right, (
        f"restless, seed {seed}:\n{model.text}"
    )
    if "hidden" not in model.text and len(right) < 300:
        audit(model.text, model.solutions())
    return len(right)


def audit(text, known):
    """Every explanation and learnt clause must keep the known solutions. Returns how many."""
    checked = 0
    for is_diving in (False, True):
        found, count = audited_solutions(text, known, is_diving)
        assert canonical(found) == canonical(known), text
        checked += count
    return checked


def random_puzzle(seed):
    """Of a library kind, with clues at random. Most have no solution, or several."""
    rng = random.Random(seed)
    kind, side, signs, count = rng.choice(
        [
            ("nurikabe", 5, "1 2 3 4 5 6", 3),
            ("nurikabe", 6, "2 3 4 5 6", 5),
            ("araf", 4, "1 2 3 5 6 8", 6),
            ("fillomino", 4, "1 2 3 4 5", 8),
            ("kurotto", 4, "1 2 3 4 5", 5),
            ("masyu", 5, "o *", 3),
            ("slitherlink", 4, "1 2 3", 5),
            ("kurodoko", 5, "2 3 4 5 6", 3),
            ("hashi", 4, "1 2 3 4", 6),
            ("yin-yang", 4, "o *", 2),
        ]
    )
    cells = [rng.choice(signs.split()) for _ in range(count)] + ["."] * (side * side - count)
    rng.shuffle(cells)
    rows = [" ".join(cells[start : start + side]) for start in range(0, len(cells), side)]
    return f"use {kind}\nboard:\n" + "".join(f"  {row}\n" for row in rows)


def audit_puzzle(seed):
    text = random_puzzle(seed)
    known = puzzle_dsl.loads(text).solve("sat", limit=200)
    return audit(text, known.solutions) if known.complete else 0


if __name__ == "__main__":
    first, number = map(int, sys.argv[1:3])
    print(sum(compare(seed) > 0 for seed in range(first, first + number)), "had solutions")
    print(sum(map(audit_puzzle, range(first, first + number))), "clauses were audited")
