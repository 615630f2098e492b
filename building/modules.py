"""Which modules mypyc compiles, and which of those the C compiler optimises hard."""

from __future__ import annotations

from fnmatch import fnmatch
from glob import glob

_COMPILED = (
    "model/**/*.py",
    "backends/native/**/*.py",
    "backends/local/*.py",
    "dsl/**/*.py",
    "formats/readers/sudoku/plain_line.py",
    "analysis/steps/structure.py",
    "analysis/steps/patterns.py",
    "analysis/steps/pencil.py",
)
# These subclass Python's own classes, or must run bytecode for Ctrl-C to be noticed.
_INTERPRETED = (
    "__init__.py",
    "backend.py",
    "deadline.py",
    "errors.py",
    "fault.py",
    "garbage.py",
    "parser.py",
    "result.py",
    "rule_sets.py",
    "text.py",
    "tokens.py",
)
# These run so little that compiling them would only make the build longer.
_SELDOM_RUN = (
    "advice.py",
    "alphabets.py",
    "clue_tester.py",
    "completer.py",
    "figures.py",
    "file_access.py",
    "forest.py",
    "lattice.py",
    "stacks.py",
    "words.py",
)
# What runs at every node of a search. It is one unit of C, so that its calls can be inlined.
_HOT = (
    "activity",
    "agenda",
    "bands",
    "beliefs",
    "bits",
    "branching",
    "rng",
    "clauses",
    "learning",
    "network",
    "numbers.*",
    "peers",
    "propagator",
    "propagators.*",
    "search",
    "store",
)


def compiled_sources() -> list[str]:
    paths = [path for each in _COMPILED for path in glob(f"puzzle_dsl/{each}", recursive=True)]
    left_out = _INTERPRETED + _SELDOM_RUN
    return sorted(path for path in paths if not any(fnmatch(path, f"*/{n}") for n in left_out))


def is_hot(module: str) -> bool:
    return any(fnmatch(module, f"puzzle_dsl.backends.native.{each}") for each in _HOT)
