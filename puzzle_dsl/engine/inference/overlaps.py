"""What is left when two equations that share words are added or subtracted, if that is short."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import as_vec, filled
from puzzle_dsl.engine.inference.equations import Equation

_MOST_EQUATIONS: Final = 120  # with more, trying all pairs takes too long
_GENERATIONS: Final = 3  # how often what is left may be combined again
_LONGEST: Final = 8  # words; a longer equation seldom removes a value


@final
class _Row:
    """An equation as flat arrays. Each weight is 1 or -1."""

    def __init__(self, equation: Equation, generation: int) -> None:
        self.equation: Final = equation
        self.generation: Final = generation
        self.words: Final = as_vec(equation.added + equation.subtracted)
        self.added_count: Final[i64] = len(equation.added)

    def weight(self, at: i64) -> i64:
        return 1 if at < self.added_count else -1


def overlaps(
    equations: list[Equation], houses: list[Equation], known: set[int], word_count: i64
) -> list[Equation]:
    """New equations, the shortest first. Each is shorter than one of the two that it is from."""
    if len(equations) > _MOST_EQUATIONS:
        return []
    weights = filled(word_count, 0)
    rows = [_Row(each, 0) for each in houses]
    waiting: list[_Row] = []
    for each in equations:
        _enter(_Row(each, 0), rows, waiting, weights)
    found: list[Equation] = []
    while waiting and len(found) < len(equations):
        shortest = 0
        for at, row in enumerate(waiting):
            shortest = at if len(row.words) < len(waiting[shortest].words) else shortest
        row = waiting.pop(shortest)
        key = row.equation.key()
        if key not in known and (row.equation.size() or row.equation.total):
            known.add(key)
            found.append(row.equation)
            if row.generation < _GENERATIONS:
                _enter(row, rows, waiting, weights)
    return found


def _enter(row: _Row, rows: list[_Row], waiting: list[_Row], weights: vec[i64]) -> None:
    """Add the row, and queue what it leaves with each other row. `weights` is all 0 between."""
    for at in range(len(row.words)):
        weights[row.words[at]] = row.weight(at)
    for other in rows:
        agreement: i64 = 0
        shared: i64 = 0
        for at in range(len(other.words)):
            own = weights[other.words[at]]
            agreement += own * other.weight(at)
            shared += own * own
        left = len(row.words) + len(other.words) - 2 * shared
        longest = min(max(len(row.words), len(other.words)) - 1, i64(_LONGEST))
        if shared and left <= longest and (agreement == shared or agreement == -shared):
            equation = _difference(row.equation, other.equation, agreement < 0)
            waiting.append(_Row(equation, 1 + max(row.generation, other.generation)))
    for word in row.words:
        weights[word] = 0
    rows.append(row)


def _difference(one: Equation, other: Equation, is_opposite: bool) -> Equation:
    """One equation less the other, or less its opposite. The words that they share cancel."""
    added, subtracted = (
        (other.subtracted, other.added) if is_opposite else (other.added, other.subtracted)
    )
    return Equation(
        _without(one.added, added) + _without(subtracted, one.subtracted),
        _without(one.subtracted, subtracted) + _without(added, one.added),
        one.total + (other.total if is_opposite else -other.total),
        one.selectors + other.selectors,
    )


def _without(words: list[int], others: list[int]) -> list[int]:
    return [word for word in words if not any(word == other for other in others)]
