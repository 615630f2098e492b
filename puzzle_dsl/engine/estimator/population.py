"""The nodes of a search tree that a sample keeps, and their thinning."""

from __future__ import annotations

from math import exp, log
from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.rng import Rng


@final
class TreeNode:
    def __init__(self, parent: TreeNode | None, word: i64, value: i64, weight: float) -> None:
        self.parent: Final = parent
        self.word: Final = word
        self.value: Final = value
        self.weight = weight  # the logarithm of how many nodes it stands for
        self.volume = self.chance = 0.0  # as in `outlook`, less those of the root
        self.first_open: i64 = 0  # the variables before this place in the order are fixed
        self.children: i64 = 0  # that are still kept
        self.level: i64 = -1  # of the store, while that holds this node
        self.promise = self.score = 0.0  # while it is thinned: by all rules, and by one

    def release(self) -> None:
        """Drop this node, and each ancestor that then has no child left."""
        node = self.parent
        while node is not None:
            node.children -= 1
            node = None if node.children else node.parent


def thinned(
    nodes: list[TreeNode], size: i64, by_volume: float, by_chance: float, rng: Rng
) -> list[TreeNode]:
    """A sample of `size` nodes, in order, with weights that on average are what they were.

    A node is kept with a probability in proportion to its promise, or else for certain
    (Fearnhead and Clifford, 2003).
    """
    for node in nodes:
        node.promise = 0.0
    # A node that one rule wrongly despises would survive rarely, with a huge weight. So a wary rule
    # and a trusting one each have a say as well (Hesterberg's defensive mixture, 1995).
    _add_promise(nodes, 0.7, by_volume, by_chance)
    _add_promise(nodes, 0.2, 0.2 * by_volume, 0.2 * by_chance)
    _add_promise(nodes, 0.1, 1.0, by_chance)
    threshold = 1e300
    certain: i64 = -1
    while True:
        above: i64 = 0
        rest = 0.0
        for node in nodes:
            if node.promise >= threshold:
                above += 1
            else:
                rest += node.promise
        if above <= certain or above >= size:
            break
        certain, threshold = above, rest / float(size - above)
    kept: list[TreeNode] = []
    luck = rng.fraction()
    for node in nodes:
        probability = min(1.0, node.promise / threshold)
        luck += probability
        if luck >= 1.0:
            luck -= 1.0
            node.weight -= log(probability)
            kept.append(node)
        else:
            node.release()
    return kept


def _add_promise(nodes: list[TreeNode], share: float, by_volume: float, by_chance: float) -> None:
    """Share out so much promise, by one guess at how many solutions each node stands for."""
    best, total = -1e300, 0.0
    for node in nodes:
        node.score = node.weight + by_volume * node.volume + by_chance * node.chance
        best = max(best, node.score)
    for node in nodes:
        node.score = exp(max(node.score - best, -600.0))
        total += node.score
    for node in nodes:
        node.promise += share * node.score / total
