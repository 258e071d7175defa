"""The other dictionary words that are one word to a reader, and that a new default must therefore cover too."""

import re
from collections.abc import Iterator
from dataclasses import replace

from pipeline.entries.lexemes import VERBS, Lexeme
from pipeline.entries.senses import Sense, sense_of
from pipeline.entries.words import TaggedLexeme, WordLookup

_PARTICIPLES = frozenset({"pp", "pprs"})
# How dictionaries tell homonyms apart: "дом¹", "bank_2", "kosa:1".
_INDEX = re.compile(r"(?:[¹²³⁴⁵⁶⁷⁸⁹]+|[_:]\d+)$")


def kin_of(sense: Sense, form: str, ours: WordLookup, theirs: WordLookup) -> Iterator[Sense]:
    """Give the sense for the source's numbered homonyms, and for participles that the pair lists as adjectives."""
    source = sense.source
    if source.is_new:
        return
    heads = {reading.head: reading.tags for reading in ours.readings(form) if reading.tags[0] == source.pos}
    for head, tags in heads.items():
        is_homonym = head != source.head and _INDEX.sub("", head) == _INDEX.sub("", source.head)
        if is_homonym and (word := ours.side.lexicon.lexeme(head, source.pos, source.queue)):
            yield replace(sense, source=word, seen=(tags, sense.seen[1]))
    if (here := _participles(source, ours)) and (there := _participles(sense.target, theirs)):
        yield sense_of(here, there, sense.grammar)


def _participles(verb: Lexeme, words: WordLookup) -> TaggedLexeme | None:
    adjective = words.side.lexicon.lexeme(verb.head, "adj", verb.queue) if verb.pos in VERBS else None
    rows = [row for row in adjective.table.plain if _PARTICIPLES & {*row.tags}] if adjective else []
    return TaggedLexeme(adjective.only(rows), rows[0].tags) if adjective and rows else None
