"""A suggestion as entries: its words, what translates what, and where."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from extractors.occurrences import EntryType, Kind, Phrase, Word
from pipeline.entries.defaults import Precedence, precedences
from pipeline.entries.dictionaries import Dictionaries
from pipeline.entries.exceptions import Exemption, exemptions
from pipeline.entries.grammar import grammar_of
from pipeline.entries.kin import kin_of
from pipeline.entries.left_out import NO_TARGET, LeftOut
from pipeline.entries.lexemes import NOUNS, VERBS, Inexpressible, Lexeme, Tags, tag_text
from pipeline.entries.multiwords import as_one_word, fixed, head_of, inflecting, written
from pipeline.entries.requests import EntryRequest
from pipeline.entries.senses import Sense, sense_of
from pipeline.entries.word_class import likeliest_class
from pipeline.entries.words import TaggedLexeme, WordLookup, classes_like, classes_of, feature, is_acronym

_OPEN = (*NOUNS, *VERBS, "adj", "adv", "preadv")
_NUMBERS = frozenset({"sg", "pl"})
_LONGEST = 120
_GAPS = {Kind.VERB_OBJECT: 3, Kind.BOUND_PREPOSITION: 1}


class Slot(NamedTuple):
    """A word of a selection rule: the lemmas that it may have been given, and the translation to select."""

    lemmas: tuple[str, ...]
    sense: Sense


@dataclass(frozen=True)
class Entry:
    """A suggestion as the translations that it needs. With no `context`, its one sense holds everywhere."""

    request: EntryRequest
    senses: tuple[Sense, ...]
    context: tuple[Slot, ...] = ()
    precedence: Precedence | None = None
    """Where the rule runs that makes it the default, if the engine has other translations of the word."""
    exemptions: tuple[Exemption, ...] = ()
    kin: tuple[Sense, ...] = ()
    """The same default for other words of the dictionary, which are the same word to a reader."""

    @property
    def gap(self) -> int:
        """How many words may stand between those of the context."""
        return _GAPS.get(self.request.occurrence.kind, 2)

    @property
    def words(self) -> list[Lexeme]:
        """The source words that a text must have for the entry to matter."""
        return [sense.source for sense in self.senses]


def plan(requests: Iterable[EntryRequest], dictionaries: Dictionaries) -> tuple[list[Entry], list[LeftOut]]:
    """Turn each request into an entry, or give the reason why none can express it."""
    entries, left_out = [], []
    for request in requests:
        try:
            entry = _Planner(request, dictionaries).entry()
            entries.append(replace(entry, exemptions=tuple(exemptions(request, entry.words[0], dictionaries))))
        except Inexpressible as why:
            left_out.append(request.left_out(str(why)))
    return _with_precedences(entries, dictionaries), left_out


def _with_precedences(entries: list[Entry], dictionaries: Dictionaries) -> list[Entry]:
    units = {}
    for place, entry in enumerate(entries if dictionaries.mode else ()):
        sense = entry.senses[0]
        tags = sense.seen_tags
        depth, olds = dictionaries.bilingual.translations(sense.source.lemma, tags)
        if olds and not entry.context:
            new = sense.target.lemma + tag_text(sense.tags()[tags])
            units[place] = [sense.source.lemma + tag_text(tags), new, *(old + tag_text(tags[depth:]) for old in olds)]
    found = precedences(dictionaries.mode, list(units.values())) if dictionaries.mode and units else []
    by_place = dict(zip(units, found, strict=True))
    return [replace(entry, precedence=by_place.get(place)) for place, entry in enumerate(entries)]


class _Planner:
    def __init__(self, request: EntryRequest, dictionaries: Dictionaries) -> None:
        if request.occurrence.target is None:
            raise Inexpressible(NO_TARGET)
        self.request, self.kind = request, request.occurrence.kind
        self.grammar = grammar_of(dictionaries)
        self.source, self.target = request.occurrence.source, request.occurrence.target
        for phrase in (self.source, self.target):
            _check(phrase)
        items = {side: [item for item in request.paradigms if item["side"] == side] for side in ("source", "target")}
        self.ours = WordLookup(dictionaries.source, items["source"], [ours for ours, _ in request.occurrences])
        self.theirs = WordLookup(dictionaries.target, items["target"], [theirs for _, theirs in request.occurrences])

    def entry(self) -> Entry:
        if self.kind is Kind.ARTICLE:
            return Entry(self.request, (self._article(),))
        wanted = self.request.entry_type
        if wanted == EntryType.TU and len(self.source.words) == 1:
            raise Inexpressible("A TU needs a second word as its context. Add one to the source, or make it a word.")
        is_verbal = self.source.words[head_of(self.source)].pos in ("VERB", "AUX")
        if len(self.source.words) > 1 and (wanted == EntryType.TU or (wanted == EntryType.AU and is_verbal)):
            try:
                return self._selection()
            except Inexpressible:
                if not self._is_adjacent:
                    raise
        if len(self.source.spans) > 1:
            raise Inexpressible("Its words stand apart, so they cannot be one multiword. It needs a transfer rule.")
        sense = self._sense(self.source, self.target, self.request.occurrence.links)
        kin = kin_of(sense, "".join(written(self.source)), self.ours, self.theirs)
        return Entry(self.request, (sense,), kin=tuple(kin))

    @property
    def _is_adjacent(self) -> bool:
        """A multiword would lose the article or the adjective that stood among the target's words."""
        gaps_matter = self.kind in (Kind.VERB_OBJECT, Kind.ADJECTIVE_NOUN) and len(self.target.spans) > 1
        return len(self.source.spans) < 2 and self.kind is not Kind.SUBJECT_VERB and not gaps_matter

    def _sense(self, source: Phrase, target: Phrase, links: Iterable[tuple[int, int]]) -> Sense:
        head = head_of(source)
        linked = [there for here, there in links if here == head]
        ours = self._source(source, head, target.words[head_of(target, (), linked)])
        classes = classes_like(ours.lexeme.pos)
        their_head = head_of(target, classes, linked)
        theirs = self._target(target, their_head, classes, source.words[head])
        have_number = _shows_number(ours) and _shows_number(theirs)
        numbers = self._numbers(source, head, target, their_head) if have_number else ()
        return sense_of(ours, theirs, self.grammar, numbers)

    def _source(self, phrase: Phrase, head: int, translation: Word) -> TaggedLexeme:
        word = as_one_word(phrase, head)
        chosen = self.ours.choice(phrase.words[head])
        classes = classes_like(chosen.pos) if chosen else classes_of(word)
        # The lemma of a form that the engine does not know may be known all the same.
        if known := self.ours.known(word, classes, by_lemma=self.kind is not Kind.NOT_FOUND):
            return known
        if len(phrase.words) > 1:
            return self._multiword(self.ours, phrase, head, classes)
        others = tuple(each.tags[0] for each in self.ours.readings(word.form) if each.tags[0] in _OPEN)
        for pos in () if chosen else others:
            is_likelier = pos in classes_of(translation) or classes[0] not in classes_of(translation)
            fits = is_likelier and self.theirs.known(translation, classes_like(pos), by_lemma=False)
            if fits and (known := self.ours.known(word, (pos,))):
                return known
        if classes[0] not in _OPEN:
            raise Inexpressible(f"'{word.form}' is a function word, which the transfer rules must know by name.")
        is_given = chosen or (self.request.has_own_words and word.pos == translation.pos)
        if not is_given and (pos := likeliest_class(word, translation, self.ours, self.theirs)) != word.pos:
            word = word._replace(pos=pos, features="")
            classes = classes_of(word)
        return self.ours.new(word, classes)

    def _target(self, phrase: Phrase, head: int, classes: Tags, source: Word) -> TaggedLexeme:
        word = as_one_word(phrase, head)
        if classes[0] == "np" and word.pos == "PROPN" and word.form[0].isupper() and not is_acronym(word.form):
            # A name is not the common noun that it is spelled like.
            classes = ("np",)
        elif classes[0] in NOUNS:
            classes = classes_of(word) if word.pos in ("NOUN", "PROPN") else NOUNS
        known = self.theirs.known(word, classes)
        # A generator may have a lemma only in words that are derived from it, as Indonesian has "tubuh" in "bertubuh".
        if known and (known.lexeme.pos in VERBS or known.lexeme.rows_of(word.form) or known.lexeme.rows_of(word.lemma)):
            return known
        if classes[0] in VERBS and len(phrase.words) == 1 and not self.theirs.readings(word.form):
            word = word._replace(pos=likeliest_class(word, source, self.theirs, self.ours))
        is_no_verb = classes[0] in VERBS and word.pos not in ("VERB", "AUX")
        if is_no_verb and not self.theirs.known(phrase.words[head], VERBS) and not self.theirs.choice(word):
            raise Inexpressible(f"A verb would become '{phrase.text}', which is none. It needs a transfer rule.")
        if len(phrase.words) > 1:
            return self._multiword(self.theirs, phrase, head, classes)
        is_other_class = classes[0] not in (*classes_of(word), *VERBS) and word.pos in ("VERB", "NOUN", "PROPN")
        if is_other_class and classes[0] == "adj" and word.pos != "VERB":
            return fixed(self.theirs, phrase, head, classes)
        return self.theirs.new(word._replace(lemma=word.form) if is_other_class else word, classes)

    def _multiword(self, words: WordLookup, phrase: Phrase, head: int, classes: Tags) -> TaggedLexeme:
        if self.request.entry_type == EntryType.SU and classes[0] not in VERBS:
            return fixed(words, phrase, head, classes)
        return inflecting(words, phrase, head, classes, with_queue=words is self.ours)

    def _numbers(self, source: Phrase, head: int, target: Phrase, their_head: int) -> tuple[tuple[str, str], ...]:
        """The numbers that translators change, as in "pruebas" and "evidence". One use of a word does not tell."""
        keys = source.words[head].key, target.words[their_head].key
        seen = Counter(
            tuple(
                next((feature(word, _NUMBERS) for word in side.phrase.words if word.key == key), None)
                for side, key in zip(occurrence, keys, strict=True)
            )
            for occurrence in self.request.occurrences
        )
        least = 2 if self.kind in (Kind.NOT_FOUND, Kind.WORD_CHOICE) or len(source.words) == 1 else 1
        changes = (("sg", "pl"), ("pl", "sg"))
        if seen["pl", "pl"]:
            return ()
        return tuple(pair for pair in changes if seen[pair] >= max(least, 2 * seen[pair[0], pair[0]]))

    def _article(self) -> Sense:
        """A name has its article or lacks it wherever it stands, so the two make one fixed string."""
        phrases = [
            (self.source, self.target),
            *((ours.phrase, theirs.phrase) for ours, theirs in self.request.occurrences),
        ]
        plain = [pair for pair in phrases if all(each.words[0].pos == "DET" for each in pair if len(each.words) > 1)]
        if self.source.words[-1].form.islower():
            raise Inexpressible(
                "Whether a common noun takes an article depends on its sentence. It needs a transfer rule."
            )
        if not plain:
            raise Inexpressible("The article was seen only joined to a preposition. It needs a transfer rule.")
        source, target = plain[0]
        return sense_of(
            fixed(self.ours, source, len(source.words) - 1, NOUNS),
            fixed(self.theirs, target, len(target.words) - 1, NOUNS),
            self.grammar,
        )

    def _selection(self) -> Entry:
        """Each word keeps an entry of its own, and a rule picks its translation where the others stand near it."""
        slots = []
        for place, theirs in self._word_for_word().items():
            word = self.source.words[place]
            if not theirs:
                raise Inexpressible(f"'{word.form}' has no translation of its own to select. It needs a transfer rule.")
            if word.is_content:
                sense = self._sense(_part(self.source, [place]), _part(self.target, theirs), ())
            elif preposition := self.ours.known(word, ("pr",)):
                sense = sense_of(preposition, self.theirs.find(self.target.words[theirs[0]], ("pr",)), self.grammar)
            else:
                raise Inexpressible(f"The engine does not know '{word.form}' as a preposition.")
            heads = (each.head for each in self.ours.readings(word.form) if each.tags[0] in _OPEN and not each.queue)
            lemmas = dict.fromkeys([sense.source.lemma, *(heads if word.is_content else ())])
            slots.append(Slot(tuple(lemmas), sense))
        if len(slots) < 2:
            raise Inexpressible("It has no second word that could tell where to select its translation.")
        return Entry(self.request, tuple(slot.sense for slot in slots), tuple(slots))

    def _word_for_word(self) -> dict[int, list[int]]:
        """For each source word that counts, the target's words that translate it alone."""
        source, target, is_bound = self.source.words, self.target.words, self.kind is Kind.BOUND_PREPOSITION
        ours = [place for place, word in enumerate(source) if word.is_content or (word.key and word.pos != "DET")]
        found = {here: sorted(there for each, there in self.request.occurrence.links if each == here) for here in ours}
        taken = [there for these in found.values() for there in these]
        for there, word in enumerate(target):
            if there in taken or not word.key or word.pos == "DET":
                continue
            free = [here for here in ours if not found[here] and source[here].is_content == word.is_content]
            verb = [here for here in ours if there - 1 in found[here] and source[here].pos == "VERB"]
            if not (owner := free or ([] if is_bound and word.is_content else verb)):
                raise Inexpressible(f"No word of the source gives '{word.form}'. It needs a transfer rule.")
            found[owner[0]] = sorted([*found[owner[0]], there])
        if len(set(taken)) < len(taken) or any(
            these and these[-1] - these[0] >= len(these) for these in found.values()
        ):
            raise Inexpressible(
                "Its words do not translate one by one, and they stand apart. It needs a transfer rule."
            )
        return found


def _shows_number(word: TaggedLexeme) -> bool:
    """Whether it is a noun whose form shows its number."""
    return word.lexeme.pos == "n" and len({row.ending for row in word.lexeme.table.plain}) > 1


def _part(phrase: Phrase, places: list[int]) -> Phrase:
    words = [phrase.words[place] for place in places]
    words = [word._replace(head=places.index(word.head) if word.head in places else -1) for word in words]
    return Phrase(" ".join(word.form for word in words), tuple(words), ())


def _check(phrase: Phrase) -> None:
    text = phrase.text + "".join(word.form + word.lemma for word in phrase.words)
    if not all(word.form.strip() and word.lemma.strip() for word in phrase.words) or not any(map(str.isalnum, text)):
        raise Inexpressible(f"'{phrase.text}' has no word in it.")
    if len(phrase.text) > _LONGEST:
        raise Inexpressible(f"It has more than {_LONGEST} characters, which is a sentence and no entry.")
    for letter in text:
        if letter == "~" or unicodedata.category(letter) in ("Cc", "Cs", "Cn", "Co", "Zl", "Zp"):
            raise Inexpressible(f"Apertium cannot carry the character U+{ord(letter):04X} in a word.")
