"""What all posting shares: the variables, and the selector of the constraints in hand."""

from typing import Final, cast

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import highest_index
from puzzle_dsl.engine.core.propagator import Propagator
from puzzle_dsl.engine.core.store import IS_0, NO_WORD
from puzzle_dsl.engine.inference.crossings import SetGroup
from puzzle_dsl.engine.inference.differences import Differences
from puzzle_dsl.engine.inference.equations import Equation
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.small import NATURAL, SmallNumber
from puzzle_dsl.engine.posting.encoding import Encoding, WordLiteral
from puzzle_dsl.engine.propagators.conditional import Conditional
from puzzle_dsl.engine.propagators.pair import Relation
from puzzle_dsl.engine.propagators.table import Rows
from puzzle_dsl.model.constraints import Clause, Constraint
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.globals.distinct import Distinct

# How much a propagator may know of the other constraints.
PLAIN: Final = 0  # nothing, and a distinct is only its pairs
RULE_BY_RULE: Final = 1  # which of its own variables differ
IMPLYING: Final = 2  # anything, and constraints that follow from several are added


class Context:
    def __init__(
        self, domains: list[Domain], deadline: Deadline, strength: int, aliases: dict[int, int]
    ) -> None:
        """Encode the variables. One in `aliases` shares the words of an earlier one."""
        self.aliases: Final = aliases
        self.is_plain: Final = strength == PLAIN
        self.may_imply: Final = strength == IMPLYING
        self.encoding: Final = Encoding()
        self.domains: Final = list(domains)
        self.distincts: Final[list[Distinct]] = []
        self.branch_last: Final[list[int]] = []  # variables that are better deduced than chosen
        self.true_first: Final[list[int]] = []  # flags that are mostly 0, so that a 1 says more
        # Helpers that the search does without, and the constraints by which to set them afterwards.
        self.left_out: Final[dict[int, Constraint]] = {}
        self._deadline: Final = deadline
        self._posted: i64 = 0
        self.differing: Final[list[tuple[int, int]]] = []  # pairs of variables
        self.relations: Final[dict[object, Relation]] = {}
        self.rows: Final[dict[object, Rows]] = {}
        self.boxes: Final[dict[object, list[list[int]] | None]] = {}  # that stand for such rows
        self._distincts_of: Final[dict[int, list[Distinct]]] = {}
        self._distincts_known = 0
        self.selectors: Final[list[int]] = []  # by conditional group: its word
        self.selector: i64 = NO_WORD  # of the constraints in hand, if they have one
        self.conditional_distincts: list[Distinct] = []  # among those
        self.sums: Final[list[Equation]] = []
        self.balances: Final[list[Equation]] = []  # equations that subtract some words too
        self.inferred: Final[list[Constraint]] = []  # these two are kept only to be shown
        self.inferred_sums: Final[list[Equation]] = []
        self.about_areas: Final[list[Constraint]] = []  # each may gain from the others
        self.set_groups: Final[list[SetGroup]] = []
        self._differences: Final = Differences()
        self.conditional_groups: list[vec[i64]] = []  # words that differ while the selector is on
        self._peer_groups_known = 0
        self._conditional_groups_known = 0
        self.add_new_variables()

    def differences(self) -> Differences:
        """The words known so far to differ. They are indexed on demand, as few models ask."""
        self._differences.cover(len(self.encoding.store.domain))
        groups = self.encoding.peer_groups[self._peer_groups_known :]
        for group in groups + self.conditional_groups[self._conditional_groups_known :]:
            self._differences.add(group)
        self._peer_groups_known = len(self.encoding.peer_groups)
        self._conditional_groups_known = len(self.conditional_groups)
        return self._differences

    def distincts_of(self, variable: int) -> list[Distinct]:
        """The plain distincts in force that may have the variable. They are indexed on demand."""
        for distinct in self.distincts[self._distincts_known :]:
            for member in distinct.scope if distinct.is_plain and not self.is_plain else []:
                self._distincts_of.setdefault(member, []).append(distinct)
        self._distincts_known = len(self.distincts)
        return self._distincts_of.get(variable, []) + self.conditional_distincts

    def leave_selector(self) -> None:
        for _ in range(self._conditional_groups_known):
            self._differences.drop_last()
        self.selector, self.conditional_distincts = NO_WORD, []
        self.conditional_groups, self._conditional_groups_known = [], 0

    def add_new_variables(self) -> None:
        for variable in range(len(self.encoding.numbers), len(self.domains)):
            self.poll()
            original = self.aliases.get(variable) if self.aliases else None
            if original is None:
                self.encoding.add_variable(self.domains[variable])
            else:
                self.encoding.add_number(self.encoding.numbers[original])
                self.branch_last.append(original)

    def poll(self) -> None:
        self._posted += 1
        if self._posted & 255 == 0:
            self._deadline.check()

    def add(self, propagator: Propagator) -> None:
        is_conditional = self.selector != NO_WORD
        own = Conditional(propagator, self.selector) if is_conditional else propagator
        self.encoding.propagators.append(own)

    def add_clause(self, literals: list[WordLiteral]) -> None:
        for word, mask in literals:
            self.encoding.add_literal(word, mask)
        self.end_clause()

    def post_clause(self, clause: Clause) -> None:
        encoding, pairs = self.encoding, clause.pairs
        for at in range(0, len(pairs), 2):
            if encoding.natural[pairs[at]] == NO_WORD:
                self._post_any_clause(clause)
                return
        for at in range(0, len(pairs), 2):
            encoding.add_literal(encoding.natural[pairs[at]], pairs[at + 1])
        self.end_clause()

    def end_clause(self) -> None:
        """Finish the clause of the literals that the encoding has been given."""
        if self.selector != NO_WORD:
            self.encoding.add_literal(self.selector, IS_0)
        self.encoding.end_clause()

    def _post_any_clause(self, clause: Clause) -> None:
        encoding = self.encoding
        wide: list[WordLiteral] = []  # these come first, as they may add clauses of their own
        bans: list[WordLiteral] = []
        for at, variable in enumerate(clause.scope):
            number = encoding.numbers[variable]
            if not isinstance(number, SmallNumber):
                is_only_wide = not wide and len(clause.scope) <= 2
                bans = encoding.page_bans(number, clause.allowed(at)) if is_only_wide else []
                wide += encoding.literals(number, clause.allowed(at))
        if len(bans) > 1 and is_on("pages"):  # a single ban is the literal already
            for ban in bans:
                self._end_clause(clause, [ban])
        self._end_clause(clause, wide)

    def _end_clause(self, clause: Clause, wide: list[WordLiteral]) -> None:
        encoding = self.encoding
        for at, variable in enumerate(clause.scope):
            number = encoding.numbers[variable]
            if isinstance(number, SmallNumber):
                allowed, layout = clause.allowed(at), number.layout
                mask = allowed.mask if layout is NATURAL else layout.mask_of(allowed)
                encoding.add_literal(number.word, mask)
        self.add_clause(wide)

    def numbers_of(self, scope: list[int]) -> list[Number]:
        return [self.encoding.numbers[variable] for variable in scope]

    def smalls(self, scope: list[int]) -> list[SmallNumber]:
        """The variables' numbers if all are small, or else none."""
        numbers = self.numbers_of(scope)
        are_small = all(isinstance(number, SmallNumber) for number in numbers)
        return cast(list[SmallNumber], numbers) if are_small else []

    def naturals(self, scope: list[int]) -> list[int]:
        """The variables' words if in each a value is its own bit, or else none."""
        natural = self.encoding.natural
        if any(natural[variable] == NO_WORD for variable in scope):
            return []
        return [int(natural[variable]) for variable in scope]

    def values_of(self, scope: list[int]) -> i64:
        values: i64 = 0
        for variable in scope:
            values |= NATURAL.mask_of(self.domains[variable])
        return values


def words_of(numbers: list[SmallNumber]) -> list[int]:
    return [int(number.word) for number in numbers]


def as_bit_indexes(rows: vec[i64], columns: list[SmallNumber]) -> vec[i64]:
    """The index of each value's bit, row after row."""
    indexes = rows[:]
    for first, column in enumerate(columns):
        if column.layout is not NATURAL:
            for row in range(len(rows) // len(columns)):
                at = row * len(columns) + first
                indexes[at] = highest_index(column.layout.bit_of(rows[at]))
    return indexes
