"""A graph's fixed frame. Which of its nodes and edges are there is up to the variables."""

from typing import Final, final

from puzzle_dsl.model.constraints import Literal
from puzzle_dsl.model.geometry import NUMBERED, Site, site_name

# The state of a node or an edge.
OFF: Final = 0
ON: Final = 1
OPEN: Final = 2

_MOST_ROWS_OF_SITES: Final = 1_000_003  # far more than any grid has; a prime spreads the keys


@final
class Graph:
    """Nodes, each at a site, and the edges that may join them. Both are numbered from 0."""

    def __init__(self) -> None:
        self.sites: Final[list[Site]] = []  # by node
        self._node_at: Final[dict[int, int]] = {}  # by `_key`, which is quicker to hash than a site
        self.names: dict[Site, str] = {}  # of nodes that are no place and no number
        self.ends: Final[list[tuple[int, int]]] = []  # by edge
        self.arcs: Final[list[list[tuple[int, int]]]] = []  # by node: each edge, and its far end

    def node(self, site: Site) -> int:
        """The node at a site, which is added if it is new."""
        node = self.node_at(site)
        if node is None:
            node = self._node_at[_key(site)] = len(self.sites)
            self.sites.append(site)
            self.arcs.append([])
        return node

    def node_at(self, site: Site) -> int | None:
        return self._node_at.get(_key(site))

    def add_edge(self, one: int, other: int) -> None:
        self.arcs[one].append((len(self.ends), other))
        self.arcs[other].append((len(self.ends), one))
        self.ends.append((one, other))

    def name(self, node: int) -> str:
        return self.names.get(self.sites[node]) or site_name(self.sites[node])

    def parts(self, is_edge: list[bool]) -> list[list[int]]:
        """The sets of nodes that these edges join, each in the order of a breadth-first search."""
        is_seen = [False] * len(self.sites)
        parts: list[list[int]] = []
        for start in range(len(is_seen)):
            if not is_seen[start]:
                is_seen[start] = True
                part = [start]
                for node in part:
                    for edge, other in self.arcs[node]:
                        if is_edge[edge] and not is_seen[other]:
                            is_seen[other] = True
                            part.append(other)
                parts.append(part)
        return parts

    def exits(self, part: list[int]) -> list[tuple[int, int]]:
        """Each edge that leaves the part, and its far end."""
        inside = set(part)
        return [arc for node in part for arc in self.arcs[node] if arc[1] not in inside]

    def cycles(self, is_edge: list[bool]) -> list[list[int]]:
        """The edges of a cycle, for each edge that a spanning forest leaves out."""
        edge_up, node_up = [-1] * len(self.sites), [-1] * len(self.sites)
        depth, in_forest = [0] * len(self.sites), [False] * len(self.ends)
        for part in self.parts(is_edge):
            for node in part:
                for edge, other in self.arcs[node]:
                    if is_edge[edge] and other != part[0] and edge_up[other] < 0:
                        edge_up[other], node_up[other], depth[other] = edge, node, depth[node] + 1
                        in_forest[edge] = True
        cycles: list[list[int]] = []
        for edge, (one, other) in enumerate(self.ends):
            if is_edge[edge] and not in_forest[edge]:
                cycles.append([edge])
                while one != other:
                    if depth[one] < depth[other]:
                        one, other = other, one
                    cycles[-1].append(edge_up[one])
                    one = node_up[one]
        return cycles


def _key(site: Site) -> int:
    return site[1] * _MOST_ROWS_OF_SITES + site[0] - NUMBERED


def states_in(literals: list[Literal], values: list[int]) -> list[int]:
    return [ON if is_on else OFF for is_on in are_true(literals, values)]


def are_true(literals: list[Literal], values: list[int]) -> list[bool]:
    return [allowed.contains(values[variable]) for variable, allowed in literals]
