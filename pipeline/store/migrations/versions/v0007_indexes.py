"""Indexes that spare a run the reading of the whole queue."""

from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    state = ["pair", "status", "recommended", "is_listed", "trial_verdict", "kind", "version"]
    op.create_index("ix_suggestions_state", "suggestions", state)
    op.create_index("ix_suggestions_pair_trial_verdict", "suggestions", ["pair", "trial_verdict"])
    op.create_index("ix_suggestions_pair_merged_into", "suggestions", ["pair", "merged_into"])
