import pytest

from tests.inflecting.seeding import SeededWorkspace


@pytest.fixture
def bench(tmp_path):
    return SeededWorkspace(tmp_path)
