"""The real Stanza, with models so small that they only learn three sentences by heart."""

import importlib.util
import json
import shutil

import pytest

from pipeline.errors import EngineError
from pipeline.parsing import open_parser
from tests.needs import need

# Form, lemma, part of speech, features, head and relation. A contraction has a line of its own before its words.
TREES = {
    "Hablan del virus .": """
        Hablan hablar VERB _ 0 root
        del
        de de ADP _ 4 case
        el el DET Definite=Def 4 det
        virus virus NOUN Number=Sing 1 obl
        . . PUNCT _ 1 punct""",
    "Van al centro .": """
        Van ir VERB _ 0 root
        al
        a a ADP _ 4 case
        el el DET Definite=Def 4 det
        centro centro NOUN Number=Sing 1 obl
        . . PUNCT _ 1 punct""",
    "Quieren verlo hoy .": """
        Quieren querer VERB _ 0 root
        verlo
        ver ver VERB _ 1 xcomp
        lo él PRON _ 2 obj
        hoy hoy ADV _ 2 advmod
        . . PUNCT _ 1 punct""",
}


def write_training_files(folder):
    treebank, labels = [], []
    for number, (text, rows) in enumerate(TREES.items()):
        lines, index, contractions = [f"# sent_id = {number}", f"# text = {text}"], 1, []
        for form, *fields in map(str.split, rows.strip().splitlines()):
            if fields:
                lemma, pos, features, head, relation = fields
                lines.append("\t".join([str(index), form, lemma, pos, pos, features, head, relation, "_", "_"]))
                index += 1
            else:
                contractions.append(form)
                lines.append("\t".join([f"{index}-{index + 1}", form, *"_" * 8]))
        treebank.append("\n".join(lines) + "\n\n")
        # Stanza's tokeniser labels the last character of a token 1, of a sentence 2 and of a multiword token 3.
        ends = ["2" if word == "." else "3" if word in contractions else "1" for word in text.split()]
        labels.append("0".join("0" * (len(word) - 1) + end for word, end in zip(text.split(), ends, strict=True)))
    (folder / "trees.conllu").write_text("".join(treebank), encoding="utf-8")
    (folder / "text.txt").write_text("\n\n".join(TREES) + "\n\n", encoding="utf-8")
    (folder / "labels.txt").write_text("\n\n".join(labels) + "\n\n", encoding="utf-8")
    expansions = [[["del", ["de", "el"]], 1], [["al", ["a", "el"]], 1], [["verlo", ["ver", "lo"]], 1]]
    (folder / "mwt.json").write_text(json.dumps(expansions), encoding="utf-8")


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    need(importlib.util.find_spec("stanza"), "Stanza (pip install stanza)")
    import torch
    from stanza.models import lemmatizer, mwt_expander, parser, tagger, tokenizer

    torch.set_num_threads(1)
    folder = tmp_path_factory.mktemp("stanza")
    write_training_files(folder)
    trees = "--train_file trees.conllu --eval_file trees.conllu"
    network = (
        f"{trees} --lang es --no_pretrain --no_char --word_cutoff 1 --hidden_dim 24 --deep_biaff_hidden_dim 24 "
        "--word_emb_dim 16 --tag_emb_dim 8 --num_layers 1 --dropout 0 --word_dropout 0 --augment_nopunct 0 "
        "--optim adam --lr 0.03 --max_steps 40 --eval_interval 40"
    )
    trainings = {
        "tokenize": (
            tokenizer,
            "--txt_file text.txt --label_file labels.txt --dev_txt_file text.txt --dev_label_file labels.txt "
            "--dev_conll_gold trees.conllu --mwt_json_file mwt.json --conll_file out.conllu --lang es --hidden_dim 16 "
            "--dropout 0 --unit_dropout 0 --feat_dropout 0 --feat_unit_dropout 0 --tok_noise 0 --sent_drop_prob 0 "
            "--lr0 0.02 --max_seqlen 40 --batch_size 6 --steps 80 --eval_steps 80",
        ),
        "mwt": (mwt_expander, f"{trees} --gold_file trees.conllu --output_file out.conllu --lang es --dict_only"),
        "lemma": (lemmatizer, f"{trees} --output_file out.conllu --dict_only"),
        "pos": (tagger, f"{network} --composite_deep_biaff_hidden_dim 8"),
        "depparse": (parser, f"{network} --no_checkpoint"),
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for name, (module, options) in trainings.items():
            (folder / "es" / name).mkdir(parents=True)
            module.main(f"{options} --shorthand es_tiny --save_dir es/{name} --save_name tiny.pt --cpu".split())
    language = {name: {"tiny": {}} for name in trainings} | {"packages": {"default": dict.fromkeys(trainings, "tiny")}}
    (folder / "resources.json").write_text(json.dumps({"es": language}), encoding="utf-8")
    return folder


def summary(tree):
    return [(it.text, it.start, it.end, it.lemma, it.pos, it.head, it.relation) for it in tree.tokens]


def test_a_tiny_trained_model_parses_with_multiword_tokens_at_their_written_offsets(models, monkeypatch, tmp_path):
    """One test, because each worker of a parallel run that took a part of it would train the models again."""
    parser = open_parser("es", f"stanza:{models}")
    contraction, empty, clitic = parser.parse(["  Hablan del\u00a0virus .", " ", "Quieren verlo hoy ."])
    assert summary(contraction) == [
        ("Hablan", 2, 8, "hablar", "VERB", -1, "root"),
        ("del", 9, 12, "de", "ADP", 2, "case"),
        ("virus", 13, 18, "virus", "NOUN", 0, "obl"),
        (".", 19, 20, ".", "PUNCT", 0, "punct"),
    ]
    assert contraction.tokens[1].has("Definite=Def")
    assert empty.tokens == ()
    assert summary(clitic)[1:3] == [
        ("verlo", 8, 13, "ver", "VERB", 0, "xcomp"),
        ("hoy", 14, 17, "hoy", "ADV", 1, "advmod"),
    ]

    monkeypatch.setenv("STANZA_RESOURCES_DIR", str(models))
    assert open_parser("es", "stanza").signature == parser.signature

    damaged = shutil.copytree(models, tmp_path / "damaged")
    (damaged / "es" / "pos" / "tiny.pt").write_bytes(b"cut short")
    with pytest.raises(EngineError, match=r"(?s)Cannot load Stanza's models.*stanza\.download"):
        open_parser("es", f"stanza:{damaged}").parse(["Van al centro ."])


def test_a_folder_without_models_gives_the_command_that_fetches_them(tmp_path):
    need(importlib.util.find_spec("stanza"), "Stanza (pip install stanza)")
    with pytest.raises(EngineError, match=r"no Stanza parser for 'pt'.*stanza\.download\('pt'"):
        open_parser("pt", f"stanza:{tmp_path}")


def test_without_stanza_the_error_names_the_extra(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(EngineError, match="pip install stanza"):
        open_parser("es", "stanza")
