"""A propagator that leaves the work to a user's Python, and finds the reasons for it.

A propagator sees only its domains, so all that they have lost is a reason for what it does. Asking
again with some values put back shrinks that reason.
"""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import ELSEWHERE, Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.paged import PagedNumber, pages_of
from puzzle_dsl.engine.numbers.small import SmallNumber
from puzzle_dsl.model.domain import Domain, interval
from puzzle_dsl.model.predicate import MOST_LISTED, Predicate


@final
class _Column:
    """One variable of the constraint, as a list of values.

    A number in digits has no pages. It is listed once its bounds are near, and it loses no value.
    """

    def __init__(self, number: Number, domain: Domain) -> None:
        self.number: Final = number
        self.domain: Final = domain
        self.pages: Final = pages_of(number)
        self.value_bits: Final[i64] = ~ELSEWHERE if isinstance(number, PagedNumber) else ALL_BITS

    def is_listed(self, store: Store) -> bool:
        return (
            len(self.pages) > 0 or self.number.upper(store) - self.number.lower(store) < MOST_LISTED
        )

    def supposed_page(self, store: Store) -> SmallNumber | None:
        for page in self.pages:
            if store.is_rewound and page.word == store.supposed_word:
                return page
        return None

    def seen(self, store: Store) -> list[int]:
        if not self.pages:
            bounds = interval(self.number.lower(store), self.number.upper(store))
            return self.domain.intersection(bounds).values()
        supposed = self.supposed_page(store)
        values: list[int] = []
        for page in self.pages if supposed is None else [supposed]:
            values += page.layout.values_in(store.seen(page.word) & self.value_bits)
        return values

    def widest(self, store: Store) -> list[int]:
        """The values that a reason may put back."""
        if not self.pages or self.supposed_page(store) is not None:
            return self.seen(store)
        values: list[int] = []
        for page in self.pages:
            values += page.layout.values_in(store.root[page.word] & self.value_bits)
        return values

    def last_change(self, store: Store) -> int:
        return max([int(store.removal_of(w, ~store.seen(w))) for w in self.number.words])

    def bits_outside(self, page: SmallNumber, values: list[int]) -> i64:
        outside = self.value_bits & ALL_BITS
        for value in values:
            outside &= ~page.layout.bit_of(value)
        return outside

    def keep(self, store: Store, values: list[int], reason: i64) -> bool:
        for page in self.pages:
            if not store.restrict(page.word, ~self.bits_outside(page, values), reason):
                return False
        return True

    def cite(self, store: Store, values: list[int], out: Reason) -> None:
        """Cite that the number has a value other than these."""
        supposed = self.supposed_page(store)
        if supposed is not None:
            out.cite(supposed.word, ALL_BITS & ~store.supposed)
        elif self.pages:
            for page in self.pages:
                out.cite(page.word, self.bits_outside(page, values))
        else:
            self.number.cite_bounds(store, out)


@final
class Delegate(Propagator):
    def __init__(self, predicate: Predicate, numbers: list[Number], domains: list[Domain]) -> None:
        super().__init__([word for number in numbers for word in number.words])
        self.predicate: Final = predicate
        self.columns: Final = [_Column(number, domains[at]) for at, number in enumerate(numbers)]
        self.is_costly = True
        self.has_journal = True  # it keeps none, but must be woken as a search starts

    def propagate(self, store: Store) -> bool:
        # Before the first search there are no givens, and the user's work could be far greater.
        if store.restores == 0 or not all(column.is_listed(store) for column in self.columns):
            return True
        left = self.predicate.narrowed([each.seen(store) for each in self.columns])
        if left is None:
            return store.fail(self.reason)
        return all(each.keep(store, left[at], self.reason) for at, each in enumerate(self.columns))

    def explain(self, store: Store, out: Reason) -> None:
        columns = self.columns
        failing = [column.seen(store) for column in columns]
        widest = [column.widest(store) for column in columns]
        # Sparing the latest changes lets the search jump furthest back.
        by_time = sorted([(-column.last_change(store), at) for at, column in enumerate(columns)])
        reason = self.predicate.widened(failing, widest, [at for _, at in by_time])
        for at, column in enumerate(columns):
            column.cite(store, reason[at], out)
