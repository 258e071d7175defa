import pytest
from sqlalchemy import select

from lexglean import Workspace
from pipeline import workspace as folder
from pipeline.store import documents
from pipeline.store.tables.queue import suggestions
from pipeline.trial import read_trial, run_trial, stage
from pipeline.trial.closeness import gain
from pipeline.trial.results import new_marks
from tests.export.seeding import Queue, apertium

JOB = [
    ("El brote terminó.", "The outbreak finished."),
    ("Los brotes de la calle son grandes.", "The outbreaks of the street are big."),
    ("Un brote afecta a los pangolines.", "An outbreak affects the pangolins."),
    ("Las normas de higiene del brote cambian.", "The hygiene standards of the outbreak change."),
    ("Es una norma de higiene.", "It is a hygiene standard."),
    ("Tomaron una decisión en la casa.", "They made a decision in the dwelling."),
    ("Tomamos dos decisiones sobre la casa.", "We make two decisions on the house."),
    ("La casa es grande.", "The house is big."),
    ("Vimos el color de la mesa.", "We saw the table colour."),
    ("El pangolín ve un brote.", "The pangolin sees a sprout."),
    ("Vemos una ciudad.", "We see a township."),
    ("Tenemos una ciudad.", "We have a township."),
]
NORMS = "norma::NOUN:fs de::ADP::2 higiene::NOUN:fs:0", "hygiene::NOUN:s:1 standard::NOUN:s", [(0, 1), (2, 0)]
COLOUR = "color::NOUN:ms de::ADP::3 la:el:DET:fs:3 mesa::NOUN:fs:0", "table::NOUN:s:1 colour::NOUN:s", [(0, 1), (3, 0)]
DECIDE = "tomar::VERB … decisión::NOUN:fs:0", "make::VERB … decision::NOUN:s:0", [(0, 0), (1, 1)]
SUGGESTIONS = {
    "outbreak": (("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s"), [0, 1, 2, 3]),
    "sprout": (("word-choice", "word", "brote::NOUN:ms", "sprout::NOUN:s"), [9]),
    "pangolin": (("not-found", "word", "pangolín::NOUN:ms", "pangolin::NOUN:s"), [2, 9]),
    "norms": (("complex-np", "NN1", *NORMS), [3, 4]),
    "decide": (("verb-object", "TU", *DECIDE), [5, 6]),
    "dwelling": (("word-choice", "word", "casa::NOUN:fs", "dwelling::NOUN:s"), [5]),
    "township": (("word-choice", "word", "ciudad::NOUN:fs", "township::NOUN:s"), [10, 11]),
    "colour": (("complex-np", "NN1", *COLOUR), [8]),
    "article": (("article", "TU", "la:el:DET:fs:1 calle::NOUN:fs", "street::NOUN:s"), [1]),
}


def seeded(root, database=None, names=SUGGESTIONS, **settings):
    queue = Queue(root, "es-en", database, **settings)
    places = queue.job(*JOB)
    queue.ids = {
        name: queue.add(*SUGGESTIONS[name][0], seen=[places[n] for n in SUGGESTIONS[name][1]], status="pending")
        for name in names
    }
    if "decide" in names:
        queue.change(queue.ids["decide"], corpus_frequency=3, corpus_with_target=3)
    for name in {"dwelling", "colour"} & set(names):
        queue.change(queue.ids[name], corpus_frequency=2)
    if "township" in names:
        queue.change(queue.ids["township"], job_frequency=40, job_with_target=2)
    return queue


def results(queue):
    with queue.workspace.database.reading() as connection:
        return {name: read_trial(connection, number) for name, number in queue.ids.items()}


def recommended(queue):
    with queue.workspace.database.reading() as connection:
        ids = set(connection.scalars(select(suggestions.c.id).where(suggestions.c.recommended)))
    return {name for name, number in queue.ids.items() if number in ids}


@pytest.fixture(scope="module")
def tried(tmp_path_factory):
    queue = seeded(tmp_path_factory.mktemp("trial"))
    assert set(results(queue).values()) == {None}
    return queue, run_trial(queue.workspace, "es-en", everything=True)


def test_only_what_helps_other_sentences_is_recommended(tried):
    queue, report = tried
    found = results(queue)
    assert recommended(queue) == {"outbreak", "pangolin", "norms", "decide"}
    assert (report.tried, report.inexpressible, report.recommended) == (8, 1, 4)
    assert (found["dwelling"].better, found["dwelling"].worse) == (1, 2)
    assert "other sentences worse" in found["dwelling"].reason
    assert (found["colour"].better, found["colour"].worse) == (1, 0)
    assert "the one that it came from" in found["colour"].reason
    assert (found["township"].better, found["township"].worse) == (2, 0)
    with queue.workspace.database.reading() as connection:
        objection = connection.scalar(select(suggestions.c.objection).filter_by(id=queue.ids["township"]))
    assert "another translation more often" in objection
    assert "transfer rule" in found["article"].reason


@pytest.mark.parametrize("name", ["outbreak", "pangolin", "norms", "decide"])
def test_a_trial_in_a_batch_shows_what_a_build_of_that_entry_alone_does(tried, tmp_path, name):
    alone = Queue(tmp_path, "es-en")
    alone.add(*SUGGESTIONS[name][0])
    sources = [source for source, _ in JOB]
    before, after = apertium("spa-eng", sources), apertium("spa-eng", sources, alone.build().out)

    shown = {each.source: (each.before, each.after) for each in results(tried[0])[name].sentences}

    assert shown == {text: (before[text], after[text]) for text in sources if before[text] != after[text]} != {}


def test_a_second_trial_takes_only_what_changed(tmp_path, database_url):
    queue = seeded(tmp_path, database_url, ["outbreak", "colour", "pangolin"])
    run_trial(queue.workspace, "es-en", everything=True)
    again = run_trial(queue.workspace, "es-en", everything=True)
    assert (again.tried, again.unchanged) == (0, 3)

    queue.job(("Es el color de la mesa.", "It is the table colour."))
    queue.change(queue.ids["colour"], occurrence_count=2)
    queue.change(queue.ids["pangolin"], trial_better=None, trial_worse=None, trial_verdict=None)
    assert results(queue)["pangolin"] is None
    queue.change(queue.ids["colour"], corpus_frequency=3, corpus_with_target=3)
    later = run_trial(queue.workspace, "es-en")

    assert (later.tried, later.unchanged) == (2, 1)
    assert recommended(queue) == {"outbreak", "colour", "pangolin"}


def test_a_row_is_tried_again_when_its_counts_have_grown_by_half_and_not_for_each_job(tmp_path):
    queue = seeded(tmp_path, names=["outbreak"])

    def tried_with(occurrences):
        counts = ("occurrence_count", "job_frequency", "corpus_frequency")
        queue.change(queue.ids["outbreak"], **dict.fromkeys(counts, occurrences))
        return run_trial(queue.workspace, "es-en").tried

    assert [tried_with(occurrences) for occurrences in (40, 50, 60)] == [1, 0, 1]


def test_a_new_word_in_the_engine_has_only_its_own_rows_tried_again(tmp_path):
    queue, other = seeded(tmp_path / "work", names=["outbreak", "pangolin"]), Queue(tmp_path / "other", "es-en")
    other.add("not-found", "word", "pangolín::NOUN:ms", "anteater::NOUN:s")
    run_trial(queue.workspace, "es-en")
    before = results(queue)

    Workspace.init(queue.root, "es-en", apertium_folder=other.build().out)
    later = run_trial(folder.Workspace(queue.root), "es-en")

    assert (later.tried, later.unchanged) == (1, 1)
    assert results(queue)["outbreak"] == before["outbreak"]
    assert all("anteater" in each.before for each in results(queue)["pangolin"].sentences)


def test_a_new_default_in_the_engine_has_only_its_own_rows_tried_again(tmp_path):
    queue, other = seeded(tmp_path / "work", names=["outbreak", "pangolin"]), Queue(tmp_path / "other", "es-en")
    other.add("word-choice", "word", "brote::NOUN:ms", "bud::NOUN:s")
    run_trial(queue.workspace, "es-en")

    Workspace.init(queue.root, "es-en", apertium_folder=other.build().out)
    later = run_trial(folder.Workspace(queue.root), "es-en")

    assert (later.tried, later.unchanged) == (1, 1)
    assert all("bud" in each.before for each in results(queue)["outbreak"].sentences)


def test_a_trial_that_shows_a_removed_jobs_sentence_is_run_again(tmp_path, database_url):
    queue = seeded(tmp_path, database_url, ["outbreak", "pangolin"])
    [(document, _)] = queue.job(("Otro brote empezó.", "Another outbreak began."))
    run_trial(queue.workspace, "es-en")
    before = results(queue)["outbreak"]

    with queue.workspace.database.writing() as connection:
        documents.remove(connection, "es-en", document)
    later = run_trial(queue.workspace, "es-en")

    assert (later.tried, later.unchanged) == (1, 1)
    assert results(queue)["outbreak"].better == before.better - 1


def test_a_trial_that_was_stopped_ends_as_one_that_was_not(tried, tmp_path, monkeypatch):
    queue, store, calls = seeded(tmp_path), stage.store_results, []

    def dying(workspace, found):
        calls.append(found)
        if len(calls) == 3:
            raise KeyboardInterrupt
        store(workspace, found)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(stage, "_SENTENCES_A_BATCH", 8)
        patch.setattr(stage, "store_results", dying)
        run_trial(queue.workspace, "es-en", everything=True)
    resumed = run_trial(queue.workspace, "es-en", everything=True)

    assert (resumed.tried, resumed.unchanged) == (3, 5)
    assert (results(queue), recommended(queue)) == (results(tried[0]), recommended(tried[0]))


def test_a_gain_counts_a_word_put_right_and_ignores_marks():
    final = "We saw that the outbreak was over in May."
    wrong = final.replace("outbreak", "*brote")
    assert 0.8 < gain(wrong, final, final) < 2.5
    assert gain(final, wrong, final) == -gain(wrong, final, final)
    assert gain(wrong, wrong.replace("*", ""), final) == 0
    assert gain(final, final.replace("over", "all over"), final) < 0


def test_only_a_further_broken_word_is_a_new_mark():
    assert new_marks("a #take of *x", "a #take of @y") == ["@y"]
    assert new_marks("a #take", "a #carry") == new_marks("a", "take# out a@b.org") == []
