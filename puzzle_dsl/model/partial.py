"""What can be said of a term while some of its variables are still open."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.terms import (
    All,
    Bounds,
    Term,
    Variable,
    parts_of,
    variables_of,
)


def bounds(term: Term, ranges: dict[int, Bounds]) -> Bounds:
    """Bounds on the term, given some on its variables. They meet once the variables' bounds do."""
    return bounds_with(term, ranges, {})


def bounds_with(term: Term, ranges: dict[int, Bounds], known: dict[Term, Bounds]) -> Bounds:
    """`known` keeps the bounds of shared parts from one call to the next."""
    if isinstance(term, Variable):
        return ranges.get(term.index, (term.low, term.high))
    if term not in known:
        inputs = [bounds_with(operand, ranges, known) for operand in term.operands]
        if all(low == high for low, high in inputs):
            value = term.apply([low for low, _ in inputs])
            known[term] = value, value
        else:
            known[term] = term.bounds(inputs)
    return known[term]


def conjuncts(truth: Term) -> list[Term]:
    """The truths that together make this one, each once."""
    return [part for part in parts_of(truth, All) if not isinstance(part, All)]


@final
class Supposition:
    """What is known of the variables, where one may have a value that is only tried."""

    def __init__(self, ranges: dict[int, Bounds], names: list[str], tried: int = -1) -> None:
        self.ranges: Final = ranges
        self.names: Final = names
        self.tried: Final = tried
        self.known: Final[dict[Term, Bounds]] = {}

    def bounds(self, term: Term) -> Bounds:
        return bounds_with(term, self.ranges, self.known)

    def fixed(self) -> dict[int, int]:
        return {variable: low for variable, (low, high) in self.ranges.items() if low == high}

    def name(self, term: Term) -> str:
        """That of its one variable, or ""."""
        own = [each.index for each in variables_of(term)]
        return self.names[own[0]] if len(own) == 1 and own[0] < len(self.names) else ""

    def place_in(self, line: list[Term]) -> int:
        """Where the tried variable stands, or -1."""
        for at, item in enumerate(line):
            if isinstance(item, Variable) and item.index == self.tried:
                return at
        return -1
