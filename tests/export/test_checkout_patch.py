"""A patch to a checkout, followed by the pair's own `make`."""

import re
import subprocess

import pytest

from pipeline.errors import EngineError
from pipeline.export import export
from tests.export import small_pair
from tests.export.seeding import Queue, apertium

TRANSLATED = {
    "bancos casa": "seats home",
    "Brotes": "Outbreaks",
    "brote": "outbreak",
    "cepas": "strains",
    "vacunas": "vaccines",
    "casas": "homes",
    "bancos": "banks",
}


def queue_for(root, has_rules):
    queue = Queue(root / "work", "es-en", apertium_folder=small_pair.write_checkout(root, has_rules))
    queue.add("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s")
    queue.add("word-choice", "word", "casa::NOUN:fs", "home::NOUN:s")
    queue.add("not-found", "word", "cepa::NOUN:fs", "strain::NOUN:s")
    queue.add("not-found", "word", "vacuna::NOUN:fs", "vaccine::NOUN:s")
    return queue


def add_context(queue):
    source, target = "banco::NOUN:ms casa::NOUN:fs:0", "seat::NOUN:s home::NOUN:s:0"
    queue.add("noun-compound", "TU", source, target, links=((0, 0), (1, 1)))


def ship(queue, **options):
    return export(queue.workspace, "es-en", "apertium", queue.root / "out", **options)


def translated(folder, texts, mode="spa-eng"):
    return {text: output.strip().removesuffix(".") for text, output in apertium(mode, texts, folder).items()}


def added(report):
    return "\n".join(re.findall(r"^\+(?!\+\+)(.*)", (report.out / "es-en.patch").read_text(), re.MULTILINE))


@pytest.mark.parametrize("has_rules", [True, False])
def test_the_patched_and_made_pair_translates_as_the_built_engine_and_needs_no_second_patch(tmp_path, has_rules):
    queue = queue_for(tmp_path, has_rules)
    add_context(queue)
    assert translated(queue.build().out, TRANSLATED) == TRANSLATED

    report = ship(queue)
    for folder in ("apertium-spa", "apertium-eng", "pair"):
        patch = (report.out / f"es-en.{folder}.patch").read_bytes()
        subprocess.run(["patch", "--binary", "-p1", "-d", tmp_path / folder], input=patch, check=True)
    lines = added(report)
    assert ship(queue, in_place=True).patched == []
    small_pair.make(tmp_path)

    assert translated(tmp_path / "pair", TRANSLATED) == TRANSLATED
    assert (tmp_path / "pair" / "A-corpus.ngrams.spa-eng.lrx").read_text() == small_pair.RULES
    # The one weight keeps "bank" before "seat". The source has "cepa" already, and "vacuna" takes its paradigm.
    assert re.findall(r' w="[^"]*".*?<l>(\w+)', lines) == ["seat"]
    assert 'lm="cepa"' not in lines
    assert '<i>vacuna</i><par n="casa__n"/>' in lines
    assert ship(queue, in_place=True).patched == []

    # A maintainer keeps the lines and drops the comments around them.
    for path in [*tmp_path.glob("*/*.dix"), *tmp_path.glob("pair/*.lrx")]:
        path.write_text(re.sub("<!-- lexglean.*?-->", "", path.read_text()))
    assert added(ship(queue)) == ""


def test_a_mode_without_rules_gets_defaults_by_weight_and_new_words_can_go_both_ways(tmp_path):
    queue = queue_for(tmp_path, has_rules=False)
    queue.add("not-found", "word", "vivienda::NOUN:fs", "house::NOUN:s")
    # As a new singular, "books" would compete with the plural of "book".
    queue.add("not-found", "word", "tomo::NOUN:ms", "books::NOUN:s")
    back = {
        "books": "libros",
        "vaccines": "vacunas",
        "strain": "cepa",
        "outbreaks": "brotes",
        "house": "casa",
        "shoot": "brote",
    }
    assert all(" r=" in line for line in added(ship(queue)).splitlines() if 'c="lexglean' in line)

    report = ship(queue, in_place=True, two_way=True)
    small_pair.make(tmp_path)

    assert re.search(r'<e r="RL"[^>]*><p><l>books?<s.*<r>tomo', added(report))
    assert ([path.suffix for path in report.patched], report.created) == ([".dix"] * 3, [])
    assert translated(tmp_path / "pair", ["brotes", "viviendas"]) == {"brotes": "outbreaks", "viviendas": "houses"}
    assert translated(tmp_path / "pair", back, "eng-spa") == back


def test_rules_that_were_set_up_in_place_can_all_be_taken_out_again(tmp_path):
    queue = queue_for(tmp_path, has_rules=False)
    add_context(queue)
    assert [path.name for path in ship(queue, in_place=True).created] == ["apertium-eng-spa.spa-eng.lrx"]
    for number in range(1, 6):
        queue.change(number, status="pending")
    ship(queue, in_place=True)
    small_pair.make(tmp_path)
    assert translated(tmp_path / "pair", ["bancos casa"]) == {"bancos casa": "banks house"}


def test_a_source_that_does_not_compile_is_named_by_its_line(tmp_path):
    queue, path = queue_for(tmp_path, has_rules=True), tmp_path / "apertium-spa" / "apertium-spa.spa.dix"
    path.write_text(small_pair.SPANISH.replace("<i>libro", "<i><b/>libro"))
    line = small_pair.SPANISH.partition("<i>libro")[0].count("\n") + 1
    with pytest.raises(EngineError, match=rf"spa\.dix, line {line}: the entry begins with a space"):
        ship(queue, in_place=True)
