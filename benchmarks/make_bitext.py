"""Make a table for the data folder from two files with a segment a line. Apertium supplies the MT column."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from benchmarks.apertium import translate
from benchmarks.data import HEADER, BenchmarkError, read_lines


def make_bitext(mode: str, source: Path, final: Path, out: Path) -> None:
    sources, finals = ([" ".join(line.split()) for line in read_lines(path)] for path in (source, final))
    if len(sources) != len(finals):
        raise BenchmarkError(f"{source} has {len(sources)} lines and {final} has {len(finals)}.")
    if "" in sources:
        raise BenchmarkError(f"{source}, line {sources.index('') + 1}: there is nothing to translate.")
    translate(["1"], mode)  # A mode that does not run at all fails here.
    mts = [" ".join(mt.split()) for mt in _translations(sources, mode)]
    rows = ("\t".join(row) for row in zip(sources, mts, finals, strict=True) if row[1])
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text("\n".join([HEADER, *rows, ""]), encoding="utf-8")


def _translations(sources: Sequence[str], mode: str) -> list[str]:
    """Translate the lines. A few that crash the pair get no translation."""
    try:
        return translate(sources, mode)
    except BenchmarkError:
        if len(sources) == 1:
            return [""]
        return _translations(sources[: len(sources) // 2], mode) + _translations(sources[len(sources) // 2 :], mode)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.make_bitext", description=__doc__)
    parser.add_argument("mode", help="an installed Apertium mode, such as spa-eng")
    parser.add_argument("source", type=Path, help="the text to translate")
    parser.add_argument("final", type=Path, help="its human translation")
    parser.add_argument("out", type=Path, help="the table to write")
    make_bitext(**vars(parser.parse_args()))
