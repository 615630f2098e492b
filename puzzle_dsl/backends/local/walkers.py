"""The three ways to take a step, and the run between two restarts."""

import math
from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.backends.local.landscape import NO_VARIABLE, Landscape
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.core.bits import fill, filled

_STEPS_BETWEEN_POLLS: Final = 64
_FROZEN: Final = 1e-9


class Walker:
    def __init__(self, landscape: Landscape) -> None:
        self.landscape: Final = landscape
        self.steps: i64 = 0
        self.best: i64 = 0  # the lowest cost since the restart

    def begin(self) -> None:
        raise NotImplementedError

    def step(self, variable: i64) -> None:
        """Perhaps move this variable, which is in conflict."""
        raise NotImplementedError

    def run(self, patience: i64, deadline: Deadline) -> bool:
        """Walk from a random state, until a solution or so many steps without a new best."""
        landscape = self.landscape
        landscape.scatter()
        self.begin()
        self.best = landscape.total
        last_gain = self.steps
        while landscape.total > 0 and self.steps - last_gain < patience:
            if self.steps % _STEPS_BETWEEN_POLLS == 0:
                deadline.check()
            variable = landscape.random_conflicting()
            if variable == NO_VARIABLE:
                break
            self.steps += 1
            self.step(variable)
            if landscape.total < self.best:
                self.best, last_gain = landscape.total, self.steps
        return landscape.total == 0


@final
class Annealing(Walker):
    def __init__(self, landscape: Landscape, acceptance: float, cooling: float) -> None:
        """Start at the temperature at which the worst swap has the probability `acceptance`."""
        super().__init__(landscape)
        worst_rise = 2 * max([0, *[len(uses) for uses in landscape.uses]])
        acceptance = min(max(acceptance, _FROZEN), 1 - _FROZEN)
        self.first_temperature: Final = -worst_rise / math.log(acceptance)
        self.cooling: Final = cooling
        self.temperature = 0.0

    def begin(self) -> None:
        self.temperature = self.first_temperature

    def step(self, variable: i64) -> None:
        landscape, rng = self.landscape, self.landscape.rng
        old, before = landscape.values[variable], landscape.total
        move = rng.below(landscape.move_count(variable) - 1)
        if landscape.value_after(variable, move) == old:
            move = landscape.move_count(variable) - 1
        partner = landscape.partner(variable, move)
        landscape.put(variable, partner, landscape.value_after(variable, move))
        rise = float(landscape.total - before)
        if rise > 0 and rng.fraction() >= math.exp(-rise / max(self.temperature, _FROZEN)):
            landscape.put(variable, partner, old)
        self.temperature = max(self.temperature * self.cooling, _FROZEN)


@final
class Tabu(Walker):
    def __init__(self, landscape: Landscape, length: i64, acceptance: float) -> None:
        """A move that is no gain is taken with the probability `acceptance`: 1 for plain tabu."""
        super().__init__(landscape)
        self.acceptance: Final = acceptance
        self.recent: Final = filled(length, -1)  # the tabu list, as a ring

    def begin(self) -> None:
        fill(self.recent, -1)

    def _name(self, variable: i64, partner: i64) -> i64:
        return min(variable, partner) * len(self.landscape.values) + max(variable, partner)

    def step(self, variable: i64) -> None:
        landscape = self.landscape
        old, before = landscape.values[variable], landscape.total
        chosen: i64 = -1
        lowest: i64 = 0
        ties: i64 = 0
        for move in range(landscape.move_count(variable)):
            partner = landscape.partner(variable, move)
            value = landscape.value_after(variable, move)
            if value == old:
                continue
            landscape.put(variable, partner, value)
            total = landscape.total
            landscape.put(variable, partner, old)
            # Aspiration: a move that beats the best so far is never tabu.
            if (chosen >= 0 and total > lowest) or (
                total >= self.best and self._name(variable, partner) in self.recent
            ):
                continue
            if chosen < 0 or total < lowest:
                ties = 0
            ties += 1
            if landscape.rng.below(ties) == 0:
                chosen, lowest = move, total
        name: i64 = -1
        if chosen >= 0:
            partner = landscape.partner(variable, chosen)
            name = self._name(variable, partner)
            if lowest < before or landscape.rng.fraction() < self.acceptance:
                landscape.put(variable, partner, landscape.value_after(variable, chosen))
        if len(self.recent) > 0:
            self.recent[self.steps % len(self.recent)] = name
