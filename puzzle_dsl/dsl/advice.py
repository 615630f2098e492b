"""The ends of error messages that name the way out: a rule set to use, or our name for a thing."""

from __future__ import annotations

import re
from typing import Final

from puzzle_dsl.dsl.rule_sets import library_names, library_text

_DISTINCT: Final = "write distinct(...)"
_RANGE: Final = "a range is written 1..9, with both ends included"
_INDEX: Final = "write index(xs, value)"
# Other languages' names, in lower case and without underscores.
_OUR_WAY: Final = {
    "alldifferent": _DISTINCT,
    "alldiff": _DISTINCT,
    "alldistinct": _DISTINCT,
    "addalldifferent": _DISTINCT,
    "different": _DISTINCT,
    "unique": _DISTINCT,
    "range": _RANGE,
    "xrange": _RANGE,
    "forall": "write all(... for x in xs), or a line 'for x in xs: ...'",
    "exists": "write any(... for x in xs)",
    "power": "write a ** b",
    "indexof": _INDEX,
    "find": _INDEX,
    "element": "write xs[i]; the index may be a variable",
    "channel": "write inverse(xs, ys)",
    "print": "to show a value with each solution, write: output name = ...",
    "mod": "write a % b",
    "length": "write len(...)",
    "prod": "write product(...)",
    "set": "a set of fixed numbers is written {1, 2}; for no repeats, write distinct(...)",
}


def _use_for(pattern: str) -> str:
    """The advice to use each rule set that has a line which starts with the pattern."""
    names = [name for name in library_names() if re.search(f"(?m)^{pattern}", library_text(name))]
    lines = [f"'use {name.replace('_', '-')}'" for name in names]
    return f"; it comes with {' or '.join(lines)}" if lines else ""


def advice_for_name(name: str) -> str:
    our_way = _OUR_WAY.get(name.lower().replace("_", ""))
    return f"; {our_way}" if our_way else _use_for(rf"rule {re.escape(name)}\(")


def advice_for_mark(mark: str) -> str:
    return _use_for(f'clue edge "{re.escape(mark)}"')


def advice_for_picture(name: str) -> str:
    if name in library_names() and "clue margin" in library_text(name):
        return f"; it comes with 'use {name.replace('_', '-')}'"
    return _use_for(f"clue region {re.escape(name)} ")
