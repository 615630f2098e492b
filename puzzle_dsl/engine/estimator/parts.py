"""A model cut into parts that share no open variable, so that their counts multiply."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.deadline import check_deadline_in_force
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.globals.areas import Areas
from puzzle_dsl.model.globals.graph_base import LazyConstraint


@final
class ModelPart:
    """Variables and words, all open at the root, that share no constraint with other open ones."""

    def __init__(self) -> None:
        self.declared: Final[list[int]] = []
        self.variables: Final[list[int]] = []  # helpers and hidden ones too
        self.words: Final[list[int]] = []  # the engine's own helpers too
        self.constraints: Final[list[Constraint]] = []
        self.has_graph = False  # then each step may sweep all of it

    def by_nearness(self) -> list[int]:
        """The declared variables, breadth first along the constraints, the shortest first."""
        around: dict[int, list[Constraint]] = {variable: [] for variable in self.variables}
        for constraint in sorted(self.constraints, key=lambda each: len(each.scope)):
            for variable in constraint.scope:
                if variable in around and 2 * len(constraint.scope) <= len(self.declared):
                    around[variable].append(constraint)
        reached: set[int] = set()
        crossed: set[int] = set()
        order: list[int] = []
        at = 0
        for first in self.declared:
            if first not in reached:
                reached.add(first)
                order.append(first)
            while at < len(order):
                for constraint in around[order[at]]:
                    if id(constraint) not in crossed:
                        crossed.add(id(constraint))
                        new = sorted({v for v in constraint.scope if v in around} - reached)
                        reached.update(new)
                        order += new
                at += 1
        return [variable for variable in order if variable <= self.declared[-1]]


def independent_parts(
    engine: Engine, constraints: list[Constraint], declared: int
) -> list[ModelPart]:
    """The parts of an engine at its root. The first has the constraints on no open variable."""
    domain, encoding = engine.store.domain, engine.posted.encoding
    # The nodes are the words, and then the variables.
    offset = len(domain)
    is_open = [values & (values - 1) != 0 for values in domain]
    is_open += [
        variable in engine.posted.left_out or any(is_open[word] for word in number.words)
        for variable, number in enumerate(engine.numbers)
    ]
    scopes = [[offset + v, *number.words] for v, number in enumerate(engine.numbers)]
    scopes += [[offset + variable for variable in each.scope] for each in constraints]
    scopes += [propagator.words for propagator in encoding.propagators]
    scopes += [[int(w) for w in group] for group in encoding.peer_groups + encoding.page_groups]
    scopes += [[word for word, _ in each] for each in encoding.clauses.given_literals(2)]
    leader = list(range(len(is_open)))
    for at, scope in enumerate(scopes):
        if at % 1000 == 0:
            check_deadline_in_force()
        nodes = [node for node in scope if is_open[node]]
        for node in nodes:
            leader[_find(leader, node)] = _find(leader, nodes[0])

    parts = {-1: ModelPart()}
    for node in range(len(is_open)):
        if is_open[node]:
            root = _find(leader, node)
            if root not in parts:
                parts[root] = ModelPart()
            if node < offset:
                parts[root].words.append(node)
            else:
                parts[root].variables.append(node - offset)
                if node - offset < declared:
                    parts[root].declared.append(node - offset)
    for constraint in constraints:
        nodes = [offset + variable for variable in constraint.scope if is_open[offset + variable]]
        part = parts[_find(leader, nodes[0]) if nodes else -1]
        part.constraints.append(constraint)
        part.has_graph = part.has_graph or isinstance(constraint, (LazyConstraint, Areas))
    return list(parts.values())


def _find(leader: list[int], node: int) -> int:
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node
