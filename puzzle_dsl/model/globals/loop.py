"""`loop`: the edges that are there make exactly one closed loop, which never touches itself."""

from typing import Final, final

from puzzle_dsl.base.phrases import spelt
from puzzle_dsl.model.constraints import Decomposition, Literal
from puzzle_dsl.model.domain import BOOLEAN, FALSE, TRUE, only
from puzzle_dsl.model.faces import faces_of
from puzzle_dsl.model.globals.forest import Forest
from puzzle_dsl.model.globals.graph_base import GraphConstraint, GraphTruth
from puzzle_dsl.model.graph import ON, OPEN, Graph, are_true, states_in

_MOST_LISTED_DEGREE: Final = 4


def _fault(graph: Graph, edges: list[int]) -> str:
    for node, arcs in enumerate(graph.arcs):
        states = [edges[edge] for edge, _ in arcs]
        degree = states.count(ON)
        if degree > 2:
            return f"the loop {'branches' if degree == 3 else 'meets itself'} at {graph.name(node)}"
        if degree == 1 and OPEN not in states:
            return f"the line has a loose end at {graph.name(node)}"
    is_edge = [state == ON for state in edges]
    cycles = sorted(graph.cycles(is_edge), key=len)
    if cycles and len(cycles[0]) < sum(is_edge):
        place = graph.name(min([min(graph.ends[edge]) for edge in cycles[0]]))
        if len(cycles) > 1:
            return f"there are {spelt(len(cycles))} loops: the shortest goes through {place}"
        return f"the loop through {place} closes before it has taken in all the lines"
    return "there is no loop" if ON not in edges and OPEN not in edges else ""


@final
class IsLoop(GraphTruth):
    def fault(self, nodes: list[int], edges: list[int]) -> str:
        return _fault(self.graph, edges)

    def stated(self, nodes: list[Literal], edges: list[Literal]) -> GraphConstraint:
        return Loop(self.graph, nodes, edges)


@final
class Loop(GraphConstraint):
    def holds(self, values: list[int]) -> bool:
        return not _fault(self.graph, states_in(self.edges, values))

    def conditions(self, parts: Decomposition) -> list[Literal]:
        stars = [[self.edges[edge] for edge, _ in arcs] for arcs in self.graph.arcs]
        visited = [parts.any_of(star) for star in stars]
        holds = [parts.any_of(visited), Forest(self.graph, self.edges, parts).has_one_tree(visited)]
        for node, star in enumerate(stars):
            has_two = parts.flag(parts.count(star, "==", 2)), TRUE
            holds.append(parts.any_of([parts.negation(visited[node]), has_two]))
        return holds

    def relax(self, parts: Decomposition) -> None:
        parts.clause(self.edges)
        absent = [parts.negation(literal) for literal in self.edges]
        stack = parts.stack
        for arcs in self.graph.arcs:
            for lone, _ in arcs:
                for edge, _ in arcs:
                    stack.push(absent[edge] if edge == lone else self.edges[edge])
                parts.end_clause(stack.size - len(arcs))
            if len(arcs) > _MOST_LISTED_DEGREE:
                parts.add(parts.count([self.edges[edge] for edge, _ in arcs], "<=", 2))
                continue
            for first in range(len(arcs)):
                for second in range(first + 1, len(arcs)):
                    for third in range(second + 1, len(arcs)):
                        one, other = absent[arcs[first][0]], absent[arcs[second][0]]
                        parts.one_of_three(one, other, absent[arcs[third][0]])
        self._tell_inside_from_outside(parts, absent)

    def _tell_inside_from_outside(self, parts: Decomposition, absent: list[Literal]) -> None:
        """Add that a loop on a lattice parts the faces into two colours, so every cut is even."""
        faces = faces_of(self.graph)
        if faces is None:
            return
        colours = [parts.new_variable(only(0))]
        colours += [parts.new_variable(BOOLEAN) for _ in range(1, faces.count)]
        for edge, there in enumerate(self.edges):
            first, second = faces.beside(self.graph.ends[edge][0], self.graph.ends[edge][1])
            one, other = colours[first], colours[second]
            for own, opposite in ((FALSE, TRUE), (TRUE, FALSE)):
                parts.one_of_three(absent[edge], (one, own), (other, own))
                parts.one_of_three(there, (one, own), (other, opposite))

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        cycles = sorted(self.graph.cycles(are_true(self.edges, values)), key=len)
        if len(cycles) < 2:
            return
        for at, cycle in enumerate(cycles):
            far = cycles[-2 if at == len(cycles) - 1 else -1]
            nodes = sorted({node for edge in cycle for node in self.graph.ends[edge]})
            ends = [parts.negation(self.edges[edge]) for edge in (cycle[0], far[0])]
            parts.clause(ends + [self.edges[edge] for edge, _ in self.graph.exits(nodes)])
