"""What a user does on the page. A site is (y, x) in half cells: (1, 1) is the first cell."""

from pathlib import Path

import pytest
from playwright.sync_api import expect
from shortcuts import CASES

FILE = CASES / "futoshiki-4.puz"
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_ON_SCREEN = """([y, x]) => {
    const matrix = document.querySelector("main:not([hidden]) .frame > svg").getScreenCTM();
    const point = new DOMPoint(20 * x, 20 * y).matrixTransform(matrix);
    return [point.x, point.y];
}"""
_REPLACE_ALL = """text => {
    document.activeElement.select();
    document.execCommand("insertText", false, text);
}"""

expect.set_options(timeout=30_000)


def expect_status(page, state):
    expect(page.locator("#status")).to_have_attribute("data-state", state)


def write(page, text, state):
    """As one insertion. In Firefox, `fill` types each key, and the editor then indents."""
    page.focus("#text")
    page.evaluate(_REPLACE_ALL, text)
    expect_status(page, state)


def marks_in(page, cell):
    return page.locator(f"#board [data-at={cell}] text")


def a_download(page):
    if page.context.browser.browser_type.name != "chromium":
        pytest.skip("Playwright is not told of Firefox's downloads")
    return page.expect_download()


def downloaded(page, button):
    with a_download(page) as download:
        page.click(button)
    return Path(download.value.path()).read_text()


def cell(row, column):
    return 2 * row - 1, 2 * column - 1


def point(page, site):
    return page.evaluate(_ON_SCREEN, list(site))


def click(page, site):
    page.mouse.click(*point(page, site))


def drag(page, *sites):
    page.mouse.move(*point(page, sites[0]))
    page.mouse.down()
    for site in sites[1:]:
        page.mouse.move(*point(page, site))
    page.mouse.up()


def pick(page, tool):
    page.locator("#tools").get_by_role("button", name=tool, exact=True).click()


def text_drawn(page):
    """Once every gesture has had its answer."""
    expect(page.locator(".sketch")).to_have_count(0)
    return page.input_value("#text")


def open_example(page, name):
    page.click("#examples")
    page.locator("#cards").get_by_role("button", name=name, exact=True).first.click()


def open_work(page, name):
    page.click("#examples")
    page.locator("#work .link", has_text=name).first.click()


def start(page, kind, size, variants=(), button="Blank grid"):
    page.click("#new")
    page.select_option("[name=kind]", kind)
    page.fill("[name=height]", str(size))
    if variants:
        page.click("#new-form summary")
    for name in variants:
        page.get_by_label(name, exact=True).check()
    page.get_by_role("button", name=button).click()
    expect(page.locator("#name")).to_contain_text(f"{kind}.puz (edited)")
    expect(page.locator("#board.stale")).to_have_count(0)


def expect_counters(page, name, values):
    expect(page.locator(f"[data-count={name}]")).to_have_text([f"{value:,}" for value in values])
