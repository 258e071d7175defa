"""From a suggestion's occurrences to its wording."""

import json
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import Connection, Row, bindparam, select

from extractors.findings import Finding, Kind
from pipeline.corpus.vocabulary import Vocabulary, vocabularies
from pipeline.knowledge import Knowledge
from pipeline.ranking.traits import changes, query, traits
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import glossary, segments
from pipeline.store.updates import UNTOUCHED, update_each
from pipeline.workspace import Workspace

_KIND_ORDER = {kind: place for place, kind in enumerate(Kind)}


def gather(workspace: Workspace, pair: str, only: Collection[int] | None = None) -> None:
    """Word each stale suggestion as its most typical occurrence, and withdraw the pending ones that have none left."""
    source, target = vocabularies(pair, workspace.configs)
    knowledge = Knowledge(pair, workspace.pair_settings(pair))
    with workspace.database.reading() as connection:
        stale = connection.scalars(select(suggestions.c.id).filter_by(pair=pair, is_stale=True).order_by("id")).all()
        terms = connection.execute(select(glossary.c.source, glossary.c.target).filter_by(pair=pair)) if stale else ()
        in_glossary = {(_gist(source, left), _gist(target, right)) for left, right in terms}
    for chunk in chunks(stale if only is None else sorted(set(stale).intersection(only))):
        with workspace.database.reading() as connection:
            seen = _occurrences(connection, chunk)
            typical = {number: _typical(rows) for number, rows in seen.items()}
            worded = {number: _wording(connection, *typical[number]) for number in seen}
        translations, _ = knowledge.consult({finding.source.text for finding, _ in typical.values()})
        evidence = {}
        for number, (finding, _) in typical.items():
            is_known = _dictionary_has(finding, translations[finding.source.text], target) or (
                bool(in_glossary)
                and (_gist(source, finding.source.text), _gist(target, worded[number]["target"])) in in_glossary
            )
            evidence[number] = {
                "source_key": finding.source.key,
                "target_key": finding.target.key if finding.target else "",
                "patterns": json.dumps(query(finding), ensure_ascii=False),
                "traits": " ".join(traits(finding, source, target)),
                "changes": " ".join(changes(finding, target)),
                "occurrence_count": len(seen[number]),
                "link_confidence": round(math.fsum(row.confidence for row in seen[number]) / len(seen[number]), 4),
                "is_known": is_known,
            }
        gone = [number for number in chunk if number not in seen]
        with workspace.database.writing() as connection:
            update_each(connection, evidence)
            update_each(connection, worded, UNTOUCHED)
            update_each(connection, {number: {"occurrence_count": 0} for number in gone})
            withdrawal = {"status": "withdrawn", "recommended": False}
            update_each(connection, dict.fromkeys(gone, withdrawal), UNTOUCHED)


def _occurrences(connection: Connection, ids: Sequence[int]) -> dict[int, list[Row[Any]]]:
    found = defaultdict(list)
    wanted = select(occurrences).where(occurrences.c.suggestion_id.in_(ids))
    for row in connection.execute(wanted.order_by(occurrences.c.document_id, occurrences.c.segment)):
        found[row.suggestion_id].append(row)
    return found


def _typical(rows: Sequence[Row[Any]]) -> tuple[Finding, Row[Any]]:
    """The commonest kind, then within it the commonest wording and MT, whatever order the jobs came in."""
    seen = [(wording.load(row.wording, row.confidence), row) for row in rows]
    if len(seen) == 1:
        return seen[0]

    def aspects(finding: Finding) -> list[tuple[object, ...]]:
        classes = tuple(word.pos for word in finding.source.words)
        texts = finding.source.text, finding.target and finding.target.text
        return [(finding.kind,), (finding.kind, texts), (finding.kind, classes), (finding.kind, finding.mt.key)]

    counts = Counter(aspect for finding, _ in seen for aspect in aspects(finding))

    def merit(each: tuple[Finding, Row[Any]]) -> tuple[object, ...]:
        finding, row = each
        kind, *others = (counts[aspect] for aspect in aspects(finding))
        return kind, -_KIND_ORDER[finding.kind], finding.is_edit, *others, finding.confidence, row.wording

    return max(seen, key=merit)


def _wording(connection: Connection, finding: Finding, row: Row[Any]) -> dict[str, Any]:
    if finding.target:
        target = finding.target.text
    else:
        target = connection.execute(_FINAL, {"document": row.document_id, "number": row.segment}).scalar_one()
    return {
        "kind": finding.kind.value,
        "entry_type": finding.entry_types[0].value,
        "other_types": " ".join(finding.entry_types[1:]),
        "source": finding.source.text,
        "mt": finding.mt.text,
        "target": target,
        "target_is_segment": finding.target is None,
        "wording": row.wording,
        "status": "pending",
    }


_FINAL = select(segments.c.final).where(
    segments.c.document_id == bindparam("document"), segments.c.number == bindparam("number")
)


def _dictionary_has(finding: Finding, translations: set[str], target: Vocabulary) -> bool:
    """Where the dictionary has both the target and what the MT said, a selection rule is still missing."""
    if not translations or finding.target is None:
        return False
    known = {_gist(target, each) for each in translations}
    wanted, written = _gist(target, finding.target.text), _gist(target, finding.mt.text)
    return wanted in known and (written not in known or written == wanted)


def _gist(vocabulary: Vocabulary, text: str) -> tuple[str, ...]:
    """The same for any inflection, and with or without articles."""
    words = (entry.spelling for entry in vocabulary.entries(text))
    articles = vocabulary.grammar.definite_articles
    return tuple(vocabulary.entry(word.singular).spelling.lemma for word in words if word.form not in articles)
