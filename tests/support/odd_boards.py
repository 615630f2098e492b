"""Small random boards of each library kind: with holes, one line, and cells in no region."""

import random
from itertools import permutations, product
from typing import NamedTuple

import plain_rules
from plain_rules import SIDES, Board, moved, pair

import puzzle_dsl
from puzzle_dsl.drawing.text.puz import PuzFile, write_puz
from puzzle_dsl.drawing.text.spelling import as_typed
from puzzle_dsl.model import board as drawn
from puzzle_dsl.model.geometry import site_of_cell

TINY = [(1, 4), (4, 1), (2, 2), (2, 3), (3, 2)]
SMALL = [(1, 5), (5, 1), (2, 3), (2, 4), (3, 3), (3, 3)]
COUNTS = "0 1 1 2 2 3 ?"
SIZES = "1 2 2 3 4 ?"


class Kind(NamedTuple):
    """What may stand in each sort of place, with spaces between."""

    cells: str = ""
    holes: str = ""
    points: str = ""
    margins: str = ""
    regions: str = ""  # "-" is a region with no value
    answer: str = "cells"  # or links, borders, or inner borders
    values: object = range(2)  # or a function of the board
    sizes: list = SMALL
    params: str = ""
    density: float = 0.25


def latin_kind(size, **more):
    values = more.pop("values", range(1, size + 1))
    return Kind(values=values, sizes=[(size, size)], **more)


def up_to_cells(board):
    return range(1, len(board.cells) + 1)


def up_to_room(board):
    return range(1, max(len(cells) for cells, _ in board.rooms()) + 1)


KINDS = {
    "akari": Kind(holes=COUNTS),
    "aqre": Kind(regions="- - 1 2"),
    "araf": Kind("1 1 3 4 5 ?", answer="inner borders", sizes=TINY, density=0.5),
    "battleships": Kind(margins=COUNTS, params="(fleet=[2, 1])"),
    "binairo": Kind(sizes=[(2, 2), (2, 4), (4, 2)]),
    "cave": Kind(SIZES),
    "country_road": Kind(regions="- - 1 2", answer="links"),
    "creek": Kind(points=COUNTS),
    "diagonal": latin_kind(4),
    "dominosa": Kind("0 1 1", answer="inner borders", sizes=TINY, density=0.8),
    "easy_as_abc": latin_kind(3, margins="A B", values=range(3), params="(letters=2)"),
    "fillomino": Kind(values=up_to_cells, sizes=TINY[:3]),
    "futoshiki": latin_kind(3),
    "galaxies": Kind(points="o", answer="inner borders", sizes=TINY, density=0.15),
    "gokigen": Kind(points=COUNTS),
    "hashi": Kind(SIZES, answer="links", values=range(3), sizes=TINY, density=0.5),
    "heyawake": Kind(regions="- - 0 1"),
    "hidato": Kind(values=up_to_cells, sizes=TINY[:3]),
    "hitori": Kind("1 1 2 3 ?", density=0.8),
    "jigsaw": latin_kind(3, regions="-"),
    "kakuro": Kind(holes="\\4 3\\ 9\\7 ?\\5", values=range(1, 10), sizes=[(1, 4), (4, 1), (2, 2)]),
    "kenken": latin_kind(3, regions="3+ 4+ 5+ 6* 2*"),
    "killer": latin_kind(4, regions="- - 5 6 7"),
    "kurodoko": Kind(SIZES),
    "kurotto": Kind(COUNTS),
    "lits": Kind(regions="-", sizes=[(1, 5), (1, 9), (2, 5), (3, 3)]),
    "magnets": Kind(regions="-", values=range(3), sizes=TINY),
    "masyu": Kind("o *", answer="links", density=0.12),
    "minesweeper": Kind(COUNTS),
    "moon_or_sun": Kind("o *", regions="-", answer="links", density=0.5),
    "mosaic": Kind(COUNTS),
    "nonogram": Kind(margins="0 1 2 1,1 ? ?,1"),
    "norinori": Kind(regions="-"),
    "numberlink": Kind("1 1 2 ?", answer="links", density=0.35),
    "nurikabe": Kind(SIZES),
    "nurimisaki": Kind("2 3 ? ?"),
    "ripple_effect": Kind(regions="-", values=up_to_room, sizes=[(1, 5), (5, 1), (2, 3)]),
    "shakashaka": Kind(holes=COUNTS, values=range(5), sizes=TINY[:4]),
    "shikaku": Kind(SIZES, answer="inner borders", sizes=TINY, density=0.4),
    "shimaguni": Kind(regions="- - 1 2"),
    "shingoki": Kind("o2 o3 *2 *3 o *", answer="links", density=0.15),
    "simple_loop": Kind(answer="links"),
    "skyscrapers": latin_kind(3, margins=SIZES),
    "skyscrapers_gaps": latin_kind(3, margins="1 2 ?", values=range(3)),
    "slitherlink": Kind(COUNTS, answer="borders", sizes=[(1, 3), (3, 1), (2, 2)]),
    "snake": Kind("* o", margins=COUNTS, density=0.12),
    "star_battle": Kind(regions="-", sizes=[(4, 4), (1, 1)]),
    "str8ts": latin_kind(3, holes="[1] [2] [3]"),
    "sudoku": latin_kind(4),
    "suguru": Kind(regions="-", values=up_to_room, sizes=[(1, 5), (5, 1), (2, 3)]),
    "tapa": Kind("0 1 2 3 ? 1,1 1,? ?,?", density=0.15),
    "tents": Kind("T", margins=COUNTS),
    "yajilin": Kind(
        "0→ 1↓ 1← 0↑ ?→", answer="cells and links", sizes=[*TINY, (2, 4)], density=0.15
    ),
    "yin_yang": Kind(),
}


def random_board(name, rng):
    kind = KINDS[name]
    height, width = rng.choice(kind.sizes)
    places = list(product(range(height), range(width)))
    holes = rng.sample(places, min(len(places) - 1, rng.choice([0, 1, 1, 2])))
    board = Board(height, width, set(places) - set(holes))

    def scattered(places, texts, density=kind.density):
        return {at: rng.choice(texts.split()) for at in places if texts and rng.random() < density}

    board.clues = scattered(sorted(board.cells), kind.cells) | scattered(holes, kind.holes, 0.7)
    step = 1 if name == "galaxies" else 2
    points = product(range(step % 2, 2 * height + 1 - step % 2, step), range(step % 2, 2 * width + 1 - step % 2, step))  # fmt: skip
    board.points = scattered(filter(board.touching, points), kind.points)
    lines = [("left", r) for r in range(height)] + [("top", c) for c in range(width)]
    board.margins = {at: n.replace(",", " ") for at, n in scattered(lines, kind.margins).items()}
    left = sorted(board.cells) if kind.regions else []
    while left and (not board.regions or rng.random() < 0.7):
        region = [rng.choice(left)]
        for _ in range({"magnets": 1, "jigsaw": 2}.get(name) or rng.randint(0, 4)):
            beside = [
                x for cell in region for x in board.near(cell) if x in left and x not in region
            ]
            region += rng.sample(beside, min(1, len(beside)))
        left = [cell for cell in left if cell not in region]
        board.regions.append((sorted(region), rng.choice(kind.regions.split()).strip("-")))
    return board


def text_of(name, board):
    typed = drawn.Board(board.height, board.width)
    typed.holes = set(typed.cells()).difference(board.cells)
    for site, text in (
        {site_of_cell(c): text for c, text in board.clues.items()} | board.points
    ).items():
        typed.put(site, as_typed(text))
    typed.margins, typed.is_stacked = [name], name == "nonogram"
    for (side, index), text in board.margins.items():
        typed.add_margin(name, side, index, as_typed(text))
    picture = "cages" if name in ("kenken", "killer") else "regions"
    for cells, text in board.regions:
        typed.add(drawn.Item.region(picture, cells, as_typed(text)))
    file = PuzFile(typed, [name + KINDS[name].params])
    file.states_size = True
    return write_puz(file)


def boards(name, tries):
    """Each board that compiles, with its text and its puzzle. The others are refused with a reason."""
    rng = random.Random(name)
    for _ in range(tries):
        board = random_board(name, rng)
        try:
            yield board, (text := text_of(name, board)), puzzle_dsl.loads(text)
        except puzzle_dsl.PuzzleError:
            continue


def blanks(name, board):
    """What an answer fills in."""
    borders = sorted({pair(cell, moved(cell, way)) for cell in board.cells for way in SIDES})
    return {
        "cells": sorted(board.cells),
        "cells and links": sorted(board.cells) + board.pairs(),
        "borders": borders,
    }.get(KINDS[name].answer, board.pairs())


def right_answers(name, board):
    kind, places = KINDS[name], blanks(name, board)
    values = kind.values(board) if callable(kind.values) else kind.values
    tried = product(values, repeat=len(places))
    if kind.sizes[0] == (4, 4):  # too many to try, but no two in a row are alike, or none is a star
        rows = [sum(cell[0] == row for cell in places) for row in range(board.height)]
        tried = _latin_rows(rows, board, [0, 0, 0, 1] if name == "star_battle" else values)
    check = getattr(plain_rules, name)
    return sorted(row for row in tried if check(board, dict(zip(places, row, strict=True))))


def _latin_rows(lengths, board, values):
    """Rows that are orders of the values, in which nothing but 0 repeats in a column."""
    columns, found = [column for _, column in sorted(board.cells)], [()]
    for length in lengths:
        longer = (start + row for start in found for row in set(permutations(values, length)))
        found = [
            each
            for each in longer
            if plain_rules.differ([at for at in zip(columns, each, strict=False) if at[1]])
        ]
    return found
