"""Running Apertium's compilers."""

import os
import re
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from pipeline.errors import EngineError

if TYPE_CHECKING:
    from pipeline.entries.plan import Entry

_Made = TypeVar("_Made")
_PACKAGES = "apertium-dev lttoolbox-dev apertium-lex-tools apertium-lex-tools-dev"
_COMPLAINT = re.compile("error|invalid", re.IGNORECASE)


class CompileError(EngineError):
    """A compiler or a validator refused its input. `culprit` is the id of the suggestion at fault, if that is known."""

    culprit: int | None = None


def run_tool(*command: str | Path) -> None:
    """Run a compiler or a validator, and raise `CompileError` with its complaint if it fails."""
    try:
        done = subprocess.run(command, capture_output=True, env=os.environ | {"LC_ALL": "C.UTF-8"}, check=False)
    except OSError as error:
        raise EngineError(
            f"{command[0]} cannot be run: {error.strerror}. On Debian: apt install {_PACKAGES}"
        ) from error
    if done.returncode:
        said = (done.stderr + done.stdout).decode(errors="replace").strip().splitlines()
        cause = next(filter(_COMPLAINT.search, said), said[0] if said else f"status {done.returncode}")
        raise CompileError(f"{command[0]} says: {cause[:300]}")


def compile_dix(text: str, path: Path, direction: str, base: Path | None = None) -> Path:
    """Write a dictionary to `path` and compile it beside that, joined to the compiled `base` if there is one."""
    path.write_text(text, encoding="utf-8")
    compiled = path.with_suffix(".bin")
    run_tool("lt-comp", direction, path, compiled)
    if base:
        own = compiled.rename(path.with_suffix(".own"))
        run_tool("lt-append", base, own, compiled)
        own.unlink()
    return compiled


def compile_rules(text: str, path: Path) -> Path:
    path.write_text(text, encoding="utf-8")
    run_tool("lrx-comp", path, path.with_suffix(".bin"))
    return path.with_suffix(".bin")


def attempt_or_blame(attempt: Callable[[Sequence["Entry"]], _Made], entries: Sequence["Entry"]) -> _Made:
    """Call `attempt` with all the entries. If they do not compile, raise an error that names the first at fault."""

    def fault(count: int) -> CompileError | None:
        try:
            attempt(entries[:count])
        except CompileError as error:
            return error
        return None

    try:
        return attempt(entries)
    except CompileError as first:
        error = first
    if without := fault(0) or (None if entries else error):
        raise CompileError(f"The pair does not compile even with no new entry, so nothing was changed. {without}")
    good, bad = 0, len(entries)
    while bad - good > 1:
        middle = (good + bad) // 2
        if found := fault(middle):
            bad, error = middle, found
        else:
            good = middle
    request = entries[good].request
    blamed = CompileError(
        f"Suggestion {request.id} ({request.source} → {request.target}) breaks the build, so nothing was changed. "
        f"{error}\nEdit it on the review page, or take it out with `lexglean reopen {request.id}`."
    )
    blamed.culprit = request.id
    raise blamed
