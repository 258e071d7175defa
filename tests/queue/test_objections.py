"""Rows that are listed, but never recommended."""

import pytest

from extractors.catalogue import extract
from lexglean import UsageError, Workspace
from pipeline.apertium.modes import installed_modes
from pipeline.corpus.vocabulary import vocabularies
from pipeline.queue.spellings import spellings
from pipeline.queue.word_forms import form_traits
from tests.extractors.trees import segment
from tests.needs import need
from tests.queue.conftest import row

ROWS = [
    ("El color es rojo.", "The colour is red.", "The color is red."),
    ("Vemos el color.", "We see the colour.", "We see the color."),
    ("El brote empezó.", "The shoot began.", "The outbreak began."),
    ("Vemos el brote.", "We see the shoot.", "We see the outbreak."),
    ("La deuda es insostenible.", "The debt is untenable.", "The debt is not sustainable."),
    ("El plan es insostenible.", "The plan is untenable.", "The plan is not sustainable."),
    ("La exministra habló.", "The *exministra spoke.", "The minister spoke."),
    ("La garrapata pica.", "The *garrapata bites.", "The tick bites."),
    ("La proteasa actúa.", "The *proteasa acts.", "The protease acts."),
]
COLOURS = [("rojo", "red"), ("blanco", "white"), ("negro", "black")]


def with_spelling(workspace, name):
    path = workspace.path / "lexglean.toml"
    path.write_text(path.read_text().replace("[pairs.es-en]", f'[pairs.es-en]\nspelling = "{name}"'))
    return Workspace(workspace.path)


def recommended(workspace):
    return {(each.source, each.target) for each in workspace.suggestions() if each.recommended}


def test_only_whole_rows_with_enough_evidence_and_in_the_house_spelling_are_recommended(workspace, write_job):
    sound = {("brote", "outbreak"), ("insostenible", "not sustainable"), ("proteasa", "protease")}
    workspace.extract(write_job(rows=ROWS))

    assert recommended(workspace) == sound
    assert [row(workspace, word).target for word in ("color", "garrapata")] == ["color", "tick"]

    for name, respelt in (("US", {("color", "color")}), ("GB", set())):
        other = with_spelling(workspace, name)
        other.reject(row(other, "garrapata").id)
        other.reopen(row(other, "garrapata").id)
        assert recommended(other) == sound | respelt
        path = workspace.path / "lexglean.toml"
        path.write_text(path.read_text().replace(f'spelling = "{name}"', ""))


def test_a_word_that_the_engines_tagger_misread_is_not_recommended(tmp_path, write_job):
    need("spa-eng" in installed_modes(), "apertium-eng-spa")
    workspace = Workspace.init(tmp_path / "workspace", "es-en", apertium="spa-eng")
    rows = [(f"El vino es {es}.", f"The came is {en}.", f"The wine is {en}.") for es, en in COLOURS]
    workspace.extract(write_job(rows=[*rows, *ROWS[2:4]]))

    assert row(workspace, "vino").objection == "The engine has this entry, and took the word for one of another class."
    assert recommended(workspace) == {("brote", "outbreak")}


def test_a_spelling_that_the_language_lacks_is_refused(workspace):
    with pytest.raises(UsageError, match=r"pairs\.es-en\.spelling: 'BR' is not a spelling of 'en'\. Write GB or US"):
        with_spelling(workspace, "BR")


@pytest.mark.parametrize(
    ("language", "old", "new", "name"),
    [
        ("en", "diarrhoea", "diarrhea", "US"),
        ("en", "harbor", "harbour", "GB"),
        ("en", "organised", "organized", "US"),
        ("en", "centers", "centres", "GB"),
        ("en", "travelling", "traveling", "US"),
        ("en", "four", "for", None),
        ("en", "filled", "filed", None),
        ("en", "port", "harbour", None),
        ("pt", "económico", "econômico", "BR"),
        ("es", "color", "colour", None),
    ],
)
def test_a_respelling_is_told_from_another_word(language, old, new, name):
    assert spellings(language).respelling(old, new) == name


@pytest.mark.parametrize(
    ("source", "target", "traits"),
    [
        ("proteasa", "protease", {"cognate"}),
        ("exdirector", "director", {"cognate", "commoner", "part-of-word"}),
        ("transcriptasa", "transcription", {"relative", "misspelt"}),
        ("centro-derecha", "center", {"part-of-word", "commoner", "misspelt"}),
        ("zancudo", "thing", {"commoner"}),
        ("minsitro", "minister", {"cognate", "commoner", "misspelt"}),
    ],
)
def test_the_letters_of_two_words_say_how_far_to_trust_them(source, target, traits):
    aligned = segment(f"{source}/NOUN/0/root", source, f"{target}/NOUN/0/root", "1-1", "1-1", unknown=[1])

    assert set(form_traits(extract(aligned)[0], *vocabularies("es-en"))) == traits
