"""Noticing what has changed since a pair's rows were settled: its dictionaries, and the counts that paradigms go by.

What they were settled with is noted in the cache. With no note, the rows are taken to be outdated.
"""

from contextlib import suppress
from pathlib import Path

from sqlalchemy import ColumnElement, select, update

from pipeline.inflection.dictionary_files import dictionary_files
from pipeline.store.documents import of_pair
from pipeline.store.tables.queue import suggestions
from pipeline.store.updates import HAS_NEW_WORDS
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace

_IS_GUESSED = (suggestions.c.status == "pending") & HAS_NEW_WORDS


def notice_dictionaries(workspace: Workspace, pair: str) -> None:
    """Make all the pair's rows stale if a dictionary has been given, replaced or edited since they were settled."""
    path = workspace.cache / "dictionaries" / f"{pair}.txt"
    files = dictionary_files(workspace.pair_settings(pair))
    content = "".join(f"{side} {file.content_key()}\n" for side, file in files.items())
    if files and not _says(path, content):
        _make_stale(workspace, pair, suggestions.c.status != "withdrawn")
        _note(path, content)


def notice_counts(workspace: Workspace, pair: str, *, arriving: bool) -> None:
    """Make the rows with new words stale, unless all were guessed from the stored texts and none is `arriving`."""
    if arriving or not _says(*_texts(workspace, pair)):
        _make_stale(workspace, pair, _IS_GUESSED)


def note_counts(workspace: Workspace, pair: str) -> None:
    """Note the stored texts, if every row with a new word is about to be guessed from them."""
    settled = select(suggestions.c.id).filter_by(pair=pair, is_stale=False).where(_IS_GUESSED)
    with workspace.database.reading() as connection:
        are_all_stale = connection.scalar(settled.limit(1)) is None
    path, content = _texts(workspace, pair)
    if not _says(path, content):
        _note(path, content if are_all_stale else "")


def _texts(workspace: Workspace, pair: str) -> tuple[Path, str]:
    with workspace.database.reading() as connection:
        digests = sorted(row.digest for row in of_pair(connection, pair))
    return workspace.cache / "forms" / f"{pair}.guessed.txt", "\n".join([pair, *digests])


def _make_stale(workspace: Workspace, pair: str, wanted: ColumnElement[bool]) -> None:
    with workspace.database.writing() as connection:
        connection.execute(update(suggestions).filter_by(pair=pair).where(wanted).values(is_stale=True))


def _says(path: Path, content: str) -> bool:
    with suppress(OSError):
        return path.read_bytes() == content.encode()
    return False


def _note(path: Path, content: str) -> None:
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content.encode())
