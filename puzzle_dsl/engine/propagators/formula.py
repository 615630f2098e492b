"""A formula of sums and products is `==`, `!=` or `<=` zero, wherever a guard literal holds.

A value of an input goes if the formula fails with it, while the others keep their ranges.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, bit, filled, highest_index, lowest_index
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import NO_WORD, Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.small import SmallNumber
from puzzle_dsl.engine.propagators.strides import Expression

_MOST_OPEN: Final = 3  # inputs; with more, only the ends of their ranges are tried
_LONGEST_SWEEP: Final = 5000  # evaluations
_NO_INPUT: Final = -1


@final
class Formula(Propagator):
    def __init__(
        self, expression: Expression, inputs: list[Number], relation: str, guard: tuple[int, int]
    ) -> None:
        """The formula is the expression's last node."""
        super().__init__([guard[0]] + [word for each in inputs for word in each.words])
        self.is_costly = True
        self.expression: Final = expression
        self.inputs: Final = vec[Number](inputs)
        self.root: Final[i64] = len(expression.low) - 1
        self.is_equation: Final = relation == "=="
        self.is_inequality: Final = relation == "<="
        self.guard_word: Final[i64] = guard[0]
        self.guard_mask: Final[i64] = guard[1]
        self.all_nodes: Final = expression.nodes_after(set(range(len(inputs))))
        self.nodes_after: Final = vec[vec[i64]](
            [expression.nodes_after({at}) for at in range(len(inputs))]
        )
        self.root_low: Final = filled(len(inputs), 0)
        self.root_high: Final = filled(len(inputs), 0)

    def _fails(self) -> bool:
        expression, root = self.expression, self.root
        if self.is_equation:
            return not expression.may_be_zero(root)
        if self.is_inequality:
            return expression.low[root] > 0
        return expression.low[root] == 0 and expression.high[root] == 0

    def _fails_with(self, at: i64, low: i64, high: i64) -> bool:
        """Give the input this range, which it keeps, and return whether the formula then fails."""
        self.expression.set_input(at, low, high)
        self.expression.evaluate(self.nodes_after[at])
        return self._fails()

    def _read(self, store: Store) -> i64:
        """Evaluate the formula on the inputs' ranges, and return how many inputs are open."""
        open_count: i64 = 0
        for at in range(len(self.inputs)):
            low, high = self.inputs[at].lower(store), self.inputs[at].upper(store)
            self.expression.set_input(at, low, high)
            open_count += i64(low < high)
        self.expression.evaluate(self.all_nodes)
        return open_count

    def propagate(self, store: Store) -> bool:
        guard, expression = store.domain[self.guard_word], self.expression
        if guard & self.guard_mask == 0:
            return True
        open_count = self._read(store)
        if self._fails():
            return store.restrict(self.guard_word, ~self.guard_mask, self.reason)
        if guard & ~self.guard_mask or (self.is_inequality and expression.high[self.root] <= 0):
            return True
        for at in range(len(self.inputs)):
            if expression.low[at] < expression.high[at]:
                number, size = self.inputs[at], store.size
                if not self._narrow(store, at, open_count <= _MOST_OPEN):
                    return False
                if store.size > size:  # the cheap propagators may make much of it
                    return True
                self._fails_with(at, number.lower(store), number.upper(store))
        return True

    def _narrow(self, store: Store, at: i64, is_by_value: bool) -> bool:
        number, low, high = self.inputs[at], self.expression.low[at], self.expression.high[at]
        if isinstance(number, SmallNumber):
            values = self._supported(at, number, store.domain[number.word], is_by_value)
            return store.restrict(number.word, values, self.reason)
        low = self._sweep(at, low, high, 1, _LONGEST_SWEEP)
        if not number.at_least(store, low, self.reason):
            return False
        return number.at_most(store, self._sweep(at, high, low, -1, _LONGEST_SWEEP), self.reason)

    def _supported(self, at: i64, number: SmallNumber, values: i64, is_by_value: bool) -> i64:
        """The values that do not fail. Unless `is_by_value`, only the ends are trimmed."""
        listed, untried = number.layout.values, values
        while untried:
            index = lowest_index(untried)
            untried &= untried - 1
            if self._fails_with(at, listed[index], listed[index]):
                values ^= bit(index)
            elif not is_by_value:
                break
        while untried:
            index = highest_index(untried)
            untried ^= bit(index)
            if not self._fails_with(at, listed[index], listed[index]):
                break
            values ^= bit(index)
        return values

    def _sweep(self, at: i64, start: i64, end: i64, way: i64, evaluations: i64) -> i64:
        """The first value from `start` that does not fail, by skips of growing length."""
        length: i64 = 1
        while (end - start) * way >= 0 and evaluations:
            evaluations -= 1
            length = min(length, (end - start) * way + 1)
            last = start + way * (length - 1)
            if self._fails_with(at, min(start, last), max(start, last)):
                start = last + way
                length *= 2
            elif length == 1:
                break
            else:
                length = (length + 3) >> 2
        return start

    def explain(self, store: Store, out: Reason) -> None:
        """Give each input in turn its range at the root back, if the formula still fails."""
        out.cite(self.guard_word, ALL_BITS & ~self.guard_mask)
        horizon, word, supposed = store.horizon, store.supposed_word, store.supposed
        store.rewind(0, NO_WORD, 0)
        tried: i64 = _NO_INPUT
        for at in range(len(self.inputs)):
            number = self.inputs[at]
            self.root_low[at], self.root_high[at] = number.lower(store), number.upper(store)
            if isinstance(number, SmallNumber) and number.word == word:
                tried = at
        store.rewind(horizon, word, supposed)
        self._read(store)
        expression = self.expression
        for at in range(len(self.inputs)):
            low, high = expression.low[at], expression.high[at]
            if at == tried:
                out.cite(word, ALL_BITS & ~supposed)
            elif low > self.root_low[at] or high < self.root_high[at]:
                is_needed = not self._fails_with(at, self.root_low[at], self.root_high[at])
                if is_needed and not self._fails_by_value(tried, supposed):
                    self._fails_with(at, low, high)
                    self.inputs[at].cite_bounds(store, out)

    def _fails_by_value(self, at: i64, values: i64) -> bool:
        number = None if at == _NO_INPUT else self.inputs[at]
        if not isinstance(number, SmallNumber) or values & (values - 1) == 0:
            return False
        low, high = self.expression.low[at], self.expression.high[at]
        fails = self._supported(at, number, values, False) == 0
        self._fails_with(at, low, high)
        return fails
