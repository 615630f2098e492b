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
    "model/predicate.py",  # it calls a user's Python, with whatever that returns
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
# Each of these is one unit of C at -O2, so that its calls can be inlined.
HOT = "search"  # what runs at every node of a search
_UNITS = {
    HOT: (
        "engine.core",
        "engine.numbers",
        "engine.propagators",
        "engine.search",
        "engine.covers",
        "engine.sudoku9",
    ),
    "rules": (
        "model.terms",
        "model.everywhere",
        "model.row_list",
        "model.constraints",
        "model.domain",
        "model.grid",
        "model.graph",
        "model.geometry",
        "model.rules",
        "model.faces",
        "model.globals.congruent",
        "model.globals.loop",
        "dsl.evaluate",
        "dsl.flatten",
    ),
    "posting": ("engine.posting", "engine.inference"),
}
_AT_LEVEL_1 = ("model", "dsl.syntax", "engine.estimator", "formats")


def compiled_sources() -> list[str]:
    paths = [path for each in _COMPILED for path in glob(f"puzzle_dsl/{each}", recursive=True)]
    return sorted(
        path for path in paths if not any(fnmatch(path, f"puzzle_dsl/{n}") for n in _INTERPRETED)
    )


def unit_of(module: str) -> str | None:
    """The name of the unit at -O2 that has the module, if one does."""
    return next((name for name, parts in _UNITS.items() if _is_in(module, parts)), None)


def optimisation_of(module: str) -> str:
    """The C compiler's level for a module of no such unit: 1, or g for a little."""
    return "1" if _is_in(module, _AT_LEVEL_1) else "g"


def _is_in(module: str, parts: tuple[str, ...]) -> bool:
    return any(f"{module}.".startswith(f"puzzle_dsl.{part}.") for part in parts)
