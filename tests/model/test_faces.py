"""The faces of a graph on the lattice, against a flood of its drawing and Euler's formula."""

import itertools
import random

import pytest

from puzzle_dsl.model.faces import WAYS, faces_of
from puzzle_dsl.model.geometry import NUMBERED
from puzzle_dsl.model.graph import Graph

STEPS = [(-1, 0), (0, 1), (1, 0), (0, -1)]  # up, right, down and left
CORNERS = [(-1, 1), (1, 1), (1, -1), (-1, -1)]  # each follows its step, clockwise


def graph_of(sites, edges):
    graph = Graph()
    for site in sites:
        graph.node(site)
    for one, other in edges:
        graph.add_edge(graph.node(one), graph.node(other))
    return graph


def random_drawing(rng):
    """Sites two apart, in any order, and edges between some of them, in either direction."""
    top, left, share = rng.randrange(4), rng.randrange(4), rng.choice([0.5, 0.8, 0.95, 1])
    rows, columns = (range(first, first + 2 * rng.randint(1, 7), 2) for first in (top, left))
    sites = [site for site in itertools.product(rows, columns) if rng.random() < share + 0.1]
    pairs = [[(y, x), (y + 2 * a, x + 2 * b)] for y, x in sites for a, b in STEPS[1:3]]
    edges = [rng.sample(pair, 2) for pair in pairs if pair[1] in sites and rng.random() < share]
    return rng.sample(sites, len(sites)), rng.sample(edges, len(edges))


def flooded(sites, edges):
    """Each point that no node or edge covers, with the number of its part in reading order."""
    ink = {*sites, *[((y + v) // 2, (x + w) // 2) for (y, x), (v, w) in edges]}
    paper = sorted(set(itertools.product(range(-2, 19), repeat=2)) - ink)
    part_of, count = dict.fromkeys(paper), 0
    for first in paper:
        if part_of[first] is None:
            part_of[first], waiting = count, [first]
            for y, x in waiting:
                for near in [(y + down, x + across) for down, across in STEPS]:
                    if part_of.get(near, 0) is None:
                        part_of[near] = count
                        waiting.append(near)
            count += 1
    return part_of


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_the_faces_are_the_parts_of_the_paper(first):
    inner_faces = 0
    for sites, edges in (random_drawing(random.Random(s)) for s in range(first, first + 100)):
        graph, part_of = graph_of(sites, edges), flooded(sites, edges)
        faces = faces_of(graph)
        if not edges:
            assert faces is None
            continue
        assert faces.count == 1 + len(edges) - len(sites) + len(graph.parts([True] * len(edges)))
        inner_faces += faces.count - 1
        for node, (y, x) in enumerate(sites):
            for way, ((down, across), (v, w)) in enumerate(zip(STEPS, CORNERS, strict=True)):
                assert faces.around[WAYS * node + way] == part_of[y + v, x + w]
                far = (y + 2 * down, x + 2 * across)
                is_joined = [(y, x), far] in edges or [far, (y, x)] in edges
                assert faces.neighbours[WAYS * node + way] == (
                    sites.index(far) if is_joined else -1
                )
                if is_joined:
                    sides = [
                        (y + down + by * abs(across), x + across + by * abs(down)) for by in (-1, 1)
                    ]
                    assert faces.beside(node, sites.index(far)) == tuple(map(part_of.get, sides))
    assert inner_faces > 100


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_one_edge_that_is_no_step_leaves_no_faces(width):
    sites = list(itertools.product(range(1, 9, 2), range(1, 2 * width, 2)))
    for one, other in itertools.permutations(sites, 2):
        is_step = abs(one[0] - other[0]) + abs(one[1] - other[1]) == 2
        assert (faces_of(graph_of(sites, [(one, other)])) is not None) == is_step


@pytest.mark.parametrize("stranger", [(2, 2), (1, 4), (4, 1), (NUMBERED, 1)])
def test_a_node_off_the_lattice_leaves_no_faces(stranger):
    edge = [(1, 1), (1, 3)]
    assert faces_of(graph_of([stranger, *edge], [edge])) is None
    assert faces_of(graph_of([*edge, stranger], [edge])) is None
