"""Which part of a truth fails under a supposition. The global constraint there says why."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from puzzle_dsl.base import limits
from puzzle_dsl.model.globals.base import GlobalNumber, GlobalTruth
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import MIRRORED, Bounds, Compare, Connective, Not, Term


class Breach(NamedTuple):
    """The global constraint that fails, and its reason as a phrase to follow "otherwise"."""

    culprit: Term
    text: str


def why_false(truth: Term, supposed: Supposition) -> Breach | None:
    """The first global constraint in the truth that can say why it is false."""
    return next((each for each in _breaches(truth, supposed, 1) if each.text), None)


def _breaches(truth: Term, supposed: Supposition, wanted: int) -> Iterator[Breach]:
    if isinstance(truth, GlobalTruth) and wanted:
        yield Breach(truth, truth.why_not(supposed))
    elif isinstance(truth, GlobalNumber):
        yield Breach(truth, truth.why_not((wanted, wanted), supposed))
    elif isinstance(truth, Not):
        yield from _breaches(truth.operands[0], supposed, 1 - wanted)
    elif isinstance(truth, Connective):
        for part in truth.operands:
            if supposed.bounds(part) == (1 - wanted, 1 - wanted):
                yield from _breaches(part, supposed, wanted)
    elif isinstance(truth, Compare) and wanted and truth.relation != "!=":
        (left, right), relation = truth.operands, truth.relation
        for side, own, other in ((left, relation, right), (right, MIRRORED[relation], left)):
            if isinstance(side, GlobalNumber):
                yield Breach(side, side.why_not(_allowed(own, supposed.bounds(other)), supposed))


def _allowed(relation: str, other: Bounds) -> Bounds:
    """The range of a number that has this relation to some number within `other`."""
    is_strict = "=" not in relation
    return (
        -limits.NUMBER if "<" in relation else other[0] + is_strict,
        limits.NUMBER if ">" in relation else other[1] - is_strict,
    )
