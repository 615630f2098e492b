"""Sudoku Maker keeps a line that branches as several strokes, and joins those that meet."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from puzzle_dsl.interop.common.variants import Cells
from puzzle_dsl.interop.sudokumaker.grid import Type
from puzzle_dsl.model.geometry import Position

JOINED = (Type.RENBAN, Type.REGION_SUM_LINES)  # one constraint's strokes that meet are one line
Graph = dict[Position, dict[Position, None]]  # each cell's neighbours on the line, as drawn


def _graph(strokes: list[Cells]) -> Graph:
    graph: Graph = {}
    for one, other in (pair for stroke in strokes for pair in pairwise(stroke)):
        graph.setdefault(one, {})[other] = graph.setdefault(other, {})[one] = None
    return graph


def _parts(graph: Graph, joins: Callable[[Position, Position], bool]) -> list[Cells]:
    parts, seen = [], set()
    for start in graph:
        if start not in seen:
            seen.add(start)
            parts.append(part := [start])
            for cell in part:
                fresh = [other for other in graph[cell] if other not in seen and joins(cell, other)]
                seen.update(fresh)
                part += fresh
    return parts


def joined(strokes: list[Cells]) -> list[Cells]:
    """A walk over all of each set of strokes that meet. It comes back from a dead end."""
    graph, walks = _graph(strokes), []
    for part in _parts(graph, lambda one, other: True):
        walk = [next((cell for cell in part if len(graph[cell]) == 1), part[0])]
        trail, drawn = walk[:], 1
        while trail:
            if graph[trail[-1]]:
                ahead = next(iter(graph[trail[-1]]))
                del graph[trail[-1]][ahead]
                graph[ahead].pop(trail[-1], None)
                trail.append(ahead)
                drawn = len(walk) + 1
            else:
                trail.pop()
            walk += trail[-1:]
        walks.append(walk[:drawn])
    return walks


def cut(walk: Cells, region_of: dict[Position, int]) -> list[Cells]:
    """The pieces that are left when the line is cut at each border between regions."""
    return _parts(_graph([walk]), lambda one, other: region_of.get(one) == region_of.get(other))
