"""The commands and their options."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentTypeError
from typing import Any

from puzzle_dsl import __version__
from puzzle_dsl.backends import interface
from puzzle_dsl.backends.interface import BACKENDS, SAT_SOLVERS
from puzzle_dsl.cli.help import Parser
from puzzle_dsl.formats.common.registry import INPUT_FORMATS
from puzzle_dsl.formats.convert import FORMATS, PICTURE_FILES

_EXIT_STATUSES = (
    "exit status: 0 answered, 1 no solution or a wrong answer, 2 bad input, 3 out of time, "
    "4 back ends disagree, 130 interrupted"
)


def make_parser(first_argument: str = "") -> Parser:
    """If the first argument is a command, the others are left out, which saves time."""
    about = "Solve logic puzzles that are written as they look."
    parser = Parser(prog="puzzle-dsl", description=about, epilog=_EXIT_STATUSES)
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in [first_argument] if first_argument in _COMMANDS else _COMMANDS:
        implementation, about, *option_groups = _COMMANDS[name]
        own = commands.add_parser(name, help=about, description=about)
        for add_options in option_groups:
            add_options(own)
        own.set_defaults(implementation=implementation)
        parser.commands.append(own)
    return parser


def _add_solve(parser: Parser) -> None:
    how_many = parser.add_mutually_exclusive_group().add_argument
    how_many("--all", action="store_true", help="print every solution")
    how_many("--limit", type=_positive, metavar="N", help="print up to N solutions")
    parser.add_argument("--svg", metavar="FILE", help="also draw them there; - is standard output")


def _add_count(parser: Parser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("--limit", type=_positive, metavar="N", help="stop at N; 2 tests uniqueness")
    add("--expect", type=_expected, metavar="N", help="or unique; exit with 1 unless there are N")
    add(
        "--estimate",
        dest="implementation",
        action="store_const",
        const="estimate:EstimateCount",
        help="about how many, where there are too many to count",
    )


def _add_crosscheck(parser: Parser) -> None:
    add = parser.add_argument
    add("--backends", "--backend", type=_names, metavar="A,B", help="default: all installed")
    add("--limit", type=_positive, metavar="N", help="compare up to N solutions; default: 10000")


def _add_verify(parser: Parser) -> None:
    _add_one_file(parser, "the puzzle")
    about = "a file; - is standard input; default: what a saved game or a link holds"
    parser.add_argument("answer", nargs="?", metavar="ANSWER", help=about)


def _add_hint(parser: Parser) -> None:
    _add_one_file(parser, "the puzzle, or a saved game")
    about = "the progress so far; - is standard input"
    parser.add_argument("answer", nargs="?", metavar="ANSWER", help=about)


def _add_propagate(parser: Parser) -> None:
    parser.add_argument("--propagation", choices=interface.LEVELS, help="default: gac")
    add_rare = parser.rare_options("textbook algorithms")
    add_rare("--queue", choices=interface.QUEUES, help="the order of AC-3's arcs")


def _add_explain(parser: Parser) -> None:
    parser.add_argument("--steps", type=_positive, metavar="N", help="stop after N")
    parser.add_argument(
        "--svg", metavar="FILE", help="draw each step, there or in a .pdf; - is standard output"
    )


def _add_serve(parser: Parser) -> None:
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="to start with; it is never changed")
    add("--port", type=int, metavar="P", help="default: 8642, or any if that is taken")
    add("--time-limit", type=float, default=10.0, metavar="SECONDS", help="a question; default: 10")
    add("--no-browser", action="store_true", help="only print the address")


def _add_random_board(parser: Parser) -> None:
    add = parser.add_argument
    add("--order", type=_positive, default=3, help="the side of a box; default: 3")
    add("--fraction", type=float, required=True, help="of the cells that are given")
    add("--seed", type=int, default=0)


def _add_convert(parser: Parser) -> None:
    _add_one_file(parser, "- is standard input")
    parser.add_argument("--to", choices=(*FORMATS, *PICTURE_FILES, "html"), required=True)
    parser.add_argument(
        "-o", "--output", default="-", metavar="FILE", help="default: standard output"
    )
    _add_paper(parser)
    _add_force(parser)
    _add_backend(parser, is_listed=False)
    _add_shared(parser, solves=False)


def _add_book(parser: Parser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="puzzles; - is standard input")
    add("-o", "--output", required=True, metavar="FILE", help="the PDF; - is standard output")
    add("--title", default="", metavar="TEXT", help="default: the kind, or Puzzles")
    _add_paper(parser)
    add("--per-page", type=_positive, metavar="N", help="default: up to 4, or 2 on a5")
    _add_force(parser)
    add("--time-limit", type=float, metavar="SECONDS", help="for each puzzle")
    _add_params(parser)
    _add_reading(parser)


def _add_paper(parser: Parser) -> None:
    parser.add_argument("--paper", type=str.lower, choices=("a4", "letter", "a5"), default="a4")


def _add_force(parser: Parser) -> None:
    parser.add_argument("--force", action="store_true", help="publish a puzzle that is not unique")


def _add_check(parser: Parser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="- is standard input")
    parser.add_argument("--json", action="store_true", help="one JSON object a line for each file")
    _add_params(parser)
    _add_reading(parser)


def _add_format(parser: Parser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="- filters standard input")
    parser.add_argument("--check", action="store_true", help="only name those that would change")


def _add_lsp(parser: Parser) -> None:
    parser.add_argument("--stdio", action="store_true", help=SUPPRESS)  # some editors add it


def _add_rules(parser: Parser) -> None:
    parser.add_argument("name", nargs="?", metavar="WORD", help="a name, or what to search for")
    parser.add_argument("--json", action="store_true", help="one JSON object a rule set")


def _add_one_file(parser: Parser, about: str) -> None:
    parser.add_argument("files", nargs=1, metavar="FILE", help=about)
    parser.set_defaults(start=1)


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
    add(
        "--size",
        type=_size,
        metavar="N",
        help="or ROWSxCOLUMNS; default: the file's, or the kind's, or 9",
    )
    add("--seed", type=int, help="the same seed gives the same puzzles; default: any")
    add(
        "--difficulty",
        metavar="D",
        help="easy, medium, hard, expert or extreme; default: near medium",
    )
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
    _add_jobs(parser)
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


_ASKING = (_add_backend, _add_shared)
_OF_EACH = (_add_batch, *_ASKING)
# Each has its module in `commands` and a name in that, what it does, and what adds its options.
_COMMANDS: dict[str, tuple[Any, ...]] = {
    "solve": (
        "solve:Solve",
        "print the first solution, or more, drawn like the puzzle",
        *(_add_solve, *_OF_EACH, _add_algorithms),
    ),
    "count": ("solve:Count", "count the solutions", _add_count, *_OF_EACH, _add_algorithms),
    "crosscheck": (
        "crosscheck:CompareBackends",
        "run several back ends and compare their solutions",
        *(_add_crosscheck, _add_batch, _add_shared, _add_algorithms),
    ),
    "verify": ("verify:Verify", "say which rules an answer breaks", _add_verify, *_ASKING),
    "hint": ("hint:GiveHint", "name a player's mistakes, or the next step", _add_hint, *_ASKING),
    "propagate": (
        "propagate:Propagate",
        "show what is left with no search",
        _add_propagate,
        *_OF_EACH,
    ),
    "explain": ("explain:Explain", "solve it in steps, and grade it", _add_explain, *_OF_EACH),
    "candidates": ("candidates:ListCandidates", "each cell's values in some solution", *_OF_EACH),
    "diagnose": ("diagnose:Diagnose", "which clues clash, are missing or can go", *_OF_EACH),
    "generate": ("generate:run_generate", "set new puzzles with one solution", _add_generate),
    "book": ("book:make_book", "make a booklet to print, with answers", _add_book),
    "serve": ("serve:run_server", "open a local page to write, play and watch", _add_serve),
    "experiment": ("experiment:run_experiment", "compare algorithms", _add_experiment),
    "random-board": ("experiment:print_board", "print a random Sudoku board", _add_random_board),
    "check": ("check:check_files", "list all errors and warnings, without solving", _add_check),
    "fmt": ("fmt:format_files", "line up pictures and tidy statements, in place", _add_format),
    "lsp": ("lsp:run_language_server", "be a language server for an editor", _add_lsp),
    "convert": ("convert:Convert", "write a puzzle in another format", _add_convert),
    "rules": ("rules:show_rules", "list or search the library, or print a rule set", _add_rules),
}


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit()) or int(text) < 1:
        raise ArgumentTypeError(f"'{text}' is not a whole number of 1 or more")
    return int(text)


def _expected(text: str) -> int:
    if text != "unique" and not (text.isascii() and text.isdigit()):
        raise ArgumentTypeError(f"'{text}' is neither a whole number nor 'unique'")
    return 1 if text == "unique" else int(text)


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
