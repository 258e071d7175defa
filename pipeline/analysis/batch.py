"""The work on one batch of segments: parse, align, extract. It runs in a worker, and touches no database."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from extractors.catalogue import extract
from extractors.occurrences import Kind
from extractors.segment import AlignedSegment, Side
from pipeline.alignment.aligner import Aligner
from pipeline.alignment.lexical import counterparts
from pipeline.alignment.lexicon import Lexicon, Tally
from pipeline.analysis.sentences import sentences_of
from pipeline.analysis.unknown_words import unknown_words
from pipeline.corpus.vocabulary import vocabularies
from pipeline.parsing import CachedParser, Parser, open_parser
from pipeline.store import wording
from pipeline.store.records import BatchAnalysis, StoredOccurrence
from pipeline.system.spool import Spool, unspool


@dataclass(frozen=True)
class AnalysisSettings:
    """How a pair is analysed. A worker keeps the models that it has loaded for equal settings."""

    pair: str
    parsers: tuple[str, str]
    signatures: tuple[str, str]
    apertium: str | None
    configs: Path
    cache: Path
    kinds: tuple[Kind, ...]
    drop_doubtful_parses: bool
    apertium_folder: Path | None = None


@dataclass(frozen=True)
class PairData:
    """What the aligner and the extractors know of a pair before they see a batch."""

    lexicon: Lexicon
    dictionary: Tally
    unknown: frozenset[str] | None
    """The forms that the engine or the source dictionary lacks, or None where the pair has neither."""


@dataclass(frozen=True)
class Batch:
    """A unit of work, small enough to send anywhere that sees the workspace's folder."""

    settings: AnalysisSettings
    segments: Path
    has_marks: bool
    pair_data: Path | None = None


def analyse_batch(batch: Batch) -> Path | None:
    """Parse, align and extract a batch, and spool its `BatchAnalysis`. With no `pair_data`, only parse it."""
    settings = batch.settings
    sentences = [each for row in unspool(batch.segments) if row.mt is not None for each in sentences_of(row)]
    unpaired = [each.row for each in sentences if not (each.row.source and each.row.final)]
    sentences = [each for each in sentences if each.row.source and each.row.final]
    rows = [each.row for each in sentences]
    source_parser, final_parser = _parsers(settings)
    source_trees = source_parser.parse([row.source for row in rows])
    final_trees = final_parser.parse([row.final for row in rows])
    if batch.pair_data is None:
        return None
    source, target = vocabularies(settings.pair, settings.configs)
    sides = [
        (source.side(source_tree), target.unparsed_side(row.mt or ""), target.side(final_tree))
        for row, source_tree, final_tree in zip(rows, source_trees, final_trees, strict=True)
    ]
    pair_data, aligner = _aligner(settings, batch.pair_data)
    added = sum(len(row.final.split()) for row in unpaired)
    dropped = sum(len((row.mt or "").split()) for row in unpaired)
    analysis = BatchAnalysis(edits=added + dropped, final_words=added)
    for sentence, row, three, links in zip(sentences, rows, sides, aligner.align(sides), strict=True):
        segment = AlignedSegment(*three, *links)
        segment = replace(segment, unknown=unknown_words(segment, row, pair_data.unknown, batch.has_marks))
        _measure(analysis, segment)
        if not (settings.drop_doubtful_parses and (segment.source.tree.doubtful or segment.final.tree.doubtful)):
            analysis.occurrences += [
                StoredOccurrence(
                    wording.identity(occurrence), row.number, round(occurrence.confidence, 3), wording.dump(occurrence)
                )
                for occurrence in map(sentence.in_segment, extract(segment, settings.kinds))
            ]
    return Spool(batch.segments.parent).put(analysis)


def _measure(analysis: BatchAnalysis, segment: AlignedSegment) -> None:
    def words(side: Side) -> Sequence[str]:
        return [spelling.form for spelling in side.spellings]

    analysis.edits += Levenshtein.distance(words(segment.mt), words(segment.final))
    analysis.final_words += len(segment.final)
    analysis.unknown_words += len(segment.unknown)


def _parsers(settings: AnalysisSettings) -> list[Parser]:
    choices = zip(settings.pair.split("-"), settings.parsers, settings.signatures, strict=True)
    engine = (settings.apertium, settings.apertium_folder)
    return [CachedParser(_parser(*each, *engine, settings.configs), settings.cache) for each in choices]


@lru_cache(maxsize=4)
def _parser(
    language: str, choice: str, signature: str, apertium: str | None, folder: Path | None, configs: Path
) -> Parser:
    return open_parser(language, choice, apertium_mode=apertium, apertium_folder=folder, configs=configs)


@lru_cache(maxsize=1)
def _aligner(settings: AnalysisSettings, path: Path) -> tuple[PairData, Aligner]:
    pair_data: PairData = unspool(path)
    source, target = vocabularies(settings.pair, settings.configs)
    function_words = counterparts(source, target, settings.configs)
    return pair_data, Aligner(source, target, pair_data.lexicon, function_words, pair_data.dictionary)
