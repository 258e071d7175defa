"""What keeps a decision as it was taken: a run's changes counted, and the evidence of accepted rows."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

_OCCURRENCES = sa.text(
    "SELECT o.wording, s.source, s.final FROM occurrences o"
    " JOIN segments s ON s.document_id = o.document_id AND s.number = o.segment"
    " JOIN documents d ON d.id = o.document_id"
    " WHERE o.suggestion_id = :id ORDER BY o.segment, d.digest, o.id LIMIT 24"
)
_FIRST_EDIT = sa.text(
    "SELECT CAST(d.before AS TEXT) FROM decisions d WHERE suggestion_id = :id AND action = 'edit' ORDER BY id LIMIT 1"
)


def upgrade() -> None:
    op.add_column("suggestions", sa.Column("rewordings", sa.Integer(), server_default=sa.text("0"), nullable=False))
    op.add_column("suggestions", sa.Column("has_own_words", sa.Boolean(), server_default=sa.false(), nullable=False))
    op.add_column("suggestions", sa.Column("accepted_evidence", sa.JSON(none_as_null=True)))
    connection = op.get_bind()
    table = sa.table(
        "suggestions", sa.column("id"), sa.column("has_own_words"), sa.column("accepted_evidence", sa.JSON)
    )

    for row in connection.execute(sa.text("SELECT id, wording FROM suggestions WHERE is_edited")).all():
        before = connection.scalar(_FIRST_EDIT, {"id": row.id})
        if before and _phrases(json.loads(before)["wording"]) != _phrases(row.wording):
            connection.execute(table.update().where(table.c.id == row.id).values(has_own_words=True))

    counts = "SELECT id, occurrence_count, job_with_target, job_frequency FROM suggestions WHERE status = 'accepted'"
    for number, count, with_target, frequency in connection.execute(sa.text(counts)).all():
        evidence = {
            "count": count,
            "consistency": max(with_target, count) / max(frequency, count, 1),
            "occurrences": [list(each) for each in connection.execute(_OCCURRENCES, {"id": number})],
        }
        connection.execute(table.update().where(table.c.id == number).values(accepted_evidence=evidence))


def _phrases(wording: str) -> list[object]:
    return [json.loads(wording)[side] for side in ("source", "target")]
