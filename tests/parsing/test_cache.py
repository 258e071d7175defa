import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from extractors.trees import ROOT, Token, Tree
from pipeline.parsing import CachedParser

TEXTS = ["año nuevo", "", "x \ud800"]


class Halves:
    """Cuts a text in two, and remembers what it was asked."""

    def __init__(self, signature="halves"):
        self.signature = signature
        self.asked = []

    def parse(self, texts):
        self.asked += texts
        return [tree(text) for text in texts]


def tree(text):
    first = Token(text[:1], 0, 1, "ñ", "NOUN", ROOT, "root", "Number=Sing")
    tokens = (first, Token(text[2:], 2, len(text), text[2:], "X", 0, "dep")) if text else ()
    return Tree(text, tokens, doubtful="x" in text)


def asked_for(folder, texts=TEXTS, signature="halves"):
    parser = Halves(signature)
    assert CachedParser(parser, folder).parse(texts) == [tree(text) for text in texts]
    return parser.asked


def writer(folder, prelude="", rounds=30):
    script = (
        f"import sys; from tests.parsing.test_cache import asked_for\n{prelude}\n"
        f"for n in range({rounds}): asked_for(sys.argv[1], [f'a {{n}} {{m}}' for m in range(50)]); print(n, flush=True)"
    )
    return subprocess.Popen(
        [sys.executable, "-c", script, folder], stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]
    )


def test_a_text_is_parsed_once_for_each_signature(tmp_path):
    assert asked_for(tmp_path, TEXTS * 2) == TEXTS
    assert asked_for(tmp_path, [*TEXTS, "a b"]) == ["a b"]
    assert asked_for(tmp_path, signature="another") == TEXTS


@pytest.mark.parametrize("damage", [lambda content: b"junk" * 999, lambda content: content[:5000]])
def test_a_damaged_file_is_made_again(tmp_path, damage):
    asked_for(tmp_path)
    [path] = tmp_path.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert asked_for(tmp_path) == TEXTS
    assert asked_for(tmp_path) == []


@pytest.mark.parametrize(
    "change", ["substr(tree, 1, length(tree) - 2)", "7", "(SELECT tree FROM trees WHERE rowid = 1)"]
)
def test_a_damaged_row_or_another_texts_tree_is_never_given_out(tmp_path, change):
    asked_for(tmp_path)
    with closing(sqlite3.connect(next(tmp_path.iterdir()))) as database, database:
        database.execute(f"UPDATE trees SET tree = {change} WHERE rowid = 3")
    assert asked_for(tmp_path) == TEXTS[2:]
    assert asked_for(tmp_path) == []


def test_a_folder_that_cannot_be_made_costs_only_time(tmp_path):
    (tmp_path / "file").touch()
    assert asked_for(tmp_path / "file" / "cache") == TEXTS


def test_a_full_disk_costs_only_time(tmp_path):
    with writer(tmp_path, "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))") as process:
        assert (len(process.communicate()[0].split()), process.returncode) == (30, 0)
    assert asked_for(tmp_path, ["a 0 0", "a 29 0"]) == ["a 29 0"]


def test_processes_share_the_cache_and_one_may_be_killed(tmp_path):
    with writer(tmp_path, rounds=10_000) as killed, writer(tmp_path) as other:
        killed.stdout.readline()
        killed.kill()
        other.communicate()
    assert other.returncode == 0
    assert asked_for(tmp_path, [f"a {n} {m}" for n in range(30) for m in range(50)]) == []
