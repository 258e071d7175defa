"""What the recommended entries gain on later documents, and what their trial costs beside their extraction."""

import json
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.data import MODES, require
from benchmarks.running import add_news, init, lexglean
from benchmarks.scorers import gain


def measure(data: Path, pairs: Sequence[str] = tuple(MODES)) -> dict[str, object]:
    require(data, "gain")
    return {
        pair: {
            "compiled_pair_only": run(data, pair, paradigms=False),
            "with_lent_paradigms": run(data, pair, paradigms=True),
        }
        for pair in pairs
    }


def run(data: Path, pair: str, *, paradigms: bool) -> dict[str, object]:
    health = data / "health" / pair
    with tempfile.TemporaryDirectory() as folder:
        root = init(Path(folder), pair, data, paradigms=paradigms)
        if pair != "es-pt":
            add_news(root, pair, data)
        extraction, trial = _processor_time(root, "extract", health / "jobs"), _processor_time(root, "trial")
        lexglean("-w", root, "build", "--out", root / "engine", "--with-recommended")
        later, same = (
            gain.score(MODES[pair], root / "engine", sorted((health / part).glob("*.tsv")))
            for part in ("later", "jobs")
        )
        return {
            "recommended": json.loads((root / "engine" / pair / "build.json").read_text())["recommended"],
            "later_documents": later,
            "same_documents": same,
            "extraction_seconds": round(extraction, 1),
            "trial_time_ratio": round(trial / extraction, 2),
        }


def _processor_time(root: Path, *arguments: object) -> float:
    """That of the command's workers and of Apertium is included."""
    before = sum(os.times()[2:4])
    lexglean("-w", root, *arguments)
    return sum(os.times()[2:4]) - before


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]).resolve(), sys.argv[2:] or tuple(MODES)), indent=2))
