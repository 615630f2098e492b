"""Which part of a truth fails under a supposition. The global constraint there says why."""

from __future__ import annotations

from puzzle_dsl.base import limits
from puzzle_dsl.model.globals.base import GlobalNumber, GlobalTruth
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import Bounds, Compare, Connective, Not, Term

MIRRORED = str.maketrans("<>", "><")


def why_false(truth: Term, supposed: Supposition, wanted: int = 1) -> str:
    """In words that follow "otherwise"; or "". With `wanted` 0, why it is true."""
    if isinstance(truth, GlobalTruth):
        return truth.why_not(supposed) if wanted else ""
    if isinstance(truth, GlobalNumber):
        return truth.why_not((wanted, wanted), supposed)
    if isinstance(truth, Not):
        return why_false(truth.operands[0], supposed, 1 - wanted)
    faults: list[str] = []
    if isinstance(truth, Connective):
        failing = [part for part in truth.operands if supposed.bounds(part) == (1 - wanted,) * 2]
        return next(filter(None, (why_false(part, supposed, wanted) for part in failing)), "")
    if isinstance(truth, Compare) and wanted and truth.relation != "!=":
        left, right = truth.operands
        for side, relation, other in (
            (left, truth.relation, right),
            (right, truth.relation.translate(MIRRORED), left),
        ):
            if isinstance(side, GlobalNumber):
                faults.append(side.why_not(_allowed(relation, supposed.bounds(other)), supposed))
    return next(filter(None, faults), "")


def _allowed(relation: str, other: Bounds) -> Bounds:
    is_strict = "=" not in relation
    return (
        -limits.NUMBER if "<" in relation else other[0] + is_strict,
        limits.NUMBER if ">" in relation else other[1] - is_strict,
    )
