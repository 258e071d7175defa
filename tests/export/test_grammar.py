"""Entries follow the grammar of pairs that are unlike Spanish. The sentences are model-written."""

import re

import pytest

from pipeline.entries import markup
from pipeline.entries.lexemes import FormRow, InflectionTable, Lexeme
from tests.export.seeding import MODES, Queue, apertium, formatted

# For each pair: suggestions, sentences in other forms with their translations, and one with formatting.
PAIRS = {
    "sv-da": (
        [
            ("word-choice", "word", "bil::NOUN:s", "køretøj::NOUN:s"),
            ("not-found", "word", "blorkning::NOUN:s", "blurkning::NOUN:s"),
            ("word-choice", "word", "köpa::VERB", "sælge::VERB"),
            ("not-found", "SU", "Zlotko::PROPN", "Slotko::PROPN"),
        ],
        {
            "Han ser en bil.": "Han ser et køretøj.",
            "Han ser bilarna.": "Han ser køretøjerne.",
            "Han ser blorkningarna.": "Han ser blurkningerne.",
            "Han köpte det köpta huset.": "Han solgte det solgte hus.",
            "Han ser Zlotko.": "Han ser Slotko.",
        },
        ("Han ser <b>bilen</b> nu.", "Han ser <b>køretøjet</b> nu."),
    ),
    "be-ru": (
        [
            ("word-choice", "word", "дом::NOUN:ms", "здание::NOUN:s"),
            ("not-found", "word", "бларкацыя::NOUN:fs", "бларкация::NOUN:fs"),
            (
                "adjective-noun",
                "AU",
                "новы::ADJ:ms:1 стол::NOUN:ms",
                "новая:новый:ADJ:fs:1 парта::NOUN:fs",
                [(0, 0), (1, 1)],
            ),
            ("not-found", "SU", "Злотко::PROPN", "Слотко::PROPN"),
        ],
        {
            "Ён быў у доме.": "Он был в здании.",
            "Ён быў за бларкацыяй.": "Он был за бларкацией.",
            "Ён быў за новымі сталамі.": "Он был за новыми партами.",
            "Там быў Злотко.": "Там был Слотко.",
        },
        ("Ён быў за <b>домам</b> там.", "Он был за <b>зданием</b> там."),
    ),
}


@pytest.mark.parametrize("pair", PAIRS)
def test_definiteness_case_and_gender_come_out_in_text_html_and_docx(pair, tmp_path):
    suggestions, wanted, (marked_up, translated) = PAIRS[pair]
    queue = Queue(tmp_path, pair)
    for suggestion in suggestions:
        queue.add(*suggestion)

    report = queue.build()

    assert report.left_out == []
    assert apertium(MODES[pair], list(wanted), report.out) == wanted
    assert formatted(MODES[pair], marked_up, report.out) == {"html": translated, "docx": translated}


def test_words_that_differ_only_in_their_forms_with_clitics_get_paradigms_of_their_own():
    def noun(stem, *endings):
        rows = [FormRow("", ("n",)), *(FormRow(ending, ("n",), "+a<det>") for ending in endings)]
        return Lexeme(stem, InflectionTable.of("", rows), is_new=True)

    dix = markup.monolingual({noun("etxe", "a", "an"): 1, noun("krater", "ra", "rean"): 2}, "LR")
    assert [re.search('par n="(.*?)"', line)[1] for line in dix.entries] == ["etxe__n", "krater__n"]
