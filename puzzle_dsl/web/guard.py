"""Keeps other sites out, and keeps the page from loading or running anything but its own files."""

from __future__ import annotations

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "content-security-policy": (
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "cross-origin-resource-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-cache",
}


class Guard:
    """Refuses requests from other sites, by their Host, even if that name points at 127.0.0.1."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        ending = "" if port == 80 else f":{port}"
        self.hosts = {f"127.0.0.1{ending}", f"localhost{ending}"}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        is_own = host in self.hosts and headers.get("origin") in (None, f"http://{host}")
        app = self.app if is_own else PlainTextResponse("only its own page may ask this", 403)
        await app(scope, receive, send_with_headers)
