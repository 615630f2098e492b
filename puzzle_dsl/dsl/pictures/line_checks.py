"""What a drawn line cannot show: which of two starts is meant, and a rule's number."""

from __future__ import annotations

from random import Random
from typing import Final, final

from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.logic import as_term
from puzzle_dsl.dsl.evaluate.values import Budget, Scope
from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.dsl.pictures.lines import DrawnCall, as_statement, leading_parameters
from puzzle_dsl.dsl.syntax.tree import Node, names_in
from puzzle_dsl.model.drawn import Figure
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.terms import NO_CLAIM, Bounds, Term, Variable, variables_of

_EFFORT: Final = 200_000  # parts of terms that are evaluated for one line, about
_ROUNDS: Final = 8
_MOST_VALUES: Final = 64  # that are tried for a variable


def refuse_number(rule: Node) -> None:
    """Refuses a rule that shows a leading parameter to be no cell.

    Its prose would give the parameter's value; or it is the library's, which draws all its cells.
    """
    nodes = [rule]
    for node in nodes:
        nodes.extend(node.children)
    prose = " ".join([node.children[0].text for node in nodes if node.kind == "prose"])
    calls = [node.children for node in nodes if node.kind == "call"]
    draws = [call[2] for call in calls if call[0].text == "draw" and len(call) > 2]
    drawn = [name for cells in draws for name in names_in(cells)]
    for name in leading_parameters(rule):
        if "{" + name + "}" in prose or (rule.place.is_in_library() and name not in drawn):
            call = f"{rule.children[0].text}({', '.join(leading_parameters(rule))}, ...)"
            raise Fault(f"a picture cannot give {quoted(name)}; write each line as a call, {call}")


def doubt_of_number(call: DrawnCall, rule: Node, figures: list[Figure]) -> str:
    """A warning, unless the rule draws the cells that its leading parameters get."""
    drawn = {cell for figure in figures for cell in figure.cells}
    for name, cell in zip(leading_parameters(rule), call[1], strict=False):
        if cell not in drawn:
            advice = "if that is a number, write the line as a call; if not, let the rule draw it"
            return f"a cell of this line is taken for {quoted(name)}; {advice}"
    return ""


def check_both_ways(call: DrawnCall, interpreter: Interpreter, scope: Scope) -> None:
    """Refuses a line with a start at each end, unless its rule is the same from either."""
    state, figures = interpreter.state(), len(interpreter.figures)
    forward, backward = [
        as_term(interpreter.truth(as_statement(call, is_backward).children[0], scope))
        for is_backward in (False, True)
    ]
    interpreter.recover(state)
    del interpreter.figures[figures:]
    if forward.claim != NO_CLAIM or _Witness(forward, backward, interpreter.budget).is_found():
        advice = "mark just one, or write each line as a call"
        raise Fault(f"this line has two starts, but {call[0]} has a direction; {advice}")


@final
class _Witness:
    """A short search for values under which one truth holds and another does not."""

    def __init__(self, holding: Term, failing: Term, budget: Budget) -> None:
        self.holding: Final = holding
        self.failing: Final = failing
        self.budget: Final = budget
        found = {each.index: each for term in (holding, failing) for each in variables_of(term)}
        self.variables: Final = list(found.values())
        self.random: Final = Random(0)

    def is_found(self) -> bool:
        cost = self.holding.weight + self.failing.weight
        tries = max(_EFFORT // _ROUNDS // cost, _ROUNDS * len(self.variables))
        return any(self._search(at, tries, cost) for at in range(_ROUNDS))

    def _search(self, order: int, tries: int, cost: int) -> bool:
        ranges: dict[int, Bounds] = {}
        untried: list[list[int]] = []  # for each variable that has a value
        for _ in range(tries):
            self.budget.spend(1 + (cost >> 4))
            if bounds(self.holding, ranges)[1] == 1 and bounds(self.failing, ranges)[0] == 0:
                if len(untried) == len(self.variables):
                    return True
                untried.append(self._values_of(self.variables[len(untried)], order))
            while untried and not untried[-1]:
                untried.pop()
                del ranges[self.variables[len(untried)].index]
            if not untried:
                break
            value = untried[-1].pop()
            ranges[self.variables[len(untried) - 1].index] = value, value
        return False

    def _values_of(self, variable: Variable, order: int) -> list[int]:
        """Rising in the first round, falling in the second, and then shuffled."""
        values: list[int] = []
        for low, high in variable.domain.spans[:_MOST_VALUES]:
            values += range(low, min(high + 1, low + _MOST_VALUES - len(values)))
        if order > 1:
            self.random.shuffle(values)
        return values if order == 1 else values[::-1]
