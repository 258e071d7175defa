"""What a header cell, a JSON key or the end of a file's name says that its text is."""

import re
from dataclasses import dataclass

from pipeline.readers.cleaning import plain_words
from pipeline.readers.known_labels import KnownLabels, Pair, Words

TEXT_ROLES = frozenset({"source", "mt", "final", "target"})

# Where a label has words of several roles the first here wins: "Source language" is no text to read, a
# "Post-edited MT" is the final text, and a "target" is whichever translation no other column claims.
_PRECEDENCE = ("other", "comment", "final", "mt", "source", "target", "term")
_LONGEST_LABEL = 60
_LONGEST_PHRASE = 3
_MOST_UNKNOWN_WORDS = 2
_TAG_WITH_REGION = re.compile(r"(?<![^\W_])([a-z]{2,3})[-_](?:[A-Z]{2}|\d{3})(?![^\W_])")


@dataclass(frozen=True)
class Label:
    """The role and the language that a header cell names.

    `exact` says that every word was understood, so that the cell is unlikely to be a short segment.
    """

    role: str | None = None
    language: str | None = None
    exact: bool = False


def read_label(cell: str, known: KnownLabels, pair: Pair | None) -> Label:
    """Work out the role and the language that a header cell names."""
    if len(cell) > _LONGEST_LABEL:
        return Label()
    words = plain_words(cell)
    if words not in known.headers and (language := known.language(cell, pair)):
        return Label(None, language, exact=True)
    roles, languages, unknown = _classify_words(words, known, pair)
    aside = plain_words(" ".join(re.findall(r"[(\[].*?[)\]]", cell)))
    regions = plain_words(" ".join(match[0] for match in _TAG_WITH_REGION.finditer(cell)))
    unknown = [word for word in unknown if word not in aside and word not in regions and not word.isdigit()]
    role = next((role for role in _PRECEDENCE if role in roles), None)
    if role == "term":
        # A glossary has "Term | Translation", or "Spanish term | English term".
        role = None if languages else "source"
    if len(unknown) > _MOST_UNKNOWN_WORDS or (unknown and not role):
        return Label()
    return Label(role, languages[0] if languages else None, exact=not unknown and bool(role or languages))


def _classify_words(words: Words, known: KnownLabels, pair: Pair | None) -> tuple[set[str], list[str], list[str]]:
    """The roles and the languages that the words name, and the words that name neither."""
    roles: set[str] = set()
    named: list[str] = []
    coded: list[str] = []
    unknown: list[str] = []
    while words:
        phrases = (words[:length] for length in range(_LONGEST_PHRASE, 0, -1))
        phrase = next((p for p in phrases if p in known.headers or p in known.names), words[:1])
        words = words[len(phrase) :]
        if phrase in known.headers:
            roles.add(known.headers[phrase])
        elif phrase in known.names:
            named.append(known.names[phrase])
        elif language := known.language(phrase[0], pair):
            coded.append(language)
        else:
            unknown.append(phrase[0])
    # In "Texto en español" the name is the language and `en` is a preposition.
    return roles, named + coded, unknown
