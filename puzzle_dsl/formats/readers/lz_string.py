"""LZ-String's base-64 form, which is LZW over UTF-16 units.

The package on PyPI cannot bound its output, and a short link can unpack to gigabytes.
"""

from __future__ import annotations

from string import ascii_lowercase, ascii_uppercase, digits

from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.model import limits

SIGNS = ascii_uppercase + ascii_lowercase + digits + "+/"
_DIGITS = {c: at for at, c in enumerate(SIGNS)}
_DIGITS |= {" ": _DIGITS["+"], "-": _DIGITS["/"]}  # as a URL may have them
BYTE, UNIT, END = range(3)
_DAMAGED = "this link is damaged or cut short; copy all of it again"


class _Bits:
    def __init__(self, text: str) -> None:
        if odd := set(text) - set(_DIGITS):
            raise Fault(f"{quoted(min(odd))} cannot stand in a link's data")
        self.bits = "".join(f"{_DIGITS[character]:06b}" for character in text)
        self.at = 0

    def take(self, count: int) -> int:
        """The lowest bit comes first."""
        self.at += count
        if self.at > len(self.bits):
            raise Fault(_DAMAGED)
        return int(self.bits[self.at - count : self.at][::-1], 2)


def unpack(text: str) -> str:
    bits = _Bits(text.rstrip("="))
    phrases = ["", "", ""]
    output: list[str] = []
    length = 0
    while (code := bits.take((len(phrases) - (not output)).bit_length())) != END:
        if code in (BYTE, UNIT):
            code, unit = len(phrases), bits.take(8 if code == BYTE else 16)
            phrases.append(chr(unit))
        if code > len(phrases) or (code == len(phrases) and not output):
            raise Fault(_DAMAGED)
        phrase = phrases[code] if code < len(phrases) else output[-1] + output[-1][0]
        if output:
            phrases.append(output[-1] + phrase[0])
        output.append(phrase)
        length += len(phrase)
        if length > limits.FILE_BYTES:
            raise Fault(f"this link unpacks past the limit of {limits.FILE_BYTES:,} characters")
    return "".join(output).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
