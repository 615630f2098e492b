"""Finished and Check, for every kind: on the page's routes, and in the file to play in."""

import json
import random
import re
import time
from functools import cache
from itertools import product
from socket import create_connection
from urllib.parse import urlencode, urlsplit

import pytest
from browsing import cell, click, drag, point, write
from players import Game, InFile, Served
from playwright.sync_api import expect
from shortcuts import EXAMPLES, model_of

from puzzle_dsl.model.geometry import cells_touching

SHADING = "use shading on shade\n"
LATIN = "use latin\nboard:\n  1 2 .\n  . . 1\n  . . .\n"
# Its cells of two numbers are r1c4 (3 and 4), r2c2 (2 and 3), r3c1 (0 and 3) and r4c3 (3 and 4).
SCHRODINGER = """use schrodinger
board:
    1 . . .
    . . 0 .
    . 4 . .
    . . 3 .
r3c1 == 0 and second[r1c4] == 4
"""
OWN = {
    "shading under digits": f"{SHADING}for c in cells: (shade[c] == black) == (c == 2)\n{LATIN}",
    "numbers under digits": f"use latin on under\n{LATIN}under:\n  2 1 .\n  . . 2\n  . . .\n",
    "numbers that follow": "layer worth of 1..6\nfor c in cells:\n"
    f"    if c == 1: worth[c] == 6\n    else: worth[c] == c\n{LATIN}",
    "nothing but numbers that follow": "layer twice of 2..4\nfor c in cells: twice[c] == 2 * c\n"
    "use latin\nboard:\n  1 2\n  2 1\n",
    "numbers from off the board": "var k in 1..2\nk > 1\nlayer more of 1..5\n"
    f"for c in cells: more[c] == c + k\n{LATIN}",
    "a layer and a loop": f"use loop\n{SHADING}size 3\n"
    "for c in cells: on_loop(c) == (shade[c] == white)\nshade[r2c2] == black and "
    "shaded(shade[cells]) == 1\n",
    "a rim that a clue closes": 'use slitherlink\nclue cell "o" (c): all(x == 1 for x in sides(c))\n'
    "board:\n  o .\n  . .\n",
    "a line that a statement draws": "use loop\nsize 2\nlink(r1c1, r1c2) == 1\n",
    "a frame of one's own": "borders of 0..1\nsize 2\nall(x == 1 for x in sides(cells))\n"
    "for a, b in moves(0, 1): border(a, b) == (row_of(a) == row_of(b))\n",
    "double borders": "borders of 0..2\nsize 2\nsum(borders) == 2 and border(r1c1, r1c2) == 2\n",
    "links and borders": "use loop\nborders of 0..1\nsize 2\n"
    "sum(borders) == 1 and border(r1c1, r1c2) == 1\n",
    "many values": "grid of 0..99\nsize 2\n"
    'draw("values", "·", 1..99)\nr1c1 == 70 and r2c2 == 80 and r1c2 + r2c1 == 0\n',
}
ON_A_LAYER = ("binairo", "nurikabe", "sudoku", "yin-yang", "tents", "fillomino", "star-battle")


def example(name):
    return next(path for path in EXAMPLES if path.stem == name).read_text()


def on_a_layer(name):
    grid = model_of(example(name)).rules.grid
    text = example(name).replace(f"use {name}", f"use {name} on own").replace("board:", "own:")
    return f"size {grid.height} by {grid.width}\n{text}"


game_of = cache(Game)


@pytest.fixture(scope="module")
def in_file(browser, address):
    page = browser.new_page()
    page.goto(f"{address}icon.svg")
    yield InFile(page)
    page.context.close()


@pytest.fixture(params=["served", "in a file"])
def judge(request, browser):
    return Served() if request.param == "served" else request.getfixturevalue("in_file")


def put_down(game):
    """What shows in the answer, but for a frame, and for `worth`, which follows from the rest."""
    model, rules = game.model, game.model.rules
    on_rim = {
        variable
        for site, variable in rules.borders.items()
        if not all(rules.grid.has(*each) for each in cells_touching(site))
    }
    frame = on_rim if all(game.answer.get(variable, 1) for variable in on_rim) else set()
    edges = {*rules.links.values(), *rules.borders.values()}
    layers = {v for each in rules.shown_layers() if each.name != "worth" for v in each.cell_of}
    return {
        variable: value
        for variable, value in game.answer.items()
        if (value and variable in edges - frame)
        or (
            variable in {*rules.cell_of, *layers} and model.alphabet_of(variable).show(value) != "·"
        )
    }


@cache
def with_a_grid():
    texts = {f"{path.parent.name}/{path.stem}": path.read_text() for path in EXAMPLES}
    texts |= OWN | {f"{name} on a layer": on_a_layer(name) for name in ON_A_LAYER}
    return [(name, game_of(text)) for name, text in texts.items() if model_of(text).rules.grid]


def games(judge):
    """A file holds only a puzzle with one solution."""
    return [each for each in with_a_grid() if isinstance(judge, Served) or each[1].is_unique]


def without(position, variable):
    return {own: value for own, value in position.items() if own != variable}


def test_an_answer_is_finished_but_not_with_any_entry_left_out(judge):
    for name, game in games(judge):
        whole = put_down(game)
        assert judge.finished(game, [whole, game.answer]) == [True, True], name
        verdicts = judge.finished(game, [without(whole, variable) for variable in whole])
        names = [game.model.rules.names[v] for v, x in zip(whole, verdicts, strict=True) if x]
        assert names == [], name


@pytest.mark.long
def test_right_entries_in_any_order_are_no_mistakes(judge):
    for name, game in games(judge):
        entries = list(game.answer.items())
        random.Random(name).shuffle(entries)
        positions = [dict(entries[:end]) for end in (1, len(entries) // 2, len(entries))]
        assert judge.mistakes(game, positions) == [0, 0, 0], name


@pytest.mark.long
def test_a_wrong_entry_is_a_mistake_and_spoils_the_answer(judge):
    for name, game in games(judge):
        variable = random.Random(name).choice(sorted(put_down(game)))
        domain, right = game.model.domains[variable], game.answer[variable]
        wrong = game.answer | {variable: domain.high if right == domain.low else domain.low}
        if game.is_unique:
            assert judge.finished(game, [wrong]) == [False], name
            assert judge.mistakes(game, [wrong]) != [0], name


def test_a_line_may_yet_be_doubled(judge):
    for text in (example("hashi"), OWN["double borders"]):
        game = game_of(text)
        single = {variable: min(1, value) for variable, value in game.answer.items()}
        assert single != game.answer
        assert (judge.mistakes(game, [single]), judge.finished(game, [single])) == ([0], [False])


def test_a_line_may_be_doubled_in_any_of_several_solutions():
    game = Game("links of 0..2\nsize 1 by 3\nall(x != 1 for x in links) and sum(links) == 2")
    one, other = game.model.rules.links.values()
    positions = [{one: 1}, {other: 1}, {one: 1, other: 1}]
    assert Served().mistakes(game, positions) == [0, 0, 2]


def test_pieces_that_meet_need_no_line_between_them(judge):
    game = game_of("use pipelink\nboard:\n  F Z\n  . .\n")
    drawn = game.model.rules.links[1, 2]
    positions = [without(game.answer, variable) for variable in game.answer]
    assert judge.finished(game, positions) == [variable == drawn for variable in game.answer]


@pytest.mark.parametrize("at", ["r1c2", "r1c3", "r2c2", "r1c4"])
def test_every_way_to_fill_a_schrodinger_cell(judge, at):
    """On the layer, 0 is no number; but it can be one, if the grid has the other."""
    game = game_of(SCHRODINGER)
    first, second = game.position(**{at: 0, f"second_{at}": 0})
    held = {game.answer[first], game.answer[second] or game.answer[first]}
    rest = without(without(game.answer, first), second)
    for one, other in product([None, *range(5)], repeat=2):
        written = {x for x in (one, other or None) if x is not None}
        is_right = written <= held and (not other or (len(held) == 2 and one != other))
        is_right = is_right and (other != 0 or len(held) == 1)
        own = {v: x for v, x in ((first, one), (second, other)) if x is not None}
        assert (judge.mistakes(game, [own]) == [0]) == is_right, own
        assert judge.finished(game, [rest | own]) == [is_right and written == held], own


def test_each_number_of_the_schrodinger_example_is_right_in_either_place(judge):
    game = game_of(example("schrodinger"))
    grid, layer = game.model.rules.cell_of, game.model.rules.layers["second"].cell_of
    swapped = {}
    for first, second in zip(grid, layer, strict=True):
        if game.answer.get(second) and first in game.answer:
            swapped |= {first: game.answer[second], second: game.answer[first]}
    assert len(swapped) > 4
    singles = [{variable: value} for variable, value in swapped.items() if value]
    assert set(judge.mistakes(game, [*singles, swapped])) == {0}
    assert judge.finished(game, [put_down(game) | swapped]) == [True]


def test_a_layer_that_is_no_second_number_keeps_its_place(judge):
    rule = 'layer next of 0..3\ndraw("values", next, "·", 1..3)\n'
    game = game_of(f"{rule}for c in cells: next[c] == (c + 1) % 4\n{LATIN}")
    assert judge.mistakes(game, [game.position(r2c1=3), game.position(next_r2c1=2)]) == [1, 1]


def test_the_library_s_hint_takes_either_number_too():
    puzzle = game_of(SCHRODINGER).puzzle
    assert puzzle.hint(". . . .\n. 3 . .\n. . . .\n. . . .").mistakes == []
    assert puzzle.hint(". . . .\n. 4 . .\n. . . .\n. . . .").mistakes == [[2, 2, 4]]


def play(page, text):
    write(page, text, "one")
    page.click("#view-play")
    expect(page.locator("#game svg")).to_be_visible()


def switch_to(page, name):
    page.locator("#play-layers").get_by_role("button", name=name).click()


def type_at(page, row, column, key):
    click(page, cell(row, column))
    page.keyboard.press(key)


def follow_hints(page):
    verdict = page.locator("#verdict")
    while "Finished" not in verdict.inner_text():
        page.click("#hint")
        expect(verdict).to_contain_text(re.compile("Write it in|Finished|mistake|Nothing"))
        assert not re.search("mistake|Nothing", verdict.inner_text())
        page.evaluate("document.querySelector('#verdict button')?.click()")  # unless it is finished


def test_hints_finish_a_cell_whose_larger_number_came_first(page):
    play(page, SCHRODINGER.replace("1 . . .", "1 0 2 .").replace(". 4 . .", ". 4 1 2"))
    type_at(page, 2, 2, "3")
    type_at(page, 3, 1, "3")
    switch_to(page, "second")
    type_at(page, 3, 1, "0")
    expect(page.locator("#game [data-at=r3c1]")).to_have_text("0")
    expect(page.locator("#game .layer-text")).to_have_text("3")
    follow_hints(page)
    expect(page.locator("#game [data-at=r2c2]")).to_have_text("2")


def test_a_layer_s_names_and_its_blank_are_its_own(page):
    rules = f'values black "█", white "·"\ngrid of {{black, white}}\n{SHADING}size 1 by 2\n'
    play(page, rules + "r1c1 == black and r1c2 == white\nshade[r1c1] == 0 and shade[r1c2] == 1\n")
    page.mouse.click(*point(page, cell(1, 2)), button="right")
    follow_hints(page)


def test_links_and_borders_can_both_be_drawn(page):
    play(page, OWN["links and borders"])
    drag(page, (1, 1), (1, 3), (3, 3), (3, 1), (1, 1))
    switch_to(page, "Walls")
    drag(page, (0, 2), (2, 2))
    expect(page.locator("#verdict")).to_contain_text("Finished")


def test_a_large_board_s_entries_reach_the_server(address):
    entries = json.dumps([[variable, 1] for variable in range(99 * 99)])
    query = urlencode({"entries": entries}).encode()
    with create_connection((urlsplit(address).hostname, urlsplit(address).port)) as connection:
        body = b"grid of 0..1\nsize 99"
        head = b"POST /api/finished?%b HTTP/1.0\r\n" % query
        connection.sendall(head)
        time.sleep(0.2)  # so that it comes in two parts
        connection.sendall(
            b"Host: %b\r\nContent-Length: %d\r\n\r\n%b"
            % (urlsplit(address).netloc.encode(), len(body), body)
        )
        assert b'"finished":true' in connection.makefile("rb").read()
