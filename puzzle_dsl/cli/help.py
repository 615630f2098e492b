"""Two lengths of help: `--help` for most people, and `--help-all`."""

from __future__ import annotations

import os
from argparse import SUPPRESS, Action, ArgumentParser, HelpFormatter
from collections.abc import Callable
from typing import Any


class Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # A later option must not break a script's abbreviation.
        super().__init__(allow_abbrev=False, formatter_class=_formatter, **settings)
        self.commands: list[Parser] = []
        self._rare: list[tuple[Any, str, list[tuple[Action, str]]]] = []
        self.add_argument(
            "--help-all", action=_ShowAll, nargs=0, default=SUPPRESS, help="also the rarer options"
        )

    def rare_options(self, title: str, about: str = "") -> Callable[..., None]:
        """Gives an `add_argument` for options that only `--help-all` lists."""
        group = self.add_argument_group(title)
        options: list[tuple[Action, str]] = []
        self._rare.append((group, about, options))

        def add(*names: str, help: str, **settings: Any) -> None:
            options.append((group.add_argument(*names, help=SUPPRESS, **settings), help))

        return add

    def full_help(self) -> str:
        for group, about, options in self._rare:
            group.description = about or None
            for option, text in options:
                option.help = text
        return "\n".join([self.format_help(), *[each.full_help() for each in self.commands]])


def _formatter(prog: str) -> HelpFormatter:
    """Left to itself, argparse imports `shutil` for the width, which is slow."""
    try:
        columns = os.get_terminal_size().columns or 80
    except OSError:
        columns = 80
    return HelpFormatter(prog, width=columns - 2)


class _ShowAll(Action):
    def __call__(self, parser: Any, *_: object) -> None:
        print(parser.full_help(), end="")
        parser.exit()
