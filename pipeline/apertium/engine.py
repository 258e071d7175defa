"""An Apertium pair at work: translating texts, and looking words up in its compiled dictionaries."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from pipeline.apertium.batches import analyse_forms, run_batch, unit_each
from pipeline.apertium.modes import find_mode
from pipeline.apertium.stream import LexicalUnit, Reading, deformat, escape, reformat

logger = logging.getLogger(__name__)

Translation = tuple[str, tuple[str, ...]]


@dataclass(frozen=True, slots=True)
class TranslatedReading:
    """One analysis of a form, with the (lemma, tags) that the bilingual dictionary gives for it, if any."""

    lemma: str
    tags: tuple[str, ...]
    translations: tuple[Translation, ...]


class Engine:
    """An installed mode, or one in a folder that `apertium -d` runs."""

    def __init__(self, mode: str, folder: Path | None = None) -> None:
        self.mode = find_mode(mode, folder)

    @property
    def signature(self) -> str:
        return self.mode.signature

    def translate(self, texts: Sequence[str]) -> list[str]:
        """What `apertium MODE` gives for each text alone, with its `*`, `@` and `#` marks.

        A text on which Apertium crashes comes back untranslated, with a warning.
        """
        distinct = list(dict.fromkeys(texts))
        outputs = run_batch(self.mode.stages, [deformat(text) for text in distinct])
        translations = {}
        for text, output in zip(distinct, outputs, strict=True):
            if output is None:
                logger.warning("Apertium (%s) fails on %r, which stays untranslated.", self.mode.name, text[:80])
            translations[text] = text if output is None else reformat(output)
        return [translations[text] for text in texts]

    def lookup(self, forms: Iterable[str]) -> dict[str, tuple[TranslatedReading, ...]]:
        """The senses of each form, in the dictionary's own case. A phrase has some only if it is one unit.

        A contraction or a verb with clitics has the senses of its first word.
        """
        distinct = list(dict.fromkeys(forms))
        analysed = analyse_forms(self.mode.analyser, distinct)
        readings = [dict.fromkeys(analysis[0] for analysis in unit.analyses) if unit else {} for unit in analysed]
        asked = list(dict.fromkeys(reading for found in readings for reading in found))
        translated = unit_each(self.mode.bilingual, [f"^{reading}$" for reading in asked])
        senses = {reading: _sense(reading, unit) for reading, unit in zip(asked, translated, strict=True)}
        return {form: tuple(map(senses.__getitem__, found)) for form, found in zip(distinct, readings, strict=True)}

    def defaults(self, readings: Iterable[TranslatedReading]) -> dict[TranslatedReading, str | None]:
        """Give what lexical selection makes, out of context, of each reading that has several translations."""
        several = list(dict.fromkeys(each for each in readings if len(each.translations) > 1))
        streams = [f"^{escape(each.lemma)}{''.join(f'<{tag}>' for tag in each.tags)}$" for each in several]
        return dict(zip(several, run_batch([self.mode.bilingual, *self.mode.selection], streams), strict=True))


def _sense(reading: Reading, translated: LexicalUnit | None) -> TranslatedReading:
    targets = translated.analyses if translated else ()
    translations = ((" ".join(part.lemma for part in target), target[0].tags) for target in targets)
    return TranslatedReading(reading.lemma, reading.tags, tuple(dict.fromkeys(translations)))
