"""Incremental solving: one engine answers many questions, each under assumptions.

An optional clue is guarded by a selector literal, so learnt clauses hold for every question.
"""

from typing import Final, final

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import WrongSolution
from puzzle_dsl.engine.core.store import IS_0, IS_1
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.posting.encoding import WordLiteral
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.model import Model


@final
class IncrementalSolver:
    """A solver whose `movable` clues can be switched on and off, by index in `Model.all_clues`."""

    def __init__(self, model: Model, movable: list[int], seed: int, deadline: Deadline) -> None:
        self.clues: Final = model.all_clues()
        self.always: Final = model.rules.definitions + model.definitions
        for requirement in model.rules.requirements:
            self.always.extend(requirement.constraints)
        self.givens: Final[list[Given]] = []
        self.constraints_of: Final[dict[int, list[Constraint]]] = {}
        is_movable = set(movable)
        for index, clue in enumerate(self.clues):
            if index in is_movable:
                if not isinstance(clue, Given):
                    self.constraints_of[index] = clue.constraints()
            elif isinstance(clue, Given):
                self.givens.append(clue)
            else:
                self.always.extend(clue.constraints())
        conditional = list(self.constraints_of.values())
        declared = len(model.rules.names)
        self.engine: Final = Engine(
            model.domains, self.always, declared, deadline, conditional=conditional
        )
        if model.hidden:
            self.engine.hide_all_but(declared)
        self.selector_of: Final = dict(zip(self.constraints_of, self.engine.selectors, strict=True))
        self.engine.start(self.givens, seed, deadline)

    def _assume(self, active: list[int], more: list[WordLiteral], wants_core: bool) -> list[int]:
        """Assume the active clues and further literals. Return the clue behind each assumption."""
        literals: list[WordLiteral] = []
        owners: list[int] = []
        for index in active:
            clue = self.clues[index]
            if isinstance(clue, Given):
                own = self.engine.numbers[clue.variable].literals_for(clue.value)
            else:
                own = [(self.selector_of[index], IS_1)]
            literals += own
            owners += [index] * len(own)
        if self.selector_of:
            on = set(active)
            literals += [
                (word, IS_0) for index, word in self.selector_of.items() if index not in on
            ]
        self.engine.search.assume(literals + more, wants_core)
        return owners

    def _next(self, active: list[int]) -> list[int] | None:
        values = self.engine.next_solution()
        if values is not None and not self._holds(values, active):
            raise WrongSolution("native", values)
        return values

    def _holds(self, values: list[int], active: list[int]) -> bool:
        for index in active:
            clue = self.clues[index]
            if isinstance(clue, Given):
                if values[clue.variable] != clue.value:
                    return False
            elif not all(constraint.holds(values) for constraint in self.constraints_of[index]):
                return False
        has_givens = all(values[given.variable] == given.value for given in self.givens)
        return has_givens and all(constraint.holds(values) for constraint in self.always)

    def solutions(self, active: list[int], fixed: list[Given], limit: int) -> list[list[int]]:
        """Some solutions in which the active clues and the further givens hold."""
        numbers = self.engine.numbers
        more = [each for g in fixed for each in numbers[g.variable].literals_for(g.value)]
        self._assume(active, more, False)
        found: list[list[int]] = []
        while len(found) < limit and (values := self._next(active)) is not None:
            found.append(values)
        return found

    def solutions_within(self, masks: list[int], fixed: Given) -> list[list[int]]:
        """One solution within the masks, or none. `masks` are by variable, and 0 says nothing."""
        numbers = self.engine.numbers
        known = [(numbers[variable].words[0], mask) for variable, mask in enumerate(masks) if mask]
        self._assume([], known + numbers[fixed.variable].literals_for(fixed.value), False)
        values = self._next([])
        return [] if values is None else [values]

    def solution_without(self, variable: int, value: int) -> list[int] | None:
        for word, mask in self.engine.numbers[variable].literals_for(value):
            self._assume([], [(word, ~mask)], False)
            if (values := self._next([])) is not None:
                return values
        return None

    def unsat_core(self, active: list[int]) -> list[int] | None:
        """Some of these clues that cannot hold together, or None if all of them can."""
        owners = self._assume(active, [], True)
        if self._next(active) is not None:
            return None
        return sorted({owners[at] for at in self.engine.search.core if at < len(owners)})

    def needs(self, active: list[int], dropped: list[int]) -> bool:
        """Whether dropping these clues from a unique puzzle would let in a second solution."""
        clue = self.clues[dropped[0]]
        if len(dropped) == 1 and isinstance(clue, Given):
            literals = self.engine.numbers[clue.variable].literals_for(clue.value)
            if len(literals) == 1:
                self._assume(active, [(literals[0][0], ~literals[0][1])], False)
                return self._next(active) is not None
        return len(self.solutions(active, [], 2)) > 1

    def prefer(self, variable: int, value: int) -> None:
        """Try this value first from now on."""
        for word, mask in self.engine.numbers[variable].literals_for(value):
            self.engine.search.heuristics.polarity.saved[word] = mask
