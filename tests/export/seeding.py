"""A workspace whose queue is written out in the test, so that no parser has a say."""

import re
import shutil
import subprocess
import zipfile

from lxml import etree
from sqlalchemy import insert, update

from extractors.occurrences import EntryType, Kind, Phrase, TaggedOccurrence, Word
from pipeline.apertium.modes import installed_modes
from pipeline.create import create_workspace
from pipeline.export import build
from pipeline.settings import PairSettings
from pipeline.store import wording
from pipeline.store.tables.base import now
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import documents, segments
from pipeline.workspace import Workspace
from tests.needs import need

MODES = {"es-en": "spa-eng", "en-es": "eng-spa", "es-pt": "es-pt_BR"}
MODES |= {"sv-da": "swe-dan", "be-ru": "bel-rus"}
WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
FEATURES = {"m": "Gender=Masc", "f": "Gender=Fem", "s": "Number=Sing", "p": "Number=Plur"}


def phrase(sketch):
    """`form:lemma:POS:features:head` for each word, with `_` for a space in it. `…` is a gap."""
    words = []
    for piece in sketch.replace("… ", "").split(" "):
        form, lemma, pos, features, head = [*piece.replace("_", " ").split(":"), "", ""][:5]
        features, lemma = "|".join(map(FEATURES.get, features)), lemma or form
        key = "" if pos == "DET" else lemma.lower()
        words.append(Word(form, lemma, key, pos, features, int(head or -1), pos not in ("ADP", "DET", "CCONJ")))
    spans = tuple((n, n + 1) for n in range(sketch.count("…") + 1))
    return Phrase(" ".join(word.form for word in words), tuple(words), spans)


class Queue:
    def __init__(self, root, pair, database=None, **settings):
        settings.setdefault("apertium", MODES[pair])
        if settings["apertium"]:
            need(shutil.which("lrx-comp") and MODES[pair] in installed_modes(), "Apertium, its tools and its pairs")
        create_workspace(root, pair, PairSettings(**settings), database)
        self.root, self.pair, self.workspace = root, pair, Workspace(root)

    def job(self, *rows, is_job=True):
        """Rows of (source, final). Gives the place of each."""
        facts = {"name": "job.tsv", "origin": "", "segment_count": len(rows), "word_count": 0, "signature": {}}
        values = {"pair": self.pair, "is_job": is_job, "digest": str(hash(rows)), "added_at": now(), "is_counted": True}
        with self.workspace.database.writing() as connection:
            document = connection.scalar(insert(documents).values(**facts, **values).returning(documents.c.id))
            stored = [{"number": n, "source": s, "mt": "", "final": f} for n, (s, f) in enumerate(rows, 1)]
            connection.execute(insert(segments).values(document_id=document), stored)
        return [(document, number) for number in range(1, len(rows) + 1)]

    def add(self, kind, entry_type, source, target, links=((0, 0),), seen=(), status="accepted", **columns):
        ours, theirs = phrase(source), target and phrase(target)
        occurrence = TaggedOccurrence(Kind(kind), (EntryType(entry_type),), ours, ours, theirs, tuple(links), 1.0)
        values = {
            "key": wording.identity(occurrence),
            "source_key": ours.key,
            "target_key": theirs.key if theirs else "",
            "source": ours.text,
            "target": theirs.text if theirs else "The whole segment.",
            "target_is_segment": not theirs,
            "wording": wording.dump(occurrence),
            **dict.fromkeys(("occurrence_count", "corpus_frequency", "job_frequency"), max(len(seen), 1)),
            **{"link_confidence": 0.98, "is_listed": True, "pair": self.pair, "kind": kind, "entry_type": entry_type},
        }
        with self.workspace.database.writing() as connection:
            added = insert(suggestions).values(status=status, **values | columns)
            number = connection.scalar(added.returning(suggestions.c.id))
            for document, segment in seen:
                place = {"document_id": document, "segment": segment, "confidence": 1, "wording": values["wording"]}
                connection.execute(insert(occurrences).values(suggestion_id=number, **place))
        return number

    def change(self, number, **columns):
        with self.workspace.database.writing() as connection:
            connection.execute(update(suggestions).filter_by(id=number).values(**columns))

    def build(self, name="engine", **options):
        return build(self.workspace, self.pair, self.root / name, **options)


def apertium(mode, texts, folder=None):
    """By the `apertium` command itself, as a user would run it."""
    command = ["apertium", *(["-d", folder] if folder else []), mode]
    done = subprocess.run(command, input="\n\n".join(texts), capture_output=True, text=True, check=True)
    return dict(zip(texts, done.stdout.split("\n\n"), strict=True))


def formatted(mode, sentence, folder):
    """Translate a sentence that has `<b>` in it as HTML and as DOCX, and give both back in that same notation."""

    def run(*arguments, given=None):
        # An engine that mishandles formatting can take all the memory there is.
        command = ["bash", "-c", 'ulimit -v 4000000; exec apertium "$@"', "-", "-d", folder, "-f", *arguments]
        return subprocess.run(command, input=given, capture_output=True, text=True, check=True, timeout=300).stdout

    source, target = folder.parent / "source.docx", folder.parent / "target.docx"
    runs = "".join(
        f'<w:r>{"<w:rPr><w:b/></w:rPr>" * (place % 2)}<w:t xml:space="preserve">{text}</w:t></w:r>'
        for place, text in enumerate(re.split("</?b>", sentence))
    )
    with zipfile.ZipFile(source, "w") as docx:
        body = f'<w:document xmlns:w="{WORD}"><w:body><w:p>{runs}</w:p></w:body></w:document>'
        docx.writestr("word/document.xml", '<?xml version="1.0" encoding="UTF-8"?>' + body)
    run("docx", mode, source, target)
    with zipfile.ZipFile(target) as docx:
        runs = etree.fromstring(docx.read("word/document.xml")).iter(f"{{{WORD}}}r")
    texts = [("{}" if each.find(".//{*}b") is None else "<b>{}</b>").format("".join(each.itertext())) for each in runs]
    html = run("html", mode, given=f"<p>{sentence}</p>")
    return {"html": re.sub("</?p>", "", html).strip(), "docx": "".join(texts).replace(" </b>", "</b> ")}
