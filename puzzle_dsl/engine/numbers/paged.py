"""A number with a bit for each value, over several words.

Each word is a page of values, with one more bit that says "the value is on another page". Clauses
added with the number see to it that exactly one page holds the value.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import count_bits, highest_index, lowest_index
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import ELSEWHERE, Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.small import SmallNumber

PAGE_VALUES: Final = 61


@final
class PagedNumber(Number):
    def __init__(self, pages: list[SmallNumber], which_page: i64) -> None:
        super().__init__([int(page.word) for page in pages])
        self.pages: Final = pages
        self.which_page: Final = which_page  # a word with a bit for each page
        self.page_words: Final = vec[i64](self.words)

    def home(self, store: Store) -> SmallNumber | None:
        """The page that is known to hold the value."""
        words, domain = self.page_words, store.domain
        for at in range(len(words)):
            # A page that has the bit now has had it all along, unless it is only supposed.
            may_lack = domain[words[at]] & ELSEWHERE == 0 or words[at] == store.supposed_word
            if may_lack and store.seen(words[at]) & ELSEWHERE == 0:
                return self.pages[at]
        return None

    def lower(self, store: Store) -> i64:
        home = self.home(store)
        if home is not None:
            return home.lower(store)
        for at in range(len(self.page_words)):
            values = self._values_on(store, at)
            if values:
                return self.pages[at].layout.values[lowest_index(values)]
        return self.pages[-1].layout.last  # no value is left, so any bound is true

    def upper(self, store: Store) -> i64:
        home = self.home(store)
        if home is not None:
            return home.upper(store)
        at = len(self.page_words)
        while at:
            at -= 1
            values = self._values_on(store, at)
            if values:
                return self.pages[at].layout.values[highest_index(values)]
        return self.pages[0].layout.first

    def _values_on(self, store: Store, page: i64) -> i64:
        word = self.page_words[page]
        return (store.seen(word) if store.is_rewound else store.domain[word]) & ~ELSEWHERE

    def size(self, store: Store) -> i64:
        size: i64 = 0
        for word in self.page_words:
            size += count_bits(store.domain[word] & ~ELSEWHERE)
        return size

    def listed(self, store: Store) -> list[int]:
        masks = [(page, store.domain[page.word] & ~ELSEWHERE) for page in self.pages]
        return [value for page, mask in masks for value in page.layout.values_in(mask)]

    def literals_for(self, value: i64) -> list[tuple[int, int]]:
        return [each for page in self.pages for each in page.literals_for(value) if each[1]]

    def at_least(self, store: Store, value: i64, reason: i64) -> bool:
        if value > self.upper(store):
            return store.fail(reason)
        for page in self.pages:
            store.restrict(page.word, ~page.layout.below(value), reason)
        return True

    def at_most(self, store: Store, value: i64, reason: i64) -> bool:
        if value < self.lower(store):
            return store.fail(reason)
        for page in self.pages:
            store.restrict(page.word, ~page.layout.above(value), reason)
        return True

    def exclude(self, store: Store, value: i64, reason: i64) -> bool:
        for page in self.pages:
            if value <= page.layout.last:
                return page.exclude(store, value, reason)
        return True

    def cite_at_least(self, store: Store, value: i64, out: Reason) -> None:
        home = self.home(store)
        if home is not None:
            out.cite(home.word, ELSEWHERE | home.layout.below(value))
            return
        for page in self.pages:
            out.cite(page.word, page.layout.below(value))

    def cite_at_most(self, store: Store, value: i64, out: Reason) -> None:
        home = self.home(store)
        if home is not None:
            out.cite(home.word, ELSEWHERE | home.layout.above(value))
            return
        for page in self.pages:
            out.cite(page.word, page.layout.above(value))


def pages_of(number: Number) -> list[SmallNumber]:
    """The words that have a bit for each value; none for a number in digits."""
    if isinstance(number, SmallNumber):
        return [number]
    return number.pages if isinstance(number, PagedNumber) else []
