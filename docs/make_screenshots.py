"""Retakes the pictures of page.md in Chromium.

Run it with the package and its test extra installed: python -P docs/make_screenshots.py
"""

from __future__ import annotations

import shutil
import sys
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

DOCS = Path(__file__).parent
sys.path += [str(DOCS.parent / "tests" / "support"), str(DOCS.parent / "benchmarks")]

from browsing import (  # noqa: E402
    OFFLINE,
    cell,
    click,
    drag,
    expect_status,
    open_example,
    pick,
    start,
    text_drawn,
)
from serving import serving  # noqa: E402

_CAGES = {
    "10": [(1, 1), (1, 2), (1, 3)],
    "17": [(2, 1), (3, 1)],
    "21": [(4, 4), (4, 5), (4, 6), (5, 6)],
    "6": [(8, 7), (9, 7), (9, 8)],
    "15": [(1, 8), (1, 9), (2, 9)],
}
_THERMOMETERS = [[(8, 2), (7, 2), (6, 2), (5, 3)], [(3, 4), (3, 5), (3, 6), (3, 7), (4, 8)]]
_GIVENS = {(2, 5): "3", (5, 5): "7", (6, 9): "9", (7, 5): "1", (9, 1): "4"}


def drawing(page: Page) -> None:
    start(page, "killer", 9, ["thermometer"])
    pick(page, "Thermo")
    for cells in _THERMOMETERS:
        drag(page, *[cell(*each) for each in cells])
        text_drawn(page)
    pick(page, "Type")
    for place, digit in _GIVENS.items():
        click(page, cell(*place))
        page.keyboard.press(digit)
        text_drawn(page)
    pick(page, "Cage")
    for total, cells in _CAGES.items():
        drag(page, *[cell(*each) for each in cells])
        page.keyboard.type(f"{total}\n")
        text_drawn(page)
    expect(page.locator("#status")).to_contain_text("About", ignore_case=True)


def playing(page: Page) -> None:
    open_example(page, "slitherlink")
    page.click("#view-play")
    expect(page.locator("#game svg")).to_be_visible()
    for _ in range(12):
        page.click("#hint")
        page.get_by_role("button", name="Write it in").click()
    page.click("#hint")
    expect(page.get_by_role("button", name="Write it in")).to_be_visible()


def watching(page: Page) -> None:
    open_example(page, "sudoku")
    page.click("#view-watch")
    page.select_option("#pairs", "Forward checking, then with MRV")
    expect(page.locator(".event")).to_contain_text(["The start"] * 2)
    for _ in range(60):
        page.click("#step")


if __name__ == "__main__":
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    example = DOCS.parent / "examples" / "futoshiki.puz"
    with serving(example) as (address, _), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        for name, scene in {"page": drawing, "play": playing, "watch": watching}.items():
            page = browser.new_page(viewport={"width": 1280, "height": 800})
            page.goto(address)
            expect_status(page, "one")
            scene(page)
            page.screenshot(path=DOCS / f"{name}.png")
            page.close()
