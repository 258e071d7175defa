"""Run as a process: Prefect's server on loopback. It prints its port, and ends when its standard input does.

So it cannot outlive the run that it serves, even one that is killed.
"""

import asyncio
import gc
import os
import socket
import sys
import threading
import time

from filelock import FileLock

_SECONDS_TO_STOP = 5
_LEAN = {
    "PREFECT_SERVER_UI_ENABLED": "false",
    "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "100",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
}


def main(with_scheduler: bool) -> None:
    server = None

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
        with FileLock(os.environ["PREFECT_HOME"] + "/starting.lock"):
            serving = asyncio.create_task(server.serve([listener]))
            while not (server.started or serving.done()):
                await asyncio.sleep(0.02)
        if server.started:
            print(listener.getsockname()[1], flush=True)
        await serving
        os._exit(0)

    asyncio.run(serve(socket.create_server(("127.0.0.1", 0))))


if __name__ == "__main__":
    main("--with-scheduler" in sys.argv)
