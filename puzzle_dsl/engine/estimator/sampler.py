"""One part's count, by a breadth-first search that keeps only so many nodes.

A node that survives stands for those that were dropped, so the weights of the solutions that are
reached add up to the true count on average (Knuth, 1975; Rubinstein's stochastic enumeration,
2013). Where no node had to be dropped, the count is exact.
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
from puzzle_dsl.engine.estimator.guides import Guide
from puzzle_dsl.engine.estimator.outlook import Outlook
from puzzle_dsl.engine.estimator.parts import ModelPart, independent_parts
from puzzle_dsl.engine.estimator.population import TreeNode, thinned
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.paged import PagedNumber
from puzzle_dsl.model.constraints import defined_value
from puzzle_dsl.model.model import Model

NOTHING: Final = -1e300  # the logarithm of 0
_CHILDREN_PER_PLACE: Final = 4  # that are looked at, for each place in the population
_ALL: Final = 1 << 40


@final
class Sampler:
    def __init__(self, model: Model, seed: int, deadline: Deadline) -> None:
        declared = len(model.rules.names)
        engine = Engine(model.domains, model.constraints(), declared, deadline)
        engine.start(model.givens, 0, deadline)
        engine.network.may_rest = False  # so that a node is the same each time that it is entered
        self.is_consistent: Final = not engine.search.is_exhausted and engine.network.propagate()
        engine.store.settle_root()
        self.engine: Final = engine
        self.store: Final = engine.store
        self.network: Final = engine.network
        domains, constraints = model.narrowed()
        self.domains: Final = domains
        self.parts: Final = independent_parts(engine, constraints, declared)
        self.outlook: Final = Outlook(model, engine, deadline)
        self.rng: Final = Rng(seed)
        self.values: Final = engine.values()
        self.own_work: i64 = 0
        self.expanded: i64 = 0
        self.path: Final[list[TreeNode]] = []  # by level: the node that the store holds there
        self.untried_at: Final = filled(len(self.store.domain) + 1, 0)  # while completing
        self.word_at: Final = filled(len(self.store.domain) + 1, 0)
        # Of the search in hand:
        self.part = ModelPart()
        self.guide = Guide([], False, 0.0, 0.0)
        self.numbers: list[Number] = []
        self.words = vec[i64]()
        self.sweep_work: i64 = 0
        self.is_sampling = False
        self.found: i64 = 0
        self.total = NOTHING

    def work(self) -> int:
        """The work done so far. It stands for time, so that a seed always gives one estimate."""
        return int(self.own_work + self.outlook.terms.work)

    def sample(self, part: ModelPart, guide: Guide, size: int) -> float:
        """The logarithm of one unbiased estimate, from a population of this size."""
        self._search(part, guide, size, _ALL)
        return self.total

    def volume(self, part: ModelPart) -> float:
        """The logarithm of a count that the part's cannot exceed."""
        self.store.backtrack(0)
        return sum([log(float(self.engine.numbers[v].size(self.store))) for v in part.declared])

    def count(self, part: ModelPart, most_work: int) -> int | None:
        """The part's exact count, or None if that would take more work."""
        if len(part.declared) == len(part.variables) == 1 and not part.constraints:
            return self.domains[part.declared[0]].size
        is_done = self._search(part, Guide(part.declared, True, 0.0, 0.0), _ALL, most_work)
        return int(self.found) if is_done else None

    def _search(self, part: ModelPart, guide: Guide, size: i64, most_work: i64) -> bool:
        self.part, self.guide, self.words = part, guide, vec[i64](part.words)
        self.numbers = [self.engine.numbers[variable] for variable in guide.order]
        self.found, self.total, self.is_sampling = 0, NOTHING, size < _ALL
        self.sweep_work = 10 + (len(part.words) >> (0 if part.has_graph else 3))
        self.store.backtrack(0)
        self.path[:] = [TreeNode(None, NO_WORD, 0, 0.0)]
        self.path[0].level = 0
        nodes, last_work = self.path[:], self.own_work + most_work
        while nodes:
            # Nodes are compared best at one volume, so those that are ahead wait.
            level = sum([node.volume for node in nodes]) / len(nodes) - 1e-6
            turns = len([node for node in nodes if node.volume >= level])
            most_children = max(2, _CHILDREN_PER_PLACE * int(size) // turns)
            following: list[TreeNode] = []
            for node in nodes:
                if node.volume < level:
                    following.append(node)
                elif self.own_work > last_work:
                    return False
                else:
                    if self._enter(node):
                        self._expand(node, most_children, following)
                    if node.children == 0:
                        node.release()
            self.own_work += len(following)
            if len(following) > size:
                following = thinned(following, size, guide.by_volume, guide.by_chance, self.rng)
            nodes = following
        return True

    def _enter(self, node: TreeNode) -> bool:
        """Bring the store to the node. Only a fork on the way needs a level to come back to."""
        store, way = self.store, []
        while node.level < 0:
            way.append(node)
            assert node.parent is not None
            node = node.parent
        store.backtrack(node.level)
        while len(self.path) > node.level + 1:
            self.path.pop().level = -1
        while way:
            node = way.pop()
            if store.level < len(self.path):
                store.open_level()
            if not store.restrict(node.word, node.value, DECISION):
                return False
            if node.children != 1:
                if not self._propagate():
                    return False
                node.level = store.level
                self.path.append(node)
        return True

    def _propagate(self) -> bool:
        store = self.store
        self.network.count_work(1 + (len(self.words) >> 6))
        is_consistent = self.network.propagate()
        self.own_work += self.sweep_work + 2 * (store.size - store.level_start[store.level])
        return is_consistent

    def _expand(self, node: TreeNode, most_children: i64, following: list[TreeNode]) -> None:
        store, outlook = self.store, self.outlook
        word = self._word_to_split(node)
        if word == NO_WORD:
            if self._can_be_completed():
                self.found += 1
                self.total = log_sum(self.total, node.weight)
            return
        self.expanded += 1
        untried = store.domain[word]
        count = min(count_bits(untried), most_children)
        weight = node.weight + log(float(count_bits(untried)) / float(count))
        for _ in range(count):
            value = self.rng.one_of(untried)
            untried ^= value
            store.open_level()
            store.restrict(word, value, DECISION)
            if not self._propagate():
                store.backtrack(store.level - 1)
                continue
            child = TreeNode(node, word, value, weight)
            if self.is_sampling:
                outlook.step_back(self.expanded, self.guide.by_chance > 0.0)
                child.volume = node.volume + outlook.volume
                child.chance = node.chance + outlook.chance
            else:
                store.backtrack(store.level - 1)
            child.first_open = node.first_open
            node.children += 1
            following.append(child)

    def _word_to_split(self, node: TreeNode) -> i64:
        store = self.store
        best: Number | None = None
        fewest: i64 = 0
        for at in range(node.first_open, len(self.numbers)):
            size = self.numbers[at].size(store)
            if size > 1 and (best is None or size < fewest):
                best, fewest = self.numbers[at], size
                if size == 2 or not self.guide.takes_smallest:
                    break
            elif best is None:
                node.first_open = at + 1
        if best is None:  # make sure, as propagation in another order may have fixed less
            unfixed = [number for number in self.numbers if number.size(store) > 1]
            if not unfixed:
                return NO_WORD
            best = unfixed[0]
        if isinstance(best, PagedNumber) and count_bits(store.domain[best.which_page]) > 1:
            return best.which_page
        for word in best.words:
            if count_bits(store.domain[word]) > 1:
                return word
        return NO_WORD

    def _can_be_completed(self) -> bool:
        """Whether the helpers and the hidden variables have values that fit. Depth first."""
        store, top = self.store, self.store.level
        while self._choose_helper():
            while True:
                level = store.level
                untried = self.untried_at[level]
                if untried == 0:
                    if level == top:
                        return False
                    store.backtrack(level - 1)
                    continue
                self.untried_at[level] = untried & (untried - 1)
                store.open_level()
                store.restrict(self.word_at[level], untried & -untried, DECISION)
                if self._propagate():
                    break
                store.backtrack(level)
        if self.found == 0 or not self.is_sampling:
            self._check()
        return True

    def _choose_helper(self) -> bool:
        """Choose the first of the words with fewest values. False if all are fixed."""
        domain, level = self.store.domain, self.store.level
        fewest: i64 = 64
        for word in self.words:
            size = count_bits(domain[word])
            if 1 < size < fewest:
                fewest = size
                self.word_at[level], self.untried_at[level] = word, domain[word]
        return fewest < 64

    def _check(self) -> None:
        part, values, left_out = self.part, self.values, self.engine.posted.left_out
        for variable in part.variables:
            values[variable] = int(self.engine.numbers[variable].lower(self.store))
        for variable in part.variables:
            if variable in left_out:
                values[variable] = defined_value(left_out[variable], values)
        self.own_work += 2 * len(part.variables) + len(part.constraints)
        is_inside = all(self.domains[v].contains(values[v]) for v in part.variables)
        if not (is_inside and all(each.holds(values) for each in part.constraints)):
            raise WrongSolution("native", values)


def log_sum(one: float, other: float) -> float:
    return max(one, other) + log(1.0 + exp(-abs(one - other)))
