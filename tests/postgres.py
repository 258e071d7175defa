"""A PostgreSQL server that lasts as long as the tests need it."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import uuid
from contextlib import contextmanager
from pathlib import Path


def programs():
    """The folder of the server's programs, which Debian keeps off the PATH, or None."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    found = debian[-1] if debian else shutil.which("initdb")
    return found and Path(found).resolve().parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def server():
    """The URL of a new server on loopback."""
    # PostgreSQL refuses to run as root, and no other user may enter pytest's own folders.
    user = "nobody" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="lexglean-postgres-") as folder:
        if user:
            shutil.chown(folder, user)
        data, port, log = f"{folder}/data", free_port(), Path(folder, "log")
        settings = ["--username=lexglean", "--auth=trust", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync"]
        subprocess.run([programs() / "initdb", *settings, data], user=user, cwd=folder, check=True, capture_output=True)
        command = [programs() / "postgres", "-D", data, "-F", "-h", "127.0.0.1", "-p", str(port), "-k", ""]
        with log.open("w") as output, subprocess.Popen(command, user=user, cwd=folder, stderr=output) as process:
            try:
                ready = [programs() / "pg_isready", "-q", "-h", "127.0.0.1", "-p", str(port), "-U", "lexglean"]
                while subprocess.run([*ready, "-d", "postgres"]).returncode:
                    assert process.poll() is None, log.read_text()
                    time.sleep(0.1)
                yield f"postgresql://lexglean@127.0.0.1:{port}/postgres"
            finally:
                process.send_signal(signal.SIGINT)


@contextmanager
def fresh_database(server_url, template="template1"):
    """The URL of a new database on that server: an empty one, or a copy of `template`."""
    import psycopg
    from sqlalchemy import make_url

    address, name = make_url(server_url).set(drivername="postgresql"), f"lexglean_test_{uuid.uuid4().hex}"
    with psycopg.connect(address.render_as_string(hide_password=False), autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        try:
            yield address.set(database=name).render_as_string(hide_password=False)
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
