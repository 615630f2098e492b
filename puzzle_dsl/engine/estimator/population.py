"""The nodes of a search tree that a sample keeps, and their thinning."""

from __future__ import annotations

from math import exp, log
from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.rng import Rng


@final
class Node:
    def __init__(self, parent: Node | None, word: i64, value: i64, weight: float) -> None:
        self.parent: Final = parent
        self.word: Final = word
        self.value: Final = value
        self.weight = weight  # the logarithm of how many nodes it stands for
        self.volume = self.chance = 0.0  # as in `outlook`, less those of the root
        self.first_open: i64 = 0  # the variables before this place in the order are fixed
        self.children: i64 = 0  # that are still kept
        self.level: i64 = -1  # of the store, while that holds this node
        self.promise = 0.0

    def release(self) -> None:
        """It has no children left, and nor may its ancestors then."""
        node = self.parent
        while node is not None:
            node.children -= 1
            node = None if node.children else node.parent


def thinned(
    nodes: list[Node], size: i64, by_volume: float, by_chance: float, rng: Rng
) -> list[Node]:
    """So many of the nodes, in order, with weights that on average are what they were.

    A node is kept with a probability in proportion to its promise, or else for certain
    (Fearnhead and Clifford, 2003).
    """
    best = -1e300
    for node in nodes:
        node.promise = node.weight + by_volume * node.volume + by_chance * node.chance
        best = max(best, node.promise)
    for node in nodes:
        node.promise = exp(max(node.promise - best, -600.0))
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
    kept: list[Node] = []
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
