"""A pattern that asks for blocks of some lengths with gaps between, and why a cell breaks it."""

from __future__ import annotations

from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import Domain, only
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


def _asks_for_blocks(dfa: Dfa, line: list[Term], lengths: list[int], filled: int) -> bool:
    """Whether the automaton accepts just the lines that have these blocks.

    It is run beside the automaton of the blocks, with a state for each cell of the tightest line.
    """
    tightest = ".".join(["#" * length for length in lengths]) + "."
    pairs: set[tuple[int | None, int | None]] = {(0, 0)}
    for item in line:
        is_cell = isinstance(item, Variable)
        pairs = {
            (
                None if state is None else dfa.step(state, value),
                _step(tightest, done, value == filled) if is_cell else done,
            )
            for state, done in pairs
            for value in (item.domain.values() if isinstance(item, Variable) else [item.low])
        }
    return all(
        (state is not None and dfa.accepting[state])
        == (done is not None and done >= len(tightest) - 1)
        for state, done in pairs
    )


def _step(tightest: str, done: int | None, is_filled: bool) -> int | None:
    if done is None:
        return None
    if tightest[done : done + 1] == ("#" if is_filled else "."):
        return done + 1
    is_in_gap = done == 0 or tightest[done - 1] == "."
    return done if is_in_gap and not is_filled else None


def why_blocks_fail(lengths: list[int], known: list[bool | None], at: int, names: list[str]) -> str:
    """Why the blocks rule out the state supposed of cell `at`. `known` says which are filled."""
    if known[at]:
        return "a block would lie where none can reach" if lengths else "it would have a block"
    starts = _starts(lengths, [None if own == at else each for own, each in enumerate(known)])
    for block, own in enumerate(starts):
        if own and max(own) <= at < min(own) + lengths[block]:
            first, last = names[min(own)], names[max(own)]
            where = f"only at {first}" if len(own) == 1 else f"only from {first} to {last}"
            return f"its block of {lengths[block]}, which can start {where}, would not fit"
    return "its blocks would not fit, wherever they lie"


def _starts(lengths: list[int], known: list[bool | None]) -> list[set[int]]:
    """Where each block starts in some way to fill the line."""
    # By block: where it and those after it can begin to be laid.
    fitting = [{at for at in range(len(known) + 2) if True not in known[at:]}]
    for length in lengths[::-1]:
        firsts = range(len(known))
        fitting.insert(0, {at for at in firsts if _places(length, at, known, fitting[0])})
    found, reached = list[set[int]](), {0}
    for block, length in enumerate(lengths):
        found.append({s for at in reached for s in _places(length, at, known, fitting[block + 1])})
        reached = {start + length + 1 for start in found[-1]}
    return found


def _places(length: int, first: int, known: list[bool | None], onward: set[int]) -> list[int]:
    """The starts of a block, from `first` on, after which the rest can begin at one of `onward`."""
    places: list[int] = []
    for start in range(first, len(known) - length + 1):
        end = start + length
        if False not in known[start:end] and True not in known[end : end + 1] and end + 1 in onward:
            places.append(start)
        if known[start]:
            break
    return places
