"""The time of `extract` against that of parsing alone, and how quickly the commands start."""

import json
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import spacy
from threadpoolctl import threadpool_limits

import configs
from benchmarks.data import NEWS, require
from benchmarks.running import Cost, command, cost, init, lexglean
from pipeline.parsing.models import default_model

SEGMENTS = 3_000
_TURNS = 3


def measure(data: Path) -> dict[str, object]:
    require(data, "speed")
    lines = (data / NEWS).read_text(encoding="utf-8").splitlines(keepends=True)[: SEGMENTS + 1]
    rows = [line.rstrip("\n").split("\t") for line in lines[1:]]
    words = sum(len(row[0].split()) for row in rows)
    with TemporaryDirectory() as scratch:
        job, few = Path(scratch, "news.tsv"), Path(scratch, "few.tsv")
        job.write_text("".join(lines), encoding="utf-8")
        few.write_text("".join(lines[:20]), encoding="utf-8")
        # The paradigm engine is fitted once for each dictionary and user. The workspaces' caches start empty.
        lexglean("-w", init(Path(scratch, "first"), "es-en", data, paradigms=True), "extract", few)
        # A shared machine can slow any one run twofold, so the three take turns and each counts at its fastest.
        floors: list[float] = []
        costs: dict[int, list[Cost]] = {1: [], 2: []}
        for turn in range(_TURNS):
            floors.append(_parsing("es", [row[0] for row in rows]) + _parsing("en", [row[2] for row in rows]))
            for cores, runs in costs.items():
                workspace = init(Path(scratch, f"{turn}-{cores}"), "es-en", data, paradigms=True)
                runs.append(cost(command("-w", workspace, "extract", job), cores))
        floor = min(floors)
        figures: dict[str, object] = {"nlp.pipe, seconds": [round(each, 1) for each in floors], "source words": words}
        for cores, runs in costs.items():
            seconds, _, megabytes, _ = min(runs)
            figures[f"extract, cores: {cores}"] = {
                "seconds": [run.seconds for run in runs],
                "over nlp.pipe": round(seconds / floor, 2),
                "megabytes": megabytes,
                "source words a second": round(words / seconds),
            }
        for name, arguments in (("--help", ["--help"]), ("list", ["-w", workspace, "list"])):
            figures[f"{name}, seconds"] = round(median(cost(command(*arguments)).seconds for _ in range(5)), 2)
    return figures


def _parsing(language: str, texts: list[str]) -> float:
    """Seconds in `nlp.pipe` alone: importing spaCy and loading the model are not counted for the floor."""
    nlp = spacy.load(str(default_model(language, configs.language(language), print)), exclude=["ner"])
    with threadpool_limits(1):
        began = time.perf_counter()
        for _ in nlp.pipe(texts):
            pass
        return time.perf_counter() - began


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1])), indent=2))
