"""The trial of a pair with no engine: each suggestion is replayed over the stored jobs, as a glossary's term."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, select

from pipeline.corpus.vocabulary import Vocabulary, vocabularies
from pipeline.entries.terms import why_no_term
from pipeline.progress import Progress
from pipeline.queue.ranking.no_engine import DOUBTS
from pipeline.store import wording
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.trials import REPLAY
from pipeline.system.cache import digest
from pipeline.trial.replay_search import Outcome, ReplayText, read_sentences, search
from pipeline.trial.replay_verdict import Replay, judge
from pipeline.trial.results import RowResult, TrialReport, read_fingerprints, store_results
from pipeline.workspace import Workspace

_SHOWN = 5
"""The sentences of each kind that are kept for the review page."""
_READ = (
    "id",
    "version",
    "status",
    "subject",
    "source",
    "target",
    "wording",
    "is_edited",
    "objection",
    "kind",
    "changes",
)


def replay_rows(
    workspace: Workspace, pair: str, wanted: ColumnElement[bool], report: TrialReport, progress: Progress
) -> None:
    """Replay the wanted rows beside the pair's others, and store the results that differ from the last."""
    languages, row = vocabularies(pair, workspace.configs), suggestions.c
    advance = progress.stage("Replaying the suggestions over the jobs", 2)
    others = (row.pair == pair) & row.is_listed & row.status.in_(("pending", "accepted"))
    reading = select(*(row[name] for name in _READ), wanted.label("is_wanted")).where(
        wanted | others, row.wording != ""
    )
    with workspace.database.reading() as connection:
        rows: Sequence[Any] = connection.execute(reading).all()
        own = _own_places(connection, pair)
        terms = {each.id: _as_term(each, own[each.id], languages) for each in rows}
        replays = [term for term in terms.values() if isinstance(term, Replay)]
        matches = search((each.source for each in replays), read_sentences(connection, pair, *languages))
        earlier = read_fingerprints(connection, pair)
    advance(1)
    judge(replays, matches)
    due, report.is_replay = [], True
    for each in (found for found in rows if found.is_wanted):
        result = _result(each, term := terms[each.id])
        is_due = earlier.get(each.id) != result.fingerprint
        due += [result] * is_due
        if isinstance(term, str):
            report.inexpressible += 1
        elif is_due:
            report.tried, report.sentences = report.tried + 1, report.sentences + result.tried
        else:
            report.unchanged += 1
    store_results(workspace, due)
    advance(1)


def _as_term(row: Row[Any], own: Iterable[tuple[int, int]], languages: tuple[Vocabulary, Vocabulary]) -> Replay | str:
    """Give a row as a term to replay, or else why it is none."""
    source, target = ReplayText(row.source, languages[0]), ReplayText(row.target, languages[1])
    if reason := why_no_term(wording.load(row.wording), is_edited=row.is_edited):
        return reason
    if not source.words or not target.words:
        return "It is no term: one side is only an article."
    return Replay(
        id=row.id,
        kind=row.kind,
        changes=row.changes.split(),
        source=tuple(word.singular for word in source.words),
        source_text=row.source,
        target=target,
        subject=row.subject,
        is_accepted=row.status == "accepted",
        is_eligible=row.status == "pending" and (not row.objection or row.objection in DOUBTS),
        own=frozenset(own),
    )


def _own_places(connection: Connection, pair: str) -> dict[int, list[tuple[int, int]]]:
    wanted = select(occurrences.c.suggestion_id, occurrences.c.document_id, occurrences.c.segment).join(suggestions)
    found = defaultdict(list)
    for number, document, segment in connection.execute(wanted.where(suggestions.c.pair == pair)):
        found[number].append((document, segment))
    return found


def _result(row: Row[Any], term: Replay | str) -> RowResult:
    if isinstance(term, str):
        found = RowResult(row.id, row.version, "", term)
    else:
        spared, forced, tried = len(term.having(Outcome.SPARED)), len(term.having(Outcome.FORCED)), len(term.outcomes)
        gain = round((spared - forced) / tried, 3) if tried else None
        cover = [term.covered_by.id] if term.covered_by else None
        found = RowResult(row.id, row.version, "", term.reason, tried, [*_shown(term)], gain, cover, (spared, forced))
    return found._replace(fingerprint=REPLAY + digest(repr(found[3:]))[len(REPLAY) :])


def _shown(replay: Replay) -> Iterator[tuple[Any, ...]]:
    """Yield some sentences of each kind as the `trials` table has them, with the spans of the term's words."""
    for outcome in (Outcome.SPARED, Outcome.FORCED):
        for sentence, places, _ in replay.having(outcome)[:_SHOWN]:
            spans = {"source": [sentence.source.span(places)]}
            for name, side in (("mt", sentence.mt), ("final", sentence.final)):
                found = side.find(replay.target.words)
                spans[name] = [side.span(found)] if found else []
            texts = sentence.source.text, sentence.final.text
            yield sentence.document, sentence.segment, sentence.mt.text, "", int(outcome), *texts, spans
