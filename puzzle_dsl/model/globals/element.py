"""`xs[i]` with a variable index, and `a if c else b` with a variable condition."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.constraints import Constraint, Decomposition, Linear
from puzzle_dsl.model.domain import TRUE, interval, only, union_of
from puzzle_dsl.model.globals.base import Flattening, GlobalNumber
from puzzle_dsl.model.globals.extremum import Extreme
from puzzle_dsl.model.terms import Constant, Term

# Up to these sizes an element is stated value by value, which prunes more than bounds do.
_MOST_VALUES: Final = 128
_MOST_CLAUSES: Final = 20_000


@final
class Pick(GlobalNumber):
    """The option at an index that counts from 0. Out of range, the nearest option."""

    def __init__(self, index: Term, options: list[Term]) -> None:
        low = min([option.low for option in options])
        high = max([option.high for option in options])
        super().__init__([index, *options], low, high, all(o.is_truth for o in options))

    def apply(self, inputs: list[int]) -> int:
        return inputs[1 + max(0, min(inputs[0], len(inputs) - 2))]

    def define(self, flattening: Flattening) -> int:
        index, last = self.operands[0], len(self.operands) - 2
        if index.low < 0:
            index = Extreme(True, [index, Constant(0)])
        if index.high > last:
            index = Extreme(False, [index, Constant(last)])
        position = flattening.variable(index)
        options = [flattening.variable(option) for option in self.operands[1:]]
        spans = [span for option in set(options) for span in flattening.parts.domains[option].spans]
        flattening.spend(len(spans))
        result = flattening.parts.new_variable(union_of(spans))
        flattening.parts.add(Element(position, options, result))
        return result


@final
class Element(Constraint):
    """The result is the option at the index, which counts from 0."""

    def __init__(self, index: int, options: list[int], result: int) -> None:
        super().__init__([index, *options, result])
        self.index: Final = index
        self.options: Final = options
        self.result: Final = result

    def holds(self, values: list[int]) -> bool:
        index = values[self.index]
        return 0 <= index < len(self.options) and values[self.options[index]] == values[self.result]

    def decompose(self, parts: Decomposition) -> None:
        index, result, domains = self.index, self.result, parts.domains
        parts.clause([(index, interval(0, len(self.options) - 1))])
        size = domains[result].size
        by_value = size <= _MOST_VALUES and size * len(self.options) <= _MOST_CLAUSES
        values = [only(value) for value in domains[result].values()] if by_value else []
        for position, option in enumerate(self.options):
            elsewhere = parts.differs(index, position)
            if domains[option].size == 1:
                parts.clause([elsewhere, (result, domains[option])])
            elif by_value:
                parts.clause([elsewhere, (option, domains[result])])
                for value in values:
                    parts.one_of_three(elsewhere, parts.negation((option, value)), (result, value))
                    parts.one_of_three(elsewhere, parts.negation((result, value)), (option, value))
            else:
                same = parts.flag(Linear([1, -1], [option, result], "==", 0))
                parts.clause([elsewhere, (same, TRUE)])
