"""What a written word may be, in Universal Dependencies terms: from Apertium's analyses, or guessed."""

import unicodedata
from functools import lru_cache
from typing import NamedTuple

import simplemma

from pipeline.apertium.stream import Reading
from pipeline.parsing.shallow.grammar import Grammar
from pipeline.parsing.shallow.tagging import Analysis

_SHORTEST_STEM = 2
_COMPOUNDING = {"n", "np", "adj", "vblex"}
_NOMINAL = ("Gender", "Number")


class Option(NamedTuple):
    lemma: str
    pos: str
    features: tuple[str, ...] = ()


class WordAnalyses:
    def __init__(self, language: str, grammar: Grammar) -> None:
        self._language = language
        self._grammar = grammar
        self.options = lru_cache(maxsize=1 << 16)(self._options)
        self.by_ending = lru_cache(maxsize=1 << 16)(self._by_ending)

    def _options(self, form: str, analyses: tuple[Analysis, ...]) -> tuple[Option, ...]:
        """Return what a word may be, the likeliest first. There is always at least one option."""
        if not any(map(str.isalnum, form)):
            if analyses and analyses[0][0].tags[0] == "gen":
                return (Option(form, "PART"),)
            punctuation = unicodedata.category(form[0]).startswith("P") and form not in "%‰#&@§"
            return (Option(form, "PUNCT" if punctuation else "SYM"),)
        if listed := self._grammar.words.get(form.lower()):
            analyses = (*listed, *analyses)
        if analyses:
            return tuple(dict.fromkeys(self._converted(form, analysis) for analysis in analyses))
        return self._guessed(form)

    def forced(self, form: str, present: Option, pos: str) -> Option:
        """The word as a part of speech that it is not known to have."""
        features = tuple(it for it in present.features if it.startswith(_NOMINAL))
        if pos == "PROPN":
            return Option(form, pos, features if present.pos in ("NOUN", "ADJ") else ())
        if {pos, present.pos} == {"AUX", "VERB"} or {pos, present.pos} == {"DET", "PRON"}:
            return present._replace(pos=pos)
        if {pos, present.pos} == {"NOUN", "ADJ"}:
            return Option(present.lemma, pos, features)
        return next((it for it in self.by_ending(form) if it.pos == pos), Option(form.lower(), pos))

    def _converted(self, form: str, analysis: Analysis) -> Option:
        analysis = _as_one_word(form, analysis)
        pos, features = self._tags(analysis[0])
        if pos == "ADP" and len(analysis) > 1:
            joined_pos, joined = self._tags(analysis[1])
            features = joined if joined_pos == "DET" else {"PronType": "Prs"} | joined
        lemma = analysis[0].head
        if pos == "PROPN":
            lemma = form
        elif lemma == "prpers" or " " in lemma:
            lemma = form.lower()
        elif "pron" in analysis[0].tags:
            lemma = self._dictionary_lemma(form.lower()) or lemma
        return Option(lemma, pos, tuple(f"{name}={features[name]}" for name in sorted(features, key=str.lower)))

    def _tags(self, reading: Reading) -> tuple[str, dict[str, str]]:
        pos, features = "X", {}
        category = reading.tags[0]
        keys = [key for tag in reading.tags for key in (tag, f"<{category}><{tag}>")]
        for key in (*keys, f"{reading.head.lower()}<{category}>"):
            for value in self._grammar.tags.get(key, "").split():
                name, is_feature, setting = value.partition("=")
                if is_feature:
                    features[name] = setting
                else:
                    pos = value
        return pos, {name: setting for name, setting in features.items() if setting}

    def _guessed(self, form: str) -> tuple[Option, ...]:
        if not any(map(str.isalpha, form)) or (form[0].isdigit() and form[-1].isdigit()):
            return (Option(form, "NUM", ("NumType=Card",)),)
        if "@" in form or "/" in form or form.startswith("www."):
            return (Option(form, "SYM"),)
        name = Option(form, "PROPN")
        if any(map(str.isupper, form[1:])) and not (form.isupper() and len(form) > 5 and form.isalpha()):
            return (name,)
        lower = form.lower()
        attested = self._dictionary_lemma(lower)
        options = self.by_ending(lower) or (Option(attested or lower, "NOUN"), Option(attested or lower, "ADJ"))
        options = _ordered_by_listed_lemma(options, lower, attested) if attested else self._ordered_if_unlisted(options)
        if form[0].isupper():
            return (*options, name) if attested or "-" in form else (name, *options)
        return options

    def _ordered_if_unlisted(self, options: tuple[Option, ...]) -> tuple[Option, ...]:
        """Order the guesses for a word that is not in the word list.

        A new word that could be a noun or an infinitive is a noun, and of rival verbs a listed one is likelier.
        """
        if "VerbForm=Inf" in options[0].features:
            return tuple(sorted(options, key=lambda it: it.pos != "NOUN"))
        if options[0].pos == "VERB":
            return tuple(sorted(options, key=lambda it: (it.pos != "VERB", self._dictionary_lemma(it.lemma) is None)))
        return options

    def _by_ending(self, form: str) -> tuple[Option, ...]:
        """What the longest listed ending makes of the word."""
        lower = form.lower()
        for cut in range(max(_SHORTEST_STEM, len(lower) - self._grammar.longest_ending), len(lower) + 1):
            if analyses := self._grammar.endings.get(lower[cut:]):
                readings = (analysis[0]._replace(head=lower[:cut] + analysis[0].head) for analysis in analyses)
                return tuple(self._converted(lower, (reading,)) for reading in readings)
        return ()

    def _dictionary_lemma(self, word: str) -> str | None:
        try:
            if simplemma.is_known(word, lang=self._language, low_memory=True):
                return simplemma.lemmatize(word, lang=self._language, low_memory=True).lower()
        except ValueError:  # simplemma lacks the language
            pass
        return None


def _as_one_word(form: str, analysis: Analysis) -> Analysis:
    """Give a compound that the analyser took apart (*see+hawens*) its last part's tags, and a lemma for the whole."""
    last = analysis[-1]
    if len(analysis) == 1 or not all(reading.tags[0] in _COMPOUNDING for reading in analysis):
        return analysis
    lower, head = form.lower(), last.head.lower()
    starts = (lower.rfind(head[:size], 1) for size in range(len(head), 0, -1))
    start = next((start for start in starts if start > 0), None)
    return (last._replace(head=lower[:start] + head if start else lower),)


def _ordered_by_listed_lemma(options: tuple[Option, ...], form: str, attested: str) -> tuple[Option, ...]:
    """Order the guesses for a word by the lemma that the word list has for it.

    The word list has one lemma a form, often a rare verb's, so it chooses among the verbs or among the rest.
    """
    verbs = [it for it in options if it.pos == "VERB" and it.lemma == attested]
    others = sorted((it for it in options if it.pos != "VERB"), key=lambda it: it.lemma != attested)
    if not verbs and all(it.lemma != attested for it in others):
        if options[0].pos == "VERB":
            verbs = [options[0]._replace(lemma=attested)]
        elif attested == form:
            others = [it._replace(lemma=form) for it in others]
    return (*verbs, *others) if options[0].pos == "VERB" else (*others, *verbs)
