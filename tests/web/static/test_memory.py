"""A reload shows the last edit, whether the storage or the address has it."""

from browsing import write
from playwright.sync_api import expect

FIRST = "use latin\nboard:\n  . .\n  . .\n"
LAST = FIRST + "# more\n"


def address_after_writing(page, text):
    """The arguments of `history.replaceState` that bring this address back."""
    before = page.url
    write(page, text, "several")
    expect(page).not_to_have_url(before)
    return page.evaluate("[history.state, '', location.hash]")


def test_a_reload_that_overtakes_the_address(page):
    stale = address_after_writing(page, FIRST)
    address_after_writing(page, LAST)
    page.evaluate("stale => history.replaceState(...stale)", stale)
    page.reload()
    expect(page.locator("#name")).to_contain_text("(edited)")
    expect(page.locator("#text")).to_have_value(LAST)


def test_a_reload_with_the_storage_full(page):
    page.on("dialog", lambda dialog: dialog.accept())
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    address_after_writing(page, LAST)
    page.reload()
    expect(page.locator("#text")).to_have_value(LAST)


def test_a_reload_with_the_storage_cleared(page):
    address_after_writing(page, LAST)
    page.evaluate("localStorage.clear(); sessionStorage.clear()")
    page.reload()
    expect(page.locator("#text")).to_have_value(LAST)
