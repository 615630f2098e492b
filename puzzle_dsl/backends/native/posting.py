"""Which propagators and clauses stand for each constraint of a model."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.bits import WORD_BITS, count_bits, highest_index
from puzzle_dsl.backends.native.cliques import cliques
from puzzle_dsl.backends.native.encoding import ALWAYS, Encoding, WordLiteral
from puzzle_dsl.backends.native.numbers.number import Number
from puzzle_dsl.backends.native.numbers.paged import PagedNumber
from puzzle_dsl.backends.native.numbers.small import NATURAL, SmallNumber
from puzzle_dsl.backends.native.propagators.automaton import Accepted
from puzzle_dsl.backends.native.propagators.cage import Cage, sets_adding_up
from puzzle_dsl.backends.native.propagators.count import IS_0, CountOnes
from puzzle_dsl.backends.native.propagators.exclude import Exclude
from puzzle_dsl.backends.native.propagators.less import Less
from puzzle_dsl.backends.native.propagators.matching import Matching
from puzzle_dsl.backends.native.propagators.pair import Pair, Relation
from puzzle_dsl.backends.native.propagators.product import Multiply
from puzzle_dsl.backends.native.propagators.somewhere import Somewhere
from puzzle_dsl.backends.native.propagators.table import Rows, TableFilter
from puzzle_dsl.backends.native.propagators.visible import VisibleCount
from puzzle_dsl.model.constraints import (
    Automaton,
    Clause,
    Constraint,
    Distinct,
    Linear,
    Product,
    Reified,
    Table,
    Visible,
)
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.decompose import decompose
from puzzle_dsl.model.domain import BOOLEAN, FALSE, TRUE, Domain, only, union_of

# Matching recurses once a member, and the uncompiled engine has Python's stack.
_MOST_MATCHED: Final = 400


@final
class Poster:
    def __init__(self, domains: list[Domain], deadline: Deadline, is_plain: bool) -> None:
        """If `is_plain`, a distinct is only its pairs, and no constraint learns from another."""
        self.is_plain: Final = is_plain
        self.encoding: Final = Encoding()
        self.domains: Final = list(domains)
        self.distincts: Final[list[Distinct]] = []
        self._deadline: Final = deadline
        self._posted = 0
        self._differing: Final[list[tuple[int, int]]] = []  # pairs of variables
        self._relations: Final[dict[object, Relation]] = {}
        self._rows: Final[dict[object, Rows]] = {}
        self._distincts_of: Final[dict[int, list[Distinct]]] = {}
        self._add_new_variables()

    def _add_new_variables(self) -> None:
        for domain in self.domains[len(self.encoding.numbers) :]:
            self._poll()
            self.encoding.add_variable(domain)

    def _poll(self) -> None:
        self._posted += 1
        if self._posted % 256 == 0:
            self._deadline.check()

    def post_model(self, constraints: list[Constraint]) -> None:
        self.post_all(constraints)
        # A distinct knows more than its pairs do, also where the user wrote only the pairs.
        for clique in [] if self.is_plain else cliques(self._differing):
            self._distinct(Distinct(clique))

    def post_all(self, constraints: list[Constraint]) -> None:
        # Distinct goes first, because other propagators gain from knowing of it.
        for constraint in constraints:
            if isinstance(constraint, Distinct):
                self._poll()
                self._distinct(constraint)
        for constraint in constraints:
            if not isinstance(constraint, Distinct):
                self._poll()
                if not self._post_directly(constraint):
                    parts = decompose(constraint, self.domains)
                    self._add_new_variables()
                    self.post_all(parts)

    def _post_directly(self, constraint: Constraint) -> bool:
        encoding = self.encoding
        if isinstance(constraint, Clause):
            literals: list[WordLiteral] = []
            for variable, allowed in constraint.literals:
                literals += encoding.literals(encoding.numbers[variable], allowed)
            encoding.add_clause(literals)
        elif isinstance(constraint, Linear):
            if not (self._plain_sum(constraint) or self._linear_pair(constraint)):
                self._linear(constraint, ALWAYS)
        elif isinstance(constraint, Reified):
            flag = encoding.numbers[constraint.flag]
            self._linear(constraint.linear, encoding.literals(flag, TRUE)[0])
            self._linear(constraint.linear.negation(), encoding.literals(flag, FALSE)[0])
        elif isinstance(constraint, Product):
            left, right, result = self._numbers(constraint.scope)
            encoding.propagators.append(Multiply(left, right, result))
        elif isinstance(constraint, Table):
            return self._table(constraint)
        elif isinstance(constraint, Visible):
            return self._visible(constraint)
        elif isinstance(constraint, Automaton):
            return self._automaton(constraint)
        else:
            return False
        return True

    def _numbers(self, scope: list[int]) -> list[Number]:
        return [self.encoding.numbers[variable] for variable in scope]

    def _smalls(self, scope: list[int]) -> list[SmallNumber]:
        """The variables' numbers if all are small, or else none."""
        smalls = [number for number in self._numbers(scope) if isinstance(number, SmallNumber)]
        return smalls if len(smalls) == len(scope) else []

    def _naturals(self, scope: list[int]) -> list[int]:
        """The variables' words if in each a value is its own bit, or else none."""
        smalls = self._smalls(scope)
        return _words(smalls) if all(number.layout is NATURAL for number in smalls) else []

    def _values_of(self, scope: list[int]) -> i64:
        values: i64 = 0
        for variable in scope:
            values |= NATURAL.mask_of(self.domains[variable])
        return values

    def _plain_sum(self, linear: Linear) -> bool:
        """A sum of flags, or of values that differ."""
        sign, scope = linear.weights[0] if linear.weights else 0, linear.scope
        if abs(sign) != 1 or linear.relation == "!=" or any(w != sign for w in linear.weights):
            return False
        words, total, is_exact = self._naturals(scope), sign * linear.bound, linear.relation == "=="
        if not words:
            return False
        values = self._values_of(scope)
        if values <= NATURAL.mask_of(BOOLEAN):
            least = total if is_exact or sign < 0 else 0
            most = total if is_exact or sign > 0 else len(words)
            if least <= 0 and most == len(words) - 1:
                self.encoding.add_clause([(word, IS_0) for word in words])
            else:
                self.encoding.propagators.append(CountOnes(words, least, most))
            return True
        if is_exact and len(words) > 2 and self.differ(scope):
            sets = sets_adding_up(values, len(words), total)
            if sets is not None:
                self.encoding.propagators.append(Cage(words, sets))
                return True
        return False

    def _automaton(self, automaton: Automaton) -> bool:
        words = self._naturals(automaton.scope)
        unfixed = [variable for variable in automaton.scope if self.domains[variable].size > 1]
        if not words or len(set(unfixed)) < len(unfixed):
            return False
        if len(automaton.machine.moves) > WORD_BITS:
            return False
        self.encoding.propagators.append(Accepted(words, automaton.machine))
        return True

    def _linear(self, linear: Linear, guard: WordLiteral) -> None:
        terms = self._numbers(linear.scope)
        self.encoding.add_linear(linear.weights, terms, linear.relation, linear.bound, guard)

    def _linear_pair(self, linear: Linear) -> bool:
        smalls = self._smalls(linear.scope) if len(linear.scope) == 2 else []
        if not smalls:
            return False
        first, second = smalls
        weight, other_weight = linear.weights
        is_plain_difference = linear.bound == 0 and weight == -other_weight
        if linear.relation == "!=" and is_plain_difference and first.layout is second.layout:
            self.encoding.peer_groups.append(vec[i64]([first.word, second.word]))
            self._differing.append((linear.scope[0], linear.scope[1]))
            return True
        is_comparison = linear.relation == "<=" and weight == -other_weight and abs(weight) == 1
        if is_comparison and first.layout.is_contiguous and second.layout.is_contiguous:
            lower, upper = (first, second) if weight > 0 else (second, first)
            gap = lower.layout.first - upper.layout.first - linear.bound
            self.encoding.propagators.append(Less(lower.word, upper.word, gap))
            return True
        left, right = self.domains[linear.scope[0]], self.domains[linear.scope[1]]
        differ = self.differ(linear.scope)
        key = (weight, other_weight, linear.relation, linear.bound, left.spans, right.spans, differ)
        if key not in self._relations:
            rows = [
                [a, b]
                for a in left.values()
                for b in right.values()
                if linear.accepts(weight * a + other_weight * b) and not (differ and a == b)
            ]
            self._relations[key] = Relation(_as_bit_indexes(rows, smalls))
        self.encoding.propagators.append(Pair(first.word, second.word, self._relations[key]))
        return True

    def _table(self, table: Table) -> bool:
        smalls = self._smalls(table.scope)
        if not smalls:
            return False
        key = (table.rows, tuple([number.layout for number in smalls]))
        if key not in self._relations and key not in self._rows:
            rows = _as_bit_indexes([list(row) for row in table.rows], smalls)
            if len(smalls) == 2:
                self._relations[key] = Relation(rows)
            else:
                self._rows[key] = Rows(len(smalls), rows)
        if len(smalls) == 2:
            pair = Pair(smalls[0].word, smalls[1].word, self._relations[key])
            self.encoding.propagators.append(pair)
        else:
            self.encoding.propagators.append(TableFilter(_words(smalls), self._rows[key]))
        return True

    def _visible(self, visible: Visible) -> bool:
        words = self._naturals(visible.scope)
        if not words or len(set(words)) < len(words) or len(words) >= WORD_BITS:
            return False
        heights = self._values_of(visible.line)
        if heights & 1 or count_bits(heights) < len(visible.line) or not self.differ(visible.line):
            heights = 0
        self.encoding.propagators.append(VisibleCount(words[:-1], words[-1], heights))
        return True

    def differ(self, variables: list[int]) -> bool:
        """Whether one distinct holds all of the variables."""
        wanted = set(variables)
        return any(wanted.issubset(d.scope) for d in self._distincts_of.get(variables[0], []))

    def _distinct(self, distinct: Distinct) -> None:
        encoding, scope = self.encoding, distinct.scope
        self.distincts.append(distinct)
        if distinct.is_plain and not self.is_plain:
            for variable in scope:
                self._distincts_of.setdefault(variable, []).append(distinct)
        values = self._values_in(distinct)
        if values.size < len(scope) and not self.is_plain:
            encoding.is_consistent = False
            return
        members = self._numbers(scope)
        pages = [_pages_of(member) for member in members]
        is_aligned = distinct.is_plain and all(
            len(own) > 0 and own[0].layout is pages[0][0].layout for own in pages
        )
        if is_aligned and len(pages[0]) == 1:
            encoding.peer_groups.append(vec[i64]([own[0].word for own in pages]))
        else:
            offsets = vec[i64](distinct.offsets)
            encoding.propagators.extend([Exclude(members, offsets, i) for i in range(len(scope))])
        if values.size != len(scope) or self.is_plain:
            return
        if is_aligned:
            for index, page in enumerate(pages[0]):
                words = [int(own[index].word) for own in pages]
                encoding.propagators.append(Somewhere(words, page.layout.mask_of(values)))
        elif len(scope) <= _MOST_MATCHED and all(pages):
            for value in values.values():
                places = [(v, only(value - distinct.offsets[i])) for i, v in enumerate(scope)]
                self._post_directly(Clause(places))

    def _values_in(self, distinct: Distinct) -> Domain:
        first = self.domains[distinct.scope[0]]
        if distinct.is_plain and all(self.domains[v] is first for v in distinct.scope):
            return first
        spans: list[tuple[int, int]] = []
        for i, variable in enumerate(distinct.scope):
            spans += self.domains[variable].shifted(distinct.offsets[i]).spans
        return union_of(spans)

    def matchings(self, may_rest: bool) -> list[Matching]:
        """Régin's propagator for each distinct that can have one."""
        found: list[Matching] = []
        for distinct in self.distincts:
            pages = [_pages_of(member) for member in self._numbers(distinct.scope)]
            if 2 < len(pages) <= _MOST_MATCHED and all(pages):
                found.append(Matching(pages, distinct.offsets, may_rest))
        return found


def _pages_of(number: Number) -> list[SmallNumber]:
    """The words that have a bit for each value; none for a number in digits."""
    if isinstance(number, SmallNumber):
        return [number]
    return number.pages if isinstance(number, PagedNumber) else []


def _words(numbers: list[SmallNumber]) -> list[int]:
    return [int(number.word) for number in numbers]


def _as_bit_indexes(rows: list[list[int]], columns: list[SmallNumber]) -> list[list[int]]:
    return [
        [int(highest_index(columns[i].layout.bit_of(value))) for i, value in enumerate(row)]
        for row in rows
    ]
