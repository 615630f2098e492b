"""Measures of how many solutions lie below a node. They steer the sampling, and cannot bias it.

The node's *volume* is the logarithm of the product of the declared variables' sizes. Its *chance*
is the logarithm of how likely the long sums are to hold, if their terms were chosen at random.
"""

from __future__ import annotations

from math import log
from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.core.rng import Rng
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.estimator.chance import Terms
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.constraints import Constraint, Linear, Reified
from puzzle_dsl.model.model import Model

_TRIALS: Final = 40  # by which to tell how often a flag is 1


class Factor:
    def __init__(self, numbers: list[Number], is_chance: bool) -> None:
        self.numbers: Final = numbers
        self.is_chance: Final = is_chance
        self.seen_at: i64 = -1  # the last step that changed it
        self.parent: i64 = -1  # the node whose logarithm `at_parent` is
        self.at_parent = 0.0

    def logarithm(self, store: Store) -> float:
        return log(float(self.numbers[0].size(store)))


@final
class _Sum(Factor):
    def __init__(
        self, linear: Linear, numbers: list[Number], leans: list[float], terms: Terms
    ) -> None:
        """Take a sum's `numbers`: its terms, and then its flag if it has one."""
        super().__init__(numbers, True)
        self.weights: Final = linear.weights
        self.bound: Final[i64] = linear.bound
        self.is_equation: Final = linear.relation == "=="
        self.leans: Final = leans
        self.defined: Number | None = None  # a term of which any value will do
        self.flag_value: i64 = -1  # the sum must hold only while the flag has this, if there is one
        self.terms: Final = terms

    def logarithm(self, store: Store) -> float:
        terms, bound = self.terms, self.bound
        flag = self.numbers[-1]
        if self.flag_value >= 0 and (flag.size(store) > 1 or flag.lower(store) != self.flag_value):
            return 0.0
        terms.clear()
        terms.work += len(self.numbers) >> 1
        for at in range(len(self.weights)):
            number = self.numbers[at]
            weight: i64 = self.weights[at]
            lower, upper = number.lower(store), number.upper(store)
            bound -= weight * (lower if weight > 0 else upper)
            if lower < upper and weight != 0:
                lean = self.leans[at] if weight > 0 else -self.leans[at]
                terms.add(abs(float(weight)), float(upper - lower + 1), lean)
        chance = terms.log_chance(float(bound), self.is_equation)
        return chance if self.defined is None else chance + log(float(self.defined.size(store)))


@final
class Outlook:
    def __init__(self, model: Model, engine: Engine, deadline: Deadline) -> None:
        self.store: Final = engine.store
        declared, numbers = len(model.rules.names), engine.numbers
        sums = [each for each in model.constraints() if is_long_sum(each)]
        self.terms: Final = Terms(max([len(each.scope) for each in sums], default=0))
        factors = [Factor([number], False) for number in numbers[:declared]]
        definitions = model.rules.definitions + model.definitions
        defining = {id(each) for each in definitions}
        flags = {v for each in sums for v in _linear_of(each).scope if _is_flag(model, v)}
        shares = _shares(model, definitions, sorted(flags), deadline) if flags else {}
        for each in sums:
            linear = _linear_of(each)
            own = [shares[variable] for variable in linear.scope if variable in flags]
            share = (sum(own) + 0.5 / _TRIALS) / (len(own) + 1.0 / _TRIALS)
            leans = [log(share / (1.0 - share)) if v in flags else 0.0 for v in each.scope]
            terms = [numbers[variable] for variable in each.scope]
            cases = [(linear, -1)] if each is linear else [(linear, 1), (linear.negation(), 0)]
            for case, flag_value in cases:
                if case.relation != "!=":
                    factor = _Sum(case, terms, leans, self.terms)
                    factor.flag_value = flag_value
                    if id(case) in defining:
                        factor.defined = numbers[max(case.scope)]
                    factors.append(factor)
        self.factors_of: Final[list[list[Factor]]] = [[] for _ in range(len(self.store.domain))]
        for any_factor in factors:
            for number in any_factor.numbers:
                for word in number.words:
                    self.factors_of[word].append(any_factor)
        self.changed: Final[list[Factor]] = []
        self.steps: i64 = 0
        self.volume = self.chance = 0.0  # what the last step added to each

    def step_back(self, parent: i64, with_chance: bool) -> None:
        """Undo the last level and measure it. `parent` is a number for the node before it."""
        store, changed = self.store, self.changed
        self.steps += 1
        self.volume = self.chance = 0.0
        for position in range(store.level_start[store.level], store.size):
            for factor in self.factors_of[store.changed[position]]:
                if factor.seen_at != self.steps and (with_chance or not factor.is_chance):
                    factor.seen_at = self.steps
                    changed.append(factor)
                    self._add(factor, factor.logarithm(store))
        store.backtrack(store.level - 1)
        while changed:
            factor = changed.pop()
            if factor.parent != parent:
                factor.parent, factor.at_parent = parent, factor.logarithm(store)
            self._add(factor, -factor.at_parent)

    def _add(self, factor: Factor, amount: float) -> None:
        if factor.is_chance:
            self.chance += amount
        else:
            self.volume += amount


def is_long_sum(constraint: Constraint) -> bool:
    """Whether the constraint has a part in a node's chance."""
    return isinstance(constraint, (Linear, Reified)) and len(_linear_of(constraint).scope) > 3


def _linear_of(constraint: Constraint) -> Linear:
    linear = constraint.linear if isinstance(constraint, Reified) else constraint
    assert isinstance(linear, Linear)
    return linear


def _is_flag(model: Model, variable: int) -> bool:
    domain = model.domains[variable]
    return variable >= len(model.rules.names) and domain.low == 0 and domain.high == 1


def _shares(
    model: Model, definitions: list[Constraint], flags: list[int], deadline: Deadline
) -> dict[int, float]:
    """How often each flag is 1 when the declared variables are chosen at random."""
    declared, rng = len(model.rules.names), Rng(0)
    engine = Engine(model.domains, definitions, declared, deadline, also_read=flags)
    shares = dict.fromkeys(flags, 0.0)
    for _ in range(_TRIALS):
        givens: list[Given] = []
        for variable, domain in enumerate(model.domains[:declared]):
            place = int(rng.fraction() * domain.size)
            for low, high in domain.spans:
                if 0 <= place <= high - low:
                    givens.append(Given(variable, low + place, 0, 0))
                place -= high - low + 1
        deadline.check()
        engine.start(givens, 0, deadline)
        values = engine.next_solution()
        for flag in flags:
            shares[flag] += (0.5 if values is None else float(values[flag])) / _TRIALS
    return shares
