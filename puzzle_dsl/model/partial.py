"""What can be said of a term while some of its variables are still open."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.terms import All, Bounds, Term, Variable, parts_of, variables_of


def bounds(term: Term, ranges: dict[int, Bounds]) -> Bounds:
    """Bounds on the term, given some on its variables. They meet once all variables are fixed."""
    return bounds_with(term, ranges, {})


def bounds_with(term: Term, ranges: dict[int, Bounds], known: dict[Term, Bounds]) -> Bounds:
    """Bounds on the term. `known` keeps those of shared parts from one call to the next."""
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


def describe_miss(actual: Bounds, most: int) -> str:
    """The end of `actual` that misses a range: "at least 7" if above `most`, else "at most 2"."""
    return f"at least {actual[0]}" if actual[0] > most else f"at most {actual[1]}"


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

    def settled(self) -> Supposition:
        """What is known of only the variables that have one value left."""
        ranges = {v: (low, high) for v, (low, high) in self.ranges.items() if low == high}
        return Supposition(ranges, self.names)

    def name(self, term: Term) -> str:
        """The name of the term's only variable, or ""."""
        own = [each.index for each in variables_of(term)]
        return self.names[own[0]] if len(own) == 1 and own[0] < len(self.names) else ""

    def place_in(self, line: list[Term]) -> int:
        """The index of the tried variable in the line, or -1."""
        for at, item in enumerate(line):
            if isinstance(item, Variable) and item.index == self.tried:
                return at
        return -1
