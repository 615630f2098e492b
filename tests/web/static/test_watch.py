"""Watching what a plugin has registered."""

import re
import runpy

import pytest
from browsing import expect_counters
from playwright.sync_api import expect
from serving import serving
from shortcuts import CASES

import puzzle_dsl

FILE = CASES / "futoshiki-4.puz"


@pytest.fixture(scope="module")
def address():
    with serving(FILE, "--plugin", CASES / "plugin.py") as (url, _):
        yield url


def choose(page, **settings):
    """Sets the second panel, and goes to the end of both runs."""
    for name, value in settings.items():
        page.locator(f".run [name={name}]").last.select_option(value)
    expect(page.locator(".event")).to_contain_text([re.compile("The start|line")] * 2)
    page.press("#time", "End")
    return page.locator(".event").last


def test_a_plugins_orders_constraints_and_back_end_are_watched(page, registry):
    puzzle = puzzle_dsl.load(FILE)
    page.click("#view-watch")
    page.select_option("#pairs", "Forward checking, then with MRV")
    choose(page, var_order="fewest", value_order="down")
    own = {"var_order": "mrv", "value_order": lambda state, v: state.domain(v)[::-1]}
    runs = [puzzle.solve(propagation="fc"), puzzle.solve(propagation="fc", **own)]
    expect_counters(page, "nodes", [each.stats["nodes"] for each in runs])

    expect(choose(page, backend="mine")).to_contain_text("Solved, by mine")
    expect(page.locator(".run [name=var_order]").last).to_be_hidden()
    expect(page.locator("[data-count=percent]").last).to_have_text("100%")

    choose(page, backend="", constraints="rise")
    rising = runpy.run_path(CASES / "plugin.py")["ends_rise"](puzzle)
    runs[1] = rising.solve(propagation="fc", **own)
    assert runs[1].stats["nodes"] != puzzle.solve(propagation="fc", **own).stats["nodes"]
    expect_counters(page, "nodes", [each.stats["nodes"] for each in runs])
    expect(choose(page, constraints="", var_order="breaks")).to_contain_text("line 21: in breaks")
