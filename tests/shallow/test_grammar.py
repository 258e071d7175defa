import pytest

from pipeline.apertium.modes import find_mode
from pipeline.errors import UsageError
from pipeline.parsing.shallow import open_shallow
from pipeline.parsing.shallow.grammar import load_grammar


def configs_with(tmp_path, text, language="xx"):
    (tmp_path / "languages").mkdir()
    (tmp_path / "languages" / f"{language}.toml").write_text(text)
    return tmp_path


def arcs(tree):
    return [(it.text, it.relation, tree.tokens[it.head].text) for it in tree.tokens if it.relation != "root"]


@pytest.fixture
def new_language(pairs, tmp_path, monkeypatch):
    """Portuguese under a code that has no file and that simplemma does not know."""
    (tmp_path / "modes").mkdir()
    (tmp_path / "modes" / "xx-es.mode").write_text(find_mode("pt-es").path.read_text())
    monkeypatch.setenv("APERTIUM_DATADIR", str(tmp_path))


def test_a_language_with_no_file_is_parsed_by_the_defaults(new_language):
    (tree,) = open_shallow("xx").parse(["O médico publicou normas novas de zorba"])
    assert arcs(tree) == [
        ("O", "det", "médico"),
        ("médico", "nsubj", "publicou"),
        ("normas", "obj", "publicou"),
        ("novas", "amod", "normas"),
        ("de", "case", "zorba"),
        ("zorba", "nmod", "normas"),
    ]


def test_a_workspace_can_add_words_and_endings_and_replace_a_step(new_language, tmp_path):
    tables = """
    shallow_words = { "zib zab" = "zob<adv>" }
    shallow_endings = { ik = "a<n><pl>" }
    shallow_rules = { names = ["compound(NOUN&unknown) head(NOUN)"] }
    """
    parser = open_shallow("xx", configs=configs_with(tmp_path, tables))
    (tree,) = parser.parse(["zorbik janela zab"])
    assert [(it.lemma, it.pos) for it in tree.tokens] == [("zorba", "NOUN"), ("janela", "NOUN"), ("zob", "ADV")]
    assert arcs(tree)[0] == ("zorbik", "compound", "janela")
    assert parser.signature != open_shallow("xx").signature


@pytest.mark.parametrize("language", ["ca", "en", "es", "fr", "pt"])
def test_the_shipped_tables_load_and_add_to_the_defaults(language):
    grammar = load_grammar(language)
    assert grammar.endings
    assert len(grammar.rules) != len(load_grammar("xx").rules)


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ('shallow_rules.names = ["amod(ADJ) head(NUON)"]', r"amod\(ADJ\) head\(NUON\)\", 'NUON' is not"),
        ('shallow_rules.names = ["amdo(ADJ) head(NOUN)"]', "'amdo' is not"),
        ('shallow_rules.names = ["amod(ADJ) NOUN"]', "exactly one word must be head"),
        ('shallow_rules.names = [""]', "exactly one word must be retagged or attached"),
        ('shallow_rules.names = ["amod(ADJ)* head(NOUN)"]', "cannot be repeated"),
        ('shallow_rules.names = ["amod(ADJ) edge(NOUN)"]', "must come before"),
        ('shallow_rules.names = ["amod(ADJ|) head(NOUN)"]', "'' is not"),
        ('shallow_rules.names = ["amod($big) head(NOUN)"]', r"\$big is not defined"),
        ('shallow_rules.names = "head(NOUN)"', "list of strings"),
        ("shallow_rules.nouns = []", "no step 'nouns'"),
        ('shallow_classes.noun = "NOUN|$noun"', "contains itself"),
        ('shallow_endings.s = "plural"', "not a list of analyses"),
        ('shallow_tags.n = "noun"', "UD part of speech"),
        ("shallow_tags.n = 1", "must be a string"),
        ("shallow_rule.names = []", "not one of the tables"),
    ],
)
def test_a_mistake_in_the_tables_is_named(tmp_path, tables, cause):
    with pytest.raises(UsageError, match=f"for 'xx'.*{cause}"):
        load_grammar("xx", configs_with(tmp_path, tables))
