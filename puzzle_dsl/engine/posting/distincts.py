"""The propagators for a distinct."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import as_vec
from puzzle_dsl.engine.core.store import NO_WORD
from puzzle_dsl.engine.numbers.paged import pages_of
from puzzle_dsl.engine.posting.context import Context, words_of
from puzzle_dsl.engine.propagators.distinct_values import DistinctValues
from puzzle_dsl.engine.propagators.exclude import Exclude
from puzzle_dsl.engine.propagators.hidden_single import HiddenSingle
from puzzle_dsl.engine.propagators.matching import Matching
from puzzle_dsl.model.constraints import clause_of
from puzzle_dsl.model.domain import Domain, only, union_of
from puzzle_dsl.model.globals.distinct import Distinct

# Matching recurses once a member, and the uncompiled engine has Python's stack.
_MOST_MATCHED: Final = 400


def differ(context: Context, variables: list[int]) -> bool:
    """Whether one distinct holds all of the variables."""
    wanted = set(variables)
    return any(wanted.issubset(each.scope) for each in context.distincts_of(variables[0]))


def _note(context: Context, distinct: Distinct) -> None:
    if context.selector == NO_WORD:
        context.distincts.append(distinct)
    elif distinct.is_plain:
        context.conditional_distincts.append(distinct)


def keep_distinct(context: Context, words: list[int]) -> None:
    if context.selector == NO_WORD:
        context.encoding.peer_groups.append(as_vec(words))
    else:
        context.conditional_groups.append(as_vec(words))
        context.add(DistinctValues(words))


def post_distinct(context: Context, distinct: Distinct) -> None:
    scope = distinct.scope
    _note(context, distinct)
    values = _values_in(context, distinct)
    if values.size < len(scope) and not context.is_plain:
        context.add_clause([])
        return
    if distinct.is_plain and (words := context.naturals(scope)):  # by far the commonest
        keep_distinct(context, words)
        if values.size == len(scope) and not context.is_plain:
            context.add(HiddenSingle(words, values.mask))
        return
    members = context.numbers_of(scope)
    pages = [pages_of(member) for member in members]
    is_aligned = distinct.is_plain and all(
        len(own) > 0 and own[0].layout is pages[0][0].layout for own in pages
    )
    is_built_in = context.may_imply and context.selector == NO_WORD
    if is_aligned and len(pages[0]) == 1:
        keep_distinct(context, words_of([own[0] for own in pages]))
    elif is_aligned and is_built_in:
        for index in range(len(pages[0])):
            context.encoding.page_groups.append(vec[i64](words_of([own[index] for own in pages])))
    else:
        offsets = vec[i64](distinct.offsets)
        for member in range(len(scope)):
            context.add(Exclude(members, offsets, member))
    if values.size != len(scope) or context.is_plain:
        return
    if is_aligned:
        for index, page in enumerate(pages[0]):
            words = [int(own[index].word) for own in pages]
            context.add(HiddenSingle(words, page.layout.mask_of(values)))
    elif len(scope) <= _MOST_MATCHED and all(pages):
        for value in values.values():
            places = [(v, only(value - distinct.offsets[i])) for i, v in enumerate(scope)]
            context.post_clause(clause_of(places))


def _values_in(context: Context, distinct: Distinct) -> Domain:
    first = context.domains[distinct.scope[0]]
    if distinct.is_plain and all(context.domains[v] is first for v in distinct.scope):
        return first
    spans: list[tuple[int, int]] = []
    for i, variable in enumerate(distinct.scope):
        spans += context.domains[variable].shifted(distinct.offsets[i]).spans
    return union_of(spans)


def matchings(context: Context, may_rest: bool) -> list[Matching]:
    """Régin's propagator for each distinct that can have one."""
    found: list[Matching] = []
    for distinct in context.distincts:
        pages = [pages_of(member) for member in context.numbers_of(distinct.scope)]
        if 2 < len(pages) <= _MOST_MATCHED and all(pages):
            found.append(Matching(pages, distinct.offsets, may_rest))
    return found
