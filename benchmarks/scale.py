"""How time and memory grow with the work, and what a second core and Prefect change.

Each figure is a ratio of two runs of the command, by the clock, so run it on an idle Linux machine.
Usage: python -m benchmarks.scale DATA [SEGMENTS]
"""

import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.data import NEWS, BenchmarkError, require
from benchmarks.running import Cost, command, cost, init

_SMALL_JOB = 200
_BUSY = "sum(len(str(number).split('1')) for number in range(6_000_000))"


def measure(data: Path, segments: int | None = None) -> dict[str, object]:
    """`segments` shortens the large job, to try the benchmark out."""
    require(data, "scale")
    if len(os.sched_getaffinity(0)) < 2:
        raise BenchmarkError("This benchmark needs two cores.")
    header, *news = (data / NEWS).read_text(encoding="utf-8").removesuffix("\n").split("\n")
    _, *health = (data / "health" / "es-en" / "jobs" / "pubmed_8.tsv").read_text(encoding="utf-8").split("\n")
    news = news[:segments]
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)

        def job(name: str, rows: Sequence[str]) -> Path:
            (folder / name).write_text("\n".join([header, *rows, ""]), encoding="utf-8")
            return folder / name

        def run(workspace: str, *arguments: str | Path, cores: int = 2) -> Cost:
            if not (folder / workspace).exists():
                init(folder / workspace, "es-en", data, engine=False)
            return cost(command("-w", folder / workspace, *arguments), cores)

        large, small = job("large.tsv", news), job("small.tsv", health[:_SMALL_JOB])
        # Untimed: what a machine does once, which is fetching the models and creating Prefect's tables.
        run("night", "nightly", "--once")
        run("warm", "extract", job("few.tsv", news[:5]))
        costs = {
            "tenth": run("tenth", "extract", job("tenth.tsv", news[: len(news) // 10])),
            "large": run("large", "extract", large),
            "small job in an empty workspace": run("empty", "extract", small),
            "large on one core": run("one core", "extract", large, cores=1),
        }
        job("night/inbox/es-en/small.tsv", health[:_SMALL_JOB])
        costs["small job by nightly --once"] = run("night", "nightly", "--once")

    def ratio(one: str, other: str, aspect: str = "seconds") -> float:
        return round(float(getattr(costs[one], aspect) / getattr(costs[other], aspect)), 2)

    empty = "small job in an empty workspace"
    return {
        "segments": len(news),
        "time for ten times the segments": {"ratio": ratio("large", "tenth"), "target, at most": 11},
        "memory for ten times the segments": {
            "ratio": ratio("large", "tenth", "largest_process_mb"),
            "target, at most": 1.5,
        },
        "two cores against one": {
            "ratio": ratio("large on one core", "large"),
            "target, at least": 1.6,
            "two separate loops on this machine": _ceiling(),
        },
        "nightly against extract for a small job": ratio("small job by nightly --once", empty),
        "runs": {name: each._asdict() for name, each in costs.items()},
    }


def _ceiling() -> float:
    """What two cores give to work that shares nothing. Two threads of one physical core give much less than 2."""
    twice = ["sh", "-c", '"$0" -c "$1" & "$0" -c "$1"; wait', sys.executable, _BUSY]
    return round(cost(twice, 1).seconds / cost(twice, 2).seconds, 2)


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]), *map(int, sys.argv[2:3])), indent=2))
