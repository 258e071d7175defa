"""An occurrence as the database holds it: JSON, with the words as arrays to keep it small."""

import hashlib
from functools import partial
from typing import Any

import orjson

from extractors.occurrences import EntryType, Flaw, Kind, Phrase, TaggedOccurrence, Word

# A run reads some hundred thousand words, and this is twice as quick as `Word._make`.
_word = partial(tuple.__new__, Word)


def dump(occurrence: TaggedOccurrence) -> str:
    """Write an occurrence as JSON."""
    fields: dict[str, object] = {
        "kind": occurrence.kind,
        "types": occurrence.entry_types,
        "source": occurrence.source,
        "mt": occurrence.mt,
        "target": occurrence.target,
        "links": occurrence.links,
        "edit": occurrence.is_edit,
    }
    if occurrence.flaws:
        fields["flaws"] = occurrence.flaws
    return orjson.dumps(fields, default=tuple).decode()


def load(wording: str, confidence: float = 1.0) -> TaggedOccurrence:
    """Read the wording of an occurrence, or of a suggestion, which has that of its most typical occurrence."""
    fields = orjson.loads(wording)
    return TaggedOccurrence(
        kind=Kind(fields["kind"]),
        entry_types=tuple(map(EntryType, fields["types"])),
        source=_phrase(fields["source"]),
        mt=_phrase(fields["mt"]),
        target=_phrase(fields["target"]) if fields["target"] else None,
        links=tuple(map(tuple, fields["links"])),
        confidence=confidence,
        is_edit=fields["edit"],
        flaws=tuple(map(Flaw, fields.get("flaws", ()))),
    )


def identity(occurrence: TaggedOccurrence) -> str:
    """Give the key of a source expression with one target, by lemma. All that have no target share one."""
    keys = f"{occurrence.source.key}\t{occurrence.target.key if occurrence.target else ''}"
    return hashlib.blake2b(keys.encode(), digest_size=12).hexdigest()


def _phrase(fields: list[Any]) -> Phrase:
    text, words, spans = fields
    return Phrase(text, tuple(map(_word, words)), tuple(map(tuple, spans)))
