"""`circuit`: no path may lead back to its start too soon (Caseau and Laburthe, 1997)."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.number import Number

_OPEN: Final = -1


@final
class NoSubtour(Propagator):
    """A ban on short cycles. Other constraints keep the successors different, and in range."""

    def __init__(self, successors: list[Number], first: i64) -> None:
        super().__init__([word for number in successors for word in number.words])
        self.is_costly = True
        self.successors: Final = successors
        self.first: Final = first
        self.node_of: Final = {w: node for node, each in enumerate(successors) for w in each.words}
        self.next: Final = filled(len(successors), _OPEN)  # by node, from 0
        self.is_led_to: Final = filled(len(successors), 0)
        self.is_on_path: Final = filled(len(successors), 0)
        self.cycle_node: i64 = 0  # on the cycle of the latest failure

    def _load(self, store: Store) -> None:
        for node in range(len(self.next)):
            self.is_led_to[node] = self.is_on_path[node] = 0
        for node in range(len(self.next)):
            number = self.successors[node]
            successor = number.lower(store) - self.first
            is_fixed = successor + self.first == number.upper(store)
            self.next[node] = _OPEN
            if is_fixed and 0 <= successor < len(self.next):
                self.next[node] = successor
                self.is_led_to[successor] = 1

    def propagate(self, store: Store) -> bool:
        self._load(store)
        for is_cycle in range(i64(2)):  # first the paths; all that they leave lies on cycles
            for start in range(len(self.next)):
                if self.is_led_to[start] != is_cycle or self.is_on_path[start]:
                    continue
                end, length = start, i64(1)
                self.is_on_path[start] = 1
                while self.next[end] != _OPEN and not self.is_on_path[self.next[end]]:
                    end, length = self.next[end], length + 1
                    self.is_on_path[end] = 1
                if length < len(self.next) and not self._keep_open(store, start, end):
                    return False
        return True

    def _keep_open(self, store: Store, start: i64, end: i64) -> bool:
        self.cycle_node = start
        if self.next[end] == _OPEN:
            return self.successors[end].exclude(store, start + self.first, self.reason)
        return self.next[end] != start or store.fail(self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        """Cite the successors on the short cycle."""
        self._load(store)
        start: i64 = self.node_of.get(store.supposed_word, self.cycle_node)
        node = start
        while True:
            self.successors[node].cite_bounds(store, out)
            node = self.next[node]
            if node == start:
                return
