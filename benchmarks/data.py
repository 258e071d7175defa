"""The files that each benchmark needs, and their readers. docs/benchmarks.md says where to get them."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

HEADER = "source\tmt\tfinal"
NEWS = "corpus/news.es-en.tsv"
MODES = {"es-en": "spa-eng", "en-es": "eng-spa", "es-pt": "es-pt_BR"}
DICTIONARIES = {
    "es": "apertium/apertium-es-pt.es.dix",
    "pt": "apertium/apertium-es-pt.pt.dix",
    "en": "apertium/apertium-eng.eng.dix",
    "mt": "apertium/apertium-mt-he.mt.dix",
}
TREEBANKS = {
    "es": "treebanks/es_pud-ud-test.conllu",
    "en": "treebanks/en_pud-ud-test.conllu",
    "pt": "treebanks/pt_bosque-ud-test.conllu",
}
# Each topic is a module of this package. A name may be a pattern, which at least one file must match.
NEEDS = {
    "quality": [
        NEWS,
        *(f"links/{pair}.{ending}" for pair in ("es-en", "en-es") for ending in ("tsv", "links")),
        *(f"postedits/{name}.tsv" for name in ("software.en-es", "news.en-es", "paper.es-en")),
        "postedits/software.en-es.terms",
        "health/es-en/jobs/*.tsv",
    ],
    "gain": [
        NEWS,
        *(DICTIONARIES[language] for language in ("es", "en", "pt")),
        *(f"health/{pair}/{part}/*.tsv" for pair in MODES for part in ("jobs", "later")),
        *(f"elsewhere/news.{pair}.tsv" for pair in ("es-en", "en-es")),
    ],
    "pairs": ["languages/*.txt"],
    "glossary": [f"postedits/{name}.tsv" for name in ("software.en-fr", "software-later.en-fr", "software.en-es")],
    "paradigms": [*DICTIONARIES.values(), *(f"corpus/news.{language}.txt" for language in DICTIONARIES)],
    "parsers": [*TREEBANKS.values(), "corpus/news.es.txt", "corpus/news.en.txt"],
    "speed": [NEWS, DICTIONARIES["es"], DICTIONARIES["en"]],
    "scale": [NEWS, "health/es-en/jobs/pubmed_8.tsv"],
    "archive": [NEWS, "health/es-en/jobs/pubmed_8.tsv", "elsewhere/news.es-en.tsv"],
    "long_segments": ["health/es-en/jobs/pubmed_8.tsv"],
    "review": ["health/es-en/jobs/*.tsv"],
}


class BenchmarkError(SystemExit):
    """Something cannot be measured. Left uncaught, it prints its message with no traceback and exits with 1."""


class Segment(NamedTuple):
    source: str
    mt: str
    final: str


def require(data: Path, *topics: str) -> None:
    """Stop, naming every file that the topics need and the data folder lacks."""
    needed = dict.fromkeys(name for topic in topics for name in NEEDS[topic])
    if missing := [name for name in needed if not any(data.glob(name))]:
        listed = "".join(f"\n  {name}" for name in missing)
        raise BenchmarkError(f"The data folder {data} lacks:{listed}\ndocs/benchmarks.md says where each comes from.")


def read_lines(path: Path) -> list[str]:
    """The lines of a UTF-8 file. Only a line break ends one, since a segment may hold Unicode's other separators."""
    try:
        text = path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise BenchmarkError(f"{path} cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise BenchmarkError(f"{path} is not in UTF-8.") from None
    return text.removesuffix("\n").split("\n") if text else []


def read_table(path: Path, header: str) -> list[list[str]]:
    """The rows of a tab-separated file that has this header and no quoting."""
    lines = read_lines(path)
    if lines[:1] != [header]:
        raise BenchmarkError(f"{path} must begin with the tab-separated header: {', '.join(header.split())}.")
    for number, line in enumerate(lines, 1):
        if line.count("\t") != header.count("\t"):
            raise BenchmarkError(f"{path}, line {number}: the row does not have {len(header.split())} cells.")
    return [line.split("\t") for line in lines[1:]]


def read_bitexts(paths: Iterable[Path]) -> list[Segment]:
    """The segments of `source`, `mt`, `final` tables, one file after another."""
    return [Segment(*cells) for path in paths for cells in read_table(path, HEADER)]
