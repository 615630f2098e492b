"""The propagators for `connected`, `loop`, `acyclic` and `areas`."""

from __future__ import annotations

from puzzle_dsl.backends.native.bits import ALL_BITS
from puzzle_dsl.backends.native.encoding import WordLiteral
from puzzle_dsl.backends.native.posting.sums import SumPoster
from puzzle_dsl.backends.native.propagators.count import IS_0, IS_1
from puzzle_dsl.backends.native.propagators.graphs.area_bounds import AreaBounds
from puzzle_dsl.backends.native.propagators.graphs.area_growth import AreaGrowth
from puzzle_dsl.backends.native.propagators.graphs.area_reach import AreaReach
from puzzle_dsl.backends.native.propagators.graphs.connection import Connection
from puzzle_dsl.backends.native.propagators.graphs.cycles import NoCycle, OneCycle
from puzzle_dsl.backends.native.propagators.graphs.survey import Survey
from puzzle_dsl.backends.native.propagators.graphs.verdict import Verdict
from puzzle_dsl.backends.native.propagators.graphs.web import Web
from puzzle_dsl.backends.native.store import TRUE_WORD
from puzzle_dsl.model.constraints import (
    Constraint,
    Decomposition,
    Literal,
    is_equation_of_two,
)
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.globals.acyclic import Acyclic
from puzzle_dsl.model.globals.areas import Areas
from puzzle_dsl.model.globals.connected import Connected
from puzzle_dsl.model.globals.graph_base import GraphConstraint, ReifiedGraph
from puzzle_dsl.model.globals.loop import Loop


class GraphPoster(SumPoster):
    def post_all(self, constraints: list[Constraint]) -> None:
        raise NotImplementedError

    def post_conditional(self, constraints: list[Constraint]) -> int:
        raise NotImplementedError

    def _word_literals(self, literals: list[Literal]) -> list[WordLiteral]:
        return [self._word_literal(variable, allowed) for variable, allowed in literals]

    def _word_literal(self, variable: int, allowed: Domain) -> WordLiteral:
        encoding, domain = self.encoding, self.domains[variable]
        if domain.size == 1:
            return TRUE_WORD, int(allowed.contains(domain.low))
        ways = [way for way in encoding.literals(encoding.numbers[variable], allowed) if way[1]]
        if len(ways) == 1:
            return ways[0]
        flag = encoding.add_flag(2)
        encoding.add_clause([(flag, IS_0), *ways])
        for word, mask in ways:
            encoding.add_clause([(flag, IS_1), (word, ALL_BITS & ~mask)])
        return flag, IS_1

    def _graph(self, constraint: GraphConstraint) -> None:
        graph, edges = constraint.graph, self._word_literals(constraint.edges)
        if isinstance(constraint, Connected):
            self._add(Connection(graph, self._word_literals(constraint.nodes), edges))
        elif isinstance(constraint, Acyclic):
            self._add(NoCycle(graph, edges, self.may_imply))
        elif isinstance(constraint, Loop):
            parts = Decomposition(self.domains)
            constraint.relax(parts)
            self._add_new_variables()
            self.post_all(parts.constraints)
            self._add(OneCycle(graph, edges, self.may_imply))
        else:
            raise TypeError(f"there is no propagator for {type(constraint).__name__}")

    def _reified_graph(self, reified: ReifiedGraph) -> None:
        inner, flag = reified.inner, self.encoding.numbers[reified.flag].words[0]
        self.late.extend([reified.flag, len(self.domains)])
        selector = self.post_conditional([inner])
        self._clause([(flag, IS_0), (selector, IS_1)])
        self._clause([(flag, IS_1), (selector, IS_0)])
        self._add(Verdict(inner, self._word_literals(inner.nodes + inner.edges), flag))

    def _areas(self, areas: Areas) -> None:
        numbers, edges = self.encoding.numbers, self._word_literals(areas.edges)
        measures = list(dict.fromkeys([weights for _, weights, _ in areas.weighed]))
        questions = [
            (node, measures.index(weights), cap, numbers[variable])
            for (node, weights, cap), variable in areas.weighed.items()
        ]
        pairs = [
            (one, other, numbers[flag].words[0]) for (one, other), flag in areas.paired.items()
        ]
        survey = Survey(Web(areas.graph, edges), measures, questions, pairs)
        owners = [
            (word, node) for edge, (word, _) in enumerate(edges) for node in areas.graph.ends[edge]
        ]
        owners += [(word, node) for node, _, _, number in questions for word in number.words]
        words = list({word for word, _ in owners})
        owners += [(word, node) for one, other, word in pairs for node in (one, other)]
        self._add(AreaBounds(survey, owners, self.may_imply))
        self.late.extend([*areas.weighed.values(), *areas.paired.values()])
        if questions:
            self._add(AreaGrowth(survey, words))
        sized = {node for node, weights, _ in areas.weighed if weights.is_size}
        for measure, weights in enumerate(measures):
            sources = [node for node, weight in enumerate(weights.of_node) if weight]
            if len(sources) < len(weights.of_node) and sized.issuperset(sources):
                self._add(AreaReach(survey, measure, words))


def twins_in(
    constraints: list[Constraint], others: list[Constraint], domains: list[Domain]
) -> dict[int, int]:
    """Weights of areas of which all that is said is that they equal a variable: that variable."""
    weights = {v for each in constraints if isinstance(each, Areas) for v in each.weighed.values()}
    uses: dict[int, list[Constraint]] = {}
    for each in constraints + others if weights else []:
        for variable in [] if isinstance(each, Areas) else weights.intersection(each.scope):
            uses.setdefault(variable, []).append(each)
    twins: dict[int, int] = {}
    for each in constraints if weights else []:
        if is_equation_of_two(each):
            twin, weight = sorted(each.scope)
            is_inside = domains[twin].without(domains[weight]).size == 0
            if uses.get(weight) == [each] and twin not in weights and is_inside:
                twins[weight] = twin
    return twins
