"""Playing and sharing, in Chromium."""

import base64
import zlib

import pytest
from browsing import FILE, cell, click, drag, expect_status, point, write
from playwright.sync_api import expect
from shortcuts import ROOT, solutions

import puzzle_dsl

# The one loop goes round the first two cells of the top row.
SLITHERLINK = "use slitherlink\nboard:\n  3 3 1\n  1 1 .\n  . 0 .\n"


def play(page, text):
    write(page, text, "one")
    page.click("#view-play")
    expect(page.locator("#game svg")).to_be_visible()


def expect_verdict(page, text):
    expect(page.locator("#verdict")).to_contain_text(text)


def test_a_slitherlink_with_one_mistake_and_one_hint(page):
    play(page, SLITHERLINK)
    drag(page, (2, 0), (0, 0), (0, 4))
    click(page, (3, 6))
    page.click("#check")
    expect_verdict(page, "1 mistake")
    expect(page.locator('#game [data-at="3 6"] .dead')).to_have_count(1)
    page.get_by_role("button", name="Take away").click()
    page.click("#check")
    expect_verdict(page, "No mistakes")
    page.click("#hint")
    page.get_by_role("button", name="Write it in").click()
    page.click("#check")
    expect_verdict(page, "No mistakes")
    marks = page.locator("#game .edge, #game .no-edge")
    count = marks.count()
    assert count > 3
    page.reload()
    expect(marks).to_have_count(count)
    drag(page, (0, 4), (2, 4), (2, 0))
    expect_verdict(page, "Finished")
    page.click("#undo")
    expect_verdict(page, "Drag to draw")


def test_values_and_pencil_marks_by_keys_and_by_touch(page):
    play(page, "use latin\nboard:\n  1 .\n  . .\n")
    page.touchscreen.tap(*point(page, cell(1, 2)))
    page.tap("#pencil")
    for value in "12":
        page.locator("#values").get_by_text(value).tap()
    expect(page.locator("#game [data-at=r1c2] .pencil")).to_have_text(["1", "2"])
    page.tap("#pencil")
    for key in ("2", "ArrowDown", "2", "ArrowLeft", "2"):
        page.keyboard.press(key)
    page.click("#hint")
    expect_verdict(page, "1 mistake: r2c2")
    click(page, cell(2, 2))
    page.keyboard.press("1")
    expect_verdict(page, "Finished")


def test_shading_needs_no_marks_in_the_white_cells(page):
    text = (ROOT / "examples" / "nurikabe.puz").read_text()
    play(page, text)
    rows = puzzle_dsl.loads(text).solve().solution["grid"]
    for r, row in enumerate(rows, 1):
        for c in [c for c, value in enumerate(row, 1) if value == "black"]:
            click(page, cell(r, c))
    expect_verdict(page, "Finished")


def fragment(text):
    return "#puz=" + base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def link_for(page, target):
    page.click("#share")
    page.select_option("#target", target)
    expect(page.locator("#copy")).to_be_enabled()
    link = page.input_value("#link")
    page.keyboard.press("Escape")
    return link


def test_a_link_reopens_the_puzzle_for_somebody_else(page, browser):
    write(page, text := SLITHERLINK + "# café ♥\n", "one")
    for link, view in ((link_for(page, "play"), "#playing"), (page.url, "#write")):
        with browser.new_context() as stranger:
            other = stranger.new_page()
            other.goto(link)
            expect(other.locator(f"{view} svg")).to_be_visible()
            assert other.input_value("#text") == text


def test_a_link_reads_no_file_even_after_an_edit_and_a_reload(page, address):
    text = 'use "unconstrained.puz"\n'
    write(page, text, "several")
    page.goto(address + fragment(text + "\n"))
    expect_status(page, "error")
    page.fill("#text", text)
    page.reload()
    expect_status(page, "error")
    expect(page.locator("#problems")).to_contain_text("file")


@pytest.mark.parametrize(
    ("ending", "message"),
    [(fragment(" " * 5_000_000), "too long"), (fragment(SLITHERLINK)[:-9], "damaged")],
    ids=["long", "cut"],
)
def test_a_bad_link_is_refused_and_loses_nothing(page, address, ending, message):
    page.goto(address + ending)
    expect(page.locator("#notice")).to_contain_text(message)
    assert page.input_value("#text") == FILE.read_text()


def test_an_export_says_what_it_loses(page):
    write(page, "use sudoku\nuse thermometer\nsize 4\nthermo(r1c1, r1c2)", "several")
    page.click("#share")
    page.select_option("#target", "sudokupad")
    expect(page.locator("#share-message")).to_contain_text("solution")


def test_exports_read_back_or_are_refused_by_name(page):
    page.click("#share")
    page.select_option("#target", "fpuzzles")
    expect(page.locator("#share-message")).to_contain_text("futoshiki")
    page.keyboard.press("Escape")
    killer = (ROOT / "examples" / "killer.puz").read_text()
    for text, target in ((killer, "sudokupad"), (killer, "fpuzzles"), (SLITHERLINK, "puzzlink")):
        write(page, text, "one")
        assert solutions(link_for(page, target)) == solutions(text)
