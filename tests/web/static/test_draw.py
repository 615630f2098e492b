"""Puzzles drawn from nothing in Chromium, each compared with the same one written by hand."""

from browsing import (
    FILE,
    cell,
    click,
    drag,
    expect_status,
    open_example,
    pick,
    start,
    text_drawn,
    write,
)
from playwright.sync_api import expect
from shortcuts import ROOT, solutions

import puzzle_dsl


def type_at(page, site, text):
    click(page, site)
    page.keyboard.type(text)


def test_a_killer(page):
    start(page, "killer", 4)
    pick(page, "Cage")
    cages = {
        "3": [(1, 1), (1, 2)],
        "9": [(1, 3), (1, 4), (2, 4)],
        "5": [(2, 1), (3, 1)],
        "10": [(2, 2), (2, 3), (3, 3), (3, 2)],
    }
    for total, cells in cages.items():
        drag(page, *[cell(*each) for each in cells])
        page.keyboard.type(total + "\n")
        text_drawn(page)
    click(page, cell(4, 4))
    page.keyboard.type("4\n")
    text_drawn(page)
    click(page, cell(4, 4))
    page.keyboard.type("1\n")
    by_hand = "use killer\ncages:\n a a b b\n c d d b\n c d d .\n . . . e\n a=3 b=9 c=5 d=10 e=1"
    assert solutions(text_drawn(page)) == solutions(by_hand) != []


def test_an_unfinished_cage_is_mended_and_never_strays(page):
    start(page, "killer", 4)
    pick(page, "Cage")
    drag(page, cell(1, 1), cell(2, 1))
    page.keyboard.type("7o\n")
    expect(page.locator("#advice")).to_contain_text("Not drawn")
    page.keyboard.type("7\n")
    text_drawn(page)
    drag(page, cell(2, 1), cell(3, 1))
    page.keyboard.press("Enter")
    by_hand = "use killer\ncages:\n" + " a . . .\n" * 3 + " . . . .\n a = 7"
    assert solutions(text_drawn(page)) == solutions(by_hand)
    drag(page, cell(4, 3), cell(4, 4))
    open_example(page, "killer")
    expect_status(page, "one")
    pick(page, "Type")
    assert text_drawn(page) == (ROOT / "examples" / "killer.puz").read_text()


def test_a_stacked_margin_is_typed_with_spaces(page):
    start(page, "nonogram", 4)
    type_at(page, (1, -1), "1 2")
    rows = {tuple(each["grid"][0]) for each in puzzle_dsl.loads(text_drawn(page)).solutions()}
    assert rows == {(1, 0, 1, 1)}


def test_a_thermometer_sudoku(page):
    start(page, "sudoku", 4, ["thermometer"])
    expect(page.locator("#status")).to_contain_text("288 solutions")
    pick(page, "Thermo")
    drag(page, cell(1, 1), cell(1, 4))
    drag(page, cell(3, 2), cell(4, 3), cell(4, 1), cell(4, 2))  # too far, and back
    text_drawn(page)
    type_at(page, cell(2, 1), "43")  # no cell holds 43, so the 3 replaces the 4
    by_hand = "use sudoku\nuse thermometer\nsize 4\nr2c1 == 3\n"
    by_hand += "thermo(r1c1, r1c2, r1c3, r1c4)\nthermo(r3c2, r4c3, r4c2)"
    assert solutions(text_drawn(page)) == solutions(by_hand) != []
    pick(page, "Erase")
    click(page, cell(1, 3))
    assert text_drawn(page).count("thermo(") == 1


def test_a_futoshiki_by_mouse_and_by_keys(page):
    start(page, "futoshiki", 3)
    pick(page, "<")
    click(page, (1, 2))
    click(page, (2, 5))
    click(page, (2, 5))
    pick(page, "Type")
    click(page, cell(3, 1))
    page.keyboard.press("Shift+ArrowRight")
    page.keyboard.type(">")
    by_hand = "use futoshiki\nsize 3\nr1c1 < r1c2\nr1c3 > r2c3\nr3c1 > r3c2"
    assert solutions(text_drawn(page)) == solutions(by_hand) != []


def test_a_masyu(page):
    example = ROOT / "examples" / "masyu.puz"
    rows = [line.split() for line in example.read_text().partition("board:\n")[2].splitlines()]
    start(page, "masyu", len(rows))
    for pearl in {text for row in rows for text in row} - {"."}:
        pick(page, pearl)
        for r, row in enumerate(rows, 1):
            for c in [c for c, text in enumerate(row, 1) if text == pearl]:
                click(page, cell(r, c))
    assert solutions(text_drawn(page)) == solutions(example.read_text())
    expect_status(page, "one")


def test_margins_and_the_field_for_a_finger(page):
    start(page, "skyscrapers", 4)
    type_at(page, (-1, 1), "4")
    text_drawn(page)
    click(page, (3, 9))
    page.fill("#clue", "1")
    page.press("#clue", "Enter")
    grids = [each["grid"] for each in puzzle_dsl.loads(text_drawn(page)).solutions()]
    latin = [each["grid"] for each in puzzle_dsl.loads("use latin\nsize 4").solutions()]
    wanted = [g for g in latin if [row[0] for row in g] == [1, 2, 3, 4] and g[1][3] == 4]
    assert sorted(grids) == sorted(wanted) != []


def test_a_users_own_rules_get_tools_and_comments_stay(page):
    text = (
        "use latin  # mine\n"
        'clue edge "+" (a, b): a + b == 5\n'
        "rule rising(*cells): increasing(cells)\n"
        "board:\n  .   .   .  # top\n\n  .   .   .\n\n  .   .   .\n"
    )
    write(page, text, "several")
    pick(page, "+")
    click(page, (1, 2))
    assert text_drawn(page) == text.replace(".   .   .  #", ". + .   .  #")
    pick(page, "Rising")
    drag(page, cell(2, 1), cell(2, 2))
    assert text_drawn(page).endswith("rising(r2c1, r2c2)\n")


def test_undo_covers_typing_gestures_and_examples(page):
    texts = [FILE.read_text(), "use latin\nboard:\n  . .\n  . .\n"]
    write(page, texts[1], "several")
    type_at(page, cell(1, 1), "2")
    texts.append(text_drawn(page))
    open_example(page, "kakuro")
    texts.append(page.input_value("#text"))
    assert len(set(texts)) == 4
    page.focus("#text")
    for text in texts[-2::-1]:
        page.keyboard.press("Control+z")
        expect(page.locator("#text")).to_have_value(text)
    for text in texts[1:]:
        page.click("#redo")
        expect(page.locator("#text")).to_have_value(text)


def test_a_refused_gesture_says_why_and_half_a_text_keeps_the_drawing(page):
    type_at(page, cell(1, 1), "9")
    assert text_drawn(page) == FILE.read_text()
    expect(page.locator("#advice")).to_contain_text("Not drawn")
    write(page, "use killer\nsize 4\ncages:\n  a a b b\n  c c d d\n", "error")
    expect(page.locator("#problems")).to_contain_text("2 rows")
    expect(page.locator("#board [data-at]")).to_have_count(16)


def test_generate_and_the_count_of_an_empty_grid(page):
    start(page, "sudoku", 9)
    expect(page.locator("#status")).to_contain_text("At least 10,000 solutions")
    expect(page.locator("#board .differs").first).to_be_attached()
    start(page, "slitherlink", 5, button="Generate")
    expect_status(page, "one")
    assert puzzle_dsl.loads(page.input_value("#text")).solve(limit=2, backend="sat").unique
