"""What each option leads to, found by supposing it. So it does not matter how that is written."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import WORD_BITS, bit, filled
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.store import DECISION, Store
from puzzle_dsl.engine.covers.choices import Option
from puzzle_dsl.engine.covers.exact_cover import OptionSets
from puzzle_dsl.engine.posting.encoding import WordLiteral

Settled = dict[WordLiteral, int]  # by literal: how many changes came before it
_SAMPLED: Final = 8  # options that are supposed
_WITNESSES: Final = 200


@final
class OptionLiterals:
    def __init__(self, options: list[Option]) -> None:
        self.count: Final[i64] = len(options)
        self.words: Final = vec[i64]([word for option in options for word, _ in option])
        self.masks: Final = vec[i64]([mask for option in options for _, mask in option])
        self.start: Final = filled(len(options) + 1, 0)  # by option: its stretch of those
        for at, option in enumerate(options):
            self.start[at + 1] = self.start[at] + len(option)

    def is_live(self, store: Store, option: i64) -> bool:
        for at in range(self.start[option], self.start[option + 1]):
            if store.domain[self.words[at]] & self.masks[at] == 0:
                return False
        return True

    def first_open(self, store: Store, option: i64) -> i64:
        """The index of the option's first literal that does not hold yet, or -1."""
        for at in range(self.start[option], self.start[option + 1]):
            if store.domain[self.words[at]] & ~self.masks[at]:
                return at
        return -1

    def suppose(self, network: Network, option: i64) -> bool:
        """Decide the option at a new level, and propagate. False if that fails."""
        store = network.store
        store.open_level()
        holds = self.is_live(store, option)
        for at in range(self.start[option], self.start[option + 1]):
            holds = holds and store.restrict(self.words[at], self.masks[at], DECISION)
        return holds and network.propagate()

    def is_one_literal(self, option: i64) -> bool:
        return self.start[option] + 1 == self.start[option + 1]

    def write_live(self, store: Store, sets: OptionSets, index: i64) -> None:
        for place in range(sets.length):
            first, live = place * WORD_BITS, i64(0)
            for option in range(first, min(first + WORD_BITS, self.count)):
                live |= i64(self.is_live(store, option)) << option - first
            sets.bits[index * sets.length + place] = live

    def rule_out(self, store: Store, option: i64) -> bool:
        """Rule out an option of one literal, with no reason. False if it must hold."""
        at = self.start[option]
        if not self.is_one_literal(option):
            return True
        return store.restrict(self.words[at], ~self.masks[at], DECISION)


def crowding(network: Network, choices: list[list[Option]]) -> float:
    """The share of the other choices' options that one rules out, from a sample at the root."""
    listed = [(index, option) for index, choice in enumerate(choices) for option in choice]
    sample = listed[:: len(listed) // _WITNESSES + 1]
    options, met, clashing = OptionLiterals([option for _, option in sample]), 0, 0
    for one in range(0, len(sample), len(sample) // _SAMPLED + 1):
        if options.suppose(network, one):
            others = [at for at, (index, _) in enumerate(sample) if index != sample[one][0]]
            met += len(others)
            clashing += sum([not options.is_live(network.store, at) for at in others])
        network.store.backtrack(0)
    return clashing / met if met else 1.0


@final
class Probes:
    def __init__(self, network: Network, options: OptionLiterals, telling: vec[i64]) -> None:
        """Suppose each option at the root, and rule out those that fail.

        `telling` has, by word, the values that are worth noting when an option settles them.
        """
        self.telling: Final = telling
        self.clashes: Final = OptionSets(options.count, options.count)
        self.settled: Final[list[Settled]] = []  # by option
        self.failed: Final[set[int]] = set()
        self.is_consistent = True
        for option in range(options.count):
            self.settled.append({})
            if self.is_consistent and not self._probe(network, options, option):
                self.failed.add(int(option))
                self.is_consistent = options.rule_out(network.store, option) and network.propagate()

    def _probe(self, network: Network, options: OptionLiterals, option: i64) -> bool:
        store, clashes = network.store, self.clashes
        network.count_work(20)
        holds = options.suppose(network, option)
        if holds:
            options.write_live(store, clashes, option)
            for at in range(option * clashes.length, (option + 1) * clashes.length):
                clashes.bits[at] ^= bit(WORD_BITS) - 1
            for position in range(store.level_start[1], store.size):
                word = store.changed[position]
                value = store.domain[word]
                is_fixed = value & (value - 1) == 0 and store.latest[word] == position
                if is_fixed and value & self.telling[word]:
                    steps = position - store.level_start[1]
                    self.settled[option][int(word), int(value)] = int(steps)
        store.backtrack(0)
        return holds
