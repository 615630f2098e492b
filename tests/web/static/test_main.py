"""The page's text, tools and Watch view, in Chromium."""

import re
from xml.etree import ElementTree

from browsing import FILE, downloaded, expect_counters, marks_in, open_example, open_work, write
from playwright.sync_api import expect
from shortcuts import ENDLESS, ROOT, solutions

import puzzle_dsl


def test_the_status_follows_the_text(page):
    assert page.input_value("#text") == FILE.read_text()
    write(page, "use latin\nboard:\n  1 1\n  . .", "none")
    expect(page.locator("#board .ring.clash")).to_have_count(2)
    expect(page.locator("#editor mark")).to_have_text(["1", "1"])
    write(page, "use latin\nboard:\n  . .\n  . .", "several")
    expect(page.locator("#board .differs")).to_have_count(4)
    write(page, "use latin\nboard:\n  . .\n  . 7", "error")
    expect(page.locator("#problems")).to_contain_text("Line 4, column 5")
    expect(page.locator("#editor mark")).to_have_text("7")


def test_candidates_explanation_and_crosscheck(page):
    write(page, "use futoshiki\nboard:\n  . < .   .\n  .   .   .\n  .   .   .", "several")
    page.click("[data-tool=candidates]")
    expect(marks_in(page, "r1c1")).to_have_text(["1", "2"])
    expect(marks_in(page, "r1c3")).to_have_text(["1", "2", "3"])
    page.click("[data-tool=crosscheck]")
    expect(page.locator("#details tr")).to_contain_text(["6 solutions"] * 4)
    write(page, FILE.read_text(), "one")
    page.click("[data-tool=explain]")
    for step in puzzle_dsl.load(FILE).explain(3).steps:
        expect(page.locator(".sentence")).to_contain_text(step.text)
        assert page.get_attribute("#board .cause", "d").count("M") == len(step.cells)
        page.get_by_role("button", name="Next").click()


def test_a_reload_loses_nothing_and_nor_does_an_example(page):
    write(page, text := "use latin\nsize 2  # mine", "several")
    page.click("[data-tool=solution]")
    page.reload()
    expect(page.locator("#text")).to_have_value(text)
    expect(page.locator("[data-tool=solution]")).to_have_attribute("aria-pressed", "true")
    open_example(page, "kakuro")
    expect(page.locator("#text")).to_have_value((ROOT / "examples" / "kakuro.puz").read_text())
    open_work(page, FILE.name)
    expect(page.locator("#text")).to_have_value(text)


def test_other_formats_come_in_and_puz_and_svg_go_out(page, tmp_path):
    table = "1,,,\n,,2,\n,3,,\n,,,4\n"
    (tmp_path / "sheet.csv").write_text(table, "utf-16")
    page.set_input_files("#file", tmp_path / "sheet.csv")
    expect(page.locator("#text")).to_have_value(table)
    text = downloaded(page, "#save-puz")
    assert text.startswith("use sudoku")
    assert solutions(text) == solutions(table) != []
    for button, numbers in (("#save-svg", 4), ("#save-answer", 16)):
        assert (
            len(ElementTree.fromstring(downloaded(page, button)).findall(".//{*}text")) == numbers
        )
    page.click("#to-puz")
    expect(page.locator("#text")).to_have_value(text)


def test_a_hard_puzzle_freezes_nothing(page):
    with page.expect_request(re.compile("api/solve")) as hard:
        page.fill("#text", ENDLESS)
    write(page, "use latin\nsize 1", "one")
    assert "ABORTED" in hard.value.failure


def test_a_puzzles_words_stay_text(page):
    words = "<img src=x onerror=alert(1)>"
    text = (
        f'use latin\nsize 2  # {words}\ndraw("note", r1c1, "{words}")\nr1c1 < r1c2  # "{words}"\n'
    )
    write(page, text, "one")
    expect(page.locator("#board")).to_contain_text(words)
    page.click("[data-tool=explain]")
    expect(page.locator(".sentence")).to_be_visible()
    assert page.locator("main img").count() == 0
    write(page, f'require false, "{words}"\nvar x in 1..2', "error")
    expect(page.locator("#problems")).to_contain_text(words)
    assert page.locator("main img").count() == 0


def watch(page, example, pair):
    open_example(page, example)
    page.click("#view-watch")
    page.select_option("#pairs", pair)
    expect(page.locator(".event")).to_contain_text(["The start"] * 2)
    return puzzle_dsl.load(ROOT / "examples" / f"{example}.puz")


def test_gac_beside_sgac_ends_on_the_engines_figures(page):
    puzzle = watch(page, "sudoku-hard", "GAC and SGAC")
    page.click("#step")
    expect(page.locator(".event").first).to_contain_text("loses")
    assert page.locator(".run .struck").count() > 0
    page.press("#time", "End")
    reports = [puzzle.propagate(level) for level in ("gac", "sgac")]
    expect_counters(page, "removed", [report.removed for report in reports])
    expect_counters(page, "assigned", [report.assigned for report in reports])
    page.click("#reset")
    expect_counters(page, "removed", [0, 0])


def test_a_search_plays_to_its_end(page):
    puzzle = watch(page, "sudoku", "Forward checking, then with MRV")
    page.press("#speed", "End")
    page.click("#play")
    expect(page.locator(".event")).to_contain_text(["Solved, after"] * 2)
    expect(page.locator("#play")).to_have_text("Play")
    runs = [puzzle.solve(propagation="fc", var_order=order).stats for order in ("input", "mrv")]
    expect_counters(page, "nodes", [stats["nodes"] for stats in runs])
    expect_counters(page, "conflicts", [stats["conflicts"] for stats in runs])


def test_the_keyboard_reaches_the_tools_and_reads_the_cells(page):
    page.click("#rules summary")
    page.focus("#text")
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(marks_in(page, "r1c2")).to_have_count(1)
    for key in ("Tab", "Tab", "Tab", "Tab", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    value = puzzle_dsl.load(FILE).solve().solution["grid"][0][1]
    expect(page.locator("#board .caption")).to_contain_text(f"r1c2: {value}")


def test_a_narrow_dark_window_holds_a_large_grid(page):
    light = page.evaluate("getComputedStyle(document.body).backgroundColor")
    page.set_viewport_size({"width": 360, "height": 700})
    page.emulate_media(color_scheme="dark")
    open_example(page, "sudoku-25")
    expect(page.locator("#board [data-at]")).to_have_count(625)
    expect(page.locator("body")).not_to_have_css("background-color", light)
    for view in ("#view-watch", "#view-play", "#view-write"):
        page.click(view)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_model_with_no_grid_is_watched(page):
    puzzle = watch(page, "queens", "Forward checking, then with MRV")
    page.click("#step")
    expect(page.locator(".event").first).to_contain_text("[1] = 1")
    page.press("#time", "End")
    runs = [puzzle.solve(propagation="fc", var_order=order).stats for order in ("input", "mrv")]
    expect_counters(page, "nodes", [stats["nodes"] for stats in runs])


def test_a_loop_is_drawn_by_the_solution_and_by_the_steps(page):
    open_example(page, "slitherlink")
    puzzle = puzzle_dsl.load(ROOT / "examples" / "slitherlink.puz")
    lines = str(puzzle.solve().solution["borders"]).count("1")
    page.click("[data-tool=solution]")
    expect(page.locator("#board .edge")).to_have_count(lines)
    page.click("[data-tool=explain]")
    expect(page.locator("#board .target").first).to_be_attached()
    page.press(".stepper input", "End")
    expect(page.locator("#board .edge")).to_have_count(lines)


def test_a_layer_is_drawn_with_the_solution(page):
    open_example(page, "doublers")
    expect(page.locator("#board .layer-stone")).to_have_count(0)
    page.click("[data-tool=solution]")
    expect(page.locator("#board .layer-stone")).to_have_count(9)
    expect(page.locator("#board .layer-text")).to_have_count(81)
