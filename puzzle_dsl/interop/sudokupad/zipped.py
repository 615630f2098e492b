"""SudokuPad's short form of JSON: short keys, bare tokens, single quotes, and nothing for `{}`."""

from __future__ import annotations

import json
import re
from typing import Any

from puzzle_dsl.formats.common.documents import json_in_url, parse_json
from puzzle_dsl.model.fault import Fault

_PAIRS = (
    "c=color ca=cages ct=center c1=borderColor c2=backgroundColor ce=cells cs=cellSize a=arrows "
    "o=overlays u=underlays w=width h=height v=value vd=videos l=lines r=rounded re=regions "
    "fs=fontSize th=thickness hl=headLength wp=wayPoints t=title te=text d=duration d2=d"
)
_KEYS = dict(pair.split("=") for pair in _PAIRS.split())
_SHORTENED = {"t": "true", "f": "false", "#0": '"#000000"', "#F": '"#FFFFFF"'}
_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|[^\s\[\]{},:'"]+|\S""", re.DOTALL)


def parse_either_form(text: str) -> Any:
    """Return the data of JSON, or of an object in the short form."""
    try:
        return parse_json(text)
    except Fault:
        if not re.match(r"\s*\{\s*[\w']", text):
            raise
    return _unzipped(text)


def _unzipped(text: str) -> Any:
    tokens: list[str] = _TOKEN.findall(text)
    pieces = []
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        if before in ("[", ",") and token in (",", "]"):
            pieces.append("{}")
        if token[0] == "'" and len(token) > 1:
            token = '"' + token[1:-1].replace("\\\\", "\\u005c").replace("\\'", "'") + '"'
        elif after == ":" and token[0] != '"':
            token = json.dumps(_KEYS.get(token, token))
        elif before == ":" and re.fullmatch("[0-9a-fA-F]{6}", token):
            token = f'"#{token}"'
        pieces.append(_SHORTENED.get(token, token))
    return json_in_url("".join(pieces))
