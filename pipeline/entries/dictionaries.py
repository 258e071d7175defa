"""The dictionaries that entries are added to, whether compiled or in source."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Protocol

from pipeline.apertium.modes import Mode, Stage, find_mode
from pipeline.apertium.pair_dictionaries import bilingual_dictionary, monolingual_dictionary
from pipeline.apertium.stream import Reading
from pipeline.apertium.transducer import Transducer
from pipeline.entries.compiled_dictionaries import CompiledBilingual, CompiledLexicon
from pipeline.entries.lexemes import Lexeme, Tags
from pipeline.entries.patterns import Patterns
from pipeline.entries.source_dictionaries import SourceBilingual, SourceLexicon
from pipeline.errors import EngineError, UsageError
from pipeline.inflection.dictionary_files import DictionaryFile, files_of_side
from pipeline.settings import PairSettings

SideFiles = tuple[DictionaryFile, ...]


class WordSource(Hashable, Protocol):
    key: str
    """A digest of the content, or nothing if what is learnt from it is not worth caching."""
    is_empty: bool

    def readings(self, form: str) -> list[Reading]:
        """List the readings of a form in just this case. One with clitics counts only where there is no other."""

    def lexeme(self, head: str, pos: str, queue: str = "") -> Lexeme | None: ...


class Bilingual(Hashable, Protocol):
    key: str

    @property
    def patterns(self) -> Patterns: ...

    def translations(self, lemma: str, tags: Tags) -> tuple[int, list[str]]:
        """Find the longest matching entries: how many of the tags they name, and their right sides, default first."""


@dataclass(frozen=True, eq=False)
class Monolingual:
    """One language's dictionaries. `lexicon` has its words, and `files` the paradigms that suggestions name."""

    language: str
    lexicon: WordSource
    dix_lexicon: SourceLexicon
    files: SideFiles = ()


@dataclass(frozen=True)
class Dictionaries:
    source: Monolingual
    target: Monolingual
    bilingual: Bilingual
    mode: Mode | None = None
    """The engine that entries will run in, if there is one."""


def engine_mode(pair: str, settings: PairSettings) -> Mode:
    if not settings.apertium:
        raise UsageError(f"{pair} has no engine. Give it one with `lexglean init DIR --pair {pair} --apertium MODE`.")
    return find_mode(settings.apertium, settings.apertium_folder)


def dictionary_of(stage: Stage) -> Path:
    """Find the compiled dictionary that an `lt-proc` stage runs."""
    if Path(stage[0]).name != "lt-proc":
        raise EngineError(f"The mode runs {stage[0]}, and entries can be added only to dictionaries that lt-proc runs.")
    return Path(stage[-1])


def open_dictionaries(pair: str, settings: PairSettings) -> Dictionaries:
    """Open the engine's compiled dictionaries, or where the pair has no engine, its `.dix` sources."""
    if not settings.apertium:
        return source_dictionaries(pair, settings)
    mode = engine_mode(pair, settings)
    files = tuple(map(dictionary_of, (mode.analyser, mode.bilingual, mode.generator)))
    return replace(_from_engine(pair, files, mode.signature, _dix_lexicons(settings), _files(settings)), mode=mode)


def source_dictionaries(pair: str, settings: PairSettings, compiled: Dictionaries | None = None) -> Dictionaries:
    """Open the pair's `.dix` sources. `compiled` stands in for those that it lacks."""
    source, target = map(_from_dix, pair.split("-"), _dix_lexicons(settings), _files(settings))
    if compiled is None:
        return Dictionaries(source, target, SourceBilingual(bilingual_dictionary(pair, settings)))
    return Dictionaries(
        source if settings.source_dix else compiled.source,
        target if settings.target_dix else compiled.target,
        SourceBilingual(bilingual_dictionary(pair, settings)) if settings.bilingual_dix else compiled.bilingual,
        compiled.mode,
    )


def configured_sources(settings: PairSettings) -> Mapping[str, Path]:
    named = {"source": settings.source_dix, "target": settings.target_dix, "bilingual": settings.bilingual_dix}
    return {part: path for part, path in named.items() if path}


def _dix_lexicons(settings: PairSettings) -> tuple[SourceLexicon, SourceLexicon]:
    source, target = (
        path and monolingual_dictionary(path, settings.variant) for path in (settings.source_dix, settings.target_dix)
    )
    return _dix_lexicon(source, is_generator=False), _dix_lexicon(target, is_generator=True)


def _files(settings: PairSettings) -> tuple[SideFiles, SideFiles]:
    return files_of_side(settings, "source"), files_of_side(settings, "target")


# Each remembers what it has looked up, which makes a second preview quick.
_dix_lexicon = lru_cache(maxsize=4)(SourceLexicon)


@lru_cache(maxsize=4)
def _from_dix(language: str, lexicon: SourceLexicon, files: SideFiles) -> Monolingual:
    return Monolingual(language, lexicon, lexicon, files)


@lru_cache(maxsize=3)
def _from_engine(
    pair: str,
    files: tuple[Path, ...],
    signature: str,
    dix_lexicons: tuple[SourceLexicon, ...],
    sides: tuple[SideFiles, ...],
) -> Dictionaries:
    """Open an engine's dictionaries. `signature` only keys the cache."""
    analyser, translator, generator = map(Transducer, files)
    bilingual, (source, target) = CompiledBilingual(translator), pair.split("-")
    return Dictionaries(
        Monolingual(source, CompiledLexicon(analyser, is_generator=False), dix_lexicons[0], sides[0]),
        Monolingual(target, CompiledLexicon(generator, is_generator=True), dix_lexicons[1], sides[1]),
        bilingual,
    )
