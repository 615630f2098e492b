"""A link's data: raw deflate in base 64, with short words for the commonest keys."""

from __future__ import annotations

import base64
import binascii
import zlib
from urllib.parse import unquote

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.fault import Fault

_KEYS = (
    "9qa Qpu_q Apu_a Ggrid Medit_mode Ssurface Lline ElineE Wwall Ccage Nnumber Ysymbol Pspecial "
    "Bboard Rcommand_redo Ucommand_undo 8command_replay 1numberS Ffreeline 2freelineE Tthermo "
    "3arrows Ddirection 0squareframe 5polygon 4deletelineE 6killercages 7nobulbthermo ___a"
)
_SHORT = [("z", "zZ"), *[(f'"{key[1:]}"', f"z{key[0]}") for key in _KEYS.split()], ("null", "zO")]
_IN_PROSE = {",": "%2C", "\n": "%2D", "&": "%2E", "=": "%2F"}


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


def escaped(text: str, signs: str = ",\n&=") -> str:
    return text.translate({ord(sign): _IN_PROSE[sign] for sign in signs})


def unescaped(text: str) -> str:
    for sign, code in _IN_PROSE.items():
        text = text.replace(code, sign)
    return text
