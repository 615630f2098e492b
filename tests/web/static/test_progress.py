"""What a released page has stored in a browser, or put in a link, still opens whole."""

import json

import pytest
from browsing import FILE, expect_status, open_work
from playwright.sync_api import expect
from released_page import TEXT, game_keys
from shortcuts import ROOT, sampled

RELEASES = [path.stem for path in sorted(ROOT.glob("tests/released/page/*.json"))]


def record_of(release, folder="page"):
    return json.loads((ROOT / "tests" / "released" / folder / f"{release}.json").read_text())


@pytest.mark.parametrize("release", sampled(RELEASES[::-1]))
def test_the_text_its_drafts_and_the_game_come_back(page, address, release):
    stored = {k.format(file=FILE): v for k, v in record_of(release)["storage"].items()}
    page.goto(f"{address}icon.svg")  # the same origin, with no script that writes to the storage
    page.evaluate("stored => (sessionStorage.clear(), Object.assign(localStorage, stored))", stored)
    page.goto(address)
    expect(page.locator("#game [data-at=r1c3]")).to_have_text("3")
    expect(page.locator("#game [data-at=r2c1] .pencil")).to_have_text(["2", "3"])
    assert page.input_value("#text") == TEXT
    page.click("#view-write")
    open_work(page, "An earlier draft")
    assert page.input_value("#text").startswith("# An earlier draft")


@pytest.mark.parametrize("release", sampled(RELEASES[::-1]))
def test_a_link_opens(page, address, release):
    page.goto("about:blank")
    page.goto(address + record_of(release)["link"])
    expect(page.locator("#game svg")).to_be_visible()
    assert page.input_value("#text") == TEXT
    page.click("#view-write")
    expect_status(page, "one")


@pytest.mark.parametrize("release", sampled(RELEASES[::-1]))
def test_each_game_is_found_under_its_key(page, release):
    """The key is a hash of the drawing, so a change to the SVG would lose every saved game."""
    keys, texts = record_of(release)["game keys"], record_of(release, ".")["puzzles"]
    found = game_keys(page, {name: texts[name] for name in keys})
    for name, key in keys.items():  # the first release's keys have the drawing's part alone
        assert f" {key} " in f" {found[name]} ", name
