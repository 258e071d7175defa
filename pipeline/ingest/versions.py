"""Whether a file is new, is stored already, or is a new version of one that is."""

from collections.abc import Iterable

from sqlalchemy import Connection

from pipeline.ingest.documents import Document
from pipeline.store import documents
from pipeline.workspace import Workspace


def new_documents(
    workspace: Workspace, read: Iterable[Document], *, as_jobs: bool, same_path_replaces: bool
) -> list[Document]:
    """Give the documents that are not stored yet, each with what it replaces. A job takes over from a corpus file.

    Two jobs may share a name, or follow each other under one path. So a file is a new version only if it has the same
    name and each has half of the other's sources, or with `same_path_replaces` the same path.
    """
    new: dict[tuple[str, str], Document] = {}
    replaced: set[int] = set()
    with workspace.database.reading() as connection:
        stored = [(each, documents.by_digest(connection, each.pair, each.digest)) for each in read]
        given_again = {same.id for _, same in stored if same}
        for document, same in stored:
            if (document.pair, document.digest) in new or (same and (same.is_job or not as_jobs)):
                document.report.outcome = "unchanged"
                continue
            new[document.pair, document.digest] = document
            document.replaces = [same.id] if same else []
            for earlier in documents.by_name(connection, document.pair, document.report.file):
                if earlier.is_job != as_jobs or earlier.id in given_again | replaced:
                    continue
                at_same_path = earlier.origin == document.report.path
                if (at_same_path and same_path_replaces) or _share_half(connection, document, earlier.id, at_same_path):
                    replaced.add(earlier.id)
                    document.replaces.append(earlier.id)
                    document.report.outcome = "replaced"
    return list(new.values())


def _share_half(connection: Connection, document: Document, earlier: int, at_same_path: bool) -> bool:
    """Whether each has half of the other's sources. From another folder, one shared *Thank you* is not enough."""
    before = {row.source for row in documents.read_segments(connection, earlier)}
    after = {row.source for row in document.segments()}
    shared, most = len(before & after), max(len(before), len(after))
    return 2 * shared >= most > 0 and (at_same_path or shared >= min(most, 2))
