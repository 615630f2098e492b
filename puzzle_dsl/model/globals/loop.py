"""`loop`: the edges that are there make exactly one closed loop, which never touches itself."""

from itertools import combinations
from typing import Final, final

from puzzle_dsl.base.phrases import spelt
from puzzle_dsl.model.constraints import Decomposition, Literal
from puzzle_dsl.model.domain import BOOLEAN, FALSE, TRUE, only
from puzzle_dsl.model.geometry import NUMBERED, Site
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
        for arcs in self.graph.arcs:
            star = [edge for edge, _ in arcs]
            for edge in star:
                parts.clause([absent[own] if own == edge else self.edges[own] for own in star])
            if len(star) > _MOST_LISTED_DEGREE:
                parts.add(parts.count([self.edges[edge] for edge in star], "<=", 2))
            else:
                for three in combinations(star, 3):
                    parts.clause([absent[edge] for edge in three])
        self._tell_inside_from_outside(parts, absent)

    def _tell_inside_from_outside(self, parts: Decomposition, absent: list[Literal]) -> None:
        """Add that a loop on a lattice parts the faces into two colours, so every cut is even."""
        sites = self.graph.sites
        middles: dict[Site, int] = {}
        for edge, (one, other) in enumerate(self.graph.ends):
            (y, x), (far_y, far_x) = sites[one], sites[other]
            is_aligned = y != NUMBERED and (y - sites[0][0] | x - sites[0][1]) & 1 == 0
            if not is_aligned or (abs(y - far_y), abs(x - far_x)) not in ((0, 2), (2, 0)):
                return
            middles[(y + far_y) // 2, (x + far_x) // 2] = edge
        if not middles:
            return
        outside = parts.new_variable(only(0))
        faces = _faces(sites, middles)
        colours = {face: parts.new_variable(BOOLEAN) for face in sorted(set(faces.values()))}
        for middle, edge in middles.items():
            is_across = sites[self.graph.ends[edge][0]][0] == middle[0]
            y, x = middle
            beside = ((y - 1, x), (y + 1, x)) if is_across else ((y, x - 1), (y, x + 1))
            one, other = [colours[faces[own]] if own in faces else outside for own in beside]
            for own, opposite in ((FALSE, TRUE), (TRUE, FALSE)):
                parts.clause([absent[edge], (one, own), (other, own)])
                parts.clause([self.edges[edge], (one, own), (other, opposite)])

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        cycles = sorted(self.graph.cycles(are_true(self.edges, values)), key=len)
        if len(cycles) < 2:
            return
        for at, cycle in enumerate(cycles):
            far = cycles[-2 if at == len(cycles) - 1 else -1]
            nodes = sorted({node for edge in cycle for node in self.graph.ends[edge]})
            ends = [parts.negation(self.edges[edge]) for edge in (cycle[0], far[0])]
            parts.clause(ends + [self.edges[edge] for edge, _ in self.graph.exits(nodes)])


def _faces(sites: list[Site], middles: dict[Site, int]) -> dict[Site, Site]:
    """For each square that edges close off from the outside, the first square of its face."""
    top, left = min([y for y, _ in sites]) - 1, min([x for _, x in sites]) - 1
    bottom, right = max([y for y, _ in sites]) + 1, max([x for _, x in sites]) + 1
    faces: dict[Site, Site] = {}
    for first in [(y, x) for y in range(top, bottom + 1, 2) for x in range(left, right + 1, 2)]:
        waiting = [] if first in faces else [first]
        while waiting:
            y, x = waiting.pop()
            if (y, x) not in faces and top <= y <= bottom and left <= x <= right:
                faces[y, x] = first
                for down, across in ((0, 1), (1, 0), (0, -1), (-1, 0)):
                    if (y + down, x + across) not in middles:
                        waiting.append((y + 2 * down, x + 2 * across))
    return {square: face for square, face in faces.items() if face != (top, left)}
