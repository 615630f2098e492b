"""What can be said of a term while some of its variables are still open."""

from __future__ import annotations

from puzzle_dsl.model.domain import interval
from puzzle_dsl.model.terms import (
    All,
    AllDiffer,
    Compare,
    CountVisible,
    Extreme,
    Matches,
    Not,
    Quotient,
    Remainder,
    Some,
    Sum,
    Term,
    Times,
    Variable,
    compare,
    parts_of,
)

Bounds = tuple[int, int]


def bounds(term: Term, ranges: dict[int, Bounds]) -> Bounds:
    """Bounds on the term, given some on its variables. They meet once the variables' bounds do."""
    return _bounds(term, ranges, {})


def _bounds(term: Term, ranges: dict[int, Bounds], known: dict[Term, Bounds]) -> Bounds:
    if isinstance(term, Variable):
        return ranges.get(term.index, (term.low, term.high))
    if term not in known:
        inputs = [_bounds(operand, ranges, known) for operand in term.operands]
        if all(low == high for low, high in inputs):
            value = term.apply([low for low, _ in inputs])
            known[term] = value, value
        else:
            known[term] = _of_truth(term, inputs) if term.is_truth else _of_number(term, inputs)
    return known[term]


def _of_number(term: Term, inputs: list[Bounds]) -> Bounds:
    if isinstance(term, Sum):
        least = most = term.constant
        for i, (low, high) in enumerate(inputs):
            weight = term.weights[i]
            least += weight * (low if weight > 0 else high)
            most += weight * (high if weight > 0 else low)
        return least, most
    if isinstance(term, Times):
        corners = [a * b for a in inputs[0] for b in inputs[1]]
        return min(corners), max(corners)
    if isinstance(term, (Quotient, Remainder)) and inputs[1][0] == inputs[1][1]:
        divisor = inputs[1][0] or 1
        ends = [term.apply([end, divisor]) for end in inputs[0]]
        if isinstance(term, Quotient) or inputs[0][0] // divisor == inputs[0][1] // divisor:
            return min(ends), max(ends)
    if isinstance(term, Extreme):
        return term.apply([low for low, _ in inputs]), term.apply([high for _, high in inputs])
    if isinstance(term, CountVisible):
        surely = possibly = lowest_top = highest_top = 0
        for low, high in inputs:
            surely += int(low > highest_top)
            possibly += int(high > lowest_top)
            lowest_top, highest_top = max(lowest_top, low), max(highest_top, high)
        return surely, possibly
    return term.low, term.high


def _of_truth(term: Term, inputs: list[Bounds]) -> Bounds:
    if isinstance(term, Compare):
        low, high = inputs[0][0] - inputs[1][1], inputs[0][1] - inputs[1][0]
        gaps = [low, high, 0] if low < 0 < high else [low, high]
        outcomes = [int(compare(gap, term.relation, 0)) for gap in gaps]
        return min(outcomes), max(outcomes)
    if isinstance(term, (All, Some)):
        return term.apply([low for low, _ in inputs]), term.apply([high for _, high in inputs])
    if isinstance(term, Not):
        return 1 - inputs[0][1], 1 - inputs[0][0]
    if isinstance(term, AllDiffer):
        return 0, term.apply([low for low, high in inputs if low == high])
    if isinstance(term, Matches):
        return 0, int(len(term.machine.layers([interval(a, b) for a, b in inputs])[0]) > 0)
    return 0, 1


def conjuncts(truth: Term) -> list[Term]:
    """The truths that together make this one, each once."""
    return [part for part in parts_of(truth, All) if not isinstance(part, All)]
