"""The entries that `build` and `export` write: planned and proved, with each refusal noted on its row."""

from collections.abc import Sequence

from sqlalchemy import delete, insert, select, update

from pipeline.entries.dictionaries import Dictionaries, open_dictionaries
from pipeline.entries.left_out import REFUSED, LeftOut
from pipeline.entries.plan import Entry, plan
from pipeline.entries.proof import prove
from pipeline.entries.requests import EntryRequest, read_requests
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.trials import trials
from pipeline.workspace import Workspace

_IS_REFUSED = trials.c.reason.startswith(REFUSED)


def proven(
    workspace: Workspace, pair: str, requests: Sequence[EntryRequest], dictionaries: Dictionaries
) -> tuple[list[Entry], list[LeftOut]]:
    """Do as `plan` does, but leave out the entries that fail in the engine, and store each reason on its row."""
    entries, inexpressible = plan(requests, dictionaries)
    entries, failed = prove(pair, entries, dictionaries)
    _store(workspace, [request for request in requests if request.status == "accepted"], inexpressible + failed)
    return entries, inexpressible + failed


def why_refused(workspace: Workspace, suggestion_id: int) -> str | None:
    """Prove one row's entries. A row that no entry can express, or whose pair has no engine, has no proof to fail."""
    with workspace.database.reading() as connection:
        requests = list(read_requests(connection, suggestions.c.id == suggestion_id))
    if not requests or not (settings := workspace.pair_settings(requests[0].pair)).apertium:
        return None
    dictionaries = open_dictionaries(requests[0].pair, settings)
    _, failed = prove(requests[0].pair, plan(requests, dictionaries)[0], dictionaries)
    return REFUSED + failed[0].reason if failed else None


def refusal(workspace: Workspace, suggestion_id: int) -> str | None:
    """Why the last trial, build or export refused the row's entry, unless it has been edited since."""
    wanted = select(trials.c.reason).join(suggestions).where(suggestions.c.trial_verdict.is_not(None))
    with workspace.database.reading() as connection:
        reason: str | None = connection.scalar(wanted.where(suggestions.c.id == suggestion_id, _IS_REFUSED))
    return reason


def _store(workspace: Workspace, requests: Sequence[EntryRequest], left_out: Sequence[LeftOut]) -> None:
    """A refusal takes the place of the row's trial, and goes again once the row is built."""
    reasons, row, tried = {each.id: each.reason for each in left_out}, suggestions.c, trials.c
    for some in chunks(requests, 1_000):
        with workspace.database.writing() as connection:
            were_refused = tried.suggestion_id.in_([each.id for each in some]), _IS_REFUSED
            cleared = update(suggestions).where(row.id.in_(select(tried.suggestion_id).where(*were_refused)))
            connection.execute(cleared.values(trial_better=None, trial_worse=None, trial_verdict=None))
            connection.execute(delete(trials).where(*were_refused))
            for request in (each for each in some if each.id in reasons):
                unchanged = update(suggestions).filter_by(id=request.id, version=request.version)
                if connection.execute(unchanged.values(trial_better=0, trial_worse=0, trial_verdict=False)).rowcount:
                    facts = {"fingerprint": "", "reason": REFUSED + reasons[request.id], "tried": 0, "sentences": []}
                    connection.execute(delete(trials).filter_by(suggestion_id=request.id))
                    connection.execute(insert(trials).values(suggestion_id=request.id, **facts))
