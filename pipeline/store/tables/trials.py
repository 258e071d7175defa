"""What suggestions did when they were tried in the engine."""

from sqlalchemy import JSON, Column, ForeignKey, Integer, String, Table, Text

from pipeline.store.tables.base import metadata

REPLAY = "replay"
"""How the fingerprint of a replay begins."""

trials = Table(
    "trials",
    metadata,
    Column("suggestion_id", ForeignKey("suggestions.id", ondelete="CASCADE"), primary_key=True),
    # A digest of the engine, the entries and the amount of evidence. While it holds, the row is not tried again.
    Column("fingerprint", String(32), nullable=False),
    # Why it is not recommended, or nothing.
    Column("reason", Text, nullable=False),
    Column("tried", Integer, nullable=False),
    # Those that changed, each as [document, segment, before, after, change], and for a sentence of a long segment
    # its source and its final too.
    Column("sentences", JSON, nullable=False),
)
