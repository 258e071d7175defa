"""Suggestions, where each was seen, and what people decided."""

from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    DateTime,
    Float,
    ForeignKey,
    Index,
    Integer,
    String,
    Table,
    Text,
    UniqueConstraint,
    false,
    text,
)

from pipeline.store.tables.base import metadata


def _flag(name: str) -> Column[Any]:
    return Column(name, Boolean, nullable=False, server_default=false())


def _number(name: str, kind: type[Integer | Float[Any]] = Integer) -> Column[Any]:
    return Column(name, kind, nullable=False, server_default=text("0"))


def _words(name: str) -> Column[Any]:
    return Column(name, Text, nullable=False, server_default="")


suggestions = Table(
    "suggestions",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("pair", String(16), nullable=False),
    # A digest of the source's and the target's word keys: the suggestion's identity. An edit leaves it alone.
    Column("key", String(32), nullable=False),
    # Rival targets share it.
    _words("source_key"),
    _words("target_key"),
    # The wording. Runs keep it up to date until a person edits or decides the row.
    _words("kind"),
    _words("entry_type"),
    # Separated by spaces.
    _words("other_types"),
    _words("source"),
    _words("mt"),
    _words("target"),
    _flag("target_is_segment"),
    # The words with their tags and links: see `pipeline.store.wording`.
    _words("wording"),
    # The new words with their ranked paradigms. Empty until they have been worked out.
    Column("paradigms", JSON(none_as_null=True)),
    # The evidence: see `pipeline.corpus.frequencies.Counts` and `pipeline.queue.ranking`.
    _words("patterns"),
    _words("traits"),
    _words("changes"),
    _number("occurrence_count"),
    _number("link_confidence", Float),
    _number("corpus_frequency"),
    _number("corpus_with_target"),
    _number("corpus_with_mt"),
    _number("job_frequency"),
    _number("job_with_target"),
    _number("job_with_mt"),
    _number("document_frequency"),
    # The dictionary or the glossary has it already.
    _flag("is_known"),
    # Segments that came closer to the final and that got worse. All three are empty before a trial.
    Column("trial_better", Integer),
    Column("trial_worse", Integer),
    Column("trial_verdict", Boolean),
    # The mean gain of the sentences tried: see `pipeline.trial.closeness`.
    Column("trial_gain", Float),
    _number("confidence", Float),
    _number("priority", Float),
    _flag("recommended"),
    # False while it is known already or under a threshold. A row that a person has touched stays listed.
    _flag("is_listed"),
    # Its occurrences changed, and the columns above do not show it yet.
    _flag("is_stale"),
    # Another form of the same new word stands for this one, and has its occurrences.
    Column("merged_into", Integer),
    Column("status", String(12), nullable=False, server_default="pending"),
    _flag("is_edited"),
    # A person gave it its source or target, so its occurrences may speak of other words.
    _flag("has_own_words"),
    # Goes up with each decision, edit or rewording, so that nobody decides what they have not seen.
    _number("version"),
    # How often a run has reworded or withdrawn it.
    _number("rewordings"),
    # While it is accepted, the evidence as it stood then: see `pipeline.store.accepted`.
    Column("accepted_evidence", JSON(none_as_null=True)),
    # Where it holds: in one subject, or if empty everywhere. Runs propose it until a person chooses or decides.
    Column("subject", Text),
    _flag("is_subject_chosen"),
    # For each subject, the counts in its documents and the occurrences in its jobs. Empty where there is none.
    Column("by_subject", JSON(none_as_null=True)),
    Column("seen_in", JSON(none_as_null=True)),
    # The company in which the engine's own translation stays.
    Column("exceptions", JSON(none_as_null=True)),
    # The ids of the rows on top of which its trial found that it adds nothing.
    Column("covered_by", JSON(none_as_null=True)),
    # The row that covers it, or the rival that beat it.
    Column("folded_under", Integer),
    # What keeps it off the short list whatever a trial would find.
    _words("objection"),
    # The edits that it is expected to spare, in as much text again as has been seen.
    _number("saving", Float),
    UniqueConstraint("pair", "key"),
    Index(None, "is_stale"),
    # A row is wide, so these spare a run the reading of the whole queue.
    Index("ix_suggestions_state", "pair", "status", "recommended", "is_listed", "trial_verdict", "kind", "version"),
    Index(None, "pair", "trial_verdict"),
    Index(None, "pair", "merged_into"),
    sqlite_autoincrement=True,
)

occurrences = Table(
    "occurrences",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("suggestion_id", ForeignKey("suggestions.id"), nullable=False, index=True),
    Column("document_id", ForeignKey("documents.id", ondelete="CASCADE"), nullable=False),
    Column("segment", Integer, nullable=False),
    Column("confidence", Float, nullable=False),
    Column("wording", Text, nullable=False),
    Index(None, "document_id", "segment"),
)

decisions = Table(
    "decisions",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("suggestion_id", ForeignKey("suggestions.id"), nullable=False, index=True),
    # Decisions taken in one action share it, and are undone as one.
    Column("batch", String(32), nullable=False, index=True),
    Column("action", String(16), nullable=False),
    Column("who", Text, nullable=False),
    Column("at", DateTime, nullable=False),
    # The columns of the suggestion that changed.
    Column("before", JSON, nullable=False),
    Column("after", JSON, nullable=False),
)
