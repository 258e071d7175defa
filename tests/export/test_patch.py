"""A small pair with its own sources: the Spanish in ISO-8859-1 with CRLF, and Spanish on the bilingual right."""

import shutil
import subprocess

import pytest

from pipeline.entries import markup
from pipeline.errors import EngineError, UsageError
from pipeline.export import changes, export
from tests.export.seeding import Queue, apertium
from tests.needs import need


def dictionary(symbols, pardefs, entries, encoding="UTF-8"):
    sdefs = "\n".join(f'\t<sdef n="{symbol}"/>' for symbol in symbols.split())
    return (
        f'<?xml version="1.0" encoding="{encoding}"?>\n<!-- Not this </dictionary> -->\n<dictionary>\n'
        f"<alphabet>abcdefghijklmnopqrstuvwxyzíñ</alphabet>\n<sdefs>\n{sdefs}\n</sdefs>\n{pardefs}"
        f'<section id="main"   type="standard">\n{entries}\n</section>\n</dictionary>\n'
    )


def pardefs(**paradigms):
    def row(ending, lemma, tags):
        symbols = "".join(f'<s n="{tag}"/>' for tag in tags.split())
        return f"<e><p><l>{ending}</l><r>{lemma}{symbols}</r></p></e>"

    bodies = (f'<pardef n="{name}">\n' + "\n".join(row(*each) for each in rows) for name, rows in paradigms.items())
    return "<pardefs>\n" + "".join(f"{body}\n</pardef>\n" for body in bodies) + "</pardefs>\n"


def words(**paradigms):
    return "\n".join(f'<e><i>{stem}</i><par n="{name}"/></e>' for stem, name in paradigms.items())


SPANISH = dictionary(
    "n m f sg pl",
    pardefs(
        brote__n=[("", "", "n m sg"), ("s", "", "n m pl")],
        casa__n=[("", "", "n f sg"), ("s", "", "n f pl")],
        jardin__n=[("ín", "ín", "n m sg"), ("ines", "ín", "n m pl")],
    ),
    words(brote="brote__n", niño="brote__n", casa="casa__n", norma="casa__n", jard="jardin__n"),
    "ISO-8859-1",
)
ENGLISH = dictionary(
    "n sg pl",
    pardefs(house__n=[("", "", "n sg"), ("s", "", "n pl")], sheep__n=[("", "", "n sg"), ("", "", "n pl")]),
    words(shoot="house__n", house="house__n", garden="house__n", sheep="sheep__n"),
)
BILINGUAL = dictionary("n m f", "", '<e><p><l>shoot<s n="n"/></l><r>brote<s n="n"/><s n="m"/></r></p></e>')
RULES = '<rules>\n<rule><match lemma="casa"><select lemma="house"/></match></rule>\n</rules>\n'
PANGOLIN = ("not-found", "word", "pangolín::NOUN:ms", "pangolin::NOUN:s")


@pytest.fixture
def sources(tmp_path):
    need(shutil.which("lrx-comp") and shutil.which("patch"), "Apertium's tools, and patch")
    folder = tmp_path / "the pair"
    folder.mkdir()
    (folder / "es.dix").write_bytes(SPANISH.replace("\n", "\r\n").encode("latin-1"))
    for name, text in {"en.dix": ENGLISH, "en-es.dix": BILINGUAL, "pair.spa-eng.lrx": RULES}.items():
        (folder / name).write_text(text)
    return folder


@pytest.fixture
def queue(tmp_path, sources):
    files = {"source_dix": sources / "es.dix", "target_dix": sources / "en.dix", "bilingual_dix": sources / "en-es.dix"}
    queue = Queue(tmp_path / "workspace", "es-en", apertium=None, **files)
    queue.ids = [
        queue.add(*PANGOLIN),
        queue.add("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s"),
        queue.add("complex-np", "NN1", "norma::NOUN:fs de::ADP::2 higiene::NOUN::0", "hygiene::NOUN::1 rule::NOUN:s"),
        queue.add("acronym", "SU", "OPS::PROPN:fs", "PAHO::PROPN"),
        queue.add("not-found", "SU", "Łódź::PROPN", "Lodz::PROPN"),
    ]
    return queue


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix != ".bak"}


def ship(queue, **options):
    return export(queue.workspace, "es-en", "apertium", queue.root / "out", **options)


def word_for_word(sources, scratch, text):
    script = """
        lt-comp lr "$1/es.dix" a.bin >&2 && lt-comp rl "$1/en-es.dix" b.bin >&2 && lt-comp rl "$1/en.dix" g.bin >&2 &&
        lrx-comp "$1/pair.spa-eng.lrx" r.bin >&2 &&
        lt-proc -w a.bin | sed -E 's#\\^[^/]*/#^#g' | apertium-pretransfer | lt-proc -b b.bin | lrx-proc -m r.bin |
        sed -E 's#\\^[^/]*/#^#g' | lt-proc -g g.bin"""
    done = subprocess.run(["sh", "-c", script, "sh", sources], input=text, cwd=scratch, capture_output=True, text=True)
    return done.stdout.strip()


def test_the_patch_only_adds_lines_and_the_patched_pair_translates(queue, sources, tmp_path):
    before = contents(sources)

    report = ship(queue)

    assert (report.entries, report.warnings, contents(sources)) == (5, [], before)
    patch = (report.out / "es-en.patch").read_bytes()
    assert [line for line in patch.splitlines() if line.startswith(b"-") and not line.startswith(b"--- ")] == []
    subprocess.run(["patch", "--binary", "-p1", "-d", sources], input=patch, check=True, capture_output=True)
    spanish = (sources / "es.dix").read_bytes()
    assert b'<i>pangol</i><par n="jardin__n"/>' in spanish
    assert spanish.count(b"\n") == spanish.count(b"\r\n")
    translated = word_for_word(sources, tmp_path, "pangolines, brotes, normas de higiene, OPS, Łódź\n")
    assert translated == "pangolins, outbreaks, hygiene rules, PAHO, Lodz"


def test_in_place_adds_nothing_twice_and_takes_out_what_was_reopened(queue, sources):
    before = contents(sources)

    first = ship(queue, in_place=True)
    patched = contents(sources)
    assert sorted(backup.read_bytes() for backup in first.backups) == sorted(before.values())
    assert (ship(queue, in_place=True).patched, contents(sources)) == ([], patched)

    queue.change(queue.ids[0], status="pending")
    ship(queue, in_place=True)
    assert [name for name, content in contents(sources).items() if b"pangol" in content] == []
    assert b"outbreak" in contents(sources)["en.dix"]

    for number in queue.ids:
        queue.change(number, status="rejected")
    ship(queue, in_place=True)
    assert contents(sources) == before


def test_a_dictionary_on_one_line_gets_its_bytes_back(queue, sources):
    (sources / "en.dix").write_text(ENGLISH.replace("\n", ""))
    before = contents(sources)
    ship(queue, in_place=True)
    assert b"outbreak" in contents(sources)["en.dix"]
    for number in queue.ids:
        queue.change(number, status="pending")
    ship(queue, in_place=True)
    assert contents(sources) == before


def test_an_entry_that_the_sources_refuse_is_named_and_nothing_changes(queue, sources, monkeypatch):
    before, quoted = contents(sources), markup._quoted
    monkeypatch.setattr(markup, "_quoted", lambda text: quoted("undefined" if text == "jardin__n" else text))
    with pytest.raises(EngineError, match=rf"Suggestion {queue.ids[0]} \(pangolín"):
        ship(queue, in_place=True)
    assert {path.name: path.read_bytes() for path in sources.iterdir()} == before


def test_a_failed_write_puts_the_other_files_back(queue, sources, monkeypatch):
    before, write = contents(sources), changes.write_atomically

    def failing(path, content):
        if path.name == "en-es.dix":
            raise OSError("No space left on device")
        write(path, content)

    monkeypatch.setattr(changes, "write_atomically", failing)
    with pytest.raises(OSError, match="No space"):
        ship(queue, in_place=True)
    assert {path.name: path.read_bytes() for path in sources.iterdir()} == before


def test_in_place_needs_sources(tmp_path):
    with pytest.raises(UsageError, match="no sources to change in place"):
        ship(Queue(tmp_path, "es-en", apertium=None), in_place=True)


@pytest.mark.parametrize(
    ("chosen", "wanted"),
    [({}, "The pangolins."), ({"chosen": {"stem": "pangolin", "paradigm": "sheep__n"}}, "The pangolin.")],
)
def test_a_lent_paradigm_inflects_a_word_of_the_installed_pair_and_a_coders_choice_wins(
    tmp_path, sources, chosen, wanted
):
    queue = Queue(tmp_path / "workspace", "es-en", target_dix=sources / "en.dix")
    ranked = [{"stem": "pangolin", "paradigm": name, "tags": ["n"]} for name in ("house__n", "sheep__n")]
    item = {"side": "target", "form": "pangolin", "lemma": "pangolin", "candidates": ranked, **chosen}
    queue.add(*PANGOLIN, paradigms=[item])
    assert apertium("spa-eng", ["Los pangolines."], queue.build().out) == {"Los pangolines.": wanted}
