"""What a pair's engine and dictionaries already know."""

import hashlib
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property, lru_cache
from pathlib import Path

from pipeline.apertium.bilingual import BilingualDictionary, load_bilingual, source_is_right
from pipeline.apertium.dix import load_monolingual
from pipeline.apertium.dix_entries import MonolingualDictionary
from pipeline.apertium.engine import Engine, TranslatedReading
from pipeline.errors import InputError
from pipeline.settings import PairSettings
from pipeline.system.files import read_bytes

_VARIANT = re.compile(rb"""\s(?:alt|v[lr]?)=["']([^"']*)""")


class PairDictionaries:
    def __init__(self, pair: str, settings: PairSettings) -> None:
        self._pair, self._settings = pair, settings

    @cached_property
    def engine(self) -> Engine | None:
        return Engine(self._settings.apertium, self._settings.apertium_folder) if self._settings.apertium else None

    @property
    def signature(self) -> dict[str, str]:
        files = {name: path for name, path in self._settings if name.endswith("_dix") and path}
        hashes = {name: hashlib.sha256(read_bytes(path, "dictionary")).hexdigest() for name, path in files.items()}
        digests = {name: f"{path.name} {hashes[name][:16]}" for name, path in files.items()}
        digests |= {"variant": self._settings.variant} if self._settings.variant else {}
        return digests | ({"apertium": self.engine.signature} if self.engine else {})

    def consult(
        self,
        forms: Collection[str],
        lemmas: Callable[[str], Iterable[str]] = lambda form: (form,),
        readings: Mapping[str, Iterable[TranslatedReading]] | None = None,
    ) -> tuple[dict[str, set[str]], frozenset[str] | None]:
        """Look up each form's translations, and which forms are unknown: None where there is no dictionary to ask.

        `readings` are the engine's, if the caller has looked them up already.
        """
        translations: dict[str, set[str]] = {form: set() for form in forms}
        unknown = None
        if self.engine:
            for form, senses in (readings or self.engine.lookup(forms)).items():
                translations[form] = {lemma for sense in senses for lemma, _ in sense.translations}
            unknown = frozenset(form for form in forms if not translations[form])
        elif self._settings.source_dix:
            source = monolingual_dictionary(self._settings.source_dix, self._settings.variant)
            unknown = frozenset(form for form in forms if not source.knows(form))
        if self._bilingual:
            for form in forms:
                translations[form].update(
                    word for each in lemmas(form) for word, _ in self._bilingual.translations(each)
                )
        return translations, unknown

    @cached_property
    def _bilingual(self) -> BilingualDictionary | None:
        return bilingual_dictionary(self._pair, self._settings)


def monolingual_dictionary(path: Path, variant: str | None = None) -> MonolingualDictionary:
    """Read a monolingual `.dix` in one variant (`alt` or `v`), or reuse the last reading if the file is the same."""
    try:
        status = path.stat()
    except OSError as error:
        raise InputError(f"{path}: cannot read the dictionary: {error.strerror}") from error
    return _monolingual(path, variant, status.st_mtime_ns, status.st_size)


def bilingual_dictionary(pair: str, settings: PairSettings) -> BilingualDictionary | None:
    """Read the bilingual `.dix` in the pair's direction, as told by its name or else by the source dictionary."""
    if (path := settings.bilingual_dix) is None:
        return None
    if (reverse := source_is_right(path, *pair.split("-"))) is not None:
        return load_bilingual(path, reverse, settings.variant)
    sides = [load_bilingual(path, reverse, settings.variant) for reverse in (False, True)]
    if not settings.source_dix:
        return sides[0]  # With nothing to tell, the source is taken to be on the left.
    known = monolingual_dictionary(settings.source_dix, settings.variant)
    return max(sides, key=lambda side: sum(map(known.knows, side.entries)))


def variants_of(path: Path) -> set[str]:
    """Find the variants that a `.dix` file's entries name."""
    return {
        name for names in _VARIANT.findall(read_bytes(path, "dictionary")) for name in names.decode("latin-1").split()
    }


@lru_cache(maxsize=4)
def _monolingual(path: Path, variant: str | None, changed: int, size: int) -> MonolingualDictionary:
    return load_monolingual(path, variant=variant, alt=variant)
