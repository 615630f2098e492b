"""`matches`: a line of values belongs to a regular language."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.blocks import blocks_of, why_blocks_fail
from puzzle_dsl.model.constraints import Constraint, Decomposition, Literal
from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import Domain, domain_of, interval, only, union_of
from puzzle_dsl.model.globals.base import Flattening, GlobalTruth
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import Bounds, Constant, Term


@final
class Matches(GlobalTruth):
    def __init__(self, line: list[Term], dfa: Dfa) -> None:
        super().__init__(line)
        self.dfa: Final = dfa

    def apply(self, inputs: list[int]) -> int:
        return int(self.dfa.accepts(inputs))

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        return 0, int(len(self.dfa.layers([interval(a, b) for a, b in inputs])[0]) > 0)

    def detail(self) -> object:
        return self.dfa

    def why_not(self, supposed: Supposition) -> str:
        line = [item for item in self.operands if not isinstance(item, Constant)]
        names, at = [supposed.name(item) for item in line], supposed.place_in(line)
        blocks = blocks_of(self.dfa, self.operands) if at >= 0 else None
        if blocks is not None:
            filled, lengths = blocks
            known = [None if a < b else a == filled for a, b in map(supposed.bounds, line)]
            return why_blocks_fail(lengths, known, at, names)
        states = {0}
        for item in self.operands:
            low, high = supposed.bounds(item)
            moves = [move for state in states for move in self.dfa.moves[state]]
            states = {to for values, to in moves if values.intersection(interval(low, high)).size}
            if not states and supposed.name(item):
                start = f"read from {names[0]}, " if names[0] else ""  # an expression has no name
                return f"{start}its pattern breaks at {supposed.name(item)}"
        return "its pattern could not be finished"

    def constraint(self, flattening: Flattening) -> Constraint:
        return Automaton([flattening.variable(item) for item in self.operands], self.dfa)

    def literal(self, flattening: Flattening) -> Literal:
        """A literal built of a flag for each state that the automaton may be in after each item."""
        line = [flattening.variable(item) for item in self.operands]
        parts, reached = flattening.parts, {0: flattening.literal(Constant(1, True))}
        for at, layer in enumerate(self.dfa.layers([parts.domains[cell] for cell in line])):
            ways: dict[int, list[Literal]] = {}
            for state, values, following in layer:
                misses = [parts.negation(x) for x in (reached[state], (line[at], values))]
                ways.setdefault(following, []).append(parts.negation(parts.any_of(misses)))
            reached = {state: parts.any_of(literals) for state, literals in ways.items()}
        return parts.any_of(list(reached.values()))


@final
class Automaton(Constraint):
    """The automaton accepts the values of the variables, of which there is at least one."""

    def __init__(self, scope: list[int], dfa: Dfa) -> None:
        super().__init__(scope)
        self.dfa: Final = dfa

    def holds(self, values: list[int]) -> bool:
        return self.dfa.accepts([values[variable] for variable in self.scope])

    def decompose(self, parts: Decomposition) -> None:
        """Add a variable for the state after each position, tied to its neighbours both ways."""
        layers = self.dfa.layers([parts.domains[cell] for cell in self.scope])
        if not layers[0]:
            parts.clause([])
            return
        before = parts.new_variable(only(0))
        for position, cell in enumerate(self.scope):
            after = parts.new_variable(domain_of([move[2] for move in layers[position]]))
            for state, values, following in layers[position]:
                elsewhere = (cell, parts.domains[cell].without(values))
                parts.clause([parts.differs(before, state), elsewhere, (after, only(following))])
            _add_supports(parts, before, cell, after, layers[position])
            _add_supports(parts, after, cell, before, [(b, v, a) for a, v, b in layers[position]])
            before = after


def _add_supports(
    parts: Decomposition, own: int, cell: int, other: int, moves: list[tuple[int, Domain, int]]
) -> None:
    moves_of: dict[int, list[tuple[Domain, int]]] = {}
    for state, values, partner in moves:
        moves_of.setdefault(state, []).append((values, partner))
    for state, ways in moves_of.items():
        absent = parts.differs(own, state)
        parts.clause([absent, (cell, union_of([s for way in ways for s in way[0].spans]))])
        parts.clause([absent, (other, domain_of([way[1] for way in ways]))])
