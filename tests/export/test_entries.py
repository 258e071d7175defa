"""Each entry type is accepted and built, and then met in a new sentence, in another inflection."""

import pytest

from pipeline.export import preview
from tests.export.seeding import MODES, Queue, apertium

SWAPPED, CHAIN, BOTH = [(0, 1), (1, 0)], [(0, 1), (2, 0)], [(0, 0), (1, 1)]

# Each case: the suggestion, and then sentences with what their translations must contain.
CASES = {
    "es-en": {
        "new noun": (
            ("not-found", "word", "pangolín::NOUN:ms", "pangolin::NOUN:s"),
            {"Los pangolines duermen.": "The pangolins sleep."},
        ),
        "new verb": (
            ("not-found", "word", "secuenciaron:secuenciar:VERB", "sequenced:sequence:VERB"),
            {"El médico secuencia el virus.": "sequences the virus", "Quieren secuenciarlo.": "to sequence it"},
        ),
        "verb whose lemma the parser invented": (
            ("not-found", "word", "intubaron:intubarar:VERB", "intubated:intubate:VERB"),
            {"Los médicos intuban al niño.": "intubate"},
        ),
        "new adjective": (
            ("not-found", "word", "zoonóticos:zoonótico:ADJ:mp", "zoonotic::ADJ"),
            {"Es una infección zoonótica.": "a zoonotic infection"},
        ),
        "new default": (
            ("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s"),
            {"Los brotes terminaron.": "The outbreaks", "Vimos un brote.": "an outbreak"},
        ),
        "phrasal verb": (
            ("word-choice", "word", "indagó:indagar:VERB", "looked:look:VERB into::ADP::0"),
            {"El médico indaga el caso.": "looks into the case"},
        ),
        "acronym": (("acronym", "SU", "OPS::PROPN", "PAHO::PROPN"), {"Es el informe de la OPS.": "PAHO"}),
        "acronym with small letters": (
            ("acronym", "SU", "SRAS-CoV::PROPN", "SARS-CoV::PROPN"),
            {"Estudian el SRAS-CoV.": "the SARS-CoV."},
        ),
        "SU": (
            ("complex-np", "SU", "Banco::PROPN de::ADP::2 Ojos::PROPN::0", "Eye::PROPN::1 Bank::PROPN", CHAIN),
            {"Visitamos el Banco de Ojos.": "the Eye Bank."},
        ),
        "AU": (
            (
                "adjective-noun",
                "AU",
                "censura::NOUN:fs previa:previo:ADJ:fs:0",
                "prior::ADJ::1 censorship::NOUN:s",
                SWAPPED,
            ),
            {"Las censuras previas terminaron.": "The prior censorships", "Es un caso previo.": "previous case"},
        ),
        "NN1": (
            (
                "complex-np",
                "NN1",
                "normas:norma:NOUN:fp de::ADP::2 higiene::NOUN:fs:0",
                "hygiene::NOUN:s:1 standards:standard:NOUN:p",
                CHAIN,
            ),
            {"Es una norma de higiene nueva.": "a new hygiene standard."},
        ),
        "NN2": (
            (
                "complex-np",
                "NN2",
                "falta::NOUN:fs de::ADP::2 aire::NOUN:ms:0",
                "attack::NOUN:s of::ADP::2 breathlessness::NOUN:s:0",
                [(0, 0), (2, 2)],
            ),
            {"Las faltas de aire terminaron.": "The attacks of breathlessness"},
        ),
        "TU with a verb's object": (
            ("verb-object", "TU", "tomar::VERB … decisión::NOUN:fs:0", "make::VERB … decision::NOUN:s:0", BOTH),
            {"Tomaron dos decisiones.": "made two decisions", "Tomaron el tren.": "ook the train"},
        ),
        "TU with a subject": (
            ("subject-verb", "TU", "fiebre::NOUN:fs:1 baja:bajar:VERB", "fever::NOUN:s:1 drops:drop:VERB", BOTH),
            {"Las fiebres han bajado.": "have dropped"},
        ),
        "TU with a preposition": (
            ("bound-preposition", "TU", "soñar::VERB con::ADP", "dream::VERB about::ADP", BOTH),
            {"Ellos soñaron con la casa.": "about the house", "Comen con el niño.": "with the boy"},
        ),
        "a name's article": (
            ("article", "TU", "la:el:DET:fs:1 COVID-19::PROPN", "COVID-19::PROPN", [(1, 0)]),
            {"Estudian la COVID-19.": "tudy COVID-19."},
        ),
    },
    "en-es": {
        "noun with a gender": (
            ("not-found", "word", "pandemic::NOUN:s", "pandemia::NOUN:fs"),
            {"The new pandemics ended.": "Las pandemias nuevas"},
        ),
        "noun that varies in gender": (
            ("not-found", "word", "virologist::NOUN:s", "virólogo::NOUN:ms"),
            {"The virologists arrived.": "Los virólogos"},
        ),
        "adjective": (
            ("not-found", "word", "zoonotic::ADJ", "zoonótico::ADJ:ms"),
            {"The zoonotic infections ended.": "infecciones zoonóticas"},
        ),
        "adjective with one gender": (
            ("not-found", "word", "endothelial::ADJ", "endoteliales:endoteliales:ADJ:p"),
            {"The endothelial function ended.": " endotelial "},
        ),
        "verb": (
            ("not-found", "word", "intubated:intubate:VERB", "intubó:intubar:VERB"),
            {"The doctors will intubate the boy.": "intubarán"},
        ),
        "default of another gender": (
            ("word-choice", "word", "test::NOUN:s", "examen::NOUN:ms"),
            {"The new tests arrived.": "Los exámenes nuevos"},
        ),
        "AU whose adjective agrees": (
            (
                "adjective-noun",
                "AU",
                "close::ADJ::1 contact::NOUN:s",
                "relación::NOUN:fs estrecha:estrecho:ADJ:fs:0",
                SWAPPED,
            ),
            {"The close contacts arrived.": "Las relaciones estrechas"},
        ),
        "NN1": (
            (
                "noun-compound",
                "NN1",
                "chest::NOUN:s:1 pain::NOUN:s",
                "dolor::NOUN:ms de::ADP::2 pecho::NOUN:ms:0",
                [(0, 2), (1, 0)],
            ),
            {"The chest pains ended.": "Los dolores de pecho"},
        ),
        "capitals inside, at the start of a sentence": (
            ("noun-compound", "NN1", "ICU::PROPN::1 bed::NOUN:s", "cama::NOUN:fs de::ADP::2 UCI::PROPN::0", [(1, 0)]),
            {"ICU beds arrived.": "amas de UCI", "The ICU beds arrived.": "Las camas de UCI"},
        ),
        "TU": (
            ("verb-object", "TU", "wear::VERB … mask::NOUN:s:0", "usar::VERB … mascarilla::NOUN:fs:0", BOTH),
            {"They will wear the masks.": "sarán las mascarillas", "They see the masks.": "las máscaras"},
        ),
    },
    "es-pt": {
        "new noun of another gender": (
            ("not-found", "word", "hisopado::NOUN:ms", "raspagem::NOUN:fs"),
            {"Los hisopados nuevos llegaron.": "As raspagens novas"},
        ),
        "one form for both numbers": (
            ("not-found", "word", "mucormicosis::NOUN:fs", "mucormicose::NOUN:fs"),
            {"Las mucormicosis terminaron.": "As mucormicoses", "La mucormicosis terminó.": "A mucormicose "},
        ),
        "one form on both sides": (
            ("not-found", "word", "arbovirus::NOUN:ms", "arbovírus::NOUN:ms"),
            {"Los nuevos arbovirus llegaron.": "Os novos arbovírus", "El nuevo arbovirus llegó.": "O novo arbovírus"},
        ),
        "a name for a common noun": (
            ("word-choice", "word", "organismo::NOUN:ms", "Anvisa::PROPN:fs"),
            {"El organismo llegó.": "A Anvisa"},
        ),
        "a name for a name": (
            ("word-choice", "word", "Japón::PROPN", "Nipão::PROPN:ms"),
            {"Vive en Japón.": "Nipão"},
        ),
        "new default": (
            ("word-choice", "word", "brote::NOUN:ms", "surto::NOUN:ms"),
            {"Los brotes terminaron.": "Os surtos"},
        ),
        "TU of another gender, in a mode with no selection": (
            (
                "adjective-noun",
                "TU",
                "prueba::NOUN:fs … rápida:rápido:ADJ:fs:0",
                "teste::NOUN:ms … rápido::ADJ:ms:0",
                BOTH,
            ),
            {"Las pruebas rápidas llegaron.": "Os testes rápidos", "Las pruebas llegaron.": "As provas"},
        ),
    },
}
UNTOUCHED = {
    "es": ["El niño come una manzana en la casa de su abuela.", "Xyzzy tomó agua con él, ¿no?"],
    "en": ["The boy eats an apple in his grandmother's house.", "Xyzzy wore a hat, didn't he?"],
}


@pytest.fixture(scope="module", params=CASES)
def built(request, tmp_path_factory):
    pair = request.param
    queue = Queue(tmp_path_factory.mktemp(pair), pair)
    ids = {name: queue.add(*suggestion) for name, (suggestion, _) in CASES[pair].items()}
    report = queue.build("the coder's engine")
    texts = [*(text for _, sentences in CASES[pair].values() for text in sentences), *UNTOUCHED[pair[:2]]]
    return queue, ids, report, apertium(MODES[pair], texts), apertium(MODES[pair], texts, report.out)


def test_each_entry_comes_out_right_in_a_new_sentence(built):
    queue, ids, report, _, after = built
    assert (report.accepted, report.left_out) == (len(ids), [])
    wrong = {
        name: after[text]
        for name, (_, sentences) in CASES[queue.pair].items()
        for text, wanted in sentences.items()
        if wanted not in after[text] or set("*#@/") & set(after[text])
    }
    assert not wrong


def test_the_installed_pair_gets_each_case_wrong(built):
    queue, _, _, before, _ = built
    for name, (_, sentences) in CASES[queue.pair].items():
        text, wanted = next(iter(sentences.items()))
        assert wanted not in before[text], name


def test_other_sentences_stay_as_they_were(built):
    queue, _, _, before, after = built
    for text in UNTOUCHED[queue.pair[:2]]:
        assert after[text] == before[text]


def test_the_preview_shows_the_lines_that_were_built(built):
    queue, ids, report, _, _ = built
    written = "".join(path.read_text() for path in (report.out / queue.pair).glob("*.dix"))
    shown = preview(queue.workspace, next(iter(ids.values())))
    assert {"source", "bilingual"} <= set(shown.entries)
    assert all(line in written for text in shown.entries.values() for line in text.splitlines())
