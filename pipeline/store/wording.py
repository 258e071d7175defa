"""A finding as the database holds it: JSON, with the words as arrays to keep it small."""

import hashlib
from functools import partial
from typing import Any

import orjson

from extractors.findings import EntryType, Finding, Kind, Phrase, Word

# A run reads some hundred thousand words, and this is twice as quick as `Word._make`.
_word = partial(tuple.__new__, Word)


def dump(finding: Finding) -> str:
    fields = {
        "kind": finding.kind,
        "types": finding.entry_types,
        "source": finding.source,
        "mt": finding.mt,
        "target": finding.target,
        "links": finding.links,
        "edit": finding.is_edit,
    }
    return orjson.dumps(fields, default=tuple).decode()


def load(wording: str, confidence: float = 1.0) -> Finding:
    """Of an occurrence, or of a suggestion, which has that of its most typical occurrence."""
    fields = orjson.loads(wording)
    return Finding(
        kind=Kind(fields["kind"]),
        entry_types=tuple(map(EntryType, fields["types"])),
        source=_phrase(fields["source"]),
        mt=_phrase(fields["mt"]),
        target=_phrase(fields["target"]) if fields["target"] else None,
        links=tuple(map(tuple, fields["links"])),
        confidence=confidence,
        is_edit=fields["edit"],
    )


def identity(finding: Finding) -> str:
    """One source expression with one target, by lemma. All that have no target share one row."""
    keys = f"{finding.source.key}\t{finding.target.key if finding.target else ''}"
    return hashlib.blake2b(keys.encode(), digest_size=12).hexdigest()


def _phrase(fields: list[Any]) -> Phrase:
    text, words, spans = fields
    return Phrase(text, tuple(map(_word, words)), tuple(map(tuple, spans)))
