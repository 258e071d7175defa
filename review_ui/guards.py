"""What is checked of every request before a route sees it, and the headers of every answer."""

import ipaddress
import socket
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pipeline.settings.review import Review

UPLOADS = "/api/uploads"
_MEGABYTE = 2**20
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def demands_sign_in(host: str, settings: Review) -> bool:
    """Say whether people must sign in, as they must once other machines can reach the page."""
    return not _is_loopback(host) or bool(settings.allowed_hosts)


class Guards:
    """Middleware that refuses unknown host names, writes from other sites and oversized bodies."""

    def __init__(self, app: ASGIApp, host: str, settings: Review) -> None:
        self._app, self._settings = app, settings
        self._is_local = _is_loopback(host)
        own = () if self._is_local else (host, socket.gethostname(), f"{socket.gethostname()}.local")
        self._names = {name.lower() for name in (*own, *settings.allowed_hosts)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        megabytes = self._settings.upload_megabytes if scope["path"] == UPLOADS else 1
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > megabytes * _MEGABYTE:
                raise _too_large(megabytes)
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                caching = "no-cache" if scope["path"].startswith("/static/") else "no-store"
                MutableHeaders(scope=message).update({**_HEADERS, "Cache-Control": caching})
            await send(message)

        if refusal := self._refusal(scope["method"], headers, megabytes):
            await JSONResponse({"detail": refusal.detail}, refusal.status_code)(scope, receive, send_with_headers)
        else:
            await self._app(scope, receive_within_limit, send_with_headers)

    def _refusal(self, method: str, headers: Headers, megabytes: int) -> HTTPException | None:
        if not self._is_ours(headers.get("host", "")):
            return HTTPException(400, "This page does not go by that name. Add it to allowed_hosts under [review].")
        if method not in {"GET", "HEAD"} and _is_cross_site(headers):
            return HTTPException(403, "Another site may not change anything here.")
        length = headers.get("content-length", "")
        return _too_large(megabytes) if length.isdecimal() and int(length) > megabytes * _MEGABYTE else None

    def _is_ours(self, host: str) -> bool:
        """Say whether a Host is ours. Another site can point its name here, but cannot pass for a bare address."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            return False
        return name in self._names or _is_loopback(name) or (not self._is_local and _address(name) is not None)


def _is_cross_site(headers: Headers) -> bool:
    """Say whether another site sent a write. A script sends neither header, and no site can steer it."""
    if site := headers.get("sec-fetch-site"):
        return site not in {"same-origin", "none"}
    origin = headers.get("origin")
    return origin is not None and origin.partition("://")[2] != headers.get("host")


def _too_large(megabytes: int) -> HTTPException:
    return HTTPException(413, f"That is over the limit of {megabytes} MB.")


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name == "localhost"


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None
