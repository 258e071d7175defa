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
    bench = SeededWorkspace(tmp_path, database_url)
    bench.add(THEY, SHE)
    assert bench.queue() == one_row("pending", 2)
    (first,) = bench.api.suggestions()
    bench.add(DOING, SHE)
    (row,) = bench.api.suggestions()
    assert (row.id, row.corpus_frequency, len(row.occurrences)) == (first.id, 4, 4)
    assert bench.api.suggestions(status="withdrawn") == []
    occurrence = wording.load(next(each.wording for each in bench.tables()[0] if each.id == row.id))
    assert [(side.text, side.words[0].lemma) for side in (occurrence.source, occurrence.target)] == [
        ("secuenciar", "secuenciar"),
        ("sequence", "sequence"),
    ]


def test_forms_merge_within_phrases_too(bench):
    verbs = ("secuenciaron", "secuenció")
    bench.add(*(seen(f"{verb}/VERB virus/NOUN", "test/VERB virus/NOUN", Kind.VERB_OBJECT) for verb in verbs))
    assert bench.queue() == [("secuenciar virus", "test virus", "pending", 2)]


def test_rival_targets_and_other_words_stay_apart(bench):
    bench.add(THEY, seen("secuenció/VERB", "test/VERB"), seen("secuestraron/VERB", "test/VERB"))
    assert [row[:2] for row in bench.queue()] == [
        ("secuenciar", "sequence"),
        ("secuenciar", "test"),
        ("secuestrar", "test"),
    ]
    assert [row.source_key for row in bench.tables()[0]] == ["secuenciar", "secuenciar", "secuestrar"]


@pytest.mark.parametrize(("action", "status"), [("accept", "accepted"), ("reject", "rejected")])
def test_a_new_form_joins_the_decided_row_and_changes_none_of_its_wording(bench, action, status):
    bench.add(THEY)
    (before,) = bench.api.suggestions()
    getattr(bench.api, action)(before.id)
    bench.add(SHE, SHE, DOING)
    (after,) = bench.api.suggestions()
    assert bench.queue() == one_row(status, 4)
    assert (after.id, after.mt, after.paradigms) == (before.id, before.mt, before.paradigms)


def test_a_rejected_word_stays_out_though_its_job_is_gone(bench):
    job = bench.add(THEY)
    bench.api.reject(bench.api.suggestions()[0].id)
    bench.remove(job)
    bench.add(SHE)
    assert bench.queue() == one_row("rejected", 1)


def test_an_edited_row_takes_new_forms_and_keeps_its_edit(bench):
    bench.add(THEY)
    with bench.folder.database.writing() as connection:
        connection.execute(update(suggestions).values(target="decode", paradigms=[], is_edited=True, version=1))
    bench.add(SHE)
    assert bench.queue() == [("secuenciar", "decode", "pending", 2)]
    assert bench.api.suggestions()[0].paradigms == []


def test_two_rows_decided_before_there_was_a_dictionary_both_stand(tmp_path):
    bare = SeededWorkspace(tmp_path, sides=[])
    bare.add(THEY, SHE)
    ids = {row.source: row.id for row in bare.api.suggestions()}
    bare.api.reject(ids["secuenciaron"])
    bare.api.accept(ids["secuenció"])
    bench = SeededWorkspace(tmp_path)
    bench.jobs = bare.jobs
    bench.add(DOING)
    assert bench.queue() == [("secuenciaron", "sequenced", "rejected", 1), ("secuenció", "sequences", "accepted", 2)]


def test_a_row_decided_while_the_run_is_guessing_is_not_merged_away(bench, monkeypatch):
    bench.add(THEY)
    meanings = inflecting._meanings

    def deciding(*arguments):
        bench.api.reject(2)
        return meanings(*arguments)

    monkeypatch.setattr(inflecting, "_meanings", deciding)
    bench.add(SHE)
    assert [(row.id, row.status, len(row.occurrences)) for row in bench.api.suggestions()] == [(2, "rejected", 2)]


@pytest.mark.parametrize("is_rejected", [False, True])
def test_a_word_that_the_dictionary_learns_is_new_no_more_and_only_a_decision_holds_its_forms(tmp_path, is_rejected):
    bench = SeededWorkspace(tmp_path, sides=["source"])
    bench.add(seen("secuenciaron/VERB", "test/VERB"), seen("secuenció/VERB", "test/VERB"))
    (row,) = bench.api.suggestions()
    if is_rejected:
        bench.api.reject(row.id)
    bench.teach("secuenci", "habl/ar__vblex")
    bench.reprocess()
    if is_rejected:
        assert bench.queue() == [("secuenciar", "test", "rejected", 2)]
    else:
        assert bench.queue() == [("secuenciaron", "test", "pending", 1), ("secuenció", "test", "pending", 1)]
        assert [row.paradigms for row in bench.api.suggestions()] == [[], []]


def test_the_other_forms_remain_when_the_first_ones_job_is_removed(bench):
    job = bench.add(THEY)
    bench.add(SHE, DOING)
    bench.remove(job)
    assert bench.queue() == one_row("pending", 2)
    bench.add(THEY, DOING)
    assert bench.queue() == one_row("pending", 4)


def test_reprocessing_changes_nothing(bench):
    bench.add(THEY, SHE, DOING)
    before = bench.tables()[0]
    bench.reprocess()
    assert bench.tables()[0] == before


class Killed(BaseException):
    pass


def test_a_run_killed_before_any_commit_ends_as_an_unbroken_one(tmp_path):
    def run(name, commits):
        bench = SeededWorkspace(tmp_path / name)
        bench.add(THEY, seen("secuenciaba/VERB", "test/VERB"))
        bench.store(SHE, DOING, seen("zancudos/NOUN", "mosquito/NOUN"), seen("brote/NOUN", "outbreak/NOUN"))
        database, begun = bench.folder.database, count()
        writing = database.writing

        @contextmanager
        def dying():
            with writing() as connection:
                yield connection
                if next(begun) == commits:
                    raise Killed

        database.writing = dying
        try:
            bench.settle()
        except Killed:
            bench.settle()
        return bench.tables(), next(begun)

    whole, commits = run("whole", None)
    assert commits >= 5
    for commit in range(commits):
        assert run(f"killed-{commit}", commit)[0] == whole
