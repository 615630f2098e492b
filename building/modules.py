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
    "memory.py",
    "parser.py",
    "result.py",
    "rule_sets.py",
    "shown.py",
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
    "knapsacks.py",
    "lattice.py",
    "prices.py",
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


# What runs for every term, constraint or puzzle.
_WARM = (
    *[f"model.{name}" for name in ("terms", "domain", "constraints", "model", "globals.distinct")],
    *[f"dsl.evaluate.{name}" for name in ("arithmetic", "expressions", "functions", "interpreter")],
    *[f"dsl.evaluate.{name}" for name in ("logic", "statements", "values")],
    "dsl.flatten.*",
    "formats.*",
    *[f"backends.native.{name}" for name in ("classic", "encoding", "engine", "posting.base")],
    "backends.native.inference.differences",
)
# What has no loops to speak of. Optimising it would add ten seconds to the build.
_COLD = (
    *[f"model.{name}" for name in ("alphabet", "clues", "drawn", "label", "objective", "place")],
    *[f"dsl.{name}" for name in ("clue_*", "compiler", "modules", "script", "vocabulary")],
    *[f"dsl.evaluate.{name}" for name in ("program", "variables")],
    *[f"dsl.pictures.{name}" for name in ("boards", "regions", "sheet")],
    *[
        f"backends.native.{name}"
        for name in ("audit", "incremental", "optimiser", "posting.graphs")
    ],
)


def compiled_sources() -> list[str]:
    paths = [path for each in _COMPILED for path in glob(f"puzzle_dsl/{each}", recursive=True)]
    left_out = _INTERPRETED + _SELDOM_RUN
    return sorted(path for path in paths if not any(fnmatch(path, f"*/{n}") for n in left_out))


def optimisation_of(module: str) -> str:
    """The C compiler's level: 2, 1, g for a little, or 0."""
    if any(fnmatch(module, f"puzzle_dsl.backends.native.{each}") for each in _HOT):
        return "2"
    for level, patterns in (("1", _WARM), ("0", _COLD)):
        if any(fnmatch(module, f"puzzle_dsl.{each}") for each in patterns):
            return level
    return "g"
