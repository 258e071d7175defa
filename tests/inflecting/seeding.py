"""A workspace that is given occurrences directly, so that these tests depend on no parser and no extractor."""

import shutil

from sqlalchemy import select

from configs import SAMPLE
from extractors.occurrences import EntryType, Kind, Phrase, TaggedOccurrence, Word
from lexglean import Progress, RunReport, Workspace
from pipeline import workspace as folder
from pipeline.corpus.frequencies import index_document
from pipeline.corpus.vocabulary import vocabularies
from pipeline.ingest.runs import Run
from pipeline.run import settle
from pipeline.store import documents, wording
from pipeline.store.records import StoredOccurrence, StoredSegment
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.system.spool import spooling

PAIR = "es-en"


def phrase(text, sentence):
    """From "form/POS/features" words. Each form is its own lemma and key, as when no lemmatiser knows it."""
    tagged = [[*word.split("/"), ""][:3] for word in text.split()]
    words = tuple(Word(form, form, form.lower(), pos, features, -1, pos != "ADP") for form, pos, features in tagged)
    spans = tuple((sentence.index(form), sentence.index(form) + len(form)) for form, *_ in tagged)
    return Phrase(" ".join(form for form, *_ in tagged), words, spans)


def seen(source, target, kind=Kind.NOT_FOUND):
    """An occurrence and its segment's source and final."""
    texts = [" ".join(word.split("/")[0] for word in (side or "").split()) for side in (source, target)]
    before, after = f"Ayer {texts[0]} bien.", f"Yesterday {texts[1]} well."
    ours = phrase(source, before)
    occurrence = TaggedOccurrence(
        kind, (EntryType.WORD,), ours, ours, target and phrase(target, after), ((0, 0),), 0.95
    )
    return occurrence, before, after


class SeededWorkspace:
    def __init__(self, root, database=None, sides=("source", "target")):
        root.mkdir(exist_ok=True)
        files = {"source": "es.dix", "target": "en.dix"}
        given = {f"{side}_dix": shutil.copyfile(SAMPLE / files[side], root / files[side]) for side in sides}
        self.api = Workspace.init(root, PAIR, database=database, **given)
        self.folder = folder.Workspace(root)
        self.jobs = {}

    def store(self, *given, is_job=True):
        index = index_document([s[1] for s in given], [s[2] for s in given], *vocabularies(PAIR))
        name = f"job-{len(self.jobs)}"
        facts = {"name": name, "origin": name, "digest": name, "segment_count": len(given), "word_count": 9}
        with self.folder.database.writing() as connection:
            job = documents.add(connection, {"pair": PAIR, "is_job": is_job, "signature": {}, **facts}, index)
            self._fill(connection, job, given)
        self.jobs[job] = given
        return job

    def add(self, *given, **options):
        job = self.store(*given, **options)
        self.settle()
        return job

    def reprocess(self):
        with self.folder.database.writing() as connection:
            for job, given in self.jobs.items():
                documents.empty(connection, job)
                self._fill(connection, job, given)
        self.settle()

    def remove(self, job):
        with self.folder.database.writing() as connection:
            documents.remove(connection, PAIR, job)
        self.jobs[job] = ()
        self.settle()

    def settle(self):
        with spooling(self.folder.cache) as spool:
            settle(Run(self.folder, spool, RunReport(), Progress()), PAIR)

    def teach(self, stem, paradigm):
        path = self.folder.root / "es.dix"
        entry = f'<e><i>{stem}</i><par n="{paradigm}"/></e></section>'
        path.write_text(path.read_text(encoding="utf-8").replace("</section>", entry), encoding="utf-8")

    def queue(self):
        return sorted((row.source, row.target, row.status, len(row.occurrences)) for row in self.api.suggestions())

    def tables(self):
        with self.folder.database.reading() as connection:
            return [connection.execute(select(table).order_by("id")).all() for table in (suggestions, occurrences)]

    def _fill(self, connection, job, given):
        numbered = list(enumerate(given, 1))
        rows = [StoredSegment(n, source, source, None, final, None) for n, (_, source, final) in numbered]
        documents.add_segments(connection, job, rows)
        found = [
            StoredOccurrence(wording.identity(f), n, f.confidence, wording.dump(f)) for n, (f, _, _) in numbered if f
        ]
        documents.add_occurrences(connection, PAIR, job, found)
