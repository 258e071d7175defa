"""What all tables share."""

from datetime import UTC, datetime

from sqlalchemy import MetaData

metadata = MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "pk": "pk_%(table_name)s",
    }
)


def now() -> datetime:
    """Times are stored in UTC with no zone, which both databases give back alike."""
    return datetime.now(UTC).replace(tzinfo=None)
