"""A small workspace whose occurrences are written out here, so that no parser or aligner decides what the tests see."""

from sqlalchemy import select, update

from configs import SAMPLE
from extractors.occurrences import EntryType, Kind, Phrase, TaggedOccurrence, Word
from lexglean import Workspace as Api
from pipeline.corpus.frequencies import index_document
from pipeline.corpus.vocabulary import vocabularies
from pipeline.ingest.runs import running
from pipeline.run import settle
from pipeline.store import documents, wording
from pipeline.store.records import StoredOccurrence, StoredSegment
from pipeline.store.tables.queue import suggestions
from pipeline.workspace import Workspace

MARKUP = '<img src=x onerror="window.wasRun=1"> 😷 <b>'

# Source, MT and final, then what was found: kind, type, and the three phrases as form/lemma/tag.
CLINIC = [
    (
        "Cumplen las normas de higiene.",
        "They fulfil the norms of hygiene.",
        "They meet hygiene standards.",
        (
            "complex-np",
            "NN1",
            "normas/norma de//ADP higiene",
            "norms/norm of//ADP hygiene",
            "hygiene standards/standard",
        ),
    ),
    (
        "El brote sigue.",
        "The sprout follows.",
        "The outbreak goes on.",
        ("word-choice", "word", "brote", "sprout", "outbreak"),
    ),
    (
        "Hubo otro brote.",
        "There was another sprout.",
        "There was another flare.",
        ("word-choice", "word", "brote", "sprout", "flare"),
    ),
    (
        "Usaron un nebulizador en la clínica.",
        "They used a nebulizador in the clinic.",
        "At the clinic they used small nebulizers.",
        ("not-found", "word", "nebulizador", "nebulizador", None),
    ),
    (
        f"{MARKUP} La atención mejora.",
        f"{MARKUP} The attention improves.",
        f"{MARKUP} The care improves.",
        ("word-choice", "word", "atención", "attention", "care"),
    ),
]
FIELD = [
    (
        "Un brote grave.",
        "A grave sprout.",
        "A serious outbreak.",
        ("word-choice", "word", "brote", "sprout", "outbreak"),
    ),
    (
        "Falta el control de normas de higiene.",
        "It lacks the control of norms of hygiene.",
        "There is no hygiene standards check.",
        (
            "complex-np",
            "NN2",
            "control de//ADP normas/norma de//ADP higiene",
            "control of//ADP norms/norm of//ADP hygiene",
            "hygiene standards/standard check",
        ),
    ),
    (
        "Vimos zarandel allí.",
        "We saw zarandel there.",
        "We saw a sieve there.",
        ("not-found", "word", "zarandel", "zarandel", "sieve"),
    ),
]
CORPUS = [
    ("Los brotes cesaron.", None, "The outbreaks ended.", None),
    ("La norma de higiene es nueva.", None, "The hygiene rule is new.", None),
]
# The queue's order before rivals and nested phrases are brought together.
BEST_FIRST = ["outbreak", "hygiene standards", "sieve", "care", "flare", "At the clinic", "hygiene standards check"]


def seeded(root, database=None):
    Api.init(root, "es-en", source_dix=SAMPLE / "es.dix", target_dix=SAMPLE / "en.dix", database=database)
    path = root / "lexglean.toml"
    text = path.read_text(encoding="utf-8").replace("[extraction]", "[extraction]\nmin_confidence = 0", 1)
    path.write_text(f"workers = 1\n{text}\n[review]\n", encoding="utf-8")
    workspace = Workspace(root)
    for name, rows in (("clinic.tsv", CLINIC), ("field.tsv", FIELD), ("archive.tmx", CORPUS)):
        add(workspace, name, rows, settles=rows is CORPUS)
    with workspace.database.writing() as connection:
        for number, target in connection.execute(select(suggestions.c.id, suggestions.c.target)).all():
            place = max(place for place, start in enumerate(BEST_FIRST) if target.startswith(start))
            connection.execute(update(suggestions).filter_by(id=number).values(priority=100 - place))
    return workspace


def add(workspace, name, rows, settles=True):
    """Segments are numbered from 2 in steps of 2, as those of a file with empty rows would be."""
    numbered = {2 * place + 2: row for place, row in enumerate(rows)}
    index = index_document(
        (row[0] for row in rows), (row[2] for row in rows), *vocabularies("es-en", workspace.configs)
    )
    occurrences = {number: _occurrence(*row) for number, row in numbered.items() if row[3]}
    facts = {
        "pair": "es-en",
        "is_job": bool(occurrences),
        "name": name,
        "origin": name,
        "digest": name,
        "signature": {},
    }
    sizes = {"segment_count": len(rows), "word_count": 20, "edit_rate": 0.25, "unknown_words": 1}
    with running(workspace, "extract") as run:
        with workspace.database.writing() as connection:
            document = documents.add(connection, facts | sizes, index)
            stored = [StoredSegment(number, row[0], row[1], None, row[2], None) for number, row in numbered.items()]
            documents.add_segments(connection, document, stored)
            seen = [
                StoredOccurrence(wording.identity(each), at, 0.95, wording.dump(each))
                for at, each in occurrences.items()
            ]
            documents.add_occurrences(connection, "es-en", document, seen)
        if settles:
            settle(run, "es-en")


def _occurrence(source, mt, final, found):
    kind, entry_type, *phrases = found
    ours, engines, theirs = (
        spec and _phrase(spec, text) for spec, text in zip(phrases, (source, mt, final), strict=True)
    )
    content = [place for place, word in enumerate(ours.words) if word.is_content]
    links = tuple((place, len(content) - 1 - order) for order, place in enumerate(content)) if theirs else ()
    return TaggedOccurrence(Kind(kind), (EntryType(entry_type),), ours, engines, theirs, links, 0.95)


def _phrase(spec, text):
    parts = [[*word.split("/"), "", ""][:3] for word in spec.split()]
    words = [Word(form, lemma or form, lemma or form, tag or "NOUN", "", -1, not tag) for form, lemma, tag in parts]
    written = " ".join(word.form for word in words)
    start = text.index(written)
    return Phrase(written, tuple(words), ((start, start + len(written)),))


def with_setting(workspace, line):
    """The workspace as it opens with one more line under [review]."""
    with (workspace.root / "lexglean.toml").open("a", encoding="utf-8") as file:
        file.write(f"{line}\n")
    return Workspace(workspace.root)
