"""The Prefect server that a flow reports to: the user's own, or else a private one that lasts the run."""

import logging
import os
import secrets
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from pipeline.errors import LexgleanError
from pipeline.workspace import Workspace

_PRIVATE_USER = "lexglean-private"
_LARGEST_LOG = 1_000_000
_WITHOUT_A_SERVER = "Start it. To do without, unset PREFECT_API_URL, in the environment or in Prefect's active profile."


class PrefectError(LexgleanError):
    """Prefect's server cannot be started or reached."""


@contextmanager
def session(workspace: Workspace, flow: str, *, scheduling: bool = False) -> Iterator[None]:
    """Point Prefect at its server for the block. The `flow`'s module is imported while a private server starts."""
    home = Path(os.environ.get("PREFECT_HOME") or workspace.root / "prefect")
    password, profiles = f"{_PRIVATE_USER}:{secrets.token_hex(16)}", Path.home() / ".prefect" / "profiles.toml"
    with ExitStack() as stack:
        # Prefect looks for its profiles in its home, which is about to move.
        if not any(map(os.environ.get, ("PREFECT_HOME", "PREFECT_PROFILES_PATH"))) and profiles.is_file():
            stack.enter_context(_environment("PREFECT_PROFILES_PATH", str(profiles)))
        stack.enter_context(_environment("PREFECT_HOME", str(home)))
        from prefect import settings

        api = settings.Settings().api
        server = None if (url := api.url) else stack.enter_context(_private_server(home, password, scheduling))
        import_module(f"flows.{flow}")
        import httpx

        updates: dict[Any, Any] = {
            settings.PREFECT_API_URL: url,
            settings.PREFECT_API_KEY: api.key,
            settings.PREFECT_API_AUTH_STRING: api.auth_string,
        }
        if server:
            # The environment may name a proxy, which cannot reach this machine's loopback.
            direct = ",".join(filter(None, [os.environ.get("no_proxy", os.environ.get("NO_PROXY")), "127.0.0.1"]))
            stack.enter_context(_environment("no_proxy", direct))
            url = _address(server, home)
            updates = {settings.PREFECT_API_URL: url, settings.PREFECT_API_AUTH_STRING: password}
            # Nobody restarts this server, and Prefect would wait a minute for it at every request.
            updates[settings.PREFECT_CLIENT_MAX_RETRIES] = 2
        stack.enter_context(settings.temporary_settings(updates))
        if not scheduling:
            stack.enter_context(_off_the_console())
        try:
            _check_reachable()
            stack.callback(_flush_logs)
            yield
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            cure = _where_to_look(home) if server else _WITHOUT_A_SERVER
            cause = str(error).partition("\n")[0].partition(" for url")[0] or type(error).__name__
            raise PrefectError(f"The Prefect server at {url} failed: {cause}. {cure}") from error


def is_private() -> bool:
    """Say whether the server is one that only this machine can reach, and that will soon be gone."""
    from prefect.settings import get_current_settings

    password = get_current_settings().api.auth_string
    return password is not None and password.get_secret_value().startswith(f"{_PRIVATE_USER}:")


@contextmanager
def _private_server(home: Path, password: str, scheduling: bool) -> Iterator["subprocess.Popen[bytes]"]:
    """Start a server, with a password, since whoever can reach a Prefect server can have code run.

    It gets none of the user's Prefect settings, from variables, profiles or the current folder: those are for a server
    of their own, and may name its database.
    """
    home = home.absolute()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    log = home / "server.log"
    environment = {name: value for name, value in os.environ.items() if not name.upper().startswith("PREFECT_")} | {
        "PREFECT_HOME": str(home),
        "PREFECT_PROFILES_PATH": str(home / "no-profiles.toml"),
        "PREFECT_SERVER_API_AUTH_STRING": password,
    }
    if "PYTHONPATH" in environment:
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, environment["PYTHONPATH"].split(os.pathsep)))
    command = [sys.executable, "-P", "-m", "flows.server", *["--with-scheduler"] * scheduling]
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    # In a session of its own it is spared Ctrl-C, and can still be told that the run was stopped.
    with (
        log.open("ab" if log.exists() and log.stat().st_size < _LARGEST_LOG else "wb") as errors,
        subprocess.Popen(command, env=environment, cwd=home, stderr=errors, start_new_session=True, **pipes) as process,
    ):
        yield process


def _address(server: "subprocess.Popen[bytes]", home: Path) -> str:
    port = server.stdout.readline().strip() if server.stdout else b""
    if not port.isdigit():
        raise PrefectError(f"Prefect's server did not start. {_where_to_look(home)}")
    return f"http://127.0.0.1:{port.decode()}/api"


def _where_to_look(home: Path) -> str:
    return (
        f"See whether the disk is full, and {home / 'server.log'}. "
        f"If {home / 'prefect.db'} is damaged, delete it: it holds Prefect's history, and nothing of the queue."
    )


def _check_reachable() -> None:
    """Fail at once if the server does not answer. A flow would wait long, and not say which server it was."""
    from prefect import get_client
    from prefect.settings import PREFECT_CLIENT_MAX_RETRIES, temporary_settings

    with temporary_settings({PREFECT_CLIENT_MAX_RETRIES: 1}), get_client(sync_client=True) as client:
        client.hello()


def _flush_logs() -> None:
    """Send the logs and events that wait in the background, before the server is gone."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    for sender in (APILogWorker, EventsWorker):
        sender.drain_all(timeout=10, at_exit=False)


@contextmanager
def _off_the_console() -> Iterator[None]:
    """Keep Prefect's log off the console, where the command speaks for itself. It still goes to the server."""
    from prefect.logging.configuration import ensure_logging_setup

    ensure_logging_setup()
    logger, silence = logging.getLogger("prefect"), logging.NullHandler()
    propagates, logger.propagate = logger.propagate, False
    logger.addHandler(silence)
    try:
        yield
    finally:
        logger.propagate = propagates
        logger.removeHandler(silence)


@contextmanager
def _environment(name: str, value: str) -> Iterator[None]:
    before = os.environ.get(name)
    os.environ[name] = value
    try:
        yield
    finally:
        if before is None:
            del os.environ[name]
        else:
            os.environ[name] = before
