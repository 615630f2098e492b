"""Whether a puzzle that was written and read back requires what the first one does."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.common.registry import WRITERS
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.everywhere import evaluate_everywhere
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.terms import (
    All,
    Some,
    Sum,
    Term,
    Variable,
    variables_of,
)

_MOST_ROWS = 256  # a truth with so few assignments is compared by those that it forbids


def check_by_reading_back(model: Model, text: str, to: str) -> None:
    """Refuse a text in the format `to` that does not read as the model."""
    try:
        copy = Entry(model.source.name, "", 1, 1, text.strip(), to).compile({})
        cause = difference(model, copy)
    except PuzzleError as error:
        cause = f"it could not be read again: {error.message}"
    if cause:
        message = WRITERS[to].refusal or f"this cannot be written as {to}: {cause}"
        raise PuzzleError(message, model.source.name)


def difference(model: Model, copy: Model) -> str:
    """Describe a rule or a clue that only one of the models has; "" if there is none."""
    declared = len(model.rules.names)
    domains = [[domain.spans for domain in each.domains[:declared]] for each in (model, copy)]
    if model.rules.names != copy.rules.names or domains[0] != domains[1]:
        return "it would have another grid"
    forms = _Forms()
    own, theirs = dict(forms.required_by(model)), dict(forms.required_by(copy))
    for verb, one, other in (("lose", own, theirs), ("gain", theirs, own)):
        if odd := one.keys() - other.keys():
            return f"it would {verb} a rule or a clue about {_names(model, one[odd.pop()])}"
    return ""


def _names(model: Model, variables: list[int]) -> str:
    names = model.rules.names
    return ", ".join([names[v] for v in variables if v < len(names)][:3]) or "the whole puzzle"


class _Forms:
    """A numbering of terms, in which two that differ only in their parts' order get one number."""

    def __init__(self) -> None:
        self._numbers: dict[object, int] = {}
        self._of_term: dict[Term, int] = {}

    def required_by(self, model: Model) -> Iterator[tuple[object, list[int]]]:
        """Yield a hashable form of each thing that the model requires, with its variables."""
        for given in model.givens:
            yield (given.variable, given.value), [given.variable]
        for requirement in model.requirements():
            for truth in conjuncts(requirement.truth):
                scope = sorted(variables_of(truth), key=lambda variable: variable.index)
                indexes = [variable.index for variable in scope]
                if prod(variable.domain.size for variable in scope) > _MOST_ROWS:
                    yield self._number(truth), indexes
                    continue
                for row, holds in zip(*evaluate_everywhere(truth, scope), strict=True):
                    if not holds:
                        yield (tuple(indexes), row), indexes

    def _number(self, term: Term) -> int:
        if term not in self._of_term:
            parts = [self._number(operand) for operand in term.operands]
            form: object
            if isinstance(term, Variable):
                form = term.index
            elif isinstance(term, Sum):
                form = term.constant, tuple(sorted(zip(parts, term.weights, strict=True)))
            else:
                parts = sorted(parts) if isinstance(term, (All, Some, AllDiffer)) else parts
                form = _plain(term.detail()), tuple(parts)
            self._of_term[term] = self._numbers.setdefault((type(term), form), len(self._numbers))
        return self._of_term[term]


def _plain(detail: object) -> object:
    """A term's detail as hashable data. A graph is left out, as the operands hold it."""
    if isinstance(detail, (list, tuple)):
        return tuple(map(_plain, detail))
    if isinstance(detail, Dfa):
        return _plain([detail.moves, detail.accepting])
    if isinstance(detail, Domain):
        return detail.spans
    return detail if isinstance(detail, (int, str)) else None
