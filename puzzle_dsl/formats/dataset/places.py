"""Sites as people count them: a row and a column from 1, with a half for what lies between."""

from __future__ import annotations

from puzzle_dsl.model.geometry import Site


def point_at(site: Site) -> tuple[float, float]:
    row, column = ((each + 1) // 2 if each & 1 else (each + 1) / 2 for each in site)
    return row, column
