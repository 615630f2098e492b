"""The quick ways to group cells give what the plain ones do."""

import random

from puzzle_dsl.model.geometry import (
    all_boxes,
    all_cells,
    boxes,
    cell_name,
    connected_parts,
    inner_sides,
    walls_within,
)


def flooded(start, cells, walls):
    part = [start]
    for r, c in part:
        for other in ((r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1)):
            is_open = (r + other[0] + 1, c + other[1] + 1) not in walls
            if other in cells and other not in part and is_open:
                part.append(other)
    return tuple(sorted(part))


def test_connected_parts_are_those_that_a_flood_finds():
    rng = random.Random(3)
    for _ in range(200):
        cells = [(rng.randint(-1, 4), rng.randint(-1, 4)) for _ in range(rng.randint(0, 60))]
        walls = {side for side in inner_sides((5, 5)) if rng.random() < 0.3}
        parts = [list(each) for each in sorted({flooded(x, cells, walls) for x in cells})]
        assert connected_parts(cells, walls) == parts
        inside = [
            (y, x)
            for y, x in walls
            if any({(y - 1 >> 1, x - 1 >> 1), (y >> 1, x >> 1)} <= set(part) for part in parts)
        ]
        assert walls_within(parts, walls) == inside


def test_boxes_at_the_rim_are_cut_short():
    expected = [[(0, 0), (0, 1), (1, 0), (1, 1)], [(0, 2), (1, 2)], [(2, 0), (2, 1)], [(2, 2)]]
    assert all_boxes((3, 3), (2, 2)) == boxes(all_cells((3, 3))[::-1], (2, 2)) == expected


def test_a_cell_is_named_alike_however_far_out_it_is():
    for row, column in all_cells((40, 40)):
        assert cell_name(row - 1, column - 1) == f"r{row}c{column}"
