"""Finding where a glossary's terms would apply in the stored jobs, and what each would have done there."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import Connection, select

from extractors.occurrences import Span
from extractors.segment import Spelling
from pipeline.corpus.sentences import split_columns
from pipeline.corpus.vocabulary import Vocabulary
from pipeline.store.tables.texts import documents, segments

Words = tuple[Spelling, ...]
Source = tuple[str, ...]
"""A term's source, as the words that set it off."""

MOST_SENTENCES = 200
"""For one source in one subject. More would say nothing new, and the newest jobs show today's wording."""


class Outcome(IntEnum):
    FORCED = -1
    """The translator did not use the target."""
    IDLE = 0
    """The MT had the target, and the translator kept it."""
    SPARED = 1
    """The MT lacked the target, and the translator put it in."""


class ReplayText:
    """A sentence or a term, without its articles. They come and go with the grammar around a term."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text, self._vocabulary = text, vocabulary

    @cached_property
    def words(self) -> Words:
        return tuple(word for word, _ in self._located())

    def find(self, term: Words) -> range | None:
        """Give the first place where the term's words stand together, in any inflection."""
        words, first = self.words, term[0].readings
        for start in range(len(words) - len(term) + 1):
            if not first.isdisjoint(words[start].readings) and all(
                not ours.readings.isdisjoint(theirs.readings) for ours, theirs in zip(term, words[start:], strict=False)
            ):
                return range(start, start + len(term))
        return None

    def span(self, places: range) -> Span:
        spans = [span for _, span in self._located()]
        return spans[places[0]][0], spans[places[-1]][1]

    def _located(self) -> Iterator[tuple[Spelling, Span]]:
        vocabulary, grammar = self._vocabulary, self._vocabulary.grammar
        for found in vocabulary.tokens(self.text):
            word = vocabulary.entry(found[0]).spelling
            if word.is_content or word.form not in grammar.definite_articles or word.form in grammar.prepositions:
                whole = word.lemma if word.form[-1] in "'’" else grammar.contractions.get(word.form)
                yield vocabulary.entry(whole).spelling if whole else word, found.span()


@dataclass(frozen=True)
class ReplaySentence:
    """A sentence of a job."""

    document: int
    segment: int
    subject: str | None
    source: ReplayText
    mt: ReplayText
    final: ReplayText

    def outcome(self, target: Words) -> Outcome:
        return Outcome.FORCED if not self.final.find(target) else Outcome(not self.mt.find(target))


class TermMatch(NamedTuple):
    """A source in a sentence: its first place, and the longer sources that hold it wherever the sentence has it."""

    sentence: ReplaySentence
    places: range
    within: frozenset[Source]


def read_sentences(
    connection: Connection, pair: str, source: Vocabulary, target: Vocabulary
) -> Iterator[ReplaySentence]:
    """Yield the sentences of a pair's jobs, the newest job first. One that is stored twice comes once in a subject."""
    columns = segments.c.document_id, segments.c.number, documents.c.subject
    texts = segments.c.source, segments.c.mt, segments.c.final
    wanted = (
        select(*columns, *texts).join(documents).where(documents.c.pair == pair, documents.c.is_job, texts[1] != "")
    )
    wanted = wanted.order_by(columns[0].desc(), columns[1]).execution_options(yield_per=2_000)
    seen: set[int] = set()
    for document, number, subject, *whole in connection.execute(wanted):
        for spans in split_columns(*whole):
            ours, mt, final = (text[start:end].strip() for text, (start, end) in zip(whole, spans, strict=True))
            if mt and final and (key := hash((subject, ours, final))) not in seen:
                seen.add(key)
                sides = ReplayText(ours, source), ReplayText(mt, target), ReplayText(final, target)
                yield ReplaySentence(document, number, subject, *sides)


def search(sources: Iterable[Source], sentences: Iterable[ReplaySentence]) -> dict[Source, list[TermMatch]]:
    """Find each source's sentences. *Posting* sets off the term *post*, but *post* not the term *posting*."""
    found: dict[Source, list[TermMatch]] = {source: [] for source in sources}
    openings = {source[:length] for source in found for length in range(1, len(source) + 1)}
    counts = Counter[tuple[Source, str | None]]()
    for sentence in sentences:
        places = defaultdict(list)
        for source, where in _occurrences(sentence.source.words, openings):
            if source in found:
                places[source].append(where)
        for source, these in places.items():
            if counts[source, sentence.subject] < MOST_SENTENCES:
                counts[source, sentence.subject] += 1
                longer = (other for other in places if len(other) > len(source) and _hold(places[other], these))
                found[source].append(TermMatch(sentence, these[0], frozenset(longer)))
    return found


def _occurrences(words: Words, openings: set[Source]) -> Iterator[tuple[Source, range]]:
    for start in range(len(words)):
        begun: list[Source] = [()]
        for end in range(start, len(words)):
            begun = [
                longer for each in begun for reading in words[end].readings if (longer := (*each, reading)) in openings
            ]
            if not begun:
                break
            yield from ((source, range(start, end + 1)) for source in sorted(begun))


def _hold(outer: Sequence[range], inner: Sequence[range]) -> bool:
    return all(any(place[0] in other and place[-1] in other for other in outer) for place in inner)
