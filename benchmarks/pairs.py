"""Whether accepted words come out of the built engine, in every installed direction that has text for both sides."""

import argparse
import json
import re
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import langcodes

from benchmarks import apertium
from benchmarks.data import BenchmarkError, require
from benchmarks.make_bitext import make_bitext
from benchmarks.scorers import entries
from lexglean import LexgleanError, Workspace

_DIRECTION = re.compile(r"[a-z]{2,3}-[a-z]{2,3}(_\w+)?")
# Apertium names a group of languages, or one of a group, where the texts name the other.
_TEXTS = {"hbs": "hrv", "zlm": "msa"}
_OF_THE_TEXT = "_HR"


def directions(data: Path) -> list[str]:
    """List the installed modes with a text for each side. A direction that has only variants gets that of the text."""
    modes = sorted(filter(_DIRECTION.fullmatch, apertium.run(["apertium", "-l"]).split()))
    plain = [mode for mode in modes if "_" not in mode]
    others = [mode for mode in modes if mode.endswith(_OF_THE_TEXT) and mode.removesuffix(_OF_THE_TEXT) not in plain]
    return [mode for mode in sorted(plain + others) if all(text.exists() for text in _texts(data, mode))]


def measure(data: Path, modes: Sequence[str] = (), kept: Path | None = None) -> dict[str, object]:
    """Score each direction. `kept` is a folder that holds the workspaces, so that each is extracted only once."""
    require(data, "pairs")
    figures: dict[str, object] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for mode in modes or directions(data):
            try:
                figures[mode] = entries.score(extracted(data, mode, kept or Path(scratch)), mode)
            except (BenchmarkError, LexgleanError) as error:
                figures[mode] = {"failed": str(error)}
            print(mode, json.dumps(figures[mode], ensure_ascii=False), file=sys.stderr, flush=True)
    return figures


def extracted(data: Path, mode: str, folder: Path) -> Path:
    """Give a workspace that has extracted the direction's texts as one job, with the installed pair alone."""
    root = folder / mode
    job, done = root / "job.tsv", root / "extracted"
    if not done.exists():
        make_bitext(mode, *_texts(data, mode), job)
        pair = "-".join(langcodes.standardize_tag(code).split("-")[0] for code in _languages(mode))
        report = Workspace.init(root, pair=pair, apertium=mode).extract(job)
        if not report.ok:
            raise BenchmarkError(f"{job} was not extracted: {report.error or report.files[0].error}")
        done.touch()
    return root


def _languages(mode: str) -> list[str]:
    return [side.partition("_")[0] for side in mode.split("-")]


def _texts(data: Path, mode: str) -> tuple[Path, Path]:
    source, target = (_TEXTS.get(code) or langcodes.get(code).to_alpha3() for code in _languages(mode))
    return data / "languages" / f"{source}.txt", data / "languages" / f"{target}.txt"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pairs", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder, which docs/benchmarks.md describes")
    parser.add_argument("modes", nargs="*", metavar="mode", help="only these directions")
    parser.add_argument("--keep", dest="kept", type=Path, help="a folder that keeps the workspaces for the next run")
    print(json.dumps(measure(**vars(parser.parse_args())), indent=2, ensure_ascii=False))
