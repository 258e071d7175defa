"""An existing glossary, in TBX or in a table."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import Element

from pipeline.errors import InputError
from pipeline.readers import formats, markup
from pipeline.readers.cleaning import clean, undecoded
from pipeline.readers.decoding import TextFile
from pipeline.readers.delimited import read_delimited
from pipeline.readers.inline import text_of
from pipeline.readers.known_labels import KnownLabels, known_labels
from pipeline.readers.opened_job import naming_failures
from pipeline.readers.records import ReadOptions, Unit
from pipeline.readers.rows import Table
from pipeline.readers.tables import read_table

_WITHDRAWN = re.compile(r"deprecated|superseded|not ?recommended|obsolete|forbidden", re.IGNORECASE)


def read_glossary(path: Path, pair: str, options: ReadOptions | None = None) -> Iterator[tuple[str, str]]:
    """Each source term with each of its targets. A glossary that names its languages serves in either direction."""
    options = replace(options or ReadOptions(), pair=pair)
    known = known_labels(options)
    languages = known.pair(pair) or ()
    with naming_failures(path.name):
        found = formats.recognise(path, options)
        if not isinstance(found, formats.StructuredText):
            table = found if isinstance(found, Table) else read_delimited(found, options)
            yield from _from_table(table, languages, options)
        elif found.kind in ("tbx", "martif"):
            yield from _from_tbx(found.text, languages, known)
        else:
            raise InputError(f"{path.name}: this is not a glossary. Give one in TBX, CSV, TSV or XLSX.")


def _from_table(table: Table, languages: tuple[str, ...], options: ReadOptions) -> Iterator[tuple[str, str]]:
    content = read_table(table, options, glossary=True)
    own = content.pair or known_labels(options).pair_in_name(table.name)
    backwards = own == "-".join(reversed(languages))
    if own and not backwards and own != "-".join(languages):
        raise InputError(f"{table.name}: the glossary is for {own}, not {'-'.join(languages)}.")
    for unit in content.stream():
        if not isinstance(unit, Unit):
            continue
        if unit.fault or undecoded(unit.source + unit.final):
            cause = unit.fault or "the text is not in the encoding of the rest. Save the file as UTF-8."
            raise InputError(f"{table.name}, {unit.place}: {cause}")
        source, target = clean(unit.source), clean(unit.final)
        if source and target:
            yield (target, source) if backwards else (source, target)


def _from_tbx(text: TextFile, languages: tuple[str, ...], known: KnownLabels) -> Iterator[tuple[str, str]]:
    """Yield the pairs of terms in a TBX file.

    TBX of 2008 has termEntry, langSet and tig or ntig; that of 2019 has conceptEntry, langSec and termSec.
    """
    seen: set[str] = set()
    for found in markup.elements(text, {"termEntry", "conceptEntry"}):
        terms: dict[str, list[str]] = {}
        for section in found.element:
            if section.tag in ("langSet", "langSec"):
                terms.setdefault(known.code(section.get("lang", "")), []).extend(_terms(section))
        seen.update(terms)
        yield from dict.fromkeys(product(terms.get(languages[0], ()), terms.get(languages[1], ())))
    if seen and not seen.issuperset(languages):
        held = ", ".join(sorted(seen))
        raise InputError(
            f"{text.name}: the glossary's languages are {held}, so it has nothing for {'-'.join(languages)}."
        )


def _terms(section: Element) -> Iterator[str]:
    for group in section:
        notes = (*group.iter("termNote"), *group.iter("termStatus"), *group.iter("administrativeStatus"))
        statuses = (
            note.text or "" for note in notes if re.search("status|authorization", note.get("type", note.tag), re.I)
        )
        if not any(map(_WITHDRAWN.search, statuses)):
            yield from filter(None, (clean(text_of(term)) for term in group.iter("term")))
