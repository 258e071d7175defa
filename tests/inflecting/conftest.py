import pytest

from tests.inflecting.bench import Bench


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)
