"""`rules`: the library."""

from __future__ import annotations

import json
import re
from argparse import Namespace
from itertools import takewhile

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.dsl.rule_sets import library_name, library_names, library_text, no_such_rule_set


def show_rules(arguments: Namespace, terminal: Terminal) -> None:
    names, name = library_names(), None
    if arguments.name is not None:
        name = library_name(arguments.name.removesuffix(".puz"))
        found = [each for each in names if _speaks_of(each, arguments.name)]
        if name is None and not found:
            raise PuzzleError(no_such_rule_set(arguments.name))
        names = found if name is None else [name]
    width = max(map(len, names))
    for each in names:
        text = library_text(each)
        about = text.partition("\n")[0].removeprefix("# ")
        shown = each.replace("_", "-")
        if arguments.json:
            terminal.write(json.dumps({"name": shown, "about": about, "text": text}) + "\n")
        else:
            terminal.write(text if name else f"{shown:{width}}  {about}\n")


def _speaks_of(name: str, query: str) -> bool:
    """Whether each term of the query is in the rule set's name or its opening comment."""
    opening = takewhile(lambda line: line.startswith("#"), library_text(name).split("\n"))
    text = " ".join([name, *opening]).casefold()
    return all(term in text for term in re.split(r"[-_\s]+", query.casefold()))
