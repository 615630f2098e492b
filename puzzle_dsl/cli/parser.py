"""A parser whose options are declared as data, with two lengths of help."""

import os
from argparse import SUPPRESS, Action, ArgumentParser, HelpFormatter, _ActionsContainer
from typing import Any, NamedTuple


class Option:
    """An argument, declared as its usage shows it: "-o --output FILE", "--json" or "files FILE".

    An option with neither a placeholder nor choices is a switch. The settings are argparse's.
    """

    def __init__(self, usage: str, help: str | None, type: object = None, **settings: Any) -> None:
        self.usage, self.names, self.help, self.settings = usage, usage.split(), help, settings
        if len(self.names) > 1 and not self.names[-1].startswith("-"):
            settings["metavar"] = self.names.pop()
        elif "choices" not in settings:
            settings.setdefault("action", "store_true")
        if type is not None:
            settings["type"] = type

    def add_to(self, container: _ActionsContainer, help: str | None) -> Action:
        return container.add_argument(*self.names, help=help, **self.settings)


class OptionGroup(NamedTuple):
    """Options of which one at most may be given; or, with a title, rare ones for `--help-all`."""

    options: list[Option]
    title: str = ""
    about: str | None = None


class Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # A later option must not break a script's abbreviation.
        super().__init__(allow_abbrev=False, formatter_class=_formatter, **settings)
        self.commands: list[Parser] = []
        self._rare: list[tuple[_ActionsContainer, OptionGroup, list[Action]]] = []
        self.add_argument(
            "--help-all", action=_ShowAll, nargs=0, default=SUPPRESS, help="also the rarer options"
        )

    def add(self, declared: Option | OptionGroup) -> None:
        if isinstance(declared, Option):
            declared.add_to(self, declared.help)
        elif declared.title:
            group = self.add_argument_group(declared.title)
            actions = [option.add_to(group, SUPPRESS) for option in declared.options]
            self._rare.append((group, declared, actions))
        else:
            choice = self.add_mutually_exclusive_group()
            for option in declared.options:
                option.add_to(choice, option.help)

    def full_help(self) -> str:
        for group, declared, actions in self._rare:
            group.description = declared.about
            for action, option in zip(actions, declared.options, strict=True):
                action.help = option.help
        return "\n".join([self.format_help(), *[each.full_help() for each in self.commands]])


def _formatter(prog: str) -> HelpFormatter:
    """A formatter as wide as the terminal. For that, argparse would import the slow `shutil`."""
    try:
        columns = os.get_terminal_size().columns or 80
    except OSError:
        columns = 80
    return HelpFormatter(prog, width=columns - 2)


class _ShowAll(Action):
    def __call__(self, parser: Any, *_: object) -> None:
        print(parser.full_help(), end="")
        parser.exit()
