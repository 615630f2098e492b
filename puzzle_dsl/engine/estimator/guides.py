"""Ways to sample a part. Each gives the right count on average, but some vary far less."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.engine.estimator.outlook import is_long_sum
from puzzle_dsl.engine.estimator.parts import ModelPart
from puzzle_dsl.model.constraints import Reified


@final
class Guide:
    def __init__(
        self, order: list[int], takes_smallest: bool, by_volume: float, by_chance: float
    ) -> None:
        self.order: Final = order  # the declared variables, and perhaps functions of them
        self.takes_smallest: Final = takes_smallest  # or else the first that is open
        self.by_volume: Final = by_volume  # how far each measure of `outlook` is trusted
        self.by_chance: Final = by_chance


def guides_for(part: ModelPart, has_hidden: bool) -> list[Guide]:
    near, sums = part.by_nearness(), [each for each in part.constraints if is_long_sum(each)]
    # Deciding first which sums hold lets their chance steer. A flag that depends on a hidden
    # variable could have either value in one solution, which would then count twice.
    flags = {each.flag for each in sums if isinstance(each, Reified) and not has_hidden}
    first = sorted(flags.intersection(part.variables))
    trust = 1.0 if sums else 0.0
    guides = [
        Guide(first + near, True, 1.0, trust),
        Guide(part.declared, True, 0.3, 0.0),
        Guide(near, False, 0.6, 0.6 * trust),
    ]
    if sums or near != part.declared:
        guides.append(Guide(first + part.declared, False, 1.0, trust))
    return guides
