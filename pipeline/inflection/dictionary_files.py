"""Which file gives a language its words and paradigms: a `.dix` if one is set, or else the engine's transducer."""

from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from pipeline.apertium import dix
from pipeline.apertium.modes import Mode, find_mode, language_code, mode_languages, program, same_language
from pipeline.apertium.pair_dictionaries import monolingual_dictionary
from pipeline.errors import EngineError, UsageError
from pipeline.inflection.induced import InducedDictionary
from pipeline.settings import PairSettings
from pipeline.system.cache import digest
from pipeline.system.files import read_bytes

OpenDictionary = dix.MonolingualDictionary | InducedDictionary


class DictionaryFile(NamedTuple):
    """A monolingual dictionary, in source or compiled."""

    path: Path
    kind: Literal["dix", "analyser", "generator"] = "dix"
    variant: str | None = None

    def open(self) -> OpenDictionary:
        """Read the dictionary, or reuse the last reading if the file has not changed."""
        if self.kind == "dix":
            return monolingual_dictionary(self.path, self.variant)
        try:
            status = self.path.stat()
        except OSError as error:
            raise EngineError(f"{self.path}: {error.strerror}. Install or build the pair again.") from error
        return _induced(self, status.st_mtime_ns, status.st_size)

    def content_key(self) -> str:
        return digest(read_bytes(self.path, "dictionary"), *filter(None, [self.variant]))

    def key(self) -> str:
        """Give a digest of its content and of the code that reads it."""
        if isinstance(dictionary := self.open(), InducedDictionary):
            return dictionary.key
        return digest(self.path, *filter(None, [self.variant]), *sorted(Path(dix.__file__).parent.glob("dix*.py")))


def dictionary_files(settings: PairSettings) -> dict[str, DictionaryFile]:
    """Give the dictionary of each side that has one."""
    return {side: files[0] for side in ("source", "target") if (files := files_of_side(settings, side))}


def files_of_side(settings: PairSettings, side: str) -> tuple[DictionaryFile, ...]:
    """Give a side's `.dix` and then its transducer. An engine that is gone, or that lt-proc does not run, has none."""
    path = settings.source_dix if side == "source" else settings.target_dix
    files = [DictionaryFile(path, variant=settings.variant)] if path else []
    if settings.apertium:
        with suppress(EngineError):
            files.append(_compiled(find_mode(settings.apertium, settings.apertium_folder), side))
    return tuple(files)


def has_paradigms(dictionary: OpenDictionary) -> bool:
    """Say whether a dictionary has paradigms to give. A list of whole forms has none."""
    return next(dictionary.members(), None) is not None or bool(dictionary.paradigms())


def file_of_mode(name: str, language: str, folder: Path | None) -> DictionaryFile:
    """Find a mode's analyser if it translates from the language, or its generator if it translates into it."""
    mode, languages = find_mode(name, folder), mode_languages(name) or (language, language)
    is_source, is_target = (same_language(each, language_code(language)) for each in languages)
    if not is_source and not is_target:
        raise UsageError(f"The Apertium mode {name} translates {'-'.join(languages)}, and has no {language} words.")
    return _compiled(mode, "source" if is_source else "target")


def _compiled(mode: Mode, side: str) -> DictionaryFile:
    stage = mode.analyser if side == "source" else mode.generator
    if program(stage) != "lt-proc":
        raise EngineError(f"{mode.name} runs {stage[0]}, and paradigms can be induced only from what lt-proc runs.")
    return DictionaryFile(Path(stage[-1]), "analyser" if side == "source" else "generator")


@lru_cache(maxsize=4)
def _induced(file: DictionaryFile, changed: int, size: int) -> InducedDictionary:
    return InducedDictionary(file.path, is_generator=file.kind == "generator")
