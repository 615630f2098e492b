"""The propagators for `connected`, `loop`, `acyclic`, `same_shapes` and `areas`."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.propagator import Propagator
from puzzle_dsl.engine.core.store import IS_1, NO_WORD, TRUE_WORD
from puzzle_dsl.engine.posting.context import Context
from puzzle_dsl.engine.posting.encoding import WordLiteral
from puzzle_dsl.engine.propagators.graphs.area_bounds import AreaBounds
from puzzle_dsl.engine.propagators.graphs.area_growth import AreaGrowth
from puzzle_dsl.engine.propagators.graphs.area_parts import AreaParts
from puzzle_dsl.engine.propagators.graphs.area_reach import AreaReach
from puzzle_dsl.engine.propagators.graphs.changes import edge_owners
from puzzle_dsl.engine.propagators.graphs.congruence import Congruence
from puzzle_dsl.engine.propagators.graphs.connection import Connection
from puzzle_dsl.engine.propagators.graphs.cut_nodes import CutNodes
from puzzle_dsl.engine.propagators.graphs.cycles import NoCycle, OneCycle
from puzzle_dsl.engine.propagators.graphs.literal_graph import LiteralGraph
from puzzle_dsl.model.constraints import Constraint, Literal, is_equation_of_two
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.faces import faces_of
from puzzle_dsl.model.globals.acyclic import Acyclic
from puzzle_dsl.model.globals.areas import Areas
from puzzle_dsl.model.globals.congruent import Congruent
from puzzle_dsl.model.globals.connected import Connected
from puzzle_dsl.model.globals.graph_base import GraphConstraint
from puzzle_dsl.model.globals.loop import Loop

_NODES_PER_REST: Final = 10
_FEWEST_FOR_RINGS: Final = 40  # nodes; a sweep of fewer is as quick


def word_literals(context: Context, literals: list[Literal]) -> list[WordLiteral]:
    return [_word_literal(context, variable, allowed) for variable, allowed in literals]


def _word_literal(context: Context, variable: int, allowed: Domain) -> WordLiteral:
    encoding, domain = context.encoding, context.domains[variable]
    if domain.size == 1:
        return TRUE_WORD, int(allowed.contains(domain.low))
    if encoding.natural[variable] != NO_WORD and allowed.mask:
        return int(encoding.natural[variable]), int(allowed.mask)
    ways = [way for way in encoding.literals(encoding.numbers[variable], allowed) if way[1]]
    return ways[0] if len(ways) == 1 else (encoding.flag_for_any(ways, IS_1), IS_1)


def post_graph(context: Context, constraint: GraphConstraint) -> None:
    graph, edges = constraint.graph, word_literals(context, constraint.edges)
    if isinstance(constraint, Connected):
        nodes = word_literals(context, constraint.nodes)
        sweep = Connection(graph, nodes, edges)
        is_plain = sweep.is_idempotent and not sweep.has_open_edges and context.may_imply
        is_large = len(sweep.words) >= _FEWEST_FOR_RINGS
        if is_plain and is_large and is_on("rings") and (faces := faces_of(graph)) is not None:
            context.add(CutNodes(faces, nodes))
        _add_sweep(context, sweep, len(nodes))
    elif isinstance(constraint, Acyclic):
        context.add(NoCycle(graph, edges, context.may_imply))
    elif isinstance(constraint, Congruent):
        context.add(Congruence(constraint.shapes, edges))
    elif isinstance(constraint, Loop):
        context.add(OneCycle(graph, edges, context.may_imply))
    else:
        raise TypeError(f"there is no propagator for {type(constraint).__name__}")


def _add_sweep(context: Context, propagator: Propagator, node_count: int) -> None:
    """Add a propagator that reads the whole graph. The larger the graph, the longer it may rest."""
    if context.may_imply and is_on("rests"):
        propagator.longest_rest = node_count // _NODES_PER_REST
    context.add(propagator)


def post_areas(context: Context, areas: Areas) -> None:
    numbers, edges = context.encoding.numbers, word_literals(context, areas.edges)
    measures = list(dict.fromkeys([weights for _, weights, _ in areas.weighed]))
    questions = [
        (node, measures.index(weights), cap, numbers[variable])
        for (node, weights, cap), variable in areas.weighed.items()
    ]
    pairs = [(one, other, numbers[flag].words[0]) for (one, other), flag in areas.paired.items()]
    parts = AreaParts(LiteralGraph(areas.graph, edges), measures, questions, pairs)
    owners = edge_owners(parts.graph)
    owners += [(word, node) for node, _, _, number in questions for word in number.words]
    words = list({word for word, _ in owners})
    owners += [(word, node) for one, other, word in pairs for node in (one, other)]
    context.add(AreaBounds(parts, owners, context.may_imply))
    context.branch_last.extend([*areas.weighed.values(), *areas.paired.values()])
    if questions:
        _add_sweep(context, AreaGrowth(parts, words), len(areas.graph.sites))
    sized = {node for node, weights, _ in areas.weighed if weights.is_size}
    for measure, weights in enumerate(measures):
        sources = [node for node, weight in enumerate(weights.of_node) if weight]
        if len(sources) < len(weights.of_node) and sized.issuperset(sources):
            _add_sweep(context, AreaReach(parts, measure, words), len(areas.graph.sites))


def aliases_in(
    constraints: list[Constraint], others: list[Constraint], domains: list[Domain]
) -> dict[int, int]:
    """For each area's weight that is only said to equal another variable: that variable."""
    weights = {v for each in constraints if isinstance(each, Areas) for v in each.weighed.values()}
    if not weights:
        return {}
    uses: dict[int, list[Constraint]] = {}
    for each in constraints + others:
        if not isinstance(each, Areas):
            for variable in weights.intersection(each.scope):
                uses.setdefault(variable, []).append(each)
    aliases: dict[int, int] = {}
    for each in constraints:
        if is_equation_of_two(each):
            original, weight = sorted(each.scope)
            is_inside = domains[original].without(domains[weight]).size == 0
            if uses.get(weight) == [each] and original not in weights and is_inside:
                aliases[weight] = original
    return aliases
