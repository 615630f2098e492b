"""Why a line's blocks fill or miss a cell, as in a nonogram."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache


def block_reason(
    lengths: list[int], known: list[bool | None], at: int, is_filled: bool, names: list[str]
) -> str:
    """`known` says of each cell whether it is filled. `at` is one about which more follows."""
    starts = _starts(tuple(lengths), tuple(known))
    if not is_filled:
        return "no block can reach there" if lengths else "it has no blocks"
    for length, own in zip(lengths, starts, strict=True):
        if max(own) <= at < min(own) + length:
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
