"""A deterministic finite automaton over numbers, which is what a pattern along a line becomes."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.domain import Domain


@final
class Dfa:
    """An automaton that starts in state 0, and refuses a value for which its state has no move."""

    def __init__(self, moves: list[list[tuple[Domain, int]]], accepting: list[bool]) -> None:
        self.moves: Final = moves  # by state: some values, and the state that they lead to
        self.accepting: Final = accepting

    def step(self, state: int | None, value: int) -> int | None:
        """The next state. None is that of a line which has been refused."""
        if state is not None:
            for allowed, following in self.moves[state]:
                if allowed.contains(value):
                    return following
        return None

    def ends_at(self, state: int | None) -> bool:
        return state is not None and self.accepting[state]

    def accepts(self, values: list[int]) -> bool:
        state: int | None = 0
        for value in values:
            state = self.step(state, value)
        return self.ends_at(state)

    def layers(self, line: list[Domain]) -> list[list[tuple[int, Domain, int]]]:
        """For each position, the moves that lie on an accepted path: from, on what, and to."""
        layers: list[list[tuple[int, Domain, int]]] = []
        states = {0}
        for domain in line:
            layer = [
                (state, allowed.intersection(domain), following)
                for state in sorted(states)
                for allowed, following in self.moves[state]
            ]
            layers.append([move for move in layer if move[1].size])
            states = {move[2] for move in layers[-1]}
        states = {state for state in states if self.accepting[state]}
        for position in range(len(line) - 1, -1, -1):
            layers[position] = [move for move in layers[position] if move[2] in states]
            states = {move[0] for move in layers[position]}
        return layers
