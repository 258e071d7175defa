from functools import cache

import pytest

import configs
from pipeline.errors import UsageError
from pipeline.parsing import repairs
from pipeline.parsing.lemmas import Lemmas
from pipeline.parsing.tagging import Tagging
from tests.parsing.sketches import arcs, sketch


def tagging(language):
    return Tagging.of(language, configs.language(language))


@cache
def lemmas(language):
    return Lemmas(language, tagging(language))


@pytest.mark.parametrize(
    ("language", "text", "tagged", "proposed", "expected"),
    [
        ("es", "actúa", "VERB", "actúar", ("actuar", "VERB")),
        ("es", "decírselo", "VERB", "decir él él", ("decir", "VERB")),
        ("es", "decírselo", "ADJ", "decírselo", ("decir", "VERB")),
        ("es", "lávese", "NOUN", "lávese", ("lavar", "VERB")),
        ("es", "pétalo", "NOUN", "pétalo", ("pétalo", "NOUN")),
        ("es", "sale", "VERB", "salir", ("salir", "VERB")),
        ("es", "educa", "VERB", "educir", ("educar", "VERB")),
        ("es", "muestra", "VERB", "muestrar", ("mostrar", "VERB")),
        ("es", "tuiteretearon", "VERB", "tuitereteer", ("tuiteretear", "VERB")),
        ("es", "neumonía", "VERB", "neumonir", ("neumonía", "NOUN")),
        ("es", "vacunas", "NOUN", "vacuna", ("vacuna", "NOUN")),
        ("es", "enfermeras", "NOUN", "enfermeras", ("enfermera", "NOUN")),
        ("es", "fusiles", "NOUN", "fusil", ("fusil", "NOUN")),
        ("es", "imágenes", "NOUN", "imágén", ("imagen", "NOUN")),
        ("es", "tos", "NOUN", "to", ("tos", "NOUN")),
        ("es", "coronavirus", "NOUN", "coronaviru", ("coronavirus", "NOUN")),
        ("es", "técnicas", "ADJ", "técnica", ("técnico", "ADJ")),
        ("es", "realistas", "ADJ", "realisto", ("realista", "ADJ")),
        ("es", "zoonóticas", "ADJ", "zoonótica", ("zoonótico", "ADJ")),
        ("es", "donantes", "ADJ", "donant", ("donante", "ADJ")),
        ("es", "Del", "ADP", "Del", ("de", "ADP")),
        ("es", "2020", "NOUN", "2020", ("2020", "NUM")),
        ("en", "species", "NOUN", "specie", ("species", "NOUN")),
        ("en", "intensifies", "VERB", "intensifie", ("intensify", "VERB")),
        ("en", "COVID-19", "NOUN", "covid-19", ("COVID-19", "NOUN")),
        ("en", "NGOs", "NOUN", "ngo", ("NGO", "NOUN")),
        ("zz", "wugs", "NOUN", "wug", ("wug", "NOUN")),
    ],
)
def test_a_lemma_is_a_real_word(language, text, tagged, proposed, expected):
    assert lemmas(language).checked(text, tagged, proposed, "dep") == expected


@pytest.mark.parametrize(
    ("parse", "repaired"),
    [
        ("depende/VERB/root/ de/ADP/case/agua agua/NOUN/obj/depende", "case(agua,de) obl(depende,agua)"),
        ("tuvo/VERB/root/ lugar/NOUN/compound/tuvo", "obj(tuvo,lugar)"),
        ("vacuna/VERB/root/ a/ADP/case/niños niños/NOUN/obj/vacuna", "case(niños,a) obj(vacuna,niños)"),
        (
            "se/PRON/obj/opone/él/Reflex=Yes opone/VERB/root/ a/ADP/case/ello ello/PRON/obj/opone",
            "expl:pv(opone,se) case(ello,a) obl(opone,ello)",
        ),
        (
            "Banco/PROPN/root/ de/ADP/case/Costa Costa/PROPN/flat/Banco Rica/PROPN/flat/Banco",
            "case(Costa,de) nmod(Banco,Costa) flat(Costa,Rica)",
        ),
        (
            "virus/NOUN/root/ que/PRON/nsubj/muta/que/PronType=Int,Rel muta/VERB/acl/virus",
            "nsubj(muta,que) acl:relcl(virus,muta)",
        ),
        (
            "Ana/PROPN/nsubj/vista fue/AUX/aux/vista/ser vista/VERB/root//ver/VerbForm=Part",
            "nsubj:pass(vista,Ana) aux:pass(vista,fue)",
        ),
        (
            "plan/NOUN/root/ basado/ADJ/amod/plan/basado/VerbForm=Part en/ADP/case/datos datos/NOUN/nmod/basado",
            "acl(plan,basado) case(datos,en) obl(basado,datos)",
        ),
    ],
)
def test_spanish_relations_follow_the_present_guidelines(parse, repaired):
    words = sketch(parse)
    repairs.update_relations(words, tagging("es"), lemmas("es"))
    assert arcs(words) == repaired


@pytest.mark.parametrize(
    ("parse", "first"),
    [
        ("Seleccione/PROPN/root/ el/DET/det/campo campo/NOUN/appos/Seleccione", ("seleccionar", "VERB")),
        ("Cierre/NOUN/root/ de/ADP/case/mes mes/NOUN/nmod/Cierre", ("cierre", "NOUN")),
        ("Síntomas/PROPN/root/ leves/ADJ/amod/Síntomas", ("síntoma", "NOUN")),
        ("Banco/PROPN/root//Banco Mundial/PROPN/flat/Banco", ("Banco", "PROPN")),
        ("Madrid/PROPN/nsubj/gana/Madrid gana/VERB/root/", ("Madrid", "PROPN")),
    ],
)
def test_a_capital_at_the_start_does_not_make_a_name(parse, first):
    words = sketch(parse)
    repairs.demote_false_names(words, lemmas("es"))
    repairs.find_imperative(words, lemmas("es"))
    assert (words[0].lemma, words[0].pos) == first


@pytest.mark.parametrize(
    ("table", "cause"),
    [({"infinitve": "r$"}, "infinitve"), ({"infinitive": "(r"}, "missing"), ({"endings": {"NOUN": [["s"]]}}, "a pair")],
)
def test_a_wrong_tagging_table_is_named_with_its_fault(table, cause):
    with pytest.raises(UsageError, match=rf"\[tagging\] table of 'gl'.*{cause}"):
        Tagging.of("gl", {"tagging": table})
