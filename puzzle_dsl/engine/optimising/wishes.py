"""An objective as wishes: literals that each cost something where they fail (soft clauses)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, final

from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.posting.partial_sums import PartialSum


@final
class Wish:
    def __init__(self, word: int, mask: int, weight: int) -> None:
        self.word: Final = word
        self.mask: Final = mask
        self.weight = weight  # what is left of its cost, once cores have had their shares


def wishes_for(total: PartialSum, weight: int, least: int) -> list[Wish]:
    """A wish for each step by which a sum can rise above `least`. Each implies the later ones."""
    values = sorted([value for value in total.masks if value >= least])
    return [
        Wish(total.word, total.below(value)[1], weight * (value - values[at]))
        for at, value in enumerate(values[1:])
    ]


def rivals_among(wishes: list[Wish], network: Network) -> list[int]:
    """By wish, a bit for each other wish that fails once it is supposed at the root."""
    store, rivals = network.store, [0] * len(wishes)
    number_of = {wish.word: number for number, wish in enumerate(wishes)}
    for one, wish in enumerate(wishes):
        if network.suppose(wish.word, wish.mask):
            for position in range(store.level_start[1], store.size):
                word = int(store.changed[position])
                other = number_of.get(word, one)
                if other != one and store.domain[word] & wishes[other].mask == 0:
                    rivals[one] |= 1 << other
                    rivals[other] |= 1 << one
        network.count_work(2 + (store.size >> 4))
        store.backtrack(0)
    return rivals


def clique_in(left: int, rivals: list[int], network: Network) -> list[int]:
    """Some of the wishes that are `left`, all rivals of each other.

    It starts where there is least choice, such as in a corner, so that few are left over.
    """
    degree = {each: (rivals[each] & left).bit_count() for each in _members(left)}
    clique = [min(degree, key=lambda each: degree[each])]
    fitting = rivals[clique[0]] & left
    network.count_work(len(degree) >> 2)
    while fitting:
        ranks = [((fitting & ~rivals[e]).bit_count(), degree[e], e) for e in _members(fitting)]
        network.count_work(len(ranks) >> 2)
        # One that is a rival of all the others shuts out only itself, so all such go in together.
        for chosen in [each for shut_out, _, each in ranks if shut_out == 1] or [min(ranks)[2]]:
            clique.append(chosen)
            fitting &= rivals[chosen]
    return clique


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1
