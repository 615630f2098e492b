"""A model as textbooks see it: declared variables, arcs between pairs, and other constraints."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.core.bits import ALL_BITS, WORD_BITS, as_vec, bit, highest_index
from puzzle_dsl.engine.core.store import DECISION
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.small import SmallNumber
from puzzle_dsl.engine.propagators.delegate import Delegate
from puzzle_dsl.engine.propagators.pair import Relation, supported_by
from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.everywhere import evaluate_everywhere
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.globals.predicate import Satisfies
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.terms import Compare, Term, Variable, variables_of

# A distinct of n makes n * n arcs.
_LONGEST_PAIRWISE: Final = 128
# Reasons go down from here: one for each variable as an arc's source, then one for each check.
_FIRST_REASON: Final = -2


@final
class Arc:
    """Which of the target's values the source's values allow."""

    def __init__(self, source: i64, target: i64, supports: vec[i64]) -> None:
        self.source: Final = source
        self.target: Final = target
        self.supports = supports  # by bit of the source; empty for "differs"
        self.reverse: Arc = self
        self.reason: Final = _FIRST_REASON - source
        self.rank: i64 = -1  # its place in AC-3's queue, while it is there

    def allowed(self, source_values: i64) -> i64:
        if len(self.supports) > 0:
            return supported_by(self.supports, source_values)
        if source_values & (source_values - 1):
            return ALL_BITS
        return ALL_BITS & ~source_values


@final
class Check:
    """A constraint that is not a pair of small variables."""

    def __init__(self, truth: Term, scope: list[int], requirement: Requirement) -> None:
        self.truth: Final = truth
        self.scope: Final = scope
        self.requirement: Final = requirement
        self.reason: i64 = DECISION
        self.delegate: Delegate | None = None  # a user's propagator, for forward checking


@final
class ConstraintGraph:
    def __init__(self, model: Model, numbers: list[Number], deadline: Deadline) -> None:
        """Build it on the declared variables' `numbers`, which every engine lays out alike."""
        self.numbers: Final = numbers
        words = [int(each.word) if isinstance(each, SmallNumber) else -1 for each in numbers]
        self.word_of: Final = as_vec(words)  # by variable; -1 for a wide one
        self.variable_of: Final = {word: v for v, word in enumerate(words) if word >= 0}
        self.arcs_from: Final[list[list[Arc]]] = [[] for _ in numbers]
        self.checks: Final[list[Check]] = []
        self.checks_on: Final[list[list[Check]]] = [[] for _ in numbers]
        self._differing: Final[set[tuple[int, int]]] = set()
        for requirement in model.visible_requirements():
            for truth in conjuncts(requirement.truth):
                deadline.check()
                self._add(truth, requirement)

    def variables_behind(self, reason: i64) -> list[int]:
        index = int(_FIRST_REASON - reason)
        if index < len(self.numbers):
            return [index]
        return self.checks[index - len(self.numbers)].scope

    def degree(self, variable: int) -> int:
        """How many constraints the variable shares with others, a distinct counting by pairs."""
        wider = [check for check in self.checks_on[variable] if len(check.scope) > 1]
        return len(self.arcs_from[variable]) + len(wider)

    def merge_parallel_arcs(self) -> None:
        """Make the first arc between two variables allow only what all of them do."""
        for arcs in self.arcs_from:
            first_to: dict[int, Arc] = {}
            for arc in arcs:
                first = first_to.setdefault(arc.target, arc)
                if first is not arc:
                    both = [first.allowed(bit(i)) & arc.allowed(bit(i)) for i in range(WORD_BITS)]
                    first.supports = vec[i64](both)

    def _add(self, truth: Term, requirement: Requirement) -> None:
        scope, operands = variables_of(truth), truth.operands
        is_small = all(self.word_of[variable.index] >= 0 for variable in scope)
        is_unequal = isinstance(truth, Compare) and truth.relation == "!="
        if is_unequal and self._differ(operands[0], operands[1]):
            return
        if is_small and isinstance(truth, AllDiffer) and _splits_into_pairs(truth):
            for j, one in enumerate(operands):
                for other in operands[:j]:
                    if not self._differ(other, one):
                        self._add(Compare(other, "!=", one), requirement)
        elif isinstance(truth, Satisfies) and truth.predicate.has_propagator:
            check = self._add_check(truth, truth.variables, requirement)
            numbers = [self.numbers[variable] for variable in check.scope]
            check.delegate = Delegate(truth.predicate, numbers, [v.domain for v in truth.variables])
            check.delegate.reason = check.reason
        elif is_small and len(scope) == 2:
            relation = self._relation(truth, scope[0], scope[1])
            self._add_arcs(scope[0].index, scope[1].index, relation.forward, relation.backward)
        else:
            self._add_check(truth, scope, requirement)

    def _add_check(self, truth: Term, scope: list[Variable], requirement: Requirement) -> Check:
        check = Check(truth, [variable.index for variable in scope], requirement)
        check.reason = _FIRST_REASON - len(self.numbers) - len(self.checks)
        self.checks.append(check)
        for variable in scope:
            self.checks_on[variable.index].append(check)
        return check

    def _differ(self, one: Term, other: Term) -> bool:
        """Add the commonest kind of arc, once for a pair. False if these two do not fit it."""
        if not isinstance(one, Variable) or not isinstance(other, Variable) or one is other:
            return False
        first, second = self.numbers[one.index], self.numbers[other.index]
        if not isinstance(first, SmallNumber) or not isinstance(second, SmallNumber):
            return False
        if first.layout is not second.layout:
            return False
        pair = (min(one.index, other.index), max(one.index, other.index))
        if pair not in self._differing:
            self._differing.add(pair)
            self._add_arcs(one.index, other.index, vec[i64](), vec[i64]())
        return True

    def _relation(self, truth: Term, first: Variable, second: Variable) -> Relation:
        rows, holds = evaluate_everywhere(truth, [first, second])
        allowed = [row for i, row in enumerate(rows) if holds[i]]
        pairs = [[self._index(first, row[0]), self._index(second, row[1])] for row in allowed]
        return Relation(as_vec([index for pair in pairs for index in pair]))

    def _index(self, variable: Variable, value: int) -> int:
        number = self.numbers[variable.index]
        assert isinstance(number, SmallNumber)
        return highest_index(number.layout.bit_of(value))

    def _add_arcs(self, one: int, other: int, forward: vec[i64], backward: vec[i64]) -> None:
        there, back = Arc(one, other, forward), Arc(other, one, backward)
        there.reverse, back.reverse = back, there
        self.arcs_from[one].append(there)
        self.arcs_from[other].append(back)


def _splits_into_pairs(distinct: AllDiffer) -> bool:
    operands = distinct.operands
    return len(operands) <= _LONGEST_PAIRWISE and all(len(variables_of(o)) <= 1 for o in operands)
