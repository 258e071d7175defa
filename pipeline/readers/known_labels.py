"""The words by which files name their columns and languages, gathered from every language's profile."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

import configs
from pipeline.errors import UsageError
from pipeline.readers.cleaning import plain_words
from pipeline.readers.records import ReadOptions

Pair = tuple[str, str]
Words = tuple[str, ...]

_TAG = re.compile(r"([a-z]{2,3})(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\d{3}))?", re.IGNORECASE)
_PAIR = re.compile(r"([a-z]{2,3})(?:[-_](?:[a-z]{2}|\d{3}))??[-_>]([a-z]{2,3})(?:[-_]\w+)?", re.IGNORECASE)
# In `pt-BR` and `fr-CA` the capitals are a region; in `ES-EN` they are a language.
_NAME_WORD = re.compile(r"([^\W\d_]+)(?:(?<=[a-z]{2})(?<![^\W\d_]{3})[-_][A-Z]{2}(?![A-Za-z]))?")


@dataclass(frozen=True, eq=False)
class KnownLabels:
    """The words that name columns and languages, in all languages that have a profile.

    `headers` gives the role that a phrase names; `codes` and `names` give a language's shortest code.
    """

    headers: dict[Words, str]
    codes: dict[str, str]
    names: dict[Words, str]
    common_words: dict[str, frozenset[str]]
    letters: frozenset[str]

    def code(self, tag: str) -> str:
        """The language of a tag that is known to be one: `EN`, `en-GB` and `eng` are all `en`."""
        first = re.split(r"[-_]", tag.strip().lower())[0]
        return self.codes.get(first) or self.names.get(plain_words(tag)) or first

    def language(self, label: str, also: Pair | None = None) -> str | None:
        """The language that a label is the tag or the name of, if any. `also` holds codes that have no profile."""
        if tag := _TAG.fullmatch(label.strip()):
            code = tag[1].lower()
            if code in self.codes or code in (also or ()):
                return self.code(code)
        return self.names.get(plain_words(label))

    def pair(self, name: str | None) -> Pair | None:
        if name is None:
            return None
        if not (match := _PAIR.fullmatch(name.strip())):
            raise UsageError(f"'{name}' is not a language pair. Give the source and the target, as in --pair es-en.")
        return self.code(match[1]), self.code(match[2])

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
    for language in languages:
        table = defaultdict(dict, configs.language(language, folder).get("reading", {}))
        codes |= dict.fromkeys([language, *table["codes"]], language)
        letters.update(table["letters"])
        if table["common_words"]:
            common[language] = frozenset(table["common_words"])
        for role, phrases in table["headers"].items():
            headers |= {plain_words(phrase): role for phrase in phrases}
        for code, called in table["language_names"].items():
            codes.setdefault(code, code)
            names |= {plain_words(name): code for name in called}
    return KnownLabels(headers, codes, names, common, frozenset(letters))
