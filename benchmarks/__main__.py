"""Every figure of the manual, beside its baseline: `python -m benchmarks DATA [TOPIC...]`."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

TOPICS = ("quality", "gain", "paradigms", "parsers", "speed", "scale", "review")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder, with the scorers in ../yardstick")
    parser.add_argument("topics", nargs="*", metavar="topic", help=f"any of {', '.join(TOPICS)}; all by default")
    options = parser.parse_args()
    if not (options.data / "corpus").is_dir():
        parser.error(f"{options.data} is not the data folder: it has no corpus/")
    if unknown := set(options.topics) - set(TOPICS):
        parser.error(f"there is no topic {', '.join(sorted(unknown))}")
    failures = 0
    for topic in options.topics or TOPICS:
        # A process each, so that what one has loaded does not speed up the next or count as its memory.
        called = [sys.executable, "-m", f"benchmarks.{topic}", str(options.data.resolve())]
        done = subprocess.run(called, stdout=subprocess.PIPE, text=True)
        failures += done.returncode != 0
        figures = f"failed with status {done.returncode}" if done.returncode else json.loads(done.stdout)
        print(json.dumps({topic: figures}, indent=2, ensure_ascii=False), flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
