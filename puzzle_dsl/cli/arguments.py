"""The commands and their options."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError

from puzzle_dsl import __version__
from puzzle_dsl.backends.interface import BACKENDS

_EXIT_STATUSES = (
    "exit status: 0 answered, 1 no solution or a wrong answer, 2 bad input, 3 out of time, "
    "4 back ends disagree, 130 interrupted"
)


def make_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="puzzle-dsl",
        description="Solve logic puzzles that are written as they look.",
        epilog=_EXIT_STATUSES,
        allow_abbrev=False,  # a later option must not break a script's abbreviation
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, about: str) -> ArgumentParser:
        return commands.add_parser(name, help=about, description=about, allow_abbrev=False)

    solve = command("solve", "print the first solution, or more, drawn like the puzzle")
    how_many = solve.add_mutually_exclusive_group()
    how_many.add_argument("--all", action="store_true", help="print every solution")
    how_many.add_argument("--limit", type=_positive, metavar="N", help="print up to N solutions")
    _add_batch(solve)
    _add_shared(solve)

    count = command("count", "count the solutions")
    count.add_argument("--limit", type=_positive, metavar="N", help="stop at N; 2 tests uniqueness")
    _add_batch(count)
    _add_shared(count)

    rules = command("rules", "list the library of rule sets, or print one")
    rules.add_argument("name", nargs="?", metavar="NAME")
    rules.add_argument("--json", action="store_true", help="one JSON object a rule set")
    return parser


def _add_batch(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="puzzles; - is standard input")
    parser.add_argument(
        "--start",
        type=_positive,
        default=1,
        metavar="N",
        help="begin with the N-th puzzle of the files",
    )


def _add_shared(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--backend", choices=list(BACKENDS), default="native", help="default: native")
    add("--time-limit", type=float, metavar="SECONDS", help="for each puzzle")
    add("--seed", type=int, default=0, help="varies which solution comes first")
    add("--jobs", type=_positive, metavar="N", help="processes; default: all cores on a long run")
    add("--json", action="store_true", help="one JSON object a line for each puzzle")
    add("--stats", action="store_true", help="add the time and the size of the search")
    _add_params(parser)


def _add_params(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-D",
        dest="params",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set a param",
    )


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit()) or int(text) < 1:
        raise ArgumentTypeError(f"'{text}' is not a whole number of 1 or more")
    return int(text)


def _setting(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign or not name.strip().isidentifier():
        raise ArgumentTypeError(f"'{text}' is not NAME=VALUE, as in n=12")
    return name.strip(), value
