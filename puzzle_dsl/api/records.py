"""A model's variables, constraints and clues as plain, read-only data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from types import MappingProxyType
from typing import Any

from puzzle_dsl.model.clues import Absence, Clue, Given, ItemClue, Requirement, Statement
from puzzle_dsl.model.domain import Domain, only
from puzzle_dsl.model.geometry import Position
from puzzle_dsl.model.label import NO_LABEL
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Constant, Term, variables_of
from puzzle_dsl.questions.oracle import cells_of
from puzzle_dsl.questions.wording import clue_name, quoted_comment

_MOST_LISTED = 4096
# By the class of a truth. Any other is a "formula".
_KINDS = {
    "AllDiffer": "distinct",
    "Compare": "comparison",
    "Within": "in",
    "InRows": "table",
    "Matches": "pattern",
    "Sandwiched": "sandwich",
    "IsConnected": "connected",
    "IsLoop": "loop",
    "IsCircuit": "circuit",
    "IsAcyclic": "acyclic",
    "AreCongruent": "same_shapes",
    "Satisfies": "python",
}


@dataclass(frozen=True)
class ConstraintRecord:
    """One thing that must hold. A loop, an `all` or an `and` gives one for each of its parts."""

    kind: str
    """One of "distinct", "comparison", "in", "table", "pattern", "sandwich", "connected", "loop",
    "circuit", "acyclic", "same_shapes" and "python"; or else "formula"."""
    variables: tuple[str, ...]
    """The declared variables that it is about, each once. Hidden ones are left out."""
    text: str
    """The start of the statement that asks for it."""
    meaning: str
    """The comment in quotes on that statement, if it has one."""
    subject: str
    """The group that it is about, such as "row 3", if it has one."""
    file: str
    """The file of the statement, which may be a rule set's."""
    line: int
    """The line of the statement, from 1."""
    column: int
    """The column of the statement, from 1."""
    clue: int | None
    """The `id` of the clue that it comes from, or None if it comes from the rules."""


@dataclass(frozen=True)
class ClueRecord:
    """A given, anything else that a puzzle's pictures hold, or a constraint of its own text."""

    kind: str
    """The form: "given", "cell", "side", "corner", "edge", "margin", "hole", "region" or
    "statement". A drawn line is a statement."""
    text: str
    """The clue in words, as `diagnose` names it."""
    cells: tuple[tuple[int, int], ...]
    """The cells that it is about, as rows and columns from 1. A line has them in its order, a
    margin from the nearest on, and a `<` has the lesser first."""
    at: tuple[float, float] | None
    """The row and column where it stands. A half lies between cells, and a margin in row or column
    0 or past the last. A region stands at its first cell, and a statement nowhere."""
    variables: tuple[str, ...]
    """The declared variables that it constrains."""
    label: str
    """What is written there, such as "7", "12+" or "<"."""
    numbers: tuple[int | None, ...]
    """The numbers in the label, with None for a `?`. A given has its value."""
    symbol: str
    """The symbol in the label, if it has one."""
    heading: str
    """The direction of its arrow or its run, such as "down", if it has one."""
    rule: str
    """The picture of a region or a margin, such as "cages", or what a statement calls on cells."""
    layer: str
    """The layer, or "" for the grid."""
    file: str
    """The puzzle's file."""
    line: int
    """The line there, from 1."""
    column: int
    """The column there, from 1."""
    id: int
    """The clue's number, as in `diagnose` and the SVG's `data-clue`."""


class _WideValues(Sequence[int]):
    """The values of a domain that has gaps and is too wide to list."""

    def __init__(self, domain: Domain) -> None:
        self._ranges = [range(low, high + 1) for low, high in domain.spans]

    def __len__(self) -> int:
        return sum(map(len, self._ranges))

    def __iter__(self) -> Iterator[int]:
        return chain(*self._ranges)

    def __contains__(self, value: object) -> bool:
        return any(value in each for each in self._ranges)

    def __getitem__(self, index: Any) -> Any:
        at = range(len(self))[index]
        if isinstance(at, range):
            return tuple(self[each] for each in at)
        for each in self._ranges:
            if at < len(each):
                return each[at]
            at -= len(each)
        raise IndexError(index)

    def __repr__(self) -> str:
        return " + ".join(map(repr, self._ranges))


def variables_in(model: Model) -> Mapping[str, Sequence[int]]:
    domains = list(model.domains)
    for given in model.givens:
        domains[given.variable] = domains[given.variable].intersection(only(given.value))
    shared = cache(_values)
    return MappingProxyType({name: shared(domains[v]) for v, name in enumerate(model.rules.names)})


def _values(domain: Domain) -> Sequence[int]:
    if domain.size <= _MOST_LISTED:
        return tuple(domain.values())
    return range(domain.low, domain.high + 1) if len(domain.spans) == 1 else _WideValues(domain)


def constraints_in(model: Model) -> tuple[ConstraintRecord, ...]:
    text_at = cache(lambda place: place.statement_text(model.source))
    meaning_at = cache(lambda place: quoted_comment(model, place))
    stated: list[tuple[int | None, list[Requirement]]] = [(None, model.rules.requirements)]
    stated += [
        (None if isinstance(clue, Absence) else number, clue.requirements)
        for number, clue in enumerate(model.all_clues())
        if isinstance(clue, Clue)
    ]
    return tuple(
        ConstraintRecord(
            _KINDS.get(type(truth).__name__, "formula"),
            _names(model, _declared(model, [truth])),
            text_at(requirement.place),
            meaning_at(requirement.place),
            requirement.subject,
            *requirement.place.locate(model.source),
            number,
        )
        for number, requirements in stated
        for requirement in requirements
        for truth in conjuncts(requirement.truth)
        if not (isinstance(truth, Constant) and truth.low)
    )


def _declared(model: Model, truths: list[Term]) -> list[int]:
    found = dict.fromkeys(each.index for truth in truths for each in variables_of(truth))
    return [variable for variable in found if variable < len(model.rules.names)]


def _names(model: Model, variables: list[int]) -> tuple[str, ...]:
    return tuple(model.rules.names[variable] for variable in variables)


def clues_in(model: Model) -> tuple[ClueRecord, ...]:
    from puzzle_dsl.formats.dataset.places import point_at

    calls = {call.place: call for call in model.calls() if call.is_statement and call.name}
    found = []
    for number, clue in enumerate(model.all_clues()):
        if isinstance(clue, Absence):
            continue
        cells: list[Position] = []
        if isinstance(clue, Given):
            kind, place, variables = "given", Place(None, clue.line, clue.column), [clue.variable]
            layer, item = model.value_item(clue.variable, clue.value) or ("", None)
        else:
            kind, place, layer, cells = clue.form(), clue.place, clue.layer, clue.cells
            variables = _declared(model, [each.truth for each in clue.requirements])
            item = clue.item if isinstance(clue, ItemClue) else None
        rule, label = ("", NO_LABEL) if item is None else (item.picture, item.label)
        if isinstance(clue, Statement) and place in calls:
            rule, cells = calls[place].name, calls[place].cells()
        counted = [[row + 1, column + 1] for row, column in cells] or cells_of(model, variables)
        record = ClueRecord(
            kind,
            clue_name(model, clue),
            tuple((row, column) for row, column in counted),
            None if item is None else point_at(item.site),
            _names(model, variables),
            "" if item is None else item.text(),
            (clue.value,) if isinstance(clue, Given) else tuple(label.numbers),
            label.symbol,
            label.heading,
            rule,
            layer,
            *place.locate(model.source),
            number,
        )
        found.append(record)
    return tuple(found)
