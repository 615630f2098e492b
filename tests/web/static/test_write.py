"""The rule list, the editor's help, the gallery, layers, and what a small or dark screen shows."""

import pytest
from browsing import (
    cell,
    click,
    drag,
    expect_status,
    open_example,
    pick,
    point,
    start,
    text_drawn,
    write,
)
from playwright.sync_api import expect


def test_rules_are_listed_added_switched_and_removed(page):
    write(page, "use sudoku  # mine\nsize 4\n", "several")
    page.select_option("#more-rules", "kropki")
    page.click("#add-rule")
    expect(page.locator("#rule-list")).to_contain_text("All possible dots are shown")
    expect_status(page, "none")
    page.get_by_label("negative").click()
    expect(page.locator("#text")).to_have_value(
        "use sudoku  # mine\nuse kropki(negative=false)\nsize 4\n"
    )
    expect(page.locator("#rule-list")).not_to_contain_text("All possible")
    page.get_by_label("Remove Kropki").click()
    expect(page.locator("#text")).to_have_value("use sudoku  # mine\nsize 4\n")
    page.get_by_label("Remove Sudoku").click()
    expect(page.locator("#rules-message")).to_contain_text("Not changed")


def test_marks_clones_pills_and_region_sums_by_gesture(page):
    start(page, "sudoku", 6, ["odd-even", "clone", "arrow", "region-sum", "quadruple"])
    pick(page, "Odd")
    for where in ((1, 1), (1, 2), (1, 3), (1, 2)):
        click(page, cell(*where))
    pick(page, "Clone")
    drag(page, cell(2, 1), cell(2, 2))
    click(page, cell(6, 4))
    pick(page, "Pill arrow")
    drag(page, cell(3, 1), cell(3, 5))
    page.keyboard.press("Enter")
    pick(page, "Region sum")
    drag(page, cell(4, 2), cell(4, 5))
    pick(page, "Quadruple")
    for numbers in ("12", "34"):
        click(page, (10, 2))
        page.keyboard.type(f"{numbers}\n")
    assert text_drawn(page).split("\n")[-6:-1] == [
        "odd(r1c1, r1c3)",
        "clone([r2c1, r2c2], [r6c4, r6c5])",
        "pill_arrow([r3c1, r3c2], r3c3, r3c4, r3c5)",
        "region_sum([r4c2, r4c3], [r4c4, r4c5])",
        "quadruple(r5c1, 3, 4)",
    ]
    pick(page, "Erase")
    click(page, (10, 2))
    assert "quadruple(" not in text_drawn(page)


def test_a_symbol_takes_its_number_and_a_shaky_click_is_a_click(page):
    start(page, "shingoki", 4)
    pick(page, "o n")
    for column in (1, 2):
        click(page, cell(2, column))
        page.keyboard.press("3")
    assert text_drawn(page).count("o3") == 2
    pick(page, "Erase")
    x, y = point(page, (3, 2))
    page.mouse.move(x - 1, y)
    page.mouse.down()
    page.mouse.move(x + 1, y)
    page.mouse.up()
    assert text_drawn(page).count("o3") > 0


def test_a_layer_is_drawn_and_played(page):
    write(
        page,
        "use sudoku\nuse shading on shade\nsize 4\nfor c in cells: (shade[c] == black) == (c == 1)\n",
        "several",
    )
    page.locator("#draw-layers").get_by_text("shade").click()
    pick(page, "█")
    click(page, cell(1, 1))
    assert "shade:" in text_drawn(page)
    page.click("#view-play")
    page.locator("#play-layers").get_by_text("shade").click()
    click(page, cell(1, 2))
    expect(page.locator("#game .layer-fill")).to_have_count(1)
    page.click("#check")
    expect(page.locator("#verdict")).to_contain_text("1 mistake: shade")


def test_the_editor_lists_all_errors_completes_tells_and_formats(page):
    write(page, "use sudoku\nsize 4\nr1c1 == oops\nr1c2 == woops\n", "error")
    expect(page.locator("#problems .error")).to_have_count(2)
    write(page, "use   latin\nsize 2\nboard:\n 1 .\n .   .\n", "one")
    page.click("#format")
    expect(page.locator("#text")).to_have_value("use latin\nsize 2\nboard:\n    1 .\n    . .\n")
    corner = page.locator(".letter").bounding_box()
    for line, column, words in ((5, 7, "r2c2: candidates 1"), (1, 6, "Latin")):
        page.mouse.move(
            corner["x"] + (column - 0.5) * corner["width"],
            corner["y"] + (line - 0.5) * corner["height"],
        )
        expect(page.locator("#meaning")).to_contain_text(words)
    page.focus("#text")
    page.keyboard.press("Control+End")
    page.keyboard.type("disti")
    expect(page.locator("#completions")).to_contain_text("distinct")
    page.keyboard.press("Tab")
    assert page.input_value("#text").endswith("\ndistinct")


def test_the_gallery_has_pictures_and_loads_only_what_is_chosen(page):
    before = page.input_value("#text")
    page.click("#examples")
    page.keyboard.type("masyu")
    for key in ("Enter", "ArrowDown", "ArrowDown"):
        page.keyboard.press(key)
    card = page.locator("#cards button:visible")
    expect(card).to_have_text("masyu")
    expect(card.locator("img")).not_to_have_js_property("naturalWidth", 0)
    assert page.input_value("#text") == before
    card.click()
    expect(page.locator("#name")).to_have_text("masyu.puz")


def test_many_solutions_still_differ_somewhere_and_a_paste_shows_its_start(page):
    write(page, "use sudoku\nsize 9", "several")
    expect(page.locator("#board .differs").first).to_be_attached()
    page.focus("#text")
    page.keyboard.insert_text("  # " + "long " * 80)
    page.wait_for_timeout(100)
    assert page.evaluate("document.getElementById('editor').scrollLeft") == 0


def test_black_and_white_stones_differ_in_the_dark(page):
    open_example(page, "yin-yang")
    page.click("#theme")
    page.click("[data-tool=solution]")
    expect(page.locator("#board .black-stone").first).to_be_attached()
    script = "found => [...new Set(found.map(each => getComputedStyle(each).fill))].sort()"
    for stones in ("#board [data-layer=value] circle", "#board :is(.black-stone, .white-stone)"):
        assert page.locator(stones).evaluate_all(script) == ["rgb(0, 0, 0)", "rgb(255, 255, 255)"]


@pytest.mark.parametrize("name", ["sudoku", "slitherlink"])
@pytest.mark.long
def test_a_phone_shows_check_and_pans_a_zoomed_board(page, name):
    page.set_viewport_size({"width": 360, "height": 640})
    open_example(page, name)
    page.click("#view-play")
    expect(page.locator("#game svg")).to_be_visible()
    expect(page.locator("#check")).to_be_in_viewport(ratio=1)
    page.locator("#game").get_by_text("Zoom").click()
    frame = page.locator("#game .frame")
    expect(frame).to_have_css("touch-action", "auto")
    box = frame.bounding_box()
    page.mouse.move(box["x"] + 200, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 60, box["y"] + 100, steps=5)
    page.mouse.up()
    assert (
        frame.evaluate("frame => frame.scrollLeft") > 100
        and not page.locator("#game .edge").count()
    )


def test_watching_does_not_call_any_answer_the_best(page):
    open_example(page, "knapsack")
    page.click("#view-watch")
    expect(page.locator("#time")).not_to_have_attribute("max", "0")
    page.locator("#time").press("End")
    expect(page.locator(".event").first).to_contain_text("need not be the best")
