"""Rule sets that no other program knows, beside their rules in plain Python.

Each maker takes a random generator, and returns a puzzle and all its solutions.
"""

import random
from functools import cache
from itertools import combinations, pairwise, permutations, product

import pytest
from plain_rules import SIDES, differ, is_loop, moved, parts
from shortcuts import EXAMPLES, canonical, solutions

import puzzle_dsl

FOUR = range(4)
CELLS = list(product(FOUR, FOUR))
LINKS = [(a, b) for a, b in combinations(CELLS, 2) if b in (moved(a, way) for way in SIDES)]
HOUSES = [
    [cell for cell in CELLS if house(*cell) == number]
    for house in (lambda r, c: r, lambda r, c: c, lambda r, c: r // 2 * 2 + c // 2)
    for number in FOUR
]


def name(cell):
    return f"r{cell[0] + 1}c{cell[1] + 1}"


def as_rows(entry, height=4, width=4):
    return [[entry((r, c)) for c in range(width)] for r in range(height)]


def picture(rows):
    return "board:\n" + "".join(f"    {' '.join(f'{x:2}' for x in row)}\n" for row in rows)


def fillings(options, houses):
    """Each way to choose a set of numbers for every cell, so that no house repeats a number."""
    if not options:
        yield {}
        return
    cell = min(options, key=lambda each: len(options[each]))
    peers = {other for house in houses if cell in house for other in house}
    for own in options[cell]:
        rest = {
            other: [each for each in sets if not each & own] if other in peers else sets
            for other, sets in options.items()
            if other != cell
        }
        yield from ({cell: own} | others for others in fillings(rest, houses))


def numberings(cells, size, houses, givens):
    every = [{n} for n in range(1, size + 1)]
    options = {cell: [{givens[cell]}] if cell in givens else every for cell in cells}
    return [{cell: min(own) for cell, own in each.items()} for each in fillings(options, houses)]


def some_sudokus(rng):
    """The statements of two givens, and the grids that have them."""
    givens = dict(zip(rng.sample(CELLS, 2), rng.sample(range(1, 5), 2), strict=True))
    stated = "size 4\n" + "".join(f"{name(cell)} == {n}\n" for cell, n in givens.items())
    return stated, numberings(CELLS, 4, HOUSES, givens)


@cache
def loops():
    """A loop is the outline of the squares that it encloses."""
    found = []
    for bits in product((0, 1), repeat=9):
        inside = [
            corner for corner, bit in zip(product(range(3), repeat=2), bits, strict=True) if bit
        ]
        blocks = [set(product((r, r + 1), (c, c + 1))) for r, c in inside]
        lines = [link for link in LINKS if sum(block >= set(link) for block in blocks) == 1]
        found += [lines] * is_loop(lines)
    assert len(found) == 213  # OEIS A140517
    return found


def loop_sudoku(rng):
    (stated, grids), gap, circle = some_sudokus(rng), rng.randint(1, 2), rng.choice(CELLS)
    right = []
    for g, lines in product(grids, loops()):
        visited = {cell for link in lines for cell in link}
        near = [cell for cell in visited if max(abs(cell[i] - circle[i]) for i in (0, 1)) <= 1]
        if (
            circle in near
            and g[circle] == len(near)
            and all(abs(g[a] - g[b]) >= gap for a, b in lines)
        ):
            across = [[int(((r, c), (r, c + 1)) in lines) for c in range(3)] for r in FOUR]
            down = [[int(((r, c), (r + 1, c)) in lines) for c in FOUR] for r in range(3)]
            right.append(
                {"grid": as_rows(g.get), "links": {"horizontal": across, "vertical": down}}
            )
    return f"use loop-sudoku(gap={gap})\n{stated}loop_count({name(circle)})", right


@cache
def yin_yangs():
    def is_joined(cells):
        return len(parts(cells, lambda cell: [moved(cell, way) for way in SIDES])) <= 1

    def are_mixed(upper, lower):
        return all(len({*upper[c : c + 2], *lower[c : c + 2]}) == 2 for c in range(3))

    rows = list(product(("white", "black"), repeat=4))
    stacks = [[row] for row in rows]
    for _ in range(3):
        stacks = [[*stack, row] for stack in stacks for row in rows if are_mixed(stack[-1], row)]
    shadings = [{(r, c): stack[r][c] for r, c in CELLS} for stack in stacks]
    return [
        shade
        for shade in shadings
        if all(is_joined([x for x in CELLS if shade[x] == own]) for own in ("white", "black"))
    ]


def yin_yang_sudoku(rng):
    stated, grids = some_sudokus(rng)
    dots = dict(zip(rng.sample(list(product(FOUR, range(3))), 2), "o*", strict=True))

    def holds(dot, g, shade, one):
        other = moved(one, (0, 1))
        low, high = sorted([g[one], g[other]])
        is_alike = shade[one] == shade[other]
        return is_alike and high == low + 1 if dot == "o" else not is_alike and high == 2 * low

    right = [
        {"grid": as_rows(g.get), "shade": as_rows(shade.get)}
        for g, shade in product(grids, yin_yangs())
        if all(holds(dot, g, shade, cell) for cell, dot in dots.items())
    ]
    board = picture(as_rows(lambda cell: f". {dots.get(cell, ' ')}"))
    return f"use yin-yang-sudoku\n{stated}{board}", right


def schrodinger(rng):
    held = [{*own} for count in (1, 2) for own in combinations(range(5), count)]
    first, second, *others = rng.sample(range(5), 5)
    top = rng.sample([{first, second}, *({n} for n in others)], 4)
    options = {(r, c): held if r else [top[c]] for r, c in CELLS}
    right = [
        {
            "grid": as_rows(lambda cell, g=g: min(g[cell])),
            "second": as_rows(lambda cell, g=g: max(g[cell]) * (len(g[cell]) - 1)),
        }
        for g in fillings(options, HOUSES)
        if all(sum(len(g[cell]) for cell in house) == 5 for house in HOUSES)
    ]
    stated = f"rows[1] == {[*map(min, top)]}\nmax(second[rows[1]]) == {max(first, second)}"
    doubled = name((0, top.index({first, second})))
    return f"use schrodinger\nsize 4\n{stated}\nsecond[{doubled}] > 0", right


def doublers(rng):
    stated, grids = some_sudokus(rng)
    right = [
        {
            "grid": as_rows(g.get),
            "doubler": as_rows(lambda x, own=own: "double" if x in own else "single"),
            "worth": as_rows(lambda x, g=g, own=own: g[x] * (1 + (x in own))),
        }
        for g, own in product(grids, [set(enumerate(order)) for order in permutations(FOUR)])
        if all(own & set(house) for house in HOUSES) and differ([g[cell] for cell in own])
    ]
    return f"use doublers\n{stated}", right


def cipher(rng):
    stated, grids = some_sudokus(rng)
    cages = {
        rng.choice(["AB", "BA"]): rng.choice(HOUSES),
        rng.choice("AC"): rng.choice(LINKS)[: rng.randint(1, 2)],
    }
    cages |= {"C": rng.sample(CELLS, 2)}

    def fits(g, digits, word):
        values = [g[cell] for cell in cages[word]]
        return differ(values) and str(sum(values)) == word.translate(digits)

    codes = {
        own: dict(zip(b"ABC", map(str, own), strict=True)) for own in permutations(range(10), 3)
    }
    right = [
        {"grid": as_rows(g.get), "cipher": list(own)}
        for g, own in product(grids, codes)
        if all(fits(g, codes[own], word) for word in cages)
    ]
    calls = [
        f'cipher_cage("{word}", {", ".join(map(name, cage))})\n' for word, cage in cages.items()
    ]
    return f"use sudoku\nuse cipher\n{stated}{''.join(calls)}", right


def sum_line(rng):
    (stated, grids), total = some_sudokus(rng), rng.randint(4, 7)
    row = rng.randrange(3)
    line = [*((row, c) for c in FOUR), (row + 1, 3), (row + 1, 2)][rng.randrange(3) :]

    def can_be_cut(values):
        inner = range(1, len(values))
        cuts = [(0, *at, len(values)) for n in range(len(values)) for at in combinations(inner, n)]
        return any(all(sum(values[a:b]) == total for a, b in pairwise(cut)) for cut in cuts)

    right = [{"grid": as_rows(g.get)} for g in grids if can_be_cut([g[cell] for cell in line])]
    return (
        f"use sudoku\nuse sum-line\n{stated}sum_line({total}, {', '.join(map(name, line))})",
        right,
    )


def framed(clues, height, width):
    """A board with a margin on every side. A clue's key is the place that it has outside."""
    rows, columns = range(-1, height + 1), range(-1, width + 1)
    return picture([[str(clues.get((r, c), ".")) for c in columns] for r in rows])


def lines_from_outside(height, width):
    rows, columns = (
        as_rows(tuple, height, width),
        [*zip(*as_rows(tuple, height, width), strict=True)],
    )
    lines = [own[::way] for own in (*rows, *columns) for way in (1, -1)]
    return {(2 * a[0] - b[0], 2 * a[1] - b[1]): [a, b, *rest] for a, b, *rest in lines}


def numbered_rooms(rng):
    (stated, grids), lines = some_sudokus(rng), lines_from_outside(4, 4)
    clues = {place: rng.randint(1, 4) for place in rng.sample(sorted(lines), 2)}
    right = [
        {"grid": as_rows(g.get)}
        for g in grids
        if all(g[lines[at][g[lines[at][0]] - 1]] == n for at, n in clues.items())
    ]
    return f"use sudoku\nuse numbered-rooms\n{stated}{framed(clues, 4, 4)}", right


def kakurasu(rng):
    lines, cells = lines_from_outside(3, 4), CELLS[:12]

    def total(black, place):
        axis = int(0 <= place[0] < 3)
        return sum(cell[axis] + 1 for cell in lines[place] if cell in black)

    target = rng.sample(cells, 6)
    clues = {place: total(target, place) for place in rng.sample(sorted(lines), 5)}
    every = (set(black) for count in range(13) for black in combinations(cells, count))
    right = [
        {"grid": as_rows(lambda x, black=black: "black" if x in black else "white", 3)}
        for black in every
        if all(total(black, place) == n for place, n in clues.items())
    ]
    return f"use kakurasu\nsize 3 by 4\n{framed(clues, 3, 4)}", right


def samurai(rng):
    """Two numbers are left out everywhere, so they can be swapped wherever no house prevents it."""
    example = puzzle_dsl.load(next(path for path in EXAMPLES if path.stem == "samurai"))
    rows, houses = example.solve().solution["grid"], []
    for top, left in [(0, 0), (0, 12), (6, 6), (12, 0), (12, 12)]:
        for i in range(9):
            houses.append({(top + i, left + j) for j in range(9)})
            houses.append({(top + j, left + i) for j in range(9)})
            houses.append({(top + i // 3 * 3 + j // 3, left + i % 3 * 3 + j % 3) for j in range(9)})
    left_out = rng.sample(range(1, 10), 2)
    full = {(r, c): rows[r][c] for house in houses for r, c in house}
    assert all(len({full[cell] for cell in house}) == 9 for house in houses)
    blanks = {cell: [{n} for n in left_out] for cell in full if full[cell] in left_out}
    right = [
        {"grid": as_rows((full | {x: min(own) for x, own in each.items()}).get, 21, 21)}
        for each in fillings(blanks, houses)
    ]
    board = as_rows(lambda cell: "." if cell in blanks else str(full.get(cell, "#")), 21, 21)
    return f"use samurai\n{picture(board)}", right


# Each with the number of boards to try.
MAKERS = {
    **dict.fromkeys([loop_sudoku, yin_yang_sudoku, cipher, sum_line, numbered_rooms], 6),
    **dict.fromkeys([schrodinger, doublers, kakurasu, samurai], 3),
}


@pytest.mark.parametrize("make", MAKERS)
def test_it_has_just_the_solutions_of_its_rules(make):
    seen = 0
    for seed in range(MAKERS[make]):
        text, right = make(random.Random(seed))
        assert solutions(text) == canonical(right), text
        seen += len(right)
    assert seen > 3
