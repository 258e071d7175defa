"""Run as a process: load the models and Prefect once, then fork a `lexglean` command for each line of input.

So each command has a process of its own, which can be killed, at a twentieth of the cost of starting one.
"""

import gc
import json
import os
import sys
import traceback
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import configs
from lexglean import Workspace, cli
from pipeline.ingest import documents
from tests.flows import faults


def warm_up(folder):
    gc.disable()
    for name in ("flows.launch", "flows.nightly", "flows.reprocess", "prefect.flow_engine", "prefect.task_engine"):
        import_module(name)
    if find_spec("prefect_dask"):
        import_module("flows.cluster")
    Workspace.init(folder, "es-en").extract(sorted(configs.SAMPLE.glob("*.es-en.tsv")))
    # Small jobs then have several batches each.
    documents.BATCH = 8
    gc.freeze()
    gc.enable()


def command(folder, arguments, environment, arranged):
    os.setsid()
    for number, name, flags in ((0, os.devnull, os.O_RDONLY), (1, "out", os.O_WRONLY), (2, "err", os.O_WRONLY)):
        os.dup2(os.open(folder / name, flags), number)
    os.environ.update(environment)
    sys.argv = ["lexglean", *arguments]
    try:
        for name, *details in arranged:
            getattr(faults, name)(*details)
        cli.main()
    except SystemExit as end:
        return end.code or 0
    except BaseException:
        traceback.print_exc()
        return 70
    finally:
        faults.tidy.close()
        sys.stdout.flush()
        sys.stderr.flush()


def tell(path, number):
    path.with_suffix(".draft").write_text(str(number))
    path.with_suffix(".draft").replace(path)


def serve():
    for line in sys.stdin:
        folder, *request = json.loads(line)
        if os.fork() == 0:
            if (child := os.fork()) == 0:
                os._exit(command(Path(folder), *request))
            tell(Path(folder, "pid"), child)
            tell(Path(folder, "status"), os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
            os._exit(0)
    while True:
        try:
            os.wait()
        except ChildProcessError:
            os._exit(0)


if __name__ == "__main__":
    warm_up(sys.argv[1])
    print("ready", flush=True)
    serve()
