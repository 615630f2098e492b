"""Whether a graph constraint holds, once all of its nodes and edges are decided."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import IS_0, IS_1, Store
from puzzle_dsl.engine.propagators.graphs.literal_graph import Literals
from puzzle_dsl.model.domain import TRUE
from puzzle_dsl.model.globals.graph_base import GraphConstraint


@final
class GraphNegation(Propagator):
    """The truth of a graph constraint as a flag. While that is 1, other propagators work too."""

    def __init__(
        self, constraint: GraphConstraint, literals: list[tuple[int, int]], flag: i64
    ) -> None:
        super().__init__([*[word for word, _ in literals], flag])
        self.is_costly = True
        self.literals: Final = Literals(literals)
        self.flag: Final = flag
        # The same constraint, on a variable of 0 and 1 for each literal.
        plain = [(at, TRUE) for at in range(len(literals))]
        count = len(constraint.nodes)
        self.check: Final = type(constraint)(constraint.graph, plain[:count], plain[count:])

    def propagate(self, store: Store) -> bool:
        values: list[int] = []
        for at in range(len(self.literals.words)):
            is_on = self.literals.is_on(store, at)
            if not is_on and not self.literals.is_off(store, at):
                return True
            values.append(int(is_on))
        return store.restrict(self.flag, IS_1 if self.check.holds(values) else IS_0, self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        out.cite(self.flag, (IS_0 | IS_1) & ~store.seen(self.flag))
        for at in range(len(self.literals.words)):
            if self.literals.is_on(store, at):
                self.literals.cite_on(at, out)
            else:
                self.literals.cite_off(at, out)
