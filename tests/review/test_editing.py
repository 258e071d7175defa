import pytest
from sqlalchemy import select, update

from pipeline.store import wording
from pipeline.store.tables.queue import suggestions
from tests.review.seeding import add


def stored(workspace, row):
    with workspace.database.reading() as connection:
        return connection.execute(select(suggestions).filter_by(id=row["id"])).one()


def words(phrase):
    return [(word.form, word.lemma, word.pos) for word in phrase.words]


@pytest.mark.usefixtures("database_url")
def test_picked_words_become_a_tagged_target_with_a_paradigm_and_undo_restores_all(ana, workspace):
    row = ana.row("…")
    with workspace.database.writing() as connection:
        connection.execute(update(suggestions).values(trial_better=2, trial_worse=0, trial_verdict=True))
    before = stored(workspace, row)
    edited = ana.edit(row, picked=[[30, 40]])

    after = stored(workspace, row)
    occurrence = wording.load(after.wording)
    assert (after.target, after.target_is_segment, after.is_edited) == ("nebulizer", False, True)
    assert (words(occurrence.target), occurrence.links) == ([("nebulizers", "nebulizer", "NOUN")], ((0, 0),))
    assert (after.trial_better, after.trial_worse, after.trial_verdict) == (None, None, None)
    assert [(word["side"], word["lemma"]) for word in after.paradigms] == [
        ("source", "nebulizador"),
        ("target", "nebulizer"),
    ]
    details = ana.details(row)
    assert details["occurrences"][0]["final"]["spans"] == [[30, 40]]
    assert details["history"][0]["after"] == {"target": "nebulizer"}

    ana.undo(edited)
    assert stored(workspace, row)._asdict() == before._asdict() | {"version": 2}


def test_typed_words_are_tagged_linked_counted_and_kept(ana, workspace):
    row = ana.row("hygiene standards check")
    ana.edit(row, source=" normas de  higiene", target="sanitary rules", entry_type="AU").raise_for_status()
    after = stored(workspace, row)
    occurrence = wording.load(after.wording)
    assert (after.source, after.target, after.entry_type) == ("normas de higiene", "sanitary rules", "AU")
    assert (occurrence.source.text, occurrence.target.text, occurrence.entry_types) == (
        after.source,
        after.target,
        ("AU",),
    )
    assert words(occurrence.source) == [
        ("normas", "norma", "NOUN"),
        ("de", "de", "ADP"),
        ("higiene", "higiene", "NOUN"),
    ]
    assert words(occurrence.target) == [("sanitary", "sanitary", "ADJ"), ("rules", "rule", "NOUN")]
    assert (occurrence.source.spans, occurrence.links, after.corpus_frequency) == (((20, 37),), ((0, 1), (2, 0)), 3)
    assert (ana.targets(text="sanitary"), ana.targets(text="check")) == (["sanitary rules"], [])

    # With no sentence, "harm" alone would pass for a verb.
    ana.edit(ana.row("flare"), target="Harm").raise_for_status()
    assert words(wording.load(stored(workspace, ana.row("Harm")).wording).target) == [("Harm", "Harm", "NOUN")]

    ana.edit(ana.row("care"), source="atender", target="care for").raise_for_status()
    both = wording.load(stored(workspace, ana.row("care for")).wording)
    assert (both.source.words[0].pos, both.target.words[0].pos) == ("VERB", "VERB")

    add(
        workspace,
        "more.tsv",
        [("Un brote.", "A sprout.", "A flare.", ("word-choice", "word", "brote", "sprout", "flare"))],
    )
    assert ana.row("Harm")["occurrence_count"] == 2


def test_edits_that_cannot_be_entries_are_refused(ana):
    row = ana.row("care")
    for changes, cause in [
        ({"target": " … "}, "at least one word"),
        ({"source": "a\x00b"}, "control character"),
        ({"entry_type": "XX"}, "entry_type"),
        ({"target": "x" * 301}, "target"),
        ({"picked": [[900, 901]]}, "None of the segment's words"),
    ]:
        assert cause in ana.edit(row, **changes).json()["detail"]
    assert ana.edit(row, source="atención", entry_type="word").json()["batch"] is None
    assert ana.row("care") == row
