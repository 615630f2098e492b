"""The process behind one request. It is forked from one that has already imported this module."""

from __future__ import annotations

import json
import os
import signal
from multiprocessing.connection import Connection

from puzzle_dsl.api.loading import loads
from puzzle_dsl.backends import plugins
from puzzle_dsl.web.asked import Asked
from puzzle_dsl.web.questions import answer

_NICENESS = 15  # the server, the browser and the drawing come first
_URGENT = ("draw", "edit", "rules", "complete", "hover")


def work(asked: Asked, sources: dict[str, bytes], seconds_to_live: int, out: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C reaches the whole group of processes
    if os.name == "posix":
        os.nice(0 if asked.question in _URGENT else _NICENESS)
        signal.alarm(seconds_to_live)  # in case the server is killed
    plugins.run(sources)
    out.send_bytes(json.dumps(answer(asked), separators=(",", ":")).encode())


def _warm_up() -> None:
    """Import what is imported late and read the grammar, once for all the forks."""
    puzzle = loads("use sudoku\nsize 4")
    puzzle.diagnose()
    puzzle.candidates()
    puzzle.explain(1)


_warm_up()
