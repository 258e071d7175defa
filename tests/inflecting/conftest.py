import pytest

from tests.inflecting.seeding import SeededWorkspace


@pytest.fixture
def seeded(tmp_path):
    return SeededWorkspace(tmp_path)
