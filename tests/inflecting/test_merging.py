from contextlib import contextmanager
from itertools import count

import pytest
from sqlalchemy import update

from extractors.occurrences import Kind
from pipeline.queue import inflecting
from pipeline.store import wording
from pipeline.store.tables.queue import suggestions
from tests.inflecting.seeding import SeededWorkspace, seen

THEY = seen("secuenciaron/VERB", "sequenced/VERB")
SHE = seen("secuenció/VERB", "sequences/VERB")
DOING = seen("secuenciando/VERB", "sequencing/VERB")


def one_row(status, times):
    return [("secuenciar", "sequence", status, times)]


def test_forms_of_one_new_word_become_one_suggestion(tmp_path, database_url):
    seeded = SeededWorkspace(tmp_path, database_url)
    seeded.add(THEY, SHE)
    assert seeded.queue() == one_row("pending", 2)
    (first,) = seeded.api.suggestions()
    seeded.add(DOING, SHE)
    (row,) = seeded.api.suggestions()
    assert (row.id, row.corpus_frequency, len(row.occurrences)) == (first.id, 4, 4)
    assert seeded.api.suggestions(status="withdrawn") == []
    occurrence = wording.load(next(each.wording for each in seeded.tables()[0] if each.id == row.id))
    assert [(side.text, side.words[0].lemma) for side in (occurrence.source, occurrence.target)] == [
        ("secuenciar", "secuenciar"),
        ("sequence", "sequence"),
    ]


def test_forms_merge_within_phrases_too(seeded):
    verbs = ("secuenciaron", "secuenció")
    seeded.add(*(seen(f"{verb}/VERB virus/NOUN", "test/VERB virus/NOUN", Kind.VERB_OBJECT) for verb in verbs))
    assert seeded.queue() == [("secuenciar virus", "test virus", "pending", 2)]


def test_rival_targets_and_other_words_stay_apart(seeded):
    seeded.add(THEY, seen("secuenció/VERB", "test/VERB"), seen("secuestraron/VERB", "test/VERB"))
    assert [row[:2] for row in seeded.queue()] == [
        ("secuenciar", "sequence"),
        ("secuenciar", "test"),
        ("secuestrar", "test"),
    ]
    assert [row.source_key for row in seeded.tables()[0]] == ["secuenciar", "secuenciar", "secuestrar"]


@pytest.mark.parametrize(("action", "status"), [("accept", "accepted"), ("reject", "rejected")])
def test_a_new_form_joins_the_decided_row_and_changes_none_of_its_wording(seeded, action, status):
    seeded.add(THEY)
    (before,) = seeded.api.suggestions()
    getattr(seeded.api, action)(before.id)
    seeded.add(SHE, SHE, DOING)
    (after,) = seeded.api.suggestions()
    assert seeded.queue() == one_row(status, 4)
    assert (after.id, after.mt, after.paradigms) == (before.id, before.mt, before.paradigms)


def test_a_rejected_word_stays_out_though_its_job_is_gone(seeded):
    job = seeded.add(THEY)
    seeded.api.reject(seeded.api.suggestions()[0].id)
    seeded.remove(job)
    seeded.add(SHE)
    assert seeded.queue() == one_row("rejected", 1)


def test_an_edited_row_takes_new_forms_and_keeps_its_edit(seeded):
    seeded.add(THEY)
    with seeded.folder.database.writing() as connection:
        connection.execute(update(suggestions).values(target="decode", paradigms=[], is_edited=True, version=1))
    seeded.add(SHE)
    assert seeded.queue() == [("secuenciar", "decode", "pending", 2)]
    assert seeded.api.suggestions()[0].paradigms == []


def test_two_rows_decided_before_there_was_a_dictionary_both_stand(tmp_path):
    bare = SeededWorkspace(tmp_path, sides=[])
    bare.add(THEY, SHE)
    ids = {row.source: row.id for row in bare.api.suggestions()}
    bare.api.reject(ids["secuenciaron"])
    bare.api.accept(ids["secuenció"])
    seeded = SeededWorkspace(tmp_path)
    seeded.jobs = bare.jobs
    seeded.add(DOING)
    assert seeded.queue() == [("secuenciaron", "sequenced", "rejected", 1), ("secuenció", "sequences", "accepted", 2)]


def test_a_row_decided_while_the_run_is_guessing_is_not_merged_away(tmp_path, monkeypatch):
    bare = SeededWorkspace(tmp_path, sides=[])
    bare.add(THEY, SHE)
    seeded = SeededWorkspace(tmp_path)
    seeded.jobs = bare.jobs
    meanings = inflecting.NewWords.meanings

    def deciding(*arguments):
        seeded.api.reject(2)
        return meanings(*arguments)

    monkeypatch.setattr(inflecting.NewWords, "meanings", deciding)
    seeded.reprocess()
    assert [(row.id, row.status, len(row.occurrences)) for row in seeded.api.suggestions()] == [(2, "rejected", 2)]


@pytest.mark.parametrize("is_rejected", [False, True])
def test_a_word_that_the_dictionary_learns_is_new_no_more_and_only_a_decision_holds_its_forms(tmp_path, is_rejected):
    seeded = SeededWorkspace(tmp_path, sides=["source"])
    seeded.add(seen("secuenciaron/VERB", "test/VERB"), seen("secuenció/VERB", "test/VERB"))
    (row,) = seeded.api.suggestions()
    if is_rejected:
        seeded.api.reject(row.id)
    seeded.teach("secuenci", "habl/ar__vblex")
    seeded.reprocess()
    if is_rejected:
        assert seeded.queue() == [("secuenciar", "test", "rejected", 2)]
    else:
        assert seeded.queue() == [("secuenciaron", "test", "pending", 1), ("secuenció", "test", "pending", 1)]
        assert [row.paradigms for row in seeded.api.suggestions()] == [[], []]


def test_the_other_forms_remain_when_the_first_ones_job_is_removed(seeded):
    job = seeded.add(THEY)
    seeded.add(SHE, DOING)
    seeded.remove(job)
    assert seeded.queue() == one_row("pending", 2)
    seeded.add(THEY, DOING)
    assert seeded.queue() == one_row("pending", 4)


def test_reprocessing_changes_nothing(seeded):
    seeded.add(THEY, SHE, DOING)
    before = seeded.tables()[0]
    seeded.reprocess()
    assert seeded.tables()[0] == before


class Killed(BaseException):
    pass


def test_a_run_killed_before_any_commit_ends_as_an_unbroken_one(tmp_path):
    def run(name, commits):
        seeded = SeededWorkspace(tmp_path / name)
        seeded.add(THEY, seen("secuenciaba/VERB", "test/VERB"))
        seeded.store(SHE, DOING, seen("zancudos/NOUN", "mosquito/NOUN"), seen("brote/NOUN", "outbreak/NOUN"))
        database, begun = seeded.folder.database, count()
        writing = database.writing

        @contextmanager
        def dying():
            with writing() as connection:
                yield connection
                if next(begun) == commits:
                    raise Killed

        database.writing = dying
        try:
            seeded.settle()
        except Killed:
            seeded.settle()
        return seeded.tables(), next(begun)

    whole, commits = run("whole", None)
    assert commits >= 5
    for commit in range(commits):
        assert run(f"killed-{commit}", commit)[0] == whole
