from dataclasses import replace

import pytest
from sqlalchemy import update

from extractors.occurrences import Kind
from lexglean import UsageError
from pipeline.inflection import guessing
from pipeline.inflection.dictionary_files import DictionaryFile
from pipeline.inflection.form_counts import form_counts
from pipeline.queue.inflecting import interview_for, new_words
from pipeline.store.tables.queue import suggestions
from tests.inflecting.seeding import PAIR, SeededWorkspace, seen

SEQUENCED = seen("secuenciaron/VERB", "sequenced/VERB")


def best(item):
    return item["side"], item["form"], item["lemma"], item["candidates"][0]["stem"], item["candidates"][0]["paradigm"]


def test_a_new_word_on_either_side_gets_ranked_paradigms_and_is_cited_by_its_lemma(seeded):
    seeded.add(SEQUENCED)
    (row,) = seeded.api.suggestions()
    assert (row.source, row.target) == ("secuenciar", "sequence")
    assert list(map(best, row.paradigms)) == [
        ("source", "secuenciaron", "secuenciar", "secuenci", "habl/ar__vblex"),
        ("target", "sequenced", "sequence", "sequenc", "liv/e__vblex"),
    ]
    assert [item["context"] for item in row.paradigms] == list(SEQUENCED[1:])
    chances = [candidate["probability"] for candidate in row.paradigms[0]["candidates"]]
    assert 1 < len(chances) <= 5
    assert chances == sorted(chances, reverse=True)


def test_a_noun_phrase_keeps_its_forms_and_lists_only_its_new_words(seeded):
    seeded.add(seen("huevos/NOUN de/ADP zancudos/NOUN", "mosquito/NOUN eggs/NOUN", Kind.COMPLEX_NP))
    (row,) = seeded.api.suggestions()
    assert row.source == "huevos de zancudos"
    assert list(map(best, row.paradigms)) == [("source", "zancudos", "zancudo", "zancudo", "libro__n")]


def test_a_word_with_no_target_gets_its_paradigms_and_keeps_the_segment(seeded):
    occurrence, source, _ = seen("secuenciaron/VERB", None)
    seeded.add((occurrence, source, "They read it."))
    (row,) = seeded.api.suggestions()
    assert (row.source, row.target, len(row.paradigms)) == ("secuenciar", "They read it.", 1)


@pytest.mark.parametrize(
    ("pardef", "entry"),
    [
        ('<pardef n="lu/z__n"><e><p><l>z</l><r>z<s n="n"/></r></p></e></pardef>', '<i>lu</i><par n="lu/z__n"/>'),
        ("", '<p><l>luz</l><r>luz<s n="n"/></r></p>'),
    ],
)
def test_a_word_that_no_paradigm_fits_has_no_candidates(tmp_path, pardef, entry):
    seeded = SeededWorkspace(tmp_path, sides=["source"])
    (tmp_path / "es.dix").write_text(
        f'<dictionary><sdefs><sdef n="n"/></sdefs><pardefs>{pardef}</pardefs>'
        f'<section id="main" type="standard"><e>{entry}</e></section></dictionary>'
    )
    seeded.add(SEQUENCED)
    (row,) = seeded.api.suggestions()
    assert row.source == "secuenciaron"
    assert [(item["lemma"], item["candidates"]) for item in row.paradigms] == [("secuenciaron", [])]


@pytest.mark.parametrize("sides", [[], ["source"], ["target"]])
def test_a_side_with_no_dictionary_is_left_alone(tmp_path, sides):
    seeded = SeededWorkspace(tmp_path, sides=sides)
    seeded.add(SEQUENCED)
    (row,) = seeded.api.suggestions()
    assert [item["side"] for item in row.paradigms] == sides


def test_the_parsers_tag_tells_a_noun_from_a_verb_that_is_spelt_alike(seeded):
    seeded.add(seen("tamiza/VERB", "test/VERB"), seen("tamiza/NOUN/Number=Sing", "plan/NOUN"))
    assert [row[:2] for row in seeded.queue()] == [("tamiza", "plan"), ("tamizar", "test")]


def test_a_participle_that_stands_as_an_adjective_is_not_cited_as_a_verb(seeded):
    seeded.add(seen("brote/NOUN", "vaccine-derived/ADJ"))
    assert seeded.queue()[0][1] == "vaccine-derived"


def test_a_capital_in_one_suggestion_does_not_spread_to_another(seeded):
    name = seen("Zancudos/PROPN", "Peru/PROPN")
    seeded.add(name, name, seen("zancudos/NOUN", "mosquito/NOUN"))
    assert ("zancudo", "mosquito", "pending", 1) in seeded.queue()


def test_a_listed_lemma_stands_where_no_paradigm_makes_it(seeded):
    occurrence, *texts = seen("gérmenes/NOUN", "virus/NOUN")
    word = occurrence.source.words[0]._replace(lemma="germen", key="germen")
    seeded.add((replace(occurrence, source=occurrence.source._replace(text="germen", words=(word,))), *texts))
    assert seeded.queue()[0][0] == "germen"


def test_an_acronym_is_a_noun_though_parsers_call_it_a_name(seeded):
    seeded.add(seen("UCI/PROPN", "ICU/PROPN", Kind.ACRONYM))
    (row,) = seeded.api.suggestions()
    assert [item["candidates"][0]["tags"][:2] for item in row.paradigms] == [["n", "acr"]] * 2


def test_an_acronym_keeps_its_last_letter(seeded):
    seeded.add(seen("OPS/NOUN", "AIDS/NOUN"))
    assert seeded.queue()[0][:2] == ("OPS", "AIDS")


def test_the_corpus_is_evidence_and_an_interview_starts_from_the_stored_ranking(tmp_path):
    def item_after(name, *corpus):
        seeded = SeededWorkspace(tmp_path / name)
        if corpus:
            seeded.add(*((None, text, "Nothing.") for text in corpus), is_job=False)
        seeded.add(seen("blorfo/X", "plan/X"))
        return seeded, seeded.api.suggestions()[0].paradigms[0]

    def as_adjective(item):
        return sum(each["probability"] for each in item["candidates"] if each["paradigm"] == "alt/o__adj")

    _, alone = item_after("alone")
    seeded, item = item_after("corpus", *["Una blorfa, dos blorfas y tres blorfos."] * 5)
    assert as_adjective(item) > as_adjective(alone)
    seeded.add(*[(None, "Ellos blorfaron y blorfaban.", "Nothing.")] * 9, is_job=False)
    interview = interview_for(seeded.folder, PAIR, item)
    assert [candidate.as_json() for candidate in interview.candidates()[:5]] == item["candidates"]


def test_an_interview_with_no_dictionary_names_the_cure(tmp_path):
    with pytest.raises(UsageError, match="--target-dix"):
        interview_for(SeededWorkspace(tmp_path, sides=["source"]).folder, PAIR, {"side": "target", "form": "swab"})


def test_one_occurrence_gets_the_items_that_a_run_stores(seeded):
    seeded.add(SEQUENCED)
    items = new_words(seeded.folder, PAIR, *SEQUENCED)
    assert len(items) == 2
    assert items == seeded.api.suggestions()[0].paradigms
    assert new_words(seeded.folder, PAIR, *seen("brote/NOUN", "outbreak/NOUN")) == []


def test_a_coders_choice_outlasts_a_run_on_a_reopened_row(seeded):
    seeded.add(SEQUENCED)
    (row,) = seeded.api.suggestions()
    choice = row.paradigms[0]["candidates"][1]
    with seeded.folder.database.writing() as connection:
        connection.execute(update(suggestions).values(paradigms=[row.paradigms[0] | {"chosen": choice}], version=2))
    seeded.reprocess()
    assert [item.get("chosen") for item in seeded.api.suggestions()[0].paradigms] == [choice, None]


def test_nothing_is_loaded_when_nothing_is_stale(seeded, monkeypatch):
    seeded.add(SEQUENCED)
    before = seeded.tables()
    monkeypatch.setattr(DictionaryFile, "open", None)
    monkeypatch.setattr(guessing, "guess_words", None)
    seeded.settle()
    assert seeded.tables() == before


def test_form_counts_follow_documents_that_come_and_go_and_survive_a_damaged_cache(seeded):
    def count():
        return form_counts(seeded.folder, PAIR, "source").get("tos", 0)

    first = seeded.store((None, "Tos, más tos.", "Cough."))
    assert count() == 2
    seeded.store((None, "La tos.", "Cough."))
    assert count() == 3
    (seeded.folder.cache / "forms" / f"{PAIR}.source.json").write_text("[1")
    assert count() == 3
    seeded.remove(first)
    assert count() == 1
