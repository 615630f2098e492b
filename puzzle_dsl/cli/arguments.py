"""The commands and their options."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentTypeError

from puzzle_dsl import __version__
from puzzle_dsl.backends import interface
from puzzle_dsl.backends.interface import BACKENDS, SAT_SOLVERS
from puzzle_dsl.cli.help import Parser
from puzzle_dsl.formats.common.registry import INPUT_FORMATS
from puzzle_dsl.formats.convert import FORMATS

_EXIT_STATUSES = (
    "exit status: 0 answered, 1 no solution or a wrong answer, 2 bad input, 3 out of time, "
    "4 back ends disagree, 130 interrupted"
)


def make_parser() -> Parser:
    parser = Parser(
        prog="puzzle-dsl",
        description="Solve logic puzzles that are written as they look.",
        epilog=_EXIT_STATUSES,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, implementation: str, about: str) -> Parser:
        """`implementation` is a module of `commands` and a name in it, imported only to be run."""
        own = commands.add_parser(name, help=about, description=about)
        parser.commands.append(own)
        own.set_defaults(implementation=implementation)
        return own

    solve = command(
        "solve", "solve:Solve", "print the first solution, or more, drawn like the puzzle"
    )
    how_many = solve.add_mutually_exclusive_group()
    how_many.add_argument("--all", action="store_true", help="print every solution")
    how_many.add_argument("--limit", type=_positive, metavar="N", help="print up to N solutions")
    solve.add_argument("--svg", metavar="FILE", help="also draw them there; - is standard output")
    _add_batch(solve)
    _add_backend(solve)
    _add_shared(solve)
    _add_algorithms(solve)

    count = command("count", "solve:Count", "count the solutions")
    count.add_argument("--limit", type=_positive, metavar="N", help="stop at N; 2 tests uniqueness")
    _add_batch(count)
    _add_backend(count)
    _add_shared(count)
    _add_algorithms(count)

    compare = command(
        "crosscheck",
        "crosscheck:CompareBackends",
        "run several back ends and compare their solutions",
    )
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
    _add_algorithms(compare)

    verify = command(
        "verify", "verify:Verify", "say which rules a filled or partly filled answer breaks"
    )
    verify.add_argument("files", nargs=1, metavar="FILE", help="the puzzle")
    verify.add_argument("answer", metavar="ANSWER", help="a file; - is standard input")
    verify.set_defaults(start=1)
    _add_backend(verify)
    _add_shared(verify)

    hint = command("hint", "hint:GiveHint", "name a player's mistakes, or else the next step")
    hint.add_argument("files", nargs=1, metavar="FILE", help="the puzzle, or a saved game")
    hint.add_argument(
        "answer", nargs="?", metavar="ANSWER", help="the progress so far; - is standard input"
    )
    hint.set_defaults(start=1)
    _add_backend(hint)
    _add_shared(hint)

    propagate = command(
        "propagate", "propagate:Propagate", "no search: show what is left, and what was removed"
    )
    propagate.add_argument("--propagation", choices=interface.LEVELS, help="default: gac")
    add_rare = propagate.rare_options("textbook algorithms")
    add_rare("--queue", choices=interface.QUEUES, help="the order of AC-3's arcs")
    _add_batch(propagate)
    _add_backend(propagate)
    _add_shared(propagate)

    explain = command(
        "explain", "explain:Explain", "solve it in steps that a person can follow, and grade it"
    )
    explain.add_argument("--steps", type=_positive, metavar="N", help="stop after N")
    for inquiry in (
        command(
            "candidates",
            "candidates:ListCandidates",
            "the values that each cell takes in some solution",
        ),
        command(
            "diagnose",
            "diagnose:Diagnose",
            "the clues that clash, where solutions differ, or the clues to spare",
        ),
        explain,
    ):
        _add_batch(inquiry)
        _add_backend(inquiry)
        _add_shared(inquiry)

    _add_generate(
        command("generate", "generate:run_generate", "set new puzzles with exactly one solution")
    )

    serve = command(
        "serve", "serve:run_server", "open a local page to write a puzzle and watch it being solved"
    )
    serve.add_argument("file", nargs="?", metavar="FILE", help="to start with; it is never changed")
    serve.add_argument(
        "--port", type=int, metavar="P", help="default: 8642, or any if that is taken"
    )
    serve.add_argument(
        "--time-limit", type=float, default=10.0, metavar="SECONDS", help="a question; default: 10"
    )
    serve.add_argument("--no-browser", action="store_true", help="only print the address")

    _add_experiment(
        command(
            "experiment",
            "experiment:run_experiment",
            "compare algorithms: a table, a CSV file and plots",
        )
    )

    board = command(
        "random-board",
        "experiment:print_board",
        "print a random Sudoku board, which may have many solutions",
    )
    board.add_argument("--order", type=_positive, default=3, help="the side of a box; default: 3")
    board.add_argument("--fraction", type=float, required=True, help="of the cells that are given")
    board.add_argument("--seed", type=int, default=0)

    convert = command("convert", "convert:Convert", "write a puzzle in another format")
    convert.add_argument("files", nargs=1, metavar="FILE", help="- is standard input")
    convert.add_argument("--to", choices=FORMATS, required=True)
    convert.set_defaults(start=1)
    _add_backend(convert, is_listed=False)
    _add_shared(convert, solves=False)

    rules = command("rules", "rules:show_rules", "list the library of rule sets, or print one")
    rules.add_argument("name", nargs="?", metavar="NAME")
    rules.add_argument("--json", action="store_true", help="one JSON object a rule set")
    return parser


def _add_algorithms(parser: Parser) -> None:
    about = "Naming a level or an order gives that algorithm alone, without learning or restarts."
    add = parser.rare_options("textbook algorithms, on the native back end", about)
    add("--propagation", choices=interface.LEVELS, help="kept up during search; default: fc")
    add("--preprocess", choices=interface.LEVELS, help="once before search; default: the same")
    add("--queue", choices=interface.QUEUES, help="the order of AC-3's arcs; default: fifo")
    add("--var-order", choices=interface.VARIABLE_ORDERS, help="default: input")
    add("--value-order", choices=interface.VALUE_ORDERS, help="default: ascending")
    add(
        "--no-learning",
        dest="learning",
        action="store_false",
        help="the default engine, depth first",
    )

    add = parser.rare_options("local search", "N is the size of a permutation group.")
    add("--acceptance", type=float, metavar="P", help="of a bad move; anneal: 0.6, tabu-walk: 0.55")
    add(
        "--cooling",
        type=float,
        metavar="FACTOR",
        help="of the temperature at each step; default: 0.9",
    )
    add(
        "--tabu-length",
        type=float,
        metavar="C",
        help="the list holds C times N moves; default: 0.5",
    )
    add(
        "--patience",
        type=float,
        metavar="C",
        help="restart after C times N idle steps; default: 70",
    )
    add(
        "--restarts",
        type=int,
        metavar="K",
        help="give up after K; default: 2000, or at the time limit",
    )


def _add_experiment(parser: Parser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="puzzles; - is standard input")
    add(
        "--algorithms",
        type=_names,
        default=["native"],
        metavar="A,B",
        help="such as native,fc+mrv+lcv,pre-gac+fc,ac3+queue-pfa,anneal+cooling=0.99",
    )
    add("--orders", type=_orders, default=[], metavar="3,4", help="also run random boards of these")
    add(
        "--fractions",
        type=_fractions,
        default="0:0.95:0.05",
        metavar="LIST",
        help="given; a,b,c or first:last:step; default: 0:0.95:0.05",
    )
    add(
        "--boards",
        type=_positive,
        default=20,
        metavar="N",
        help="for each order and fraction; default: 20",
    )
    question = parser.add_mutually_exclusive_group().add_argument
    question("--all", action="store_true", help="find all solutions, not just the first")
    question("--limit", type=_positive, metavar="N", help="find up to N solutions")
    question("--propagate", action="store_true", help="only propagate")
    add(
        "--time-limit",
        type=float,
        default=10.0,
        metavar="SECONDS",
        help="for each run; default: 10",
    )
    add("--seed", type=int, default=0, help="of the first board, and of the algorithms")
    add("--csv", metavar="FILE", help="a row for each run; rows already there are not run again")
    add("--plot", metavar="FILE", help="ending in .png, .svg or .pdf")
    add("--json", action="store_true", help="the table as one JSON object a line")
    _add_jobs(parser)
    _add_scheduler(parser)
    _add_params(parser)
    _add_reading(parser)


def _add_generate(parser: Parser) -> None:
    add = parser.add_argument
    add("rules", metavar="RULES", help="a library name or a file; several go as sudoku,kropki")
    add("--size", type=_size, metavar="N", help="or ROWSxCOLUMNS; default: the file's, or 9")
    add("--seed", type=int, help="the same seed gives the same puzzles; default: any")
    add("--difficulty", metavar="D", help="easy, medium, hard, expert or extreme; default: any")
    add(
        "--symmetry",
        default="none",
        metavar="S",
        help="rotational, quarter, mirror, flip or diagonal",
    )
    add("-n", "--number", type=_positive, default=1, metavar="K", help="how many; default: 1")
    add(
        "--svg",
        metavar="FILE",
        help="also draw them on a sheet, or in a .pdf; - is standard output",
    )
    add("--answers", metavar="FILE", help="draw their answers on another")
    add("--time-limit", type=float, metavar="SECONDS", help="for each puzzle; default: 30")
    add("--json", action="store_true", help="one JSON object a line for each puzzle")
    _add_params(parser)


def _add_jobs(parser: Parser) -> None:
    parser.add_argument(
        "--jobs", type=_positive, metavar="N", help="processes; default: all cores on a long run"
    )


def _add_scheduler(parser: Parser) -> None:
    parser.rare_options("Dask")("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _add_batch(parser: Parser) -> None:
    _add_scheduler(parser)
    parser.add_argument("files", nargs="+", metavar="FILE", help="puzzles; - is standard input")
    parser.add_argument(
        "--start",
        type=_positive,
        default=1,
        metavar="N",
        help="begin with the N-th puzzle of the files",
    )


def _add_backend(parser: Parser, is_listed: bool = True) -> None:
    about = "default: native" if is_listed else SUPPRESS
    parser.add_argument("--backend", choices=list(BACKENDS), default="native", help=about)


def _add_shared(parser: Parser, solves: bool = True) -> None:
    """A command that does not solve still accepts the solver's options, but lists none."""
    add = parser.add_argument
    for option in (
        add("--sat-solver", default=SAT_SOLVERS[0], metavar="NAME", help=", ".join(SAT_SOLVERS)),
        add("--time-limit", type=float, metavar="SECONDS", help="for each puzzle"),
        add("--seed", type=int, default=0, help="varies which solution comes first"),
        add("--stats", action="store_true", help="add the time and the size of the search"),
    ):
        option.help = option.help if solves else SUPPRESS
    _add_jobs(parser)
    add("--json", action="store_true", help="one JSON object a line for each puzzle")
    add("--index", type=_positive, metavar="N", help="only the file's N-th puzzle")
    _add_params(parser)
    _add_reading(parser)


def _add_reading(parser: Parser) -> None:
    add = parser.add_argument
    add("--format", choices=INPUT_FORMATS, help="of the files; default: judged by their content")
    add("--rules", metavar="A,B", help="library names or files, in place of the puzzle's own")


def _add_params(parser: Parser) -> None:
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


def _size(text: str) -> tuple[int, int]:
    sides = text.lower().replace("by", "x").split("x", 1)
    return _positive(sides[0].strip()), _positive(sides[-1].strip())


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _orders(text: str) -> list[int]:
    return [_positive(name) for name in _names(text)]


def _fractions(text: str) -> list[float]:
    try:
        numbers = [float(part) for part in text.split(":" if ":" in text else ",")]
        if not all(0 <= number <= 1 for number in numbers):
            raise ValueError
        if ":" not in text:
            return numbers
        first, last, step = numbers
        if step < 0.0001:
            raise ValueError
    except ValueError:
        raise ArgumentTypeError(f"'{text}' is not like 0.3,0.4 or 0:0.95:0.05") from None
    return [round(first + i * step, 6) for i in range(int((last - first) / step + 1e-9) + 1)]


def _setting(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign or not name.strip().isidentifier():
        raise ArgumentTypeError(f"'{text}' is not NAME=VALUE, as in n=12")
    return name.strip(), value
