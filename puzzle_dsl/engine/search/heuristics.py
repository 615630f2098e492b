"""The parts of a search that have an entry for each word, and so are made anew for new words."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.learning import Learner
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.posting.context import Context
from puzzle_dsl.engine.propagators.hidden_single import HiddenSingle
from puzzle_dsl.engine.search.branchers import BySweep, ByValue, ByVariable
from puzzle_dsl.engine.search.open_variables import OpenVariables
from puzzle_dsl.engine.search.polarity import Polarity


@final
class Heuristics:
    def __init__(
        self, network: Network, posted: Context, declared_count: i64, old: Heuristics | None = None
    ) -> None:
        """Make the parts, taking over the activities and the phases of `old` if there is one."""
        numbers = posted.encoding.numbers + posted.encoding.flags
        self.posted_count: Final[int] = len(numbers) if old is None else old.posted_count
        last = posted.branch_last if is_on("branch-last") else []
        variables = OpenVariables(network.store, numbers, declared_count, last, self.posted_count)
        self.variables: Final = variables
        self.polarity: Final = Polarity(network.store, posted.true_first)
        self.learner: Final = Learner(network, variables.activity)
        self.houses: Final = [p for p in network.propagators if isinstance(p, HiddenSingle)]
        self.by_variable: Final = ByVariable(variables, self.polarity)
        self.by_value: Final = ByValue(variables, self.polarity, [h.cells for h in self.houses])
        self.by_sweep: Final = BySweep(variables, self.polarity)
        if old is not None:
            variables.reset()
            variables.activity.take_over(old.variables.activity)
            self.polarity.take_over(old.polarity)
