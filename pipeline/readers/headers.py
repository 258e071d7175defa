"""What a header cell, a JSON key or the end of a file's name says that its text is."""

import re
from dataclasses import dataclass

from pipeline.readers.cleaning import plain_words
from pipeline.readers.known_labels import KnownLabels, Pair, Words
from pipeline.system.locales import Locale

TEXT_ROLES = frozenset({"source", "mt", "final", "target"})

# Where a label has words of several roles the first here wins: "Source language" is no text to read, a
# "Post-edited MT" is the final text, and a "target" is whichever translation no other column claims.
_PRECEDENCE = ("other", "comment", "final", "mt", "source", "target", "term")
_LONGEST_LABEL = 60
_LONGEST_PHRASE = 3
_MOST_UNKNOWN_WORDS = 2
_TAG_WITH_REGION = re.compile(r"(?<![^\W_])([a-z]{2,3})[-_](?!MT|PE|TA)(?:[A-Z]{2}|\d{3})(?![^\W_])")


@dataclass(frozen=True)
class Label:
    """The role and the language that a header cell names.

    `exact` says that every word was understood, so that the cell is unlikely to be a short segment.
    """

    role: str | None = None
    language: str | None = None
    exact: bool = False
    region: str | None = None

    @property
    def locale(self) -> Locale:
        return Locale(self.language or "", self.region)


def read_label(cell: str, known: KnownLabels, pair: Pair | None) -> Label:
    """Work out the role and the language that a header cell names."""
    if len(cell) > _LONGEST_LABEL:
        return Label()
    words = plain_words(cell)
    if words not in known.headers and (locale := known.named_locale(cell, pair)):
        return Label(None, locale.language, True, locale.region)
    if tag := _TAG_WITH_REGION.search(cell):
        # The region of "Final (pt-PT)" is no word of the header.
        locale = known.named_locale(tag[0], pair)
        words = plain_words(cell.replace(tag[0], tag[1])) if locale else words
    else:
        locale = None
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
    locale = locale or (languages[0] if languages else Locale(""))
    return Label(role, locale.language or None, not unknown and bool(role or languages), locale.region)


def _classify_words(words: Words, known: KnownLabels, pair: Pair | None) -> tuple[set[str], list[Locale], list[str]]:
    """The roles and the languages that the words name, and the words that name neither."""
    roles: set[str] = set()
    named: list[Locale] = []
    coded: list[Locale] = []
    unknown: list[str] = []
    while words:
        phrases = (words[:length] for length in range(_LONGEST_PHRASE, 0, -1))
        phrase = next((p for p in phrases if p in known.headers or known.locale_called(p)), words[:1])
        words = words[len(phrase) :]
        if phrase in known.headers:
            roles.add(known.headers[phrase])
        elif locale := known.locale_called(phrase):
            named.append(locale)
        elif locale := known.named_locale(phrase[0], pair):
            coded.append(locale)
        else:
            unknown.append(phrase[0])
    # In "Texto en español" the name is the language and `en` is a preposition.
    return roles, named + coded, unknown
