"""What can be said of a term while some of its variables are still open."""

from __future__ import annotations

from puzzle_dsl.model.terms import (
    All,
    Bounds,
    Term,
    Variable,
    parts_of,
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
