"""A setter's questions, put to CP-SAT. Nothing here uses the product.

Each question builds one model, with a literal for each clue, and every solution that is found
answers for as many values as it can.
"""

from __future__ import annotations

from collections.abc import Iterable

from ortools.sat.python import cp_model
from rivals import cpsat_rules, post_seen
from squares import Square

Clue = tuple[str, object]


class _Questions:
    def __init__(self, p: Square) -> None:
        self.model, self.x = cpsat_rules(p, {})
        self.on: dict[Clue, cp_model.IntVar] = {}
        for cell, value in p.givens.items():
            self._post(("given", cell), self.x[cell] == value)
        for a, b in p.less:
            self._post(("less", (a, b)), self.x[a] < self.x[b])
        for place, count in p.margins.items():
            self._post(
                ("margin", place), post_seen(self.model, self.x, p.line(*place), p.n) == count
            )
        self.solver = cp_model.CpSolver()
        self.solver.parameters.num_workers = 1

    def _post(self, clue: Clue, truth: cp_model.BoundedLinearExpression) -> None:
        self.on[clue] = self.model.new_bool_var("")
        self.model.add(truth).only_enforce_if(self.on[clue])

    def with_clues(self, clues: Iterable[Clue]) -> cp_model.CpModel:
        """Fixed, not assumed, so that presolve can use them."""
        model, kept = self.model.clone(), set(clues)
        model.add_bool_and([on if clue in kept else ~on for clue, on in self.on.items()])
        return model

    def solve(self, model: cp_model.CpModel) -> list[int] | None:
        if self.solver.solve(model) == cp_model.INFEASIBLE:
            return None
        return [self.solver.value(each) for each in self.x]

    def forbid(self, model: cp_model.CpModel, seen: list[set[int]]) -> None:
        """Some cell must take a value that it has not been seen with."""
        is_new = [model.new_bool_var("") for _ in seen]
        for cell, values, flag in zip(self.x, seen, is_new, strict=True):
            others = cp_model.Domain.from_values(sorted(values)).complement()
            model.add_linear_expression_in_domain(cell, others).only_enforce_if(flag)
        model.add_bool_or(is_new)

    def other_than(self, solution: list[int], model: cp_model.CpModel) -> list[int] | None:
        self.forbid(model, [{value} for value in solution])
        return self.solve(model)


def candidates(p: Square) -> list[list[int]]:
    ask = _Questions(p)
    seen: list[set[int]] = [set() for _ in ask.x]
    while True:
        model = ask.with_clues(ask.on)
        if seen[0]:
            ask.forbid(model, seen)
            for cell, values in zip(ask.x, seen, strict=True):
                if unseen := set(range(1, p.n + 1)) - values:
                    model.add_hint(cell, max(unseen))
        solution = ask.solve(model)
        if solution is None:
            return [sorted(values) for values in seen]
        for values, value in zip(seen, solution, strict=True):
            values.add(value)


def diagnose(p: Square) -> tuple[int, list[object]]:
    """0, 1 or 2 solutions; and the clues that clash, the spare ones, or the cells to give."""
    ask = _Questions(p)
    solution = ask.solve(ask.with_clues(ask.on))
    if solution is None:
        return 0, [*_conflict(ask)]
    if ask.other_than(solution, ask.with_clues(ask.on)) is None:
        return 1, [clue for clue in ask.on if _is_spare(ask, clue, solution)]
    return 2, [*_remedy(ask, solution)]


def _conflict(ask: _Questions) -> list[Clue]:
    model = ask.model.clone()
    model.add_assumptions(ask.on.values())
    ask.solve(model)
    core = set(ask.solver.sufficient_assumptions_for_infeasibility())
    conflict = [clue for clue, on in ask.on.items() if on.index in core]
    for clue in list(conflict):
        rest = [other for other in conflict if other != clue]
        if ask.solve(ask.with_clues(rest)) is None:
            conflict = rest
    return conflict


def _is_spare(ask: _Questions, clue: Clue, solution: list[int]) -> bool:
    model = ask.with_clues(set(ask.on) - {clue})
    kind, cell = clue
    if kind != "given":
        return ask.other_than(solution, model) is None
    model.add(ask.x[cell] != solution[cell])
    return ask.solve(model) is None


def _remedy(ask: _Questions, solution: list[int]) -> list[int]:
    def rival(given: list[int]) -> list[int] | None:
        model = ask.with_clues(ask.on)
        for cell in given:
            model.add(ask.x[cell] == solution[cell])
        return ask.other_than(solution, model)

    given: list[int] = []
    while other := rival(given):
        apart = [cell for cell, value in enumerate(other) if value != solution[cell]]
        given.append(apart[len(apart) // 2])
    for cell in given[:-1]:
        if rival(rest := [other for other in given if other != cell]) is None:
            given = rest
    return given
