"""What sort of model this is, judged by its variables and propagators at the root."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.engine.core.bits import count_bits
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.store import IS_0, IS_1
from puzzle_dsl.engine.propagators.formula import Formula
from puzzle_dsl.engine.propagators.grouped_sum import GroupedSum
from puzzle_dsl.engine.propagators.hidden_single import HiddenSingle
from puzzle_dsl.engine.propagators.value_sets import ValueSets
from puzzle_dsl.engine.search.open_variables import OpenVariables

SMALL_MODEL: Final = 200  # open variables
_ARITHMETIC: Final = (GroupedSum, ValueSets, Formula)


@final
class Profile:
    def __init__(
        self, is_boolean: bool, is_small: bool, is_of_sums: bool, is_of_houses: bool
    ) -> None:
        self.is_boolean: Final = is_boolean  # every declared variable is
        self.is_small: Final = is_small  # and not Boolean
        self.is_of_sums: Final = is_of_sums  # small, and most variables are in a sum
        self.is_of_houses: Final = is_of_houses  # it has some, and few other constraints


# An easy puzzle is solved before it is worth classifying.
UNCLASSIFIED: Final = Profile(False, False, False, False)


def classify(network: Network, variables: OpenVariables) -> Profile:
    root, declared = network.store.root, variables.word_of[: variables.declared_count]
    houses = sum([isinstance(each, HiddenSingle) for each in network.propagators])
    is_of_houses = houses > 0 and 2 * (len(network.propagators) - houses) < len(declared)
    if all(word >= 0 and root[word] <= IS_0 | IS_1 for word in declared):
        return Profile(True, False, False, is_of_houses)
    open_count = sum([word < 0 or count_bits(root[word]) > 1 for word in declared])
    if open_count > SMALL_MODEL or len(variables.in_heap) > SMALL_MODEL:
        return Profile(False, False, False, is_of_houses)
    sums = [each for each in network.propagators if isinstance(each, _ARITHMETIC)]
    summed = {word for each in sums for word in each.words}
    is_of_sums = 2 * sum([word in summed for word in declared]) > len(declared)
    return Profile(False, True, is_of_sums, is_of_houses)
