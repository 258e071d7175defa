"""Run as a process: Prefect's server on loopback. It prints its port, and ends when its standard input does.

So it cannot outlive the run that it serves, even one that is killed.
"""

import asyncio
import gc
import os
import socket
import sqlite3
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from importlib.metadata import version
from pathlib import Path

from filelock import FileLock

from pipeline.system.cache import user_cache
from pipeline.system.files import write_atomically

_SECONDS_TO_STOP = 5
_LEAN = {
    "PREFECT_SERVER_UI_ENABLED": "false",
    "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "100",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
}


def main(with_scheduler: bool) -> None:
    server, home = None, Path(os.environ["PREFECT_HOME"])

    def follow_parent() -> None:
        sys.stdin.read()
        if server:
            server.should_exit = True
            time.sleep(_SECONDS_TO_STOP)
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
    os.environ.update(_LEAN)
    # The collector would walk the thousands of classes again and again as they are defined.
    gc.disable()
    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=not with_scheduler)
    gc.freeze()
    gc.enable()
    server = uvicorn.Server(uvicorn.Config(app, log_level="warning", lifespan="on"))

    async def serve(listener: socket.socket) -> None:
        # Two servers that start at once must not both create the tables.
        with FileLock(home / "starting.lock"), _from_blank(home / "prefect.db"):
            serving = asyncio.create_task(server.serve([listener]))
            while not (server.started or serving.done()):
                await asyncio.sleep(0.02)
            if not server.started:
                os._exit(1)
        print(listener.getsockname()[1], flush=True)
        await serving
        os._exit(0)

    asyncio.run(serve(socket.create_server(("127.0.0.1", 0))))


@contextmanager
def _from_blank(database: Path) -> Iterator[None]:
    """Creating the tables doubles the first start, so a blank database is kept for the user's other workspaces."""
    blank, is_new = user_cache() / "prefect" / f"blank-{version('prefect')}.db", not database.exists()
    if is_new:
        with suppress(OSError):
            if not _is_sound(blank):
                blank.unlink(missing_ok=True)
            # The journal of a database that was deleted would be played into the blank.
            for ending in ("-wal", "-shm"):
                Path(f"{database}{ending}").unlink(missing_ok=True)
            write_atomically(database, blank.read_bytes())
    yield
    if is_new and database.exists() and not blank.exists():
        with suppress(OSError, sqlite3.Error), closing(sqlite3.connect(database)) as made:
            blank.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(blank, made.serialize())


def _is_sound(database: Path) -> bool:
    """Whether a file is an undamaged SQLite database with tables in it."""
    try:
        with closing(sqlite3.connect(f"{database.absolute().as_uri()}?immutable=1", uri=True)) as connection:
            has_tables = connection.execute("SELECT 1 FROM sqlite_master").fetchone()
            return bool(has_tables) and connection.execute("PRAGMA quick_check").fetchall() == [("ok",)]
    except sqlite3.Error:
        return False


if __name__ == "__main__":
    main("--with-scheduler" in sys.argv)
