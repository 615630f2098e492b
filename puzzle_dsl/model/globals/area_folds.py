"""What the variables in an area come to: their sum, the largest, or whether they all differ.

Each node has an *amount*, which is never negative. A node that does not count has the amount 0,
so 0 may repeat among amounts that differ.
"""

from typing import Final, final

from puzzle_dsl.model.constraints import Decomposition, Linear, Literal
from puzzle_dsl.model.domain import FALSE, TRUE, interval, only
from puzzle_dsl.model.globals.areas import Joins, areas_by_node, tree_edges
from puzzle_dsl.model.globals.base import Flattening, GlobalNumber
from puzzle_dsl.model.globals.extremum import Extremum
from puzzle_dsl.model.globals.forest import Forest
from puzzle_dsl.model.globals.graph_base import LazyConstraint
from puzzle_dsl.model.graph import Graph, are_true
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import Bounds, Term

SUM: Final = "sum"
MAX: Final = "max"
DISTINCT: Final = "distinct"
LARGEST_AMOUNT: Final = 61  # except in a sum


def folded(kind: str, amounts: list[int]) -> int:
    if kind == DISTINCT:
        counted = [amount for amount in amounts if amount]
        return int(len(set(counted)) == len(counted))
    return sum(amounts) if kind == SUM else max(amounts)


@final
class Amounts(Term):
    """The amounts of all nodes, as some bytes for each. It is no number of the puzzle's."""

    def __init__(self, kind: str, joins: Joins, amounts: list[Term]) -> None:
        self.top: Final = max([each.high for each in amounts])
        self.width: Final = self.top.bit_length() // 8 + 1
        super().__init__(amounts, 0, (1 << 8 * self.width * len(amounts)) - 1)
        self.is_monotone = True
        self.kind: Final = kind
        self.joins: Final = joins
        self.total: Final = sum([each.high for each in amounts])

    def apply(self, inputs: list[int]) -> int:
        # Bounds from operands can be looser than the term's own.
        kept = [max(0, min(amount, self.top)) for amount in inputs]
        return int.from_bytes(b"".join([each.to_bytes(self.width, "big") for each in kept]), "big")

    def detail(self) -> object:
        return self.kind

    def of(self, nodes: list[int], value: int) -> list[int]:
        bits, last = 8 * self.width, len(self.operands) - 1
        return [value >> (last - node) * bits & (1 << bits) - 1 for node in nodes]

    def stated(self, flattening: Flattening) -> "AreaFolds":
        """The constraint that takes the questions about these amounts."""
        folds = flattening.collectors.get(self)
        if not isinstance(folds, AreaFolds):
            edges = [flattening.literal(edge) for edge in self.joins.operands]
            amounts = [flattening.variable(each) for each in self.operands]
            folds = AreaFolds(self.kind, self.joins.graph, edges, amounts)
            flattening.collectors[self] = folds
            flattening.parts.add(folds)
            # Any result but a sum is handed from neighbour to neighbour, so each node needs one.
            if self.kind != SUM:
                for node in range(len(amounts)):
                    AreaFold(self, node).define(flattening)
        return folds


@final
class AreaFold(GlobalNumber):
    """What the amounts in the node's area come to; for a sum, the cap if that is less."""

    def __init__(self, amounts: Amounts, node: int, cap: int = -1) -> None:
        kind = amounts.kind
        high = {SUM: amounts.total, MAX: amounts.top, DISTINCT: 1}[kind]
        high = high if cap < 0 else min(high, cap)
        low = 0 if kind == DISTINCT else min(amounts.operands[node].low, high)
        super().__init__([amounts.joins, amounts], low, high, kind == DISTINCT)
        self.is_monotone = kind != DISTINCT
        self.joins: Final = amounts.joins
        self.amounts: Final = amounts
        self.node: Final = node

    def capped(self, cap: int) -> "AreaFold":
        """A sum with a lower cap, and so with few values, to compare with small numbers."""
        is_sum = self.amounts.kind == SUM
        return AreaFold(self.amounts, self.node, min(cap, self.high)) if is_sum else self

    def apply(self, inputs: list[int]) -> int:
        amounts = self.amounts.of(self.joins.area(self.node, inputs[0]), inputs[1])
        return max(self.low, min(folded(self.amounts.kind, amounts), self.high))

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        if self.is_monotone:
            return super().bounds(inputs)
        sure, possible = [self._fixed_amounts(edges, inputs[1]) for edges in inputs[0]]
        is_known = len(possible) == len(self.joins.area(self.node, inputs[0][1]))
        return int(is_known and folded(DISTINCT, possible) == 1), folded(DISTINCT, sure)

    def _fixed_amounts(self, edges: int, packed: Bounds) -> list[int]:
        area = self.joins.area(self.node, edges)
        lows, highs = self.amounts.of(area, packed[0]), self.amounts.of(area, packed[1])
        return [low for at, low in enumerate(lows) if low == highs[at]]

    def detail(self) -> object:
        return (self.node, self.high)

    def why_not(self, wanted: Bounds, supposed: Supposition) -> str:
        (low, high), kind = supposed.bounds(self), self.amounts.kind
        area = f"the area of {self.joins.graph.name(self.node)}"
        if low <= wanted[1] and high >= wanted[0]:
            return ""
        if kind == DISTINCT:
            return f"{area} would have {'no' if low else 'a'} value twice"
        if kind == SUM:
            return f"{area} would come to too {'much' if low > wanted[1] else 'little'}"
        return ""

    def define(self, flattening: Flattening) -> int:
        folds, key = self.amounts.stated(flattening), (self.node, self.high)
        if key not in folds.results:
            folds.results[key] = flattening.parts.new_variable(interval(self.low, self.high))
            folds.scope.append(folds.results[key])
        return folds.results[key]


@final
class AreaFolds(LazyConstraint):
    """The definition of a variable for each node whose area's amounts are asked about."""

    def __init__(self, kind: str, graph: Graph, edges: list[Literal], amounts: list[int]) -> None:
        super().__init__([variable for variable, _ in edges] + amounts)
        self.kind: Final = kind
        self.graph: Final = graph
        self.edges: Final = edges
        self.amounts: Final = amounts  # by node: a variable
        self.results: Final[dict[tuple[int, int], int]] = {}  # by node and cap

    def _true_results(self, values: list[int]) -> list[int]:
        """What each node's area comes to, with no cap."""
        results = [0] * len(self.amounts)
        for area in self.graph.parts(are_true(self.edges, values)):
            result = folded(self.kind, [values[self.amounts[node]] for node in area])
            for node in area:
                results[node] = result
        return results

    def holds(self, values: list[int]) -> bool:
        true = self._true_results(values)
        return all(values[v] == min(true[node], cap) for (node, cap), v in self.results.items())

    def decompose(self, parts: Decomposition) -> None:
        forest = Forest(self.graph, self.edges, parts)
        if self.kind != DISTINCT:
            totals = forest.gathered(self.amounts, self.kind == SUM)
            for (node, cap), result in self.results.items():
                parts.add(Extremum(False, [totals[node], parts.new_variable(only(cap))], result))
            return
        counts = [
            forest.gathered([parts.all_of([(v, only(value))])[0] for v in self.amounts], True)
            for value in range(1, max([parts.domains[v].high for v in self.amounts]) + 1)
        ]
        for (node, _), flag in self.results.items():
            differ = parts.all_of([(own[node], interval(0, 1)) for own in counts])[0]
            parts.add(Linear([1, -1], [differ, flag], "==", 0))

    def relax(self, parts: Decomposition) -> None:
        """Add that joined nodes have one result, and that no amount is above the largest."""
        caps = {cap for _, cap in self.results if cap <= LARGEST_AMOUNT}
        for cap in sorted(caps):
            results = {node: v for (node, own), v in self.results.items() if own == cap}
            steps = [(interval(0, step - 1), interval(step, cap)) for step in range(1, cap + 1)]
            for edge, (one, other) in enumerate(self.graph.ends):
                if one in results and other in results:
                    is_off = parts.negation(self.edges[edge])
                    for below, above in steps:
                        parts.clause([is_off, (results[one], below), (results[other], above)])
                        parts.clause([is_off, (results[other], below), (results[one], above)])
            if self.kind != DISTINCT:
                for node, result in results.items():
                    for below, above in steps:
                        parts.clause([(self.amounts[node], below), (result, above)])

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        is_edge = are_true(self.edges, values)
        areas, true = areas_by_node(self.graph, is_edge), self._true_results(values)
        done: set[tuple[int, int]] = set()
        for (node, cap), result in self.results.items():
            area = areas[node]
            if values[result] == min(true[node], cap) or (area[0], cap) in done:
                continue
            done.add((area[0], cap))
            ways_out = [self.edges[edge] for edge, _ in self.graph.exits(area)]
            amounts = [self.amounts[each] for each in area]
            if self.kind == DISTINCT and values[result]:
                self._cut_repeat(area, values, is_edge, parts)
            elif self.kind == DISTINCT:
                pairs = [(a, b) for at, a in enumerate(amounts) for b in amounts[:at]]
                parts.clause([(result, TRUE), *ways_out, *[_clash(a, b, parts) for a, b in pairs]])
            elif self.kind == MAX:  # it is too high, as the values meet `relax`
                as_high = [(amount, interval(values[result], cap)) for amount in amounts]
                parts.clause([(result, interval(0, values[result] - 1)), *ways_out, *as_high])
            elif values[result] > true[node]:
                parts.clause([*ways_out, _at_most([result], amounts, parts)])
            else:
                weights = [values[amount] for amount in self.amounts]
                tree = tree_edges(self.graph, node, is_edge, weights, values[result] + 1)
                nodes = {node, *[end for edge in tree for end in self.graph.ends[edge]]}
                is_enough = _at_most([self.amounts[n] for n in sorted(nodes)], [result], parts)
                gaps = [parts.negation(self.edges[edge]) for edge in tree]
                parts.clause([(result, only(cap)), *gaps, is_enough])

    def _cut_repeat(
        self, area: list[int], values: list[int], is_edge: list[bool], parts: Decomposition
    ) -> None:
        """Add a cut for each repeat. All flags in the area are set, as the values meet `relax`."""
        holder: dict[int, int] = {}
        for node in area:
            amount = values[self.amounts[node]]
            other = holder.setdefault(amount, node)
            if amount and other != node:
                goal = [int(each == other) for each in range(len(self.amounts))]
                path = tree_edges(self.graph, node, is_edge, goal, 1)
                clash = _clash(self.amounts[node], self.amounts[other], parts)
                gaps = [parts.negation(self.edges[edge]) for edge in path]
                parts.clause([(self.results[node, 1], FALSE), parts.negation(clash), *gaps])


def _clash(one: int, other: int, parts: Decomposition) -> Literal:
    """A literal that two amounts are the same, and are not 0."""
    counts = parts.differs(one, 0)
    if one == other:
        return counts
    return parts.all_of([counts, (parts.flag(Linear([1, -1], [one, other], "==", 0)), TRUE)])


def _at_most(smaller: list[int], larger: list[int], parts: Decomposition) -> Literal:
    """A literal that one sum of variables is at most another."""
    weights: dict[int, int] = {}
    for sign, variables in ((1, smaller), (-1, larger)):
        for variable in variables:
            weights[variable] = weights.get(variable, 0) + sign
    return parts.flag(Linear(list(weights.values()), list(weights), "<=", 0)), TRUE
