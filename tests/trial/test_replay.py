"""The trial of a pair with no engine."""

import pytest
from sqlalchemy import select, update

from pipeline.export import export
from pipeline.queue.ranking.scoring import rank
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import documents, segments
from pipeline.trial import read_trial, run_trial
from tests.export.seeding import Queue

CENTER = "work::NOUN::1 center::NOUN", "puesto::NOUN de::ADP::2 trabajo::NOUN::0"
DETAIL = "detail::NOUN::1 tab::NOUN", "pestaña::NOUN de::ADP::2 detalle::NOUN::0"


class Jobs(Queue):
    def __init__(self, root, database=None):
        super().__init__(root, "en-es", database, apertium=None)

    def post_edits(self, *rows, subject=None):
        """Rows of `source | mt | final`. Gives the place of each."""
        cells = [row.split(" | ") for row in rows]
        places = self.job(*((source, final) for source, _, final in cells))
        with self.workspace.database.writing() as connection:
            for (document, number), (_, mt, _) in zip(places, cells, strict=True):
                connection.execute(update(segments).filter_by(document_id=document, number=number).values(mt=mt))
            connection.execute(update(documents).filter_by(id=places[0][0]).values(subject=subject))
        return places

    def word(self, source, target, seen, status="pending", **columns):
        return self.add("word-choice", "word", f"{source}::NOUN", f"{target}::NOUN", (), seen, status, **columns)

    def compound(self, source, target, seen, **columns):
        return self.add("noun-compound", "NN1", source, target, (), seen, "pending", **columns)

    def replay(self):
        self.report = run_trial(self.workspace, self.pair)
        return self.recommended()

    def recommended(self):
        row = suggestions.c
        with self.workspace.database.reading() as connection:
            return connection.scalars(select(row.id).where(row.recommended).order_by(row.priority.desc())).all()

    def trial(self, number):
        with self.workspace.database.reading() as connection:
            return read_trial(connection, number)


@pytest.fixture
def jobs(tmp_path):
    return Jobs(tmp_path)


def tabs(spared, forced=0, kept=0):
    return [
        *(f"Open tabs {n}. | Abra las fichas {n}. | Abra las pestañas {n}." for n in range(spared)),
        *(f"Close the tab {n}. | Cierre la ficha {n}. | Cierre la ficha {n}." for n in range(forced)),
        *(f"Move the tab {n}. | Mueva la pestaña {n}. | Mueva la pestaña {n}." for n in range(kept)),
    ]


def test_it_counts_and_shows_where_a_row_spares_an_edit_and_where_it_forces_a_word(tmp_path, database_url):
    jobs = Jobs(tmp_path, database_url)
    row = jobs.word("tab", "pestaña", jobs.post_edits(*tabs(3, forced=1, kept=1))[:3])
    assert jobs.replay() == [row]
    trial = jobs.trial(row)
    assert (trial.is_replay, trial.tried, trial.better, trial.worse) == (True, 4, 2, 1)
    spared, _, forced = trial.sentences
    assert (spared.change, spared.before, spared.final) == (1, "Abra las fichas 1.", "Abra las pestañas 1.")
    assert spared.spans == {"source": [[5, 9]], "mt": [], "final": [[9, 17]]}
    assert (forced.change, forced.source, forced.spans["final"]) == (-1, "Close the tab 0.", [])
    assert (jobs.replay(), jobs.report.tried, jobs.report.unchanged) == ([row], 0, 1)


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (tabs(1), "No other sentence"),
        (tabs(1) * 3, "No other sentence"),
        (tabs(1, kept=2), "had this target already"),
        (tabs(2), "only one other sentence"),
        (tabs(4, forced=2), "force too many"),
    ],
)
def test_its_own_sentence_does_not_count(jobs, rows, reason):
    places = jobs.post_edits(*rows)
    row = jobs.word("tab", "pestaña", [place for place, text in zip(places, rows, strict=True) if "Open" in text])
    assert jobs.replay() == []
    assert reason in jobs.trial(row).reason


def test_the_row_that_spares_the_most_less_what_it_forces_comes_first(jobs):
    saves = [f"Save file {n}. | Grabe el fichero {n}. | Grabe el archivo {n}." for n in range(4)]
    places = jobs.post_edits(*saves, *tabs(5, kept=20))
    file = jobs.word("file", "archivo", places[:4])
    tab = jobs.word("tab", "pestaña", places[4:9], job_frequency=25, job_with_target=25)
    assert jobs.replay() == [tab, file]
    jobs.post_edits(*tabs(0, forced=2))
    assert jobs.replay() == [file, tab]


def test_a_word_that_is_right_only_in_a_phrase_gives_way_to_it(jobs):
    places = jobs.post_edits(
        "Pick a work center. | Elija un centro de trabajo. | Elija un puesto de trabajo.",
        "List the work centers. | Liste los centros de trabajo. | Liste los puestos del trabajo.",
    )
    word, phrase = jobs.word("center", "puesto", places), jobs.compound(*CENTER, places)
    assert jobs.replay() == [phrase]
    assert "only in 'work center'" in jobs.trial(word).reason


@pytest.mark.parametrize(("elsewhere", "is_offered"), [(2, True), (1, False)])
def test_a_compound_seen_once_is_offered_if_its_word_was_changed_alike_elsewhere(jobs, elsewhere, is_offered):
    own = "A detail tab. | Una ficha de detalle. | Una pestaña de detalle."
    places = jobs.post_edits(own, *tabs(elsewhere, forced=3))
    jobs.word("tab", "pestaña", places[: elsewhere + 1], changes="tab>pestaña")
    phrase = jobs.compound(*DETAIL, places[:1], changes="tab>pestaña")
    assert jobs.replay() == [phrase] * is_offered


def test_two_rows_with_the_same_words_are_offered_once(jobs):
    places = jobs.post_edits(*tabs(4))
    noun = jobs.word("tab", "pestaña", places[:2])
    verb = jobs.add("word-choice", "word", "tab:tabulate:VERB", "pestaña::NOUN", (), places[2:], "pending")
    assert jobs.replay() == [noun]
    assert "adds nothing" in jobs.trial(verb).reason


def test_a_phrase_adds_nothing_to_a_word_that_is_right_everywhere(jobs):
    phrases = [f"A detail tab {n}. | Una ficha de detalle {n}. | Una pestaña de detalle {n}." for n in range(2)]
    places = jobs.post_edits(*phrases, *tabs(2))
    word = jobs.word("tab", "pestaña", places)
    phrase = jobs.compound(*DETAIL, places[:2])
    assert jobs.replay() == [word]
    assert "adds nothing to the term 'tab'" in jobs.trial(phrase).reason


def test_a_word_forces_nothing_inside_a_longer_term(jobs):
    keys = [f"Press the tab key {n}. | Pulse la tecla ficha {n}. | Pulse el tabulador {n}." for n in range(2)]
    places = jobs.post_edits(*tabs(3), *keys)
    word = jobs.word("tab", "pestaña", places[:3])
    assert jobs.replay() == []
    phrase = jobs.add("noun-compound", "AU", "tab::NOUN::1 key::NOUN", "tabulador::NOUN", (), places[3:])
    assert set(jobs.replay()) - {phrase} == {word}


def test_a_subject_s_row_is_replayed_over_its_own_jobs(jobs):
    places = jobs.post_edits(*tabs(3), subject="acme")
    jobs.post_edits(*tabs(0, forced=4), subject="other")
    row = jobs.word("tab", "pestaña", places, subject="acme", is_subject_chosen=True, seen_in={"acme": 3})
    jobs.replay()
    assert (jobs.trial(row).verdict, jobs.trial(row).worse) == (True, 0)
    jobs.change(row, subject=None)
    jobs.replay()
    assert (jobs.trial(row).verdict, jobs.trial(row).worse) == (False, 4)


def test_only_the_sentence_of_a_paragraph_counts(jobs):
    filler = "It keeps 10 lists of the orders that the plant has released for production in the week. " * 3
    relleno = "Guarda 10 listas de las órdenes que el centro ha liberado para producción en la semana. " * 3
    mt = f"Abra ahora la ficha. {relleno * 2}"
    paragraph = f"Now open the tab. {filler * 2}| {mt}| {mt}Vea la pestaña."
    row = jobs.word("tab", "pestaña", jobs.post_edits(*tabs(1), paragraph)[:1])
    jobs.replay()
    assert [(each.change, each.source) for each in jobs.trial(row).sentences] == [(-1, "Now open the tab.")]


def test_a_compound_that_the_mt_gets_right_is_off_the_short_list_even_before_a_replay(jobs):
    right = [f"Work center {n}. | Puesto de trabajo {n}. | Puesto de trabajo {n}." for n in range(4)]
    row = jobs.compound(*CENTER, jobs.post_edits(*right), traits="unedited")
    rank(jobs.workspace, jobs.pair)
    assert jobs.recommended() == []
    jobs.change(row, trial_verdict=True, trial_better=1, trial_worse=0, occurrence_count=1)
    rank(jobs.workspace, jobs.pair)
    assert jobs.recommended() == []
    jobs.change(row, traits="", trial_verdict=None, occurrence_count=4)
    rank(jobs.workspace, jobs.pair)
    assert (jobs.recommended(), jobs.replay()) == ([row], [])


def test_what_is_no_term_is_not_recommended(jobs):
    rows = [f"Diabetes {n}. | Diabetes {n}. | La diabetes {n}." for n in range(6)]
    row = jobs.add(
        "article", "TU", "diabetes::NOUN", "la::DET::1 diabetes::NOUN", (), jobs.post_edits(*rows), "pending"
    )
    assert (jobs.replay(), jobs.report.inexpressible) == ([], 1)
    assert "no term" in jobs.trial(row).reason
    assert export(jobs.workspace, jobs.pair, "deepl", jobs.root / "a.tsv", with_recommended=True).recommended == 0
