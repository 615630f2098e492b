"""No work is lost: texts, games in two tabs, downloads, and a game in a file of its own."""

import re

import pytest
from browsing import (
    a_download,
    cell,
    click,
    downloaded,
    drag,
    expect_status,
    open_example,
    open_work,
    start,
    write,
)
from playwright.sync_api import expect
from shortcuts import ROOT, run

LATIN = "use latin\nboard:\n  1 2 .\n  . . 1\n  . . .\n"


def second_tab(page, address):
    other = page.context.new_page()
    other.goto(address)
    return other


def play(page, where, key):
    click(page, cell(*where))
    page.keyboard.press(key)


@pytest.mark.long
def test_work_stays_until_it_is_deleted_and_a_blank_grid_takes_no_place(page):
    write(page, f"# Mine\n{LATIN}", "one")
    for _ in range(6):
        start(page, "sudoku", 4)
    page.reload()
    expect(page.locator("#text")).to_have_value(re.compile("sudoku"))  # the buttons work by then
    page.click("#examples")
    expect(page.locator("#work li")).to_have_count(1)
    page.click("#work .link")
    expect(page.locator("#text")).to_have_value(f"# Mine\n{LATIN}")
    page.on("dialog", lambda dialog: dialog.accept())
    page.click("#examples")
    page.get_by_role("button", name="Delete").click()
    expect(page.locator("#work li")).to_have_count(0)


@pytest.mark.long
def test_two_tabs_that_edit_one_text_both_keep_theirs(page, address):
    write(page, LATIN, "one")
    other = second_tab(page, address)
    write(other, f"# There\n{LATIN}", "one")
    write(page, f"# Here\n{LATIN}", "one")
    open_work(page, "# There")
    open_work(page, "# Here")
    expect(page.locator("#text")).to_have_value(f"# Here\n{LATIN}")


def two_tabs_playing(page, address):
    write(page, LATIN, "one")
    page.click("#view-play")
    expect(page.locator("#game svg")).to_be_visible()
    other = second_tab(page, address)
    expect(other.locator("#game svg")).to_be_visible()
    return page, other


def expect_entries(tabs, entries):
    for tab in tabs:
        expect(tab.locator("#game .value")).to_have_text(entries)


@pytest.mark.parametrize(
    ("where", "keys", "entries"),
    [
        ((1, 3), ["3"], ["3", "2", "3"]),
        ((3, 1), ["Delete"], ["2"]),
        ((1, 3), ["3", "Delete"], ["2", "3"]),
        ((1, 3), ["3", "1"], ["1", "2", "3"]),
    ],
    ids=["entered", "erased", "taken back", "changed"],
)
@pytest.mark.long
def test_a_busy_tab_loses_no_move_of_another(page, address, where, keys, entries):
    tabs = _, busy = two_tabs_playing(page, address)
    play(page, (3, 1), "3")
    expect_entries(tabs, ["3"])
    click(page, cell(*where))
    click(busy, cell(2, 1))
    busy.evaluate("setTimeout(() => { for (const end = Date.now() + 600; Date.now() < end; ); })")
    for key in keys:
        page.keyboard.press(key)
    busy.keyboard.press("2")
    expect_entries(tabs, entries)


@pytest.mark.long
def test_two_tabs_share_a_game_and_two_rules_do_not(page, address):
    tabs = _, other = two_tabs_playing(page, address)
    play(page, (1, 3), "3")
    play(other, (2, 1), "2")
    expect_entries(tabs, ["3", "2"])
    for text, entries in ((LATIN + "r3c3 > 1\n", 0), (f"# A comment\n{LATIN}", 2)):
        page.click("#view-write")
        write(page, text, "one")
        page.click("#view-play")
        expect(page.locator("#game svg")).to_be_visible()
        expect(page.locator("#game .value")).to_have_count(entries)


def test_a_download_waits_for_the_last_gesture(page):
    write(page, "use latin\nsize 3\n", "several")
    held = []
    page.route("**/api/edit*", lambda route: held.append(route))
    play(page, (2, 2), "3")
    with a_download(page) as download:
        page.click("#save-puz")
        page.wait_for_timeout(200)
        held[0].continue_()
    assert ". 3 ." in download.value.path().read_text()


def test_generated_puzzles_make_a_booklet(page):
    page.click("#new")
    page.fill("[name=height]", "4")
    page.fill("[name=number]", "3")
    page.get_by_role("button", name="Generate").click()
    expect(page.locator("#work :checked")).to_have_count(3)
    with a_download(page) as download:
        page.click("#booklet")
    assert download.value.path().read_bytes().startswith(b"%PDF")


@pytest.fixture
def offline(browser, tmp_path):
    """Opens what `convert --to html` writes."""
    page, faults = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: faults.append(error))

    def opened(text):
        (tmp_path / "p.html").write_text(run("convert", "-", "--to", "html", stdin=text).stdout)
        page.goto((tmp_path / "p.html").as_uri())
        return page

    yield opened
    page.context.close()
    assert faults == []


def test_a_file_plays_with_no_server(offline):
    page = offline(f'title "</title><script>alert(1)</script> é"\n{LATIN}')
    expect(page.locator("h1")).to_have_text("</title><script>alert(1)</script> é")
    page.click("#pencil")
    play(page, (3, 3), "1")
    expect(page.locator("#game .pencil")).to_have_text("1")
    page.click("#pencil")
    play(page, (1, 3), "1")
    page.click("#check")
    expect(page.locator("#verdict")).to_contain_text("1 mistake: r1c3")
    page.reload()
    expect(page.locator("#game .value")).to_have_text("1")
    for where, key in zip([(1, 3), (2, 1), (2, 2), (3, 1), (3, 2), (3, 3)], "323312", strict=True):
        expect(page.locator("#verdict")).not_to_contain_text("Finished")
        play(page, where, key)
    expect(page.locator("#verdict")).to_contain_text("Finished")


def test_a_loop_in_a_file_needs_no_crosses(offline):
    page = offline("use slitherlink\nboard:\n  4 .\n  . 0\n")
    drag(page, (0, 0), (0, 2), (2, 2), (2, 0), (0, 0))
    expect(page.locator("#verdict")).to_contain_text("Finished")


def test_the_page_gives_such_a_file_and_a_loose_puzzle_gets_none(page):
    open_example(page, "doublers")
    expect_status(page, "one")
    assert (
        downloaded(page, "#save-html")
        == run("convert", ROOT / "examples/variants/doublers.puz", "--to", "html").stdout
    )
    assert (
        "several solutions" in run("convert", "-", "--to", "html", stdin="use latin\nsize 2").stderr
    )
