"""`leading`: how many of some truths hold before the first that does not."""

from typing import final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.domain import interval
from puzzle_dsl.model.globals.base import Flattening, GlobalNumber
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import Bounds, Term


@final
@mypyc_attr(acyclic=True)
class CountLeading(GlobalNumber):
    def __init__(self, truths: list[Term]) -> None:
        super().__init__(truths, 0, len(truths))
        self.is_monotone = True

    def apply(self, inputs: list[int]) -> int:
        return inputs.index(0) if 0 in inputs else len(inputs)

    def why_not(self, wanted: Bounds, supposed: Supposition) -> str:
        low, high = supposed.bounds(self)
        if low > wanted[1]:
            name = supposed.name(self.operands[low - 1])
            return name and f"it would reach as far as {name}"
        name = supposed.name(self.operands[high]) if high < min(wanted[0], self.high) else ""
        return name and f"it could not get past {name}"

    def define(self, flattening: Flattening) -> int:
        parts = flattening.parts
        result = parts.new_variable(interval(0, self.high))
        for at, truth in enumerate(self.operands):
            holds = flattening.literal(truth)
            parts.either((result, interval(0, at)), holds)
            parts.either(parts.differs(result, at), parts.negation(holds))
        return result
