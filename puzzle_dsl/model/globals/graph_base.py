"""What `connected`, `loop` and `acyclic` share.

Stated in full, a graph constraint is large and weak. So a solver may instead take its `relax`ed
part, and then a *cut* against each assignment that still breaks it.
"""

from typing import Final, final

from puzzle_dsl.model.constraints import Constraint, Decomposition, Linear, Literal
from puzzle_dsl.model.domain import BOOLEAN, TRUE
from puzzle_dsl.model.globals.base import Flattening, GlobalTruth
from puzzle_dsl.model.graph import OPEN, Graph
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import Bounds, Term


class LazyConstraint(Constraint):
    def relax(self, parts: Decomposition) -> None:
        """Add what follows from the constraint and is cheap to state."""

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        """Add clauses that follow from the constraint, and that values which meet `relax` break."""
        raise NotImplementedError


class GraphConstraint(LazyConstraint):
    """A constraint on the nodes and edges whose literals are true. With no `nodes`, all count."""

    def __init__(self, graph: Graph, nodes: list[Literal], edges: list[Literal]) -> None:
        super().__init__([variable for variable, _ in nodes + edges])
        self.graph: Final = graph
        self.nodes: Final = nodes
        self.edges: Final = edges

    def conditions(self, parts: Decomposition) -> list[Literal]:
        """Literals that are all true exactly where the constraint holds."""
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
        """Why the truth is false in these states, whatever becomes of the open ones; or ""."""
        raise NotImplementedError

    def stated(self, nodes: list[Literal], edges: list[Literal]) -> GraphConstraint:
        raise NotImplementedError

    def _fault(self, inputs: list[Bounds]) -> str:
        states = [low if low == high else OPEN for low, high in inputs]
        return self.fault(states[: self.node_count], states[self.node_count :])

    def apply(self, inputs: list[int]) -> int:
        return int(not self.fault(inputs[: self.node_count], inputs[self.node_count :]))

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        return 0, int(not self._fault(inputs))

    def detail(self) -> object:
        return self.graph

    def describe_failure(self, subject: str, settled: Supposition) -> str:
        return self._fault([settled.bounds(operand) for operand in self.operands])

    def constraint(self, flattening: Flattening) -> GraphConstraint:
        literals = [flattening.literal(operand) for operand in self.operands]
        return self.stated(literals[: self.node_count], literals[self.node_count :])

    def literal(self, flattening: Flattening) -> Literal:
        inner = self.constraint(flattening)
        flag = flattening.parts.new_variable(BOOLEAN)
        flattening.parts.add(ReifiedGraph(flag, inner))
        return flag, TRUE
