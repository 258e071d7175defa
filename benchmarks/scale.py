"""How time and memory grow with the work, and shrink with cached parses and a second core.

Each figure is a ratio of two runs of the installed command, by the clock, so run it on an idle Linux machine.
Usage: python -m benchmarks.scale DATA [SEGMENTS]
"""

import json
import os
import subprocess
import sys
import sysconfig
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

_COMMAND = Path(sysconfig.get_path("scripts"), "lexglean")
_SMALL_JOB = 200
_BUSY = "sum(len(str(number).split('1')) for number in range(6_000_000))"


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float
    largest_process_mb: int


def measure(data: Path, segments: int | None = None) -> dict[str, object]:
    """`segments` shortens the large job, to try the benchmark out."""
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2:
        raise SystemExit("This benchmark needs two cores.")
    header, *news = (data / "corpus" / "news.es-en.tsv").read_text(encoding="utf-8").removesuffix("\n").split("\n")
    _, *health = (data / "health" / "es-en" / "jobs" / "pubmed_8.tsv").read_text(encoding="utf-8").split("\n")
    news = news[:segments]
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)

        def job(name: str, rows: Sequence[str]) -> Path:
            (folder / name).write_text("\n".join([header, *rows, ""]), encoding="utf-8")
            return folder / name

        def run(workspace: str, *arguments: str | Path, on: Sequence[int] = cores) -> Cost:
            if not (folder / workspace).exists():
                _timed([_COMMAND, "init", folder / workspace, "--pair", "es-en"], on)
            return _timed([_COMMAND, "-w", folder / workspace, *arguments], on)

        large, small = job("large.tsv", news), job("small.tsv", health[:_SMALL_JOB])
        # Untimed: what a machine does once, which is fetching the models and creating Prefect's tables.
        run("night", "nightly", "--once")
        run("warm", "extract", job("few.tsv", news[:5]))
        costs = {
            "tenth": run("tenth", "extract", job("tenth.tsv", news[: len(news) // 10])),
            "large": run("large", "extract", large),
            "reprocess": run("large", "reprocess"),
            "small job in the large workspace": run("large", "extract", small),
            "reprocess after that job": run("large", "reprocess"),
            "small job in an empty workspace": run("empty", "extract", small),
            "large on one core": run("one core", "extract", large, on=cores[:1]),
        }
        job("night/inbox/es-en/small.tsv", health[:_SMALL_JOB])
        costs["small job by nightly --once"] = run("night", "nightly", "--once")

    def ratio(one: str, other: str, aspect: str = "seconds") -> float:
        return round(float(getattr(costs[one], aspect) / getattr(costs[other], aspect)), 2)

    empty = "small job in an empty workspace"
    return {
        "segments": len(news),
        "time for ten times the segments": {"ratio": ratio("large", "tenth"), "at most": 11},
        "memory for ten times the segments": {"ratio": ratio("large", "tenth", "largest_process_mb"), "at most": 1.5},
        "a small job in a large workspace": {"ratio": ratio("small job in the large workspace", empty), "at most": 2},
        "reprocessing": {
            "ratio": ratio("reprocess", "large"),
            "at most": 0.4,
            "after a job has changed the lexicon": ratio("reprocess after that job", "large"),
        },
        "two cores against one": {
            "ratio": ratio("large on one core", "large"),
            "at least": 1.6,
            "two separate loops on this machine": _ceiling(cores),
        },
        "nightly against extract for a small job": ratio("small job by nightly --once", empty),
        "runs": {name: asdict(cost) for name, cost in costs.items()},
    }


def _timed(command: Sequence[str | Path], cores: Sequence[int]) -> Cost:
    """The system's account of a process takes in its workers and Prefect's server, and names the largest."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
    with TemporaryFile("w+") as said:
        started = time.perf_counter()
        process = subprocess.Popen(
            command, stdout=said, stderr=said, env=environment, preexec_fn=lambda: os.sched_setaffinity(0, cores)
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            said.seek(0)
            raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{said.read()}")
    return Cost(round(seconds, 2), round(usage.ru_utime + usage.ru_stime, 2), usage.ru_maxrss // 1024)


def _ceiling(cores: Sequence[int]) -> float:
    """What two cores give to work that shares nothing. Two threads of one physical core give much less than 2."""
    twice = ["sh", "-c", '"$0" -c "$1" & "$0" -c "$1"; wait', sys.executable, _BUSY]
    return round(_timed(twice, cores[:1]).seconds / _timed(twice, cores).seconds, 2)


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]), *map(int, sys.argv[2:3])), indent=2))
