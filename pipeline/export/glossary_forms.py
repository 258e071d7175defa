"""A term as its lemma, for a service that inflects, and in each of its forms, for one that matches exactly."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path

import configs
from extractors.occurrences import Phrase
from extractors.segment import NOUNS
from pipeline.corpus.lemma_list import word_list
from pipeline.corpus.vocabulary import vocabulary

Line = tuple[str, str]
"""A source and a target, as a glossary has them."""

_WORD = re.compile(r"\w+(?:[-.]\w+)*['’]?|\S")
# How common a plural must be beside its singular. Below the first, it is that of a mass noun: *equipments*.
_REGULAR, _IRREGULAR = 0.015, 0.3


class NounForms:
    """Puts the noun phrases of one language in the singular and the plural. A name stays as it is."""

    def __init__(self, language: str, folder: Path | None) -> None:
        self._vocabulary, self._listed = vocabulary(language, folder), word_list(language)
        self._endings: list[list[str]] = configs.language(language, folder).get("words", {}).get("plurals", [])
        self._is_head_last = self._vocabulary.grammar.has_noun_compounds

    def singular(self, phrase: Phrase) -> str:
        """Give the phrase's text with its noun, and the words that agree with it, in the singular."""
        places = self._agreeing(phrase)
        if not places or self._singular(places[0][0]) == places[0][0]:
            return phrase.text
        return _replaced(phrase.text, {word: self._singular(word[0]) for word in places})

    def plural(self, phrase: Phrase) -> str | None:
        """Give the phrase's text in the plural, or None if it has none in common use."""
        places = self._agreeing(phrase)
        if not places:
            return None
        if self._singular(places[0][0]) != places[0][0]:
            return phrase.text
        plurals = {word: plural for word in places if (plural := self._plural(word[0]))}
        return _replaced(phrase.text, plurals) if len(plurals) == len(places) else None

    def _head(self, phrase: Phrase) -> int:
        """Find the head by its place where the phrase has only nouns and their modifiers, since parsers misplace it."""
        words = phrase.words
        parsed = max(range(len(words)), key=lambda place: (words[place].is_content, words[place].head == -1))
        nouns = [place for place in _first_run(phrase) if words[place].pos in NOUNS]
        return nouns[-1 if self._is_head_last else 0] if nouns and words[parsed].pos in NOUNS else parsed

    def _agreeing(self, phrase: Phrase) -> list[re.Match[str]]:
        """Find in the text the head of a common noun's phrase, and then the words that take its number."""
        words, head, written = phrase.words, self._head(phrase), list(_WORD.finditer(phrase.text))
        is_list = any(word.pos == "CCONJ" for word in words)
        if len(written) != len(words) or is_list or not _is_ordinary(written[head][0]):
            return []
        if words[head].pos != "NOUN" and not (words[head].pos == "PROPN" and written[head][0].islower()):
            return []
        if head and not self._is_head_last:
            # An adjective may have a form of its own before a noun: *gran empresa*, *nouvel article*.
            return []
        run = _first_run(phrase)
        others = [
            written[place]
            for place, word in enumerate(words)
            if place != head and word.is_content and (place in run or word.head == head)
            if word.pos in {"ADJ", "VERB"} or (place in run and self._singular(word.form) != word.form)
            if _is_ordinary(word.form) and not self._is_head_last
        ]
        return [written[head], *others]

    def _singular(self, word: str) -> str:
        return _cased(self._vocabulary.entry(word).spelling.singular, word)

    def _plural(self, word: str) -> str | None:
        form = word.lower()
        if self._singular(form) != form:
            return word
        rules = sorted(self._endings, key=lambda rule: -len(rule[1]))
        regular = [form.removesuffix(old) + new for new, old in rules if form.endswith(old)]
        if not (usage := self._frequencies.get(form)):
            # A rare word follows the rules: by the one that the word list bears out, or else by the closest.
            guess = next((each for each in regular if each != form and each in self._listed), (*regular, None)[0])
            return guess and _cased(guess, word)
        # A longer word may gain or lose an accent: *exámenes*, *intereses*.
        spelt = {_bare(each) for each in regular} | {_bare(form) + "es"}
        needed = {each: _REGULAR if _bare(each) in spelt else _IRREGULAR for each in self._forms.get(form, ())}
        needed |= {each: _REGULAR for each in regular if each != form}
        shares = {each: self._frequencies.get(each, 0) / usage for each in needed}
        found = [each for each in needed if shares[each] >= needed[each]]
        best = min(found, key=lambda each: (needed[each], -shares[each]), default=form if form in regular else None)
        return best and _cased(best, word)

    @cached_property
    def _frequencies(self) -> Mapping[str, float]:
        import wordfreq

        language = self._vocabulary.language
        return (
            wordfreq.get_frequency_dict(language)
            if self._endings and language in wordfreq.available_languages()
            else {}
        )

    @cached_property
    def _forms(self) -> dict[str, list[str]]:
        """The commoner forms of each lemma, other than itself."""
        found = defaultdict(list)
        for form, frequency in self._frequencies.items():
            if frequency >= 1e-6 and (lemma := self._listed.get(form, form)) != form:
                found[lemma].append(form)
        return found


def lemma_line(source: Phrase, target: Phrase, nouns: tuple[NounForms, NounForms]) -> Line:
    """Give a term in the singular. One that needs its plural on one side stays so: *pruebas*, *evidence*."""
    singular = nouns[0].singular(source), nouns[1].singular(target)
    is_plural = singular[0] != source.text and singular[1] != target.text
    # A phrase is cited as one sentence had it, where the translator may have changed the number.
    is_countable = len(source.words) > 1 and nouns[0].plural(source) and nouns[1].plural(target)
    return singular if is_plural or is_countable else (source.text, target.text)


def form_lines(source: Phrase, target: Phrase, nouns: tuple[NounForms, NounForms], seen: Iterable[Line]) -> list[Line]:
    """Give a term's forms, its lemma first: a noun's two numbers, those `seen` in the jobs, and each with a capital.

    A verb or an adjective has only the forms seen, each with its commonest translation. A source form comes once.
    """
    lemma, cited = lemma_line(source, target, nouns), (source.text, target.text)
    lines = [lemma]
    is_same_number = lemma != cited or cited == (nouns[0].singular(source), nouns[1].singular(target))
    if is_same_number and (ours := nouns[0].plural(source)) and (theirs := nouns[1].plural(target)):
        lines.append((ours, theirs))
    lines.append(cited)
    met = [line for line, _ in Counter(_in_running_text(line, cited) for line in seen).most_common()]
    lines += [line for line in met if line[0][0].islower()]
    lines += [(_capitalised(ours), _capitalised(theirs)) for ours, theirs in lines if ours[0].islower()]
    first: dict[str, str] = {}
    for ours, theirs in lines + met:
        is_heading = ours[1:] != ours[1:].lower() and cited[0].islower()
        first.setdefault(ours, _capitalised(first.get(ours.lower(), theirs)) if is_heading else theirs)
    return list(first.items())


def _in_running_text(line: Line, cited: Line) -> Line:
    """Take off the capital that either side had only because it opened a sentence."""
    ours, theirs = line
    if cited[0][0].islower() and ours[1:].islower():
        ours = ours.lower()
    if ours[0].islower() and (cited[1][0].islower() or cited[0][0].isupper()) and _is_ordinary(theirs.split()[0]):
        theirs = theirs[0].lower() + theirs[1:]
    return ours, theirs


def _first_run(phrase: Phrase) -> range:
    """Give the places of the words before the first function word."""
    return range(next((place for place, word in enumerate(phrase.words) if not word.is_content), len(phrase.words)))


def _replaced(text: str, words: Mapping[re.Match[str], str]) -> str:
    for found in sorted(words, key=re.Match.start, reverse=True):
        text = text[: found.start()] + words[found] + text[found.end() :]
    return text


def _is_ordinary(word: str) -> bool:
    return word.replace("-", "").isalpha() and word[1:].islower()


def _cased(word: str, model: str) -> str:
    return _capitalised(word) if model[0].isupper() else word


def _capitalised(text: str) -> str:
    """Give the text as it opens a sentence. A word with a capital inside, as *mRNA*, keeps its small letter."""
    first = text.split()[0]
    return text[0].upper() + text[1:] if first == first.lower() else text


def _bare(word: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFD", word) if not unicodedata.combining(letter))
