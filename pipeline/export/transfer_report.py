"""The report of what no entry can say, for those who write transfer rules."""

from collections.abc import Sequence

from extractors.occurrences import Kind
from pipeline.entries.dictionaries import Dictionaries
from pipeline.entries.left_out import LeftOut
from pipeline.entries.plan import plan
from pipeline.entries.requests import read_requests
from pipeline.export.glossary import as_csv
from pipeline.export.glossary_terms import read_terms
from pipeline.store.tables.queue import suggestions
from pipeline.workspace import Workspace

REPORT = "for-rule-writers.csv"
_COLUMNS = ("id", "status", "kind", "source", "mt", "target", "frequency", "reason", "example_source", "example_target")


def rule_writers_report(
    workspace: Workspace, pair: str, dictionaries: Dictionaries, left_out: Sequence[LeftOut]
) -> bytes:
    """List as CSV the suggestions left out, and then the pending articles and prepositions that no entry can say."""
    row = suggestions.c
    pending = row.pair == pair, row.status == "pending", row.is_listed, ~row.target_is_segment
    with workspace.database.reading() as connection:
        requests = read_requests(connection, *pending, row.kind.in_([Kind.ARTICLE, Kind.BOUND_PREPOSITION]))
        reasons = {each.id: each.reason for each in (*left_out, *plan(requests, dictionaries)[1])}
        rows = [vars(term) | {"reason": reasons[term.id]} for term in read_terms(connection, list(reasons))]
    return as_csv(_COLUMNS, [[each[name] for name in _COLUMNS] for each in rows])
