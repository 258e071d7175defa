"""The words by which files name their columns and languages, gathered from every language's profile."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path

import configs
from pipeline.readers.cleaning import plain_words
from pipeline.readers.records import ReadOptions
from pipeline.system.locales import Locale, Locales, parse_locale, parse_pair

Pair = tuple[str, str]
Words = tuple[str, ...]

_TAG = re.compile(r"([a-z]{2,3})(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\d{3}))?", re.IGNORECASE)
# In `pt-BR` and `fr-CA` the capitals are a region; in `ES-EN` they are a language.
_NAME_WORD = re.compile(r"([^\W\d_]+)(?:(?<=[a-z]{2})(?<![^\W\d_]{3})[-_][A-Z]{2}(?![A-Za-z]))?")


@dataclass(frozen=True, eq=False)
class KnownLabels:
    """The words that name columns and languages, in all languages that have a profile.

    `headers` gives the role that a phrase names; `codes` and `names` give a language's shortest code, and `regions`
    a region's. Beside one of the `tag_words`, a tag is what the sentence talks about.
    """

    headers: dict[Words, str]
    codes: dict[str, str]
    names: dict[Words, str]
    common_words: dict[str, frozenset[str]]
    letters: frozenset[str]
    regions: dict[Words, str]
    tag_words: frozenset[str]

    def locale(self, tag: str) -> Locale:
        """Read a tag or a name that is known to be a language's: `EN`, `eng` and `English` are all `en`."""
        return _locale(self, tag)

    def code(self, tag: str) -> str:
        return self.locale(tag).language

    def named_locale(self, label: str, also: Pair | None = None) -> Locale | None:
        """The locale that a label is the tag or the name of, if any. `also` holds codes that have no profile."""
        if (tag := _TAG.fullmatch(label.strip())) and (tag[1].lower() in self.codes or tag[1].lower() in (also or ())):
            return self.locale(label)
        return self.locale_called(plain_words(label))

    def locale_called(self, words: Words) -> Locale | None:
        """The locale that has this name: "English", "English (United Kingdom)" or "Brazilian Portuguese"."""
        for cut in range(1, len(words)):
            for name, place in ((words[:cut], words[cut:]), (words[cut:], words[:cut])):
                is_code = len(place) == 1 and place[0].upper() in self.regions.values() and place == words[cut:]
                if name in self.names and (is_code or place in self.regions) and place not in self.headers:
                    return Locale(self.names[name], self.regions.get(place, place[0].upper()))
        return Locale(self.names[words]) if words in self.names else None

    def language(self, label: str, also: Pair | None = None) -> str | None:
        locale = self.named_locale(label, also)
        return locale.language if locale else None

    def locales(self, pair: str | None) -> Locales | None:
        if pair is None:
            return None
        source, target = (self.locale(str(locale)) for locale in parse_pair(pair))
        return source, target

    def pair(self, name: str | None) -> Pair | None:
        """The two languages of a pair, without their regions."""
        return _pair(self, name)

    def pair_in_name(self, name: str) -> str | None:
        """The pair in a file name such as `report.es-en.tsv` or `report_en-GB_es-419.xlsx`."""
        found = set()
        for part in re.split(r"[. ()\[\]]", name):
            tags = [tag[1].lower() for tag in _NAME_WORD.finditer(part) if tag[1].lower() != "to"]
            # Within a longer name `de` and `it` are words, so only languages with a profile count there.
            languages = self.codes.values() if len(tags) == 2 else self.common_words
            for one, other in pairwise(tags):
                pair = self.codes.get(one), self.codes.get(other)
                if len(one) == len(other) and pair[0] != pair[1] and all(code in languages for code in pair):
                    found.add(f"{pair[0]}-{pair[1]}")
        return found.pop() if len(found) == 1 else None


@lru_cache(maxsize=1024)
def _locale(known: KnownLabels, tag: str) -> Locale:
    language, region = parse_locale(tag)
    if language in known.codes:
        return Locale(known.codes[language], region)
    return known.locale_called(plain_words(tag)) or Locale(language, region)


@lru_cache(maxsize=64)
def _pair(known: KnownLabels, name: str | None) -> Pair | None:
    locales = known.locales(name)
    return (locales[0].language, locales[1].language) if locales else None


def known_labels(options: ReadOptions) -> KnownLabels:
    return _load(options.configs)


@cache
def _load(folder: Path | None) -> KnownLabels:
    roots = [configs.SHIPPED] if folder is None else [configs.SHIPPED, folder]
    languages = sorted({path.stem for root in roots for path in (root / "languages").glob("*.toml")} - {"und"})
    headers: dict[Words, str] = {}
    codes: dict[str, str] = {}
    names: dict[Words, str] = {}
    common: dict[str, frozenset[str]] = {}
    letters: set[str] = set()
    regions: dict[Words, str] = {}
    tag_words: set[str] = set()
    for language in languages:
        table = defaultdict(dict, configs.language(language, folder).get("reading", {}))
        codes |= dict.fromkeys([language, *table["codes"]], language)
        letters.update(table["letters"])
        tag_words.update(table["tag_words"])
        for region, called in table["region_names"].items():
            regions |= {plain_words(name): region for name in called}
        if table["common_words"]:
            common[language] = frozenset(table["common_words"])
        for role, phrases in table["headers"].items():
            headers |= {plain_words(phrase): role for phrase in phrases}
        for code, called in table["language_names"].items():
            codes.setdefault(code, code)
            names |= {plain_words(name): code for name in called}
    return KnownLabels(headers, codes, names, common, frozenset(letters), regions, frozenset(tag_words))
