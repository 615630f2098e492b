"""What our URLs in SudokuPad's own form hold for us: an id, and the rules as f-puzzles' data."""

from __future__ import annotations

from hashlib import sha256
from typing import Any

from puzzle_dsl.interop.common.lz_string import Json, compact_json

KEYS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"  # a cell holds one character
OWN_RULES = "puzzledsl"  # a key that SudokuPad passes over


def as_text(data: Json) -> str:
    """Return the JSON with its id, under which SudokuPad keeps a player's progress."""
    return compact_json({"id": _id_of(data), **data})


def is_own(data: Json) -> bool:
    """Whether we wrote this, and nobody has changed it since."""
    name = data.get("id")
    is_like_ours = isinstance(name, str) and name.startswith("puz")
    return is_like_ours and name == _id_of({key: data[key] for key in data if key != "id"})


def rules_in(data: Json) -> Any:
    """Return the rules that we put in, or None. Those of a drawing that was changed are stale."""
    return data[OWN_RULES] if OWN_RULES in data and is_own(data) else None


def _id_of(data: Json) -> str:
    return f"puz{sha256(compact_json(data).encode()).hexdigest()[:24]}"
