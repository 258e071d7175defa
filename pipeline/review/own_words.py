"""From the source and target of a coder's own entry to an occurrence, as an extractor would have reported it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal, NamedTuple

from extractors.occurrences import EntryType, Kind, Phrase, Span, TaggedOccurrence
from extractors.phrases import phrase
from extractors.segment import NOUNS, Side
from extractors.trees import ROOT
from pipeline.apertium.pair_dictionaries import PairDictionaries
from pipeline.corpus.vocabulary import vocabularies
from pipeline.inflection.new_words import SIDES, MonolingualDictionaries
from pipeline.readers.marks import unmark
from pipeline.review import typed_words
from pipeline.review.concordance import Concordancer
from pipeline.workspace import Workspace

PartOfSpeech = Literal["noun", "verb", "adjective", "adverb", "name"]
Texts = tuple[str, str]

_TAGS = {"noun": "NOUN", "verb": "VERB", "adjective": "ADJ", "adverb": "ADV", "name": "PROPN"}
_APERTIUM_TAGS = {"n": "NOUN", "vblex": "VERB", "adj": "ADJ", "adv": "ADV"}
_SEGMENTS_PARSED = 4


class Entered(NamedTuple):
    """One side of an own entry: what was typed, or the spans that were picked in a segment."""

    text: str
    picked: Sequence[Span] = ()


@dataclass(frozen=True)
class _Words:
    """One side's words in a parsed text. `typed` is what the coder wrote for them, unless they were picked."""

    side: Side
    indexes: Sequence[int]
    typed: str | None
    is_in_segment: bool

    @property
    def content(self) -> list[int]:
        return [index for index in self.indexes if index in self.side.content] or list(self.indexes)

    @property
    def tag(self) -> str:
        """The part of speech of its head. With no sentence, a phrase is a noun's unless a verb stands as its lemma."""
        roots = [index for index in self.content if self.side[index].head not in self.indexes]
        token = self.side[(roots or self.content)[0]]
        tag = {"PROPN": "NOUN", "AUX": "VERB"}.get(token.pos, token.pos)
        if self.is_in_segment:
            return tag
        if token.has("VerbForm=Part") or tag == "ADJ":
            return "ADJ" if len(self.content) == 1 else "NOUN"
        return "NOUN" if tag == "VERB" and token.text.lower() != token.lemma.lower() else tag


class OwnWords:
    """Tags a pair's own entries: in a stored segment that has their words, and else as they stand."""

    def __init__(self, workspace: Workspace, pair: str, parsers: typed_words.Parsers, texts: Concordancer) -> None:
        self._pair, self._parsers, self._concordancer = pair, parsers, texts
        self._languages, self._vocabularies = pair.split("-"), vocabularies(pair, workspace.configs)
        settings = workspace.pair_settings(pair)
        self._engine, self._monolingual = PairDictionaries(pair, settings), MonolingualDictionaries(settings)

    def occurrence(
        self, entered: Sequence[Entered], pos: PartOfSpeech | None, segment: Texts | None
    ) -> tuple[TaggedOccurrence, Texts]:
        """Give the occurrence, and the two texts in which its words were found. A text is empty if they were not."""
        wanted = _TAGS[pos] if pos else None
        found = [
            _Words(side := self._parsed(n, segment[n]), typed_words.touched(side, each.picked), None, True)
            if segment and each.picked
            else self._alone(n, each.text)
            for n, each in enumerate(entered)
        ]
        found = self._in_segments(found, wanted, [segment] if segment else self._segments(found))
        tag = wanted or self._likeliest_tag(found)
        source, target = (self._phrase(n, _tagged(each, tag)) for n, each in enumerate(found))
        translations, unknown = self._engine.consult([source.text])
        is_unknown = source.text in (unknown or ())
        kind, types = _construction(source, target, tag, is_unknown, found[0].side.grammar.has_noun_compounds)
        if types == (EntryType.TU,) and translations[source.text]:
            # The engine takes the phrase for one word, so no rule could select among its parts.
            types = (EntryType.WORD,)
        unlinked = TaggedOccurrence(kind, types, source, self._mt(source.text), target, (), 1.0)
        links = tuple(typed_words.relinked(unlinked, source, target, self._vocabularies))
        ours, theirs = (each.side.tree.text if each.is_in_segment else "" for each in found)
        return replace(unlinked, links=links), (ours, theirs)

    def _parsed(self, side: int, text: str) -> Side:
        return self._parsers.side(self._pair, self._languages[side], text)

    def _alone(self, side: int, text: str) -> _Words:
        parsed = self._parsed(side, text)
        return _Words(parsed, range(len(parsed)), text, False)

    def _segments(self, found: Sequence[_Words]) -> list[Texts]:
        """Find a few stored segments with the source, first those with the target too."""
        source, target = (self._phrase(n, each) for n, each in enumerate(found))
        sought = TaggedOccurrence(Kind.WORD_CHOICE, (EntryType.WORD,), source, target, target, (), 1.0)
        lines = self._concordancer.find(self._pair, sought).lines
        lines.sort(key=lambda line: (not line.final.spans, len(line.source.text)))
        return [(line.source.text, line.final.text) for line in lines[:_SEGMENTS_PARSED]]

    def _in_segments(self, found: list[_Words], wanted: str | None, segments: Sequence[Texts]) -> list[_Words]:
        """Look for typed words in the segments. The target counts only beside its source."""
        best = found
        for texts in segments:
            source = self._located(0, found[0], texts[0], wanted)
            if source.is_in_segment:
                target = self._located(1, found[1], texts[1], wanted)
                if target.is_in_segment:
                    return [source, target]
                best = best if best[0].is_in_segment else [source, target]
        return best

    def _located(self, side: int, words: _Words, text: str, wanted: str | None) -> _Words:
        """Find the words side by side in a text. Only a lone word or a verb may be inflected there."""
        if words.typed is None:
            return words
        parsed = self._parsed(side, text)
        indexes = typed_words.located(words.typed, parsed, self._vocabularies[side], 0)
        if not indexes or not len(indexes) == len(words.indexes) == indexes[-1] - indexes[0] + 1:
            return words
        for word, token in zip(phrase(parsed, indexes).words, words.side.tree.tokens, strict=True):
            may_inflect = len(indexes) == 1 or word.pos == "VERB"
            if token.text.lower() not in {word.form.lower(), word.lemma.lower() if may_inflect else None}:
                return words
        there = _Words(parsed, indexes, words.typed, True)
        return there if wanted in {None, "PROPN", there.tag} else words

    def _likeliest_tag(self, found: Sequence[_Words]) -> str:
        """Choose the part of speech by the sentences, the dictionaries and the words alone, in that order."""
        written = [self._phrase(n, each) for n, each in enumerate(found)]
        if all(word.form != word.form.lower() for each in written for word in each.words if word.is_content):
            return "PROPN"
        # A language that compounds nouns freely shows least of a lone word's class.
        ordered = sorted(found, key=lambda each: (not each.is_in_segment, each.side.grammar.has_noun_compounds))
        guesses = [each.tag for each in ordered if each.tag in _APERTIUM_TAGS.values()]
        if guesses and ordered[0].is_in_segment:
            return guesses[0]
        tags = [*guesses, "NOUN", "ADJ", "ADV", "VERB"]
        for listed in self._listed_tags(written):
            tags = [tag for tag in tags if tag in listed] or tags
        return tags[0]

    def _listed_tags(self, written: Sequence[Phrase]) -> Iterator[set[str | None]]:
        if engine := self._engine.engine:
            text = written[0].text
            yield {_APERTIUM_TAGS.get(each.tags[0]) for each in engine.lookup([text])[text] if each.lemma == text}
        for side, each in zip(SIDES, written, strict=True):
            readings = [tags for tags in self._monolingual.tags(side, each.text) if tags]
            yield {_APERTIUM_TAGS.get(tags[0]) for tags in readings if tags[0] != "vblex" or "inf" in tags}

    def _phrase(self, side: int, words: _Words) -> Phrase:
        if words.typed is None:
            verbs = [index for index in words.content if words.side[index].pos == "VERB" and words.tag == "VERB"]
            return phrase(words.side, words.indexes, cited=words.content if len(words.content) == 1 else verbs)
        written = self._parsed(side, words.typed).tree.tokens
        found = typed_words.typed(
            words.typed, words.side, words.indexes, [token.text for token in written], Kind.WORD_CHOICE
        )
        return found if words.is_in_segment else found._replace(spans=())

    def _mt(self, source: str) -> Phrase:
        engine = self._engine.engine
        text = unmark(engine.translate([source])[0], source).text if engine else ""
        # The engine takes the words for a sentence, and gives it a capital.
        if source[0].islower() and text[1:2].islower():
            text = text[0].lower() + text[1:]
        side = self._vocabularies[1].unparsed_side(text)
        return phrase(side, range(len(side)))._replace(text=side.tree.text, spans=())


def _tagged(words: _Words, tag: str) -> _Words:
    """Give the head of the words this part of speech, if the parser gave it another."""
    side, tokens = words.side, list(words.side.tree.tokens)
    is_phrase = len(words.indexes) > 1
    if is_phrase and words.tag == ("NOUN" if tag == "PROPN" else tag) and _has_head(words, tag):
        return words
    run = list(takewhile(words.content.__contains__, range(words.content[0], words.indexes[-1] + 1)))
    nouns = [index for index in run if side[index].pos in NOUNS]
    head = run[0] if tag == "VERB" else run[-1] if side.grammar.has_noun_compounds else (nouns or run)[0]
    if tokens[head].pos != tag or (tag == "VERB" and not words.is_in_segment):
        keeps_features = {tokens[head].pos, tag} <= NOUNS
        features = tokens[head].features if keeps_features else "VerbForm=Inf" if tag == "VERB" else ""
        lemma = side.spellings[head].infinitive if words.is_in_segment and tag == "VERB" else tokens[head].text
        tokens[head] = tokens[head]._replace(pos=tag, features=features, lemma=lemma)
    for index in words.indexes:
        token = tokens[index]
        if index == head:
            tokens[index] = token._replace(head=ROOT)
        elif token.head not in words.indexes:
            tokens[index] = token._replace(head=head, pos="NOUN" if token.pos == "VERB" else token.pos)
    return replace(words, side=replace(side, tree=replace(side.tree, tokens=tuple(tokens))))


def _has_head(words: _Words, tag: str) -> bool:
    """Whether the parser's own head will do. Alone, it takes many a common noun for a name or a verb."""
    roots = [words.side[index] for index in words.content if words.side[index].head not in words.indexes]
    return any(token.pos == tag or (tag in NOUNS and token.pos in NOUNS and token.text.istitle()) for token in roots)


def _construction(
    source: Phrase, target: Phrase, tag: str, is_unknown: bool, has_compounds: bool
) -> tuple[Kind, tuple[EntryType, ...]]:
    """Name the kind and the types that the extractors give such words."""
    tags = [word.pos for word in source.words]
    if len(tags) == 1:
        if all(len(each.words) == 1 and len(each.text) > 1 and each.text.isupper() for each in (source, target)):
            return Kind.ACRONYM, (EntryType.SU,)
        is_fixed = tag == "PROPN" and len(target.words) > 1
        return Kind.NOT_FOUND if is_unknown else Kind.WORD_CHOICE, (EntryType.SU if is_fixed else EntryType.WORD,)
    if tags[1:] == ["ADP"]:
        return Kind.BOUND_PREPOSITION, (EntryType.TU,)
    if tag == "VERB":
        return (
            (Kind.ADVERB_VERB, (EntryType.AU, EntryType.TU)) if "ADV" in tags else (Kind.VERB_OBJECT, (EntryType.TU,))
        )
    if tag not in NOUNS:
        return Kind.WORD_CHOICE, (EntryType.SU,)
    name = (EntryType.SU,) if tag == "PROPN" else ()
    if "ADP" in tags:
        keeps_preposition = any(word.pos == "ADP" for word in target.words)
        return Kind.COMPLEX_NP, (*name, EntryType.NN2 if keeps_preposition else EntryType.NN1)
    if "ADJ" in tags and len(tags) == 2:
        return Kind.ADJECTIVE_NOUN, (*name, EntryType.AU, EntryType.TU)
    return (Kind.NOUN_COMPOUND, (*name, EntryType.NN1)) if has_compounds else (Kind.COMPLEX_NP, (*name, EntryType.AU))
