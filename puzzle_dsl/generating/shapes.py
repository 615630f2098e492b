"""Random regions, and small changes to them."""

from __future__ import annotations

from itertools import product
from random import Random

from puzzle_dsl.base.deadline import check_deadline_in_force
from puzzle_dsl.model.geometry import Position, all_cells, beside, box_for, connected_parts

Regions = list[list[Position]]
_SWAPS_A_CELL = 16


def is_connected(cells: set[Position]) -> bool:
    return len(connected_parts(cells)) == 1


def equal_regions(height: int, width: int, rng: Random) -> Regions:
    """Regions as large as a row: blocks, which trade cells for as long as they stay whole."""
    cells, band = all_cells((height, width)), box_for(height)[0]
    # Each band of so many rows is read column by column, and cut into as many blocks.
    label = {(r, c): r // band * band + (c * band + r % band) // width for r, c in cells}
    regions = [{cell for cell in cells if label[cell] == at} for at in range(height)]
    for _ in range(_SWAPS_A_CELL * len(cells)):
        check_deadline_in_force()
        one = rng.choice(cells)
        own, other = label[one], label.get(rng.choice(beside(one)), label[one])
        touching = [
            cell for cell in sorted(regions[other]) if regions[own].intersection(beside(cell))
        ]
        if other != own:
            swapped = {one, back := rng.choice(touching)}
            if is_connected(regions[own] ^ swapped) and is_connected(regions[other] ^ swapped):
                regions[own] ^= swapped
                regions[other] ^= swapped
                label[one], label[back] = other, own
    return [sorted(region) for region in regions]


def with_largest_halved(regions: Regions, as_rectangles: bool, rng: Random) -> Regions:
    """The regions with one of the largest cut in two, in the more even of two random ways."""
    largest = max(regions, key=lambda region: len(region) * rng.uniform(1, 1.5))
    if len(largest) == 1:
        return regions
    cuts = [_cut_in_two(largest, as_rectangles, rng) for _ in range(2)]
    halves = max(cuts, key=lambda two: min(map(len, two)))
    return [region for region in regions if region is not largest] + halves


def _cut_in_two(region: list[Position], as_rectangles: bool, rng: Random) -> Regions:
    if as_rectangles:
        cuts = [(axis, at) for axis in (0, 1) for at in range(region[0][axis], region[-1][axis])]
        axis, at = rng.choice(cuts)
        return [[cell for cell in region if (cell[axis] <= at) == side] for side in (True, False)]
    label = dict(zip(rng.sample(region, 2), (0, 1), strict=True))
    free = set(region) - set(label)
    fringe = [(cell, other) for cell in label for other in beside(cell) if other in free]
    while fringe:
        check_deadline_in_force()
        cell, taken = rng.choice(fringe)
        label[taken] = label[cell]
        free.remove(taken)
        fringe += [(taken, other) for other in beside(taken)]
        fringe = [pair for pair in fringe if pair[1] in free]
    return [[cell for cell in region if label.get(cell, 0) == side] for side in (0, 1)]


def with_cell_moved(regions: Regions, cell: Position, rng: Random) -> Regions:
    """The regions with the cell in one beside it, and so any cells that would be cut off."""
    own = next(region for region in regions if cell in region)
    others = [r for r in regions if r is not own and any(x in r for x in beside(cell))]
    if not others or len(own) == 1:
        return regions
    other, rest = rng.choice(others), set(own) - {cell}
    kept = max(map(set, connected_parts(rest)), key=len)
    changed = [sorted(kept), sorted({*other, *own} - kept)]
    return [region for region in regions if region is not own and region is not other] + changed


def with_region_shrunk(regions: Regions, cell: Position, rng: Random) -> Regions:
    """The regions after the cell's has given its other cells away, the farthest first."""
    own = next(region for region in regions if cell in region)
    by_distance = sorted(own, key=lambda each: -abs(each[0] - cell[0]) - abs(each[1] - cell[1]))
    for other in by_distance[:-1]:
        if any(cell in region and other in region for region in regions):
            regions = with_cell_moved(regions, other, rng)
    return regions


def with_regions_recut(
    regions: Regions, cell: Position, as_rectangles: bool, rng: Random
) -> Regions:
    """The regions after the cell's has perhaps joined a neighbour, and is then cut in two."""
    own = next(region for region in regions if cell in region)
    others = [r for r in regions if r is not own and any(x in r for c in own for x in beside(c))]
    others = [r for r in others if not as_rectangles or _is_rectangle(sorted(own + r))]
    other = rng.choice([*others, *others, []])
    joined = sorted(own + other)
    parts = _cut_in_two(joined, as_rectangles, rng) if len(joined) > 1 else [joined]
    return [region for region in regions if region is not own and region is not other] + parts


def _is_rectangle(cells: list[Position]) -> bool:
    (top, left), (bottom, right) = cells[0], cells[-1]
    return cells == list(product(range(top, bottom + 1), range(left, right + 1)))


def has_whole_line(regions: Regions, height: int, width: int) -> bool:
    """Whether a region is just a row or just a column."""
    return min(height, width) > 3 and any(
        len(region) == length and len({cell[axis] for cell in region}) == 1
        for region in regions
        for axis, length in ((0, width), (1, height))
    )
