"""Fog only hides clues from a player, so it is left out. That matters once it is published."""

from __future__ import annotations

import re

from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.model.model import Model

_REMARK = "The fog of this puzzle is left out."
_IN_PROSE = re.compile(r"(?i)\bfog\b")


def leave_out_fog(imported: Imported) -> None:
    imported.comments.append(_REMARK)


def had_fog(model: Model, is_told: bool) -> bool:
    """Whether a puzzle has lost its fog. If its prose `is_told`, a mention of fog there counts."""
    return f"# {_REMARK}" in model.source.text or (
        is_told and any(_IN_PROSE.search(text) for _, text in model.rules.prose | model.prose)
    )
