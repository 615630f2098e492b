"""A pattern that asks for blocks of some lengths with gaps between, and why a cell breaks it."""

from __future__ import annotations

from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import BOOLEAN, FALSE, TRUE, Domain, only
from puzzle_dsl.model.terms import Constant, Term, Variable


def blocks_of(dfa: Dfa, line: list[Term]) -> tuple[int, list[int]] | None:
    """The value of the blocks and their lengths, if that is all that the pattern asks."""
    cells = [item for item in line if isinstance(item, Variable)]
    if not cells or cells[0].domain.size != 2:
        return None
    if not all(isinstance(item, (Variable, Constant)) for item in line):
        return None
    domains = [item.domain if isinstance(item, Variable) else only(item.low) for item in line]
    example = [v for at, v in enumerate(_accepted(dfa, domains)) if isinstance(line[at], Variable)]
    for filled in cells[0].domain.values():
        drawn = "".join(["#" if value == filled else " " for value in example])
        lengths = [len(block) for block in drawn.split()]
        if _asks_for_blocks(dfa, line, lengths, filled):
            return filled, lengths
    return None


def _accepted(dfa: Dfa, domains: list[Domain]) -> list[int]:
    """Values from the domains that the automaton accepts, or [] if there are none."""
    state, values = 0, list[int]()
    for layer in dfa.layers(domains):
        if moves := [move for move in layer if move[0] == state]:
            _, allowed, state = moves[0]
            values.append(allowed.low)
    return values


def _automaton_of(lengths: list[int]) -> Dfa:
    """The automaton of blocks of ones among zeros. A state is a cell of the tightest line."""
    moves: list[list[tuple[Domain, int]]] = []
    for length in lengths:
        start = len(moves)
        moves.append([(FALSE, start), (TRUE, start + 1)])
        moves += [[(TRUE, start + done + 1)] for done in range(1, length)]
        moves.append([(FALSE, start + length + 1)])
    last = len(moves)
    moves.append([(FALSE, last)])
    return Dfa(moves, [state >= last - 1 for state in range(len(moves))])


def _asks_for_blocks(dfa: Dfa, line: list[Term], lengths: list[int], filled: int) -> bool:
    """Whether the automaton accepts just the lines that have these blocks: both are run at once."""
    blocks = _automaton_of(lengths)
    pairs: set[tuple[int | None, int | None]] = {(0, 0)}
    for item in line:
        if isinstance(item, Variable):
            pairs = {
                (dfa.step(state, value), blocks.step(done, int(value == filled)))
                for state, done in pairs
                for value in item.domain.values()
            }
        else:
            pairs = {(dfa.step(state, item.low), done) for state, done in pairs}
    return all(dfa.ends_at(state) == blocks.ends_at(done) for state, done in pairs)


def why_blocks_fail(lengths: list[int], known: list[bool | None], at: int, names: list[str]) -> str:
    """Why the blocks rule out the state supposed of cell `at`. `known` says which are filled."""
    if known[at]:
        return "a block would lie where none can reach" if lengths else "it would have a block"
    line = [BOOLEAN if each is None else only(int(each)) for each in known]
    line[at] = BOOLEAN
    layers = _automaton_of(lengths).layers(line)
    for block, length in enumerate(lengths):
        state = sum(lengths[:block]) + block  # from which the block is entered
        own = [cell for cell, moves in enumerate(layers) if _leaves(state, moves)]
        if own and max(own) <= at < min(own) + length:
            first, last = names[min(own)], names[max(own)]
            where = f"only at {first}" if len(own) == 1 else f"only from {first} to {last}"
            return f"its block of {length}, which can start {where}, would not fit"
    return "its blocks would not fit, wherever they lie"


def _leaves(state: int, moves: list[tuple[int, Domain, int]]) -> bool:
    return any(start == state and end != state for start, _, end in moves)
