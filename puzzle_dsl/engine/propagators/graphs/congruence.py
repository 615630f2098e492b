"""`same_shapes`: once an area is closed, it must fit over each node that it is paired with."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.graphs.literal_graph import Literals
from puzzle_dsl.model.globals.congruent import Overlay, Shapes
from puzzle_dsl.model.graph import OFF, ON, OPEN


@final
class Congruence(Propagator):
    """A check of the closed areas' shapes, which removes no value and only fails."""

    def __init__(self, shapes: Shapes, edges: list[tuple[int, int]]) -> None:
        super().__init__([word for word, _ in edges])
        self.is_costly = True
        self.overlay: Final = Overlay(shapes)
        self.edges: Final = Literals(edges)
        self.states: Final = filled(len(edges), OPEN)

    def _clash(self, store: Store) -> list[int]:
        edges = self.edges
        for edge in range(len(self.states)):
            if edges.is_on(store, edge):
                self.states[edge] = ON
            else:
                self.states[edge] = i64(OFF) if edges.is_off(store, edge) else i64(OPEN)
        return self.overlay.clash(self.states)

    def propagate(self, store: Store) -> bool:
        return not self._clash(store) or store.fail(self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        for edge in self._clash(store):
            if self.states[edge] == ON:
                self.edges.cite_on(edge, out)
            else:
                self.edges.cite_off(edge, out)
