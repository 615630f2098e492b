"""Why a line's blocks fill or miss a cell, as in a nonogram."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache

from puzzle_dsl.base import limits
from puzzle_dsl.model.globals.automaton import Matches
from puzzle_dsl.model.terms import Constant, Variable


@lru_cache(maxsize=2 * limits.GRID_SIDE)
def value_of_blocks(pattern: Matches, lengths: tuple[int, ...]) -> int | None:
    """The value of which the pattern asks for just these blocks, if there is one."""
    cells = [item for item in pattern.operands if isinstance(item, Variable)]
    if not cells or not all(isinstance(item, (Variable, Constant)) for item in pattern.operands):
        return None
    values = cells[0].domain.values() if cells[0].domain.size == 2 else []
    return next((value for value in values if _asks_for_blocks(pattern, lengths, value)), None)


def _asks_for_blocks(pattern: Matches, lengths: tuple[int, ...], filled: int) -> bool:
    """Runs both automata side by side. Ours has a state for each cell of the tightest line."""
    tightest = ".".join("#" * length for length in lengths) + "."
    pairs: set[tuple[int | None, int | None]] = {(0, 0)}
    for item in pattern.operands:
        is_cell = isinstance(item, Variable)
        pairs = {
            (
                None if state is None else pattern.dfa.step(state, value),
                _step(tightest, done, value == filled) if is_cell else done,
            )
            for state, done in pairs
            for value in (item.domain.values() if isinstance(item, Variable) else [item.low])
        }
    return all(
        (state is not None and pattern.dfa.accepting[state])
        == (done is not None and done >= len(tightest) - 1)
        for state, done in pairs
    )


def _step(tightest: str, done: int | None, is_filled: bool) -> int | None:
    if done is None:
        return None
    if tightest[done : done + 1] == ".#"[is_filled]:
        return done + 1
    is_in_gap = done == 0 or tightest[done - 1] == "."
    return done if is_in_gap and not is_filled else None


def block_reason(
    lengths: list[int], known: list[bool | None], at: int, is_filled: bool, names: list[str]
) -> str:
    """`known` says of each cell whether it is filled. `at` is one about which more follows."""
    starts = _starts(tuple(lengths), tuple(known))
    if not is_filled:
        return "no block can reach there" if lengths else "it has no blocks"
    for length, own in zip(lengths, starts, strict=True):
        if own and max(own) <= at < min(own) + length:
            if len(own) == 1:
                return f"its block of {length} can start only at {names[min(own)]}"
            between = f"{names[min(own)]} and {names[max(own)]}"
            return f"its block of {length} starts between {between}, and every way overlaps there"
    return "wherever its blocks lie, one of them is there"


@lru_cache(maxsize=8)
def _starts(lengths: tuple[int, ...], known: tuple[bool | None, ...]) -> list[set[int]]:
    """Where each block starts in some way to fill the line."""

    def places(block: int, first: int) -> Iterator[int]:
        for start in range(first, len(known) - lengths[block] + 1):
            end = start + lengths[block]
            if (
                False not in known[start:end]
                and True not in known[end : end + 1]
                and fits(block + 1, end + 1)
            ):
                yield start
            if known[start]:
                return

    @cache
    def fits(block: int, first: int) -> bool:
        return (
            True not in known[first:]
            if block == len(lengths)
            else any(True for _ in places(block, first))
        )

    found, firsts = [], {0}
    for block, length in enumerate(lengths):
        found.append({start for first in firsts for start in places(block, first)})
        firsts = {start + length + 1 for start in found[-1]}
    return found
