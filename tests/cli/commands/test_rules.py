"""`rules`."""

from shortcuts import (
    run,
)


def test_rules_lists_and_prints():
    assert "futoshiki" in run("rules").stdout
    assert 'clue edge "<" (a, b): a < b' in run("rules", "Futoshiki").stdout
