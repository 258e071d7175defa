"""Which subject a document has: the one it was given, the one its place in the inbox says, or its last version's."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from sqlalchemy import Connection, select

from pipeline.errors import UsageError
from pipeline.ingest.documents import Document
from pipeline.settings.subjects import subject_by_path
from pipeline.store import documents
from pipeline.store.subjects import give_subject
from pipeline.store.tables import texts
from pipeline.workspace import Workspace


def label(workspace: Workspace, read: Sequence[Document], subject: str | None) -> None:
    """Give the files that were read the subject that the user named. Those that are stored already get it at once."""
    if subject is None:
        return
    with workspace.database.writing() as connection:
        for document in read:
            document.subject = subject
            stored = documents.by_digest(connection, document.pair, document.digest)
            if stored and give_subject(connection, [stored.id], subject) and stored.subject:
                moved = f"{document.report.file}: its subject was {stored.subject}, and is now {subject}."
                document.report.warnings.append(moved)


def subject_of(workspace: Workspace, connection: Connection, document: Document) -> str | None:
    """Give the subject to store with a new document. Call it before its earlier versions are removed."""
    inbox, path = (workspace.root / "inbox").absolute(), Path(document.report.path)
    by_path = path.is_relative_to(inbox) and subject_by_path(workspace.settings.subjects, path.relative_to(inbox))
    row = texts.documents.c
    earlier = select(row.subject).where(row.id.in_(document.replaces), row.subject.is_not(None)).order_by(row.id.desc())
    return document.subject or by_path or connection.scalar(earlier)


def named_documents(connection: Connection, pairs: Iterable[str], names: Iterable[str]) -> set[int]:
    """Find the stored documents with these names, paths or patterns such as "who-*". Each must match one."""
    stored = [row for pair in pairs for row in documents.of_pair(connection, pair)]
    found: set[int] = set()
    for name in names:
        path = Path(name).absolute()
        matches = {
            row.id
            for row in stored
            if name == row.name
            or (row.is_job and fnmatchcase(row.name.lower(), name.lower()))
            or Path(row.origin).is_relative_to(path)
        }
        if not name or not matches:
            raise UsageError(f"No stored job has the name or the path '{name}', so nothing was changed.")
        found |= matches
    return found
