"""The real models."""

import json
import shutil
import subprocess
import sys
import warnings

import pytest

import configs
from extractors.trees import ROOT
from pipeline.errors import EngineError, UsageError
from pipeline.parsing import open_parser
from pipeline.parsing.models import default_model
from tests.needs import need

TEXTS = {
    "es": [
        "El ministerio publicó las nuevas normas de higiene del hospital.",
        "Los casos que se confirmaron ayer dependen de una prueba rápida, aunque nadie lo sabía.",
        "Sí.",
        "Muchas enfermeras trabajan de noche y duermen de día. Otras prefieren no decírselo a sus familias.",
    ],
    "en": [
        "The ministry published new hygiene standards for second-hand equipment.",
        "There are cases that we've never seen, so let's test them before they spread.",
        "Yes.",
        "Many nurses who were trained abroad work at night. Others do not.",
    ],
}


def folder(language):
    return default_model(language, configs.language(language), print)


def relations(tree):
    return {(tree.tokens[it.head].lemma, it.relation, it.lemma) for it in tree.tokens if it.head != ROOT}


def test_spanish_is_parsed_with_a_contraction_as_one_preposition():
    [tree] = open_parser("es").parse(TEXTS["es"][:1])
    assert relations(tree) >= {
        ("publicar", "nsubj", "ministerio"),
        ("publicar", "obj", "norma"),
        ("norma", "amod", "nuevo"),
        ("norma", "nmod", "higiene"),
    }
    contraction = tree.tokens[8]
    assert (contraction.text, contraction.lemma, contraction.relation) == ("del", "de", "case")
    assert contraction.has("Definite=Def")
    assert not tree.doubtful


def test_english_is_parsed_into_universal_dependencies():
    [tree] = open_parser("en").parse(TEXTS["en"][:1])
    assert relations(tree) >= {
        ("publish", "obj", "standard"),
        ("standard", "compound", "hygiene"),
        ("equipment", "case", "for"),
    }
    assert "second-hand" in [token.text for token in tree.tokens]


def test_a_heading_in_capitals_is_no_name():
    [tree] = open_parser("es").parse(["SÍNTOMAS DE LA ENFERMEDAD"])
    assert ("síntoma", "nmod", "enfermedad") in relations(tree)
    assert tree.tokens[0].text == "SÍNTOMAS"


@pytest.mark.parametrize("language", TEXTS)
def test_any_text_gives_an_acyclic_tree_over_its_own_characters(language):
    texts = [
        "",
        " \n",
        " dos\u00a0\u00a0 “words”\r\n\tmore\u200b ",
        "a\x00b \ud800 İ",
        "- -- a-b-c- -1",
        "😷" * 3,
        "İSTANBUL ẞ",
    ]
    texts += ["of the in and , " * 100, "(" * 450 + "x" * 450]
    for text, tree in zip(texts, open_parser(language).parse(texts), strict=True):
        assert tree.text == text
        assert all(it.text == text[it.start : it.end] and it.lemma for it in tree.tokens)
        assert "".join(it.text for it in tree.tokens) == "".join(c for c in text if c.isprintable() and c != " ")
        roots = [index for index, token in enumerate(tree.tokens) if token.head == ROOT]
        assert sorted(index for root in roots for index in tree.subtree(root)) == list(range(len(tree.tokens)))


@pytest.mark.parametrize("language", TEXTS)
def test_a_tree_does_not_depend_on_its_batch(language):
    parser, texts = open_parser(language), TEXTS[language]
    assert parser.parse(texts * 15) == [parser.parse([text])[0] for text in texts] * 15


@pytest.fixture
def annotator(tmp_path, monkeypatch):
    """Makes an annotator of a real model, with an empty cache of outcomes."""
    from pipeline.parsing.fast_path import Annotator
    from pipeline.parsing.spacy_model import _load

    def read(token):
        return token.text, token.lemma_, token.pos_, token.dep_, str(token.morph)

    monkeypatch.setattr("pipeline.parsing.fast_path.user_cache", lambda: tmp_path)
    return lambda language: Annotator(lambda: _load(folder(language)), read, language)


def outline(annotated):
    return [([token.head.i for token in doc], annotations) for doc, annotations, _ in annotated]


def by_spacy(language):
    import spacy

    with warnings.catch_warnings(action="ignore"):
        docs = spacy.load(folder(language), exclude=["ner"]).pipe(TEXTS[language])
    return [
        ([it.head.i for it in doc], [(it.text, it.lemma_, it.pos_, it.dep_, str(it.morph)) for it in doc])
        for doc in docs
    ]


def fail(*_):
    raise AttributeError("no such layer")


@pytest.mark.parametrize("language", TEXTS)
def test_the_fast_path_gives_what_spacy_itself_gives_and_is_checked_once(language, annotator, monkeypatch):
    checked = annotator(language)
    monkeypatch.setattr("pipeline.parsing.fast_path._example_sentences", fail)
    expected = by_spacy(language)
    for each in (checked, annotator(language)):
        annotated = each.annotate(TEXTS[language])
        assert outline(annotated) == expected
        assert None not in [it.wrong_moves for it in annotated]


@pytest.mark.parametrize(
    ("residual", "reason"), [(lambda columns, *_: columns, "differs from nlp.pipe"), (fail, "no such layer")]
)
def test_a_fast_path_that_fails_its_check_is_given_up_for_good(residual, reason, annotator, monkeypatch, caplog):
    monkeypatch.setattr("pipeline.parsing.encoder._residual", residual)
    expected = by_spacy("en")
    for _ in range(2):
        assert outline(annotator("en").annotate(TEXTS["en"])) == expected
    [warning] = caplog.messages
    assert reason in warning


def test_a_fast_path_that_raises_after_its_check_loses_no_text(annotator, monkeypatch):
    checked = annotator("en")
    monkeypatch.setattr("pipeline.parsing.encoder._residual", fail)
    assert outline(checked.annotate(TEXTS["en"])) == by_spacy("en")


def test_a_third_partys_copy_is_announced_and_the_publishers_model_named(monkeypatch):
    monkeypatch.setattr("pipeline.parsing.models._installed", lambda package: None)
    folder("en")
    said = []
    open_parser("en", notify=said.append)
    [note] = said
    assert "third party's copy" in note and note.endswith("python -m spacy download en_core_web_sm")


@pytest.mark.parametrize(
    ("factory", "plugin"),
    [("transformer", "spacy-transformers"), ("curated_transformer", "spacy-curated-transformers")],
)
def test_a_transformer_model_without_its_plugin_names_the_plugin(factory, plugin, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, plugin.replace("-", "_"), None)
    (tmp_path / "meta.json").write_text(json.dumps({"lang": "en", "name": "core_web_trf", "version": "3.8.0"}))
    (tmp_path / "config.cfg").write_text(f'[components.a]\nfactory = "{factory}"\n[components.b]\nfactory = "parser"\n')
    with pytest.raises(EngineError, match=f"pip install {plugin}$"):
        open_parser("en", f"spacy:{tmp_path}")


def test_opening_imports_no_spacy_and_parsing_no_torch():
    script = (
        "import sys; from pipeline.parsing import open_parser; parser = open_parser('en'); print(parser.signature)\n"
        "print('spacy' in sys.modules); parser.parse(['Hi']); print('torch' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == [open_parser("en").signature, "False", "False"]


def test_a_model_of_ones_own_runs_from_its_folder_in_any_language(tmp_path):
    import spacy
    from spacy.training import Example

    spacy.util.fix_random_seed(0)
    nlp = spacy.blank("pt")
    nlp.add_pipe("parser", config={"min_action_freq": 1})
    gold = {"heads": [1, 2, 2, 2], "deps": ["det", "nsubj", "ROOT", "obj"]}
    examples = [Example.from_dict(nlp.make_doc("O vírus causa febre"), gold)]
    optimizer = nlp.initialize(lambda: examples)
    nlp.to_disk(tmp_path / "untrained")
    for _ in range(15):
        nlp.update(examples, sgd=optimizer)
    nlp.to_disk(tmp_path / "model-best")

    parser = open_parser("pt", f"spacy:{tmp_path}")
    [tree] = parser.parse(["O vírus causa febre"])
    assert [(it.head, it.relation) for it in tree.tokens] == [(1, "det"), (2, "nsubj"), (ROOT, "root"), (2, "obj")]
    assert parser.signature != open_parser("pt", "spacy:untrained", configs=tmp_path / "configs").signature


def test_an_installed_model_wins_over_the_pinned_one(tmp_path, monkeypatch):
    data = tmp_path / "es_core_news_lg" / "es_core_news_lg-9.9.9"
    data.mkdir(parents=True)
    (data.parent / "__init__.py").write_text("raise RuntimeError")
    (data / "meta.json").write_text(json.dumps({"lang": "es", "name": "core_news_lg", "version": "9.9.9"}))
    shutil.copy(folder("es") / "config.cfg", data)
    monkeypatch.syspath_prepend(tmp_path)
    assert "es_core_news_lg-9.9.9" in open_parser("es", notify=pytest.fail).signature
    assert open_parser("es", "spacy:es-core-news-lg").signature == open_parser("es").signature
    with pytest.raises(EngineError, match="Cannot load the spaCy model in"):
        open_parser("es").parse(["Faltan los pesos."])


def test_a_wrong_choice_says_what_to_do(tmp_path):
    with pytest.raises(UsageError, match=r"'udpipe' is not a parser\. Choose auto"):
        open_parser("es", "udpipe")
    with pytest.raises(EngineError, match="python -m spacy download es_no_such"):
        open_parser("es", "spacy:es_no_such")
    with pytest.raises(EngineError, match="holds no spaCy model"):
        open_parser("es", f"spacy:{tmp_path}")
    with pytest.raises(EngineError, match="is for 'en', and cannot parse 'es'"):
        open_parser("es", f"spacy:{folder('en')}")
    with pytest.raises(EngineError, match="No parser for 'zz'"):
        open_parser("zz")


def test_a_language_without_a_model_falls_back_on_apertium_and_says_so(monkeypatch):
    need(shutil.which("apertium"), "Apertium (apt install apertium apertium-es-pt)")
    monkeypatch.setattr("pipeline.parsing.models._installed", lambda package: None)
    said = []
    assert open_parser("pt", notify=said.append).signature == open_parser("pt", "apertium").signature
    assert len(said) == 1 and "Apertium" in said[0]
