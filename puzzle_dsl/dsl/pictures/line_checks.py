"""What a drawn line cannot show: which of two starts is meant, and a rule's number."""

from __future__ import annotations

from random import Random
from typing import Final, final

from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.logic import as_term
from puzzle_dsl.dsl.evaluate.scope import Scope
from puzzle_dsl.dsl.evaluate.values import Budget
from puzzle_dsl.dsl.pictures.lines import DrawnCall, Path, as_statement, leading_parameters
from puzzle_dsl.dsl.syntax.tree import Node, names_in, nodes_of
from puzzle_dsl.model.domain import interval
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.terms import Bounds, Term, Variable, variables_of

_EFFORT: Final = 100_000  # parts of terms that are evaluated for one line, about
_ROUNDS: Final = 8
_SHORT: Final = 3
_MOST_VALUES: Final = 256  # that are tried for a variable: the least and the greatest


def refuse_number(rule: Node) -> None:
    """Refuse a rule that shows a leading parameter to be no cell.

    Its prose would give the parameter's value; or it is the library's, which draws all its cells.
    """
    prose = " ".join([node.children[0].text for node in nodes_of("prose", rule)])
    calls = [node.children for node in nodes_of("call", rule)]
    draws = [call[2] for call in calls if call[0].text == "draw" and len(call) > 2]
    drawn = [name for cells in draws for name in names_in(cells)]
    for name in leading_parameters(rule):
        if "{" + name + "}" in prose or (rule.place.is_in_library() and name not in drawn):
            call = f"{rule.children[0].text}({', '.join(leading_parameters(rule))}, ...)"
            raise Fault(f"a picture cannot give {quoted(name)}; write each line as a call, {call}")


def doubt_of_number(call: DrawnCall, rule: Node, figures: list[Figure]) -> str:
    """A warning, unless the rule draws the cells that its leading parameters get."""
    drawn = {cell for figure in figures for cell in figure.cells}
    for name, cell in zip(leading_parameters(rule), call.path, strict=False):
        if cell not in drawn:
            advice = "if that is a number, write the line as a call; if not, let the rule draw it"
            return f"a cell of this line is taken for {quoted(name)}; {advice}"
    return ""


def check_both_ways(call: DrawnCall, interpreter: Interpreter, scope: Scope) -> None:
    """Refuse a line with a start at each end, unless its rule is the same from either.

    Its first few cells are tried too, since a line that is too long may hold in neither direction.
    """
    for length in [*range(2, min(len(call.path), _SHORT + 1)), len(call.path)]:
        if _has_direction(call, call.path[:length], interpreter, scope):
            advice = "mark just one, or write each line as a call"
            raise Fault(f"this line has two starts, but {call.rule} has a direction; {advice}")


def _has_direction(call: DrawnCall, path: Path, interpreter: Interpreter, scope: Scope) -> bool:
    """Whether the call means something else with the path reversed. It has no effects."""
    state, figures = interpreter.state(), len(interpreter.figures)
    notices, prose = dict(interpreter.notices), dict(interpreter.prose)
    try:
        forward = as_term(interpreter.truth(as_statement(call, path).children[0], scope))
        first_hidden = len(interpreter.domains)
        backward = as_term(interpreter.truth(as_statement(call, path[::-1]).children[0], scope))
    except Fault:  # the rule takes no line of this length
        interpreter.budget.spend(1)  # past a limit, this fails too
        return False
    finally:
        interpreter.recover(state)
        del interpreter.figures[figures:]
        interpreter.notices.clear()
        interpreter.notices.update(notices)
        interpreter.prose.clear()
        interpreter.prose.update(prose)
    return _Witness(forward, backward, first_hidden, interpreter.budget).is_found()


@final
class _Witness:
    """A short search for values under which one truth holds and another cannot.

    The variables from `first_hidden` on are the hidden ones of the other truth.
    """

    def __init__(self, holding: Term, failing: Term, first_hidden: int, budget: Budget) -> None:
        self.holding: Final = holding
        self.failing: Final = failing
        self.budget: Final = budget
        found = {each.index: each for term in (holding, failing) for each in variables_of(term)}
        self.variables: Final = [each for each in found.values() if each.index < first_hidden]
        self.hidden: Final = [each for each in found.values() if each.index >= first_hidden]
        self.random: Final = Random(0)
        self.cost: Final = holding.weight + failing.weight
        self.tries = 0  # that are left in this round

    def is_found(self) -> bool:
        for order in range(_ROUNDS):
            self.tries = max(_EFFORT // _ROUNDS // self.cost, _ROUNDS * len(self.variables))
            if self._search(False, {}, order):
                return True
        return False

    def _search(self, is_defence: bool, ranges: dict[int, Bounds], order: int) -> bool:
        """Whether it finds a witness; or in defence, hidden values for the other truth."""
        variables = self.hidden if is_defence else self.variables
        untried: list[list[int]] = []  # for each variable that has a value
        while self.tries > 0:
            self.tries -= 1
            self.budget.spend(1 + (self.cost >> 4))
            surely, maybe = bounds(self.failing, ranges)
            if maybe if is_defence else not surely and bounds(self.holding, ranges)[1]:
                if len(untried) < len(variables):
                    untried.append(self._values_of(variables[len(untried)], order))
                elif is_defence or not self._search(True, dict(ranges), order):
                    return is_defence or self.tries > 0
            while untried and not untried[-1]:
                untried.pop()
                del ranges[variables[len(untried)].index]
            if not untried:
                break
            value = untried[-1].pop()
            ranges[variables[len(untried) - 1].index] = value, value
        return False

    def _values_of(self, variable: Variable, order: int) -> list[int]:
        """The values to try: rising in the first round, falling in the second, then shuffled."""
        domain = variable.domain
        if domain.size > _MOST_VALUES:
            half = _MOST_VALUES // 2
            middle = interval(domain.low + half, domain.high - half)
            domain = domain.without(middle)
        values = list(domain.values())
        if order > 1:
            self.random.shuffle(values)
        return values if order == 1 else values[::-1]
