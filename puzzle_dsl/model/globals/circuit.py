"""`circuit`: each node has a successor, and following them passes through all the nodes."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.constraints import (
    Constraint,
    Decomposition,
    Linear,
    Literal,
    clause_of,
)
from puzzle_dsl.model.domain import TRUE, domain_of, interval, only
from puzzle_dsl.model.globals.base import Flattening, GlobalTruth
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.element import Pick
from puzzle_dsl.model.globals.graph_base import LazyConstraint
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import All, Bounds, Compare, Constant, Sum, Term, Variable, Within


def _short_cycles(successors: dict[int, int], count: int) -> list[list[int]]:
    """The cycles that go through fewer than `count` nodes."""
    cycles: list[list[int]] = []
    seen: set[int] = set()
    for node in successors:
        path: list[int] = []
        while node in successors and node not in seen:
            seen.add(node)
            path.append(node)
            node = successors[node]
        if node in path and len(path) - path.index(node) < count:
            cycles.append(path[path.index(node) :])
    return cycles


def _fault(successors: dict[int, int], first: int, count: int) -> str:
    """Why no circuit has these successors; or ""."""
    predecessors: dict[int, int] = {}
    for node, successor in successors.items():
        if not first <= successor < first + count:
            return f"{node} leads to {successor}, which is no node"
        if predecessors.setdefault(successor, node) != node:
            return f"both {predecessors[successor]} and {node} lead to {successor}"
    for cycle in _short_cycles(successors, count):
        return f"the circuit through {min(cycle)} closes after {len(cycle)} of the {count} nodes"
    return ""


@final
class IsCircuit(GlobalTruth):
    """Whether the successors make one circuit of the nodes, which are numbered from `first`."""

    def __init__(self, successors: list[Term], first: int) -> None:
        super().__init__(successors)
        self.first: Final = first

    def _fault(self, inputs: list[Bounds]) -> str:
        known = {self.first + at: low for at, (low, high) in enumerate(inputs) if low == high}
        return _fault(known, self.first, len(inputs))

    def apply(self, inputs: list[int]) -> int:
        return int(not self._fault([(value, value) for value in inputs]))

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        return 0, int(not self._fault(inputs))

    def detail(self) -> object:
        return self.first

    def describe_failure(self, subject: str, settled: Supposition) -> str:
        return self._fault([settled.bounds(operand) for operand in self.operands])

    def constraint(self, flattening: Flattening) -> Constraint:
        scope = [flattening.variable(operand) for operand in self.operands]
        return Circuit(scope, self.first) if len(set(scope)) == len(scope) else clause_of([])

    def literal(self, flattening: Flattening) -> Literal:
        """A literal that a walk from the first node comes back at the last step, and not before."""
        first, count = self.first, len(self.operands)
        nodes = interval(first, first + count - 1)
        truths: list[Term] = [Within(operand, nodes) for operand in self.operands]
        reached = self.operands[0]
        for _ in range(count - 1):
            truths.append(Compare(reached, "!=", Constant(first)))
            helper = flattening.variable(Pick(Sum([1], [reached], -first), self.operands))
            reached = Variable(helper, flattening.parts.domains[helper])
        return flattening.parts_literal(All([*truths, Compare(reached, "==", Constant(first))]))


@final
class Circuit(LazyConstraint):
    """The successors make one circuit of all the nodes. No variable stands twice."""

    def __init__(self, successors: list[int], first: int) -> None:
        super().__init__(successors)
        self.first: Final = first

    def _successors(self, values: list[int]) -> dict[int, int]:
        return {self.first + at: values[variable] for at, variable in enumerate(self.scope)}

    def holds(self, values: list[int]) -> bool:
        return not _fault(self._successors(values), self.first, len(self.scope))

    def relax(self, parts: Decomposition) -> None:
        nodes = interval(self.first, self.first + len(self.scope) - 1)
        for at, variable in enumerate(self.scope):
            others = nodes.without(only(self.first + at)) if nodes.size > 1 else nodes
            parts.clause([(variable, others)])
        parts.add(Distinct(self.scope))

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        """Add that some successor leaves each short cycle."""
        for cycle in _short_cycles(self._successors(values), len(self.scope)):
            variables = [self.scope[node - self.first] for node in cycle]
            parts.clause([(v, parts.domains[v].without(domain_of(cycle))) for v in variables])

    def decompose(self, parts: Decomposition) -> None:
        """Add a variable for each node's rank on the circuit (Miller, Tucker and Zemlin, 1960)."""
        self.relax(parts)
        later = interval(1, len(self.scope) - 1)
        ranks = [parts.new_variable(later if at else only(0)) for at in range(len(self.scope))]
        for one, variable in enumerate(self.scope):
            for other in range(1, len(ranks)):
                if other != one and parts.domains[variable].contains(self.first + other):
                    follows = parts.flag(Linear([1, -1], [ranks[other], ranks[one]], "==", 1))
                    parts.clause([parts.differs(variable, self.first + other), (follows, TRUE)])
