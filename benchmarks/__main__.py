"""Run the benchmarks and print their figures as JSON: `python -m benchmarks DATA [TOPIC...]`."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from benchmarks.data import NEEDS, require


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder, which docs/benchmarks.md describes")
    parser.add_argument("topics", nargs="*", metavar="topic", help=f"any of {', '.join(NEEDS)}; all by default")
    options = parser.parse_args()
    if unknown := set(options.topics) - set(NEEDS):
        parser.error(f"there is no topic {', '.join(sorted(unknown))}")
    topics = options.topics or list(NEEDS)
    require(options.data, *topics)
    failures = 0
    for topic in topics:
        # A process each, so that what one has loaded does not speed up the next or count as its memory.
        called = [sys.executable, "-m", f"benchmarks.{topic}", str(options.data.resolve())]
        done = subprocess.run(called, stdout=subprocess.PIPE, text=True)
        failures += done.returncode != 0
        figures = f"failed with status {done.returncode}" if done.returncode else json.loads(done.stdout)
        print(json.dumps({topic: figures}, indent=2, ensure_ascii=False), flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
