"""Models that `bands` can solve: the 27 houses of a 9 by 9 grid, and perhaps pencil marks."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import bit, filled
from puzzle_dsl.engine.sudoku9.bands import BandSearch
from puzzle_dsl.engine.sudoku9.boards import UPPER_CELLS
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.constraints import Clause, Constraint
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.globals.distinct import Distinct

_HOUSES: Final = frozenset(
    [frozenset([9 * line + i for i in range(9)]) for line in range(9)]
    + [frozenset([line + 9 * i for i in range(9)]) for line in range(9)]
    + [
        frozenset([b // 3 * 27 + b % 3 * 3 + i // 3 * 9 + i % 3 for i in range(9)])
        for b in range(9)
    ]
)


@final
class Classic:
    def __init__(self, domains: list[Domain], lowest: int) -> None:
        self.lowest: Final[i64] = lowest
        self.places: Final = filled(18, 0)
        for cell, domain in enumerate(domains):
            for value in domain.values():
                self.places[2 * (value - lowest) + cell // UPPER_CELLS] |= bit(cell % UPPER_CELLS)
        self.search: Final = BandSearch()

    def start(self, givens: list[Given]) -> bool:
        """Begin a search. False if a given is out of range, or its cell has another."""
        values = filled(81, 0)
        for given in givens:
            value = given.value - self.lowest + 1
            if not 1 <= value <= 9 or values[given.variable] not in (0, value):
                return False
            values[given.variable] = value
        self.search.start(self.places, values)
        return True

    def solution(self) -> list[int]:
        values = filled(81, 0)
        self.search.read_into(values)
        return [int(value + self.lowest - 1) for value in values]


def as_classic(domains: list[Domain], constraints: list[Constraint]) -> Classic | None:
    if len(domains) != 81 or not all(isinstance(c, (Distinct, Clause)) for c in constraints):
        return None
    if not all(domain.equals(domains[0]) for domain in domains):
        return None
    if domains[0].size != 9 or len(domains[0].spans) > 1:
        return None
    narrowed = list(domains)
    houses: set[frozenset[int]] = set()
    for each in constraints:
        if isinstance(each, Distinct) and each.is_plain and len(each.scope) == 9:
            houses.add(frozenset(each.scope))
        elif isinstance(each, Clause) and len(each.scope) == 1:
            cell, allowed = each.literals[0]
            narrowed[cell] = narrowed[cell].intersection(allowed)
        else:
            return None
    return Classic(narrowed, domains[0].low) if houses == _HOUSES else None
