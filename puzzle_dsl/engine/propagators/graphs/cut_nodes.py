"""`connected` on a lattice, in proportion to what has changed: a cut is a ring of absent nodes.

A node that goes off joins the faces round it into one *gap*. A node that has one gap on two sides
would close a ring, and so cut the graph. It must be on if both parts have a node that is. This
finds most of what a sweep of the whole graph would, and leaves the rest to that sweep.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import bit, filled
from puzzle_dsl.engine.core.journal import Journal
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import TRUE_WORD, Store
from puzzle_dsl.engine.propagators.graphs.changes import Changes, Notes
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_NODE, Literals
from puzzle_dsl.model.faces import WAYS, Faces

_LONGEST_LOOK: Final = 24  # nodes, for one that is on
# In the journal, for each face:
_GAP: Final = 0  # the face by which its gap is known
_NEXT: Final = 1  # in a ring of the gap's faces
_CORNERS: Final = 2  # of the whole gap, if it is known by this face
_FACE: Final = 3
# In the notes on a cut:
_NODE: Final = 0
_ONE_FACE: Final = 1
_OTHER_FACE: Final = 2
_ONE_WITNESS: Final = 3
_OTHER_WITNESS: Final = 4


@final
class CutNodes(Propagator):
    """No two nodes share a word, and every edge is always there."""

    def __init__(self, faces: Faces, nodes: list[tuple[int, int]]) -> None:
        super().__init__([word for word, _ in nodes if word != TRUE_WORD])
        self.is_costly = self.has_journal = True
        self.nodes: Final = Literals(nodes)
        self.around: Final = faces.around
        self.neighbours: Final = faces.neighbours
        self.corner_start: Final = filled(faces.count + 2, 0)  # by face: its stretch of `corners`
        self.corners: Final = _nodes_by_face(faces.around, self.corner_start)
        self.first_gone: Final[i64] = _FACE * faces.count  # by node: 1 if its faces are joined
        self.is_up_to_date: Final[i64] = self.first_gone + len(nodes)
        values = filled(self.is_up_to_date + 1, 0)
        for face in range(i64(faces.count)):
            values[_FACE * face + _GAP] = values[_FACE * face + _NEXT] = face
            values[_FACE * face + _CORNERS] = self.corner_start[face + 1] - self.corner_start[face]
        self.gaps: Final = Journal(values)
        owners = [(word, node) for node, (word, _) in enumerate(nodes)]
        self.changes: Final = Changes(len(nodes), owners, True)
        self.notes: Final = Notes(_OTHER_WITNESS + 1)
        self.suspects: Final = filled(len(nodes), 0)  # open nodes beside gaps that have joined
        self.suspect_count: i64 = 0
        self.suspected_at: Final = filled(len(nodes), 0)  # by node: a count of calls
        # Of the latest breadth-first search, over nodes or over faces.
        longest = max(len(nodes), faces.count)
        self.stamp: i64 = 0
        self.seen_at: Final = filled(longest, 0)
        self.queue: Final = filled(longest, 0)
        self.last_face: Final = filled(faces.count, 0)  # by face: the one before it
        self.last_node: Final = filled(faces.count, 0)  # and the node between the two

    def depend_on(self, selector: i64) -> None:
        self.changes.selector = selector

    def propagate(self, store: Store) -> bool:
        gaps, items = self.gaps, self.changes.items
        gaps.catch_up(store)
        is_behind = not gaps.values[self.is_up_to_date]
        if is_behind:
            gaps.put(self.is_up_to_date, 1)
        self.suspect_count = 0
        for at in range(self.changes.gather(store, is_behind)):
            node = items[at]
            if self.nodes.is_off(store, node) and not gaps.values[self.first_gone + node]:
                if not self._keep_if_cutting(store, node):
                    return False
                gaps.put(self.first_gone + node, 1)
                for way in range(i64(1), i64(WAYS)):
                    self._join(store, self.around[WAYS * node], self.around[WAYS * node + way])
        for at in range(self.suspect_count):
            if not self._keep_if_cutting(store, self.suspects[at]):
                return False
        return True

    def _join(self, store: Store, one: i64, other: i64) -> None:
        """Make one gap of two faces' gaps, and suspect the nodes round the smaller."""
        gaps, values = self.gaps, self.gaps.values
        small, large = values[_FACE * one + _GAP], values[_FACE * other + _GAP]
        if small == large:
            return
        if values[_FACE * small + _CORNERS] > values[_FACE * large + _CORNERS]:
            small, large = large, small
        face = small
        while values[_FACE * face + _GAP] == small:
            gaps.put(_FACE * face + _GAP, large)
            self._suspect_corners(store, face)
            face = values[_FACE * face + _NEXT]
        corners = values[_FACE * small + _CORNERS] + values[_FACE * large + _CORNERS]
        after_small = values[_FACE * small + _NEXT]
        gaps.put(_FACE * large + _CORNERS, corners)
        gaps.put(_FACE * small + _NEXT, values[_FACE * large + _NEXT])
        gaps.put(_FACE * large + _NEXT, after_small)

    def _suspect_corners(self, store: Store, face: i64) -> None:
        domain, calls = store.domain, self.changes.calls
        for at in range(self.corner_start[face], self.corner_start[face + 1]):
            node = self.corners[at]
            values, mask = domain[self.nodes.words[node]], self.nodes.masks[node]
            if values & mask and values & ~mask and self.suspected_at[node] != calls:
                self.suspected_at[node] = calls
                self.suspects[self.suspect_count] = node
                self.suspect_count += 1

    def _keep_if_cutting(self, store: Store, node: i64) -> bool:
        """Switch the node on if it stands between two that are on. False if it is off."""
        values, around, first = self.gaps.values, self.around, WAYS * node
        ways: i64 = 0  # a bit for each neighbour that is not off
        for way in range(i64(WAYS)):
            far = self.neighbours[first + way]
            ways |= i64(far != NO_NODE and not self.nodes.is_off(store, far)) << way
        for one in range(i64(WAYS - 1)):
            gap = values[_FACE * around[first + one] + _GAP]
            for other in range(one + 1, i64(WAYS)):
                between = ways & (bit(other + 1) - bit(one + 1))
                if values[_FACE * around[first + other] + _GAP] != gap or between in (0, ways):
                    continue
                inside = self._on_node_beyond(store, node, between)
                outside = self._on_node_beyond(store, node, ways ^ between)
                if inside != NO_NODE and outside != NO_NODE:
                    self._note(store, node, around[first + one], around[first + other])
                    self._note_witnesses(store, inside, outside)
                    return self.nodes.switch_on(store, node, self.reason)
        return True

    def _note(self, store: Store, node: i64, one_face: i64, other_face: i64) -> None:
        at = self.notes.offset(store.size)
        self.notes.numbers[at + _NODE] = node
        self.notes.numbers[at + _ONE_FACE] = one_face
        self.notes.numbers[at + _OTHER_FACE] = other_face

    def _note_witnesses(self, store: Store, one: i64, other: i64) -> None:
        at = self.notes.offset(store.size)
        self.notes.numbers[at + _ONE_WITNESS] = one
        self.notes.numbers[at + _OTHER_WITNESS] = other

    def _on_node_beyond(self, store: Store, start: i64, ways: i64) -> i64:
        """A near node that is on, and is reached from `start` by one of the ways; or NO_NODE."""
        queue, seen_at = self.queue, self.seen_at
        self.stamp += 1
        queue[0], seen_at[start], at, size = start, self.stamp, i64(0), i64(1)
        while at < min(size, i64(_LONGEST_LOOK)):
            for way in range(i64(WAYS)):
                far = self.neighbours[WAYS * queue[at] + way]
                if (
                    far == NO_NODE
                    or seen_at[far] == self.stamp
                    or (at == 0 and not ways >> way & 1)
                ):
                    continue
                if self.nodes.is_on(store, far):
                    return far
                if not self.nodes.is_off(store, far):
                    queue[size], seen_at[far] = far, self.stamp
                    size += 1
            at += 1
        return NO_NODE

    def explain(self, store: Store, out: Reason) -> None:
        """Cite the two nodes that are on, and the shortest ring between them."""
        notes, at = self.notes.numbers, self.notes.width * store.horizon
        node, face, start = notes[at + _NODE], notes[at + _OTHER_FACE], notes[at + _ONE_FACE]
        self.nodes.cite_on(notes[at + _ONE_WITNESS], out)
        self.nodes.cite_on(notes[at + _OTHER_WITNESS], out)
        self.nodes.cite_off(node, out)
        self._search_faces(store, start, face, node)
        while face != start:
            self.nodes.cite_off(self.last_node[face], out)
            face = self.last_face[face]

    def _search_faces(self, store: Store, start: i64, goal: i64, shunned: i64) -> None:
        """Find a way from face to face through nodes that are off, except the shunned one."""
        queue, seen_at = self.queue, self.seen_at
        self.stamp += 1
        queue[0], seen_at[start], at, size = start, self.stamp, i64(0), i64(1)
        while seen_at[goal] != self.stamp:
            assert at < size, "the two faces are in one gap"
            face, at = queue[at], at + 1
            for corner in range(self.corner_start[face], self.corner_start[face + 1]):
                node = self.corners[corner]
                if node != shunned and self.nodes.is_off(store, node):
                    for way in range(i64(WAYS)):
                        other = self.around[WAYS * node + way]
                        if seen_at[other] != self.stamp:
                            self.last_face[other], self.last_node[other] = face, node
                            queue[size], seen_at[other] = other, self.stamp
                            size += 1


def _nodes_by_face(around: vec[i64], start: vec[i64]) -> vec[i64]:
    """The nodes at each face, in stretches. `start`, which is all 0, is filled with those."""
    for face in around:
        start[face + 2] += 1
    for face in range(len(start) - 2):
        start[face + 2] += start[face + 1]
    nodes = filled(len(around), 0)
    for at in range(len(around)):
        nodes[start[around[at] + 1]] = at // WAYS
        start[around[at] + 1] += 1
    return nodes
