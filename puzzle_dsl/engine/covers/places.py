"""The places of a model: sets of literals of which only one can hold.

They are the values of a word, the words that may have a value in a distinct, and the flags of an
"at most one".
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.store import ELSEWHERE
from puzzle_dsl.engine.posting.encoding import Encoding, WordLiteral
from puzzle_dsl.engine.propagators.count import CountTrue

# A place is a family and a number. A family is searched for a partition by itself.
Place = tuple[int, int]
_OF_COUNTS: Final = 0
_OF_DISTINCTS: Final = -1  # and downwards; words go by their width, and helpers apart


@final
class Places:
    def __init__(self, network: Network, encoding: Encoding) -> None:
        self.width: Final = network.clauses.width
        declared = encoding.numbers[: encoding.declared_count]
        self.declared: Final = {word for number in declared for word in number.words}
        self.counts: Final[dict[WordLiteral, list[Place]]] = {}
        store = network.store
        for number, count in enumerate(network.propagators):
            if isinstance(count, CountTrue) and count.most_true == 1 and count.is_sure(store):
                for at, word in enumerate(count.flags):
                    literal = (int(word), int(count.masks[at]))
                    self.counts.setdefault(literal, []).append((_OF_COUNTS, number))
        self.groups: Final[dict[int, list[int]]] = {}
        self.first_of_pages: Final = len(encoding.peer_groups)
        for number, group in enumerate(encoding.peer_groups + encoding.page_groups):
            for word in group:
                self.groups.setdefault(int(word), []).append(number)

    def literals(self) -> vec[i64]:
        """By word: its values that are in some place."""
        masks = vec[i64]([i64(ALL_BITS) if width > 2 else i64(0) for width in self.width])
        for word, mask in self.counts:
            masks[word] |= mask
        return masks

    def of(self, literal: WordLiteral) -> list[Place]:
        word, value = literal
        if self.width[word] <= 2:
            return self.counts.get(literal, [])
        places = [(2 * int(self.width[word]) + (word in self.declared), word)]
        if value == ELSEWHERE:
            return places
        for group in self.groups.get(word, []):
            family = min(group, self.first_of_pages)  # the pages of a distinct go together
            places.append((_OF_DISTINCTS - family, group << 6 | value.bit_length()))
        return places
