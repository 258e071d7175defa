"""Rows tried on top of each other, and a default's exceptions, in the real engine."""

import pytest
from sqlalchemy import insert, select

from lexglean import Workspace
from pipeline.corpus.frequencies import index_document
from pipeline.corpus.vocabulary import vocabularies
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import indexes
from pipeline.trial import run_trial
from tests.export.seeding import Queue, apertium

JOB = [
    ("El brote terminó.", "The outbreak finished."),
    ("Vemos un brote de virus.", "We see an outbreak of virus."),
    ("Es un brote de virus.", "It is an outbreak of virus."),
    ("El brote de gripe terminó.", "The flu outbreak finished."),
    ("Es un brote de gripe.", "It is a flu outbreak."),
    ("Comemos brotes de soja.", "We eat sprouts of soya."),
    ("Es un brote de soja.", "It is a sprout of soya."),
    ("Vemos una ciudad.", "We see a township."),
]
LINKS = [(0, 0), (2, 2)]
VIRUS = "brote::NOUN:ms de::ADP::2 virus::NOUN:ms:0", "outbreak::NOUN:s of::ADP::2 virus::NOUN:s:0", LINKS
FLU = "brote::NOUN:ms de::ADP::2 gripe::NOUN:fs:0", "flu::NOUN:s:1 outbreak::NOUN:s", [(0, 1), (2, 0)]


@pytest.fixture(scope="module")
def queue(tmp_path_factory):
    queue = Queue(tmp_path_factory.mktemp("short"), "es-en")
    places = queue.job(*JOB)
    with queue.workspace.database.writing() as connection:
        index = index_document(*zip(*JOB, strict=True), *vocabularies("es-en"))
        connection.execute(insert(indexes).values(document_id=places[0][0], data=index))
    counts = {"job_frequency": 7, "corpus_frequency": 7, "job_with_target": 5, "job_with_mt": 2, "corpus_with_mt": 2}
    patterns = '[["brote", false], ["outbreak", false], ["sprout", false]]'
    for row, seen, columns in [
        (("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s"), places[:5], {"patterns": patterns, **counts}),
        (("complex-np", "NN2", *VIRUS), places[1:3], {}),
        (("complex-np", "NN1", *FLU), places[3:5], {}),
        (("word-choice", "word", "ciudad::NOUN:fs", "township::NOUN:s"), places[7:], {}),
    ]:
        queue.add(*row, seen=seen, status="pending", **columns)
    queue.report = run_trial(queue.workspace, "es-en")
    return queue


def rows(queue):
    with queue.workspace.database.reading() as connection:
        return {row.target: row for row in connection.execute(select(suggestions))}


def test_a_phrase_that_its_words_put_right_is_folded_until_they_are_rejected(queue):
    found = rows(queue)
    assert {target for target, row in found.items() if row.recommended} == {"outbreak", "flu outbreak"}
    assert found["outbreak of virus"].folded_under == found["outbreak"].id

    Workspace(queue.root).reject(found["outbreak"].id)
    freed = rows(queue)["outbreak of virus"]
    Workspace(queue.root).reopen(found["outbreak"].id)
    assert (freed.folded_under, freed.recommended) == (None, True)


def test_a_new_default_leaves_the_old_word_in_the_company_where_translators_kept_it(queue):
    outbreak = rows(queue)["outbreak"]
    assert [(each["word"], each["side"], each["kept"]) for each in outbreak.exceptions] == [("soja", "after", 2)]
    assert (outbreak.trial_better, outbreak.trial_worse) == (5, 0)

    texts = ["Compramos los brotes de la soja.", "Hay un brote de cólera."]
    before, after = apertium("spa-eng", texts), apertium("spa-eng", texts, queue.build(with_recommended=True).out)
    assert after[texts[0]] == before[texts[0]]
    assert "outbreak" in after[texts[1]]
    assert "outbreak" not in before[texts[1]]


def test_a_row_that_cannot_reach_the_short_list_is_tried_only_when_asked_for(queue):
    township = rows(queue)["township"]
    assert (queue.report.tried, queue.report.untried, township.trial_verdict) == (3, 1, None)
    assert run_trial(queue.workspace, "es-en", ids=[township.id]).tried == 1
    township = rows(queue)["township"]
    assert (township.trial_better, township.recommended) == (1, False)
