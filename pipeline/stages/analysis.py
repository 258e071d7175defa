"""The work on one batch of segments: parse, align, extract. It runs in a worker, and touches no database."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from extractors.catalogue import extract
from extractors.findings import Kind
from extractors.segment import AlignedSegment, Side
from pipeline.alignment.aligner import Aligner
from pipeline.alignment.lexical import counterparts
from pipeline.corpus.vocabulary import vocabularies
from pipeline.parsing import CachedParser, Parser, open_parser
from pipeline.stages.records import Analysis, Briefing, Sighting, StoredSegment
from pipeline.stages.spool import Spool, take
from pipeline.stages.unknown_words import unknown_words
from pipeline.store import wording


@dataclass(frozen=True)
class Tools:
    """How a pair is analysed. A worker keeps the models that it has loaded for equal tools."""

    pair: str
    parsers: tuple[str, str]
    signatures: tuple[str, str]
    apertium: str | None
    configs: Path
    cache: Path
    kinds: tuple[Kind, ...]
    drop_doubtful_parses: bool


@dataclass(frozen=True)
class Batch:
    """A unit of work, small enough to send anywhere that sees the workspace's folder."""

    tools: Tools
    segments: Path
    has_marks: bool
    briefing: Path | None = None


def work_on(batch: Batch) -> Path | None:
    """With no briefing yet, only parse into the cache. With one, analyse, and give the path of the `Analysis`."""
    tools = batch.tools
    rows: list[StoredSegment] = [row for row in take(batch.segments) if row.mt is not None]
    source_parser, final_parser = _parsers(tools)
    source_trees = source_parser.parse([row.source for row in rows])
    final_trees = final_parser.parse([row.final for row in rows])
    if batch.briefing is None:
        return None
    source, target = vocabularies(tools.pair, tools.configs)
    sides = [
        (source.side(source_tree), target.unparsed_side(row.mt or ""), target.side(final_tree))
        for row, source_tree, final_tree in zip(rows, source_trees, final_trees, strict=True)
    ]
    briefing, aligner = _briefed(tools, batch.briefing)
    analysis = Analysis()
    for row, three, links in zip(rows, sides, aligner.align(sides), strict=True):
        segment = AlignedSegment(*three, *links)
        segment = replace(segment, unknown=unknown_words(segment, row, briefing.unknown, batch.has_marks))
        _measure(analysis, segment)
        if not (tools.drop_doubtful_parses and (segment.source.tree.doubtful or segment.final.tree.doubtful)):
            analysis.sightings += [
                Sighting(wording.identity(finding), row.number, round(finding.confidence, 3), wording.dump(finding))
                for finding in extract(segment, tools.kinds)
            ]
    return Spool(batch.segments.parent).put(analysis)


def _measure(analysis: Analysis, segment: AlignedSegment) -> None:
    def words(side: Side) -> Sequence[str]:
        return [spelling.form for spelling in side.spellings]

    analysis.edits += Levenshtein.distance(words(segment.mt), words(segment.final))
    analysis.final_words += len(segment.final)
    analysis.unknown_words += len(segment.unknown)


def _parsers(tools: Tools) -> list[Parser]:
    choices = zip(tools.pair.split("-"), tools.parsers, tools.signatures, strict=True)
    return [CachedParser(_parser(*each, tools.apertium, tools.configs), tools.cache) for each in choices]


@lru_cache(maxsize=4)
def _parser(language: str, choice: str, signature: str, apertium: str | None, configs: Path) -> Parser:
    return open_parser(language, choice, apertium_mode=apertium, configs=configs)


@lru_cache(maxsize=1)
def _briefed(tools: Tools, path: Path) -> tuple[Briefing, Aligner]:
    briefing: Briefing = take(path)
    source, target = vocabularies(tools.pair, tools.configs)
    function_words = counterparts(source, target, tools.configs)
    return briefing, Aligner(source, target, briefing.lexicon, function_words, briefing.dictionary)
