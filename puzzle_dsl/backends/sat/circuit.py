"""Clauses in DIMACS numbering, and gates whose outputs are tied to their inputs both ways."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from itertools import combinations

TRUE = 1
FALSE = -1

_LONGEST_PAIRWISE = 30


class BooleanCircuit:
    def __init__(self, emit: Callable[[list[int]], object]) -> None:
        self.emit = emit  # takes a clause as it is
        self.variable_count = TRUE
        emit([TRUE])

    def new(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def clause(self, literals: list[int]) -> None:
        if TRUE not in literals:
            self.emit([literal for literal in literals if literal != FALSE] or [FALSE])

    def any_of(self, literals: list[int]) -> int:
        if TRUE in literals:
            return TRUE
        literals = [literal for literal in literals if literal != FALSE]
        if len(literals) <= 1:
            return literals[0] if literals else FALSE
        output = self.new()
        self.emit([-output, *literals])
        for literal in literals:
            self.emit([output, -literal])
        return output

    def all_of(self, literals: list[int]) -> int:
        return -self.any_of([-literal for literal in literals])

    def at_most_one(self, literals: list[int]) -> None:
        emit = self.emit
        if len(literals) <= _LONGEST_PAIRWISE:
            for one, other in combinations(literals, 2):
                emit([-one, -other])
            return
        # The commander encoding (Klieber and Kwon, 2007): at most one in each group, of one group.
        groups = [literals[start : start + 4] for start in range(0, len(literals), 4)]
        for group in groups:
            self.at_most_one(group)
        self.at_most_one([self.any_of(group) for group in groups])

    def _add_bits(self, a: int, b: int, c: int) -> tuple[int, int]:
        """A full adder: the sum and the carry."""
        total, carry = self.new(), self.new()
        for s in (1, -1):
            self.clause([s * a, s * b, s * c, -s * total])
            for x, y, z in ((a, b, c), (b, c, a), (c, a, b)):
                self.clause([-s * x, -s * y, s * z, -s * total])
                self.clause([-s * x, -s * y, s * carry])
                self.clause([-s * carry, -s * total, s * x])  # redundant, but propagates
        return total, carry

    def binary_sum(self, weighted: list[tuple[int, int]]) -> list[int]:
        """The bits, lowest first, of a sum of literals with positive weights (Warners, 1998)."""
        columns: dict[int, deque[int]] = {}
        for weight, literal in weighted:
            for place in range(weight.bit_length()):
                if weight >> place & 1 and literal != FALSE:
                    columns.setdefault(place, deque()).append(literal)
        bits: list[int] = []
        while columns:
            column = columns.pop(len(bits), deque([FALSE]))
            while len(column) > 1:
                a, b = column.popleft(), column.popleft()
                total, carry = self._add_bits(a, b, column.popleft() if column else FALSE)
                column.append(total)
                columns.setdefault(len(bits) + 1, deque()).append(carry)
            bits.append(column[0])
        return bits

    def bits_at_most(self, bits: list[int], bound: int) -> int:
        if bound < 0 or bound >> len(bits):
            return FALSE if bound < 0 else TRUE
        holds = TRUE
        for place, bit in enumerate(bits):
            holds = self.any_of([-bit, holds]) if bound >> place & 1 else self.all_of([-bit, holds])
        return holds

    def bits_equal(self, bits: list[int], value: int) -> int:
        if value < 0 or value >> len(bits):
            return FALSE
        return self.all_of([bit if value >> place & 1 else -bit for place, bit in enumerate(bits)])
