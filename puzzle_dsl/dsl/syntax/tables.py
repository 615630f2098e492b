"""The lexer's and the parser's tables, which Lark makes from the grammar.

Making them, or just importing Lark, takes longer than all the rest of a run. So the build saves
them as plain data, beside the package's own code.
"""

from __future__ import annotations

import marshal
import os
import re
from contextlib import suppress
from typing import Any

GRAMMAR = os.path.join(os.path.dirname(__file__), "grammar.lark")
TABLES = os.path.join(os.path.dirname(__file__), "grammar.tables")


def _grammar() -> str:
    with open(GRAMMAR, encoding="utf-8") as file:
        return file.read()


def save_tables(trees: dict[str, bytes], texts: list[str]) -> None:
    """Save the tables, with the packed trees of files that are parsed already, by their text.

    `texts` are those that the trees refer to by number.
    """
    with open(TABLES, "wb") as file:
        marshal.dump(_made_from(_grammar()) | {"trees": trees, "texts": texts}, file)


def load_tables() -> dict[str, Any]:
    grammar = _grammar()
    with suppress(OSError, EOFError, ValueError, TypeError), open(TABLES, "rb") as file:
        tables: dict[str, Any] = marshal.loads(file.read())
        if tables["grammar"] == grammar:
            return tables
    return _made_from(grammar)


def _made_from(grammar: str) -> dict[str, Any]:
    """The tables. "actions" is a text with a character for each state and symbol, row by row.

    Its code is 0 for an error, `2 * state + 1` to shift, or `2 * rule + 2` to reduce.
    """
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    lark: Any = Lark(grammar, parser="lalr", lexer="basic")
    table = lark.parser.parser.parser.parse_table
    number_of = {rule: number for number, rule in enumerate(lark.rules)}
    # Longest first, so that `==` is not read as two `=`.
    terminals = sorted(lark.terminals, key=lambda each: -each.pattern.max_width)
    keywords = {
        each.pattern.value: str(each.name)
        for each in terminals
        if each.pattern.type == "str" and re.fullmatch("[a-z]+", each.pattern.value)
    }
    rows = [
        {
            str(symbol): 2 * target + 1 if action is Shift else 2 * number_of[target] + 2
            for symbol, (action, target) in table.states[state].items()
        }
        for state in range(len(table.states))
    ]
    symbols = sorted(set().union(*rows))
    return {
        "grammar": grammar,
        "trees": {},
        "texts": [],
        "keywords": keywords,
        "terminals": "|".join(
            f"(?P<{each.name}>{each.pattern.to_regexp()})"
            for each in terminals
            if each.name not in keywords.values()
        ),
        "ignored": [str(name) for name in lark.ignore_tokens],
        "symbols": symbols,
        "actions": "".join(chr(row.get(symbol, 0)) for row in rows for symbol in symbols),
        "rules": [
            (
                str(rule.origin.name),
                str(rule.alias or rule.options.template_source or rule.origin.name),
                [not (each.is_term and each.filter_out) for each in rule.expansion],
                rule.options.expand1 and not rule.alias,
            )
            for rule in lark.rules
        ],
        "start": table.start_states["start"],
        "end": table.end_states["start"],
    }
