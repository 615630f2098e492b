"""Random large boards with a `connected` or a `loop`, and their solutions by plain Python.

Rules tie the many open places to a few free bits, so that every solution can be listed.
For a long run: PYTHONPATH=benchmarks python tests/support/lattice_models.py FIRST_SEED BOARDS
"""

import itertools
import random
import sys

from graph_models import is_loop, name
from latin_models import audited_solutions
from shortcuts import canonical, switched_off

import puzzle_dsl

SIDES = [(0, 1), (1, 0)]
BITS = 9


def reached(start, neighbours, nodes):
    found, waiting = {start}, [start]
    for node in waiting:
        new = (neighbours[node] & nodes) - found
        found |= new
        waiting += sorted(new)
    return found


class Board:
    """`ties` has, for each place, the bits of which an odd number flip its planted state."""

    def __init__(self, seed, sides):
        self.rng = rng = random.Random(seed)
        self.height, self.width = rng.choice(sides)
        everywhere = list(itertools.product(range(self.height), range(self.width)))
        holes = set(rng.sample(everywhere, rng.choice([0, 0, 2, 5])))
        if rng.random() < 0.3:  # a courtyard, or a bite out of the rim
            top, left = rng.randrange(self.height - 1), rng.randrange(self.width - 1)
            holes |= set(itertools.product((top, top + 1), (left, left + 1)))
        self.cells = [cell for cell in everywhere if cell not in holes]
        self.shape = rng.choice(["plain"] * 4 + ["walls"] * 2 + ["diagonals", "torus"])
        self.pairs = self._pairs()
        rows = [[".#"[(r, c) in holes] for c in range(self.width)] for r in range(self.height)]
        self.picture = ["board:", *["  " + " ".join(row) for row in rows]]

    def _pairs(self):
        steps = SIDES + [(1, 1), (1, -1)] * (self.shape == "diagonals")
        pairs = [((r, c), (r + down, c + across)) for r, c in self.cells for down, across in steps]
        if self.shape == "torus":
            pairs = [(a, (r % self.height, c % self.width)) for a, (r, c) in pairs]
        kept = 0.9 if self.shape == "walls" else 1
        return [(a, b) for a, b in pairs if b in self.cells and self.rng.random() < kept]

    def write(self, head, truths):
        """Set the text. `truths` says of each place that it is on."""
        lines = [f"var bit[{BITS}] in 0..1", *head]
        for place, truth in truths.items():
            flips = " + ".join(f"bit[{at + 1}]" for at in self.ties[place])
            is_on = int(place in self.planted)
            lines.append(f"({truth}) == (({flips or 0} + {is_on}) % 2 == 1)")
        self.text = "\n".join(lines + self.picture)

    def states(self):
        """Each choice of the bits, with the places that are on."""
        for bits in itertools.product((0, 1), repeat=BITS):
            flipped = {p for p, own in self.ties.items() if sum(bits[at] for at in own) % 2}
            yield list(bits), self.planted ^ flipped

    def good_bits(self):
        return [bits for bits, on in self.states() if self.holds(on)]


class ShadedBoard(Board):
    """A connected shape with few cycles. The bits flip its cells, and those round it."""

    switch = "rings"

    def __init__(self, seed):
        super().__init__(seed, [(7, 7), (7, 8), (8, 8), (9, 9), (4, 14), (3, 18)])
        rng, cells = self.rng, self.cells
        self.neighbours = {cell: set() for cell in cells}
        for a, b in self.pairs:
            self.neighbours[a].add(b)
            self.neighbours[b].add(a)
        self.planted, share = set(cells), rng.choice([0.55, 0.7, 0.85])
        self.planted = max((self._part(cell, self.planted) for cell in cells), key=len)
        for cell in rng.sample(cells, len(cells)):
            if len(self.planted) > share * len(cells) and self.holds(self.planted - {cell}):
                self.planted.discard(cell)
        self.ties = {cell: rng.sample(range(BITS), rng.choice([0, 1, 1, 2])) for cell in cells}
        # To the graph, a cell that is listed outright is a node with no word.
        sure = [cell for cell in sorted(self.planted) if not self.ties[cell] and rng.random() < 0.2]
        nodes = f"[c for c in cells if c == 1] + [{', '.join(map(name, sure))}]"
        edges = ", ".join(f"({name(a)}, {name(b)})" for a, b in self.pairs)
        rule = f"connected({nodes})" if self.shape == "plain" else f"connected({nodes}, [{edges}])"
        self.write(["grid of 0..1", rule], {cell: f"{name(cell)} == 1" for cell in cells})

    def _part(self, cell, on):
        return reached(cell, self.neighbours, on)

    def holds(self, on):
        return not on or self._part(min(on), on) == on


class LoopBoard(Board):
    """The outline of an area. Each bit flips the edges round some squares, so degrees stay even."""

    switch = "path-ends"

    def __init__(self, seed):
        super().__init__(seed, [(5, 5), (5, 6), (7, 7), (4, 9)])
        rng, ring = self.rng, [(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)]
        known = {frozenset(pair): pair for pair in self.pairs}
        outlines = []
        for r, c in self.cells:
            corners = [((r + y) % self.height, (c + x) % self.width) for y, x in ring]
            for walk in (corners, [*corners[:3], corners[0]]):  # a square, and a half of it
                sides = [frozenset(pair) for pair in itertools.pairwise(walk)]
                if all(side in known for side in sides):
                    outlines.append({known[side] for side in sides})
        self.planted = set()
        for outline in rng.choices(outlines, k=rng.randint(1, 3 * len(outlines))):
            if self.holds(self.planted ^ outline):
                self.planted ^= outline
        flipped = [set() for _ in range(BITS)]
        for own in flipped:
            for outline in rng.choices(outlines, k=rng.choice([1, 1, 2])):
                own.symmetric_difference_update(outline)
        self.ties = {p: [at for at in range(BITS) if p in flipped[at]] for p in self.pairs}
        listed = ", ".join(f"({name(a)}, {name(b)})" for a, b in self.pairs)
        head = [
            "grid of 0..0",
            f"var on[{len(self.pairs)}] in 0..1",
            f"let ends = [{listed}]",
            "loop(ends[i] for i in 1..len(ends) if on[i] == 1)",
        ]
        self.write(head, {pair: f"on[{at}] == 1" for at, pair in enumerate(self.pairs, 1)})

    def holds(self, on):
        return is_loop(sorted(on))


def bits_of(solutions):
    return sorted(solution["bit"] for solution in solutions)


def compare(board):
    """Solve it with its switch on and off, and under the audit. Returns the solutions."""
    with switched_off(board.switch):
        known = list(puzzle_dsl.loads(board.text).solutions())
    assert bits_of(known) == board.good_bits(), board.text
    assert canonical(puzzle_dsl.loads(board.text).solutions()) == canonical(known), board.text
    for may_go_depth_first in (False, True):
        found, _ = audited_solutions(board.text, known, may_go_depth_first)
        assert canonical(found) == canonical(known), board.text
    return known


if __name__ == "__main__":
    first, boards = map(int, sys.argv[1:])
    for make in (ShadedBoard, LoopBoard):
        counts = [len(compare(make(seed))) for seed in range(first, first + boards)]
        print(make.__name__, sum(counts), "solutions")
