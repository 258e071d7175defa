"""Running Apertium's programs for a measurement, apart from lexglean's own code for that."""

import resource
import subprocess
from collections.abc import Sequence
from pathlib import Path

from benchmarks.data import BenchmarkError

# Apertium moves words across a single line break, but never across a blank line.
_BETWEEN_SEGMENTS = "\n\n"
# A badly built engine can take all of the machine's memory.
_MEMORY_BYTES = 3 * 2**30


def translate(texts: Sequence[str], mode: str, engine: Path | None = None, *, html: bool = False) -> list[str]:
    """Translate each text with the installed pair, or with the one in the folder `engine`. The marks are kept."""
    if not texts:
        return []
    options = [*(["-d", str(engine)] if engine else []), *(["-f", "html"] if html else [])]
    printed = run(["apertium", *options, mode], _BETWEEN_SEGMENTS.join(texts) + "\n")
    translations = printed.removesuffix("\n").split(_BETWEEN_SEGMENTS) if printed.strip() else []
    # `apertium` exits with 0 when one of its stages crashes, so the count is the only sign of that.
    if len(translations) != len(texts):
        where = f"in {engine}" if engine else "as installed"
        raise BenchmarkError(f"{mode} {where} gave {len(translations)} translations for {len(texts)} segments.")
    return translations


def run(command: Sequence[str], given: str = "") -> str:
    """What a program prints, with its memory capped."""
    try:
        done = subprocess.run(
            command,
            input=given,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES)),
        )
    except FileNotFoundError:
        raise BenchmarkError(f"{command[0]} is not installed. docs/engine.md lists Apertium's packages.") from None
    if done.returncode:
        raise BenchmarkError(f"`{' '.join(command)}` failed:\n{done.stderr or done.stdout}")
    return done.stdout
