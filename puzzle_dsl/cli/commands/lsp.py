"""`lsp`: the language server."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.base.errors import missing_extra
from puzzle_dsl.cli.terminal import Terminal


def run_language_server(_arguments: Namespace, _terminal: Terminal) -> None:
    try:
        from puzzle_dsl.lsp.server import server
    except ImportError as error:
        raise missing_extra("the language server", "lsp", error) from None
    server.start_io()
