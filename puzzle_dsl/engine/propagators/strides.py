"""Sums and products of *strided intervals*: the numbers from a low to a high, a stride apart.

Strides carry divisibility, so one evaluation sees both that a product is too large and that it
ends in the wrong digit (Reps, Balakrishnan and Lim, 2006). A single number has the stride 0.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled, lowest_index, magnitude


@final
class Expression:
    """A list of nodes: first the inputs, then sums and products of earlier nodes."""

    def __init__(self, input_count: i64) -> None:
        self.low = filled(input_count, 0)  # by node
        self.high = filled(input_count, 0)
        self.stride = filled(input_count, 0)
        self.is_product = filled(input_count, 0)
        self.constant = filled(input_count, 0)  # of a sum
        self.first_operand = filled(input_count + 1, 0)
        self.operands = vec[i64]()
        self.weights = vec[i64]()
        self.inputs_of: Final[list[set[int]]] = [{at} for at in range(int(input_count))]

    def add_sum(self, weights: list[int], operands: list[int], constant: int) -> int:
        """Add a weighted sum of nodes, and return the new node."""
        for at, operand in enumerate(operands):
            self.operands = append(self.operands, operand)
            self.weights = append(self.weights, weights[at])
        self.first_operand = append(self.first_operand, len(self.operands))
        self.low, self.high = append(self.low, 0), append(self.high, 0)
        self.stride, self.is_product = append(self.stride, 0), append(self.is_product, 0)
        self.constant = append(self.constant, constant)
        self.inputs_of.append({each for operand in operands for each in self.inputs_of[operand]})
        return len(self.low) - 1

    def add_product(self, left: int, right: int) -> int:
        node = self.add_sum([1, 1], [left, right], 0)
        self.is_product[node] = 1
        return node

    def nodes_after(self, inputs: set[int]) -> vec[i64]:
        """The sums and products that depend on any of these inputs."""
        start = self.first_operand
        nodes = [node for node in range(len(self.low)) if start[node] < start[node + 1]]
        return vec[i64]([node for node in nodes if self.inputs_of[node] & inputs])

    def set_input(self, node: i64, low: i64, high: i64) -> None:
        self.low[node], self.high[node], self.stride[node] = low, high, i64(low < high)

    def evaluate(self, nodes: vec[i64]) -> None:
        for node in nodes:
            if self.is_product[node]:
                self._multiply(node)
            else:
                self._add(node)

    def _add(self, node: i64) -> None:
        low = high = self.constant[node]
        stride: i64 = 0
        for at in range(self.first_operand[node], self.first_operand[node + 1]):
            operand, weight = self.operands[at], self.weights[at]
            one, other = weight * self.low[operand], weight * self.high[operand]
            low += min(one, other)
            high += max(one, other)
            stride = _gcd(stride, weight * self.stride[operand])
        self.low[node], self.high[node], self.stride[node] = low, high, stride

    def _multiply(self, node: i64) -> None:
        at = self.first_operand[node]
        left, right = self.operands[at], self.operands[at + 1]
        a, b, c, d = self.low[left], self.high[left], self.low[right], self.high[right]
        own, other = self.stride[left], self.stride[right]
        stride = _gcd(_gcd(own * other, own * c), other * a)
        low, high = min(min(a * c, a * d), min(b * c, b * d)), max(a * c, b * d)
        high = max(high, max(a * d, b * c))
        if left == right and low < 0:
            low = high % stride
        self.low[node], self.high[node], self.stride[node] = low, high, stride

    def may_be_zero(self, node: i64) -> bool:
        low, stride = self.low[node], self.stride[node]
        return low <= 0 <= self.high[node] and (stride <= 1 or low % stride == 0)


def _gcd(one: i64, other: i64) -> i64:
    """The greatest common divisor by Stein's method, which needs no division."""
    one, other = magnitude(one), magnitude(other)
    if one == 0 or other == 0:
        return one | other
    if one == 1 or other == 1:
        return 1
    shift = lowest_index(one | other)
    one >>= lowest_index(one)
    while other:
        other >>= lowest_index(other)
        one, other = min(one, other), magnitude(one - other)
    return one << shift
