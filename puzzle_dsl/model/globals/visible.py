"""`visible`: how many of a line are above 0 and above all before them."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.constraints import Constraint, Decomposition, Linear
from puzzle_dsl.model.domain import interval, only
from puzzle_dsl.model.globals.base import Flattening, GlobalNumber
from puzzle_dsl.model.globals.extremum import Extremum
from puzzle_dsl.model.partial import Supposition, describe_miss
from puzzle_dsl.model.terms import Bounds, Term


def count_visible(heights: list[int]) -> int:
    tallest = seen = 0
    for height in heights:
        if height > tallest:
            tallest = height
            seen += 1
    return seen


@final
class CountVisible(GlobalNumber):
    def __init__(self, line: list[Term]) -> None:
        super().__init__(line, 0, len(line))

    def apply(self, inputs: list[int]) -> int:
        return count_visible(inputs)

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        surely = possibly = lowest_top = highest_top = 0
        for low, high in inputs:
            surely += int(low > highest_top)
            possibly += int(high > lowest_top)
            lowest_top, highest_top = max(lowest_top, low), max(highest_top, high)
        return surely, possibly

    def describe_amount(self, amount: str, is_one: bool) -> str:
        return f"shows {amount} building{'' if is_one else 's'}"

    def why_not(self, wanted: Bounds, supposed: Supposition) -> str:
        at, (low, high) = supposed.place_in(self.operands), supposed.bounds(self)
        if wanted[1] == 1 and all(item.low > 0 for item in self.operands):
            return "the first would not hide all the others"
        if at >= 0:
            tallest = max([item.high for item in self.operands])
            taller = tallest - supposed.bounds(self.operands[at])[0]
            if at + 1 + taller < wanted[0]:
                return "one so tall and so near would hide too many"
        if low > wanted[1] or high < wanted[0]:
            return f"{describe_miss((low, high), wanted[1])} would be in sight"
        return "every order of the rest would hide too many or too few"

    def define(self, flattening: Flattening) -> int:
        line = [flattening.variable(operand) for operand in self.operands]
        result = flattening.parts.new_variable(interval(self.low, self.high))
        flattening.parts.add(Visible(line, result))
        return result


@final
class Visible(Constraint):
    def __init__(self, line: list[int], result: int) -> None:
        super().__init__([*line, result])
        self.line: Final = line
        self.result: Final = result

    def holds(self, values: list[int]) -> bool:
        return values[self.result] == count_visible([values[cell] for cell in self.line])

    def decompose(self, parts: Decomposition) -> None:
        """Add a running maximum, and a flag for each height that passes it."""
        tallest = parts.new_variable(only(0))
        seen: list[int] = []
        for position, cell in enumerate(self.line):
            seen.append(parts.flag(Linear([1, -1], [tallest, cell], "<=", -1)))
            if position + 1 < len(self.line):
                before, own = parts.domains[tallest], parts.domains[cell]
                taller = interval(max(before.low, own.low), max(before.high, own.high))
                following = parts.new_variable(taller)
                parts.add(Extremum(True, [tallest, cell], following))
                tallest = following
        parts.add(Linear([1] * len(seen) + [-1], [*seen, self.result], "==", 0))
