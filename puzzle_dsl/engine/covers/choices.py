"""The choices of a model: sets of options of which one at least holds.

An option is a few literals that hold together: a flag, a value of a variable, or a row of a table.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import count_bits
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.store import IS_0, IS_1
from puzzle_dsl.engine.covers.places import Places
from puzzle_dsl.engine.numbers.digits import DigitsNumber
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.paged import PagedNumber
from puzzle_dsl.engine.posting.encoding import Encoding, WordLiteral
from puzzle_dsl.engine.propagators.count import CountTrue
from puzzle_dsl.engine.propagators.table import TableFilter

Option = tuple[WordLiteral, ...]

_LONG: Final = 16  # options
_SHORTEST_NEW: Final = 4
_MOST_SHORT: Final = 300  # with more, they are the definitions of helpers
_SEVERAL: Final = 3
_NARROWEST_TABLE: Final = 5  # columns; a narrower one may be any small rule


@final
class Choices:
    def __init__(self) -> None:
        self.options: Final[list[Option]] = []
        self.items: Final[list[list[int]]] = []  # each is a choice, with its options ascending
        self.counted = 0  # so many of the first are counts, which may be places and no pieces
        self._numbers: Final[dict[Option, int]] = {}
        self._words: Final[set[int]] = set()

    def add(self, options: list[Option]) -> None:
        for option in options:
            if option not in self._numbers:
                self._numbers[option] = len(self.options)
                self.options.append(option)
                self._words.add(option[0][0])
        self.items.append(sorted({self._numbers[option] for option in options}))

    def add_if_apt(self, options: list[Option], may_be_short: bool) -> None:
        """Add a choice, unless it is short and only gives the meaning of an option in it."""
        is_known = all(option in self._numbers for option in options)
        is_new = not any(option[0][0] in self._words for option in options)
        if is_known or len(options) >= (_SHORTEST_NEW if is_new and may_be_short else _LONG):
            self.add(options)


def long_choices(network: Network, encoding: Encoding) -> list[list[Option]]:
    """The choices with many options at the root, which are quicker to find than all."""
    found = _counted(network) + _rows(network) + _values(network, encoding, _LONG, _SEVERAL)
    found += _of_flags(network, _open_clauses(network, _LONG // 2), _LONG, True)
    return [each for each in found if len(each) >= _LONG]


def choices_in(network: Network, encoding: Encoding) -> Choices:
    """All the choices of the model, at the root."""
    choices, pairs = Choices(), _pairs_in(network)
    sure = _counted(network)
    choices.counted = len(sure)
    sure += _rows(network) + _values(network, encoding, 2, 1)
    long_ones = _without_definitions(_open_clauses(network, _LONG), pairs)
    sure += _of_flags(network, long_ones, 1, False) + _of_values(network, long_ones)
    for options in sure:
        choices.add(options)
    clauses = _without_definitions(_open_clauses(network, 3), pairs)
    found = _of_flags(network, clauses, 2, True) + _of_values(network, clauses)
    short_count = sum([_SHORTEST_NEW <= len(options) < _LONG for options in found])
    for options in sorted(found, key=len, reverse=True):
        choices.add_if_apt(options, short_count <= _MOST_SHORT)
    return choices


def _open_clauses(network: Network, shortest: int) -> list[list[WordLiteral]]:
    """The clauses of that length that do not hold yet, with the values that are left."""
    domain = network.store.domain
    return [
        [(word, int(domain[word] & mask)) for word, mask in clause if domain[word] & mask]
        for clause in network.clauses.given_literals(shortest)
        if all(domain[word] & ~mask for word, mask in clause)
    ]


def _pairs_in(network: Network) -> set[tuple[int, int]]:
    """The words of each clause of two, both ways round."""
    pairs = {(each[0][0], each[1][0]) for each in network.clauses.given_literals(2, 2)}
    return pairs | {(other, one) for one, other in pairs}


def _without_definitions(
    clauses: list[list[WordLiteral]], pairs: set[tuple[int, int]]
) -> list[list[WordLiteral]]:
    return [each for each in clauses if not _is_definition([word for word, _ in each], pairs)]


def _is_definition(words: list[int], pairs: set[tuple[int, int]]) -> bool:
    """Whether the clause defines a flag, which then has a clause of two with each other word."""
    flag = max(words)
    return all(word == flag or (flag, word) in pairs for word in words)


def _of_flags(
    network: Network, clauses: list[list[WordLiteral]], shortest: int, may_join: bool
) -> list[list[Option]]:
    """The clauses of flags; and for a word whose values each call for flags, all those flags."""
    domain, width = network.store.domain, network.clauses.width
    found: list[list[Option]] = []
    called_for: dict[int, list[Option]] = {}
    silent: dict[int, int] = {}  # by such a word: its values that call for none
    for clause in clauses:
        flags: list[Option] = [(literal,) for literal in clause if width[literal[0]] <= 2]
        if len(flags) == len(clause):
            found.append(flags)
        elif may_join and len(flags) == len(clause) - 1:
            word, mask = next(literal for literal in clause if width[literal[0]] > 2)
            if count_bits(domain[word] & ~mask) == 1 and len(flags) > 1:
                called_for.setdefault(word, []).extend(flags)
                silent[word] = silent.get(word, -1) & mask
    for word, flags in called_for.items():
        values = [1 << at for at in range(silent[word].bit_length()) if silent[word] >> at & 1]
        if 2 * len(values) < count_bits(domain[word]):
            found.append(flags + [((word, value),) for value in values])
    return [each for each in found if len(each) >= shortest]


def _of_values(network: Network, clauses: list[list[WordLiteral]]) -> list[list[Option]]:
    """The clauses that say something like "one of these cells is a 5"."""
    width = network.clauses.width
    return [
        [(literal,) for literal in clause]
        for clause in clauses
        if all(width[word] > 2 and mask & (mask - 1) == 0 for word, mask in clause)
    ]


def _counted(network: Network) -> list[list[Option]]:
    domain, found = network.store.domain, list[list[Option]]()
    for count in network.propagators:
        # One of two is only a flag and its opposite.
        if isinstance(count, CountTrue) and len(count.flags) > 2 and count.is_sure(network.store):
            literals = [(int(word), int(count.masks[at])) for at, word in enumerate(count.flags)]
            if count.most_true == 1 == len(literals) - count.most_false:
                found.append([(each,) for each in literals if domain[each[0]] == IS_0 | IS_1])
            elif count.most_false == 1 == len(literals) - count.most_true:
                found.append([((w, 3 ^ mask),) for w, mask in literals if domain[w] == IS_0 | IS_1])
    return [each for each in found if each]


def _rows(network: Network) -> list[list[Option]]:
    domain, found = network.store.domain, list[list[Option]]()
    for table in network.propagators:
        if isinstance(table, TableFilter) and len(table.columns) >= _NARROWEST_TABLE:
            columns = [int(word) for word in table.columns]
            rows = [
                [(word, 1 << int(table.rows.listed[start + at])) for at, word in enumerate(columns)]
                for start in range(0, len(table.rows.listed), len(columns))
            ]
            # A 1 is rarer than a 0, so it is the better decision and the quicker test.
            found.append(
                [
                    tuple(sorted(row, key=lambda literal: literal[1] == IS_0))
                    for row in rows
                    if all(domain[word] & value for word, value in row)
                ]
            )
    return found


def _values(
    network: Network, encoding: Encoding, fewest: int, fewest_settled: int
) -> list[list[Option]]:
    """The values of each wide variable in many clauses, if its lowest settles enough places."""
    store, found = network.store, list[list[Option]]()
    wide = [number for number in encoding.numbers if _is_wide(network, number)]
    if not wide:
        return found
    uses, telling = network.clauses.given_uses(), Places(network, encoding).literals()
    for number in wide:
        size, most_uses = number.size(store), max([uses[each] for each in number.words])
        is_apt = size >= fewest and most_uses >= min(size, _LONG)
        if is_apt and _count_settled(network, number, telling) >= fewest_settled:
            found.append([tuple(number.literals_for(value)) for value in number.listed(store)])
    return found


def _is_wide(network: Network, number: Number) -> bool:
    word = number.words[0]
    is_listed = network.clauses.width[word] >= _LONG and not isinstance(number, DigitsNumber)
    return is_listed and not network.peers.has_peers(word)


def _count_settled(network: Network, number: Number, telling: vec[i64]) -> int:
    store, domain = network.store, network.store.domain
    word, mask = number.literals_for(number.lower(store))[0]
    network.suppose(word, mask)
    words = {int(store.changed[at]) for at in range(store.level_start[1], store.size)}
    words.difference_update(number.words)
    if isinstance(number, PagedNumber):
        words.discard(number.which_page)
    count = len([w for w in words if count_bits(domain[w]) == 1 and domain[w] & telling[w] != 0])
    store.backtrack(0)
    return count
