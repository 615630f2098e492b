"""The parser's tables."""

import pytest

from puzzle_dsl.dsl.syntax import tables


def test_the_parser_comes_from_the_tables_that_the_build_saved(monkeypatch):
    made = tables._made_from(tables._grammar())
    monkeypatch.setattr(tables, "_made_from", lambda _: pytest.fail("the tables were made anew"))
    assert tables.load_tables()["rules"] == made["rules"]
