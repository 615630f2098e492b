import importlib.util
import os
import signal
import sys
from pathlib import Path

import pytest
from listed_skips import ListedSkips

ROOT = Path(__file__).parents[1]

# `python -m pytest` puts the checkout first on the path, where it would hide the compiled install.
sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != ROOT]


def sources_in(package):
    paths = [
        path
        for kind in ("py", "pyi", "puz", "lark", "js", "css", "html")
        for path in package.rglob(f"*.{kind}")
    ]
    return {
        path.relative_to(package): path
        for path in paths
        if package / "examples" not in path.parents
    }


def stale_files(checkout, installed):
    """The sources that have changed since the package was built."""
    own, built = sources_in(checkout), sources_in(installed)
    if checkout == installed:  # compiled in place
        shims = [
            (path, shim) for path in own.values() for shim in path.parent.glob(f"{path.stem}.*.so")
        ]
        return [path.name for path, shim in shims if path.stat().st_mtime > shim.stat().st_mtime]
    both = own.keys() & built.keys()
    changed = {name for name in both if own[name].read_bytes() != built[name].read_bytes()}
    return sorted(map(str, changed | (own.keys() ^ built.keys())))


def pytest_configure(config):
    # A shell's background job ignores Ctrl-C, and so would every process that a test starts.
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if os.environ.get("ONLY_LISTED_SKIPS") and not hasattr(config, "workerinput"):
        config.pluginmanager.register(ListedSkips(ROOT / "tests" / "skips.txt"))
    installed = Path(importlib.util.find_spec("puzzle_dsl").origin).parent
    if stale := stale_files((ROOT / "puzzle_dsl").resolve(), installed.resolve()):
        raise pytest.UsageError(
            f"the installed package lacks the changes to {', '.join(stale[:3])}; run .ci/test"
        )


@pytest.fixture
def registry(monkeypatch):
    """What a test registers is gone after it."""
    from puzzle_dsl.backends import plugins

    monkeypatch.setattr(plugins, "_registered", {kind: {} for kind in plugins.KINDS})
