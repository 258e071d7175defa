"""Workspaces, commands and Prefect's server, as the tests of the flows handle them."""

import json
import os
import shutil
import signal
import time
from dataclasses import asdict
from pathlib import Path

import httpx
import tomlkit

import configs
from lexglean import Workspace
from pipeline import workspace as folder
from pipeline.store.tables import metadata

HEADER, *BULLETIN = (configs.SAMPLE / "bulletin.es-en.tsv").read_text(encoding="utf-8").splitlines()
FIELD_REPORT = (configs.SAMPLE / "field-report.es-en.tsv").read_text(encoding="utf-8").splitlines()[1:]


def job(rows):
    return "\n".join([HEADER, *rows, ""])


def until(condition, what, seconds=300):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


class Command:
    """A `lexglean` command that is running or has ended."""

    def __init__(self, place):
        self._place = place

    out = property(lambda self: (self._place / "out").read_text())
    err = property(lambda self: (self._place / "err").read_text())
    pid = property(lambda self: self._told("pid"))
    status = property(lambda self: self._told("status"))
    has_ended = property(lambda self: (self._place / "status").exists())

    def ends_with(self, status):
        assert self.status == status, self.out + self.err
        assert "Traceback" not in self.err, self.err
        return self

    def stop(self):
        if not self.has_ended:
            os.killpg(self.pid, signal.SIGKILL)

    def _told(self, name):
        until((self._place / name).exists, f"the command's {name}")
        return int((self._place / name).read_text())


class Site:
    """A workspace for es-en, and commands in it."""

    def __init__(self, root, start):
        self.root, self.inbox, self._start = root, root / "inbox" / "es-en", start

    def configure(self, table=None, **values):
        path = self.root / "lexglean.toml"
        document = tomlkit.parse(path.read_text())
        (document.setdefault(table, {}) if table else document).update(values)
        path.write_text(tomlkit.dumps(document))

    def copy(self, root):
        shutil.copytree(self.root, root, symlinks=True)
        return self.at(root)

    def at(self, root):
        return Site(root, self._start)

    def deliver(self, name, rows):
        path = self.inbox / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(job(rows), encoding="utf-8")
        return path

    def start(self, *arguments, faults=(), **environment):
        return self._start(["-w", str(self.root), *map(str, arguments)], faults, environment)

    def run(self, *arguments, status=0, **options):
        return self.start(*arguments, **options).ends_with(status)

    def by_hand(self, jobs):
        """What a flow does, by the plain commands."""
        self.run("extract", jobs)
        self.run("trial")

    def night(self, **options):
        return self.run("nightly", "--once", **options)

    def read(self, question):
        """What a function of the public `Workspace` gives, with no connection left open."""
        workspace = Workspace(self.root)
        try:
            return question(workspace)
        finally:
            workspace._folder.database.close()

    def row(self, source, **selection):
        rows = self.read(lambda workspace: workspace.suggestions(**selection))
        return next((row for row in rows if row.source == source), None)

    def table(self, name):
        database = folder.Workspace(self.root).database
        with database.reading() as connection:
            table = metadata.tables[name]
            rows = connection.execute(table.select().order_by(*table.primary_key)).all()
        database.close()
        return rows

    def write(self, *statements):
        database = folder.Workspace(self.root).database
        with database.writing() as connection:
            for statement in statements:
                connection.execute(statement)
        database.close()

    def jobs(self):
        return {row.name: row.segment_count for row in self.table("documents")}

    def queue(self):
        """All that a coder sees, but for the ids: PostgreSQL does not take back those of a transaction that failed."""
        rows, summary = self.read(lambda workspace: (workspace.suggestions(), workspace.status()))
        return [asdict(row) | {"id": None} for row in rows], summary

    def report(self):
        """The latest."""
        return max((self.root / "reports").iterdir(), key=lambda path: path.stat().st_mtime_ns).read_text()


class PrefectServer:
    def __init__(self, url):
        self.url = url

    def find(self, what, **filters):
        return httpx.post(f"{self.url}/{what}/filter", json=filters, timeout=60, trust_env=False).json()

    def last_run(self, site):
        runs = self.find("flow_runs", sort="START_TIME_DESC")
        return next(run for run in runs if run["parameters"]["workspace"] == str(site.root))

    def of_run(self, what, run):
        return self.find(what, flow_runs={"id": {"any_": [run["id"]]}})


def request(place, arguments, faults, environment):
    for name in ("out", "err"):
        Path(place, name).touch()
    return json.dumps([str(place), arguments, environment, faults], default=str)
