"""A user's functions that have been given names, and the files and packages that gave them."""

from __future__ import annotations

import os
import sys
from _thread import RLock  # `threading` would slow every start
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any, NamedTuple

from puzzle_dsl.base.errors import PuzzleError

ENTRY_POINT = "puzzle_dsl.plugins"
KINDS = ("var_order", "value_order", "constraints", "backend")


class Plugin(NamedTuple):
    function: Callable[..., Any]
    is_complete: bool = True  # of a back end: whether it yields every solution
    file: str = ""  # if `--plugin` has named one


_registered: dict[str, dict[str, Plugin]] = {kind: {} for kind in KINDS}
_sources: dict[str, bytes] = {}  # of the files that have been run, by path
_packaged: set[str] = set()  # the files of the entry points
_running: list[str] = []
_lock = RLock()  # a worker of a cluster has several threads


def add(kind: str, name: str, function: Callable[..., Any], is_complete: bool) -> None:
    _registered[kind][name] = Plugin(function, is_complete, _running[-1] if _running else "")


def find(kind: str, name: str) -> Plugin | None:
    """The plugin of this kind and name. Packages are searched only for a name that is not known."""
    return _registered[kind].get(name) or named(kind).get(name)


def named(kind: str) -> dict[str, Plugin]:
    """Every plugin of a kind, those of installed packages too."""
    with _lock:
        _load_packages()
    return _registered[kind]


def from_files(kind: str) -> dict[str, Plugin]:
    return {name: plugin for name, plugin in _registered[kind].items() if plugin.file}


def sources() -> dict[str, bytes]:
    """The files that have been run, for another process to `run` in turn."""
    return dict(_sources)


def load_file(path: str) -> None:
    try:
        with open(path, "rb") as file:
            source = file.read()
    except (OSError, ValueError) as error:
        cause = str(getattr(error, "strerror", error)).lower()
        raise PuzzleError(f"cannot read this plugin: {cause}", path) from None
    run({os.path.abspath(path): source})


def run(files: dict[str, bytes]) -> None:
    """Run each of these files that this process has not run. One can import its neighbours."""
    with _lock:
        for path, source in files.items():
            if _sources.get(path) != source:
                _sources[path] = source
                _run_source(path, source)


def _run_source(path: str, source: bytes) -> None:
    module = ModuleType(f"puzzle_dsl_plugin_{list(_sources).index(path)}")
    module.__file__, sys.modules[module.__name__] = path, module
    if os.path.dirname(path) not in sys.path:
        sys.path.append(os.path.dirname(path))
    try:
        code = compile(source, path, "exec", dont_inherit=True)
    except (SyntaxError, ValueError) as error:
        line, column = getattr(error, "lineno", None), getattr(error, "offset", None)
        message = f"this is not Python: {getattr(error, 'msg', error)}"
        raise PuzzleError(message, path, line, column) from None
    _running.append(path)
    try:
        exec(code, vars(module))
    except Exception as error:
        raise _at_its_line(error) or error from None
    finally:
        _running.pop()


@cache
def _load_packages() -> None:
    """Import each entry point, and call it if it is a function. The user's own names prevail."""
    from importlib.metadata import entry_points

    own = {kind: dict(plugins) for kind, plugins in _registered.items()}
    for entry in entry_points(group=ENTRY_POINT):
        try:
            loaded = entry.load()
            _packaged.add(sys.modules[entry.module].__file__ or "")
            if callable(loaded):
                loaded()
        except Exception as error:
            cause = getattr(error, "message", None) or repr(error)
            raise PuzzleError(f"the plugin '{entry.value}' could not be loaded: {cause}") from error
    for kind, plugins in own.items():
        _registered[kind].update(plugins)


def as_bad_input(error: Exception) -> PuzzleError:
    """An error for the command line or the page: this one, or else what a plugin has raised.

    Any other exception is a fault of ours, and is raised again.
    """
    found = error if isinstance(error, PuzzleError) else _at_its_line(error)
    if found is None:
        raise error
    return found


def _at_its_line(error: BaseException) -> PuzzleError | None:
    """The exception as an error at the last line of a plugin that it came through, if any."""
    from traceback import extract_tb

    for frame in reversed(extract_tb(error.__traceback__)):
        if frame.filename in _sources or frame.filename in _packaged:
            cause = getattr(error, "message", None) or f"{type(error).__name__}: {error}"
            where = "" if frame.name == "<module>" else f"in {frame.name}: "
            return PuzzleError(where + cause.removesuffix(": "), frame.filename, frame.lineno)
    # A generator turns a StopIteration into a RuntimeError.
    return None if error.__cause__ is None else _at_its_line(error.__cause__)
