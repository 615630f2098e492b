"""Sudoku Maker keeps a line that branches as several strokes, and joins those that meet."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from puzzle_dsl.interop.common.variants import Cells
from puzzle_dsl.interop.sudokumaker.board import Type
from puzzle_dsl.model.geometry import Position

JOINED = (Type.RENBAN, Type.REGION_SUM_LINES)  # one element's strokes that meet are one line
Links = dict[Position, dict[Position, None]]  # each cell's neighbours on the line, as drawn


def _links(strokes: list[Cells]) -> Links:
    links: Links = {}
    for one, other in (pair for stroke in strokes for pair in pairwise(stroke)):
        links.setdefault(one, {})[other] = links.setdefault(other, {})[one] = None
    return links


def _parts(links: Links, joins: Callable[[Position, Position], bool]) -> list[Cells]:
    parts, seen = [], set()
    for start in links:
        if start not in seen:
            seen.add(start)
            parts.append(part := [start])
            for cell in part:
                fresh = [other for other in links[cell] if other not in seen and joins(cell, other)]
                seen.update(fresh)
                part += fresh
    return parts


def joined(strokes: list[Cells]) -> list[Cells]:
    """A walk over all of each set of strokes that meet. It comes back from a dead end."""
    links, walks = _links(strokes), []
    for part in _parts(links, lambda one, other: True):
        walk = [next((cell for cell in part if len(links[cell]) == 1), part[0])]
        trail, drawn = walk[:], 1
        while trail:
            if links[trail[-1]]:
                ahead = next(iter(links[trail[-1]]))
                del links[trail[-1]][ahead]
                links[ahead].pop(trail[-1], None)
                trail.append(ahead)
                drawn = len(walk) + 1
            else:
                trail.pop()
            walk += trail[-1:]
        walks.append(walk[:drawn])
    return walks


def cut(walk: Cells, region_of: dict[Position, int]) -> list[Cells]:
    """The pieces that are left when the line is cut at each border between regions."""
    return _parts(_links([walk]), lambda one, other: region_of.get(one) == region_of.get(other))
