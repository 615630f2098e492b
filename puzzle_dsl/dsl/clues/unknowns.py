"""A clue's `?`, which stands for whichever number makes its rule hold.

It is 0 or more, unless the puzzle has negative values, and has no upper limit.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.logic import as_term, conjoin, disjoin
from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.domain import interval
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.grid import HOLE
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.terms import (
    Compare,
    Quotient,
    Remainder,
    Sum,
    Term,
    Variable,
    Within,
    parts_of,
    variables_of,
)

Run = Callable[[list[object]], list[Requirement]]


def required_with_unknowns(
    interpreter: Interpreter, run: Run, arguments: list[object], unknown: list[int]
) -> list[Requirement]:
    """What `run` requires, where the arguments at the `unknown` indexes are `?`."""
    grid = interpreter.geometry().grid
    usual = grid.height * grid.width
    rules = interpreter.program.rules
    last_ones = [max(each.variables, default=HOLE) for each in rules.declarations]
    is_signed = any(rules.domains[variable].low < 0 for variable in last_ones if variable != HOLE)
    state = interpreter.state()
    try:
        required, reach = _with_variables(interpreter, run, arguments, unknown, usual, is_signed)
        if reach > usual:
            interpreter.recover(state)
            required = _with_variables(interpreter, run, arguments, unknown, reach, is_signed)[0]
        return required
    except Fault as fault:
        if fault.code is ErrorCode.NOT_FIXED:
            interpreter.recover(state)
            return _with_each_number(interpreter, run, arguments, unknown, usual)
        raise


def _with_variables(
    interpreter: Interpreter,
    run: Run,
    arguments: list[object],
    unknown: list[int],
    most: int,
    is_signed: bool,
) -> tuple[list[Requirement], int]:
    """The requirements with a hidden variable for each `?`, and the most that one could need."""
    domain = interval(-most if is_signed else 0, most)
    variables = [interpreter.new_hidden(domain) for _ in unknown]
    values = list(arguments)
    for at, variable in zip(unknown, variables, strict=True):
        values[at], variable.is_unknown = variable, True
    required, needed = run(values), 0
    for variable in variables:
        without = _without(required, variable)
        if without is None:
            needed = max([_reach(each.truth) for each in required])
        else:
            required = without
            interpreter.drop_hidden(variable)
    return required, needed


def _reach(truth: Term) -> int:
    """The number beyond which a larger `?` changes none of the truth's comparisons."""
    depends: dict[Term, bool] = {}
    largest = scale = 1

    def has_unknown(term: Term) -> bool:
        if isinstance(term, Variable):
            return term.is_unknown
        if term not in depends:
            depends[term] = any([has_unknown(operand) for operand in term.operands])  # noqa: C419
        return depends[term]

    for term in parts_of(truth, Term):
        if not has_unknown(term):
            largest = max(largest, -term.low, term.high)
        elif isinstance(term, Sum):
            others = [i for i, operand in enumerate(term.operands) if not has_unknown(operand)]
            rest = Sum([term.weights[i] for i in others], [term.operands[i] for i in others], 0)
            largest += max(-rest.low, rest.high) + abs(term.constant)
        elif isinstance(term, Within):
            largest = max(largest, -term.domain.low, term.domain.high)
        elif isinstance(term, (Quotient, Remainder)) and not has_unknown(term.operands[1]):
            scale *= max(1, -term.operands[1].low, term.operands[1].high)
    return min((largest + 1) * scale, limits.NUMBER) if has_unknown(truth) else 0


def _with_each_number(
    interpreter: Interpreter, run: Run, arguments: list[object], unknown: list[int], most: int
) -> list[Requirement]:
    """The requirement that the rule holds for one of the numbers up to `most` that it accepts."""
    state, figures = interpreter.state(), len(interpreter.figures)
    options: list[object] = []
    first: Requirement | None = None
    refusal: Fault | None = None
    for numbers in product(range(most + 1), repeat=len(unknown)):
        values = list(arguments)
        for at, number in zip(unknown, numbers, strict=True):
            values[at] = number
        try:
            required = run(values)
        except Fault as fault:
            interpreter.budget.spend(1)  # past a limit, this fails too
            interpreter.recover(state)
            refusal = fault
            continue
        del interpreter.figures[figures:]  # they would show one number
        if not required:
            return []
        first = first or required[0]
        options.append(conjoin([each.truth for each in required]))
    if first is None:
        assert refusal is not None
        raise refusal
    return [Requirement(as_term(disjoin(options)), first.place, first.subject, first.subject_size)]


def _without(required: list[Requirement], unknown: Variable) -> list[Requirement] | None:
    """The requirements without the one part that equates a `?` with an amount, which says nothing.

    None if the `?` has any other use.
    """
    kept: list[Requirement] = []
    uses = 0
    for each in required:
        parts = conjuncts(each.truth)
        others = [part for part in parts if unknown not in variables_of(part)]
        uses += len(parts) - len(others)
        if uses > 1 or not all(part in others or _only_names(part, unknown) for part in parts):
            return None
        if others:
            truth = each.truth if len(others) == len(parts) else as_term(conjoin(list(others)))
            kept.append(Requirement(truth, each.place, each.subject, each.subject_size))
    return kept


def _only_names(truth: Term, unknown: Variable) -> bool:
    if not isinstance(truth, Compare) or truth.relation != "==" or unknown not in truth.operands:
        return False
    other = truth.operands[1] if truth.operands[0] is unknown else truth.operands[0]
    return (other.low >= 0 or unknown.low < 0) and unknown not in variables_of(other)
