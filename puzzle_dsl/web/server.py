"""The server, on loopback only."""

from __future__ import annotations

import socket
from collections.abc import Callable
from types import FrameType

import uvicorn

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.web.guard import Guard
from puzzle_dsl.web.jobs import Jobs
from puzzle_dsl.web.routes import make_app, read_file

_LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8642  # a browser keeps a page's draft by its port


class _Server(uvicorn.Server):
    jobs: Jobs

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self.jobs.end_all()  # or it would wait for their answers
        super().handle_exit(sig, frame)


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, _USUAL_PORT if port is None else port))
    except (OSError, OverflowError) as error:
        if port is None:
            return _listen(0)
        cause = str(getattr(error, "strerror", error)).partition(" (")[0].lower()
        raise PuzzleError(f"cannot listen on port {port}: {cause}") from None


def serve(file: str | None, port: int | None, seconds: float, ready: Callable[[str], None]) -> None:
    """Serve the page until Ctrl-C. `ready` is given its address."""
    if file is not None:
        read_file(file)
    with _listen(port) as listener:
        port, jobs = listener.getsockname()[1], Jobs()
        app = Guard(make_app(file, seconds, jobs), port)
        config = uvicorn.Config(
            app,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            http="h11",
            h11_max_incomplete_event_size=limits.FILE_BYTES,  # the query holds a player's entries
        )
        server = _Server(config)
        server.jobs = jobs
        ready(f"http://{_LOOPBACK}:{port}/")
        server.run([listener])
