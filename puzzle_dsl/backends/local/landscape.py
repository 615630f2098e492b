"""The states and moves of local search.

A *permutation group* is a distinct with as many values as variables. Some that do not overlap are
always kept true, by moving only through swaps inside them. A variable in none changes by itself.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.local.costs import Cost, cost_of
from puzzle_dsl.base.deadline import check_deadline_in_force
from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.rng import Rng
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.terms import Term, Variable

NO_VARIABLE: Final = -1
_GUESSES_AT_A_CONFLICT: Final = 20


@final
class _Use:
    def __init__(self, cost: Cost, position: i64) -> None:
        self.cost: Final = cost
        self.position: Final = position


@final
class Landscape:
    """The state and its moves. A move is a variable, and the index of a partner or a new value."""

    def __init__(self, model: Model, rng: Rng) -> None:
        count = len(model.rules.names)
        self.rng: Final = rng
        self.values: Final = filled(count, 0)
        self.total: i64 = 0
        self.choices: Final[list[list[int]]] = [[] for _ in range(count)]  # values, outside groups
        self.partners: Final[list[list[int]]] = [[] for _ in range(count)]  # itself too
        self.groups: Final[list[tuple[list[int], list[int]]]] = []  # open variables, missing values
        self.costs: Final[list[Cost]] = []
        self.uses: Final[list[list[_Use]]] = [[] for _ in range(count)]
        self.scale = 0  # the paper's n squared: the size of a group
        self.has_clashing_givens = False

        given: dict[int, int] = {}
        for each in model.givens:
            self.values[each.variable] = each.value
            self.has_clashing_givens |= given.setdefault(each.variable, each.value) != each.value
        grouped: set[int] = set()
        # The last come first, because a Sudoku states its boxes last and the paper swaps in boxes.
        for requirement in model.requirements()[::-1]:
            for truth in conjuncts(requirement.truth):
                if not self._take_as_group(truth, given, grouped):
                    self._add_cost(cost_of(truth))
        for variable in range(count):
            if variable not in grouped and variable not in given:
                self.choices[variable] = model.domains[variable].values()
        self.movable: Final = vec[i64]([v for v in range(count) if self.move_count(v) > 1])
        self.scale = self.scale or count

    def _add_cost(self, cost: Cost) -> None:
        check_deadline_in_force()
        self.costs.append(cost)
        for position, variable in enumerate(cost.scope):
            self.uses[variable].append(_Use(cost, position))

    def _take_as_group(self, truth: Term, given: dict[int, int], grouped: set[int]) -> bool:
        members = [operand for operand in truth.operands if isinstance(operand, Variable)]
        scope = [member.index for member in members]
        if not isinstance(truth, AllDiffer) or not members or len(set(scope)) < len(truth.operands):
            return False
        domain = members[0].domain
        if domain.size != len(members) or any(m.domain.spans != domain.spans for m in members):
            return False
        taken = [given[variable] for variable in scope if variable in given]
        if not grouped.isdisjoint(scope) or len(set(taken)) < len(taken):
            return False
        grouped.update(scope)
        free = [variable for variable in scope if variable not in given]
        self.groups.append((free, [value for value in domain.values() if value not in taken]))
        for variable in free:
            self.partners[variable] = free
        self.scale = max(self.scale, len(scope))
        return True

    def scatter(self) -> None:
        values, rng = self.values, self.rng
        for free, missing in self.groups:
            for at, variable in enumerate(free):
                other = free[rng.below(at + 1)]
                values[variable] = values[other]
                values[other] = missing[at]
        for variable, choices in enumerate(self.choices):
            if choices:
                values[variable] = choices[rng.below(len(choices))]
        self.total = 0
        for cost in self.costs:
            self.total += cost.reset(values)

    def move_count(self, variable: i64) -> i64:
        return len(self.partners[variable]) + len(self.choices[variable])

    def partner(self, variable: i64, move: i64) -> i64:
        """The other variable of a swap, or the variable itself where the move is no swap."""
        if self.partners[variable]:
            return self.partners[variable][move]
        return variable

    def value_after(self, variable: i64, move: i64) -> i64:
        if self.partners[variable]:
            return self.values[self.partners[variable][move]]
        return self.choices[variable][move]

    def put(self, variable: i64, partner: i64, value: i64) -> None:
        """Make a move. Putting the old value back in the same way undoes it."""
        if partner != variable:
            self._set(partner, self.values[variable])
        self._set(variable, value)

    def _set(self, variable: i64, value: i64) -> None:
        old = self.values[variable]
        self.values[variable] = value
        for use in self.uses[variable]:
            self.total += use.cost.change(use.position, old, self.values)

    def random_conflicting(self) -> i64:
        movable = self.movable
        if len(movable) == 0:
            return NO_VARIABLE
        for _ in range(_GUESSES_AT_A_CONFLICT):
            variable = movable[self.rng.below(len(movable))]
            if self._is_conflicting(variable):
                return variable
        chosen: i64 = NO_VARIABLE
        seen: i64 = 0
        for variable in movable:
            if self._is_conflicting(variable):
                seen += 1
                if self.rng.below(seen) == 0:
                    chosen = variable
        return chosen

    def _is_conflicting(self, variable: i64) -> bool:
        return any(use.cost.blames(use.position, self.values) for use in self.uses[variable])
