"""left * right == result, by interval arithmetic. Python's own integers, so nothing overflows."""

from typing import Final, final

from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.number import Number


@final
class Multiply(Propagator):
    def __init__(self, left: Number, right: Number, result: Number) -> None:
        super().__init__(left.words + right.words + result.words)
        self.left: Final = left
        self.right: Final = right
        self.result: Final = result

    def propagate(self, store: Store) -> bool:
        left, right = _bounds(store, self.left), _bounds(store, self.right)
        corners = [a * b for a in left for b in right]
        return (
            self._confine(store, self.result, min(corners), max(corners))
            and self._divide(store, self.left, self.right)
            and self._divide(store, self.right, self.left)
        )

    def _divide(self, store: Store, factor: Number, other: Number) -> bool:
        low, high = _bounds(store, other)
        results = _bounds(store, self.result)
        divisors = [end for end in (low, high) if end != 0]
        if low <= 0 <= high:
            if results[0] <= 0 <= results[1]:
                return True
            divisors += [end for end in (-1, 1) if low <= end <= high]
        if not divisors:
            return store.fail(self.reason)
        least = min([-(-result // divisor) for result in results for divisor in divisors])
        most = max([result // divisor for result in results for divisor in divisors])
        return self._confine(store, factor, least, most)

    def _confine(self, store: Store, number: Number, least: int, most: int) -> bool:
        low, high = _bounds(store, number)
        if least > high or most < low:
            return store.fail(self.reason)
        if least > low and not number.at_least(store, least, self.reason):
            return False
        return most >= high or number.at_most(store, most, self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        for number in (self.left, self.right, self.result):
            number.cite_bounds(store, out)


def _bounds(store: Store, number: Number) -> list[int]:
    return [int(number.lower(store)), int(number.upper(store))]
