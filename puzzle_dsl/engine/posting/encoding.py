"""The words that stand for a model's variables, and the literals and clauses over them."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, WORD_BITS, bit, bits_below, doubled, filled
from puzzle_dsl.engine.core.clauses import Clauses
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import DECISION, ELSEWHERE, IS_0, IS_1, NO_WORD, TRUE_WORD, Store
from puzzle_dsl.engine.numbers.digits import DigitsNumber
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.paged import PAGE_VALUES, PagedNumber
from puzzle_dsl.engine.numbers.small import NATURAL, BitLayout, SmallNumber
from puzzle_dsl.engine.propagators.linear import AtMost
from puzzle_dsl.engine.propagators.unequal import Unequal
from puzzle_dsl.model.domain import Domain

WordLiteral = tuple[int, int]

ALWAYS: Final = (TRUE_WORD, 1)
# Past this many words in all, wide variables take digits, which need far fewer.
_PAGE_BUDGET: Final = 400_000


@final
class Encoding:
    def __init__(self) -> None:
        self.store: Final = Store()
        self.clauses: Final = Clauses(self.store)
        self.propagators: Final[list[Propagator]] = []
        self.peer_groups: Final[list[vec[i64]]] = []
        self.page_groups: Final[list[vec[i64]]] = []  # peers too, but they may share ELSEWHERE
        self.numbers: Final[list[Number]] = []  # by variable of the model
        self.natural = vec[i64]()  # likewise: its word if each value is its own bit, or NO_WORD
        self.flags: Final[list[Number]] = []  # the engine's own helpers
        self.declared_count = 0  # of the numbers; the others are hidden or helpers
        self.is_consistent = True
        self._layouts: Final[dict[object, list[BitLayout]]] = {}
        self._scratch: Final = Reason()
        self._place_in_clause = filled(0, 0)  # by word, if it is in the clause in hand

    def add_variable(self, domain: Domain) -> None:
        if domain.size <= WORD_BITS:
            self.add_number(self._small(domain))
        elif domain.size <= PAGE_VALUES * WORD_BITS and len(self.store.domain) < _PAGE_BUDGET:
            self.add_number(self._paged(domain))
        else:
            number = DigitsNumber(self.store, domain.low, domain.high)
            self.add_number(number)
            self._at_most(1, number, domain.high, ALWAYS)
            if len(domain.spans) > 1:
                self.add_clause(self.literals(number, domain))

    def add_number(self, number: Number) -> None:
        self.numbers.append(number)
        word: i64 = NO_WORD
        if isinstance(number, SmallNumber) and number.layout is NATURAL:
            word = number.word
        self.natural = append(self.natural, word)

    def _small(self, domain: Domain) -> SmallNumber:
        layout = NATURAL if domain.is_small else self._shared_layouts(domain, WORD_BITS)[0]
        return SmallNumber(self.store.new_word(layout.mask_of(domain)), layout)

    def _shared_layouts(self, domain: Domain, length: int) -> list[BitLayout]:
        if domain.spans not in self._layouts:
            values = domain.values()
            self._layouts[domain.spans] = [
                BitLayout(values[start : start + length]) for start in range(0, len(values), length)
            ]
        return self._layouts[domain.spans]

    def _paged(self, domain: Domain) -> PagedNumber:
        layouts = self._shared_layouts(domain, PAGE_VALUES)
        which_page = self.store.new_word(bits_below(len(layouts)))
        pages: list[SmallNumber] = []
        for index, layout in enumerate(layouts):
            values = bits_below(len(layout.values))
            word = self.store.new_word(values | ELSEWHERE)
            self.add_clause([(which_page, bit(index)), (word, ELSEWHERE)])
            self.add_clause([(which_page, ALL_BITS & ~bit(index)), (word, values)])
            pages.append(SmallNumber(word, layout))
        return PagedNumber(pages, which_page)

    def literals(self, number: Number, allowed: Domain) -> list[WordLiteral]:
        """Literals of which one holds exactly when the number is allowed."""
        if isinstance(number, SmallNumber):
            return [(number.word, number.layout.mask_of(allowed))]
        if isinstance(number, PagedNumber):
            if len(bans := self.page_bans(number, allowed)) == 1:
                return bans
            return [(int(page.word), int(page.layout.mask_of(allowed))) for page in number.pages]
        return [self._within(number, low, high) for low, high in allowed.spans]

    def page_bans(self, number: Number, allowed: Domain) -> list[WordLiteral]:
        """For each page with values that are not allowed, the literal that it has none of them.

        A ban removes values by itself, where a literal for each page can only wait for the others.
        """
        pages = number.pages if isinstance(number, PagedNumber) else []
        bans = [(int(page.word), int(page.layout.mask_of(allowed) | ELSEWHERE)) for page in pages]
        return [(word, mask) for word, mask in bans if self.store.domain[word] & ~mask]

    def _within(self, number: Number, low: int, high: int) -> WordLiteral:
        from_low, up_to_high, both = self.add_flag(2), self.add_flag(2), self.add_flag(2)
        for flag, sign, bound in ((from_low, -1, -low), (up_to_high, 1, high)):
            self._at_most(sign, number, bound, (flag, IS_1))
            self._at_most(-sign, number, -bound - 1, (flag, IS_0))
            self.add_clause([(both, IS_0), (flag, IS_1)])
        self.add_clause([(both, IS_1), (from_low, IS_0), (up_to_high, IS_0)])
        return both, IS_1

    def add_flag(self, value_count: int) -> int:
        flag = SmallNumber(self.store.new_word(bits_below(value_count)), NATURAL)
        self.flags.append(flag)
        return flag.word

    def flag_for_any(self, ways: list[WordLiteral], value: int) -> int:
        """A new flag that has the value, IS_0 or IS_1, exactly when one of the literals holds."""
        flag = self.add_flag(2)
        self.add_clause([(flag, ALL_BITS & ~value), *ways])
        for word, mask in ways:
            self.add_clause([(flag, value), (word, ALL_BITS & ~mask)])
        return flag

    def add_clause(self, literals: list[WordLiteral]) -> None:
        for word, mask in literals:
            self.add_literal(word, mask)
        self.end_clause()

    def add_literal(self, word: i64, mask: i64) -> None:
        """Add a literal to the clause that `end_clause` will finish."""
        clause, mask = self._scratch, mask & self.store.domain[word]
        while word >= len(self._place_in_clause):
            self._place_in_clause = doubled(self._place_in_clause)
        at = self._place_in_clause[word]
        if at < clause.size and clause.words[at] == word:
            clause.masks[at] |= mask
        elif mask:
            self._place_in_clause[word] = clause.size
            clause.cite(word, mask)

    def end_clause(self) -> None:
        store, clause = self.store, self._scratch
        is_true = False
        for at in range(clause.size):
            is_true = is_true or store.domain[clause.words[at]] & ~clause.masks[at] == 0
        if clause.size == 0:
            self.is_consistent = False
        elif clause.size == 1:
            store.restrict(clause.words[0], clause.masks[0], DECISION)
        elif not is_true:
            self.clauses.cover()
            self.clauses.add_given(clause)
        clause.size = 0

    def _at_most(self, sign: int, number: Number, bound: int, guard: WordLiteral) -> None:
        self.propagators.append(AtMost([sign], [number], bound, guard))


def linear_propagators(
    weights: list[int], terms: list[Number], relation: str, bound: int, guard: WordLiteral
) -> list[Propagator]:
    if relation == "!=":
        return [Unequal(weights, terms, bound, guard)]
    found: list[Propagator] = [AtMost(weights, terms, bound, guard)]
    if relation == "==":
        found.append(AtMost([-weight for weight in weights], terms, -bound, guard))
    return found
