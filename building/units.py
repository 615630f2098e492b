"""mypyc's files of C, joined into a few units that compile side by side.

Each file takes a fifth of a second just to read Python's headers, so a unit for each is too slow.
One unit for all is too slow as well, and leaves all cores but one idle.
"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from building.modules import HOT, optimisation_of, unit_of
from building.rewrites import Rewriter
from building.unchecked import with_strict_indexes, without_checks

PRELUDE = Path(__file__).with_name("prelude.h")
_UNIT_BYTES = 1_800_000
_MODULE_PREFIX = "__native_puzzle_dsl___"


class Unit(NamedTuple):
    name: str
    text: str
    level: str  # of optimisation


def library_units(paths: list[str], rewriter: Rewriter, is_checked: bool) -> list[Unit]:
    """The units of the library, with the slowest to compile first."""
    named: dict[str, list[str]] = {HOT: []}
    cooler: dict[str, list[list[str]]] = {level: [[]] for level in "1g"}  # by level
    others: list[Unit] = []  # mypyc's runtime, and its table of constants
    for path in map(Path, paths):
        text = path.read_text(encoding="utf-8")
        if not path.name.startswith(_MODULE_PREFIX):
            others.append(Unit(path.stem, text, "1"))
            continue
        text = rewriter.rewritten(text, "top levels", "wrappers", "bit functions")
        module = path.stem.removeprefix("__native_").replace("___", ".")
        name, level = unit_of(module), optimisation_of(module)
        if name is not None:
            named.setdefault(name, []).append(text)
        elif sum(map(len, cooler[level][-1])) < _UNIT_BYTES:
            cooler[level][-1].append(text)
        else:
            cooler[level].append([text])
    named[HOT] = [rewriter.rewritten(text, "inlining") for text in named[HOT]]
    if is_checked:
        named[HOT] = [with_strict_indexes(text) for text in named[HOT]]
    else:
        everything = [Path(path).read_text(encoding="utf-8") for path in paths]
        named[HOT] = without_checks(named[HOT], everything)
    prelude = PRELUDE.read_text(encoding="utf-8")
    units = [
        Unit(f"level{level}part{at}", "".join([prelude, *texts]), level)
        for level, groups in cooler.items()
        for at, texts in enumerate(groups)
    ]
    first = [Unit(name, "".join([prelude, *texts]), "2") for name, texts in named.items()]
    return [*first, *units, *others]


def shim_units(shims: dict[str, str], rewriter: Rewriter) -> list[tuple[Unit, list[str]]]:
    """The units of the shims, each with its modules. A shim is what Python imports for a module.

    One library can be the shim of many modules, if their last names differ.
    """
    groups: list[dict[str, str]] = []
    for module in shims:
        last_name = module.rpartition(".")[2]
        if all(last_name in group for group in groups):
            groups.append({})
        next(group for group in groups if last_name not in group)[last_name] = module
    units = []
    for at, group in enumerate(groups):
        texts = [Path(shims[module]).read_text(encoding="utf-8") for module in group.values()]
        texts = [rewriter.rewritten(text, "package inits") for text in texts]
        units.append((Unit(f"shims{at}", "".join(texts), "0"), list(group.values())))
    return units
