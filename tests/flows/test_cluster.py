"""The flows on a real Dask scheduler with two worker processes."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec

import pytest

from tests.flows.driving import BULLETIN, FIELD_REPORT, until
from tests.needs import need
from tests.postgres import free_port

ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def dask(folder, *arguments):
    environment = os.environ | {"PREFECT_HOME": str(folder), "OMP_NUM_THREADS": "1", "no_proxy": "127.0.0.1"}
    command = [sys.executable, "-m", "dask", *arguments, *ON_LOOPBACK]
    with (
        (folder / "dask.log").open("a") as log,
        subprocess.Popen(command, env=environment, cwd=folder, stderr=log) as process,
    ):
        try:
            yield process
        finally:
            process.kill()


class Cluster:
    def __init__(self, folder, stack):
        from distributed import Client

        port = free_port()
        self.address = f"tcp://127.0.0.1:{port}"
        self.scheduler = stack.enter_context(dask(folder, "scheduler", "--port", str(port)))
        worker = ["worker", self.address, "--nthreads", "1", "--no-nanny", "--local-directory", str(folder)]
        self.workers = [stack.enter_context(dask(folder, *worker)) for _ in range(2)]
        self.client = stack.enter_context(Client(self.address, timeout=300, set_as_default=False))
        self.client.wait_for_workers(2, timeout=300)

    def batches_done(self):
        return self.client.run(lambda dask_worker: dask_worker.state.executed_count)


@pytest.fixture
def cluster(tmp_path):
    need(find_spec("prefect_dask"), "prefect-dask (the `cluster` extra)")
    need(shutil.which("apertium"), "Apertium (apt install apertium apertium-eng-spa)")
    with ExitStack() as stack:
        yield Cluster(tmp_path, stack)


def with_jobs(site, **cluster):
    site.deliver("bulletin.tsv", BULLETIN)
    site.deliver("field.tsv", FIELD_REPORT)
    site.configure("cluster", **cluster)
    site.configure("nightly", retries=0)
    return site


def test_a_cluster_gives_the_one_process_queue_for_as_long_as_it_has_a_worker(
    cluster, new_site, postgres_url, prefect_server, tmp_path
):
    """One test, since starting the workers is most of its cost."""
    alone = with_jobs(new_site())
    alone.configure(workers=1)
    alone.by_hand(alone.inbox)
    site = with_jobs(new_site(database=postgres_url), scheduler=cluster.address)

    night = site.night(faults=[("counting", "pipeline.analysis.dispatch:analyse_batch")])
    assert site.queue() == alone.queue()
    done = cluster.batches_done()
    assert "called" not in night.err and len(done) == 2 and all(done.values())
    run = prefect_server.last_run(site)
    until(lambda: any(task["name"].startswith("analyse") for task in prefect_server.of_run("task_runs", run)), "a task")

    # With an engine, the workers try the rows too.
    tried = [with_jobs(new_site(apertium="spa-eng"), **each) for each in ({}, {"scheduler": cluster.address})]
    tried[0].by_hand(tried[0].inbox)
    night = tried[1].night(faults=[("counting", "pipeline.trial.batch:prove")])
    assert "called" not in night.err and "tried in the engine" in tried[1].report()
    assert tried[0].queue() == tried[1].queue()

    # A worker dies with batches in hand. The server is taken for a private one, which workers do not report to.
    for each in (site, alone):
        each.configure("extraction", kinds=["complex-np", "word-choice"])
    alone.run("reprocess")
    faults = [
        ("worker_dies_holding_batches", cluster.workers[0].pid),
        ("setting", "flows.connection:_PRIVATE_USER", "x"),
    ]
    site.run("reprocess", faults=faults, PREFECT_API_AUTH_STRING="x:y")
    assert site.queue() == alone.queue()
    assert len(cluster.batches_done()) == 1
    tasks = prefect_server.of_run("task_runs", prefect_server.last_run(site))
    assert not any(task["name"].startswith("analyse") for task in tasks)

    site.configure("extraction", kinds=["complex-np"])
    unseen = site.run("reprocess", faults=[("workspace_unseen_by_workers",)], status=2)
    assert "Every worker needs to read and write the workspace's folder" in unseen.err

    cluster.workers[1].kill()
    until(lambda: not cluster.client.nthreads(), "the worker's death")
    site.configure("cluster", wait_seconds=3)
    assert "has had no workers for 3 s" in site.run("reprocess", status=1).err

    cluster.client.close()
    site.configure("cluster", wait_seconds=10)
    waiting = site.start("reprocess")
    until(lambda: "Parsing, aligning" in waiting.err or waiting.has_ended, "the run")
    cluster.scheduler.kill()
    assert f"The Dask scheduler at {cluster.address} was lost" in waiting.ends_with(1).err

    site.configure("cluster", wait_seconds=0.5)
    assert f"The Dask scheduler at {cluster.address} does not answer" in site.run("reprocess", status=1).err
    assert site.queue() == alone.queue()
