"""Integer variables in Boolean ones: a literal for each value, or binary where there are many."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property

from puzzle_dsl.backends.sat.circuit import FALSE, TRUE, BooleanCircuit
from puzzle_dsl.model.domain import Domain


class Direct:
    """The direct encoding. The order encoding and the bits are added when first asked for."""

    def __init__(self, circuit: BooleanCircuit, values: list[int]) -> None:
        self.circuit = circuit
        self.values = values
        self.low, self.high = values[0], values[-1]
        if len(values) == 1:
            literals = [TRUE]
        elif len(values) == 2:
            literals = [-circuit.new(), circuit.variable_count]
        else:
            literals = [circuit.new() for _ in values]
            circuit.emit(literals)
            circuit.at_most_one(literals)
        self.literals = dict(zip(values, literals, strict=True))

    @cached_property
    def _ladder(self) -> list[int]:
        """The literals of the order encoding. Item i says that the value is among the lowest i."""
        literals = list(self.literals.values())
        ladder = [FALSE]
        for literal in literals[:-2]:
            below = ladder[-1]
            ladder.append(self.circuit.any_of([below, literal]))
            if below != FALSE:
                self.circuit.emit([-below, -literal])
        if len(literals) > 1:
            ladder.append(-literals[-1])
        if len(literals) > 2:
            self.circuit.emit([-ladder[-2], ladder[-1]])
            self.circuit.emit([-ladder[-2], -literals[-2]])
            self.circuit.emit([-ladder[-1], ladder[-2], literals[-2]])
        return [*ladder, TRUE]

    def at_most(self, value: int) -> int:
        return self._ladder[bisect_right(self.values, value)]

    @cached_property
    def bits(self) -> list[int]:
        """The bits of the value less `low`, lowest first."""
        return [
            self.circuit.any_of(
                [on for v, on in self.literals.items() if (v - self.low) >> place & 1]
            )
            for place in range((self.high - self.low).bit_length())
        ]

    def one_of(self, allowed: Domain) -> list[int]:
        """Literals of which one holds exactly when the value is allowed."""
        if allowed.size == 1:
            return [self.literals.get(allowed.low, FALSE)]
        inside = [on for value, on in self.literals.items() if allowed.contains(value)]
        if len(inside) == len(self.values):
            return [TRUE]
        if len(inside) == len(self.values) - 1:
            return [-on for value, on in self.literals.items() if not allowed.contains(value)]
        return inside

    def read(self, true: set[int]) -> int:
        return next(v for v, on in self.literals.items() if (abs(on) in true) == (on > 0))

    def other_than(self, value: int) -> list[int]:
        return [-self.literals[value]]


class Binary:
    def __init__(self, circuit: BooleanCircuit, domain: Domain) -> None:
        self.circuit = circuit
        self.low, self.high = domain.low, domain.high
        self.bits = [circuit.new() for _ in range((self.high - self.low).bit_length())]
        circuit.clause(self.one_of(domain))

    def at_most(self, value: int) -> int:
        return self.circuit.bits_at_most(self.bits, value - self.low)

    def one_of(self, allowed: Domain) -> list[int]:
        return [
            self.circuit.bits_equal(self.bits, low - self.low)
            if low == high
            else self.circuit.all_of([-self.at_most(low - 1), self.at_most(high)])
            for low, high in allowed.spans
        ]

    def read(self, true: set[int]) -> int:
        return self.low + sum(1 << place for place, bit in enumerate(self.bits) if bit in true)

    def other_than(self, value: int) -> list[int]:
        return [
            -bit if (value - self.low) >> place & 1 else bit for place, bit in enumerate(self.bits)
        ]


Integer = Direct | Binary
