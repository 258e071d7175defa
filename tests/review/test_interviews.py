import pytest

# The sample's dictionary could give this word either gender, or take it for an adjective.
WORD = "zarandel"


def begin(person, row):
    return person.call("POST", f"/suggestions/{row['id']}/words/0/interview")


def answer(person, prompt, said):
    return person.call("POST", f"/interviews/{prompt['id']}/answers", {"answered": prompt["answered"], "answer": said})


def speak(person, prompt, true_things):
    while question := prompt["question"]:
        prompt = answer(person, prompt, (question["form"] or question["phrase"]).split()[0] in true_things)
    return prompt


@pytest.mark.usefixtures("database_url")
def test_an_interview_resumes_and_goes_back_even_to_the_word_before(ana, ben):
    first = ana.call("POST", "/interviews", {"language": "es"})
    assert (first["word"], first["sentence"]) == (WORD, {"text": "Vimos zarandel allí.", "spans": [[6, 14]]})
    assert ana.send("POST", f"/interviews/{first['id']}/back").status_code == 400

    second = answer(ana, first, None)
    assert second["question"] not in (None, first["question"])
    assert ana.call("POST", "/interviews", {"language": "es"}) == second
    twice = {"answered": 0, "answer": True}
    assert ana.send("POST", f"/interviews/{first['id']}/answers", twice).status_code == 409
    assert ben.send("POST", f"/interviews/{first['id']}/answers", twice).status_code == 404
    assert ana.call("POST", f"/interviews/{first['id']}/back") == first

    ana.call("POST", f"/interviews/{first['id']}/skip")
    other = begin(ana, ana.row("…"))
    assert (other["word"], other["words_done"]) == ("nebulizador", 1)
    assert ana.call("POST", f"/interviews/{other['id']}/back") == first
    assert ana.call("POST", "/interviews", {"language": "fr"}) is None


@pytest.mark.usefixtures("database_url")
def test_answers_reorder_the_offers_but_only_the_coder_changes_the_entry(ana, ben):
    row = ana.row("sieve")
    used = ana.details(row, "/words")[0]["offers"][0]
    # The speaker holds the word to be of the gender that the engine did not guess.
    masculine, feminine = ("papel__n", "el los un unos este estos"), ("ciudad__n", "la las una unas esta estas")
    paradigm, articles = feminine if used["paradigm"] == "papel__n" else masculine
    assert used["is_used"]

    speak(ben, begin(ben, row), {WORD, "zarandeles", *articles.split()})
    word = ana.details(row, "/words")[0]
    best = word["offers"][0]
    assert (best["paradigm"], best["is_used"]) == (paradigm, False)
    assert best["table"] == {"columns": ["sg", "pl"], "rows": [[[], [[WORD], ["zarandeles"]]]]}
    assert ana.row("sieve") == row

    path, choice = f"/suggestions/{row['id']}/words/0/paradigm", {"version": 0, "stem": WORD, "paradigm": paradigm}
    assert ana.send("PUT", path, choice | {"paradigm": "habl/ar__vblex"}).status_code == 400
    assert ana.call("PUT", path, choice)["rows"][0]["is_edited"]
    assert ben.send("PUT", path, choice).status_code == 409
    ana.edit(ana.row("sieve"), entry_type="TU").raise_for_status()
    word = ana.details(row, "/words")[0]
    assert word["is_chosen"] and word["offers"][0]["is_used"]


def test_disagreement_is_shown_by_name(ana, ben):
    row = ana.row("sieve")
    question = begin(ana, row)["question"]
    answer(ana, begin(ana, row), True)
    answer(ben, begin(ben, row), False)
    tally = {"about": question["form"] or question["phrase"], "yes": ["ana"], "no": ["ben"], "unsure": []}
    assert ana.details(row, "/words")[0]["answers"] == [tally]
