"""Bytes, as editors save them, to plain text with one kind of space and one kind of line end."""

from __future__ import annotations

import codecs
import re
import unicodedata

from puzzle_dsl.base.patterns import pattern

UNREADABLE = "\ufffd"

# Longest first: the UTF-32 mark starts with the UTF-16 one.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_PLAIN: dict[int, str | None] = {
    **dict.fromkeys([0xA0, 0x1680, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], " "),
    **dict.fromkeys([0x85, 0x2028, 0x2029], "\n"),
    **dict.fromkeys([0xAD, *range(0x200B, 0x2010), 0x2060, 0xFEFF]),  # invisible
    # A byte that is not UTF-8 arrives as a surrogate. The Windows code pages agree on a few signs;
    # any other is unreadable, which matters only outside a comment.
    **dict.fromkeys(range(0xD800, 0xE000), UNREADABLE),
    **{0xDC00 + byte: bytes([byte]).decode("cp1252") for byte in b"\x91\x92\x93\x94\x96\xd7"},
    0xDCA0: " ",
}
_ASCII_ODDITIES = pattern("[\r\x0c\x1a]")


def encoding_of(head: bytes) -> str:
    """Judge by a byte-order mark, or else by the zero bytes that UTF-16 has in Latin text."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    sample = head[:400]
    for name, zeros in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if 2 * zeros.count(0) > len(zeros):
            return name
    return "utf-8"


def error_handler(encoding: str) -> str:
    return "surrogateescape" if encoding == "utf-8" else "replace"


def decode(data: bytes) -> str:
    encoding = encoding_of(data)
    return tidy(data.decode(encoding, error_handler(encoding)))


def tidy(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_PLAIN))
    if _ASCII_ODDITIES.search(text):
        text = re.sub("\r\r?\n|\r", "\n", text).replace("\x0c", "").rstrip("\x1a")
    return text


def describe_character(character: str) -> str:
    """A message about a character that has no meaning where it stands."""
    if character == UNREADABLE:
        return "this character cannot be read: the file is not UTF-8 or UTF-16; save it as UTF-8"
    if character.isascii() and character.isprintable():
        return f"'{character}' has no meaning here"
    name = unicodedata.name(character, "a control character").lower()
    return f"the character U+{ord(character):04X} ({name}) has no meaning here"
