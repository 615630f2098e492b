"""Which words are known to differ, and how a sum's words fall into groups that do."""

from typing import final

from librt.vecs import append, pop, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import bit, bits_below, count_bits, filled, lowest_index


@final
class Differences:
    """Groups of words that differ. A question has at most 62 words, with a bit each in a mask."""

    def __init__(self) -> None:
        self.groups = vec[vec[i64]]()
        self._groups_of = vec[vec[i64]]()  # by word
        # Scratch, all 0 between questions.
        self._share = vec[i64]()  # by group: which of the words it holds
        self._view = vec[i64]()  # by word: which of the words it differs from

    def cover(self, word_count: i64) -> None:
        while len(self._view) < word_count:
            self._groups_of = append(self._groups_of, vec[i64]())
            self._view = append(self._view, 0)

    def add(self, group: vec[i64]) -> None:
        for word in group:
            self._groups_of[word] = append(self._groups_of[word], len(self.groups))
        self.groups = append(self.groups, group)
        self._share = append(self._share, 0)

    def drop_last(self) -> None:
        self.groups, group = pop(self.groups)
        for word in group:
            self._groups_of[word], _ = pop(self._groups_of[word])

    def shares(self, words: list[int]) -> vec[i64]:
        """A flat list of pairs: a group, and the mask of the words that it holds."""
        share, found = self._share, vec[i64](capacity=16 * len(words))
        for i, word in enumerate(words):
            for group in self._groups_of[word]:
                if share[group] == 0:
                    found = append(append(found, group), 0)
                share[group] |= bit(i)
        for at in range(0, len(found), 2):
            found[at + 1] = share[found[at]]
            share[found[at]] = 0
        return found

    def partition(self, words: list[int]) -> list[list[int]]:
        """Few and large groups, by greedy covers that start from each of the largest."""
        if len(words) == 1:
            return [words]
        shares, everyone = self.shares(words), bits_below(len(words))
        unlike = filled(len(words), 0)
        cliques = vec[i64](capacity=len(shares))
        for at in range(1, len(shares), 2):
            share = rest = shares[at]
            if share == everyone:
                return [words]
            if share & (share - 1):
                cliques = append(cliques, share)
                while rest:
                    unlike[lowest_index(rest)] |= share ^ (rest & -rest)
                    rest &= rest - 1
        best = _cover(everyone, 0, cliques, unlike)
        for first in cliques:
            if count_bits(first) > 2 or len(words) > 6:
                other = _cover(everyone, first, cliques, unlike)
                best = other if _pairs_in(other) > _pairs_in(best) else best
        return [members_of(group, words) for group in best]

    def common_peers(self, words: list[int]) -> dict[int, list[int]]:
        """Outside words that differ from two or more of these, keyed by the mask of those."""
        shares, view = self.shares(words), self._view
        for at in range(0, len(shares), 2):
            for word in self.groups[shares[at]]:
                view[word] |= shares[at + 1]
        for own in words:
            view[own] = 0
        found: dict[int, list[int]] = {}
        last_view, alike = i64(0), words
        for at in range(0, len(shares), 2):
            for word in self.groups[shares[at]]:
                if view[word] & (view[word] - 1):
                    if view[word] != last_view:  # most have that of the word before
                        last_view, alike = view[word], found.setdefault(view[word], [])
                    alike.append(word)
                view[word] = 0
        return found


def _cover(rest: i64, first: i64, cliques: vec[i64], unlike: vec[i64]) -> list[int]:
    groups: list[int] = []
    while rest:
        group = first
        if first == 0:
            group = rest & -rest
            for clique in cliques:
                if count_bits(clique & rest) > count_bits(group):
                    group = clique & rest
        fitting = rest & ~group
        while fitting:
            i = lowest_index(fitting)
            group |= bit(i) if group & ~unlike[i] == 0 else i64(0)
            fitting &= fitting - 1
        groups.append(group)
        rest &= ~group
        first = 0
    return groups


def _pairs_in(groups: list[int]) -> i64:
    pairs: i64 = 0
    for group in groups:
        pairs += count_bits(group) * (count_bits(group) - 1)
    return pairs


def members_of(mask: i64, words: list[int]) -> list[int]:
    found: list[int] = []
    while mask:
        found.append(words[lowest_index(mask)])
        mask &= mask - 1
    return found
