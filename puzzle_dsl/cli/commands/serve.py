"""`serve`: the local page."""

from __future__ import annotations

import webbrowser
from argparse import Namespace
from threading import Thread

from puzzle_dsl.base.errors import PuzzleError, missing_extra
from puzzle_dsl.cli.terminal import Terminal

_LONGEST_LIMIT = 86_400


def run_server(arguments: Namespace, terminal: Terminal) -> None:
    try:
        from puzzle_dsl.web.server import serve
    except ImportError as error:
        raise missing_extra("the web server", "web", error) from None
    if not 0 < arguments.time_limit <= _LONGEST_LIMIT:
        raise PuzzleError(f"the time limit must be above 0, and at most {_LONGEST_LIMIT:,} seconds")

    def announce(address: str) -> None:
        terminal.write(f"Serving {address} until Ctrl-C\n")
        if not arguments.no_browser:  # a browser that runs in the terminal would block
            Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(arguments.file, arguments.port, arguments.time_limit, announce)
