"""Why areas cannot be as they are supposed. A conclusion is such a cause, turned round."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from puzzle_dsl.backends.native.propagator import Reason
from puzzle_dsl.backends.native.propagators.count import IS_0, IS_1
from puzzle_dsl.backends.native.propagators.graphs.survey import Survey
from puzzle_dsl.backends.native.propagators.graphs.web import NO_EDGE, Web
from puzzle_dsl.backends.native.store import Store

# A cause has a subject, an amount and a witness.
TOO_HEAVY: Final = 0  # the question is at most the amount, but more is joined to its node
SHUT_IN: Final = 1  # the question is at least the amount, but so much cannot be reached
UNEQUAL: Final = 2  # the question is at least the amount, and the witness, joined to it, is less
JOINED: Final = 3  # the pair's flag is 0, but there is a path
PARTED: Final = 4  # the pair's flag is 1, but its first node is shut in
NO_QUESTION: Final = -1


def cite_cause(
    survey: Survey, store: Store, cause: i64, subject: i64, amount: i64, witness: i64, out: Reason
) -> None:
    web = survey.web
    if cause == TOO_HEAVY:
        survey.numbers[subject].cite_at_most(store, amount, out)
        _cite_tree(survey, store, subject, amount + 1, out)
    elif cause == SHUT_IN:
        survey.numbers[subject].cite_at_least(store, amount, out)
        _cite_cut(web, store, survey.node_of[subject], out)
    elif cause == UNEQUAL:
        survey.numbers[subject].cite_at_least(store, amount, out)
        survey.numbers[witness].cite_at_most(store, amount - 1, out)
        web.cite_path(store, survey.node_of[subject], survey.node_of[witness], NO_EDGE, out)
    elif cause == JOINED:
        out.cite(survey.pair_word[subject], IS_1)
        web.cite_path(store, survey.pair_node[subject], survey.partner[subject], NO_EDGE, out)
    else:
        out.cite(survey.pair_word[subject], IS_0)
        _cite_cut(web, store, survey.pair_node[subject], out)


def _cite_tree(survey: Survey, store: Store, question: i64, wanted: i64, out: Reason) -> None:
    """Edges that join so much weight to the question's node, the nearest first."""
    web, measure = survey.web, survey.measure_of[question]
    web.start_at(survey.node_of[question])
    at: i64 = 0
    while wanted > 0:
        assert at < web.queued, "there is so much"
        node = web.queue[at]
        at += 1
        web.follow_on_edges(store, node, NO_EDGE)
        weight = survey.weight(node, measure)
        wanted -= weight
        while weight and web.way_back[node] != NO_EDGE:
            edge, web.way_back[node] = web.way_back[node], i64(NO_EDGE)
            web.edges.cite_on(edge, out)
            node = web.across(edge, node)


def _cite_cut(web: Web, store: Store, start: i64, out: Reason) -> None:
    web.start_at(start)
    at: i64 = 0
    while at < web.queued:
        node = web.queue[at]
        at += 1
        for arc in range(web.arc_start[node], web.arc_start[node + 1]):
            edge, far = web.arc_edge[arc], web.arc_end[arc]
            if not web.has_seen(far) and not web.edges.is_off(store, edge):
                web.enqueue(far, edge)
    cite_exits(web, store, out)


def cite_exits(web: Web, store: Store, out: Reason) -> None:
    """The edges that are off, and lead out of what the latest search has seen."""
    for at in range(web.queued):
        node = web.queue[at]
        for arc in range(web.arc_start[node], web.arc_start[node + 1]):
            if not web.has_seen(web.arc_end[arc]) and web.edges.is_off(store, web.arc_edge[arc]):
                web.edges.cite_off(web.arc_edge[arc], out)


def cite_clash(survey: Survey, store: Store, one: i64, other: i64, out: Reason) -> None:
    """Why two parts cannot be joined, but for the edges that make them."""
    measure = survey.clashing_measure(one, other)
    a, b = one * survey.measure_count + measure, other * survey.measure_count + measure
    tight = a if survey.room[a] <= survey.room[b] else b
    needy = a if survey.need[a] >= survey.need[b] else b
    least = survey.have[a] + survey.have[b]
    if least <= survey.room[tight]:
        least = survey.room[tight] + 1
        survey.numbers[survey.need_from[needy]].cite_at_least(store, least, out)
    question = survey.room_from[tight]
    survey.numbers[question].cite_at_most(store, min(least, survey.cap[question]) - 1, out)
