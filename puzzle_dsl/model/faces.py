"""The faces of a graph that lies on the grid's lattice."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.model.geometry import NUMBERED
from puzzle_dsl.model.graph import Graph

WAYS: Final = 4  # up, right, down and left, in this order
_NONE: Final = -1


@final
class Faces:
    """The parts into which all of a graph's edges cut the plane. The outside is face 0."""

    def __init__(self, count: int, around: vec[i64], neighbours: vec[i64]) -> None:
        self.count: Final = count
        self.around: Final = around  # for each node and way: the face that follows it, clockwise
        self.neighbours: Final = neighbours  # likewise: the node that an edge leads to, or -1

    def beside(self, one: i64, other: i64) -> tuple[i64, i64]:
        """The two faces at the edge between two nodes: the upper or left one first."""
        way: i64 = 0
        while self.neighbours[WAYS * one + way] != other:
            way += 1
        before, after = self.around[WAYS * one + (way - 1 & 3)], self.around[WAYS * one + way]
        return (before, after) if way < 2 else (after, before)


def faces_of(graph: Graph) -> Faces | None:
    """The faces, in the reading order of their first squares.

    None unless there are edges, the nodes are on one lattice, and each edge is one step of it.
    """
    sites = graph.sites
    if not graph.ends:
        return None
    top, left = sites[0]
    bottom, right = top, left
    for y, x in sites:
        if y == NUMBERED or (y - top | x - left) & 1:
            return None
        top, left, bottom, right = min(top, y), min(left, x), max(bottom, y), max(right, x)
    # Each node has the square below and right of it, and one more row and column go round all.
    width = i64((right - left) // 2 + 2)
    squares = vec[i64]([((y - top) // 2 + 1) * width + (x - left) // 2 + 1 for y, x in sites])
    is_walled = vec[i64]([0] * (2 * width * i64((bottom - top) // 2 + 2)))  # on its left, and above
    neighbours = vec[i64]([_NONE] * (WAYS * len(sites)))
    for one, other in graph.ends:
        first, second = (one, other) if squares[one] < squares[other] else (other, one)
        step = squares[second] - squares[first]
        if step != 1 and step != width:
            return None
        way: i64 = 1 if step == 1 else 2
        neighbours[WAYS * first + way], neighbours[WAYS * second + (way + 2 & 3)] = second, first
        is_walled[2 * squares[first] + i64(step == 1)] = 1
    face_of, count = _flooded(is_walled, width)
    around = vec[i64]([0] * len(neighbours))
    for node in range(len(squares)):
        at, square = WAYS * node, squares[node]
        around[at], around[at + 1] = face_of[square - width], face_of[square]
        around[at + 2], around[at + 3] = face_of[square - 1], face_of[square - width - 1]
    return Faces(count, around, neighbours)


def _flooded(is_walled: vec[i64], width: i64) -> tuple[vec[i64], int]:
    """Each square's face, and the number of faces. Rows wrap round, but only in the outside."""
    count = len(is_walled) // 2
    face_of, faces = vec[i64]([-1] * count), i64(0)
    for first in range(count):
        if face_of[first] >= 0:
            continue
        face_of[first], waiting, at = faces, vec[i64]([first]), i64(0)
        while at < len(waiting):
            square, at = waiting[at], at + 1
            for way in range(i64(4)):
                step = width if way & 1 else i64(1)
                other = square + step if way & 2 else square - step
                is_new = 0 <= other < count and face_of[other] < 0
                if is_new and not is_walled[2 * max(square, other) + (way & 1)]:
                    face_of[other], waiting = faces, append(waiting, other)
        faces += 1
    return face_of, int(faces)
