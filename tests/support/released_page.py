"""What a release's page stores in a browser. With the release installed, in its checkout:

    PYTHONPATH=tests/support:benchmarks python -P -m released_page tests/released/page/COMMIT.json

A record has the storage after a draft, a second text and three moves; that text's link; and for
each example, the key under which its game is stored, by the page and by the file to play in.
"""

import json
import shutil
import sys
from pathlib import Path

from browsing import FILE, OFFLINE, cell, click, expect_status, open_example, write
from playwright.sync_api import expect, sync_playwright
from serving import serving
from shortcuts import EXAMPLES, ROOT

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.web.drawing import drawing

DRAFT = "# An earlier draft\nuse latin\nboard:\n  1 .\n  . .\n"
TEXT = "# Half played\nuse latin\nboard:\n  1 2 .\n  . . 1\n  . . .\n"
_KEYS = """async grids => {
    const { keyOf } = await import("./progress.js");
    return Object.fromEntries(Object.entries(grids).map(([name, grid]) => [name, keyOf(grid)]));
}"""


def game_keys(page, texts):
    """Returns the key of each text that has a grid."""
    grids = {name: drawing(model_of(puzzle_dsl.loads(t)))["grid"] for name, t in texts.items()}
    return page.evaluate(_KEYS, json.loads(json.dumps({k: v for k, v in grids.items() if v})))


def record_of(page, address):
    page.goto(address)
    expect_status(page, "one")
    write(page, DRAFT, "one")
    open_example(page, "masyu")
    write(page, TEXT, "one")
    page.click("#view-play")
    expect(page.locator("#game svg")).to_be_visible()
    click(page, cell(1, 3))
    page.keyboard.press("3")
    click(page, cell(2, 1))
    page.click("#pencil")
    for key in "23":
        page.keyboard.press(key)
    page.wait_for_url("**/#view=play*")
    storage = page.evaluate("({ ...localStorage })")
    texts = {str(path.relative_to(ROOT)): path.read_text() for path in EXAMPLES}
    return {
        "storage": {key.replace(str(FILE), "{file}"): each for key, each in storage.items()},
        "link": page.url.removeprefix(address),
        "game keys": game_keys(page, texts),
    }


if __name__ == "__main__":
    with serving(FILE) as (url, _), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        record = record_of(browser.new_page(), url)
    Path(sys.argv[1]).write_text(json.dumps(record, indent=1) + "\n")
