"""What a trial gained."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("suggestions", sa.Column("trial_gain", sa.Float()))
