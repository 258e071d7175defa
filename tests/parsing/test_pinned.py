"""The real pip, with a folder of wheels in place of an index."""

import hashlib
import importlib.util
import os
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from lexglean.cli import app
from pipeline.errors import EngineError
from pipeline.parsing.pinned import PinnedModel


@pytest.fixture
def pinned(tmp_path, monkeypatch):
    metadata = "Metadata-Version: 2.1\nName: zz-model\nVersion: 1.0\nRequires-Dist: zz<0"
    wheel = tmp_path / "zz_model-1.0-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in {
            "zz_model/__init__.py": "",
            "zz_model/zz_model-1.0/config.cfg": "[nlp]",
            "zz_model/zz_model-1.0/parser/model": "weights",
            "zz_model/zz_model-1.0/code.py": "",
            "zz_model-1.0.dist-info/METADATA": metadata,
            "zz_model-1.0.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any",
        }.items():
            archive.writestr(name, content)
    monkeypatch.setenv("LEXGLEAN_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", ".")
    monkeypatch.chdir(tmp_path)
    return PinnedModel("zz_model", "zz_model", "1.0", hashlib.sha256(wheel.read_bytes()).hexdigest())


def test_racing_fetches_without_pip_download_once_and_unpack_only_data_over_a_killed_attempt(pinned, monkeypatch):
    find_spec = importlib.util.find_spec
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None if name == "pip" else find_spec(name))
    pinned.folder.with_name(f"{pinned.folder.name}.partial").mkdir(parents=True)
    said = []
    with ThreadPoolExecutor(3) as pool:
        [folder] = set(pool.map(pinned.fetch, [said.append] * 3))
    assert sorted(path.name for path in folder.rglob("*")) == ["config.cfg", "model", "parser"]
    assert len(said) == 1


def test_a_wheel_with_another_hash_is_not_used(pinned):
    other = replace(pinned, sha256="0" * 64)
    with pytest.raises(EngineError, match="is not the pinned file"):
        other.fetch(print)
    assert not [path for path in other.folder.parent.iterdir() if path.is_dir()]


def test_a_failed_download_gives_the_commands_to_run(pinned):
    with pytest.raises(EngineError, match=r"(?s)No matching distribution.*pip download --no-deps zz-model==2\.0"):
        replace(pinned, version="2.0").fetch(print)


def test_a_cache_that_cannot_be_written_is_named(pinned, tmp_path):
    (tmp_path / "cache").write_text("a file")
    with pytest.raises(EngineError, match="Set LEXGLEAN_CACHE"):
        pinned.fetch(print)


def test_the_command_takes_a_pair_for_both_its_languages_and_a_region_for_its_language(monkeypatch):
    monkeypatch.setattr("pipeline.parsing.models.default_model", lambda language, *_: f"{language}-model")
    assert CliRunner().invoke(app, ["models", "es-en", "pt-BR"]).stdout == "es\tes-model\nen\ten-model\npt\tpt-model\n"


def test_the_command_fetches_a_workspaces_pin_though_another_language_has_none(pinned, tmp_path):
    profile = tmp_path / "configs" / "languages" / "zz.toml"
    profile.parent.mkdir(parents=True)
    profile.write_text("[spacy_model]\n" + "".join(f'{key} = "{value}"\n' for key, value in vars(pinned).items()))
    result = CliRunner().invoke(app, ["-w", str(tmp_path), "models", "qq", "ZZ"])
    assert (result.exit_code, result.stdout) == (1, f"zz\t{pinned.folder}\n")
    assert "No spaCy model for 'qq'" in result.stderr
