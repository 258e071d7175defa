"""The review page's tables."""

from sqlalchemy import JSON, Boolean, Column, DateTime, ForeignKey, Integer, String, Table, Text, UniqueConstraint

from pipeline.store.tables.base import metadata

accounts = Table(
    "accounts",
    metadata,
    Column("name", String(64), primary_key=True),
    Column("role", String(16), nullable=False),
    Column("password_hash", Text, nullable=False),
    Column("added_at", DateTime, nullable=False),
)

sessions = Table(
    "sessions",
    metadata,
    # Of the cookie, so that a copy of the database signs nobody in.
    Column("digest", String(64), primary_key=True),
    Column("account", ForeignKey("accounts.name", ondelete="CASCADE"), nullable=False),
    Column("expires_at", DateTime, nullable=False),
)

# Answers belong to a word, so they serve every suggestion that has it.
interviews = Table(
    "interviews",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("language", String(8), nullable=False),
    # Both in lower case.
    Column("lemma", Text, nullable=False),
    Column("form", Text, nullable=False),
    Column("who", Text, nullable=False),
    # The word as it was first put to this speaker: an item of `suggestions.paradigms`, and its pair.
    Column("pair", String(16), nullable=False),
    Column("word", JSON, nullable=False),
    Column("answers", JSON, nullable=False),
    Column("is_done", Boolean, nullable=False),
    Column("answered_at", DateTime, nullable=False),
    UniqueConstraint("language", "lemma", "who"),
)
