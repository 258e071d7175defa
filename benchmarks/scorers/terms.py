"""How many of the term corrections known to be in a job are suggested."""

import re
from collections.abc import Iterable
from pathlib import Path

from benchmarks.data import read_bitexts, read_table
from benchmarks.scorers import share, spanned
from lexglean import Suggestion

_STEM_LETTERS = 5
_SPARE_WORDS = 2


def score(terms: Path, rows: Iterable[Suggestion]) -> dict[str, float | None]:
    """Recall of the corrections in `NAME.terms`, which lists some of those made in the job `NAME.tsv` beside it.

    A partial list cannot give precision. The number of suggestions a segment shows what the recall costs instead.
    """
    job = terms.with_suffix(".tsv")
    segments = len(read_bitexts([job]))
    corrections = read_table(terms, "segment\tsource\tmt\tfinal")
    offered = [
        (row, occurrence)
        for row in rows
        for occurrence in row.occurrences
        if not row.target_is_segment and Path(occurrence.file).name == job.name
    ]

    def is_suggested(segment: int, source: str, final: str) -> bool:
        return any(
            _covers(target, final)
            for row, occurrence in offered
            if occurrence.segment == segment and _covers(row.source, source)
            for target in (row.target, spanned(occurrence.final))
        )

    return {
        "corrections": len(corrections),
        "recall": share(is_suggested(int(segment), source, final) for segment, source, _, final in corrections),
        "suggestions_per_segment": round(len(offered) / segments, 2),
    }


def _covers(phrase: str, term: str) -> bool:
    """Whether a phrase has all the words of a term, in any form, and few others."""
    has, wanted = _stems(phrase), _stems(term)
    return has.issuperset(wanted) and len(has - wanted) <= _SPARE_WORDS


def _stems(text: str) -> set[str]:
    return {word[0][:_STEM_LETTERS].rstrip("s") for word in re.finditer(r"\w+", text.lower())}
