"""Bytes, as editors save them, to plain text with one kind of space and one kind of line end."""

from __future__ import annotations

import codecs
import re
import unicodedata

from puzzle_dsl.base.errors import printable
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
    # A byte that is not UTF-8 arrives as a surrogate. The Windows code pages agree on a few signs;
    # any other is unreadable, which matters only outside a comment.
    **dict.fromkeys(range(0xD800, 0xE000), UNREADABLE),
    **{0xDC00 + byte: bytes([byte]).decode("cp1252") for byte in b"\x91\x92\x93\x94\x96\xd7"},
    0xDCA0: " ",
}
_ASCII_ODDITIES = pattern("[\r\x0c\x1a]")

SEPARATORS = "\x85\u2028\u2029"  # they end a line here, though in few editors
_JOINERS = "\u200c\u200d\u200e\u200f"  # and direction marks
INVISIBLE = f"\xad\u200b{_JOINERS}\u2060\ufeff"
_UNSEEN = pattern(f"[{INVISIBLE}{SEPARATORS}]")
_INVISIBLES = pattern(f"[{INVISIBLE}]+")
_SEPARATOR = pattern(f"[{SEPARATORS}]")
# The places for prose, in any format: a string, a comment, or the text of an element of XML.
_PROSE = pattern(
    r"""(?P<told>(?:\b(?:title|author|rules)|"(?:title|author|rules|ruleset)" *:)[ \t]*)?"""
    rf"""(?(told)(?:["“”„][^"“”\n]*["“”]|['‘’][^'‘’\n]*['‘’])|(?:"""
    rf"""["“”„][^"“”\n{SEPARATORS}]*["“”]|['‘’][^'‘’\n{SEPARATORS}]*['‘’]"""
    rf"""|#[^\n{SEPARATORS}]*|<\w+>[^<\n{SEPARATORS}]*</))|[{INVISIBLE}{SEPARATORS}]"""
)


def encoding_of(head: bytes) -> str:
    """The encoding, by a byte-order mark or by the zero bytes that UTF-16 has in Latin text."""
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
    """The plain text. Invisible characters stay only where they are a part of someone's prose."""
    if _ASCII_ODDITIES.search(text):
        text = re.sub("\r\r?\n|\r", "\n", text).replace("\x0c", "").rstrip("\x1a")
    if text.isascii():
        return text
    text = text.translate(_PLAIN)
    if _UNSEEN.search(text):
        text = _PROSE.sub(_tidy_prose, text)
    return unicodedata.normalize("NFC", text)


def _tidy_prose(match: re.Match[str]) -> str:
    if match["told"]:
        return _SEPARATOR.sub(" ", match[0])
    return _SEPARATOR.sub("\n", _INVISIBLES.sub(_joiners_at_work, match[0]))


def _joiners_at_work(run: re.Match[str]) -> str:
    """The run's joiners, if an emoji or a letter beyond ASCII is beside it. Others are stray."""
    start, end = run.span()
    beside = run.string[max(0, start - 1) : start] + run.string[end : end + 1]
    if any(not each.isascii() and unicodedata.category(each)[0] in "LMSC" for each in beside):
        return "".join([each for each in run[0] if each in _JOINERS])
    return ""


def visible(text: str) -> str:
    """A name or a symbol as it is compared: without the invisible characters that `tidy` kept."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _INVISIBLES.sub("", text))


def as_prose(text: str) -> str:
    """Prose from another format as a string can hold it: on one line, and all readable."""
    return unicodedata.normalize("NFC", printable(text).replace(UNREADABLE, ""))


def describe_character(character: str) -> str:
    """A message about a character that has no meaning where it stands."""
    if character == UNREADABLE:
        return "this character cannot be read: the file is not UTF-8 or UTF-16; save it as UTF-8"
    if character.isascii() and character.isprintable():
        return f"'{character}' has no meaning here"
    name = unicodedata.name(character, "a control character").lower()
    return f"the character U+{ord(character):04X} ({name}) has no meaning here"
