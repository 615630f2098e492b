"""The propagators for what the variables in an area come to."""

from __future__ import annotations

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import count_bits
from puzzle_dsl.engine.posting.context import Context
from puzzle_dsl.engine.posting.graphs import word_literals
from puzzle_dsl.engine.propagators.graphs.area_distinct import ZERO, AreaDistinct
from puzzle_dsl.engine.propagators.graphs.area_max import AreaMax
from puzzle_dsl.engine.propagators.graphs.area_parts import UNLIMITED, AreaParts
from puzzle_dsl.engine.propagators.graphs.area_sets import MOST_VALUES, AreaSets
from puzzle_dsl.engine.propagators.graphs.area_sums import SIZE, TOTAL, AreaSums
from puzzle_dsl.engine.propagators.graphs.literal_graph import LiteralGraph
from puzzle_dsl.model.globals.area_folds import DISTINCT, MAX, SUM, AreaFolds
from puzzle_dsl.model.globals.areas import Areas, Weights


def post_folds(context: Context, folds: AreaFolds) -> None:
    """Post the fold's propagators. Unless it is a sum, its `relax` must be posted too."""
    graph = LiteralGraph(folds.graph, word_literals(context, folds.edges))
    context.branch_last.extend(folds.results.values())
    if folds.kind == SUM:
        _post_sums(context, folds, graph)
        return
    amounts, results = context.naturals(folds.amounts), _result_words(context, folds)
    if folds.kind == MAX:
        context.add(AreaMax(graph, amounts, results))
    else:
        context.add(AreaDistinct(graph, amounts, results, context.may_imply))


def _result_words(context: Context, folds: AreaFolds) -> list[int]:
    return context.naturals([folds.results[key] for key in sorted(folds.results)])


def _says_they_differ(other: AreaFolds, sums: AreaFolds) -> bool:
    return other.kind == DISTINCT and other.graph is sums.graph and other.amounts == sums.amounts


def _post_sums(context: Context, folds: AreaFolds, graph: LiteralGraph) -> None:
    numbers, count = context.encoding.numbers, len(folds.amounts)
    questions = [(node, TOTAL, cap, numbers[v]) for (node, cap), v in folds.results.items()]
    amounts = context.numbers_of(folds.amounts)
    least = min([context.domains[v].low for v in folds.amounts])
    most = max([context.domains[v].high for v in folds.amounts])
    differing: list[AreaFolds] = []
    # A size is multiplied by the largest amount, and that must not overflow.
    if context.may_imply and is_on("area-sets") and count * most < UNLIMITED:
        for each in context.about_areas:
            if isinstance(each, Areas) and each.graph is folds.graph:
                sizes = [(key, v) for key, v in each.weighed.items() if key[1].is_size]
                questions += [(node, SIZE, cap, numbers[v]) for (node, _, cap), v in sizes]
            elif isinstance(each, AreaFolds) and _says_they_differ(each, folds):
                differing.append(each)
    parts = AreaParts(graph, [Weights([1] * count), Weights([0] * count)], questions, [])
    context.add(AreaSums(parts, amounts, least, most, context.may_imply))
    values = context.values_of(folds.amounts)
    if differing and not values & ZERO and count_bits(values) <= MOST_VALUES:
        context.add(AreaSets(parts, amounts, _result_words(context, differing[0]), values))
