"""Each direction from a file to the queue, with the real parsers."""

import shutil
from pathlib import Path

import pytest

from lexglean import Workspace
from tests.needs import need

JOBS = Path(__file__).parent / "jobs"
UNEDITED = {11, 12}
EXPECTED = {
    "en-es": [
        ("word-choice", "outbreak", "brote"),
        ("not-found", "swab", "hisopado"),
        ("noun-compound", "side effects", "efectos secundarios"),
        ("bound-preposition", "depend on", "depender de"),
        ("acronym", "ICU", "UCI"),
    ],
    "en-pt": [
        ("word-choice", "outbreak", "surto"),
        ("not-found", "rash", "erupção"),
        ("noun-compound", "side effects", "efeitos colaterais"),
        ("bound-preposition", "depend on", "depender de"),
        ("acronym", "ICU", "UTI"),
    ],
    "pt-en": [
        ("complex-np", "campanha de vacinação", "vaccination campaign"),
        ("word-choice", "surto", "outbreak"),
        ("not-found", "maca", "stretcher"),
        ("bound-preposition", "depender de", "depend on"),
        ("acronym", "UTI", "ICU"),
    ],
    "pt-es": [
        ("complex-np", "posto de saúde", "centro de salud"),
        ("word-choice", "leito", "cama"),
        ("not-found", "maca", "camilla"),
        ("adjective-noun", "efeitos colaterais", "efectos secundarios"),
        ("acronym", "UTI", "UCI"),
    ],
    "es-pt": [
        ("complex-np", "centro de salud", "posto de saúde"),
        ("word-choice", "brote", "surto"),
        ("not-found", "paperas", "caxumba"),
        ("adjective-noun", "efectos secundarios", "efeitos colaterais"),
        ("acronym", "UCI", "UTI"),
    ],
}


@pytest.mark.parametrize("pair", EXPECTED)
def test_a_direction_gives_the_entries_that_its_edits_call_for(tmp_path, pair):
    if "pt" in pair:
        need(shutil.which("apertium"), "Apertium (apt install apertium apertium-es-pt)")
    workspace = Workspace.init(tmp_path, pair)
    report = workspace.extract(JOBS / f"{pair}.tsv")
    assert report.ok
    assert [file.warnings for file in report.files] == [[]]
    rows = workspace.suggestions()
    found = {(row.kind, row.source, row.target) for row in rows}
    assert [row for row in EXPECTED[pair] if row not in found] == []
    assert not UNEDITED & {seen.segment for row in rows for seen in row.occurrences}
