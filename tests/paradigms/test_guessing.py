import random
from statistics import fmean

import pytest

from lexglean import Paradigms
from pipeline.errors import InputError, UsageError
from pipeline.inflection import METHODS, Hints
from tests.paradigms.dictionaries import SPANISH, dix


def test_a_candidate_has_its_lemma_tags_and_table(engine):
    best = engine.guess("zurrillas", pos="NOUN")[0]
    assert (best.stem, best.paradigm, best.lemma, best.tags) == ("zurrilla", "mesa__n", "zurrilla", ("n", "f"))
    assert [form[:2] for form in best.forms] == [("zurrilla", ("n", "f", "sg")), ("zurrillas", ("n", "f", "pl"))]


@pytest.mark.parametrize(
    ("word", "evidence", "paradigm"),
    [
        ("zuque", {"pos": "NOUN", "features": "Gender=Fem|Number=Sing"}, "mesa__n"),
        ("zuque", {"pos": "NOUN", "features": "Gender=Masc|Number=Sing"}, "libro__n"),
        ("zuque", {"pos": "VERB"}, "com/er__vblex"),
        ("zuque", {"context": "Vi la zuque."}, "mesa__n"),
        ("zuque", {"context": "Vi el zuque."}, "libro__n"),
        ("zuque", {"forms": ["zuquieron"]}, "com/er__vblex"),
        ("zuque", {"counts": {"zuque": 2, "zuquen": 3, "zuquer": 1}}, "com/er__vblex"),
        ("zuque", {"translation": "accept__vblex"}, "com/er__vblex"),
        ("zuque", {"translation": ("n", "f")}, "mesa__n"),
        ("Zuque", {"context": "Vino con Zuque."}, "Ana__np"),
    ],
)
def test_each_kind_of_evidence_can_decide(engine, word, evidence, paradigm):
    assert engine.guess(word, **evidence)[0].paradigm == paradigm


@pytest.mark.parametrize("word", ["Zurraron", "ZURRARON"])
def test_a_capital_that_is_not_the_words_own_is_dropped(engine, word):
    assert engine.guess(word, f"{word} al gato.", pos="VERB")[0].lemma == "zurrar"


def test_wordfreq_knows_forms_that_the_user_never_gave(spanish_dix):
    engine = Paradigms.load(spanish_dix, "es")
    assert [engine.guess(word)[0].lemma for word in ("vende", "tardes")] == ["vender", "tarde"]


def test_paradigms_that_make_the_same_entry_are_offered_once(write):
    paradigms = {"mesa": SPANISH["mesa__n"], "cas/a": "a:a<n><f><sg> as:a<n><f><pl>"}
    engine = Paradigms.load(write(dix(paradigms, [("mesa", "mesa"), ("cas", "cas/a")])), "xx")
    assert [(c.lemma, c.probability) for c in engine.guess("taza")] == [("taza", pytest.approx(1))]


def test_forms_of_one_word_become_one_lexeme(engine):
    words = dict.fromkeys(["zurraron", "zurran", "zurra", "botella", "botellas", "42"], Hints())
    found = {lexeme.lemma: set(lexeme.forms) for lexeme in engine.group(words | {"botellas": Hints(pos="NOUN")})}
    assert found == {"zurrar": {"zurraron", "zurran", "zurra"}, "botella": {"botella", "botellas"}, "42": {"42"}}


@pytest.mark.parametrize("method", METHODS)
def test_a_word_that_nothing_fits_has_no_candidates(write, method):
    path = write(dix({"verb": SPANISH["cant/ar__vblex"]}, [("cant", "verb")]))
    engine = Paradigms.load(path, "xx", write("cantan", "text"), method)
    for word in ("virus", "", "12", "o"):
        interview = engine.interview(word, "un virus")
        assert (engine.guess(word), interview.candidates(), interview.question()) == ([], [], None)


def test_wrong_calls_name_their_cause(spanish_dix, write):
    with pytest.raises(UsageError, match="heuristic, id3, id3-hmm"):
        Paradigms.load(spanish_dix, "xx", method="hmm")
    with pytest.raises(InputError, match="line 2: the corpus is not UTF-8"):
        Paradigms.load(spanish_dix, "xx", [write("uno\naño", "text", "latin-1")])
    for paradigms in ({}, {"prefix": "re:re"}):
        with pytest.raises(InputError, match="no paradigm"):
            Paradigms.load(write(dix(paradigms)), "xx")


def test_the_fit_learns_an_invented_language_and_knows_when_it_cannot_tell(write):
    """Gender shows only in the article. Adjectives inflect like nouns, and show only in a derivation in -li."""
    chance = random.Random(5)
    stems = sorted({"".join(chance.choice("ptkmnl") + chance.choice("aeiou") for _ in range(4)) for _ in range(700)})
    chance.shuffle(stems)
    words = [(stem, chance.choice(["fem", "masc", "adj"])) for stem in stems]
    paradigms = {"fem": SPANISH["mesa__n"], "masc": SPANISH["libro__n"], "adj": ":<adj><sg> s:<adj><pl>"}
    lines = []
    for stem, kind in words[:-60]:
        article = {"fem": "la", "masc": "el"}.get(kind) or chance.choice(["la", "el"])
        lines += [f"{article} {stem}", stem + "li" if kind == "adj" else ""]
    engine = Paradigms.load(write(dix(paradigms, words[120:-60])), "xx", [write("\n".join(lines), "text")])
    assert fmean(engine.guess(stem)[0].paradigm == kind for stem, kind in words[:120]) > 0.9
    assert fmean(engine.guess(stem)[0].probability for stem, _ in words[:120]) > 0.85
    assert fmean(engine.guess(stem)[0].probability for stem, _ in words[-60:]) < 0.7
