"""The propagators for a distinct."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.numbers.number import Number
from puzzle_dsl.backends.native.numbers.paged import PagedNumber
from puzzle_dsl.backends.native.numbers.small import SmallNumber
from puzzle_dsl.backends.native.posting.base import BasePoster, words_of
from puzzle_dsl.backends.native.propagators.distinct_values import DistinctValues
from puzzle_dsl.backends.native.propagators.exclude import Exclude
from puzzle_dsl.backends.native.propagators.hidden_single import HiddenSingle
from puzzle_dsl.backends.native.propagators.matching import Matching
from puzzle_dsl.backends.native.store import NO_WORD
from puzzle_dsl.model.constraints import Clause
from puzzle_dsl.model.domain import Domain, only, union_of
from puzzle_dsl.model.globals.distinct import Distinct

# Matching recurses once a member, and the uncompiled engine has Python's stack.
_MOST_MATCHED: Final = 400


class DistinctPoster(BasePoster):
    def differ(self, variables: list[int]) -> bool:
        """Whether one distinct holds all of the variables."""
        wanted = set(variables)
        known = self._distincts_of.get(variables[0], []) + self._conditional_distincts
        return any(wanted.issubset(distinct.scope) for distinct in known)

    def _note(self, distinct: Distinct) -> None:
        if self._selector != NO_WORD:
            self._conditional_distincts += [distinct] if distinct.is_plain else []
            return
        self.distincts.append(distinct)
        if distinct.is_plain and not self.is_plain:
            for variable in distinct.scope:
                self._distincts_of.setdefault(variable, []).append(distinct)

    def _keep_distinct(self, words: list[int]) -> None:
        if self._selector == NO_WORD:
            self.encoding.peer_groups.append(vec[i64](words))
        else:
            self._conditional_groups.append(vec[i64](words))
            self._add(DistinctValues(words))

    def _distinct(self, distinct: Distinct) -> None:
        scope = distinct.scope
        self._note(distinct)
        values = self._values_in(distinct)
        if values.size < len(scope) and not self.is_plain:
            self._clause([])
            return
        members = self._numbers(scope)
        pages = [pages_of(member) for member in members]
        is_aligned = distinct.is_plain and all(
            len(own) > 0 and own[0].layout is pages[0][0].layout for own in pages
        )
        is_built_in = self.may_imply and self._selector == NO_WORD
        if is_aligned and len(pages[0]) == 1:
            self._keep_distinct(words_of([own[0] for own in pages]))
        elif is_aligned and is_built_in:
            for index in range(len(pages[0])):
                self.encoding.page_groups.append(vec[i64](words_of([own[index] for own in pages])))
        else:
            offsets = vec[i64](distinct.offsets)
            for member in range(len(scope)):
                self._add(Exclude(members, offsets, member))
        if values.size != len(scope) or self.is_plain:
            return
        if is_aligned:
            for index, page in enumerate(pages[0]):
                words = [int(own[index].word) for own in pages]
                self._add(HiddenSingle(words, page.layout.mask_of(values)))
        elif len(scope) <= _MOST_MATCHED and all(pages):
            for value in values.values():
                places = [(v, only(value - distinct.offsets[i])) for i, v in enumerate(scope)]
                self._any_of(Clause(places))

    def _values_in(self, distinct: Distinct) -> Domain:
        first = self.domains[distinct.scope[0]]
        if distinct.is_plain and all(self.domains[v] is first for v in distinct.scope):
            return first
        spans: list[tuple[int, int]] = []
        for i, variable in enumerate(distinct.scope):
            spans += self.domains[variable].shifted(distinct.offsets[i]).spans
        return union_of(spans)

    def matchings(self, may_rest: bool) -> list[Matching]:
        """Régin's propagator for each distinct that can have one."""
        found: list[Matching] = []
        for distinct in self.distincts:
            pages = [pages_of(member) for member in self._numbers(distinct.scope)]
            if 2 < len(pages) <= _MOST_MATCHED and all(pages):
                found.append(Matching(pages, distinct.offsets, may_rest))
        return found


def pages_of(number: Number) -> list[SmallNumber]:
    """The words that have a bit for each value; none for a number in digits."""
    if isinstance(number, SmallNumber):
        return [number]
    return number.pages if isinstance(number, PagedNumber) else []
