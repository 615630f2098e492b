"""A server, and a browser on its page. For Firefox, run `pytest -m firefox`."""

import shutil

import pytest
from browsing import FILE, OFFLINE, expect_status
from playwright.sync_api import sync_playwright
from serving import serving

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FIREFOX = shutil.which("firefox-esr")


@pytest.fixture(scope="module")
def address():
    with serving(FILE, "--time-limit", "1000") as (url, _):
        yield url


@pytest.fixture(
    scope="module", params=["chromium", pytest.param("firefox", marks=pytest.mark.firefox)]
)
def browser(request):
    if not {"chromium": CHROMIUM, "firefox": FIREFOX}[request.param]:
        pytest.skip(f"{request.param} is not installed")
    with sync_playwright() as playwright:
        if request.param == "chromium":
            yield playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        else:  # the channel has it driven by WebDriver BiDi, which needs no patched build
            yield playwright.firefox.launch(executable_path=FIREFOX, channel="moz-firefox")


@pytest.fixture
def page(browser, address):
    """Every test also shows that no script fails, and that nothing else is asked for."""
    page, faults, requests = browser.new_context(has_touch=True).new_page(), [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    expect_status(page, "one")
    yield page
    page.context.close()
    assert faults == []
    assert [url for url in requests if not url.startswith((address, "blob:"))] == []
