"""Jobs and corpus files, what was learnt from them, and the runs that brought them in."""

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    DateTime,
    Float,
    ForeignKey,
    Integer,
    LargeBinary,
    String,
    Table,
    Text,
    UniqueConstraint,
)

from pipeline.store.tables.base import metadata

documents = Table(
    "documents",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("pair", String(16), nullable=False),
    Column("is_job", Boolean, nullable=False),
    Column("name", Text, nullable=False),
    Column("origin", Text, nullable=False),
    # Of the segments as read, so that one job saved in two formats is one job.
    Column("digest", String(64), nullable=False),
    Column("segment_count", Integer, nullable=False),
    Column("word_count", Integer, nullable=False),
    # Word edits from MT to final, for each word of the final.
    Column("edit_rate", Float),
    Column("unknown_words", Integer),
    Column("signature", JSON, nullable=False),
    Column("added_at", DateTime, nullable=False),
    # Whether the suggestions' frequencies take this document in yet.
    Column("is_counted", Boolean, nullable=False),
    # The field or the customer, if it has one.
    Column("subject", Text),
    UniqueConstraint("pair", "digest"),
    sqlite_autoincrement=True,
)

segments = Table(
    "segments",
    metadata,
    Column("document_id", ForeignKey("documents.id", ondelete="CASCADE"), primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("source", Text, nullable=False),
    # Without Apertium's marks. `marked_mt` has them, where there were any.
    Column("mt", Text),
    Column("marked_mt", Text),
    Column("final", Text, nullable=False),
    Column("comment", Text),
)

indexes = Table(
    "document_indexes",
    metadata,
    Column("document_id", ForeignKey("documents.id", ondelete="CASCADE"), primary_key=True),
    Column("data", LargeBinary, nullable=False),
)

# Learnt for all the files of a run before any is stored, so it goes by digest. A resumed run finds it here.
lexicons = Table(
    "lexicons",
    metadata,
    Column("pair", String(16), primary_key=True),
    Column("digest", String(64), primary_key=True),
    Column("data", LargeBinary, nullable=False),
)

glossary = Table(
    "glossary",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("pair", String(16), nullable=False),
    Column("source", Text, nullable=False),
    Column("target", Text, nullable=False),
)

runs = Table(
    "runs",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("command", String(32), nullable=False),
    Column("started_at", DateTime, nullable=False),
    # Empty while the run lasts, and for ever if it was killed.
    Column("finished_at", DateTime),
    Column("report", JSON(none_as_null=True)),
)
