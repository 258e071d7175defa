"""Finding the stored segments that an entry could change, and drawing a fair few of them."""

import heapq
import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import compress
from typing import NamedTuple

from sqlalchemy import Connection, select

from pipeline.corpus.sentences import sentence_pairs
from pipeline.entries.lexemes import Lexeme
from pipeline.entries.plan import Entry
from pipeline.store.tables.texts import documents, segments

_TOKEN = re.compile(r"\w+|[^\w\s]")
# A sentence this long costs as much as many others, and the entry is a small part of its score.
_LONGEST_SEGMENT = 1_500
FEWEST, _MOST = 3, 16


class TrialSegment(NamedTuple):
    """A stored segment, or with `is_part` a sentence of a long one. `is_repeated` says that an earlier one is alike."""

    document: int
    number: int
    is_job: bool
    source: str
    final: str
    subject: str | None = None
    is_part: bool = False
    is_repeated: bool = False


_Candidates = list[tuple[int, TrialSegment]]


class WordFinder:
    """Tells which of some words a text has, in any of their forms."""

    def __init__(self, words: Iterable[Lexeme]) -> None:
        self.number = {word: number for number, word in enumerate(dict.fromkeys(words))}
        self._forms: dict[str, list[int]] = defaultdict(list)
        self._openings: set[str] = set()
        self._first_tokens: set[str] = set()
        self.present = cache(self._present)
        for word, number in self.number.items():
            for form in {word.form(row) for row in (word.table.rows if word.is_new else word.table.plain)}:
                tokens = [form.lower()] if form.isalpha() else _TOKEN.findall(form.lower())
                self._forms[" ".join(tokens)].append(number)
                self._first_tokens.update(tokens[:1])
                self._openings.update(" ".join(tokens[:length]) for length in range(1, len(tokens)))

    def places(self, text: str) -> dict[int, list[int]]:
        """Where each word that is there begins, in tokens."""
        tokens, found = _TOKEN.findall(text.lower()), defaultdict(list)
        for start, phrase in compress(enumerate(tokens), map(self._first_tokens.__contains__, tokens)):
            for end in range(start + 1, len(tokens) + 1):
                for number in self._forms.get(phrase, ()):
                    found[number].append(start)
                if end == len(tokens) or phrase not in self._openings:
                    break
                phrase += f" {tokens[end]}"
        return found

    def _present(self, text: str) -> frozenset[int]:
        return frozenset(self.places(text))


def read_segments(connection: Connection, pair: str) -> Iterator[TrialSegment]:
    columns = segments.c.document_id, segments.c.number, documents.c.is_job, segments.c.source, segments.c.final
    wanted = (
        select(*columns, documents.c.subject).join(documents).where(documents.c.pair == pair).order_by(*columns[:2])
    )
    seen: set[int] = set()
    for document, number, is_job, *texts, subject in connection.execute(wanted.execution_options(yield_per=2_000)):
        pairs = sentence_pairs(*texts)
        for source, final in pairs if len(pairs) > 1 else [texts]:
            key = hash((source, is_job, subject))
            yield TrialSegment(document, number, is_job, source, final, subject, len(pairs) > 1, key in seen)
            seen.add(key)


def sample_size(occurrences: int) -> int:
    return min(2 + 2 * max(occurrences, 1), _MOST)


def draw(entries: Sequence[Entry], finder: WordFinder, stored: Iterable[TrialSegment]) -> list[list[TrialSegment]]:
    """Draw a few job segments for each entry, one of its own among them. The corpus makes up for too few.

    For an entry of one subject, that subject's documents are the jobs, and those with no subject are the corpus.
    The draw goes by a hash of the text, so it is the same in every run, and rivals meet the same segments. A sentence
    that is stored twice counts once.
    """
    words = [[finder.number[word] for word in entry.words] for entry in entries]
    salts = [zlib.crc32(entry.words[0].citation.encode()) for entry in entries]
    sizes = [sample_size(len(entry.request.places)) for entry in entries]
    by_words: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for place, these in enumerate(words):
        by_words[these[0]][these[-1]].append(place)
    drawn: list[tuple[_Candidates, ...]] = [([], [], []) for _ in entries]
    for segment in stored:
        if not (places := finder.places(segment.source)):
            continue
        checksum = zlib.crc32(segment.source.encode())
        is_usable = not segment.is_repeated and len(segment.source) <= _LONGEST_SEGMENT
        for first in places.keys() & by_words.keys():
            for place in (each for last in places.keys() & by_words[first].keys() for each in by_words[first][last]):
                entry, (jobs, corpus, own) = entries[place], drawn[place]
                if (subject := entry.request.subject) and segment.subject not in (subject, None):
                    continue
                is_job = segment.subject == subject if subject else segment.is_job
                drawn_as = segment if is_job == segment.is_job else segment._replace(is_job=is_job)
                candidate = ((checksum ^ salts[place]) * 2654435761 & 0xFFFFFFFF, drawn_as)
                if segment[:2] in entry.request.places:
                    _keep(own, candidate, 1)
                if is_usable and _near(entry, words[place], places):
                    _keep(jobs if is_job else corpus, candidate, sizes[place] if is_job else FEWEST)
    return [_chosen(entry, *candidates) for entry, candidates in zip(entries, drawn, strict=True)]


def _near(entry: Entry, words: Sequence[int], places: dict[int, list[int]]) -> bool:
    starts, apart = places[words[0]], entry.gap + 1
    for word in words[1:]:
        starts = [start for start in places.get(word, ()) if any(0 < start - before <= apart for before in starts)]
    return bool(starts)


def _keep(candidates: _Candidates, candidate: tuple[int, TrialSegment], most: int) -> None:
    (heapq.heappush if len(candidates) < most else heapq.heappushpop)(candidates, candidate)


def _chosen(entry: Entry, jobs: _Candidates, corpus: _Candidates, own: _Candidates) -> list[TrialSegment]:
    found = [segment for _, segment in sorted(jobs, reverse=True)]
    if not any(segment[:2] in entry.request.places for segment in found):
        found = [segment for _, segment in own] + [each for each in found if not own or each.source != own[0][1].source]
    texts = {segment.source for segment in found}
    others = [segment for _, segment in sorted(corpus, reverse=True) if segment.source not in texts]
    return found + others[: max(FEWEST - len(found), 0)]
