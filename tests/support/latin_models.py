"""Random small Latin squares with the rules from which the engine draws implied constraints.

For a long run: PYTHONPATH=benchmarks python tests/support/latin_models.py FIRST_SEED MODELS
"""

import random
import sys
from itertools import islice

from shortcuts import canonical, engine_for, model_of

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.core.audit import Auditor
from puzzle_dsl.engine.search.settings import Settings
from puzzle_dsl.model.clues import Given

MOST_SOLUTIONS = 150


def random_text(seed):
    """Its statements are true of a hidden grid, but for a slip now and then."""
    rng = random.Random(seed)
    n, low = rng.choice([4, 5, 6, 6]), rng.choice([1, 1, 0])
    head = f"size {n}\ngrid of {low}..{low + n - 1}\nfor line in rows + columns: distinct(line)\n"
    if n == 6:
        head += "for r in [1, 3, 5]:\n    for c in [1, 4]: distinct(grid[r..r + 1, c..c + 2])\n"
    grid = puzzle_dsl.loads(head).solve(seed=seed + 1).solutions[0]["grid"]
    value = {f"r{r + 1}c{c + 1}": grid[r][c] for r in range(n) for c in range(n)}

    def near(cell):
        return [
            o for o in value if abs(int(o[1]) - int(cell[1])) + abs(int(o[3]) - int(cell[3])) == 1
        ]

    def total(cells):
        return sum(value[cell] for cell in cells) + (rng.random() < 0.01)

    lines, free = [], list(value)
    while len(free) > n:
        cage = [free.pop(rng.randrange(len(free)))]
        while rng.random() < 0.85 and (more := [o for c in cage for o in near(c) if o in free]):
            cage.append(rng.choice(more))
            free.remove(cage[-1])
        held, listed = {value[cell] for cell in cage}, ", ".join(cage)
        if len(held) == len(cage) and rng.random() < 0.8:
            lines.append(f"distinct({listed})")
            if rng.random() < 0.3:
                gap = max(held) - min(held)
                lines += [f"abs({a} - {b}) <= {gap}" for a in cage for b in cage if a < b]
        lines.append(f"sum({listed}) == {total(cage)}")
    for _ in range(rng.randint(1, 5)):
        cells = rng.sample(list(value), rng.randint(3, 2 * n))
        a, b, rest = cells[0], cells[1], ", ".join(cells[2:])
        at = rng.randrange(n)
        ends = sorted(grid[at].index(crust) for crust in (low, low + n - 1))
        counts = [sum(value[c] == v for c in cells) for v in range(low + n)]
        step = value[rng.choice(near(a))] - value[a]
        lines += rng.choice([
            [f"sum({', '.join(cells)}) == {total(cells)}"],
            [f"sum({rest}) - 3 * {a} - {b} == {total(cells[2:]) - 3 * value[a] - value[b]}"],
            [f"sum({rest}) + 2 * {a} <= {total(cells[2:]) + 2 * value[a]}"],
            [f"sandwiched(rows[{at + 1}], {{lowest, highest}}, {sum(grid[at][ends[0] + 1 : ends[1]])})"],
            [f"count(c == {v} for c in [{', '.join(cells)}]) in {{{k}, {k + 2}}}" for v, k in enumerate(counts)],
            [f"{a} == {rng.randint(1, n)} or any(c == {a} + {step} for c in neighbours({a}) + [{b}, {cells[2]}])"],
        ])  # fmt: skip
    lines += [f"{cell} == {value[cell]}" for cell in rng.sample(list(value), rng.randint(0, 2))]
    return head + "\n".join(lines) + "\n"


def audited_solutions(text, known, may_go_depth_first, prepare=None, limit=None):
    """The solutions, with every step checked against the known ones: all, unless there is a limit."""
    model = model_of(text) if isinstance(text, str) else text
    engine, words = engine_for(model), []
    for solution in known:
        givens = [Given(v, value, 1, 1) for v, value in enumerate(model.values_of(solution))]
        engine.start(givens, 0, NEVER)
        assert engine.next_solution(), "an implied constraint rules out a solution"
        words.append(list(engine.store.domain))
    search = engine.search
    search.auditor = Auditor(engine.network, words)
    settings = Settings(
        always_learns=not may_go_depth_first,
        may_grow=True,
        restart_unit=2,
        first_clause_limit=4,
        explanations_per_flag=0,
    )
    engine.start(model.givens, 0, NEVER, settings)
    if prepare:
        prepare(search)
    found = []
    for values in islice(iter(engine.next_solution, None), limit):
        assert model.is_solved_by(values)
        if limit is None or list(engine.store.domain) in words:
            words.remove(list(engine.store.domain))
        found.append(model.solution(values))
    return found, search.auditor.checked


def compare(seed):
    """How many clauses were checked; 0 if there are too many solutions to list."""
    text = random_text(seed)
    expected = puzzle_dsl.loads(text).solve("sat", limit=MOST_SOLUTIONS)
    if not expected.complete:
        return 0
    checked = 0
    for may_go_depth_first in (True, False):
        found, count = audited_solutions(text, expected.solutions, may_go_depth_first)
        assert canonical(found) == canonical(expected.solutions), f"seed {seed}:\n{text}"
        checked += count
    return checked


if __name__ == "__main__":
    first, models = map(int, sys.argv[1:])
    counts = [compare(seed) for seed in range(first, first + models)]
    print(sum(map(bool, counts)), "models audited,", sum(counts), "clauses checked")
