"""Running lexglean as a user would, as a command, and accounting for its time and memory."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

from benchmarks.data import DICTIONARIES, MODES, NEWS, read_bitexts


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    largest_process_mb: int
    main_process_seconds: float
    """The processor time of the command's own process, which no worker can take over."""


def command(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "lexglean", *map(str, arguments)]


def lexglean(*arguments: object) -> str:
    return subprocess.run(command(*arguments), check=True, stdout=subprocess.PIPE, text=True).stdout


def cost(arguments: Sequence[str], cores: int = 2) -> Cost:
    """The system's account of a command on so many cores. It takes in the workers and Prefect's server."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
    with TemporaryFile("w+") as said:
        started = time.perf_counter()
        process = subprocess.Popen(
            arguments, stdout=said, stderr=said, env=environment, preexec_fn=lambda: os.sched_setaffinity(0, allowed)
        )
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        seconds, own = time.perf_counter() - started, _processor_seconds(process.pid)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            said.seek(0)
            raise RuntimeError(f"{' '.join(arguments)} failed:\n{said.read()}")
    return Cost(round(seconds, 2), round(usage.ru_utime + usage.ru_stime, 2), usage.ru_maxrss // 1024, own)


def _processor_seconds(pid: int) -> float:
    """Read a process's user and system time, without its children's."""
    fields = Path("/proc", str(pid), "stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def init(folder: Path, pair: str, data: Path, *, engine: bool = True, paradigms: bool = False) -> Path:
    source, target = (data / DICTIONARIES[language] for language in pair.split("-"))
    flags = ["--apertium", MODES[pair]] * engine + ["--source-dix", source, "--target-dix", target] * paradigms
    lexglean("init", folder, "--pair", pair, *flags)
    return folder


def add_news(workspace: Path, pair: str, data: Path) -> None:
    """The es-en news corpus, with its sides swapped for en-es."""
    corpus = data / NEWS
    if pair == "en-es":
        rows = [f"{segment.final}\t{segment.source}\n" for segment in read_bitexts([corpus])]
        corpus = workspace / "news.en-es.tsv"
        corpus.write_text("source\tfinal\n" + "".join(rows), encoding="utf-8")
    lexglean("-w", workspace, "corpus", "add", corpus)
