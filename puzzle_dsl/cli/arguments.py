"""The commands and their options."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError

from puzzle_dsl import __version__
from puzzle_dsl.backends.interface import BACKENDS, SAT_SOLVERS
from puzzle_dsl.formats.convert import FORMATS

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
    _add_backend(solve)
    _add_shared(solve)

    count = command("count", "count the solutions")
    count.add_argument("--limit", type=_positive, metavar="N", help="stop at N; 2 tests uniqueness")
    _add_batch(count)
    _add_backend(count)
    _add_shared(count)

    compare = command("crosscheck", "run several back ends and compare their solutions")
    compare.add_argument(
        "--backends",
        "--backend",
        type=_names,
        metavar="A,B",
        help="default: all that are installed",
    )
    compare.add_argument(
        "--limit", type=_positive, metavar="N", help="compare up to N solutions; default: 10000"
    )
    _add_batch(compare)
    _add_shared(compare)

    verify = command("verify", "say which rules a filled or partly filled answer breaks")
    verify.add_argument("files", nargs=1, metavar="FILE", help="the puzzle")
    verify.add_argument("answer", metavar="ANSWER", help="a file; - is standard input")
    verify.set_defaults(start=1)
    _add_backend(verify)
    _add_shared(verify)

    convert = command("convert", "write a puzzle in another format")
    convert.add_argument("files", nargs=1, metavar="FILE", help="- is standard input")
    convert.add_argument("--to", choices=FORMATS, required=True)
    convert.add_argument("--index", type=_positive, metavar="N", help="only the file's N-th puzzle")
    convert.add_argument(
        "--json", action="store_true", help="one JSON object a line for each puzzle"
    )
    convert.set_defaults(start=1, jobs=1)
    _add_params(convert)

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


def _add_backend(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--backend", choices=list(BACKENDS), default="native", help="default: native"
    )


def _add_shared(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--sat-solver",
        default=SAT_SOLVERS[0],
        metavar="NAME",
        help=f"for the sat back end: {', '.join(SAT_SOLVERS)}",
    )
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


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _setting(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign or not name.strip().isidentifier():
        raise ArgumentTypeError(f"'{text}' is not NAME=VALUE, as in n=12")
    return name.strip(), value
