"""What is written is the row that was accepted, and what would fail in the engine is left out with its reason."""

import pytest

from pipeline.apertium.pair_dictionaries import bilingual_dictionary
from pipeline.entries.dictionaries import open_dictionaries
from pipeline.entries.plan import plan
from pipeline.entries.proof import _with_model
from pipeline.entries.requests import read_requests
from pipeline.errors import UsageError
from pipeline.export import export, preview, why_refused
from pipeline.settings import PairSettings
from pipeline.store.tables.queue import suggestions
from pipeline.trial import read_trial
from tests.export.seeding import Queue, apertium

TAGS = ("n", "m", "f", "sg", "pl", "m/f")
NOUN = """<pardef n="{name}">
<e><p><l/><r><s n="n"/><s n="{gender}"/><s n="sg"/></r></p>{more}</e>
<e><p><l>s</l><r><s n="n"/><s n="{gender}"/><s n="pl"/></r></p></e></pardef>"""
DUMMY = '<pardef n="join"><e><i/></e><e><i>DUE_TO_LT_PROC_HANG</i></e></pardef>'


def dix(path, entries, pardefs=""):
    sdefs = "".join(f'<sdef n="{tag}"/>' for tag in TAGS)
    path.write_text(
        f"<dictionary><alphabet/><sdefs>{sdefs}</sdefs><pardefs>{pardefs}</pardefs>"
        f'<section id="main" type="standard">{entries}</section></dictionary>'
    )
    return path


def ranked(form, paradigm, tags):
    candidate = {"stem": form, "paradigm": paradigm, "lemma": form, "tags": tags, "probability": 1.0}
    return [{"side": "source", "form": form, "lemma": form, "candidates": [candidate]}]


def test_an_entry_that_fails_is_left_out_with_its_reason_before_and_after_the_decision(tmp_path):
    queue = Queue(tmp_path, "es-en")
    # The tagger reads "no" as the adverb, never as the noun.
    seen = queue.job(("Ana no vino.", "Ana did not come."))
    swallowed = queue.add("word-choice", "word", "no::NOUN:ms", "refusal::NOUN:s", seen=seen, status="pending")
    sound = queue.add("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s")
    reason = why_refused(queue.workspace, swallowed)
    assert "'refusal' comes out neither" in reason
    assert why_refused(queue.workspace, sound) is None

    queue.change(swallowed, status="accepted")
    built, exported = queue.build(), export(queue.workspace, "es-en", "apertium", tmp_path / "files")

    assert [each.id for each in built.left_out] == [each.id for each in exported.left_out] == [swallowed]
    assert "refusal" not in "".join(
        path.read_text() for path in (*built.out.glob("*/*.dix"), *tmp_path.glob("*/*.dix"))
    )
    with queue.workspace.database.reading() as connection:
        assert read_trial(connection, swallowed).reason == preview(queue.workspace, swallowed).reason == reason


def test_the_control_for_a_mark_beside_a_new_word_has_a_known_word_in_the_same_form(tmp_path):
    queue = Queue(tmp_path, "es-en")
    number = queue.add("not-found", "word", "hisopado::NOUN:ms", "swab::NOUN:s")
    with queue.workspace.database.reading() as connection:
        requests = list(read_requests(connection, suggestions.c.id == number))
    dictionaries = open_dictionaries("es-en", queue.workspace.pair_settings("es-en"))
    [entry], _ = plan(requests, dictionaries)

    control = _with_model(entry, "Los hisopados y un hisopado.", dictionaries.source.lexicon)
    _, plural, _, _, singular = control.removesuffix(".").split()
    assert singular == entry.senses[0].model.lemma and plural in (f"{singular}s", f"{singular}es")
    assert "*" not in apertium("spa-eng", [control])[control]


def test_a_verb_that_the_parser_took_for_a_noun_is_written_as_a_verb(tmp_path):
    queue = Queue(tmp_path, "es-en")
    seen = queue.job(("Debe zurbar.", "He must admit."))
    queue.add("not-found", "word", "zurbar::NOUN:ms", "admit::NOUN", seen=seen)
    assert apertium("spa-eng", ["Ellos zurban."], queue.build().out) == {"Ellos zurban.": "They admit."}


def test_a_paradigm_whose_tags_no_stream_can_carry_is_passed_over(tmp_path):
    pardefs = NOUN.format(name="lavado__n", gender="m/f", more="") + NOUN.format(name="libro__n", gender="m", more="")
    words = '<e lm="lavado"><i>lavado</i><par n="lavado__n"/></e><e lm="libro"><i>libro</i><par n="libro__n"/></e>'
    queue = Queue(tmp_path / "w", "es-en", source_dix=dix(tmp_path / "es.dix", words, pardefs))
    paradigms = ranked("hisopado", "lavado__n", ["n", "m/f"])
    queue.add("not-found", "word", "hisopado::NOUN:ms", "swab::NOUN:s", paradigms=paradigms)
    assert apertium("spa-eng", ["Los hisopados."], queue.build().out) == {"Los hisopados.": "The swabs."}


def test_with_no_target_dictionary_the_plural_stays_and_dummy_rows_are_no_forms(tmp_path):
    pardefs = DUMMY + NOUN.format(name="libro__n", gender="m", more='<par n="join"/>')
    source = dix(tmp_path / "es.dix", '<e lm="brote"><i>brote</i><par n="libro__n"/></e>', pardefs)
    queue = Queue(tmp_path / "w", "es-en", apertium=None, source_dix=source)
    number = queue.add("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s")
    [line] = preview(queue.workspace, number).entries["bilingual"].splitlines()
    assert '<l>brote<s n="n"/><s n="m"/></l><r>outbreak<s n="n"/></r>' in line


def test_a_variant_is_chosen_and_one_that_no_file_has_is_refused(tmp_path):
    line = '<e alt="{}"><p><l>tren<s n="n"/></l><r>{}<s n="n"/></r></p></e>'
    both = dix(tmp_path / "es-pt.dix", line.format("pt", "comboio") + line.format("br", "trem"))
    queue = Queue(tmp_path / "w", "es-pt", apertium=None, bilingual_dix=both, variant="br")
    assert bilingual_dictionary("es-pt", queue.workspace.pair_settings("es-pt")).translations("tren") == (
        ("trem", ("n",)),
    )
    assert len(bilingual_dictionary("es-pt", PairSettings(bilingual_dix=both)).translations("tren")) == 2
    with pytest.raises(UsageError, match="They have: br, pt"):
        Queue(tmp_path / "w", "es-pt", apertium=None, variant="ao")
