"""Starting work in a process of its own, where it cannot hold up the page."""

import os
import subprocess
import sys
from contextlib import suppress


def start(module: str, *arguments: object) -> subprocess.Popen[bytes]:
    """Run a module at low priority, with its output and its errors piped."""
    command = [sys.executable, "-P", "-m", module, *map(str, arguments)]
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    if hasattr(os, "setpriority"):
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, 10)
    return process


def last_error_line(errors: bytes) -> str:
    lines = errors.decode(errors="replace").strip().splitlines()
    return lines[-1] if lines else "The process was stopped."
