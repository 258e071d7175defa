"""Bringing a database up to the newest schema."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import Connection, text

from pipeline.errors import UsageError

_ONE_AT_A_TIME = 0x6C657867


def configuration(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config


def upgrade(connection: Connection) -> None:
    if connection.dialect.name == "postgresql":
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _ONE_AT_A_TIME})
    try:
        command.upgrade(configuration(connection), "head")
    except CommandError as error:
        raise UsageError(f"A newer lexglean, or another program, wrote this database ({error}).") from error
