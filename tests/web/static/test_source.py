"""A text that is replaced in the editor stays among the kept ones, and so does each of a list."""

import shutil
import subprocess

import pytest
from browsing import a_download, downloaded, expect_status, write
from playwright.sync_api import expect

OLD = "use latin\nboard:\n  1 2 .\n  . . 1\n  . . .\n"
NEW = "use sudoku"
LINES = "1..4.41.2..3.32.\n.2.44.1..1.33.2.\n12.4.41.2..3.32.\n"
_KEPT = """Object.keys(localStorage).filter((key) => key.startsWith("puzzle-dsl work "))
    .map((key) => JSON.parse(localStorage[key]).text).sort()"""


def press(*keys):
    return lambda page: [page.keyboard.press(key) for key in keys]


def compose(page):
    if page.context.browser.browser_type.name != "chromium":
        pytest.skip("only Chromium can be told to compose")
    page.keyboard.press("Control+a")
    session = page.context.new_cdp_session(page)
    session.send("Input.imeSetComposition", {"text": "u", "selectionStart": 1, "selectionEnd": 1})
    session.send("Input.insertText", {"text": "u"})
    page.keyboard.press("Backspace")


def reload_empty(page):
    press("Control+a", "Delete")(page)
    page.reload()
    expect(page.locator("#name")).to_contain_text("edited")
    page.focus("#text")


WAYS = {
    "type over": press("Control+a"),
    "delete": press("Control+a", "Delete"),
    "cut": press("Control+a", "Control+x"),
    "enter": press("Control+a", "Enter", "Backspace"),
    "all but the last letter": press("Control+a", "Shift+ArrowLeft", "Delete", "Delete"),
    "letter by letter": press("Control+End", *["Backspace"] * len(OLD)),
    "compose": compose,
    "reload between": reload_empty,
}


def test_any_way_of_replacing_the_text_keeps_it(page):
    kept = []
    for number, (name, way) in enumerate(WAYS.items()):
        page.focus("#text")
        page.keyboard.press("Control+a")
        page.keyboard.insert_text(old := OLD.replace("latin", f"latin#{number}")[:-2])
        way(page)
        page.keyboard.type(NEW)
        expect(page.locator("#text")).to_have_value(NEW)
        kept += [old, NEW]
        assert page.evaluate(_KEPT) == sorted(kept), name


def test_small_edits_stay_one_text_and_undo_brings_a_replaced_one_back(page):
    write(page, OLD, "one")
    press("Control+End", "Backspace", "Backspace", "2", "Enter")(page)
    edited = page.input_value("#text")
    assert page.evaluate(_KEPT) == [edited] != [OLD]
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(NEW)
    page.keyboard.press("Control+z")
    expect(page.locator("#text")).to_have_value(edited)
    assert page.evaluate(_KEPT) == [edited, NEW]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not installed")
def test_a_booklet_has_every_puzzle_of_a_list_and_a_download_says_that_it_has_one(page):
    write(page, LINES, "one")
    assert downloaded(page, "#save-puz").count("board:") == 1
    expect(page.locator("#notice")).to_have_text("That is only puzzle 1 of the 3 in the text.")
    write(page, f"{OLD}---\n{OLD}", "one")
    page.click("#examples")
    for box in page.locator("#work [type=checkbox]").all():
        box.check()
    with a_download(page) as download:
        page.click("#booklet")
    command = ["pdftotext", download.value.path(), "-"]
    assert "5 puzzles" in subprocess.run(command, capture_output=True, text=True).stdout


def test_each_of_several_dropped_files_is_kept(page):
    page.evaluate(
        """(texts) => {
            const dataTransfer = new DataTransfer();
            texts.forEach((text, at) => dataTransfer.items.add(new File([text], `${at}.puz`)));
            dispatchEvent(new DragEvent("drop", { dataTransfer }));
        }""",
        [LINES, OLD],
    )
    expect(page.locator("#notice")).to_contain_text("under Puzzles")
    expect_status(page, "one")
    assert page.evaluate(_KEPT) == [LINES, OLD]
