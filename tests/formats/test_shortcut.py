"""A board that goes straight to the compiler gives the model that its .puz text gives."""

import random
from contextlib import suppress

import pytest
from shortcuts import EXAMPLES

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.drawing.text.puz import write_puz
from puzzle_dsl.dsl.compiler import script_for
from puzzle_dsl.dsl.rule_sets import library_names, library_paths
from puzzle_dsl.formats import translate
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.clues import Given, ItemClue
from puzzle_dsl.model.geometry import (
    SIDES,
    all_cells,
    box_for,
    cells_touching,
    connected_parts,
    inner_sides,
    site_of_cell,
)
from puzzle_dsl.model.label import NO_LABEL, Label
from puzzle_dsl.model.place import Place, Source
from puzzle_dsl.questions.erasing import without_clues

KINDS = [name for name in library_names() if "kinds" in library_paths()[name]]
VARIANTS = ["kropki", "kropki(negative=false)", "xv", "sandwich", "x-sum", "cages", "futoshiki"]


def described(model):
    """All that can be seen of a model, with its places as a message has them."""
    found = [model.warnings(), len(model.domains), len(model.constraints())]
    found += [model.grid().variables, model.normal_form is None, model.erased_at is None]
    lines = [given.line for given in model.givens]
    found.append([lines.index(line) for line in lines])
    for clue in model.all_clues():
        if isinstance(clue, Given):
            place = Place(None, clue.line, clue.column)
            found.append((clue.variable, clue.value, place.locate(model.source)))
            continue
        places = [place.locate(model.source) for place in (clue.place, clue.spot())]
        item = clue.item if isinstance(clue, ItemClue) else None
        scopes = [list(each.scope) for each in clue.constraints()]
        found.append((clue.form(), clue.name(model.source), clue.cells, places, item, scopes))
    return found


def after_erasing(model):
    if model.erased_at is None:
        return None
    fewer = without_clues(model, list(range(0, len(model.all_clues()), 3)))
    return fewer and described(fewer)


def takes_the_shortcut(text, monkeypatch):
    """Whether it does. Either way, the text must give the same."""
    outcomes, is_direct = [], False
    for is_allowed in (True, False):
        with monkeypatch.context() as patch:
            if not is_allowed:
                patch.setattr(translate, "compile_board", lambda *_: None)
            puzzle = puzzle_dsl.loads(text)
        model = model_of(puzzle)
        is_direct |= model.source.with_pictures is not None
        outcomes.append([described(model), after_erasing(model), str(puzzle), puzzle.svg()])
    assert outcomes[0] == outcomes[1], text
    return is_direct


@pytest.mark.parametrize("to", ["puzzlink", "fpuzzles", "sudokumaker", "sudokupad"])
def test_the_examples_in_other_formats_compile_alike_both_ways(to, monkeypatch):
    texts = []
    for path in EXAMPLES:
        if to == "puzzlink" or "use sudoku" in path.read_text(encoding="utf-8"):
            with suppress(puzzle_dsl.PuzzleError):
                texts.append(puzzle_dsl.load(path).convert(to, force=True))
    direct = sum(takes_the_shortcut(text, monkeypatch) for text in texts)
    assert direct > len(texts) * 0.6 > 10


@pytest.mark.parametrize(
    "text",
    [
        ".~R1C1_1.~R2C5_3.Windoku",
        ".Thermo~R1C1~R1C2~R2C2.~R1C1_1_2.Cage~3~R5C5~R5C6\n.Cage~~R9C1~R9C2.~R4C4_4",
        ".Shape~4x4.StrictKropki.WhiteDot~R2C2~R2C3.BlackDot~R2C2~R3C2.X~R1C1~R1C2",
        ".Shape~6x6.Skyscraper~C5~2~1.Skyscraper~R6~~4.Skyscraper~R1~3~.~R2C2_6",
        ".Shape~4x4.Or.~R1C1_1.~R1C2_1.End.Arrow~R3C3~R3C4~R4C4.~R1C4_2",
    ],
)
def test_constraint_strings_take_the_shortcut(text, monkeypatch):
    assert takes_the_shortcut(text, monkeypatch)


def random_label(rng, rules):
    """Mostly a label that a rule reads, or a value; sometimes an odd one."""
    number = rng.choice([1, 1, 2, 2, 3, 4, 4, 0, 12, None] if rng.random() < 0.3 else [1, 2, 3])
    if rng.random() < 0.02:
        return rng.choice([Label([-1]), Label([], "?"), Label([], "2"), Label([], "o"), NO_LABEL])
    if rules.alphabet.value_of and rng.random() < (0.1 if rules.labels else 0.8):
        return Label([], rng.choice(list(rules.alphabet.value_of)))
    _, symbol, ending = rng.choice(list(rules.labels) or [("", "", "number")])
    numbers = {"bare": [], "heading": [], "list": [number, 1]}.get(ending, [number])
    heading = rng.choice(["up", "left"]) if ending in ("arrow", "heading") else ""
    return Label(numbers, symbol, heading)


def random_import(rng, uses):
    rules, size = script_for("\n".join(f"use {x}" for x in uses), "", {}).clue_rules, (4, 4)
    if "sudoku" not in uses and rng.random() < 0.4:
        size = rng.choice([(1, 3), (2, 2), (3, 5), (5, 2), (6, 6)])
    board = Board(*size)

    def some(things, share):
        chosen = [each for each in things if rng.random() < share]
        return rng.sample(chosen, len(chosen))

    if rng.random() < (0.7 if "sudoku" in uses else 0.03):
        board.box = rng.choice([box_for(4), box_for(4), (1, 4), (4, 2)])
    board.holes = set(some(all_cells(size), rng.choice([0, 0, 0.15])))
    sites = [site_of_cell(cell) for cell in all_cells(size)]
    if rules.has_corners:
        sites = [(y - 1, x + 1) for y, x in sites] + some(sites, 0.1)
    for site in some(sites, rng.choice([0, 0.1, 0.3])):
        board.put(site, random_label(rng, rules))
    for picture, rule in rules.regions.items():
        walls = set(some(inner_sides(size), 0.6))
        for cells in some(connected_parts(board.cells(), walls), rng.choice([1, 1, 0.7])):
            has_value = rng.random() < (0.5 if rule.takes_value else 0.01)
            label = Label([rng.choice([0, 1, 3, 10])]) if has_value else NO_LABEL
            board.add(Item.region(picture, cells, label))
    for side in some(inner_sides(size), 0.2 if rules.edges else 0):
        board.add(Item.mark(*cells_touching(side), rng.choice(list(rules.edges))))
    for picture in some(rules.margins, 0.8):
        for side in SIDES:
            for index in some(range(size[side in ("top", "bottom")]), 0.3):
                board.add_margin(picture, side, index, Label([rng.choice([0, 1, 2, 3, 10])]))
    imported = Imported(board, uses)
    imported.states_size = rng.random() < 0.7
    return imported


def outcome_of(compile_import, imported):
    try:
        model = compile_import(imported, Source("<text>", ""), {})
    except puzzle_dsl.PuzzleError as error:
        return str(error)
    return model and (described(model), after_erasing(model))


def count_shortcuts(rng, uses, tries):
    """How many of so many random boards take the shortcut to a model. Errors must agree too."""
    count = 0
    for _ in range(tries):
        imported = random_import(rng, uses)
        direct = outcome_of(translate._compile_directly, imported)
        if direct is not None:
            assert direct == outcome_of(translate._compile_drawn, imported), write_puz(imported)
            count += not isinstance(direct, str)
    return count


def test_random_boards_of_every_kind_compile_alike_both_ways():
    rng = random.Random(1)
    counts = [count_shortcuts(rng, [kind], 12) for kind in KINDS]
    assert sum(count > 0 for count in counts) > 0.8 * len(KINDS)


def test_random_variants_of_sudoku_compile_alike_both_ways():
    rng = random.Random(2)
    mixes = [["sudoku", *rng.sample(VARIANTS[1:], 2)] for _ in range(30)]
    mixes += [[kind, variant] for kind in ("sudoku", "latin", "jigsaw") for variant in VARIANTS]
    assert sum(count_shortcuts(rng, uses, 10) for uses in mixes) > 100


def test_a_board_with_a_wall_inside_a_region_goes_by_way_of_text():
    board = Board(2, 2)
    board.add(Item.region("regions", all_cells((2, 2))))
    imported, source = Imported(board, ["heyawake"]), Source("<text>", "")
    assert translate._compile_directly(imported, source, {}) is not None
    board.put((1, 2), NO_LABEL, Form.WALL)
    assert translate._compile_directly(imported, source, {}) is None
