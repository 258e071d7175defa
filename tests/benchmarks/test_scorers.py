"""Each scorer on a few segments, against figures worked out on paper."""

import pytest

from benchmarks.data import BenchmarkError, Segment
from benchmarks.scorers import entries, gain, glossary, terms
from benchmarks.scorers.inflection import hold_out
from benchmarks.scorers.links import LinkedBitext
from tests.benchmarks.rows import occurrence, row, write


def test_gain_is_scored_without_the_marks():
    # Before, 4 of 5 words, 3 of 4 bigrams, 2 of 3 trigrams and 1 of 2 four-grams match: BLEU is 0.2 ** 0.25.
    figures = gain.compare(["we took a new *hisopo"], ["we #took a new swab"], ["we took a new swab"])
    assert (figures["bleu"], figures["bleu_gain"], figures["chrf"][1]) == ([66.87, 100], 33.13, 100)
    assert (figures["unknown_words"], figures["broken_words"]) == ([1, 0], [0, 1])


def test_gain_counts_segments_that_moved_and_takes_no_address_for_a_mark():
    finals = ["a cat", "a dog", "a cow", "ana@example.org", "give up"]
    before = ["a *gato", "a *perro", "a cow", "ana@example.org", "give up"]
    after = ["a cat", "a dog", "a @vaca", "ana@example.org", "#give# up"]
    figures = gain.compare(before, after, finals)
    assert (figures["segments_better"], figures["segments_worse"], figures["broken_words"]) == (2, 1, [0, 2])


@pytest.fixture
def linked(tmp_path):
    # The engine knows "hi": that an unknown word begins like it does not make it one.
    write(tmp_path / "job.links", "0-0 1-2 3-1", "0-0 1-1 1-2 2-1")
    return write(
        tmp_path / "job.tsv",
        "source | mt | final",
        "la cadena de frío | the chain of *frío | the cold chain",
        "Ana hisopó hi | *Ana *hisopó | Ana took swabs",
    )


COLD = occurrence(1, "la cadena de [frío]", "the [cold] chain")
CHAIN = occurrence(1, "la [cadena de frío]", "[the cold chain]")
HALF = occurrence(2, "Ana [hisopó] hi", "Ana took [swabs]")


def test_links_want_exactly_the_linked_content_words(linked):
    write(linked.with_suffix(".eflomal.links"), "1-1 3-2", "1-2")
    elsewhere = occurrence(1, "[otro]", "[other]", file="other.tsv")
    rows = [row(COLD, elsewhere), row(HALF), row(CHAIN, kind="complex-np"), row(COLD, kind="word-choice")]
    rows += [row(HALF, kind="article"), row(CHAIN, target_is_segment=True)]
    assert LinkedBitext(linked).score(rows) == {
        "not-found": {"occurrences": 2, "right": 0.5, "eflomal_right": 0},
        "complex-np": {"occurrences": 1, "right": 1, "eflomal_right": 1},
        "word-choice": {"occurrences": 1, "right": 1, "eflomal_right": 0},
        "all": {"occurrences": 3, "right": 0.667, "eflomal_right": 0.333},
        "right_per_segment": 1,
        "not_found_recall": 0.5,
    }


def test_links_give_no_figure_for_an_aligner_that_was_not_run(linked):
    assert LinkedBitext(linked).score([row(COLD)])["all"] == {"occurrences": 1, "right": 1}


def test_a_row_is_right_when_most_of_its_occurrences_are(linked):
    rows = [row(COLD, CHAIN, HALF), row(COLD, HALF), row(COLD, kind="article")]
    assert list(map(LinkedBitext(linked).is_right, rows)) == [True, False, None]


def test_links_refuse_a_workspace_made_from_another_text(linked):
    with pytest.raises(BenchmarkError, match=r"job\.tsv, segment 2"):
        LinkedBitext(linked).score([row(occurrence(2, "Ana [tosió]", "Ana [coughed]"))])


def test_a_term_is_recalled_in_its_own_segment_with_at_most_two_spare_words(tmp_path):
    write(tmp_path / "job.tsv", "source | mt | final", *["s | m | f"] * 4)
    corrections = write(
        tmp_path / "job.terms",
        "segment | source | mt | final",
        *(f"{segment} | item | artículo | elemento" for segment in (1, 2, 4)),
        "3 | go | andar | vaya",
    )
    rows = [
        row(occurrence(1, "", ""), source="move Items", target="mover los elementos"),
        row(occurrence(2, "", ""), source="item", target="elemento de la lista"),
        row(occurrence(3, "", "[Vaya] allí"), source="go", target="ir"),
        row(occurrence(4, "", ""), source="item", target="elemento", target_is_segment=True),
    ]
    assert terms.score(corrections, rows) == {"corrections": 4, "recall": 0.5, "suggestions_per_segment": 0.75}


@pytest.mark.parametrize(
    ("source", "mt", "final", "spared_forced_idle"),
    [
        ("Open the files", "Abra los ficheros", "Abra los archivos", (1, 0, 0)),
        ("A file, a file", "Un archivo, un archivo", "Un archivo, un archivo", (0, 0, 1)),
        ("A nail file", "Una lima", "Una lima", (0, 1, 0)),
        ("The file type", "La clase de fichero", "El tipo del archivo", (1, 0, 0)),
        ("The file type of a file", "El tipo de archivo de uno", "El tipo de archivo de uno", (0, 0, 2)),
        ("We warn you", "Le avisamos", "Le avisamos", (0, 0, 0)),
        ("One user", "Un cliente", "Un usuario", (1, 0, 0)),
    ],
)
def test_a_glossary_applies_its_longest_terms_once_a_segment(source, mt, final, spared_forced_idle):
    listed = [("file", "archivo"), ("file type", "tipo de archivo"), ("warning", "aviso"), ("users", "usuarios")]
    counts = glossary.score([*listed, ("the", "el")], [Segment(source, mt, final)], "en-es")
    assert counts == {"terms": 4, **dict(zip(("spared", "forced", "idle"), spared_forced_idle, strict=True))}


SWAB = row(occurrence(1, "Dos [hisopos]", "Two [swabs]"), source="hisopo", target="swab")
MOUSE = row(occurrence(2, "Dos [ratones]", "Two [mice]"), source="ratón", target="mouse", kind="word-choice")
MASK = row(occurrence(3, "Un [barbijo]", "A [mask]"), source="barbijo", target="mask")


def test_entries_are_the_best_one_word_row_of_each_source():
    rival, phrase = row(source="Hisopo", target="hyssop"), row(source="tapabocas", target="face mask")
    assert entries.choose([phrase, SWAB, rival, MOUSE, row(source="OPS", target="PAHO", kind="acronym")]) == [
        SWAB,
        MOUSE,
    ]
    assert entries.choose([SWAB, MOUSE, MASK], {"hisopos", "ratones"}) == [SWAB]


def test_an_entry_comes_out_in_any_form_but_not_with_a_mark():
    plain = ["Two swabs", "Two mice", "A #mask"]
    formatted = ["<p>Two <b>swabs</b></p>", "<p>Two <b>dormice</b></p>", "<p>A <b>*barbijo</b></p>"]
    figures = entries.judge([SWAB, MOUSE, MASK], plain, formatted)
    assert figures == {"words": 3, "come_out": 0.667, "as_html": 0.333, "marked": 0.333}


def test_all_forms_of_one_reading_must_be_translated():
    lexemes = entries.read_lexemes(
        "hisopo:hisopo<n><m><sg>\nhisopos:hisopo<n><m><pl>\nhysopo:>:hisopo<n><m><sg>\n"
        "hisopos:hisopo<adj><m><pl>\nhisopa:hisopo<adj><f><sg>\n"
        "barbijo:barbijo<n><m><sg>\nbarbijos:barbijo<n><m><pl>\n"
    )
    known = {"hisopo": "swab", "hisopos": "swabs", "barbijo": "mask"}
    assert entries.all_forms([SWAB, MASK], lexemes, lambda forms: [known.get(it, f"*{it}") for it in forms]) == 0.5


def test_entries_are_not_accepted_in_a_database_that_the_copy_would_share(tmp_path):
    write(tmp_path / "lexglean.toml", f'database = "sqlite:///{tmp_path}/shared.db"', "[pairs.es-en]")
    with pytest.raises(BenchmarkError, match="would change the original"):
        entries.score(tmp_path, "spa-eng")


def test_a_held_out_word_has_a_form_of_its_own_and_leaves_two_examples_of_its_paradigm(tmp_path):
    stems = {"gato__n": ["gato", "libro", "vino", "pato"], "mesa__n": ["mesa", "silla"]}
    dix = write(
        tmp_path / "es.dix",
        '<dictionary><pardefs><pardef n="number"><e><p><l/><r><s n="sg"/></r></p></e>',
        '<e><p><l>s</l><r><s n="pl"/></r></p></e><e i="yes"><p><l>z</l><r><s n="pl"/></r></p></e></pardef>',
        *(f'<pardef n="{name}"><e><p><l/><r><s n="n"/></r></p><par n="number"/></e></pardef>' for name in stems),
        '</pardefs><section><e><p><l>vino</l><r>venir<s n="vblex"/></r></p></e>',
        *(f'<e><i>{stem}</i><par n="{name}"/></e>' for name in stems for stem in stems[name]),
        "</section></dictionary>",
    )
    text = write(tmp_path / "text.txt", "Pato vino a la mesa.", "Hay libros.", "Más libros.")
    held = hold_out(dix, text, tmp_path / "reduced.dix")
    forms = {("libro", "libro<n><sg>"), ("libros", "libro<n><pl>")}
    assert held.words == [("libros", "Hay libros.", forms, forms)]
    assert held.dictionary.inflect("libro", "mesa__n") == held.words[0].inflection
    assert held.reduced.read_text().count("<i>") == 5
    assert "libro" not in held.reduced.read_text()
