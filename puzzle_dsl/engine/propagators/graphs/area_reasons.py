"""The causes for which areas cannot be as they are supposed, and the clauses that state them."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import IS_0, IS_1, Store
from puzzle_dsl.engine.propagators.graphs.area_parts import AreaParts
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_EDGE, LiteralGraph

# A cause has a subject, an amount and a witness.
TOO_HEAVY: Final = 0  # the question is at most the amount, but more is joined to its node
SHUT_IN: Final = 1  # the question is at least the amount, but so much cannot be reached
UNEQUAL: Final = 2  # the question is at least the amount, and the witness, joined to it, is less
JOINED: Final = 3  # the pair's flag is 0, but there is a path
PARTED: Final = 4  # the pair's flag is 1, but its first node is shut in


def cite_cause(
    parts: AreaParts, store: Store, cause: i64, subject: i64, amount: i64, witness: i64, out: Reason
) -> None:
    graph = parts.graph
    if cause == TOO_HEAVY:
        parts.numbers[subject].cite_at_most(store, amount, out)
        _cite_tree(parts, store, subject, amount + 1, out)
    elif cause == SHUT_IN:
        parts.numbers[subject].cite_at_least(store, amount, out)
        cite_cut(graph, store, parts.node_of[subject], out)
    elif cause == UNEQUAL:
        parts.numbers[subject].cite_at_least(store, amount, out)
        parts.numbers[witness].cite_at_most(store, amount - 1, out)
        graph.cite_path(store, parts.node_of[subject], parts.node_of[witness], NO_EDGE, out)
    elif cause == JOINED:
        out.cite(parts.pair_word[subject], IS_1)
        graph.cite_path(store, parts.pair_node[subject], parts.partner[subject], NO_EDGE, out)
    else:
        out.cite(parts.pair_word[subject], IS_0)
        cite_cut(graph, store, parts.pair_node[subject], out)


def _cite_tree(parts: AreaParts, store: Store, question: i64, wanted: i64, out: Reason) -> None:
    """Cite edges that join the wanted weight to the question's node, the nearest first."""
    graph, measure = parts.graph, parts.measure_of[question]
    graph.start_at(parts.node_of[question])
    at: i64 = 0
    while wanted > 0:
        assert at < graph.queued, "there is so much"
        node = graph.queue[at]
        at += 1
        graph.follow_on_edges(store, node, NO_EDGE)
        weight = parts.weight(node, measure)
        wanted -= weight
        while weight and graph.way_back[node] != NO_EDGE:
            edge, graph.way_back[node] = graph.way_back[node], i64(NO_EDGE)
            graph.edges.cite_on(edge, out)
            node = graph.across(edge, node)


def cite_cut(graph: LiteralGraph, store: Store, start: i64, out: Reason) -> None:
    graph.start_at(start)
    at: i64 = 0
    while at < graph.queued:
        graph.follow_possible_edges(store, graph.queue[at])
        at += 1
    cite_exits(graph, store, out)


def cite_exits(graph: LiteralGraph, store: Store, out: Reason) -> None:
    """Cite the edges that are off and lead out of what the latest search has seen."""
    for at in range(graph.queued):
        node = graph.queue[at]
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            edge, far = graph.arc_edge[arc], graph.arc_end[arc]
            if not graph.has_seen(far) and graph.edges.is_off(store, edge):
                graph.edges.cite_off(edge, out)


def cite_clash(parts: AreaParts, store: Store, one: i64, other: i64, out: Reason) -> None:
    """Cite the bounds by which two parts cannot be joined. The caller cites their edges."""
    measure = parts.clashing_measure(one, other)
    a, b = one * parts.measure_count + measure, other * parts.measure_count + measure
    tight = a if parts.room[a] <= parts.room[b] else b
    needy = a if parts.need[a] >= parts.need[b] else b
    least = parts.have[a] + parts.have[b]
    if least <= parts.room[tight]:
        least = parts.room[tight] + 1
        parts.numbers[parts.need_from[needy]].cite_at_least(store, least, out)
    question = parts.room_from[tight]
    parts.numbers[question].cite_at_most(store, min(least, parts.cap[question]) - 1, out)
