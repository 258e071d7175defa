"""What a test can arrange to befall a forked command. Each is called in the command's process, before it starts."""

import ctypes
import errno
import os
import re
import resource
import shutil
import signal
import sys
import time
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from pkgutil import resolve_name

import psutil

from pipeline.store.database import Database

tidy = ExitStack()
"""What is to be done when the command has ended."""


def before(target, action):
    """Call `action` with the number and the arguments of each call of `module:name`."""
    original, calls = resolve_name(target), count(1)

    def wrapped(*arguments, **named):
        action(next(calls), *arguments)
        return original(*arguments, **named)

    setting(target, wrapped)


def setting(target, value):
    owner, name = re.fullmatch(r"(.+)[:.](\w+)", target).groups()
    setattr(resolve_name(owner), name, value)


def killed_at_commit(number):
    """With all of that transaction written, and none of it committed."""
    writing, commits = Database.writing, count(1)

    @contextmanager
    def doomed(database):
        with ExitStack() as stack:
            connection = stack.enter_context(writing(database))
            if next(commits) == number:
                stack.callback(os.kill, os.getpid(), signal.SIGKILL)
            yield connection

    Database.writing = doomed


def killed_at(target, number):
    before(target, lambda call, *_: call == number and os.kill(os.getpid(), signal.SIGKILL))


def counting(target):
    before(target, lambda *_: print(f"called {target}", file=sys.stderr))


def paused_at(target, folder):
    """It makes the file `paused`, and goes on once there is a file `go`."""

    def pause(*_):
        Path(folder, "paused").touch()
        while not Path(folder, "go").exists():
            time.sleep(0.05)

    before(target, pause)


def worker_killed():
    """One of this command's own workers, as the analysis is handed out for the first time."""

    def kill(call, *_):
        if call == 1:
            children = psutil.Process().children()
            next(child for child in children if "LokyProcess" in " ".join(child.cmdline())).kill()

    before("pipeline.analysis.jobs:read_pair_data", kill)


def worker_dies_holding_batches(pid):
    """One of the test's Dask workers takes its share, does nothing, and is killed once a result is awaited."""

    def kill(call, *_):
        if call == 1:
            time.sleep(1)
            os.kill(pid, signal.SIGKILL)

    os.kill(pid, signal.SIGSTOP)
    before("flows.cluster:Cluster._result", kill)


def workspace_unseen_by_workers():
    """It is named by a path that leads elsewhere in any other process."""
    os.chdir(sys.argv[2])
    sys.argv[2] = "/proc/self/cwd"


def unreadable(name, times):
    """The disk fails the first reads of a file."""
    reads = count(1)

    def fail(call, path):
        if path.name == name and next(reads) <= times:
            raise OSError(errno.EIO, os.strerror(errno.EIO))

    before("pipeline.readers.formats:check_file", fail)


def appended_while_read(name, text):
    def append(call, path, *_):
        if path.name == name:
            with path.open("a") as file:
                file.write(text)

    before("pipeline.ingest.documents:open_job", append)


def analysis_trips_on(word):
    def trip(call, segment, *_):
        if word in segment.source.tree.text:
            raise IndexError("no such token")

    before("pipeline.analysis.batch:extract", trip)


def disk_fills_at(target, workspace):
    """The workspace moves to a tmpfs that only this process sees, which is filled. At the end it is copied back.

    Where nothing may be mounted, no file may grow instead.
    """
    root, libc = Path(workspace), ctypes.CDLL(None, use_errno=True)
    outside, user, group = root.with_name("outside"), os.getuid(), os.getgid()
    shutil.copytree(root, outside, symlinks=True)
    new_user, new_mounts = 0x10000000, 0x20000
    is_mounted = hasattr(libc, "unshare") and libc.unshare(new_user | new_mounts) == 0
    try:
        for name, text in (("setgroups", "deny"), ("uid_map", f"0 {user} 1"), ("gid_map", f"0 {group} 1")) * is_mounted:
            Path("/proc/self", name).write_text(text)
    except OSError:
        is_mounted = False
    if is_mounted and libc.mount(b"tmpfs", bytes(root), b"tmpfs", 0, b"size=8m") == 0:
        shutil.copytree(outside, root, symlinks=True, dirs_exist_ok=True)
        tidy.callback(_copy_out, root, outside)
        before(target, lambda *_: _fill(root / "ballast"))
    else:
        _, most = resource.getrlimit(resource.RLIMIT_FSIZE)
        tidy.callback(_copy_out, root, outside)
        tidy.callback(resource.setrlimit, resource.RLIMIT_FSIZE, (most, most))
        before(target, lambda *_: resource.setrlimit(resource.RLIMIT_FSIZE, (2048, most)))


def _fill(path):
    with path.open("ab", buffering=0) as ballast:
        try:
            while True:
                ballast.write(bytes(4096))
        except OSError as error:
            assert error.errno == errno.ENOSPC


def _copy_out(root, outside):
    shutil.rmtree(outside)
    shutil.copytree(root, outside, symlinks=True, ignore=shutil.ignore_patterns("ballast"))
