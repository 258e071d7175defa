"""An archive of any size, made from one corpus by swapping its words anew for each pass through it.

Plain repeats would make every row recur. With the swaps, words recur as they do in real text and phrases mostly do not.
"""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, islice
from pathlib import Path

from benchmarks.data import HEADER, Segment

SEGMENTS_A_JOB = 200
_WORD = re.compile(r"\b[^\W\d_]{4,}\b")
_RAREST, _COMMONEST = 3, 300
_LEAST_DICE = 0.3


def write_archive(corpus: Sequence[Segment], folder: Path, words: int) -> list[Path]:
    """Write jobs until they have so many source words."""
    folder.mkdir(parents=True, exist_ok=True)
    text, jobs = _passes(corpus), list[Path]()
    while words > 0:
        job = list(islice(text, SEGMENTS_A_JOB))
        jobs.append(folder / f"job-{len(jobs) + 1:04}.tsv")
        jobs[-1].write_text("\n".join([HEADER, *map("\t".join, job), ""]), encoding="utf-8")
        words -= sum(len(segment.source.split()) for segment in job)
    return jobs


def _passes(corpus: Sequence[Segment]) -> Iterator[Segment]:
    """Yield the corpus, and then again and again with words swapped for others of like ending and frequency."""
    yield from corpus
    sources = [_words(segment.source) for segment in corpus]
    mts, finals = (_translations(sources, [_words(segment[side]) for segment in corpus]) for side in (1, 2))
    frequency = Counter(word for words in sources for word in words)
    alike = defaultdict(list)
    for word in sorted(mts.keys() & finals.keys()):
        alike[word[-2:], frequency[word].bit_length()].append(word)
    for seed in count():
        shuffled = random.Random(seed)
        swaps = {
            a: b for words in alike.values() for a, b in zip(words, shuffled.sample(words, len(words)), strict=True)
        }
        for segment, words in zip(corpus, sources, strict=True):
            written = _words(segment.mt)
            here = {word: swaps[word] for word in sorted(words) if word in swaps and mts[word] in written}
            yield Segment(
                _swapped(segment.source, here),
                _swapped(segment.mt, {mts[old]: mts[new] for old, new in here.items()}),
                _swapped(segment.final, {finals[old]: finals[new] for old, new in here.items()}),
            )


def _words(text: str) -> set[str]:
    return set(filter(str.islower, _WORD.findall(text)))


def _translations(sources: Sequence[set[str]], targets: Sequence[set[str]]) -> dict[str, str]:
    """Give each source word the target word that keeps it company most faithfully, by Dice's coefficient."""
    ours, theirs = (Counter(word for words in side for word in words) for side in (sources, targets))
    together: dict[str, Counter[str]] = defaultdict(Counter)
    for source, target in zip(sources, targets, strict=True):
        for word in source:
            if _RAREST <= ours[word] <= _COMMONEST:
                together[word].update(target)
    best = {
        word: max((2 * times / (ours[word] + theirs[other]), other) for other, times in others.items())
        for word, others in together.items()
        if others
    }
    return {word: other for word, (dice, other) in best.items() if dice >= _LEAST_DICE}


def _swapped(text: str, swaps: Mapping[str, str]) -> str:
    return _WORD.sub(lambda found: swaps.get(found[0], found[0]), text)
