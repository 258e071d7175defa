"""Galician has no profile and no model, so here it borrows the Spanish parser."""

import json

import pytest

import configs
from lexglean import Workspace
from pipeline.parsing.models import default_model

JOB = """source\tmt\tfinal
O hospital abriu en maio.\tThe hospital opened in May.\tThe hospital opened in May.
O hospital ten unha padiola.\tThe hospital has a *padiola.\tThe hospital has a stretcher.
Viaxan sen xabón.\tThey travel without *xabón.\tThey travel in trucks without soap.
Traballan con luvas.\tThey work with *luvas.\tThey work with gloves in kitchens.
"""
PROFILE = """
[counterparts]
con = "with"
sen = "without"
en = "in"
"""


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    spanish, folder = default_model("es", configs.language("es"), print), tmp_path_factory.mktemp("gl")
    for part in spanish.iterdir():
        if part.name != "meta.json":
            (folder / part.name).symlink_to(part)
    (folder / "meta.json").write_text(json.dumps(json.loads((spanish / "meta.json").read_bytes()) | {"lang": "gl"}))
    return folder


def extracted(root, model, files):
    Workspace.init(root, "gl-en")
    with (root / "lexglean.toml").open("a", encoding="utf-8") as settings:
        settings.write(f"\n[parsers]\ngl = 'spacy:{model}'\n")
    for name, content in {"job.tsv": JOB, **files}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(content, encoding="utf-8")
    workspace = Workspace(root)
    assert workspace.extract(root / "job.tsv").ok
    return {(row.source, row.target): row.confidence for row in workspace.suggestions(kind="not-found")}


def test_a_pairs_file_in_the_workspace_is_all_that_a_new_pair_needs(tmp_path, model):
    assert not configs.language("gl")
    assert not configs.pair("gl-en")
    bare = extracted(tmp_path / "bare", model, {})
    guided = extracted(tmp_path / "guided", model, {"configs/pairs/gl-en.toml": PROFILE})
    assert guided.keys() >= {("padiola", "stretcher"), ("xabón", "soap")}
    assert guided["luva", "glove"] > bare.get(("luva", "glove"), 0)
