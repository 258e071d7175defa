"""From the words that a coder typed or picked to an occurrence with lemmas, tags and links."""

import threading
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import product

from extractors.occurrences import Kind, Phrase, Span, TaggedOccurrence, Word
from extractors.phrases import is_cited, phrase
from extractors.segment import Side
from pipeline.corpus.index import WINDOW
from pipeline.corpus.vocabulary import Vocabulary, vocabulary
from pipeline.errors import LexgleanError, UsageError
from pipeline.parsing import CachedParser, Parser, open_parser
from pipeline.workspace import Workspace

_LONGEST = 300


class Parsers:
    """A workspace's parsers, each opened when first needed and used by one thread at a time."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._opened: dict[tuple[str, str], Parser] = {}
        self._lock = threading.Lock()

    def side(self, pair: str, language: str, text: str) -> Side:
        """Parse a text in one of the pair's languages."""
        with self._lock:
            parser = CachedParser(self._parser(pair, language), self._workspace.cache / "parses")
            return vocabulary(language, self._workspace.configs).side(parser.parse([text])[0])

    def load_soon(self, pair: str) -> None:
        """Load the pair's parsers while the coder types, in a thread that does not keep the server from stopping."""

        def load() -> None:
            # The edit that follows will say what is wrong.
            with suppress(LexgleanError):
                for language in reversed(pair.split("-")):
                    with self._lock:
                        self._parser(pair, language).parse(["1"])

        threading.Thread(target=load, name="parsers", daemon=True).start()

    def _parser(self, pair: str, language: str) -> Parser:
        if (pair, language) not in self._opened:
            workspace = self._workspace
            choice, own = workspace.settings.parsers.get(language, "auto"), workspace.pair_settings(pair)
            self._opened[pair, language] = open_parser(
                language,
                choice,
                apertium_mode=own.apertium,
                apertium_folder=own.apertium_folder,
                configs=workspace.configs,
            )
        return self._opened[pair, language]


def tidy(text: str | None, side: str) -> str:
    """Normalise what a coder typed for the "source" or "target", or raise a `UsageError` if it can be no entry."""
    words = " ".join(unicodedata.normalize("NFC", text or "").split())
    if not any(map(str.isalnum, words)):
        raise UsageError(f"The {side} needs at least one word.")
    if len(words) > _LONGEST:
        raise UsageError(f"The {side} has more than {_LONGEST} characters, which is a sentence and no entry.")
    if any(unicodedata.category(letter) in {"Cc", "Cs"} for letter in words):
        raise UsageError(f"The {side} holds a control character. Type it again without.")
    return words


def touched(segment: Side, spans: Sequence[Span]) -> list[int]:
    """Give the words that the spans touch."""
    tokens = segment.tree.tokens
    indexes = [n for n, token in enumerate(tokens) if any(s < token.end and token.start < e for s, e in spans)]
    if not any(letter.isalnum() for index in indexes for letter in tokens[index].text):
        raise UsageError("None of the segment's words was picked.")
    return indexes


def picked(segment: Side, spans: Sequence[Span], occurrence: TaggedOccurrence) -> Phrase:
    """Make a phrase of the words that the spans touch, cited as the source is: a lone word or a verb by its lemma."""
    tokens, indexes = segment.tree.tokens, touched(segment, spans)
    content = [index for index in indexes if index in segment.content]
    ours = [word for word in occurrence.source.words if word.is_content]
    if len(ours) == len(content) == 1 and occurrence.kind not in {Kind.ACRONYM, Kind.ARTICLE}:
        cited = content
    else:
        cites_verbs = is_cited(occurrence.kind, is_verb=any(word.pos == "VERB" for word in ours))
        cited = [index for index in content if cites_verbs and tokens[index].pos == "VERB"]
    return phrase(segment, indexes, cited=cited, keep_articles=occurrence.kind is Kind.ARTICLE)


def located(text: str, segment: Side, words: Vocabulary, near: int) -> list[int] | None:
    """Find where the segment has these words in some inflection. A word is tagged far better there than alone."""
    wanted = [entry.spelling.form for entry in words.entries(text)]
    forms = [
        {spelling.form, spelling.singular, spelling.lemma, token.lemma.lower()}
        for token, spelling in zip(segment.tree.tokens, segment.spellings, strict=True)
    ]
    ways = []
    for start in (index for index, these in enumerate(forms) if wanted[0] in these):
        rest = iter(range(start, len(forms)))
        way = [next((index for index in rest if form in forms[index]), -1) for form in wanted]
        if -1 not in way and way[-1] - way[0] < len(way) + WINDOW:
            ways.append(way)
    return min(ways, key=lambda way: (way[-1] - way[0], abs(segment[way[0]].start - near)), default=None)


def typed(text: str, side: Side, indexes: Sequence[int], written: Sequence[str], kind: Kind) -> Phrase:
    """Make a phrase with the tags of the words at `indexes`, and the capitals that the coder gave them in `written`."""
    found = phrase(side, indexes, keep_articles=kind is Kind.ARTICLE)
    words = (
        word._replace(form=_cased(word.form, model), lemma=_cased(word.lemma, model))
        for word, model in zip(found.words, written, strict=True)
    )
    return Phrase(text, tuple(words), found.spans)


def tagged_like(new: Phrase, model: Phrase) -> Phrase:
    """Tag a lone word as the one that it translates, since without a sentence it may be either: *test*."""
    ours, theirs = ([word for word in each.words if word.is_content] for each in (new, model))
    if len(ours) != 1 or len(theirs) != 1 or ours[0].pos == theirs[0].pos:
        return new
    word = ours[0]._replace(pos=theirs[0].pos, features="", lemma=ours[0].form)
    return new._replace(words=tuple(word if each.is_content else each for each in new.words))


def relinked(old: TaggedOccurrence, source: Phrase, target: Phrase, sound: tuple[Vocabulary, Vocabulary]) -> list[Span]:
    """Link the words again: as before where that holds, then cognates, the heads, words of one class, and the rest."""
    linked = {(old.source.words[s].key, old.target.words[t].key) for s, t in old.links if old.target}
    pairs = list(product(range(len(source.words)), range(len(target.words))))
    links = [(s, t) for s, t in pairs if (source.words[s].key, target.words[t].key) in linked and source.words[s].key]

    def cognate(ours: Word, theirs: Word) -> bool:
        return sound[0].entry(ours.form).sound[:4] == sound[1].entry(theirs.form).sound[:4]

    for alike in (cognate, lambda a, b: a.head == b.head == -1, lambda a, b: a.pos == b.pos, lambda a, b: True):
        for s, t in pairs:
            ours, theirs = source.words[s], target.words[t]
            is_free = all(s != here and t != there for here, there in links)
            if is_free and ours.is_content and theirs.is_content and alike(ours, theirs):
                links.append((s, t))
    return sorted(links)


def _cased(word: str, model: str) -> str:
    if word.lower() == model.lower():
        return model
    return word[0].upper() + word[1:] if model[0].isupper() else word.lower()
