"""Checks a model's lemmas against simplemma's word list, since dictionary entries are made of them.

Neither is enough alone. The model's rules invent words (*actúar*, *donant*), and the list has one lemma a form,
whatever its part of speech (*vacunas* gives *vacunar*).
"""

import re
import unicodedata
from collections.abc import Mapping
from functools import cached_property

from pipeline.corpus.lemma_list import word_list
from pipeline.parsing.tagging import Tagging

_VERBS = ("VERB", "AUX")
_SHORTEST_LEMMA = 2


class Lemmas:
    def __init__(self, language: str, tagging: Tagging) -> None:
        self._language = language
        self._tagging = tagging
        self._listed = word_list(language)

    def is_common(self, word: str) -> bool:
        return word.lower() in self._listed

    def is_name(self, word: str) -> bool:
        return word in self._listed and self._listed[word][0].isupper()

    def is_only_capitalised(self, word: str) -> bool:
        return word.istitle() and self.is_common(word) and not self.is_name(word)

    def checked(self, text: str, pos: str, proposed: str, relation: str) -> tuple[str, str]:
        """The lemma and part of speech of a word that the model took for `pos`, with the lemma `proposed`."""
        form = text.lower()
        # A lemma of several words lists the parts of a contraction, or a verb and its clitics.
        proposed = proposed.partition(" ")[0] or text
        if form in self._tagging.contractions and not text.isupper():
            return self._tagging.contractions[form], "ADP"
        if text[0].isdigit() or not any(map(str.isalpha, text)):
            return text, "NUM" if pos in ("NOUN", "PROPN") and text[-1].isdigit() else pos
        has_inner_capital = text[1:] != form[1:]
        if pos in ("PROPN", "X", "SYM") or (has_inner_capital and (pos == "NOUN" or form not in self._listed)):
            return _keeping_capitals(text, proposed), pos
        proposed = proposed.lower()
        if pos in ("NOUN", "ADJ") and self._is_surely_verb(form):
            pos = "VERB"
        if pos in _VERBS and self._tagging.infinitive:
            if infinitive := self.verb(form, proposed):
                return infinitive, pos
            if text.istitle() and form not in self._listed and (self.is_name(text) or relation != "ROOT"):
                return text, "PROPN"
            if infinitive := self._unlisted_verb(form):
                return infinitive, pos
            pos = "ADJ" if relation == "amod" else "NOUN"
        if pos in ("NOUN", "ADJ") and "NOUN" in self._tagging.endings:
            singular = self._singular(form)
            return self._masculine(singular) if pos == "ADJ" else singular, pos
        listed = self._listed.get(form)
        if pos == "NOUN" and listed == form:
            return form, pos
        if proposed not in self._listed and (listed or pos not in ("NOUN", "ADJ", *_VERBS)):
            return listed.lower() if listed and listed.isalpha() else form, pos
        return proposed, pos

    def verb(self, form: str, proposed: str) -> str | None:
        """The listed infinitive of `form`, if it has one. Between two (*salir*, *salar*), the commoner."""
        # Where the list has *muestra* only as a noun, the ending that makes *muestran* of it leads to the verb.
        host = self._without_clitics(form)
        relatives = (form, host, *self._candidates(host or form, "VERB"))
        listed = next(filter(None, map(self._listed_verb, relatives)), None)
        if proposed == listed or not self._is_infinitive(proposed) or self._listed.get(proposed) != proposed:
            return listed
        return max(listed, proposed, key=lambda verb: self._frequencies.get(verb, 0.0)) if listed else proposed

    def imperative(self, form: str) -> str | None:
        """The verb of a form that looks like an order, and that is not listed as any other word."""
        is_other_word = self._listed.get(form) != form and not self._listed_verb(form)
        return self.verb(form, form) if _matches(self._tagging.imperative, form) and not is_other_word else None

    def _listed_verb(self, form: str) -> str | None:
        """Return the infinitive that the word list gives for a form, if it gives one.

        The list files some forms under a reflexive infinitive, as *lávese* under *lavarse*.
        """
        lemma = self._listed.get(form, "")
        return next(filter(self._is_infinitive, (lemma, self._without_clitics(lemma) if lemma != form else "")), None)

    def _unlisted_verb(self, form: str) -> str | None:
        candidates = [] if form in self._listed else self._candidates(self._without_clitics(form) or form, "VERB")
        return next(filter(self._is_infinitive, candidates), None)

    def _singular(self, form: str) -> str:
        listed = self._listed.get(form, "")
        candidates = self._candidates(form, "NOUN")
        if listed == form or not candidates:
            return form
        if listed in candidates or _unaccented(listed) in [
            _unaccented(it) for it in candidates if it not in self._listed
        ]:
            return listed
        # *fusil* is a lemma, where *fusile* is only a form of *fusilar*.
        return max(candidates, key=lambda it: (self._listed.get(it) == it, it in self._listed))

    def _masculine(self, form: str) -> str:
        listed = self._listed.get(form)
        candidates = self._candidates(form, "ADJ")
        if listed is None:
            return candidates[0] if candidates else form
        if not candidates and listed.startswith(form) and not self._is_infinitive(listed):
            return listed
        known = [candidate for candidate in candidates if candidate != form and candidate in self._listed]
        if listed == form:
            # *realisto* is listed too, as a form of a verb that nobody uses.
            known = [it for it in known if self._listed[it] == it or it in self._frequencies]
        return max(known, key=lambda it: it == listed, default=form)

    def _is_surely_verb(self, form: str) -> bool:
        listed = self._listed.get(form, form)
        if listed != form and _matches(self._tagging.finite_verb, form):
            return bool(self._listed_verb(form))
        host = self._without_clitics(form)
        if form in self._listed:
            # *lávese* has an accent that only a clitic explains. *pétalo* has one too, but it has a plural.
            is_noun = f"{form}s" in self._listed if listed == form else not self._listed_verb(form)
            if is_noun or host in form:
                return False
        return bool(host and self.verb(host, host))

    def _without_clitics(self, form: str) -> str:
        """The verb without its clitics, and without the accent that they put on it."""
        found = re.fullmatch(self._tagging.verb_with_clitics, form)
        if not found or not found.lastindex:
            return ""
        host = found[found.lastindex]
        return host if self._listed.get(host) == host and self._is_infinitive(host) else _unaccented(host)

    def _is_infinitive(self, word: str) -> bool:
        return _matches(self._tagging.infinitive, word)

    def _candidates(self, form: str, pos: str) -> list[str]:
        fitting = (rule for rule in self._tagging.endings.get(pos, ()) if form.endswith(rule[0]))
        made = (form.removesuffix(ending) + replacement for ending, replacement in fitting)
        return [word for word in made if len(word) >= _SHORTEST_LEMMA]

    @cached_property
    def _frequencies(self) -> Mapping[str, float]:
        from wordfreq import get_frequency_dict

        try:
            return get_frequency_dict(self._language, "small")
        except LookupError:
            return {}


def _matches(pattern: str, word: str) -> bool:
    return bool(pattern and re.search(pattern, word))


def _keeping_capitals(text: str, proposed: str) -> str:
    """A name is its own lemma, and so is an acronym but for its plural: *PCRs* gives *PCR*."""
    is_plural_acronym = text[:-1].isupper() and text[-1].islower() and proposed.lower() == text[:-1].lower()
    return text[:-1] if is_plural_acronym else text


def _unaccented(word: str) -> str:
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", word).replace("\N{COMBINING ACUTE ACCENT}", ""))
