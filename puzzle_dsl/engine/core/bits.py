"""Bit sets in one machine word, and the flat arrays that hold them.

Throughout the engine: under mypyc a conditional expression with an i64 on one side and a plain
number on the other allocates, so hot code writes `i64(0)`.
"""

from typing import Final

from librt.vecs import extend, vec
from mypy_extensions import i64

# Two bits short of 64, so that a mask is also an unboxed Python int under mypyc.
WORD_BITS: Final = 62
ALL_BITS: Final = 0x3FFF_FFFF_FFFF_FFFF
_MOST_COMPARED: Final = 8  # pair by pair; more numbers go into a set


def bit(index: i64) -> i64:
    one: i64 = 1
    return one << index


def bits_below(index: i64) -> i64:
    if index <= 0:
        return 0
    return bit(min(index, i64(WORD_BITS))) - 1


def highest_index(mask: i64) -> i64:
    """The index of the highest bit, or -1 for an empty mask."""
    return i64(int(mask).bit_length()) - 1


def lowest_index(mask: i64) -> i64:
    return highest_index(mask & -mask)


def count_bits(mask: i64) -> i64:
    # By halves, because mypyc's int.bit_count boxes its argument.
    mask -= (mask >> 1) & 0x1555_5555_5555_5555
    mask = (mask & 0x3333_3333_3333_3333) + ((mask >> 2) & 0x3333_3333_3333_3333)
    mask = (mask + (mask >> 4)) & 0x0F0F_0F0F_0F0F_0F0F
    mask += mask >> 8
    mask += mask >> 16
    return (mask + (mask >> 32)) & 0x7F


def if_any(mask: i64) -> i64:
    """All bits if the mask has one, and otherwise none. It takes no branch."""
    return -mask >> 63


def every_other(mask: i64) -> i64:
    """Half of the bits, starting with the lowest."""
    half: i64 = 0
    while mask:
        half |= mask & -mask
        mask &= mask - 1
        mask &= mask - 1
    return half


def shifted(mask: i64, amount: i64) -> i64:
    """The mask moved up by the amount, or down if that is negative. Bits past a word are lost."""
    return (mask & ALL_BITS >> amount) << amount if amount >= 0 else mask >> -amount


def magnitude(number: i64) -> i64:
    return number if number > 0 else -number


def filled(length: i64, value: i64) -> vec[i64]:
    return vec[i64]([value] * length)


def fill(array: vec[i64], value: i64) -> None:
    for at in range(len(array)):
        array[at] = value


def doubled(array: vec[i64]) -> vec[i64]:
    """A copy with room for as much again."""
    return padded(array, 2 * len(array) + 8, 0)


def padded(array: vec[i64], length: i64, value: i64) -> vec[i64]:
    """A longer copy, with `value` in the new places."""
    return extend(extend(vec[i64](capacity=length), array), filled(length - len(array), value))


def as_vec(numbers: list[int]) -> vec[i64]:
    """The numbers in a flat array. This is several times quicker than `vec[i64](numbers)`."""
    array = filled(len(numbers), 0)
    for at, number in enumerate(numbers):
        array[at] = number
    return array


def are_distinct(numbers: list[int]) -> bool:
    if len(numbers) > _MOST_COMPARED:
        return len(set(numbers)) == len(numbers)
    for at, number in enumerate(numbers):
        for earlier in range(at):
            if numbers[earlier] == number:
                return False
    return True
