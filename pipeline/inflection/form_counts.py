"""How often each form occurs in a pair's jobs and corpus, which is evidence of how a new word inflects."""

import contextlib
import json
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from sqlalchemy import select

from paradigms.corpus import lowered, tokens_of
from pipeline.store import documents
from pipeline.store.tables.texts import segments
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace

_COLUMNS = {"source": segments.c.source, "target": segments.c.final}


def form_counts(workspace: Workspace, pair: str, side: str) -> Mapping[str, int]:
    """Count each lower-case form on one side. The total is cached, so only documents that are new are read."""
    path = workspace.cache / "forms" / f"{pair}.{side}.json"
    counted, kept = _stored(path)
    with workspace.database.reading() as connection:
        present = {row.digest: row.id for row in documents.of_pair(connection, pair)}
        if counted == present.keys():
            return kept
        if not counted <= present.keys():
            counted, kept = frozenset(), {}
        pieces: Counter[str] = Counter()
        for digest in present.keys() - counted:
            for text in connection.scalars(select(_COLUMNS[side]).where(segments.c.document_id == present[digest])):
                pieces.update(text.split())
    counts = Counter(kept)
    for piece, times in pieces.items():
        for token in tokens_of(lowered(piece)):
            counts[token] += times
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, json.dumps({"documents": sorted(present), "counts": counts}).encode())
    return dict(counts)


def _stored(path: Path) -> tuple[frozenset[str], Mapping[str, int]]:
    """Read the cached counts and the documents that they cover. A missing or damaged file gives none."""
    try:
        status = path.stat()
        return _read(path, status.st_mtime_ns, status.st_size)
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return frozenset(), {}


@lru_cache(maxsize=4)
def _read(path: Path, changed: int, size: int) -> tuple[frozenset[str], Mapping[str, int]]:
    fields = json.loads(path.read_bytes())
    return frozenset(fields["documents"]), {form: int(times) for form, times in fields["counts"].items()}
