"""Listening for the page's requests."""

import asyncio
import errno
import logging
import socket
import sys
import threading
import webbrowser
from contextlib import suppress

import uvicorn

from pipeline.errors import UsageError
from pipeline.review.accounts import read_accounts
from pipeline.workspace import Workspace
from review_ui.app import create_app
from review_ui.guards import demands_sign_in


def run(workspace: Workspace, host: str | None, port: int | None, open_browser: bool) -> None:
    settings = workspace.settings.review
    host = host or settings.host
    if is_shared := demands_sign_in(host, settings):
        with workspace.database.reading() as connection:
            if not read_accounts(connection):
                raise UsageError(
                    "Others could reach the page, so it demands sign-in, and there is no account yet. "
                    "Make one with `lexglean account add NAME`."
                )
    with _listening(host, settings.port if port is None else port) as listener:
        app = create_app(workspace, host)
        name = socket.gethostname() if host in {"0.0.0.0", "::"} else f"[{host}]" if ":" in host else host
        address = f"http://{name}:{listener.getsockname()[1]}/"
        print(f"The review page is at {address} (Ctrl+C stops it).", flush=True)
        if is_shared:
            print("Passwords cross the network as they are typed, unless a proxy adds HTTPS.", file=sys.stderr)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        # A thread that loads a model then hands the interpreter to a waiting request five times sooner.
        sys.setswitchinterval(0.001)
        config = uvicorn.Config(app, log_level="warning", server_header=False, timeout_graceful_shutdown=3)
        logging.getLogger("uvicorn.error").addFilter(_is_no_cancellation)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _is_no_cancellation(record: logging.LogRecord) -> bool:
    """Keep out the traceback of a request that was cut short because the server stops."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


def _listening(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cure = (
            "Choose another port with --port." if error.errno in {errno.EADDRINUSE, errno.EACCES} else "Check --host."
        )
        raise UsageError(f"Cannot listen on {host}, port {port}: {error.strerror}. {cure}") from error
    # Connections inherit it. Without it, each answer's body waits 40 ms for the acknowledgement of its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
