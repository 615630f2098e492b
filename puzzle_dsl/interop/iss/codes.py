"""The bits in a constraint's arguments: sets, relations and automata."""

from __future__ import annotations

from base64 import urlsafe_b64decode
from string import ascii_lowercase, ascii_uppercase, digits

_BASE_64 = ascii_uppercase + ascii_lowercase + digits + "-_"


def members_of(bit_set: str) -> list[int]:
    """The places of the bits that are set. Each character has six, the lowest first."""
    sixes = enumerate(map(_BASE_64.index, bit_set))
    return [6 * at + bit for at, six in sixes for bit in range(6) if six >> bit & 1]


def bytes_of(text: str) -> bytes:
    return urlsafe_b64decode(text + "==")


class _BitStream:
    def __init__(self, data: bytes) -> None:
        self.bits, self.at = "".join(f"{byte:08b}" for byte in data), 0

    def has(self, count: int) -> bool:
        return self.at + count <= len(self.bits)

    def take(self, count: int) -> int:
        if not self.has(count):
            raise ValueError
        self.at += count
        return int(self.bits[self.at - count : self.at] or "0", 2)


def automaton_in(text: str, symbols: int) -> tuple[list[list[list[int]]], list[int]]:
    """For each state and symbol the states that follow, and the accepting states; all from 1.

    State 1 is new, and stands for all of the starts.
    """
    if not text:
        return [[[]] * symbols], []
    bits = _BitStream(bytes_of(text))
    is_packed = {0: False, 1: True}[bits.take(2)]
    state_bits, own_symbols = bits.take(4) + 1, bits.take(4) + 1
    starts, others = bits.take(state_bits), bits.take(state_bits)
    accepted_starts = bits.take(starts)
    head = own_symbols if is_packed else bits.take(4)
    moves: list[tuple[int, int, int]] = []  # from, on what, and to
    state = 0
    while head and bits.has(head):
        first = bits.take(head)
        if is_packed:
            moves += [(state, s, bits.take(state_bits)) for s in range(head) if first >> s & 1]
        else:
            width = (own_symbols - 1).bit_length()
            moves += [(state, bits.take(width), bits.take(state_bits)) for _ in range(first)]
        state += 1
    count = max([starts + others, *(max(one, other) + 1 for one, _, other in moves)])
    rows: list[list[list[int]]] = [[[] for _ in range(symbols)] for _ in range(count + 1)]
    for one, symbol, other in moves:
        if symbol < symbols:
            rows[one + 1][symbol].append(other + 2)
            if one < starts:
                rows[0][symbol].append(other + 2)
    accepting = [s + 2 for s in range(starts + others) if s >= starts or accepted_starts >> s & 1]
    return rows, [1, *accepting] if accepted_starts else accepting
