"""The rules of each library kind in plain Python, with no help from the package.

A checker takes a Board and an answer. The answer has a value for each cell, for each link as a
sorted pair of cells, or for each border as the pair of cells on its two sides.
"""

from collections import Counter
from dataclasses import dataclass, field
from itertools import combinations, groupby, pairwise, permutations, product
from math import prod

WAYS = {"↑": (-1, 0), "↓": (1, 0), "←": (0, -1), "→": (0, 1)}
SIDES = list(WAYS.values())
RING = [(-1, -1), (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1)]


def moved(cell, way, steps=1):
    return cell[0] + steps * way[0], cell[1] + steps * way[1]


def pair(one, other):
    return min(one, other), max(one, other)


def parts(nodes, neighbours):
    left, found = set(nodes), []
    while left:
        part = [left.pop()]
        for node in part:
            for other in left.intersection(neighbours(node)):
                left.remove(other)
                part.append(other)
        found.append(set(part))
    return found


def fits(clue, amount):
    return clue in ("?", "", None) or int(clue) == amount


def differ(values):
    return len(set(values)) == len(values)


@dataclass
class Board:
    height: int
    width: int
    cells: set
    clues: dict = field(default_factory=dict)  # by cell, or by hole
    points: dict = field(default_factory=dict)  # by place, in doubled coordinates
    margins: dict = field(default_factory=dict)  # by side and index
    regions: list = field(default_factory=list)  # their cells and their values

    def near(self, cell, ways=SIDES):
        return [other for way in ways if (other := moved(cell, way)) in self.cells]

    def pairs(self, ways=SIDES):
        return sorted({pair(cell, other) for cell in self.cells for other in self.near(cell, ways)})

    def blocks(self, cells):
        return parts(cells, self.near)

    def ray(self, cell, way):
        cell = moved(cell, way)
        return [cell, *self.ray(cell, way)] if cell in self.cells else []

    def beyond(self, cell, way):
        return [other for n in range(1, 9) if (other := moved(cell, way, n)) in self.cells]

    def line(self, side, index):
        places = [(index, c) for c in range(self.width)]
        places = places if side == "left" else [(r, index) for r in range(self.height)]
        return [place if place in self.cells else None for place in places]

    def lines(self):
        sides = [("left", self.height), ("top", self.width)]
        return [self.line(side, at) for side, count in sides for at in range(count)]

    def whole_lines(self):
        return [list(filter(None, line)) for line in self.lines()]

    def runs(self):
        return [list(run) for line in self.lines() for on, run in groupby(line, bool) if on]

    def margin_lines(self):
        return [(list(filter(None, self.line(*at))), clue) for at, clue in self.margins.items()]

    def squares(self):
        found = [[(r, c), (r, c + 1), (r + 1, c), (r + 1, c + 1)] for r, c in self.cells]
        return [square for square in found if self.cells.issuperset(square)]

    def rooms(self):
        """The cells in no region make rooms too."""
        rest = self.cells.difference(*(cells for cells, _ in self.regions))
        return self.regions + [(block, "") for block in self.blocks(rest)]

    def walls(self):
        home = {cell: at for at, (cells, _) in enumerate(self.regions) for cell in cells}
        return [(one, other) for one, other in self.pairs() if home.get(one) != home.get(other)]

    def touching(self, point):
        return [(r, c) for r, c in self.cells if max(abs(2 * r + 1 - point[0]), abs(2 * c + 1 - point[1])) <= 1]  # fmt: skip


def total(a, cells):
    return sum(a[cell] for cell in cells)


def having(b, a, value):
    return {cell for cell in b.cells if a[cell] == value}


def joined(b, a, value):
    return len(b.blocks(having(b, a, value))) <= 1


def apart(b, a, ways=SIDES):
    return not any(a[one] and a[other] for one, other in b.pairs(ways))


def no_square(b, a, value):
    return all(total(a, square) != 4 * value for square in b.squares())


def seen(b, a, cell):
    rays = [[a[other] for other in b.ray(cell, way)] + [1] for way in SIDES]
    return 1 + sum(ray.index(1) for ray in rays)


def white_clues(b, a, amount):
    return all(not a[cell] and fits(clue, amount(cell)) for cell, clue in b.clues.items())


def counted_margins(b, a):
    return all(fits(clue, total(a, line)) for line, clue in b.margin_lines())


def counted_regions(b, a):
    return all(fits(clue, total(a, cells)) for cells, clue in b.regions)


def counted_holes(b, a):
    return all(fits(n, sum(a[x] > 0 for x in b.near(hole))) for hole, n in b.clues.items())


def akari(b, a):
    sights = {c: sum(total(a, b.ray(c, way)) for way in SIDES) for c in b.cells}
    return all(a[c] != (sights[c] > 0) for c in b.cells) and counted_holes(b, a)


def aqre(b, a):
    fours = [run[at : at + 4] for run in b.runs() for at in range(len(run) - 3)]
    return joined(b, a, 1) and all(0 < total(a, x) < 4 for x in fours) and counted_regions(b, a)


def battleships(b, a):
    ships = b.blocks(having(b, a, 1))
    is_fleet = sorted(map(len, ships)) == [1, 2]
    return is_fleet and apart(b, a, [(1, 1), (1, -1)]) and counted_margins(b, a)


def binairo(b, a):
    lines = [tuple(a[cell] for cell in line) for line in b.whole_lines()]
    threes = [run[at : at + 3] for run in b.runs() for at in range(len(run) - 2)]
    return (
        all(2 * sum(line) == len(line) for line in lines)
        and all(0 < total(a, three) < 3 for three in threes)
        and all(differ([x for x in own if x]) for own in (lines[: b.height], lines[b.height :]))
    )


def cave(b, a):
    rock = b.blocks(having(b, a, 1))
    is_open = all(any(len(b.near(cell)) < 4 for cell in block) for block in rock)
    return joined(b, a, 0) and is_open and white_clues(b, a, lambda cell: seen(b, a, cell))


def creek(b, a):
    return joined(b, a, 0) and all(fits(n, total(a, b.touching(p))) for p, n in b.points.items())


def heyawake(b, a):
    walls = b.walls()
    whites = [list(own) for run in b.runs() for black, own in groupby(run, a.get) if not black]
    spans = all(sum(step in walls for step in pairwise(run)) < 2 for run in whites)
    return apart(b, a) and joined(b, a, 0) and spans and counted_regions(b, a)


def hitori(b, a):
    lines = [[b.clues.get(cell, "?") for cell in line if not a[cell]] for line in b.whole_lines()]
    return (
        apart(b, a) and joined(b, a, 0) and all(differ([n for n in x if n != "?"]) for x in lines)
    )


def kurodoko(b, a):
    return apart(b, a) and joined(b, a, 0) and white_clues(b, a, lambda cell: seen(b, a, cell))


def kurotto(b, a):
    blocks = b.blocks(having(b, a, 1))
    return white_clues(b, a, lambda c: sum(len(x) for x in blocks if x.intersection(b.near(c))))


def lits(b, a):
    pieces = [{cell for cell in cells if a[cell]} for cells, _ in b.rooms()]
    if not all(len(piece) == 4 and len(b.blocks(piece)) == 1 for piece in pieces):
        return False
    shape = {
        cell: sorted(
            abs(p[0] - q[0]) ** 2 + abs(p[1] - q[1]) ** 2 for p, q in combinations(piece, 2)
        )
        for piece in pieces
        for cell in piece
    }
    touch = any(a[one] and a[other] and shape[one] == shape[other] for one, other in b.walls())
    return joined(b, a, 1) and no_square(b, a, 1) and not touch


def minesweeper(b, a):
    return white_clues(b, a, lambda cell: total(a, b.near(cell, RING)))


def mosaic(b, a):
    return all(fits(n, a[cell] + total(a, b.near(cell, RING))) for cell, n in b.clues.items())


def nonogram(b, a):
    for place, clue in b.margins.items():
        blocks = [len(list(run)) for on, run in groupby(b.line(*place), a.get) if on]
        wanted = [n for n in clue.split() if n != "0"]
        if len(blocks) != len(wanted) or not all(map(fits, wanted, blocks)):
            return False
    return True


def norinori(b, a):
    dominoes = all(len(block) == 2 for block in b.blocks(having(b, a, 1)))
    return dominoes and all(total(a, cells) == 2 for cells, _ in b.rooms())


def one_clue_each(b, areas):
    clues = [[b.clues[cell] for cell in area if cell in b.clues] for area in areas]
    return all(len(own) == 1 and fits(own[0], len(x)) for own, x in zip(clues, areas, strict=True))


def nurikabe(b, a):
    sea = joined(b, a, 1) and no_square(b, a, 1) and not total(a, b.clues)
    return sea and one_clue_each(b, b.blocks(having(b, a, 0)))


def nurimisaki(b, a):
    ends = {c for c in having(b, a, 0) if sum(not a[x] for x in b.near(c)) == 1}
    is_mixed = no_square(b, a, 0) and no_square(b, a, 1)
    counts = white_clues(b, a, lambda cell: seen(b, a, cell))
    return joined(b, a, 0) and is_mixed and ends == set(b.clues) and counts


def shimaguni(b, a):
    size = {cell: total(a, cells) for cells, _ in b.rooms() for cell in cells}
    return (
        all(len(b.blocks(c for c in cells if a[c])) == 1 for cells, _ in b.rooms())
        and all(not (a[p] and a[q]) and size[p] != size[q] for p, q in b.walls())
        and counted_regions(b, a)
    )


def snake(b, a):
    black = having(b, a, 1)
    degrees = {cell: total(a, b.near(cell)) for cell in black}
    corners = [(p, q) for p, q in b.pairs([(1, 1), (1, -1)]) if a[p] and a[q]]
    return (
        joined(b, a, 1)
        and sorted(degrees.values()) == [1, 1] + [2] * (len(black) - 2)
        and all(black & {(p[0], q[1]), (q[0], p[1])} for p, q in corners)
        and all(degrees.get(cell) == 1 + (sign == "o") for cell, sign in b.clues.items())
        and counted_margins(b, a)
    )


def star_battle(b, a):
    groups = b.whole_lines() + [cells for cells, _ in b.regions]
    return apart(b, a, RING) and all(total(a, group) == 1 for group in groups)


def tapa(b, a):
    for cell, clue in b.clues.items():
        ring = "".join(" x"[a.get(moved(cell, way), 0)] for way in RING)
        start = max(ring.find(" "), 0)
        runs = [len(run) for run in (ring[start:] + ring[:start]).split()] or [0]
        wanted = clue.split(",")
        orders = permutations(runs) if len(runs) == len(wanted) else []
        if a[cell] or not any(all(map(fits, wanted, order)) for order in orders):
            return False
    return joined(b, a, 1) and no_square(b, a, 1)


def tents(b, a):
    own = having(b, a, 1)
    ties = product(*[[x for x in b.near(tree) if a[x]] for tree in b.clues])
    are_tied = len(own) == len(b.clues) and any(set(tie) == own for tie in ties)
    return are_tied and not total(a, b.clues) and apart(b, a, RING) and counted_margins(b, a)


def yin_yang(b, a):
    return all(joined(b, a, colour) and no_square(b, a, colour) for colour in (0, 1))


def gokigen(b, a):
    lines = [
        ((2 * r, 2 * c + 2 * a[r, c]), (2 * r + 2, 2 * c + 2 - 2 * a[r, c])) for r, c in b.cells
    ]
    ends = Counter(end for line in lines for end in line)
    is_forest = len(ends) - len(lines) == len(networks(lines))
    return is_forest and all(fits(n, ends[point]) for point, n in b.points.items())


def shakashaka(b, a):
    # The quarters of a cell that stay white, for an empty cell and for each triangle.
    white = ["↑↓←→", "↓→", "↓←", "↑←", "↑→"]
    quarters = [(cell, WAYS[sign]) for cell in b.cells for sign in white[a[cell]]]

    def beside(quarter):
        cell, (down, across) = quarter
        turned = [(cell, (across, down)), (cell, (-across, -down))]
        return [*turned, (moved(cell, (down, across)), (-down, -across))]

    def is_rectangle(area):
        corners = [
            (2 * r + down + side * across, 2 * c + across + side * down)
            for (r, c), (down, across) in area
            for side in (-1, 1)
        ] + [(2 * r, 2 * c) for (r, c), _ in area]
        axes = [(y, x, y + x, y - x) for y, x in corners]
        high, wide, rising, falling = (max(v) - min(v) for v in zip(*axes, strict=True))
        return len(area) in (high * wide, rising * falling / 2)

    return counted_holes(b, a) and all(map(is_rectangle, parts(quarters, beside)))


def magnets(b, a):
    poles = [sorted(a[cell] for cell in cells) for cells, _ in b.regions]
    return (
        all(own == [1, 2] or not any(own) for own in poles)
        and not total(a, b.cells.difference(*(cells for cells, _ in b.regions)))
        and all(not a[p] or a[p] != a[q] for p, q in b.pairs())
    )


def networks(lines):
    ends = {end for line in lines for end in line}
    return parts(ends, lambda end: [other for line in lines if end in line for other in line])


def is_loop(lines):
    degrees = Counter(end for line in lines for end in line)
    return set(degrees.values()) == {2} and len(networks(lines)) == 1


def drawn(a):
    return [link for link, value in a.items() if value and isinstance(link[0], tuple)]


def ways_out(a, cell):
    return [way for way in SIDES if a.get(pair(cell, moved(cell, way)))]


def is_straight(a, cell):
    return ways_out(a, cell) in (SIDES[:2], SIDES[2:])


def arm(a, cell, way):
    return 1 + arm(a, moved(cell, way), way) if way in ways_out(a, cell) else 0


def visits_each_room_once(b, a):
    crossings = [sum((p in x) != (q in x) for p, q in drawn(a)) for x, _ in b.rooms()]
    return is_loop(drawn(a)) and (len(crossings) == 1 or set(crossings) == {2})


def country_road(b, a):
    on = {cell: bool(ways_out(a, cell)) for cell in b.cells}
    is_close = all(on[p] or on[q] for p, q in b.walls())
    return visits_each_room_once(b, a) and is_close and counted_regions(b, on)


def masyu(b, a):
    for cell, pearl in b.clues.items():
        next_ones = [is_straight(a, moved(cell, way)) for way in ways_out(a, cell)]
        if not next_ones or (is_straight(a, cell), all(next_ones)) != (pearl == "o", pearl == "*"):
            return False
    return is_loop(drawn(a))


def moon_or_sun(b, a):
    sign_of = {}
    for cells, _ in b.rooms():
        own = {cell: sign for cell, sign in b.clues.items() if cell in cells}
        taken = {sign for cell, sign in own.items() if ways_out(a, cell)}
        if len(taken) != 1 or any(s in taken and not ways_out(a, c) for c, s in own.items()):
            return False
        sign_of |= dict.fromkeys(cells, taken)
    in_turn = all(sign_of[p] != sign_of[q] for p, q in b.walls() if a[p, q])
    return visits_each_room_once(b, a) and in_turn


def shingoki(b, a):
    return is_loop(drawn(a)) and all(
        ways_out(a, cell)
        and is_straight(a, cell) == (clue[0] == "o")
        and fits(clue[1:], sum(arm(a, cell, way) for way in SIDES))
        for cell, clue in b.clues.items()
    )


def simple_loop(b, a):
    return is_loop(drawn(a)) and all(ways_out(a, cell) for cell in b.cells)


def yajilin(b, a):
    for cell, clue in b.clues.items():
        if (
            a[cell]
            or ways_out(a, cell)
            or not fits(clue[0], total(a, b.beyond(cell, WAYS[clue[1]])))
        ):
            return False
    is_covered = all(a[c] != bool(ways_out(a, c)) for c in b.cells - set(b.clues))
    return is_covered and apart(b, a) and is_loop(drawn(a))


def numberlink(b, a):
    ends = [[b.clues[c] for c in path if c in b.clues] for path in networks(drawn(a))]
    degrees = all(len(ways_out(a, c)) in ([1] if c in b.clues else [0, 2]) for c in b.cells)
    return degrees and all(len(own) == 2 and own[0] == own[1] for own in ends)


def hashi(b, a):
    for cell in b.cells:
        up, down, left, right = (a.get(pair(cell, moved(cell, way)), 0) for way in SIDES)
        bridges = up + down + left + right
        if cell in b.clues and not (bridges and fits(b.clues[cell], bridges)):
            return False
        if cell not in b.clues and (up != down or left != right or (up and left)):
            return False
    return len(networks(drawn(a))) <= 1


def slitherlink(b, a):
    def ends(p, q):
        return (q, moved(q, (0, 1) if p[1] == q[1] else (1, 0)))

    counts = all(fits(n, len(ways_out(a, cell))) for cell, n in b.clues.items())
    return counts and is_loop([ends(*border) for border in drawn(a)])


def areas(b, a):
    """None if a border parts nothing."""
    found = parts(b.cells, lambda cell: [x for x in b.near(cell) if not a[pair(cell, x)]])
    return None if any(set(border) <= x for border in drawn(a) for x in found) else found


def araf(b, a):
    def fits_between(area):
        clues = [b.clues[cell] for cell in area if cell in b.clues]
        numbers = [int(clue) for clue in clues if clue != "?"]
        if len(numbers) == 2:
            return len(clues) == 2 and min(numbers) < len(area) < max(numbers)
        return len(clues) == 2 and len(area) not in numbers

    return (found := areas(b, a)) and all(map(fits_between, found))


def dominosa(b, a):
    found = areas(b, a)
    if not found or any(len(area) != 2 for area in found):
        return False
    pairs = [tuple(sorted(b.clues.get(cell, "?") for cell in area)) for area in found]
    kinds = len(set(b.clues.values()))
    is_whole = len(pairs) == kinds * (kinds + 1) // 2 or any("?" in each for each in pairs)
    return is_whole and differ([each for each in pairs if "?" not in each])


def galaxies(b, a):
    def is_galaxy(area):
        dots = [dot for dot in b.points if area.intersection(b.touching(dot))]
        turned = {(y - r - 1, x - c - 1) for y, x in dots for r, c in area}
        return len(dots) == 1 and area.issuperset(b.touching(dots[0])) and turned == area

    return (found := areas(b, a)) and all(map(is_galaxy, found))


def shikaku(b, a):
    found = areas(b, a) or []
    sides = [[max(axis) - min(axis) + 1 for axis in zip(*area, strict=True)] for area in found]
    return found and list(map(prod, sides)) == list(map(len, found)) and one_clue_each(b, found)


def fillomino(b, a):
    found = parts(b.cells, lambda cell: [x for x in b.near(cell) if a[x] == a[cell]])
    return all(a[min(area)] == len(area) for area in found)


def hidato(b, a):
    order = sorted(b.cells, key=a.get)
    return differ(list(a.values())) and all(q in b.near(p, RING) for p, q in pairwise(order))


def filled_rooms(b, a):
    return all(sorted(map(a.get, x)) == list(range(1, len(x) + 1)) for x, _ in b.rooms())


def ripple_effect(b, a):
    near = [(c, moved(c, way, n)) for c in b.cells for way in SIDES for n in range(1, a[c] + 1)]
    return filled_rooms(b, a) and all(a[cell] != a.get(other) for cell, other in near)


def suguru(b, a):
    return filled_rooms(b, a) and all(a[p] != a[q] for p, q in b.pairs(RING))


def kakuro(b, a):
    totals = [
        (clue, b.ray(hole, way))
        for hole, text in b.clues.items()
        for clue, way in zip(text.split("\\"), [(1, 0), (0, 1)], strict=True)
    ]
    are_distinct = all(differ([a[cell] for cell in run]) for run in b.runs())
    return are_distinct and all(fits(clue, total(a, run)) for clue, run in totals)


def easy_as_abc(b, a):
    def letters(line):
        return [a[cell] for cell in line if a[cell]]

    are_whole = all(sorted(letters(line)) == [1, 2] for line in b.whole_lines())
    return are_whole and all(" AB"[letters(line)[0]] == clue for line, clue in b.margin_lines())


def latin(b, a):
    return all(differ([a[cell] for cell in line]) for line in b.whole_lines())


def skyscrapers(b, a):
    def visible(heights):
        return sum(height > max([0, *heights[:at]]) for at, height in enumerate(heights))

    sights = [(clue, [a[cell] for cell in line]) for line, clue in b.margin_lines()]
    return latin(b, a) and all(fits(clue, visible(heights)) for clue, heights in sights)


def str8ts(b, a):
    seen_by = [(n, x) for hole, n in b.clues.items() for way in SIDES for x in b.beyond(hole, way)]
    runs = [[a[cell] for cell in run] for run in b.runs()]
    straights = all(max(run) - min(run) == len(run) - 1 for run in runs)
    return latin(b, a) and straights and all(f"[{a[cell]}]" != n for n, cell in seen_by)


def kenken(b, a):
    cages = [([a[cell] for cell in cells], clue) for cells, clue in b.regions]
    return latin(b, a) and all(fits(n[:-1], (sum if "+" in n else prod)(x)) for x, n in cages)


def jigsaw(b, a):
    return latin(b, a) and all(differ([a[cell] for cell in cells]) for cells, _ in b.regions)


def sudoku(b, a):
    return latin(b, a) and differ([(r // 2, c // 2, a[r, c]) for r, c in b.cells])


def diagonal(b, a):
    lines = [[a[r, c] for r, c in b.cells if r == (3 - c if up else c)] for up in (0, 1)]
    return sudoku(b, a) and all(map(differ, lines))


def killer(b, a):
    return sudoku(b, a) and jigsaw(b, a) and counted_regions(b, a)


futoshiki, skyscrapers_gaps = latin, skyscrapers
