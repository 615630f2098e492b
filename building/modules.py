"""Which modules mypyc compiles, and how hard the C compiler optimises each. Both go by folder."""

from __future__ import annotations

from fnmatch import fnmatch
from glob import glob

_COMPILED = (
    "base/limits.py",
    "base/switches.py",
    "model/**/*.py",
    "engine/**/*.py",
    "backends/local/*.py",
    "dsl/**/*.py",
    "formats/sudoku/plain_line.py",
    "interop/iss/grid.py",
    "interop/iss/reader.py",
    "interop/iss/rules.py",
    "explaining/structure.py",
    "explaining/patterns.py",
    "explaining/pencil.py",
)
_INTERPRETED = (
    "*/__init__.py",
    # These subclass Python's own classes, which compiled code cannot.
    "model/outcome.py",
    "model/result.py",
    "model/shown.py",
    "model/fault.py",
    # These only call the standard library or compiled code.
    "backends/local/backend.py",
    "dsl/advice.py",
    "dsl/file_access.py",
    "dsl/rule_sets.py",
    "dsl/settings.py",
    "dsl/names.py",
    "dsl/syntax/messages.py",
    "dsl/syntax/tables.py",
    "dsl/syntax/text.py",
)
# What runs at every node of a search is one unit of C, so that its calls can be inlined.
_LEVELS = {
    "2": (
        "engine.core",
        "engine.numbers",
        "engine.propagators",
        "engine.search",
        "engine.covers",
        "engine.sudoku9",
    ),
    "1": (
        "model",
        "dsl.evaluate",
        "dsl.flatten",
        "dsl.syntax",
        "engine.posting",
        "engine.inference",
        "engine.estimator",
        "formats",
    ),
}


def compiled_sources() -> list[str]:
    paths = [path for each in _COMPILED for path in glob(f"puzzle_dsl/{each}", recursive=True)]
    return sorted(
        path for path in paths if not any(fnmatch(path, f"puzzle_dsl/{n}") for n in _INTERPRETED)
    )


def optimisation_of(module: str) -> str:
    """The C compiler's level: 2, 1, or g for a little."""
    for level, packages in _LEVELS.items():
        if any(module.startswith(f"puzzle_dsl.{package}.") for package in packages):
            return level
    return "g"
