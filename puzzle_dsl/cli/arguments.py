"""The commands and their options."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentTypeError
from collections.abc import Iterable

from puzzle_dsl import __version__
from puzzle_dsl.backends import interface
from puzzle_dsl.backends.interface import BACKENDS, ENGINE, LEVELS, QUEUES, SAT_SOLVERS
from puzzle_dsl.cli.parser import Option, OptionGroup, Parser
from puzzle_dsl.formats.common.registry import READERS, WRITERS

_EXIT_STATUSES = (
    "exit status: 0 answered, 1 no solution or a wrong answer, 2 bad input, 3 out of time, "
    "4 back ends disagree, 130 interrupted"
)


def make_parser(first_argument: str = "") -> Parser:
    """The parser. If the first argument is a command, the others are left out, which saves time."""
    about = "Solve logic puzzles that are written as they look."
    parser = Parser(prog="puzzle-dsl", description=about, epilog=_EXIT_STATUSES)
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    # These serve the commands that lack such an option.
    parser.set_defaults(start=1, all=False, expect=None, svg=None, scheduler=None)
    parser.set_defaults(plugins=[], constraints="")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in [first_argument] if first_argument in _COMMANDS else _COMMANDS:
        implementation, about, options = _COMMANDS[name]
        own = commands.add_parser(name, help=about, description=about)
        for option in options:
            own.add(option)
        own.set_defaults(implementation=implementation)
        parser.commands.append(own)
    return parser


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


def _any_of(choices: Iterable[str]) -> str:
    """Choices as argparse shows them. A plugin adds to these, so they are checked later."""
    return "{" + ",".join(choices) + "}"


Options = list[Option | OptionGroup]

_FILES = Option("files FILE", "puzzles; - is standard input", nargs="+")
_JOBS = Option("--jobs N", "processes; default: all cores on a long run", _positive)
_JSON = Option("--json", "one JSON object a line for each puzzle")
_PARAMS = Option(
    "-D NAME=VALUE", "set a param", _setting, dest="params", action="append", default=[]
)
_PAPER = Option("--paper", None, str.lower, choices=("a4", "letter", "a5"), default="a4")
_FORCE = Option("--force", "publish a puzzle that is not unique")
_TIME_LIMIT = Option("--time-limit SECONDS", "for each puzzle", float)
_BACKEND = Option(f"--backend {_any_of(BACKENDS)}", "default: native", default="native")
_PLUGIN = Option(
    "--plugin FILE.py", "run it first, for what it registers", dest="plugins", action="append"
)
_CONSTRAINTS = Option("--constraints NAME", "add a plugin's to each puzzle", default="")
_OWN_PYTHON = "one's own Python"
_NODE_LIMIT = Option("--node-limit N", "give up after N nodes", _positive)
_DASK = OptionGroup([Option("--scheduler ADDRESS", "run on this Dask cluster")], "Dask")
_READING = [
    _PARAMS,
    Option("--format", "of the files; default: judged by their content", choices=list(READERS)),
    Option("--rules A,B", "library names or files, in place of the puzzle's own"),
]
_SOLVER = [
    _BACKEND,
    Option("--sat-solver NAME", ", ".join(SAT_SOLVERS), default=SAT_SOLVERS[0]),
    _TIME_LIMIT,
    Option("--seed SEED", "varies which solution comes first", int, default=0),
    Option("--stats", "add the time and the size of the search"),
]
_SHARED = [_JOBS, _JSON, Option("--index N", "only the file's N-th puzzle", _positive), *_READING]
_START = Option("--start N", "begin with the N-th puzzle of the files", _positive, default=1)
_PLUGINS = OptionGroup([_PLUGIN, _CONSTRAINTS], _OWN_PYTHON)
_OF_EACH: Options = [_DASK, _PLUGINS, _FILES, _START, *_SOLVER, *_SHARED]
_QUEUE = Option("--queue", "the order of AC-3's arcs; default: fifo", choices=QUEUES)
_TEXTBOOK = OptionGroup(
    [
        Option("--propagation", "kept up during search; default: fc", choices=[*LEVELS, ENGINE]),
        Option("--preprocess", "once before search; default: the same", choices=LEVELS),
        _QUEUE,
        Option(f"--var-order {_any_of(interface.VARIABLE_ORDERS)}", "default: input"),
        Option(f"--value-order {_any_of(interface.VALUE_ORDERS)}", "default: ascending"),
        _NODE_LIMIT,
        Option(
            "--no-learning",
            "the default engine, depth first",
            dest="learning",
            action="store_false",
        ),
    ],
    "textbook algorithms, on the native back end",
    "Naming a level or an order gives that algorithm alone, without learning or restarts. "
    "The level 'engine' gives the orders to the default engine.",
)
_LOCAL_SEARCH = OptionGroup(
    [
        Option("--acceptance P", "of a bad move; anneal: 0.6, tabu-walk: 0.55", float),
        Option("--cooling FACTOR", "of the temperature at each step; default: 0.9", float),
        Option("--tabu-length C", "the list holds C times N moves; default: 0.5", float),
        Option("--patience C", "restart after C times N idle steps; default: 70", float),
        Option("--restarts K", "give up after K; default: 2000, or at the time limit", int),
    ],
    "local search",
    "N is the size of a permutation group.",
)
_SEARCHING = [*_OF_EACH, _TEXTBOOK, _LOCAL_SEARCH]

_HOW_MANY_TO_PRINT = [
    Option("--all", "print every solution"),
    Option("--limit N", "print up to N solutions", _positive),
]
_SOLVE: Options = [
    OptionGroup(_HOW_MANY_TO_PRINT),
    Option("--svg FILE", "also draw them there; - is standard output"),
    *_SEARCHING,
]
_WAYS_TO_COUNT = [
    Option("--limit N", "stop at N; 2 tests uniqueness", _positive),
    Option("--expect N", "or unique; exit with 1 unless there are N", _expected),
    Option(
        "--estimate",
        "about how many, where there are too many to count",
        dest="implementation",
        action="store_const",
        const="estimate:EstimateCount",
    ),
]
_COUNT: Options = [OptionGroup(_WAYS_TO_COUNT), *_SEARCHING]
_CROSSCHECK: Options = [
    Option("--backends --backend A,B", "default: all installed", _names),
    Option("--limit N", "compare up to N solutions; default: 10000", _positive),
    *[each for each in _SEARCHING if each is not _BACKEND],
]
_OWN_ANSWER = "a file; - is standard input; default: what a saved game or a link holds"
_VERIFY: Options = [
    Option("files FILE", "the puzzle", nargs=1),
    Option("answer ANSWER", _OWN_ANSWER, nargs="?"),
    Option("--no-search", "neither fill the blanks nor look for the optimum"),
    _PLUGINS,
    *_SOLVER,
    *_SHARED,
]
_HINT: Options = [
    Option("files FILE", "the puzzle, or a saved game", nargs=1),
    Option("answer ANSWER", "the progress so far; - is standard input", nargs="?"),
    *_SOLVER,
    *_SHARED,
]
_PROPAGATE: Options = [
    Option("--propagation", "default: gac", choices=LEVELS),
    OptionGroup([_QUEUE], "textbook algorithms"),
    *_OF_EACH,
]
_EXPLAIN: Options = [
    Option("--steps N", "stop after N", _positive),
    Option("--svg FILE", "draw each step, there or in a .pdf; - is standard output"),
    *_OF_EACH,
]
_GENERATE: Options = [
    Option("rules RULES", "a library name or a file; several go as sudoku,kropki"),
    Option("--size N", "or ROWSxCOLUMNS; default: the file's, or the kind's, or 9", _size),
    Option("--seed SEED", "the same seed gives the same puzzles; default: any", int),
    Option("--difficulty D", "easy, medium, hard, expert or extreme; default: near medium"),
    Option("--symmetry S", "rotational, quarter, mirror, flip or diagonal", default="none"),
    Option("-n --number K", "how many; default: 1", _positive, default=1),
    Option("--svg FILE", "also draw them on a sheet, or in a .pdf; - is standard output"),
    Option("--answers FILE", "draw their answers on another"),
    Option("--time-limit SECONDS", "for each puzzle; default: 30", float),
    _JSON,
    _JOBS,
    _PARAMS,
]
_BOOK: Options = [
    _FILES,
    Option("-o --output FILE", "the PDF; - is standard output", required=True),
    Option("--title TEXT", "default: the kind, or Puzzles", default=""),
    _PAPER,
    Option("--per-page N", "default: up to 4, or 2 on a5", _positive),
    _FORCE,
    _TIME_LIMIT,
    *_READING,
]
_SERVE: Options = [
    Option("file FILE", "to start with; it is never changed", nargs="?"),
    Option("--port P", "default: 8642, or any if that is taken", int),
    Option("--time-limit SECONDS", "a question; default: 10", float, default=10.0),
    Option("--no-browser", "only print the address"),
    _PLUGIN,
]
_ALGORITHMS = "such as native,fc+mrv+lcv,pre-gac+fc,ac3+queue-pfa,anneal+cooling=0.99"
_FRACTIONS = "given; a,b,c or first:last:step; default: %(default)s"
_QUESTIONS_OF_A_TRIAL = [
    Option("--all", "find all solutions, not just the first"),
    Option("--limit N", "find up to N solutions", _positive),
    Option("--propagate", "only propagate"),
]
_EXPERIMENT: Options = [
    Option("files FILE", _FILES.help, nargs="*"),
    Option("--algorithms A,B", _ALGORITHMS, _names, default=["native"]),
    Option("--orders 3,4", "also run random boards of these", _orders, default=[]),
    Option("--fractions LIST", _FRACTIONS, _fractions, default="0:0.95:0.05"),
    Option("--boards N", "for each order and fraction; default: 20", _positive, default=20),
    OptionGroup(_QUESTIONS_OF_A_TRIAL),
    Option("--time-limit SECONDS", "for each run; default: 10", float, default=10.0),
    _NODE_LIMIT,
    _PLUGIN,
    Option("--seed SEED", "of the first board, and of the algorithms", int, default=0),
    Option("--csv FILE", "a row for each run; rows already there are not run again"),
    Option("--plot FILE", "ending in .png, .svg or .pdf"),
    Option("--json", "the table as one JSON object a line"),
    _JOBS,
    _DASK,
    *_READING,
]
_RANDOM_BOARD: Options = [
    Option("--order ORDER", "the side of a box; default: 3", _positive, default=3),
    Option("--fraction FRACTION", "of the cells that are given", float, required=True),
    Option("--seed SEED", None, int, default=0),
]
_CHECK: Options = [
    Option("files FILE", "- is standard input", nargs="+"),
    Option("--json", "one JSON object a line for each file"),
    *_READING,
]
_FORMAT: Options = [
    Option("files FILE", "- filters standard input", nargs="+"),
    Option("--check", "only name those that would change"),
]
_LSP: Options = [Option("--stdio", SUPPRESS)]  # some editors add it
_CONVERT: Options = [
    Option("files FILE", "- is standard input", nargs=1),
    Option("--to", None, choices=list(WRITERS), required=True),
    Option("-o --output FILE", "default: standard output", default="-"),
    _PAPER,
    _FORCE,
    *[Option(each.usage, SUPPRESS, **each.settings) for each in _SOLVER],  # taken, but not listed
    *_SHARED,
]
_RULES: Options = [
    Option("name WORD", "a name, or what to search for", nargs="?"),
    Option("--json", "one JSON object a rule set"),
]

# Each has its module in `commands` and a name in that, what it does, and its options.
_COMMANDS: dict[str, tuple[str, str, Options]] = {
    "solve": ("solve:Solve", "print the first solution, or more, drawn like the puzzle", _SOLVE),
    "count": ("solve:CountSolutions", "count the solutions", _COUNT),
    "crosscheck": ("crosscheck:CompareBackends", "compare several back ends' answers", _CROSSCHECK),
    "verify": ("verify:Verify", "say which rules an answer breaks", _VERIFY),
    "hint": ("hint:GiveHint", "name a player's mistakes, or the next step", _HINT),
    "propagate": ("propagate:Propagate", "show what is left with no search", _PROPAGATE),
    "explain": ("explain:Explain", "solve it in steps, and grade it", _EXPLAIN),
    "candidates": ("candidates:ListCandidates", "each cell's values in some solution", _OF_EACH),
    "diagnose": ("diagnose:Diagnose", "which clues clash, are missing or can go", _OF_EACH),
    "generate": ("generate:run_generate", "set new puzzles with one solution", _GENERATE),
    "book": ("book:make_book", "make a booklet to print, with answers", _BOOK),
    "serve": ("serve:run_server", "open a local page to write, play and watch", _SERVE),
    "experiment": ("experiment:run_experiment", "compare algorithms", _EXPERIMENT),
    "random-board": ("experiment:print_board", "print a random Sudoku board", _RANDOM_BOARD),
    "check": ("check:check_files", "list all errors and warnings, without solving", _CHECK),
    "fmt": ("fmt:format_files", "line up pictures and tidy statements, in place", _FORMAT),
    "lsp": ("lsp:run_language_server", "be a language server for an editor", _LSP),
    "convert": ("convert:Convert", "write a puzzle in another format", _CONVERT),
    "rules": ("rules:show_rules", "list or search the library, or print a rule set", _RULES),
}
