"""LZ-String's base-64 form, which is LZW over UTF-16 units.

The package on PyPI cannot bound its output, and a short URL can unpack to gigabytes.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from string import ascii_lowercase, ascii_uppercase, digits
from typing import Any, NamedTuple
from urllib.parse import unquote

from puzzle_dsl.base import limits
from puzzle_dsl.model.fault import Fault, quoted

Json = dict[str, Any]  # an object of a site's data
SIGNS = ascii_uppercase + ascii_lowercase + digits + "+/"
_DIGITS = {c: at for at, c in enumerate(SIGNS)}
_DIGITS |= {" ": _DIGITS["+"], "-": _DIGITS["/"]}  # as a URL may have them
BYTE, UNIT, END = range(3)
_DAMAGED = "this link is damaged or cut short; copy all of it again"


class _BitReader:
    def __init__(self, text: str) -> None:
        if odd := set(text) - set(_DIGITS):
            raise Fault(f"{quoted(min(odd))} cannot stand in a link's data")
        self.bits = "".join(f"{_DIGITS[character]:06b}" for character in text)
        self.at = 0

    def take(self, count: int) -> int:
        """Read a number of so many bits, the lowest first."""
        self.at += count
        if self.at > len(self.bits):
            raise Fault(_DAMAGED)
        return int(self.bits[self.at - count : self.at][::-1], 2)


def unpack_from_url(text: str) -> str:
    return unpack(unquote(text).strip())


def unpack(text: str) -> str:
    bits = _BitReader(text.rstrip("="))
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


_START_OF_A_SIGN = "11111"  # of `+` and of `/`


class _Step(NamedTuple):
    at: int  # in the text, after the phrase
    phrase: str
    bits: str  # from the last whole sign on
    known: int  # how many phrases the reader has by then


def _bits(number: int, count: int) -> str:
    return f"{number:0{count}b}"[::-1]


class _Packer:
    def __init__(self, text: str) -> None:
        self.text = text
        self.phrases = ["", "", ""]
        self.codes: dict[str, int] = {}  # may be out of date, after a step back

    def steps_after(self, last: _Step) -> Iterator[_Step]:
        """The steps that may follow, the longest first. A character may be spelt out again."""
        width = (last.known - (not last.phrase)).bit_length()
        for phrase, bits, is_spelt in self._choices(last, width):
            bits = last.bits[len(last.bits) // 6 * 6 :] + bits
            if not any(bits.startswith(_START_OF_A_SIGN, at) for at in range(0, len(bits), 6)):
                del self.phrases[last.known :]
                if is_spelt:
                    self._learn(phrase)
                if last.phrase:
                    self._learn(last.phrase + phrase[:1])
                yield _Step(last.at + len(phrase), phrase, bits, len(self.phrases))

    def _learn(self, phrase: str) -> None:
        if not self._is_known(phrase, len(self.phrases)):
            self.codes[phrase] = len(self.phrases)
        self.phrases.append(phrase)

    def _is_known(self, phrase: str, known: int) -> bool:
        code = self.codes.get(phrase, known)
        return code < known and self.phrases[code] == phrase

    def _choices(self, last: _Step, width: int) -> list[tuple[str, str, bool]]:
        if last.at == len(self.text):
            return [("", _bits(END, width) + "0" * 6, False)]
        first = self.text[last.at]
        found = [
            (first, _bits(code, width) + _bits(ord(first), count), True)
            for code, count in ((UNIT, 16), (BYTE, 8))
        ]
        for end in range(last.at + 1, len(self.text) + 1):
            phrase = self.text[last.at : end]
            if not self._is_known(phrase, last.known):
                break
            found.append((phrase, _bits(self.codes[phrase], width), False))
        return found[::-1]


def compact_json(data: Json) -> str:
    return json.dumps(data, separators=(",", ":"))


def pack(text: str) -> str:
    """A JSON object in ASCII, packed into letters and digits alone.

    Chat programs turn a `+` into a space, and some readers do not undo `%2B`. But a text can be cut
    into known phrases in many ways, so this looks for one that needs neither `+` nor `/`.
    """
    packer = _Packer(text)
    taken: list[_Step] = []
    untried = [packer.steps_after(_Step(0, "", "", len(packer.phrases)))]
    while not taken or taken[-1].phrase:
        if step := next(untried[-1], None):
            taken.append(step)
            untried.append(packer.steps_after(step))
        else:
            taken.pop()
            untried.pop()
    return "".join(
        SIGNS[int(step.bits[at : at + 6], 2)]
        for step in taken
        for at in range(0, len(step.bits) - 5, 6)
    )
