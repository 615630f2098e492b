"""A URL's data: raw deflate in base 64, with short codes for the commonest keys."""

from __future__ import annotations

import base64
import binascii
import html
import re
import zlib
from urllib.parse import unquote

from puzzle_dsl.base import limits
from puzzle_dsl.model.fault import Fault

_KEYS = (
    "9qa Qpu_q Apu_a Ggrid Medit_mode Ssurface Lline ElineE Wwall Ccage Nnumber Ysymbol Pspecial "
    "Bboard Rcommand_redo Ucommand_undo 8command_replay 1numberS Ffreeline 2freelineE Tthermo "
    "3arrows Ddirection 0squareframe 5polygon 4deletelineE 6killercages 7nobulbthermo ___a"
)
_SHORT = [("z", "zZ"), *[(f'"{key[1:]}"', f"z{key[0]}") for key in _KEYS.split()], ("null", "zO")]
_IN_PROSE = {",": "%2C", "\n": "%2D", "&": "%2E", "=": "%2F"}
_TAG = re.compile("<[A-Za-z/!][^<>]*>")


def inflated(data: str) -> str:
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    try:
        packed = base64.b64decode(unquote(data).strip().replace(" ", "+") + "==")
        text = inflater.decompress(packed, limits.FILE_BYTES)
    except (binascii.Error, zlib.error, ValueError):
        text = b""
    if len(text) == limits.FILE_BYTES:
        raise Fault(f"this link unpacks past the limit of {limits.FILE_BYTES:,} characters")
    if not inflater.eof:
        raise Fault("this link is damaged or cut short; copy all of it again")
    return text.decode("utf-8", "replace")


def deflated(text: str) -> str:
    return base64.b64encode(zlib.compress(text.encode(), 9, -zlib.MAX_WBITS)).decode()


def lengthened(text: str) -> str:
    for long, short in reversed(_SHORT):
        text = text.replace(short, long)
    return text


def shortened(text: str) -> str:
    for long, short in _SHORT:
        text = text.replace(long, short)
    return text


def escaped(text: str, is_prose: bool = False) -> str:
    """Plain text as a field of the first line. Penpa shows a field as HTML."""
    markup = re.sub("%(?=2[C-F])", "&#37;", html.escape(text, quote=False))
    if is_prose:
        return markup.translate(str.maketrans(_IN_PROSE))
    return markup.replace("\n", " ").replace(",", _IN_PROSE[","])


def unescaped(field: str, is_prose: bool = False) -> str:
    """The text that Penpa shows for a field."""
    for sign in _IN_PROSE if is_prose else ",":
        field = field.replace(_IN_PROSE[sign], sign)
    return html.unescape(_TAG.sub("", re.sub("(?i)<br ?/?>", "\n", field))).strip()
