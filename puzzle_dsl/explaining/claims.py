"""What a player's entries claim. Some claim less than that their variable has that value."""

from __future__ import annotations

from collections.abc import Iterator

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.model.alphabet import EMPTY
from puzzle_dsl.model.clues import Requirement, Statement
from puzzle_dsl.model.constraints import Constraint, clause_of
from puzzle_dsl.model.domain import Domain, domain_of, interval, only
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import bounds, conjuncts
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import Constant, Term, variables_of
from puzzle_dsl.questions.wording import is_edge

Claim = list[Constraint]

_MOST_PAIRS_TRIED = 1000


def blanks_of(model: Model, variable: int) -> Domain:
    """The values that show as nothing: no line, or those that are drawn as a dot."""
    glyphs = {0: EMPTY} if is_edge(model, variable) else model.alphabet_of(variable).glyphs
    blanks = domain_of(value for value, glyph in glyphs.items() if glyph == EMPTY)
    return blanks.intersection(model.domains[variable])


def truths_of(model: Model) -> Iterator[tuple[Term, list[int]]]:
    """Each smallest part of the requirements on declared variables, with its variables in order."""
    for requirement in model.visible_requirements():
        for truth in conjuncts(requirement.truth):
            yield truth, sorted({each.index for each in variables_of(truth)})


def partners_in(model: Model) -> dict[int, int]:
    """For the two variables of each cell that may hold two numbers, the other one.

    The rules of such a cell keep the two in order only to count the pair once. A player who has
    found one of them cannot know which it is.
    """
    rules = model.rules
    seconds = {
        variable
        for layer in rules.shown_layers()
        for variable in layer.cell_of
        if blanks_of(model, variable).size == 1 and not layer.declaration.alphabet.names
    }
    if not seconds:
        return {}
    cell_of = rules.cell_of | {v: c for own in rules.shown_layers() for v, c in own.cell_of.items()}
    partners: dict[int, int] = {}
    for truth, scope in truths_of(model):
        if len(scope) == 2 and cell_of.get(scope[0]) == cell_of.get(scope[1]):
            for first, second in (scope, scope[::-1]):
                if second in seconds and _is_blank_or_in_order(model, truth, first, second):
                    partners |= {first: second, second: first}
    return partners


def _is_blank_or_in_order(model: Model, truth: Term, first: int, second: int) -> bool:
    """Whether the truth says just that `second` is blank, or a larger (or smaller) number."""
    own, blank = model.domains[first], blanks_of(model, second)
    numbers = model.domains[second].without(blank)
    if (
        blanks_of(model, first).size
        or numbers.without(own).size
        or numbers.size < 2
        or own.size * numbers.size > _MOST_PAIRS_TRIED
    ):
        return False
    pairs = [(a, b) for a in own.values() for b in model.domains[second].values()]
    allowed = [(a, b) for a, b in pairs if bounds(truth, {first: (a, a), second: (b, b)})[0]]
    return any(
        allowed == [(a, b) for a, b in pairs if b == blank.low or way * a < way * b]
        for way in (1, -1)
    )


def among(variable: int, values: Domain) -> Claim:
    return [clause_of([(variable, values)])]


def claims_of(model: Model, entries: dict[int, int], partners: dict[int, int]) -> dict[int, Claim]:
    """Each entry's claim. A line may yet be doubled, and a number may be either of a cell's two."""
    written = {each.variable: each.value for each in model.givens} | entries
    claims = {}
    for variable, value in entries.items():
        high, partner = model.domains[variable].high, partners.get(variable)
        if is_edge(model, variable) and 0 < value < high:
            claims[variable] = among(variable, interval(value, high))
        elif partner is None or written.get(partner) == value:
            claims[variable] = among(variable, only(value))
        else:
            claims[variable] = _in_either(model, variable, value, partner, partner in written)
    return claims


def _in_either(model: Model, variable: int, value: int, partner: int, has_both: bool) -> Claim:
    """The claim that a cell holds a value in either of its two places.

    The blank of the second place may be a number in the first, as 0 is.
    """
    blank, number = blanks_of(model, variable), only(value)
    in_partner = partner, number.without(blanks_of(model, partner))
    either: Claim = [clause_of([(variable, number), in_partner])]
    if blank.contains(value):
        return either if has_both else among(variable, number)
    return either + among(variable, model.domains[variable].without(blank))


def solver_for(
    model: Model, claims: list[Claim], deadline: Deadline
) -> tuple[IncrementalSolver, list[int]]:
    """A solver that has each claim as a movable clue, and the index of each."""
    claimed, nowhere = model.with_givens([]), Place(None, 1, 1)
    for claim in claims:
        requirement = Requirement(Constant(1, True), nowhere, "", 0)
        requirement.constraints = claim
        claimed.clues.append(Statement(nowhere, []))
        claimed.clues[-1].requirements.append(requirement)
    indices = list(range(len(model.all_clues()), len(claimed.all_clues())))
    return IncrementalSolver(claimed, indices, 0, deadline), indices
