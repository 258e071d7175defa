"""What all tests share: no telemetry, no Prefect server of the user's, and both databases."""

import os
from importlib.util import find_spec

import pytest

from tests import postgres
from tests.needs import need

for name in [name for name in os.environ if name.startswith("PREFECT_")]:
    del os.environ[name]
os.environ.update(PREFECT_SERVER_ANALYTICS_ENABLED="false", DO_NOT_TRACK="1")


@pytest.fixture(scope="session")
def postgres_server():
    """The URL in LEXGLEAN_TEST_POSTGRES, whose user may create databases, or else that of a server started here."""
    need(find_spec("psycopg"), "psycopg (the `cluster` extra)")
    if url := os.environ.get("LEXGLEAN_TEST_POSTGRES"):
        yield url
        return
    need(postgres.programs(), "PostgreSQL (apt install postgresql)")
    with postgres.server() as url:
        yield url


@pytest.fixture
def postgres_url(postgres_server):
    with postgres.fresh_database(postgres_server) as url:
        yield url


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request):
    """For `Workspace.init(..., database=database_url)`: None for SQLite, and then an empty PostgreSQL database."""
    return request.getfixturevalue("postgres_url") if request.param == "postgresql" else None
