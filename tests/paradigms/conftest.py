import pytest

from lexglean import Paradigms
from tests.paradigms.dictionaries import SPANISH, SPANISH_ENTRIES, dix


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LEXGLEAN_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def write(tmp_path):
    def written(text, name="test.dix", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return tmp_path / name

    return written


@pytest.fixture
def spanish_dix(write):
    return write(dix(SPANISH, SPANISH_ENTRIES), "es.dix")


@pytest.fixture
def engine(spanish_dix, tmp_path):
    """Spanish frames under a code that wordfreq lacks, so that a test alone decides what evidence there is."""
    profile = tmp_path / "configs" / "languages" / "xx.toml"
    profile.parent.mkdir(parents=True)
    profile.write_text('[inflection.frames]\n"la {}" = ["n.f.sg"]\n"el {}" = ["n.m.sg"]\n"muy {}" = ["adj.m.sg"]\n')
    return Paradigms.load(spanish_dix, "xx", configs=tmp_path / "configs")
