"""A model cut into disjoint parts, each of which fixes a few of the declared variables."""

from __future__ import annotations

from heapq import heappop, heappush
from math import log

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.numbers.digits import DigitsNumber
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.model import Model

Cube = list[tuple[int, int]]  # variables and their values


def cubes(model: Model, wanted: int, deadline: Deadline) -> list[Cube]:
    """About `wanted` cubes, by cutting the largest. Those that propagation refutes are left out."""
    declared = len(model.rules.names)
    engine = Engine(model.domains, model.constraints(), declared, deadline)
    numbers, store = engine.numbers[:declared], engine.store
    whole: list[Cube] = []  # these cannot be cut
    waiting: list[tuple[float, int, list[int], Cube]] = []

    def add(cube: Cube) -> None:
        engine.start(model.givens + [Given(v, value, 0, 0) for v, value in cube], 0, deadline)
        if engine.search.is_exhausted or not engine.network.propagate():
            return
        sizes = [int(number.size(store)) for number in numbers]
        cuts = [
            (size, variable)
            for variable, size in enumerate(sizes)
            if size > 1 and not isinstance(numbers[variable], DigitsNumber)
        ]
        if cuts:
            variable, volume = min(cuts)[1], sum([log(size) for size in sizes])
            heappush(waiting, (-volume, variable, numbers[variable].listed(store), cube))
        else:
            whole.append(cube)

    add([])
    for _attempt in range(4 * wanted):  # a refutation may go on and on, with few parts at any time
        if not waiting or len(waiting) + len(whole) >= wanted:
            break
        _, variable, values, cube = heappop(waiting)
        for value in values:
            add([*cube, (variable, value)])
    return [each[3] for each in sorted(waiting)] + whole
