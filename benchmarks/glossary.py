"""What the recommended glossary would do to post-edits that it was not learnt from, in an engine that obeys it."""

import json
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from benchmarks.data import HEADER, Segment, read_bitexts, require
from benchmarks.scorers import glossary
from lexglean import Workspace
from pipeline.parsing.pinned import PinnedModel

FRENCH_MODEL = PinnedModel(
    "fr_core_news_sm", "fr_core_news_sm", "3.8.0", "7d6ad14cd5078e53147bfbf70fb9d433c6a3865b695fda2657140bbc59a27e29"
)
"""The copy on PyPI of spaCy's small French model (LGPL-LR). Only the tests and the benchmarks fetch it."""
_BLOCK = 50

Scores = dict[str, dict[str, int]]


def measure(data: Path) -> dict[str, Scores]:
    require(data, "glossary")
    names = "software.en-fr", "software-later.en-fr", "software.en-es"
    french, later, spanish = (read_bitexts([data / "postedits" / f"{name}.tsv"]) for name in names)
    with tempfile.TemporaryDirectory() as parses:
        return {
            "en-fr on later post-edits": run("en-fr", french, later, Path(parses)),
            "en-fr by cross-validation": cross_validate("en-fr", french, Path(parses)),
            "en-es by cross-validation": cross_validate("en-es", spanish, Path(parses)),
        }


def cross_validate(pair: str, segments: Sequence[Segment], parses: Path) -> Scores:
    """Score each block of segments with the glossary of all the others. The counts are sums, and the terms a mean."""
    starts = range(0, len(segments), _BLOCK)
    totals: dict[str, Counter[str]] = {}
    for start in starts:
        learnt = [*segments[:start], *segments[start + _BLOCK :]]
        for name, counts in run(pair, learnt, segments[start : start + _BLOCK], parses).items():
            totals.setdefault(name, Counter()).update(counts)
    return {name: {**total, "terms": round(total["terms"] / len(starts))} for name, total in totals.items()}


def run(pair: str, learnt: Sequence[Segment], later: Sequence[Segment], parses: Path) -> Scores:
    """Learn from some segments, and score the recommended rows on others, before the replay and after it."""
    with tempfile.TemporaryDirectory() as folder:
        root = Workspace.init(folder, pair).path
        settings, job, out = root / "lexglean.toml", root / "job.tsv", root / "terms.tsv"
        parser = json.dumps(f"spacy:{FRENCH_MODEL.fetch(lambda note: print(note, file=sys.stderr))}")
        settings.write_text(f"workers = 1\n[parsers]\nfr = {parser}\n[pairs.{pair}]\n", encoding="utf-8")
        job.write_text("\n".join([HEADER, *map("\t".join, learnt)]) + "\n", encoding="utf-8")
        (root / "cache").mkdir(exist_ok=True)
        (root / "cache" / "parses").symlink_to(parses)
        workspace, scores = Workspace(root), {}
        for name, step in (("before_the_replay", lambda: workspace.extract(job)), ("after_it", workspace.trial)):
            step()
            workspace.export("deepl", out, with_recommended=True)
            scores[name] = glossary.score(glossary.read_glossary(out), later, pair)
        return scores


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]).resolve()), indent=2))
