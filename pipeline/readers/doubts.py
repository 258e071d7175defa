"""Cheap signs that a file was read without error and is still not what it seems."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pipeline.readers.known_labels import KnownLabels, Pair
from pipeline.readers.marks import unmark
from pipeline.readers.records import Segment

SAMPLE_SEGMENTS = 300
_WORD = re.compile(r"[^\W\d_]+")
# UTF-8 that was once read as Windows-1252, and the sign left where a character was lost.
_GARBLED = re.compile("Ã[¡©³º±§£µª¼]|Â[¿¡«»]|â€|\ufffd")
_ENOUGH_WORDS = 3
_ENOUGH_SEGMENTS = 10


def check_sample(sample: Sequence[Segment], pair: Pair | None, known: KnownLabels) -> Iterator[str]:
    """Yield a warning for each sign of swapped columns, a wrong language or encoding, or rows out of step."""
    yield from _languages(sample, pair, known)
    with_mt = [(segment.source, segment.mt, segment.final) for segment in sample if segment.mt]
    in_mt = sum(bool(unmark(mt, source).unknown) for source, mt, _ in with_mt)
    in_final = sum(bool(unmark(final, source).unknown) for source, _, final in with_mt)
    if in_final > 3 * in_mt and in_final * 10 >= len(with_mt):
        yield "the MT and final columns look swapped: Apertium's * marks are in the final text. Use --columns."
    if len(with_mt) >= _ENOUGH_SEGMENTS and all(mt == final for _, mt, final in with_mt):
        yield f"the final text is the same as the MT in the first {len(with_mt)} segments. Was the job post-edited?"
    if (number := _out_of_step(sample)) is not None:
        yield f"from segment {number} on, final texts match the MT of a neighbouring row. Are the rows out of step?"
    for segment in sample:
        if garbled := _GARBLED.search(f"{segment.source} {segment.mt} {segment.final}"):
            yield (
                f"segment {segment.number} has '{garbled[0]}', the sign of text once read in the wrong encoding. "
                "Export the file again as UTF-8, or check --encoding."
            )
            break


def _languages(sample: Sequence[Segment], pair: Pair | None, known: KnownLabels) -> Iterator[str]:
    words = {
        "source": Counter(word for segment in sample for word in _words(segment.source)),
        "MT": Counter(word for segment in sample for word in _words(segment.mt or "")),
        "final": Counter(word for segment in sample for word in _words(segment.final)),
    }
    if pair is None:
        source, mt, final = (_language(counts, known) for counts in words.values())
        if mt and final and mt != final:
            yield f"the columns look swapped: the MT seems to be in '{mt}', the final text in '{final}'. Use --columns."
        elif source and source == final:
            yield f"the source and the final text both seem to be in '{source}'. Check the columns, or use --columns."
        return
    expected = {"source": pair[0], "MT": pair[1], "final": pair[1]}
    seen = {column: _likelier_language(words[column], expected[column], known) for column in words}
    if swapped := [column for column in ("MT", "final") if (seen["source"], seen[column]) == (pair[1], pair[0])]:
        yield (
            f"the columns look swapped: the source seems to be in '{pair[1]}' and the {swapped[-1]} text in "
            f"'{pair[0]}'. Use --columns, or --pair {pair[1]}-{pair[0]} if that is the job's language pair."
        )
        return
    for column, language in seen.items():
        if language:
            yield (
                f"the {column} text seems to be in the wrong language: '{language}', not '{expected[column]}'. "
                "Check --pair and --columns."
            )


def _words(text: str) -> list[str]:
    return _WORD.findall(text.lower())


def _outweighs(counts: Counter[str], one: frozenset[str], other: frozenset[str]) -> bool:
    """Whether the words are clearly those of one language rather than the other.

    Only the words that tell two languages apart are counted: `de` and `que` are Spanish and Portuguese alike.
    """
    telling = [counts[word] for word in one - other if word in counts]
    against = sum(counts[word] for word in other - one)
    return len(telling) > 1 and sum(telling) >= max(_ENOUGH_WORDS, 4 * against, counts.total() / 25)


def _likelier_language(counts: Counter[str], expected: str, known: KnownLabels) -> str | None:
    lists = known.common_words
    rivals = [code for code in lists if expected in lists and _outweighs(counts, lists[code], lists[expected])]
    return max(rivals, key=lambda code: sum(counts[word] for word in lists[code]), default=None)


def _language(counts: Counter[str], known: KnownLabels) -> str | None:
    lists = known.common_words
    clear = (a for a in lists if all(_outweighs(counts, lists[a], lists[b]) for b in lists if b != a))
    return next(clear, None)


def _out_of_step(sample: Sequence[Segment]) -> int | None:
    """The first of five segments in a row whose texts fit a neighbour's better than their own."""
    rows = [(s.number, set(_words(s.mt)), set(_words(s.final))) for s in sample if s.mt]
    run: list[int] = []
    for (number, mt, final), (_, next_mt, next_final) in pairwise(rows):
        crossed = max(_overlap(mt, next_final), _overlap(next_mt, final))
        run = [*run, number] if crossed > _overlap(mt, final) + 0.2 else []
        if len(run) == 5:
            return run[0]
    return None


def _overlap(one: set[str], other: set[str]) -> float:
    return len(one & other) / max(len(one | other), 1)
