"""What an archive costs: the trial as the jobs grow, a night after it, reprocessing, and a second Dask worker.

The figures go by the clock, so run it on an idle Linux machine.
"""

import argparse
import json
import math
import os
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

from distributed import Client

from benchmarks.archive_text import SEGMENTS_A_JOB, write_archive
from benchmarks.data import MODES, NEWS, read_bitexts, read_lines, require
from benchmarks.running import Cost, command, cost, init, lexglean
from lexglean import Workspace

_PAIR = "es-en"
_NEW_WORDS = 50
_ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
PARTS = ("growth", "night", "reprocess", "cluster")


class Archive:
    """An archive's jobs, and the runs over them. A workspace that `folder` has already is not extracted again."""

    def __init__(self, data: Path, folder: Path, words: int) -> None:
        self._data, self._folder = data, folder
        self._jobs = write_archive(read_bitexts([data / NEWS]), folder / "jobs", words)
        self.runs: dict[str, Cost] = {}

    def growth(self) -> dict[str, object]:
        some = self._jobs[: max(round(len(self._jobs) / 10), 1)]
        self._fill(self._new("tenth"), some)
        self._fill(self._new("whole"), self._jobs)
        whole, tenth = self.runs["whole: trial"], self.runs["tenth: trial"]
        return {
            "jobs": [len(some), len(self._jobs)],
            "trial's time for ten times the jobs": round(whole.seconds / tenth.seconds, 2),
            "trial's largest process": round(whole.largest_process_mb / tenth.largest_process_mb, 2),
        }

    def night(self) -> dict[str, object]:
        """Take a health job, and then more news, into a copy of the whole archive and into an empty workspace."""
        if not (self._folder / "whole").exists():
            self._fill(self._new("whole"), self._jobs)
        figures: dict[str, object] = {}
        for subject, path in (("health", "health/es-en/jobs/pubmed_8.tsv"), ("news", "elsewhere/news.es-en.tsv")):
            job = self._folder / f"{subject}.tsv"
            job.write_text("\n".join([*read_lines(self._data / path)[: SEGMENTS_A_JOB + 1], ""]), encoding="utf-8")
            large, empty = self._copy_of_whole(f"{subject} after the archive"), self._new(f"{subject} alone")
            figures[f"a {subject} job, against an empty workspace"] = round(
                self._fill(large, [job]) / self._fill(empty, [job]), 2
            )
        return figures

    def reprocess(self) -> dict[str, object]:
        """Put unknown words into the engine's dictionaries, and run the whole archive again, trial and all."""
        if "whole: trial" not in self.runs:
            self._fill(self._new("whole"), self._jobs)
        first = self.runs["whole: extract"].seconds + self.runs["whole: trial"].seconds
        root, coder = self._copy_of_whole("reprocess"), Workspace(self._copy_of_whole("coder"))
        unknown = [row.id for row in coder.suggestions(kind="not-found", recommended=True)]
        figures: dict[str, object] = {}
        for change, ids in {
            "nothing changed": [],
            "the last recommended unknown word added": unknown[-1:],
            f"the first {_NEW_WORDS} added": unknown[:_NEW_WORDS],
        }.items():
            if ids:
                coder.accept(*ids)
                engine = coder.build(self._folder / "coder" / f"engine-{len(figures)}").out
                lexglean("init", root, "--pair", _PAIR, "--apertium", MODES[_PAIR], "--apertium-folder", engine)
            seconds = self._run(root, change, "reprocess") - self._prefects_start
            figures[f"{change}, against the first run"] = round(seconds / first, 2)
        return figures

    def cluster(self) -> dict[str, object]:
        """Run a quarter of the jobs, trial and all, on one worker and on two."""
        jobs, seconds = self._jobs[: math.ceil(len(self._jobs) / 4)], []
        for count in (1, 2):
            root = self._new(f"Dask workers, {count}")
            with _dask(root, count) as address:
                with (root / "lexglean.toml").open("a", encoding="utf-8") as settings:
                    settings.write(f'\n[cluster]\nscheduler = "{address}"\n')
                seconds.append(self._run(root, "reprocess", "reprocess", *jobs) - self._prefects_start)
        return {"two workers against one, times as fast": round(seconds[0] / seconds[1], 2)}

    def year(self) -> dict[str, object]:
        root = self._new("year")
        self._run(root, "reprocess", "reprocess", self._folder / "jobs")
        self._run(root, "trial", "trial")
        whole = self.runs["year: reprocess"]
        return {
            "jobs": len(self._jobs),
            "status": json.loads(lexglean("-w", root, "status", "--format", "json")),
            "serial share": round(whole.main_process_seconds / whole.processor_seconds, 3),
            "database, MB": sum(file.stat().st_size for file in root.glob("lexglean.db*")) >> 20,
            "cache, MB": sum(file.stat().st_size for file in (root / "cache").rglob("*")) >> 20,
        }

    def _new(self, name: str) -> Path:
        shutil.rmtree(self._folder / name, ignore_errors=True)
        return init(self._folder / name, _PAIR, self._data)

    def _copy_of_whole(self, name: str) -> Path:
        shutil.rmtree(self._folder / name, ignore_errors=True)
        shutil.copytree(self._folder / "whole", self._folder / name)
        os.sync()
        return self._folder / name

    def _fill(self, root: Path, jobs: Sequence[Path]) -> float:
        return self._run(root, "extract", "extract", *jobs) + self._run(root, "trial", "trial")

    def _run(self, root: Path, name: str, *arguments: str | Path) -> float:
        done = self.runs[f"{root.name}: {name}"] = cost(command("-w", root, *arguments))
        print(f"{root.name}: {name}", done, file=sys.stderr, flush=True)
        return done.seconds

    @cached_property
    def _prefects_start(self) -> float:
        """Time `reprocess` in a new workspace with no job. A machine's very first start is slower."""
        return min(self._run(self._new("empty"), "Prefect's start", "reprocess") for _ in range(2))


@contextmanager
def _dask(folder: Path, workers: int) -> Iterator[str]:
    """Start a scheduler and its workers on this machine, and give the address."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    address = f"tcp://127.0.0.1:{port}"
    commands = [("scheduler", "--port", str(port)), *[("worker", address, "--nthreads", "1", "--no-nanny")] * workers]
    with ExitStack() as stack, (folder / "dask.log").open("w") as log:
        for arguments in commands:
            called = [sys.executable, "-m", "dask", *arguments, *_ON_LOOPBACK]
            stack.callback(stack.enter_context(subprocess.Popen(called, cwd=folder, stderr=log)).terminate)
        with Client(address, timeout=60) as client:
            client.wait_for_workers(workers, timeout=60)
        yield address


def measure(data: Path, parts: Sequence[str], words: int, kept: Path | None) -> dict[str, object]:
    require(data, "archive")
    figures: dict[str, object] = {}
    with TemporaryDirectory() as scratch:
        archive = Archive(data, (kept or Path(scratch)).resolve(), words)
        for part in parts or PARTS:
            figures[part] = getattr(archive, part)()
    return figures | {"runs": {name: each._asdict() for name, each in archive.runs.items()}}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.archive", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder, which docs/benchmarks.md describes")
    parser.add_argument("--part", dest="parts", action="append", choices=[*PARTS, "year"], help="only this part")
    parser.add_argument("--words", type=int, default=1_000_000, help="the archive's source words")
    parser.add_argument("--keep", dest="kept", type=Path, help="a folder that keeps the workspaces")
    print(json.dumps(measure(**vars(parser.parse_args())), indent=2))
