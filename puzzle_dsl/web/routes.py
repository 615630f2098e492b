"""The routes. They are the page's own, and no part of the public interface."""

from __future__ import annotations

import asyncio
import json
import mimetypes
import os
from pathlib import Path

from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from puzzle_dsl.backends import plugins
from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.dsl.syntax.text import decode
from puzzle_dsl.formats.entries import unreadable
from puzzle_dsl.web.asked import Asked
from puzzle_dsl.web.examples import examples, picture_of
from puzzle_dsl.web.jobs import Failed, Jobs
from puzzle_dsl.web.questions import KNOWN

_PACKAGE = Path(__file__).parents[1]
_TOO_LONG = f"this is longer than the limit of {limits.FILE_BYTES:,} bytes"
_SECONDS_TO_SEND = 10


def read_file(path: str) -> str:
    try:
        with open(path, "rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    if len(data) > limits.FILE_BYTES:
        raise PuzzleError(_TOO_LONG, path)
    return decode(data)


def _library() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for name, path in library_paths().items():
        found.setdefault(Path(path).parent.name, []).append(name.replace("_", "-"))
    return found


async def _body_of(request: Request) -> bytes:
    body = bytearray()
    try:
        async with asyncio.timeout(_SECONDS_TO_SEND):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limits.FILE_BYTES:
                    raise Failed(413, _TOO_LONG)
    except (ClientDisconnect, TimeoutError):
        raise Failed(408, "the request was not sent whole") from None
    return bytes(body)


def _report(_: Request, failure: Exception) -> Response:
    assert isinstance(failure, Failed)
    return _as_json({"error": {"message": str(failure)}}, failure.status)


def _as_json(content: object, status: int = 200) -> Response:
    return Response(json.dumps(content), status, media_type=JSONResponse.media_type)


def make_app(file: str | None, seconds: float, jobs: Jobs) -> Starlette:
    one_at_a_time = asyncio.Lock()
    registered = {kind: list(plugins.named(kind)) for kind in plugins.KINDS}

    async def start(_: Request) -> Response:
        content: dict[str, object] = {"examples": examples(), "library": _library()}
        content["plugins"] = registered
        if file is not None:
            content["path"] = os.path.abspath(file)
            try:
                content["file"] = {"name": os.path.basename(file), "text": read_file(file)}
            except PuzzleError as error:
                content["error"] = {"message": str(error)}
        return _as_json(content)

    async def picture(request: Request) -> Response:
        async with one_at_a_time:  # the compiler's caches are not for threads
            drawn = await asyncio.to_thread(picture_of, **request.path_params)
        if drawn is None:
            raise Failed(404, "there is no such example")
        return Response(drawn, media_type="image/svg+xml")

    async def as_text(request: Request) -> Response:
        return _as_json({"text": decode(await _body_of(request))})

    async def ask(request: Request) -> Response:
        """Answer a request whose body is the puzzle's text, and whose query holds the settings."""
        question, settings = request.path_params["question"], dict(request.query_params)
        index = settings.pop("index", "1")
        if question not in KNOWN:
            raise Failed(404, "there is no such question")
        if not (index.isascii() and index.isdigit() and len(index) < 10 and int(index) > 0):
            raise Failed(400, "the index must be a whole number of 1 or more")
        text = decode(await _body_of(request))
        asked = Asked(question, text, int(index), settings, file, seconds)
        # Once the body is read, the next message is that the page has hung up.
        return Response(await jobs.run(asked, request.receive), media_type=JSONResponse.media_type)

    mimetypes.add_type("text/javascript", ".js")  # Windows may have it wrong
    routes = [
        Route("/api/start", start),
        Route("/api/picture/{group}/{name}", picture),
        Route("/api/text", as_text, methods=["POST"]),
        Route("/api/{question}", ask, methods=["POST"]),
        Mount("/", StaticFiles(directory=_PACKAGE / "web" / "static", html=True)),
    ]
    return Starlette(routes=routes, exception_handlers={Failed: _report})
