"""`rules`: the library."""

from __future__ import annotations

import json
from argparse import Namespace

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.dsl.rule_sets import library_name, library_names, library_text, no_such_rule_set


def show_rules(arguments: Namespace, terminal: Terminal) -> None:
    names = library_names()
    if arguments.name is not None:
        name = library_name(arguments.name.removesuffix(".puz"))
        if name is None:
            raise PuzzleError(no_such_rule_set(arguments.name))
        names = [name]
    width = max(map(len, names))
    for name in names:
        text = library_text(name)
        about = text.partition("\n")[0].removeprefix("# ")
        shown = name.replace("_", "-")
        if arguments.json:
            terminal.write(json.dumps({"name": shown, "about": about, "text": text}) + "\n")
        else:
            terminal.write(text if arguments.name else f"{shown:{width}}  {about}\n")
