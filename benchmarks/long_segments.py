"""What a long segment costs, against the same text in a row for each sentence.

Times are the processor's, as ratios within one run. Usage: python -m benchmarks.long_segments DATA
"""

import json
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.data import HEADER, read_bitexts, require
from benchmarks.running import command, cost, init, lexglean

_SENTENCES = 95


def measure(data: Path) -> dict[str, object]:
    require(data, "long_segments")
    rows = read_bitexts([data / "health" / "es-en" / "jobs" / "pubmed_8.tsv"])[:_SENTENCES]
    joined = [" ".join(column) for column in zip(*rows, strict=True)]
    size = len(joined[0])
    shapes = {
        "one row": joined,
        "one sentence": [re.sub(r"[.!?] (\w)", lambda end: f", {end[1].lower()}", text) for text in joined],
        "no punctuation": [re.sub(r"[^\w\s*]", "", text) for text in joined],
        "one word again and again": [word * (size // len(word)) for word in ("brote ", "bud ", "outbreak ")],
        "one word": [word * (size // len(word)) for word in ("brote", "*brote", "outbreak")],
        "only signs": [signs * (size // 2) for signs in ("*(", "*(", "-)")],
    }
    with TemporaryDirectory() as scratch:

        def run(name: str, job: Sequence[Sequence[str]]) -> tuple[float, set[tuple[str, str]]]:
            path = Path(scratch, f"{name}.tsv")
            path.write_text("\n".join([HEADER, *map("\t".join, job), ""]), encoding="utf-8")
            workspace = init(Path(scratch, name), "es-en", data)
            seconds = cost(command("-w", workspace, "extract", path)).processor_seconds
            queue = json.loads(lexglean("-w", workspace, "list", "--format", "json"))
            return seconds, {(row["source"], row["target"]) for row in queue if not row["target_is_segment"]}

        # Untimed: what a machine does once, such as fetching the models.
        run("first", rows[:5])
        baseline, expected = run("rows", rows)
        figures: dict[str, object] = {"characters": size, "a row for each sentence, seconds": baseline}
        for name, row in shapes.items():
            seconds, found = run(name, [row])
            figures[name] = {
                "time": round(seconds / baseline, 2),
                "share of the same suggestions": round(len(found & expected) / len(expected), 2),
            }
            print(name, figures[name], file=sys.stderr)
    return figures


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1])), indent=2))
