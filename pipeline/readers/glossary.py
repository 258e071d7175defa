"""An existing glossary or termbase, whatever its format."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

from pipeline.errors import InputError
from pipeline.readers import formats, limits
from pipeline.readers.cleaning import clean, counted, undecoded
from pipeline.readers.compression import unpacked_name
from pipeline.readers.concepts import Concept
from pipeline.readers.decoding import TextFile
from pipeline.readers.known_labels import Pair, known_labels
from pipeline.readers.opened_job import naming_failures
from pipeline.readers.records import Notice, ReadOptions
from pipeline.readers.regions import RegionFilter
from pipeline.readers.rows import Table
from pipeline.readers.term_tables import as_term_table, table_concepts, term_rows_choice
from pipeline.readers.term_xml import multiterm_concepts, tbx_concepts
from pipeline.readers.text_tags import without_tags

_XML = {"tbx": tbx_concepts, "martif": tbx_concepts, "mtf": multiterm_concepts}


class OpenedGlossary:
    """A glossary that yields each source term with each of its targets.

    `problems` (the first hundred bad rows), `problem_count`, `skipped` (entries that lack a language) and `warnings`
    are complete once it has been read to its end. A glossary with no term for the pair raises InputError then.
    """

    def __init__(
        self, name: str, stream: Callable[[], Iterator[Concept | Notice]], pair: Pair, options: ReadOptions
    ) -> None:
        self.name = name
        self._stream, self._pair, self._options = stream, pair, options
        self.problems: list[str] = []
        self.problem_count = self.skipped = 0
        self.warnings: list[str] = []

    def __iter__(self) -> Iterator[tuple[str, str]]:
        self.problems, self.problem_count, self.skipped, self.warnings = [], 0, 0, []
        regions = RegionFilter(self.name, self._pair, self._options)
        languages: set[str] = set()
        has_terms = False
        with naming_failures(self.name):
            for concept in self._stream():
                if isinstance(concept, Notice):
                    self.warnings.append(f"{self.name}: {concept.text}")
                    continue
                languages.update(locale.language for locale in concept.terms)
                for terms in self._pairs_of_terms(concept, regions):
                    has_terms = True
                    yield terms
        self.warnings += [f"{self.name}: {notice.text}" for notice in regions.finish()]
        pair = "-".join(self._pair)
        if not has_terms and self.problems:
            raise InputError(self.problems[0])
        if not has_terms and languages and not languages.issuperset(self._pair):
            held = ", ".join(sorted(languages))
            raise InputError(f"{self.name}: the glossary's languages are {held}, so it has nothing for {pair}.")
        if not has_terms:
            raise InputError(f"{self.name}: the glossary holds no term with a translation for {pair}.")
        if self.skipped:
            self.warnings.append(
                f"{self.name}: skipped {counted(self.skipped, 'record')} with no usable term on one side."
            )

    def _pairs_of_terms(self, concept: Concept, regions: RegionFilter) -> list[tuple[str, str]]:
        known = known_labels(self._options)
        terms = {
            locale: plain
            for locale, written in concept.terms.items()
            if locale.language in self._pair
            and (plain := [text for term in written if (text := without_tags([clean(term)], known)[0])])
        }
        fault = concept.fault
        if any(undecoded(term) for each in terms.values() for term in each):
            fault = "the text is not in the encoding of the rest. Save the file as UTF-8, or use --encoding."
        if fault:
            self.problem_count += 1
            if len(self.problems) < limits.PROBLEMS_KEPT:
                self.problems.append(f"{self.name}, {concept.place}: {fault}")
            return []
        if not (chosen := regions.choose(terms, terms)):
            self.skipped += 1
            return []
        return list(dict.fromkeys(product(terms[chosen[0]], terms[chosen[1]])))


def read_glossary(path: Path, pair: str, options: ReadOptions | None = None) -> OpenedGlossary:
    """Open a glossary for a pair. One that names its languages serves in either direction."""
    given = replace(options or ReadOptions(), pair=pair)
    known = known_labels(given)
    languages = known.pair(pair) or ("", "")
    # Finding the sheet and the separator goes by a source and a target column, which rows of terms do not have.
    opening = replace(given, columns=None) if term_rows_choice(given) else given
    with naming_failures(path.name):
        found = formats.recognise(path, opening)
        if isinstance(found, TextFile):
            found = as_term_table(found, unpacked_name(path).suffix.lower(), opening)
    if isinstance(found, Table):
        table = found
        return OpenedGlossary(path.name, lambda: table_concepts(table, languages, given), languages, given)
    if isinstance(found, formats.StructuredText) and found.kind in _XML:
        concepts, text = _XML[found.kind], found.text
        return OpenedGlossary(path.name, lambda: concepts(text, known), languages, given)
    raise InputError(f"{path.name}: this is not a glossary. Give one in TBX, MultiTerm XML, CSV, TSV, XLSX or ODS.")
