"""Run as a process: let the queue learn from the decisions, then write a new snapshot to standard output."""

import gc
import pickle
import sys
from contextlib import suppress
from pathlib import Path

from pipeline.queue.ranking.scoring import rank
from pipeline.review.snapshot import Snapshot
from pipeline.workspace import Workspace


def main(root: str, *pairs: str) -> None:
    workspace = Workspace(Path(root))
    if pairs:
        with suppress(BlockingIOError), workspace.exclusive(_refuse_to_wait):
            for pair in pairs:
                rank(workspace, pair)
    with workspace.database.reading() as connection:
        pickle.dump(Snapshot(connection), sys.stdout.buffer)


def _refuse_to_wait(message: str) -> None:
    """Give up on the workspace's lock: a run is at work, and it ends by ranking."""
    raise BlockingIOError(message)


if __name__ == "__main__":
    # It makes millions of tuples and soon ends, so collecting them would only cost time.
    gc.disable()
    main(*sys.argv[1:])
