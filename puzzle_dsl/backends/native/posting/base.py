"""What all posting shares: the variables, and the selector of the constraints in hand."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.bits import highest_index
from puzzle_dsl.backends.native.encoding import Encoding, WordLiteral
from puzzle_dsl.backends.native.inference.crossings import SetGroup
from puzzle_dsl.backends.native.inference.differences import Differences
from puzzle_dsl.backends.native.inference.equations import Equation
from puzzle_dsl.backends.native.numbers.number import Number
from puzzle_dsl.backends.native.numbers.small import NATURAL, SmallNumber
from puzzle_dsl.backends.native.propagator import Propagator
from puzzle_dsl.backends.native.propagators.conditional import Conditional
from puzzle_dsl.backends.native.propagators.count import IS_0
from puzzle_dsl.backends.native.propagators.pair import Relation
from puzzle_dsl.backends.native.propagators.table import Rows
from puzzle_dsl.backends.native.store import NO_WORD
from puzzle_dsl.model.constraints import Clause, Constraint
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.globals.distinct import Distinct

# How much a propagator may know of the other constraints.
PLAIN: Final = 0  # nothing, and a distinct is only its pairs
RULE_BY_RULE: Final = 1  # which of its own variables differ
IMPLYING: Final = 2  # anything, and constraints that follow from several are added


class BasePoster:
    def __init__(
        self, domains: list[Domain], deadline: Deadline, strength: int, twins: dict[int, int]
    ) -> None:
        """A variable in `twins` shares the words of an earlier one."""
        self.twins: Final = twins
        self.is_plain: Final = strength == PLAIN
        self.may_imply: Final = strength == IMPLYING
        self.encoding: Final = Encoding()
        self.domains: Final = list(domains)
        self.distincts: Final[list[Distinct]] = []
        self.late: Final[list[int]] = []  # variables that are better deduced than chosen
        self.rare_ones: Final[list[int]] = []  # flags that are mostly 0, so that a 1 says more
        # Flags that the search does without, and the constraints by which to set them afterwards.
        self.left_out: Final[dict[int, Constraint]] = {}
        self._deadline: Final = deadline
        self._posted = 0
        self._differing: Final[list[tuple[int, int]]] = []  # pairs of variables
        self._relations: Final[dict[object, Relation]] = {}
        self._rows: Final[dict[object, Rows]] = {}
        self._distincts_of: Final[dict[int, list[Distinct]]] = {}
        self._selector: i64 = NO_WORD  # of the constraints in hand, if they have one
        self._conditional_distincts: list[Distinct] = []  # among those
        self._sums: Final[list[Equation]] = []
        self._set_groups: Final[list[SetGroup]] = []
        self._differences: Final = Differences()
        self._conditional_groups: list[vec[i64]] = []  # words that differ while the selector is on
        self._peer_groups_known = 0
        self._conditional_groups_known = 0
        self._add_new_variables()

    def differences(self) -> Differences:
        """Among the constraints posted so far. It is filled on demand, as most models never ask."""
        self._differences.cover(len(self.encoding.store.domain))
        groups = self.encoding.peer_groups[self._peer_groups_known :]
        for group in groups + self._conditional_groups[self._conditional_groups_known :]:
            self._differences.add(group)
        self._peer_groups_known = len(self.encoding.peer_groups)
        self._conditional_groups_known = len(self._conditional_groups)
        return self._differences

    def _leave_selector(self) -> None:
        for _ in range(self._conditional_groups_known):
            self._differences.drop_last()
        self._selector, self._conditional_distincts = NO_WORD, []
        self._conditional_groups, self._conditional_groups_known = [], 0

    def _add_new_variables(self) -> None:
        for domain in self.domains[len(self.encoding.numbers) :]:
            self._poll()
            twin = self.twins.get(len(self.encoding.numbers))
            if twin is None:
                self.encoding.add_variable(domain)
            else:
                self.encoding.numbers.append(self.encoding.numbers[twin])
                self.late.append(twin)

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
        wide: list[WordLiteral] = []  # these come first, as they may add clauses of their own
        for variable, allowed in clause.literals:
            if not isinstance(encoding.numbers[variable], SmallNumber):
                wide += encoding.literals(encoding.numbers[variable], allowed)
        for variable, allowed in clause.literals:
            number = encoding.numbers[variable]
            if isinstance(number, SmallNumber):
                encoding.add_literal(number.word, number.layout.mask_of(allowed))
        if self._selector != NO_WORD:
            wide.append((int(self._selector), IS_0))
        encoding.add_clause(wide)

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
