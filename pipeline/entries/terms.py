"""Which suggestions a glossary can hold. It knows no grammar, and only puts one run of words for another."""

import re

from extractors.occurrences import Kind, Phrase, TaggedOccurrence
from pipeline.entries.left_out import NO_TARGET

_OF_A_CLAUSE = frozenset({Kind.VERB_OBJECT, Kind.ADVERB_VERB, Kind.BOUND_PREPOSITION})
_ENCLOSED = re.compile(r"""\(.*?\)|\[.*?\]|«.*?»|["“„].*?["”“]|(?<!\w)['‘].*?['’](?!\w)""")
_LONE_MARK = re.compile(r"""[()\[\]«»"“”„]|\s['‘]\w{2}""")


def why_no_term(occurrence: TaggedOccurrence, *, is_edited: bool = False) -> str:
    """Say why a suggestion is no term, or nothing if it is one. Words that a coder typed count as standing together."""
    if occurrence.target is None:
        return NO_TARGET
    sides = occurrence.source, occurrence.target
    if any(map(_opens_with_article, sides)):
        return "It is no term: it puts in or takes out an article."
    if not is_edited and any(_LONE_MARK.search(_ENCLOSED.sub("", side.text)) for side in sides):
        return "It is no term: a bracket or a quotation mark in it has no partner."
    if occurrence.kind is Kind.SUBJECT_VERB and not is_edited:
        return "It is no term: it is a verb with its subject."
    if occurrence.kind in _OF_A_CLAUSE and not is_edited and any(len(side.spans) > 1 for side in sides):
        return "It is no term: in a sentence, other words stand between its own."
    return ""


def _opens_with_article(phrase: Phrase) -> bool:
    """Say whether the phrase begins with an article that is no part of a name, as that of *The Hague* is."""
    first, *rest = phrase.words
    is_article = not first.is_content and (first.pos == "DET" or "PronType=Art" in first.features)
    return is_article and bool(rest) and not (phrase.text[0].isupper() and rest[0].form[0].isupper())
