"""The number of solutions, estimated from random parts of the search tree (Knuth, 1975).

A *tour* is a depth-first search that enters each node only with some probability, and divides the
node's weight by it. So the weights of the solutions that a tour reaches add up to the true count,
on average. The probability is set to keep about one node alive at each depth, which keeps the
weights alike (Grassberger's pruned-enriched Rosenbluth method, 1997). Weights are logarithms.
"""

from __future__ import annotations

from math import exp, log
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import WrongSolution
from puzzle_dsl.engine.core.bits import count_bits, filled
from puzzle_dsl.engine.core.rng import Rng
from puzzle_dsl.engine.core.store import DECISION, NO_WORD
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.model.model import Model

NOTHING: Final = -1e300  # the logarithm of 0


@final
class Estimator:
    def __init__(self, model: Model, seed: int, deadline: Deadline) -> None:
        declared = len(model.rules.names)
        self.model: Final = model
        self.engine: Final = Engine(model.domains, model.constraints(), declared, deadline)
        self.engine.start(model.givens, 0, deadline)
        self.store: Final = self.engine.store
        self.network: Final = self.engine.network
        self.is_consistent: Final = not self.engine.search.is_exhausted and self.network.propagate()
        self.store.settle_root()
        own = [word for number in self.engine.numbers[:declared] for word in number.words]
        self.words: Final = vec[i64](own)
        self.all_words: Final = vec[i64](list(range(len(self.store.domain))))
        self.rng: Final = Rng(seed)
        self.tours: i64 = 0
        self.work: i64 = 0  # it stands for time, so that the same seed gives the same estimate
        # A node's depth is how many of the words are fixed in it.
        self.arrived: Final = vec[float]([NOTHING] * (len(own) + 1))  # by depth: in all tours
        self.fixed_count: i64 = 0
        # The path, by level: the word that is branched on, and its values that are still to come.
        self.word_at: Final = filled(len(self.all_words) + 1, 0)
        self.untried_at: Final = filled(len(self.all_words) + 1, 0)
        self.depth_at: Final = filled(len(own) + 1, 0)
        self.luck_at: Final = vec[float]([0.0] * (len(self.all_words) + 1))
        self.weight_at: Final = vec[float]([0.0] * (len(own) + 1))

    def tour(self) -> float:
        """The logarithm of one unbiased estimate."""
        store = self.store
        self.tours += 1
        if not self.is_consistent:
            return NOTHING
        if not self._branch(self.words):
            return 0.0 if self._can_be_completed() else NOTHING
        self.depth_at[0] = self.fixed_count
        total = NOTHING
        while self._step(0):
            level = store.level
            is_inner = self._branch(self.words)
            weight = self._weight_on_arrival(self.weight_at[level - 1], self.depth_at[level - 1])
            if weight > NOTHING and is_inner:
                self.weight_at[level], self.depth_at[level] = weight, self.fixed_count
                continue
            if weight > NOTHING and self._can_be_completed():
                total = log_sum(total, weight)
            store.backtrack(level - 1)
        return total

    def _weight_on_arrival(self, weight: float, parent_depth: i64) -> float:
        """NOTHING if the node is pruned."""
        depth = self.fixed_count
        for passed in range(parent_depth + 1, depth + 1):
            self.arrived[passed] = log_sum(self.arrived[passed], weight)
        usual = self.arrived[depth] - log(float(self.tours))
        if weight >= usual or depth == len(self.words):
            return weight
        # Systematic sampling: siblings share one random number, so about as many live as should.
        parent = self.store.level - 1
        self.luck_at[parent] += exp(weight - usual)
        if self.luck_at[parent] < 1.0:
            return NOTHING
        self.luck_at[parent] -= 1.0
        return usual

    def _branch(self, words: vec[i64]) -> bool:
        """At this level, on the first of the words with fewest values. False if all are fixed."""
        domain, level = self.store.domain, self.store.level
        best: i64 = NO_WORD
        fewest: i64 = 64
        self.fixed_count = 0
        for word in words:
            size = count_bits(domain[word])
            if size == 1:
                self.fixed_count += 1
            elif size < fewest:
                best, fewest = word, size
        self.work += len(words) >> 3
        self.word_at[level], self.untried_at[level] = best, domain[max(best, i64(0))]
        self.luck_at[level] = self.rng.fraction()
        return best != NO_WORD

    def _step(self, top: i64) -> bool:
        """On to the next consistent node, depth first. False if none is left under level `top`."""
        store = self.store
        while True:
            level, untried = store.level, self.untried_at[store.level]
            if untried == 0:
                if level == top:
                    return False
                store.backtrack(level - 1)
                continue
            value = untried
            for _ in range(self.rng.below(count_bits(untried))):
                value &= value - 1
            value &= -value
            self.untried_at[level] = untried ^ value
            store.open_level()
            store.restrict(self.word_at[level], value, DECISION)
            self.network.count_work(1 + (len(self.words) >> 6))
            is_consistent = self.network.propagate()
            self.work += 10 + store.size - store.level_start[store.level]
            if is_consistent:
                return True
            store.backtrack(level)

    def _can_be_completed(self) -> bool:
        """Whether the helpers and the hidden variables have values that fit."""
        top = self.store.level
        while self._branch(self.all_words):
            if not self._step(top):
                return False
        values = self.engine.values()
        if not self.model.is_solved_by(values):
            raise WrongSolution("native", values)
        self.work += len(values)
        self.store.backtrack(top)
        return True


def log_sum(one: float, other: float) -> float:
    return max(one, other) + log(1.0 + exp(-abs(one - other)))
