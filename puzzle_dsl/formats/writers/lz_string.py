"""LZ-String's base-64 form, in letters and digits alone.

Chat programs turn a `+` into a space, and some readers do not undo `%2B`. But a text can be cut
into known phrases in many ways, so the packer looks for one that needs neither `+` nor `/`.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from puzzle_dsl.formats.readers.lz_string import BYTE, END, SIGNS, UNIT

_START_OF_A_SIGN = "11111"  # of `+` and of `/`


class _Step(NamedTuple):
    at: int  # in the text, after it
    phrase: str
    bits: str  # from the last whole sign on
    known: int  # how many phrases the reader has after it


def _bits(number: int, count: int) -> str:
    return f"{number:0{count}b}"[::-1]


class _Packer:
    def __init__(self, text: str) -> None:
        self.text = text
        self.phrases = ["", "", ""]
        self.codes: dict[str, int] = {}  # may be out of date, after a step back

    def steps_after(self, last: _Step) -> Iterator[_Step]:
        """The longest phrase first. A character may also be spelt out again."""
        width = (last.known - (not last.phrase)).bit_length()
        for phrase, bits, is_spelt in self._choices(last, width):
            bits = last.bits[len(last.bits) // 6 * 6 :] + bits
            if not any(bits.startswith(_START_OF_A_SIGN, at) for at in range(0, len(bits), 6)):
                del self.phrases[last.known :]
                for new in [phrase] * is_spelt + [last.phrase + phrase[:1]] * bool(last.phrase):
                    if not self._is_known(new, len(self.phrases)):
                        self.codes[new] = len(self.phrases)
                    self.phrases.append(new)
                yield _Step(last.at + len(phrase), phrase, bits, len(self.phrases))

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


def pack(text: str) -> str:
    """Of a JSON object in ASCII."""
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
