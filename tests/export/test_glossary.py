import csv

import openpyxl
import pytest
from lxml import etree

from pipeline.errors import UsageError
from pipeline.export import export
from pipeline.readers.glossary import read_glossary
from tests.export.seeding import Queue

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@cmd"]


@pytest.fixture
def queue(tmp_path, database_url):
    queue = Queue(tmp_path, "es-en", database_url, apertium=None)
    seen = queue.job(("Un brote muy largo.", "A very long outbreak."), ("Un <brote> & \x0bmás.", "An outbreak & more."))
    queue.add("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s", seen=seen, corpus_frequency=7)
    queue.add("word-choice", "word", "indagar::VERB", "probe::VERB", status="pending")
    queue.untargeted = queue.add("not-found", "word", "hisopo::NOUN", None)
    return queue


def written(queue, form):
    report = export(queue.workspace, "es-en", form, queue.root / "new" / f"terms.{form}")
    assert [each.id for each in report.left_out] == [queue.untargeted]
    return report.out


def test_each_format_reads_back_with_only_the_accepted_terms(queue):
    for form in ("tbx", "csv", "xlsx"):
        assert list(read_glossary(written(queue, form), "es-en")) == [("brote", "outbreak")]
    entry = etree.parse(written(queue, "tbx")).find(".//termEntry")
    texts = [text.strip() for text in entry.itertext() if text.strip()]
    assert texts == ["Frequency: 7", "brote", "noun", "Un <brote> & más.", "outbreak", "noun", "An outbreak & more."]


@pytest.mark.parametrize("database_url", [None])
def test_a_formula_stays_text(queue):
    for number, formula in enumerate(FORMULAS):
        queue.add("not-found", "word", f"z{number}::NOUN", f"{formula}::NOUN")

    with written(queue, "csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    cells = openpyxl.load_workbook(written(queue, "xlsx")).active["B"][2:]

    assert (rows[0]["part_of_speech"], rows[0]["frequency"]) == ("noun", "7")
    assert [row["target"] for row in rows[1:]] == [f"'{formula}" for formula in FORMULAS]
    assert [(cell.value, cell.data_type) for cell in cells] == [(formula, "s") for formula in FORMULAS]


@pytest.mark.parametrize("database_url", [None])
def test_a_wrong_call_says_what_to_do(queue):
    with pytest.raises(UsageError, match="is a folder"):
        export(queue.workspace, "es-en", "csv", queue.root)
    with pytest.raises(UsageError, match="goes with --format apertium"):
        export(queue.workspace, "es-en", "csv", queue.root / "a.csv", in_place=True)
    with pytest.raises(UsageError, match="Choose from apertium, tbx"):
        export(queue.workspace, "es-en", "pdf", queue.root / "a.pdf")
