"""What the short list gains on later documents, what harm it does to other text, and what its trial costs."""

import json
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.data import MODES, require
from benchmarks.running import add_news, init, lexglean
from benchmarks.scorers import gain

_SUBJECT = ("--subject", "health")
_FIRST = 300


def measure(data: Path, pairs: Sequence[str] = tuple(MODES)) -> dict[str, object]:
    require(data, "gain")
    return {pair: run(data, pair) for pair in pairs}


def run(data: Path, pair: str) -> dict[str, object]:
    with tempfile.TemporaryDirectory() as folder:
        root = init(Path(folder), pair, data, paradigms=True)
        if pair != "es-pt":
            add_news(root, pair, data)
        extraction = _processor_time(root, "extract", data / "health" / pair / "jobs", *_SUBJECT)
        trial = _processor_time(root, "trial")
        costs = {"extraction_seconds": round(extraction, 1), "trial_time_ratio": round(trial / extraction, 2)}
        return score_engines(data, pair, root) | costs


def score_engines(data: Path, pair: str, root: Path) -> dict[str, object]:
    """Build and score the three engines of a workspace that has had its trial. The last accepts its first rows."""

    def scored(bitexts: Sequence[Path], *flags: str) -> dict[str, object]:
        lexglean("-w", root, "build", "--out", root / "engine", *flags)
        built = json.loads((root / "engine" / pair / "build.json").read_text())
        return {"entries": built["accepted"] + built["recommended"]} | gain.score(MODES[pair], root / "engine", bitexts)

    later = sorted((data / "health" / pair / "later").glob("*.tsv"))
    figures: dict[str, object] = {"subject_on_later": scored(later, "--with-recommended", *_SUBJECT)}
    if pair != "es-pt":
        figures["general_elsewhere"] = scored([data / "elsewhere" / f"news.{pair}.tsv"], "--with-recommended")
    first = json.loads(lexglean("-w", root, "list", "--format", "json", "--limit", _FIRST))
    lexglean("-w", root, "accept", *(row["id"] for row in first))
    return figures | {"first_rows_on_later": scored(later, *_SUBJECT)}


def _processor_time(root: Path, *arguments: object) -> float:
    """That of the command's workers and of Apertium is included."""
    before = sum(os.times()[2:4])
    lexglean("-w", root, *arguments)
    return sum(os.times()[2:4]) - before


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]).resolve(), sys.argv[2:] or tuple(MODES)), indent=2))
