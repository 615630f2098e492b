"""Words that may not take the same bit. This is the engine's commonest step, so it is built in."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled, if_any, padded
from puzzle_dsl.engine.core.store import BY_PEER, ELSEWHERE, Store


@final
class Peers:
    def __init__(self, groups: list[vec[i64]], pages: list[vec[i64]], word_count: i64) -> None:
        """Each group's words share a layout and all differ, though pages may share ELSEWHERE."""
        self.shared = filled(word_count, 0)  # by word: the bit that its peers may have too
        for group in pages:
            for word in group:
                self.shared[word] = ELSEWHERE
        self.all_start: Final = filled(word_count + 1, 0)
        self.all_peers: Final = _list_peers(groups + pages, self.all_start)
        self.start = self.all_start  # by word: its stretch of `peers`
        self.peers = self.all_peers
        self.hit: Final = filled(word_count + 1, 0)
        self.fixed = filled(word_count + 1, 0)

    def cover(self, word_count: i64) -> None:
        self.shared = padded(self.shared, word_count, 0)
        self.fixed = filled(word_count + 1, 0)
        self.start = padded(self.start, word_count + 1, self.start[len(self.start) - 1])

    def drop_settled(self, store: Store) -> None:
        """Keep only the pairs of open words that have a value in common at the root."""
        root, start, peers = store.root, self.start, self.peers
        kept_start, kept = filled(len(start), 0), filled(len(peers) + 1, 0)
        count: i64 = 0
        for word in range(len(start) - 1):
            values = root[word]
            if values & (values - 1):
                for at in range(start[word], start[word + 1]):
                    kept[count] = peers[at]
                    count += if_any(root[peers[at]] & values) & 1
            kept_start[word + 1] = count
        self.start, self.peers = kept_start, kept

    def has_peers(self, word: i64) -> bool:
        return word + 1 < len(self.all_start) and self.all_start[word] < self.all_start[word + 1]

    def restore_settled(self) -> None:
        self.start, self.peers = self.all_start, self.all_peers

    def clear_from(self, store: Store, position: i64) -> bool:
        """Remove from its peers the value of each word that is fixed from there on in the trail."""
        domain, fixed, start = store.domain, self.fixed, self.start
        while position < store.size and len(self.peers) > 0:
            changed, latest, count = store.changed, store.latest, i64(0)
            for at in range(position, store.size):  # with no branch, as below
                word = fixed[count] = changed[at]
                values = domain[word]
                is_newly_fixed = values & (values - 1) | latest[word] ^ at == 0
                count += i64(is_newly_fixed & (start[word] < start[word + 1]))
            position = store.size
            for at in range(count):
                if not self._clear(store, fixed[at], domain[fixed[at]]):
                    return False
        return True

    def _clear(self, store: Store, word: i64, value: i64) -> bool:
        if value == self.shared[word]:
            return True
        domain, peers, hit = store.domain, self.peers, self.hit
        count: i64 = 0
        # No branch in this loop: the processor could not guess which peers have the value.
        for at in range(self.start[word], self.start[word + 1]):
            peer = peers[at]
            hit[count] = peer
            count += if_any(domain[peer] & value) & 1
        return store.remove_from_each(hit, count, value, word << 2 | BY_PEER)


def _list_peers(groups: list[vec[i64]], peer_start: vec[i64]) -> vec[i64]:
    word_count = len(peer_start) - 1
    if not groups:
        return vec[i64]()
    members, first = vec[vec[i64]](groups), filled(word_count + 2, 0)
    for group in members:
        for word in group:
            first[word + 2] += 1
    for word in range(word_count):
        first[word + 2] += first[word + 1]
    groups_of = filled(first[word_count + 1], 0)  # a word's start at `first[word]`, once filled
    for index in range(len(members)):
        for word in members[index]:
            groups_of[first[word + 1]] = index
            first[word + 1] += 1
    most: i64 = 0
    for group in members:
        most += len(group) * len(group)
    peers, count = filled(most + 1, 0), i64(0)
    listed_for = filled(word_count, -1)
    for word in range(word_count):
        listed_for[word] = word
        for at in range(first[word], first[word + 1]):
            for peer in members[groups_of[at]]:
                peers[count] = peer
                count += i64(listed_for[peer] != word)
                listed_for[peer] = word
        peer_start[word + 1] = count
    return peers
