"""Run as a process: try one row in the engine."""

import sys
from pathlib import Path

from pipeline.errors import LexgleanError
from pipeline.ingest.reports import recorded
from pipeline.trial import run_trial
from pipeline.workspace import Workspace


def main(root: str, pair: str, number: str) -> None:
    try:
        workspace = Workspace(Path(root))
        with recorded(workspace, "trial"):
            run_trial(workspace, pair, ids=[int(number)])
    except (LexgleanError, OSError) as error:
        sys.exit(" ".join(str(error).split()))


if __name__ == "__main__":
    main(*sys.argv[1:])
