"""The faces of a graph that lies on the grid's lattice."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.model.geometry import NUMBERED
from puzzle_dsl.model.graph import Graph


@final
class Faces:
    """The parts into which all of a graph's edges cut the plane. The outside is face 0."""

    def __init__(self, count: int, beside: vec[i64]) -> None:
        self.count: Final = count
        self.beside: Final = beside  # for each edge: the face above or left of it, and the other


def faces_of(graph: Graph) -> Faces | None:
    """The faces, in the reading order of their first squares.

    None unless there are edges, and each is one step along a row or a column of one lattice.
    """
    if not graph.ends or not all(_is_step(graph, one, other) for one, other in graph.ends):
        return None
    sites = [graph.sites[node] for ends in graph.ends for node in (ends[0], ends[1])]
    top, left = sites[0]
    bottom, right = top, left
    for y, x in sites:
        top, left, bottom, right = min(top, y), min(left, x), max(bottom, y), max(right, x)
    # Each node has the square above and left of it, and one more row and column go round all.
    width = i64((right - left) // 2 + 2)
    count = width * i64((bottom - top) // 2 + 2)
    beside = vec[i64]([0] * len(sites))
    is_walled = vec[i64]([0] * (2 * count))  # for each square: on its left, and above it
    for at in range(0, len(sites), 2):
        y, x = min(sites[at][0], sites[at + 1][0]), min(sites[at][1], sites[at + 1][1])
        is_across = sites[at][0] == sites[at + 1][0]
        square = i64((y - top) // 2 + 1) * width + i64((x - left) // 2 + 1)
        beside[at], beside[at + 1] = square - (width if is_across else i64(1)), square
        is_walled[2 * square + i64(is_across)] = 1
    face_of, face_count = _flooded(is_walled, width)
    return Faces(face_count, vec[i64]([face_of[square] for square in beside]))


def _is_step(graph: Graph, one: int, other: int) -> bool:
    (y, x), (far_y, far_x), (first_y, first_x) = (
        graph.sites[one],
        graph.sites[other],
        graph.sites[0],
    )
    is_aligned = y != NUMBERED and (y - first_y | x - first_x) & 1 == 0
    return is_aligned and (y - far_y) * (y - far_y) + (x - far_x) * (x - far_x) == 4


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
