"""What the workers need to know of a pair before they align: the lexicon, the dictionary and the unknown words."""

from collections.abc import Callable, Iterator, Sequence

from sqlalchemy import select, true

from pipeline.alignment.learning import SHARD, Bitext, Learner
from pipeline.alignment.lexical import counterparts, pair_set
from pipeline.alignment.lexicon import Lexicon, LexiconSum
from pipeline.analysis.batch import PairData
from pipeline.analysis.unknown_words import WORD
from pipeline.apertium.pair_dictionaries import PairDictionaries
from pipeline.corpus.vocabulary import Vocabulary, vocabularies
from pipeline.ingest.documents import Document
from pipeline.progress import Progress
from pipeline.store import documents
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import glossary
from pipeline.workspace import Workspace


def learn_lexicon(workspace: Workspace, pair: str, arriving: Sequence[Document], progress: Progress) -> Lexicon:
    """Learn the lexicon from all of a run's files before any is aligned, so that the first gains from the last.

    Give the lexicon of all the pair's documents.
    """
    leaving = {number for document in arriving for number in document.replaces}
    with workspace.database.writing() as connection:
        staying = {row.digest for row in documents.of_pair(connection, pair) if row.id not in leaving}
        documents.keep_lexicons(connection, pair, staying | {document.digest for document in arriving})
        learnt = documents.learnt_digests(connection, pair)
    new = [document for document in arriving if document.digest not in learnt]
    with workspace.database.reading() as connection:
        known = (total := LexiconSum()).add(map(Lexicon.from_bytes, documents.read_lexicons(connection, pair)))
    if not new:
        return known
    source, target = vocabularies(pair, workspace.configs)
    learner = Learner(source, target, counterparts(source, target, workspace.configs))
    advance = progress.stage("Learning the lexicon", sum(document.report.segments for document in new))
    for group in _groups(new):
        bitexts = [list(document.sentence_pairs()) for document in group]
        lexicons = learner.learn(bitexts, known, _in_segments(advance, group, bitexts))
        with workspace.database.writing() as connection:
            by_digest = {document.digest: lexicon.to_bytes() for document, lexicon in zip(group, lexicons, strict=True)}
            documents.add_lexicons(connection, pair, by_digest)
        known = total.add(lexicons)
    return known


def read_pair_data(workspace: Workspace, pair: str, jobs: Sequence[Document], lexicon: Lexicon) -> PairData:
    """Gather the lexicon, the known translations of the jobs' words, and which of those words are unknown."""
    source, target = vocabularies(pair, workspace.configs)
    forms = {form for job in jobs for row in job.segments() for form in WORD.findall(row.source)}
    knowledge = PairDictionaries(pair, workspace.pair_settings(pair))
    translations, unknown = knowledge.consult(forms, lambda form: source.entry(form).spelling.readings)
    entries = [(form, each) for form, found in translations.items() for each in found]
    with workspace.database.reading() as connection:
        accepted = (suggestions.c.status == "accepted") & ~suggestions.c.target_is_segment
        for table, wanted in ((suggestions, accepted), (glossary, true())):
            entries += connection.execute(select(table.c.source, table.c.target).filter_by(pair=pair).filter(wanted))
    stems = {(one, other) for left, right in entries for one in _stems(source, left) for other in _stems(target, right)}
    return PairData(lexicon, pair_set(stems), unknown)


def _in_segments(
    advance: Callable[[int], None], group: Sequence[Document], bitexts: Sequence[Bitext]
) -> Callable[[int], None]:
    """Count progress in segments, though the learner counts sentences."""
    share = sum(document.report.segments for document in group) / max(sum(map(len, bitexts)), 1)
    return lambda sentences: advance(round(sentences * share))


def _stems(vocabulary: Vocabulary, text: str) -> list[int]:
    return [entry.stem for entry in vocabulary.entries(text) if entry.spelling.is_content]


def _groups(new: Sequence[Document]) -> Iterator[list[Document]]:
    group: list[Document] = []
    for document in new:
        if group and sum(each.report.segments for each in [*group, document]) > SHARD:
            yield group
            group = []
        group.append(document)
    yield group
