"""Which variable to assign next, and in what order to try its values."""

from collections.abc import Callable
from random import Random
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import count_bits, filled
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.textbook.consistency import Consistency

NO_VARIABLE: Final = -1


@final
class Orders:
    def __init__(
        self, consistency: Consistency, variable_order: str, value_order: str, seed: int
    ) -> None:
        graph = consistency.graph
        self.consistency: Final = consistency
        self.assignment: Final = consistency.assignment
        self.value_order: Final = value_order
        self.random: Final = Random(seed)
        self.is_by_size: Final = variable_order in ("mrv", "mrv-degree", "activity")
        self.is_by_failures: Final = variable_order == "activity"
        self.failures: Final = filled(len(graph.numbers), 1)
        # A user's orders, which take the place of the named ones.
        self.choose: Callable[[], int] | None = None
        self.arrange: Callable[[int, list[int]], list[int]] | None = None
        variables = list(range(len(graph.numbers)))
        if variable_order in ("degree", "mrv-degree"):
            variables.sort(key=lambda variable: -graph.degree(variable))
        # Ties go to the first of these.
        self.variables: Final = vec[i64](
            [v for v in variables if not consistency.assignment.is_assigned[v]]
        )

    def note_failure(self, variable: i64) -> None:
        if self.is_by_failures:
            self.failures[variable] += 1

    def next_variable(self, depth: i64) -> i64:
        if depth == len(self.variables):
            return NO_VARIABLE
        if self.choose is not None:
            return self.choose()
        if not self.is_by_size:
            return self.variables[depth]
        is_assigned = self.assignment.is_assigned
        best: i64 = NO_VARIABLE
        best_score = 0.0
        for variable in self.variables:
            if is_assigned[variable] == 0:
                score = float(self._remaining(variable)) / float(self.failures[variable])
                if best == NO_VARIABLE or score < best_score:
                    best, best_score = variable, score
        return best

    def _remaining(self, variable: i64) -> i64:
        graph = self.consistency.graph
        word = graph.word_of[variable]
        if word < 0:
            return graph.numbers[variable].size(self.consistency.store)
        if self.consistency.only_looks_back:  # nothing has been removed, so it has to be worked out
            return count_bits(self.assignment.legal_bits(variable))
        return count_bits(self.consistency.store.domain[word])

    def values_left(self) -> Store:
        """A snapshot of the domains, as `mrv` counts them."""
        store, word_of = self.consistency.store.snapshot(), self.consistency.graph.word_of
        if self.consistency.only_looks_back:
            for variable in self.variables:
                if word_of[variable] >= 0 and not self.assignment.is_assigned[variable]:
                    store.domain[word_of[variable]] = self.assignment.legal_bits(variable)
        return store

    def values(self, variable: i64) -> list[int]:
        """The values in reverse order of trial; none for a variable in digits."""
        values = self.consistency.graph.numbers[variable].listed(self.consistency.store)
        if self.arrange is not None:
            values = self.arrange(variable, values)
        elif self.value_order == "random":
            self.random.shuffle(values)
        elif self.value_order == "lcv" and len(values) > 1:
            scored = [(int(self.assignment.count_ruled_out(variable, v)), v) for v in values]
            values = [value for _, value in sorted(scored)]
        values.reverse()
        return values
