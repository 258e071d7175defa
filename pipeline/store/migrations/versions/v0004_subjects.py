"""Subjects, exceptions and the short list."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("documents", sa.Column("subject", sa.Text()))
    op.add_column("suggestions", sa.Column("subject", sa.Text()))
    op.add_column(
        "suggestions", sa.Column("is_subject_chosen", sa.Boolean(), server_default=sa.false(), nullable=False)
    )
    for name in ("by_subject", "seen_in", "exceptions", "covered_by"):
        op.add_column("suggestions", sa.Column(name, sa.JSON(none_as_null=True)))
    op.add_column("suggestions", sa.Column("folded_under", sa.Integer()))
    op.add_column("suggestions", sa.Column("objection", sa.Text(), server_default="", nullable=False))
    op.add_column("suggestions", sa.Column("saving", sa.Float(), server_default=sa.text("0"), nullable=False))
    # Until the next ranking, the priority is the best estimate there is.
    op.execute("UPDATE suggestions SET saving = priority")
