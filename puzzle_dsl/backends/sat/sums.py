"""Sums and products. Small ones are decision diagrams, which propagate; large ones are adders."""

from __future__ import annotations

from puzzle_dsl.backends.sat.circuit import FALSE, TRUE, BooleanCircuit
from puzzle_dsl.backends.sat.integers import Direct, Integer

_LARGEST_DIAGRAM = 30_000  # edges


def sum_literal(
    circuit: BooleanCircuit, terms: list[tuple[int, Integer]], relation: str, bound: int
) -> int:
    """A literal that holds exactly when the weighted sum is in this relation to the bound."""
    bounds = {bound} if relation == "<=" else {bound, bound - 1}
    listed = [(weight, term) for weight, term in terms if isinstance(term, Direct)]
    nodes = _diagram(circuit, listed, bounds) if len(listed) == len(terms) else None
    if nodes is None:
        constant = sum(weight * term.low for weight, term in terms)
        weighted = [pair for weight, term in terms for pair in _weighted_bits(weight, term)]
        return _by_adders(circuit, weighted, relation, bound - constant)
    if relation == "<=":
        return nodes[bound]
    equal = circuit.all_of([nodes[bound], -nodes[bound - 1]])
    return equal if relation == "==" else -equal


def _diagram(
    circuit: BooleanCircuit, terms: list[tuple[int, Direct]], bounds: set[int]
) -> dict[int, int] | None:
    """For each bound, a literal for "the sum is at most this" (Abío and Stuckey, 2014).

    A node says that the terms from some point on add up to at most what is left. None if too large.
    """
    terms = sorted(terms, key=lambda pair: -abs(pair[0]))
    least, most = [0], [0]  # what the terms from each point on can add up to
    for weight, term in reversed(terms):
        least.append(least[-1] + min(weight * term.low, weight * term.high))
        most.append(most[-1] + max(weight * term.low, weight * term.high))
    least.reverse()
    most.reverse()

    layers = [{left for left in bounds if least[0] <= left < most[0]}]
    edges = 0
    for i, (weight, term) in enumerate(terms[:-1], 1):
        edges += len(layers[-1]) * len(term.values)
        if edges > _LARGEST_DIAGRAM:
            return None
        following = {left - weight * value for left in layers[-1] for value in term.values}
        layers.append({left for left in following if least[i] <= left < most[i]})

    def node(nodes: dict[int, int], i: int, left: int) -> int:
        if left < least[i]:
            return FALSE
        return TRUE if left >= most[i] else nodes[left]

    nodes = {left: _scaled_at_most(*terms[-1], left) for left in layers[-1]}
    for i in range(len(terms) - 2, -1, -1):
        weight, term = terms[i]
        steps = sorted(weight * value for value in term.values)
        below, nodes = nodes, {}
        for left in sorted(layers[i]):
            own = nodes[left] = circuit.new()
            for step in steps:
                child = node(below, i + 1, left - step)
                circuit.clause([-own, _scaled_at_most(weight, term, step - 1), child])
                circuit.clause([own, -_scaled_at_most(weight, term, step), -child])
    return {bound: node(nodes, 0, bound) for bound in bounds}


def _scaled_at_most(weight: int, term: Direct, bound: int) -> int:
    if weight > 0:
        return term.at_most(bound // weight)
    return -term.at_most(-(bound // -weight) - 1)


def _weighted_bits(weight: int, term: Integer) -> list[tuple[int, int]]:
    return [(weight << place, bit) for place, bit in enumerate(term.bits)]


def _by_adders(
    circuit: BooleanCircuit, weighted: list[tuple[int, int]], relation: str, bound: int
) -> int:
    bound -= sum(weight for weight, _ in weighted if weight < 0)
    bits = circuit.binary_sum([(w, on) if w > 0 else (-w, -on) for w, on in weighted])
    if relation == "<=":
        return circuit.bits_at_most(bits, bound)
    equal = circuit.bits_equal(bits, bound)
    return equal if relation == "==" else -equal


def product_literal(circuit: BooleanCircuit, left: Integer, right: Integer, result: Integer) -> int:
    """A literal for `left * right == result`, by long multiplication of the factors' bits."""
    weighted = [
        (1 << (i + j), circuit.all_of([one, other]))
        for i, one in enumerate(left.bits)
        for j, other in enumerate(right.bits)
    ]
    weighted += _weighted_bits(right.low, left) + _weighted_bits(left.low, right)
    weighted += _weighted_bits(-1, result)
    return _by_adders(circuit, weighted, "==", result.low - left.low * right.low)
