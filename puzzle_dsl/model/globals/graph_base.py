"""What `connected`, `loop` and `acyclic` share.

Stated in full, a graph constraint is large and weak. So a solver may instead take its `relax`ed
part, and then a *cut* against each assignment that still breaks it.
"""

from typing import Final, final

from puzzle_dsl.model.constraints import Constraint, Decomposition, Linear, Literal
from puzzle_dsl.model.domain import BOOLEAN, TRUE
from puzzle_dsl.model.globals.base import Flattening, GlobalTruth
from puzzle_dsl.model.graph import Graph, states_of
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.terms import Bounds, Term


class LazyConstraint(Constraint):
    def relax(self, parts: Decomposition) -> None:
        """Add what follows from it and is cheap to state."""

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        """Add clauses that follow from it, and that these values break. They meet `relax`."""
        raise NotImplementedError


class GraphConstraint(LazyConstraint):
    def __init__(self, graph: Graph, nodes: list[Literal], edges: list[Literal]) -> None:
        """A literal is true where its node or edge is there. With no `nodes`, all are."""
        super().__init__([variable for variable, _ in nodes + edges])
        self.graph: Final = graph
        self.nodes: Final = nodes
        self.edges: Final = edges

    def conditions(self, parts: Decomposition) -> list[Literal]:
        """Literals that are all true exactly where it holds."""
        raise NotImplementedError

    def decompose(self, parts: Decomposition) -> None:
        self.relax(parts)
        for literal in self.conditions(parts):
            parts.clause([literal])


@final
class ReifiedGraph(Constraint):
    """The flag is 1 where the graph constraint holds, and 0 where it does not."""

    def __init__(self, flag: int, inner: GraphConstraint) -> None:
        super().__init__([*inner.scope, flag])
        self.flag: Final = flag
        self.inner: Final = inner

    def holds(self, values: list[int]) -> bool:
        return values[self.flag] == int(self.inner.holds(values))

    def decompose(self, parts: Decomposition) -> None:
        holds = parts.all_of(self.inner.conditions(parts))[0]
        parts.add(Linear([1, -1], [holds, self.flag], "==", 0))


class GraphTruth(GlobalTruth):
    def __init__(self, graph: Graph, nodes: list[Term], edges: list[Term]) -> None:
        super().__init__(nodes + edges)
        self.graph: Final = graph
        self.node_count: Final = len(nodes)

    def fault(self, nodes: list[int], edges: list[int]) -> str:
        """Why it is false, whatever becomes of those that are open; or ""."""
        raise NotImplementedError

    def stated(self, nodes: list[Literal], edges: list[Literal]) -> GraphConstraint:
        raise NotImplementedError

    def _fault(self, states: list[int]) -> str:
        return self.fault(states[: self.node_count], states[self.node_count :])

    def apply(self, inputs: list[int]) -> int:
        return int(not self._fault(inputs))

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        return 0, int(not self._fault(states_of(inputs)))

    def detail(self) -> object:
        return self.graph

    def words_for_failure(self, subject: str, known: dict[int, int], names: list[str]) -> str:
        ranges = {variable: (value, value) for variable, value in known.items()}
        return self._fault(states_of([bounds(operand, ranges) for operand in self.operands]))

    def constraint(self, flattening: Flattening) -> GraphConstraint:
        literals = [flattening.literal(operand) for operand in self.operands]
        return self.stated(literals[: self.node_count], literals[self.node_count :])

    def literal(self, flattening: Flattening) -> Literal:
        inner = self.constraint(flattening)
        flag = flattening.new_helper(BOOLEAN)
        flattening.define(ReifiedGraph(flag, inner))
        return flag, TRUE
