"""`Paradigms`: the engine as its users see it."""

import logging
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from threadpoolctl import threadpool_limits

import configs as profiles
import paradigms
from paradigms.calibrated import Calibrated
from paradigms.candidates import Candidate
from paradigms.corpus import Corpus
from paradigms.grouping import FormGroup, group_forms
from paradigms.hints import Hints
from paradigms.interview import Interview
from paradigms.language import Language
from paradigms.published.methods import NAMES, Published
from pipeline.errors import InputError, UsageError
from pipeline.inflection.dictionary_files import DictionaryFile, OpenDictionary, file_of_mode
from pipeline.inflection.speaker_texts import WordedInquiry, speaker_texts
from pipeline.inflection.word_lists import base_language, general_counts, lines_of
from pipeline.system.cache import cached, digest
from pipeline.system.files import read_bytes

METHODS = ("default", *NAMES)

log = logging.getLogger(__name__)


class Paradigms:
    """Finds the stem and the paradigm of a word that a dictionary lacks."""

    def __init__(
        self,
        dictionary: OpenDictionary,
        method: Calibrated | Published,
        language: Language,
        texts: dict[str, str] | None = None,
    ) -> None:
        self.dictionary = dictionary
        self._method, self._language, self._texts = method, language, texts or speaker_texts("en")

    @classmethod
    def load(
        cls,
        dix_path: Path | str,
        language: str,
        corpus: Iterable[Path | str] | Path | str = (),
        method: str = "default",
        configs: Path | None = None,
    ) -> "Paradigms":
        """Load the engine for a `.dix` or `.metadix` file.

        `corpus` names plain-text files in the language, a sentence a line. `configs` is a workspace's folder of
        profiles. The first call for a dictionary and corpus fits the method, which takes seconds; later calls read the
        cache. So give `corpus` only text that seldom changes, and pass what changes with each job as `counts=`.
        """
        return cls.from_file(DictionaryFile(Path(dix_path)), language, corpus, method, configs)

    @classmethod
    def from_apertium(
        cls,
        mode: str,
        language: str,
        corpus: Iterable[Path | str] | Path | str = (),
        method: str = "default",
        configs: Path | None = None,
        *,
        folder: Path | str | None = None,
    ) -> "Paradigms":
        """Load the engine for either language of an installed mode, or of one that `apertium -d FOLDER` runs.

        The paradigms are induced from the mode's analyser for its source language, and from its generator for its
        target language. The other arguments are those of `load`.
        """
        file = file_of_mode(mode, language, Path(folder) if folder else None)
        return cls.from_file(file, language, corpus, method, configs)

    @classmethod
    def from_file(
        cls,
        file: DictionaryFile,
        language: str,
        corpus: Iterable[Path | str] | Path | str = (),
        method: str = "default",
        configs: Path | None = None,
    ) -> "Paradigms":
        """Load the engine for a dictionary of any kind. The other arguments are those of `load`."""
        if method not in METHODS:
            raise UsageError(f"There is no method '{method}'. Choose one of: {', '.join(METHODS)}.")
        if method == "id3-hmm" and not corpus:
            raise UsageError("The method id3-hmm learns from running text. Give it a corpus.")
        code = base_language(language)
        facts = Language.from_profile(profiles.language(language, configs) or profiles.language(code, configs))
        dictionary = file.open()
        paths = [Path(corpus)] if isinstance(corpus, Path | str) else [Path(path) for path in corpus]
        texts = {path: read_bytes(path, "corpus") for path in paths}

        def fit() -> Calibrated | Published:
            if not any("<" in row.analysis for each in dictionary.paradigms() for row in dictionary.table(*each)):
                raise InputError(f"{file.path}: there is no paradigm to give a word. Is this a monolingual dictionary?")
            log.info("Learning the paradigms of %s. This is done once.", file.path)
            text = Corpus(line for path, content in texts.items() for line in lines_of(path, content))
            # The matrices are small, so more threads only get in each other's way.
            with threadpool_limits(1):
                if method == "default":
                    return Calibrated(dictionary, text, general_counts(code))
                return Published(method, dictionary, text, {} if text.counts else general_counts(code))

        sources = [*Path(paradigms.__file__).parent.rglob("*.py"), Path(__file__).with_name("word_lists.py")]
        key = digest(file.key(), code, method, version("wordfreq"), *texts.values(), *sorted(sources))
        return cls(dictionary, cached("paradigms", key, fit), facts, speaker_texts(code, configs))

    def guess(
        self,
        word: str,
        context: str | None = None,
        *,
        pos: str | None = None,
        features: str | None = None,
        forms: Iterable[str] = (),
        translation: Candidate | Sequence[str] | str | None = None,
        counts: Mapping[str, int] | None = None,
        limit: int | None = 5,
    ) -> list[Candidate]:
        """Give the likeliest candidates, best first, with no question asked. Empty if no paradigm fits.

        context: the sentence that the word was met in.
        pos, features: the parser's UPOS and features, such as "NOUN" and "Gender=Fem|Number=Plur".
        forms: other forms of this same word.
        translation: its translation's candidate, lexical tags (`("n", "f")`) or paradigm name (`"house__n"`).
        counts: further corpus evidence, as occurrences by lower-case form. Only looked into, never copied.
        """
        hints = _hints(context, pos, features, forms, translation, counts)
        return self._method.guess(self.dictionary, _tidy(word), hints, limit)

    def interview(
        self,
        word: str,
        context: str | None = None,
        *,
        pos: str | None = None,
        features: str | None = None,
        forms: Iterable[str] = (),
        translation: Candidate | Sequence[str] | str | None = None,
        counts: Mapping[str, int] | None = None,
        answers: Iterable[Mapping[str, object]] = (),
    ) -> Interview:
        """Open an interview about the word, with the evidence that `guess` takes.

        `answers` resumes from a stored `Interview.answers`. Pass one speaker's to get that speaker's next question,
        and several speakers' joined to get the candidates by all of them.
        """
        word, hints = _tidy(word), _hints(context, pos, features, forms, translation, counts)
        inquiry = self._method.inquiry(self.dictionary, word, hints, self._language)
        return Interview(word, WordedInquiry(inquiry, word, self._texts), answers)

    def group(
        self, words: Iterable[str] | Mapping[str, Hints], *, counts: Mapping[str, int] | None = None, limit: int = 5
    ) -> list[FormGroup]:
        """Gather the forms of new words into one `FormGroup` (.lemma, .forms, .candidates) for each word.

        `words` may map each form to its `Hints(context=..., pos=..., features=..., translation=("n", "f"))`.
        This does the work of `guess` for every form, so there is no need to call both.
        """
        given = dict(words) if isinstance(words, Mapping) else dict.fromkeys(words, Hints())
        seen = {form.lower(): 1 for form in given} | dict(counts or {})

        def guess(form: str, others: Sequence[str]) -> list[Candidate]:
            hints = replace(given[form], forms=(*given[form].forms, *others), counts=seen)
            return self._method.guess(self.dictionary, _tidy(form), hints, max(limit, 10))

        return [replace(group, candidates=group.candidates[:limit]) for group in group_forms(given, guess)]


def _tidy(word: str) -> str:
    return unicodedata.normalize("NFC", word.strip())


def _hints(
    context: str | None,
    pos: str | None,
    features: str | None,
    forms: Iterable[str],
    translation: Candidate | Sequence[str] | str | None,
    counts: Mapping[str, int] | None,
) -> Hints:
    if isinstance(translation, Candidate):
        translation = translation.tags
    elif isinstance(translation, str):
        translation = translation.rpartition("__")[2].split("_") if translation else ()
    others = tuple(map(_tidy, [forms] if isinstance(forms, str) else forms))
    return Hints(context, pos, features, others, tuple(translation or ()), {} if counts is None else counts)
