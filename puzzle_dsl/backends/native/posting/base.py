"""What all posting shares: the variables, and the selector of the constraints in hand."""

from typing import Final

from mypy_extensions import i64

from puzzle_dsl.backends.native.bits import highest_index
from puzzle_dsl.backends.native.encoding import Encoding, WordLiteral
from puzzle_dsl.backends.native.numbers.number import Number
from puzzle_dsl.backends.native.numbers.small import NATURAL, SmallNumber
from puzzle_dsl.backends.native.propagator import Propagator
from puzzle_dsl.backends.native.propagators.conditional import Conditional
from puzzle_dsl.backends.native.propagators.count import IS_0
from puzzle_dsl.backends.native.propagators.pair import Relation
from puzzle_dsl.backends.native.propagators.table import Rows
from puzzle_dsl.backends.native.store import NO_WORD
from puzzle_dsl.model.constraints import Clause
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.globals.distinct import Distinct


class BasePoster:
    def __init__(self, domains: list[Domain], deadline: Deadline, is_plain: bool) -> None:
        """If `is_plain`, a distinct is only its pairs, and no constraint learns from another."""
        self.is_plain: Final = is_plain
        self.encoding: Final = Encoding()
        self.domains: Final = list(domains)
        self.distincts: Final[list[Distinct]] = []
        self.rare_ones: Final[list[int]] = []  # flags that are mostly 0, so that a 1 says more
        self._deadline: Final = deadline
        self._posted = 0
        self._differing: Final[list[tuple[int, int]]] = []  # pairs of variables
        self._relations: Final[dict[object, Relation]] = {}
        self._rows: Final[dict[object, Rows]] = {}
        self._distincts_of: Final[dict[int, list[Distinct]]] = {}
        self._selector: i64 = NO_WORD  # of the constraints in hand, if they have one
        self._conditional_distincts: list[Distinct] = []  # among those
        self._add_new_variables()

    def _add_new_variables(self) -> None:
        for domain in self.domains[len(self.encoding.numbers) :]:
            self._poll()
            self.encoding.add_variable(domain)

    def _poll(self) -> None:
        self._posted += 1
        if self._posted % 256 == 0:
            self._deadline.check()

    def _add(self, propagator: Propagator) -> None:
        is_conditional = self._selector != NO_WORD
        own = Conditional(propagator, self._selector) if is_conditional else propagator
        self.encoding.propagators.append(own)

    def _clause(self, literals: list[WordLiteral]) -> None:
        unless_off = [] if self._selector == NO_WORD else [(int(self._selector), IS_0)]
        self.encoding.add_clause(literals + unless_off)

    def _any_of(self, clause: Clause) -> None:
        encoding = self.encoding
        literals: list[WordLiteral] = []
        for variable, allowed in clause.literals:
            literals += encoding.literals(encoding.numbers[variable], allowed)
        self._clause(literals)

    def _numbers(self, scope: list[int]) -> list[Number]:
        return [self.encoding.numbers[variable] for variable in scope]

    def _smalls(self, scope: list[int]) -> list[SmallNumber]:
        """The variables' numbers if all are small, or else none."""
        smalls = [number for number in self._numbers(scope) if isinstance(number, SmallNumber)]
        return smalls if len(smalls) == len(scope) else []

    def _naturals(self, scope: list[int]) -> list[int]:
        """The variables' words if in each a value is its own bit, or else none."""
        smalls = self._smalls(scope)
        return words_of(smalls) if all(number.layout is NATURAL for number in smalls) else []

    def _values_of(self, scope: list[int]) -> i64:
        values: i64 = 0
        for variable in scope:
            values |= NATURAL.mask_of(self.domains[variable])
        return values


def words_of(numbers: list[SmallNumber]) -> list[int]:
    return [int(number.word) for number in numbers]


def as_bit_indexes(rows: list[list[int]], columns: list[SmallNumber]) -> list[list[int]]:
    return [
        [int(highest_index(columns[i].layout.bit_of(value))) for i, value in enumerate(row)]
        for row in rows
    ]
