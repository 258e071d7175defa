import json

import pytest

import configs
from configs import ProfileError
from lexglean import Paradigms
from paradigms.language import Language
from tests.paradigms.dictionaries import GENDERED, dix

ZURRAR = {"zurrar", "zurro", "zurra", "zurran", "zurraron"}


def hold(interview, good, slip_at=None):
    while question := interview.question():
        interview.answer(((question.form or question.phrase) in good) != (len(interview.answers) == slip_at))
    best = interview.candidates()[0]
    return best.stem, best.paradigm


@pytest.mark.parametrize("slip_at", [None, 0])
def test_the_interview_finds_the_entry_despite_a_slip(engine, slip_at):
    interview = engine.interview("zurra")
    assert hold(interview, ZURRAR, slip_at) == ("zurr", "cant/ar__vblex")
    assert interview.candidates()[0].probability > 0.95
    assert sum(candidate.probability for candidate in interview.candidates()) == pytest.approx(1)


def test_it_asks_nothing_when_sure(engine):
    interview = engine.interview("zurraron", forms=["zurran", "zurrar"])
    assert interview.question() is None
    with pytest.raises(ValueError, match="is over"):
        interview.answer(True)


@pytest.mark.parametrize(("phrase", "paradigm"), [("la torre", "mesa__n"), ("el torre", "libro__n")])
def test_equal_forms_are_settled_by_a_phrase_after_the_forms(engine, phrase, paradigm):
    interview = engine.interview("torre")
    assert hold(interview, {"torre", "torres", phrase}) == ("torre", paradigm)
    assert interview.answers[0]["form"] and interview.answers[-1]["phrase"]


def test_not_knowing_changes_nothing_but_the_question(engine):
    interview = engine.interview("zurra")
    before, first = interview.candidates(), interview.question()
    interview.answer(None)
    assert interview.candidates() == before
    assert interview.question() != first
    for _ in range(10):
        if interview.question():
            interview.answer(None)
    assert interview.question() is None


def test_going_back_restores_the_question_and_forgets_what_followed(engine):
    interview, other = engine.interview("zurra"), engine.interview("zurra")
    assert not interview.back()
    first = interview.question()
    interview.answer(True)
    interview.question()
    assert interview.back()
    assert interview.question() == first
    interview.answer(False)
    other.answer(False)
    assert interview.question() == other.question()


def test_stored_answers_resume_it_and_speakers_outvote_each_other(engine):
    interview = engine.interview("zurra")
    interview.answer(False)
    resumed = engine.interview("zurra", answers=json.loads(json.dumps(interview.answers)))
    assert (resumed.question(), resumed.candidates()) == (interview.question(), interview.candidates())
    yes, no = {"form": "zurraron", "answer": True}, {"form": "zurraron", "answer": False}
    joined = engine.interview("zurra", answers=[no, yes, yes, yes])
    assert (joined.candidates()[0].lemma, joined.conflicts()) == ("zurrar", [])
    with pytest.raises(ValueError, match="True, False or None"):
        engine.interview("zurra", answers=[{"form": "zurro", "answer": "no"}])


def test_an_answer_that_no_paradigm_meets_is_reported(engine):
    assert engine.interview("zurra", answers=[{"form": "zurrae", "answer": True}]).conflicts() == ["zurrae"]


def test_a_conflict_on_the_only_telling_form_is_asked_in_other_words(write):
    paradigms = {"cat": ":<n><sg> s:<n><pl>", "mud": ":<n><sg>"}
    entries = [(letter * 3, "cat") for letter in "bcdfghjkl"] + [("mud", "mud")]
    interview = Paradigms.load(write(dix(paradigms, entries)), "xx").interview("wug")
    first = interview.question()
    interview.answer(False)
    assert first.form == interview.question().form == "wugs"
    assert first.text != interview.question().text


def test_superlatives_and_clitics_are_asked_about_last(write):
    plain = GENDERED.format("adj")
    paradigms = {"plain": plain, "rich": f"ísimo:o<adj><sup> osela:o<adj>+se<prn>+la<prn> {plain} ón:o<adj><aug>"}
    engine = Paradigms.load(write(dix(paradigms, [("alt", "plain"), ("baj", "rich")])), "xx")
    assert engine.interview("caro").question().form == "carón"


def test_spanish_never_asks_el_agua(spanish_dix):
    interview = Paradigms.load(spanish_dix, "spa").interview("azque")
    assert hold(interview, {"azques", "el azque", "las azques"}) == ("azque", "mesa__n")
    assert interview.answers[-1]["phrase"] in ("las azques", "los azques")


@pytest.mark.parametrize("code", ["es", "en", "pt", "ca", "fr"])
def test_each_shipped_language_can_tell_a_noun_from_an_adjective(code):
    frames = Language.from_profile(configs.language(code)).frames
    assert any(frame.takes(("adj", "m", "sg")) and not frame.takes(("n", "m", "sg")) for frame in frames)


@pytest.mark.parametrize(
    "table", [{"frame": {}}, {"frames": {"la": ["n"]}}, {"frames": {"la {}": "n"}}, {"misleading": ["("]}]
)
def test_a_broken_profile_is_named(table):
    with pytest.raises(ProfileError, match="inflection"):
        Language.from_profile({"inflection": table})
