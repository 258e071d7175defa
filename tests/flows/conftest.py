import os
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest

from lexglean import Workspace
from tests.flows.driving import Command, PrefectServer, Site, request

PROJECT = Path(__file__).parents[2]
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}


@pytest.fixture(scope="session")
def shared(tmp_path_factory):
    return tmp_path_factory.mktemp("flows")


@pytest.fixture(scope="session")
def services(shared):
    """A Prefect server and the process that forks the commands, started side by side. Both end with their input."""
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "no_proxy": "127.0.0.1"}
    environment |= {"PREFECT_HOME": str(shared)}
    options = {"env": environment, "cwd": PROJECT, **PIPES}
    with (
        (shared / "server.log").open("w") as log,
        subprocess.Popen([sys.executable, "-m", "flows.server"], stderr=log, **options) as server,
        subprocess.Popen([sys.executable, "-m", "tests.flows.forking", shared / "warm"], **options) as forker,
    ):
        assert forker.stdout.readline() == "ready\n"
        yield PrefectServer(f"http://127.0.0.1:{int(server.stdout.readline())}/api"), forker


@pytest.fixture(scope="session")
def prefect_server(services):
    return services[0]


@pytest.fixture(scope="session")
def new_site(services, shared):
    """Makes workspaces that share their parses, wait for nothing, and report to `prefect_server`."""
    server, forker = services
    numbers, started = count(), []

    def start(arguments, faults, environment):
        place = shared / f"command-{next(numbers)}"
        place.mkdir()
        line = request(place, arguments, faults, {"PREFECT_API_URL": server.url} | environment)
        print(line, file=forker.stdin, flush=True)
        started.append(Command(place))
        return started[-1]

    def make(**options):
        site = Site(shared / f"site-{next(numbers)}" / "workspace", start)
        Workspace.init(site.root, "es-en", **options)
        (site.root / "cache" / "parses").symlink_to(shared / "warm" / "cache" / "parses")
        site.configure("nightly", quiet_seconds=0, retry_seconds=0)
        return site

    yield make
    for command in started:
        command.stop()


@pytest.fixture
def site(new_site):
    return new_site()
