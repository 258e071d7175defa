"""The French profile, with spaCy's small model."""

import pytest

from benchmarks.glossary import FRENCH_MODEL
from lexglean import Workspace
from pipeline.corpus.vocabulary import vocabulary
from pipeline.parsing import open_parser


@pytest.fixture(scope="module")
def choice():
    return f"spacy:{FRENCH_MODEL.fetch(print)}"


@pytest.mark.parametrize(
    ("text", "word", "lemma", "pos"),
    [
        ("Définissez le score minimum.", "Définissez", "définir", "VERB"),
        ("Afficher les commandes ouvertes", "Afficher", "afficher", "VERB"),
        ("Utilisez un modèle de fichier CSV.", "fichier", "fichier", "NOUN"),
        ("Aucune zone personnalisée :", "personnalisée", "personnalisé", "ADJ"),
        ("Les travaux sont terminés.", "travaux", "travail", "NOUN"),
        ("Il accède aux données.", "aux", "à", "ADP"),
    ],
)
def test_the_model_s_tags_and_lemmas_are_checked(choice, text, word, lemma, pos):
    (tree,) = open_parser("fr", choice).parse([text])
    assert [(token.lemma, token.pos) for token in tree.tokens if token.text == word] == [(lemma, pos)]


def test_the_treebank_s_own_relations_become_the_general_ones(choice):
    (tree,) = open_parser("fr", choice).parse(["Dans ce cas, le système a accédé aux données."])
    relations = {token.text: token.relation for token in tree.tokens}
    assert (relations["cas"], relations["a"], relations["données"]) == ("obl", "aux", "obl")


def test_a_noun_that_never_changes_keeps_its_ending_and_an_elided_word_is_the_whole_one():
    french = vocabulary("fr")
    words = "accès taux temps pays journaux jeux réseaux"
    assert (
        " ".join(word.spelling.singular for word in french.entries(words)) == "accès taux temps pays journal jeu réseau"
    )
    elided = [(word.spelling.lemma, word.spelling.is_content) for word in french.entries("lorsqu’il n'a d'accès")]
    assert [lemma for lemma, _ in elided[::2]] == ["lorsque", "ne", "de"]
    assert [is_content for _, is_content in elided] == [False] * 5 + [True]


@pytest.mark.parametrize("pair", ["en-fr", "fr-en"])
def test_a_job_gives_its_term_in_either_direction(choice, tmp_path, pair):
    english = "Select the evaluation period.", "The evaluation period ends today."
    french = "Sélectionnez la période d'analyse.", "La période d’analyse se termine aujourd'hui."
    sources, finals = (english, french) if pair == "en-fr" else (french, english)
    wrong = ("analyse", "évaluation") if pair == "en-fr" else ("evaluation", "analysis")
    lines = [f"{source}\t{final.replace(*wrong)}\t{final}\n" for source, final in zip(sources, finals, strict=True)]
    (tmp_path / "job.tsv").write_text("source\tmt\tfinal\n" + "".join(lines), encoding="utf-8")
    (tmp_path / "lexglean.toml").write_text(f"workers = 1\nparsers.fr = '{choice}'\n[pairs.{pair}]\n")
    workspace = Workspace(tmp_path)
    workspace.extract(tmp_path / "job.tsv")
    rows = {
        frozenset((row.source.replace("’", "'"), row.target.replace("’", "'"))): row for row in workspace.suggestions()
    }
    assert len(rows[frozenset(("evaluation period", "période d'analyse"))].occurrences) == 2
