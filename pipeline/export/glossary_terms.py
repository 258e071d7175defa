"""Suggestions as a glossary needs them: with their parts of speech, an example and the forms seen."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Row, select

from extractors.occurrences import Phrase
from pipeline.entries.left_out import LeftOut
from pipeline.entries.terms import why_no_term
from pipeline.store import wording
from pipeline.store.accepted import Sighting
from pipeline.store.database import chunks
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import segments

_PARTS_OF_SPEECH = {"NOUN": "noun", "PROPN": "properNoun", "VERB": "verb", "ADJ": "adjective", "ADV": "adverb"}
_STORED = ("id", "status", "subject", "kind", "entry_type", "source", "mt", "target", "occurrence_count")
_OCCURRENCES_READ = 200


@dataclass(frozen=True)
class ExportedTerm:
    id: int
    status: str
    subject: str | None
    kind: str
    entry_type: str
    source: str
    mt: str
    target: str
    frequency: int
    occurrence_count: int
    part_of_speech: str
    target_part_of_speech: str
    example_source: str
    example_target: str
    phrases: tuple[Phrase, Phrase]
    seen: Sequence[tuple[str, str]]
    """The source and the target as they were written in each occurrence."""
    objection: str
    """Why it is no term, or nothing."""

    def left_out(self, reason: str) -> LeftOut:
        return LeftOut(self.id, self.kind, self.source, self.target, reason)


def read_terms(connection: Connection, ids: Sequence[int]) -> Iterator[ExportedTerm]:
    """Read suggestions as terms. The example is the shortest segment that has the target, if any has.

    An accepted row is read with its occurrences as they stood when it was accepted.
    """
    in_segment = (segments.c.document_id == occurrences.c.document_id) & (segments.c.number == occurrences.c.segment)
    wanted = select(occurrences.c.suggestion_id, occurrences.c.wording, segments.c.source, segments.c.final)
    wanted = wanted.join(segments, in_segment).order_by(occurrences.c.document_id.desc(), occurrences.c.id)
    for chunk in chunks(ids, 500):
        rows = {row.id: row for row in connection.execute(select(suggestions).where(suggestions.c.id.in_(chunk)))}
        kept = {number: row.accepted_evidence["occurrences"] for number, row in rows.items() if row.accepted_evidence}
        found = defaultdict(list, {number: list(map(Sighting._make, seen)) for number, seen in kept.items()})
        for number, *seen in connection.execute(wanted.where(occurrences.c.suggestion_id.in_(rows.keys() - kept))):
            found[number].append(Sighting(*seen))
        yield from (_term(rows[number], found[number]) for number in chunk)


def _term(row: Row[Any], found: Sequence[Sighting]) -> ExportedTerm:
    occurrence = wording.load(row.wording)
    source, target = occurrence.source, occurrence.target or occurrence.source
    examples = ((row.target.lower() not in it.final.lower(), len(it.source), it.source, it.final) for it in found)
    # The occurrences may speak of other words than a coder's own.
    seen = [] if row.has_own_words else list(filter(None, map(_as_written, found[:_OCCURRENCES_READ])))
    example = min(examples, default=(False, 0, "", ""))
    return ExportedTerm(
        **{name: row._mapping[name] for name in _STORED},
        frequency=row.corpus_frequency,
        part_of_speech=_part_of_speech(source),
        target_part_of_speech=_part_of_speech(target),
        example_source=example[2],
        example_target=example[3],
        phrases=(source._replace(text=row.source), target._replace(text=row.target)),
        seen=seen,
        objection=why_no_term(occurrence, is_edited=row.is_edited),
    )


def _as_written(found: Sighting) -> tuple[str, str] | None:
    """Give an occurrence's two sides as its segment has them, if the words of each stand together."""
    occurrence = wording.load(found.wording)
    if occurrence.target is None or len(occurrence.source.spans) != 1 or len(occurrence.target.spans) != 1:
        return None
    written = found.source[slice(*occurrence.source.spans[0])], found.final[slice(*occurrence.target.spans[0])]
    return written if all(side.strip() for side in written) else None


def _part_of_speech(phrase: Phrase) -> str:
    head = max(phrase.words, key=lambda word: (word.is_content, word.head == -1))
    return _PARTS_OF_SPEECH.get(head.pos, "other")
