"""The greedy descent of the labelling back end."""

from typing import Final, final

from puzzle_dsl.engine.textbook.consistency import Consistency


@final
class SelfControl:
    def __init__(self, crossing_out: Consistency) -> None:
        self.crossing_out: Final = crossing_out
        self.nodes = 0
        self.has_guessed = False

    def label_all(self) -> list[int] | None:
        numbers = self.crossing_out.graph.numbers
        if not all(self._label(variable) for variable in range(len(numbers))):
            return None
        return [int(number.lower(self.crossing_out.store)) for number in numbers]

    def _label(self, variable: int) -> bool:
        crossing_out, store = self.crossing_out, self.crossing_out.store
        labels = crossing_out.graph.numbers[variable].listed(store)
        for label in labels:
            self.nodes += 1
            crossing_out.engine.network.count_work(10)
            since = store.size
            store.open_level()
            is_assigned = crossing_out.assignment.assign(variable, label)
            if is_assigned and crossing_out.maintain(variable, since):
                self.has_guessed = self.has_guessed or label != labels[-1]
                return True
            store.backtrack(store.level - 1)
        return False
