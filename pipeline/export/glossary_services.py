"""The glossary files of MT services and of OmegaT, by their documented rules."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pipeline.corpus.vocabulary import vocabulary
from pipeline.export.glossary_forms import Line, NounForms, form_lines, lemma_line
from pipeline.export.glossary_terms import ExportedTerm
from pipeline.export.reports import ExportReport

# The documents do not say which megabyte they mean, and this is the smaller.
_MB = 1_000_000
_SPACE = re.compile(r"[\x00-\x20\x7f-\x9f\u2028\u2029]+")


@dataclass(frozen=True)
class Service:
    name: str
    extensions: tuple[str, ...]
    """The first is the usual one. A `.csv` file is written with commas, and any other with tabs."""
    inflects: bool
    longest_term: int | None = None
    """In bytes, on either side."""
    largest_file: int | None = None
    size: Callable[[str], int] = field(default=lambda text: len(text.encode()))


SERVICES = {
    "deepl": Service("DeepL", (".tsv", ".txt"), inflects=True, longest_term=1024, largest_file=10 * _MB),
    "google": Service("Google", (".tsv", ".csv"), inflects=False, largest_file=10_000_000, size=len),
    "amazon": Service("Amazon", (".csv",), inflects=False, longest_term=200, largest_file=10 * _MB),
    "azure": Service("Azure", (".tsv", ".tab"), inflects=False, largest_file=10 * _MB),
    "omegat": Service("OmegaT", (".txt", ".utf8"), inflects=True),
}


def service_glossary(
    terms: Sequence[ExportedTerm], report: ExportReport, configs: Path
) -> tuple[bytes, list[ExportedTerm]]:
    """Give the file that `report` names and the terms in it, and add to the report what is left out.

    Where two terms have one source, or the file is full, the stronger stays: accepted before recommended, a subject's
    own before a general one, and then the one seen more often.
    """
    service, languages = SERVICES[report.format], report.pair.split("-")[:2]
    nouns = NounForms(languages[0], configs), NounForms(languages[1], configs)
    extension = report.out.suffix.lower() if report.out.suffix.lower() in service.extensions else service.extensions[0]
    written = _with_commas if extension == ".csv" else _with_tabs
    header = written(languages) if report.format == "amazon" else ""
    size, kept, rows, sources = service.size(header), [], dict[str, str](), dict[str, ExportedTerm]()
    for term in sorted(terms, key=lambda term: (term.status != "accepted", not term.subject, -term.occurrence_count)):
        lines = _lines(term, service, nouns)
        comment = [_plain(term.example_target)] if report.format == "omegat" else []
        new = {line[0]: written([*line, *comment]) for line in lines if line[0] not in rows and _fits(line, service)}
        added = sum(map(service.size, new.values()))
        if rival := sources.get(_folded(lines[0][0])):
            reason = f"A source has one target in this format, and {rival.id} gives it '{rival.target}'."
        elif service.largest_file and size + added > service.largest_file:
            reason = f"The file is as large as {service.name} allows, and stronger terms came first."
        else:
            reason = _refusal(lines[0], report.format, languages[0], configs)
        if reason:
            report.left_out.append(term.left_out(reason))
            continue
        rows |= new
        size += added
        sources |= {_folded(source): term for source in (lines[0][0], *new)}
        kept.append(term)
    report.warnings += _warnings(kept, report, size, extension)
    return (header + "".join(rows[source] for source in sorted(rows, key=str.lower))).encode(), kept


def _lines(term: ExportedTerm, service: Service, nouns: tuple[NounForms, NounForms]) -> list[Line]:
    source, target = term.phrases
    lines = [lemma_line(source, target, nouns)] if service.inflects else form_lines(source, target, nouns, term.seen)
    return [(_plain(ours), _plain(theirs)) for ours, theirs in lines]


def _refusal(line: Line, form: str, language: str, configs: Path) -> str:
    """Say why the service would refuse or ignore a line, or nothing."""
    service = SERVICES[form]
    if not all(line):
        return "One side has nothing but control characters."
    if not _fits(line, service):
        return f"{service.name} takes no term of more than {service.longest_term:,} bytes."
    if form == "omegat" and line[0].startswith("#"):
        return "OmegaT skips a line that begins with #."
    if form == "google" and not vocabulary(language, configs).entry(line[0]).spelling.is_content:
        return "Google ignores a term that is a stop word."
    return ""


def _warnings(terms: Sequence[ExportedTerm], report: ExportReport, size: int, extension: str) -> list[str]:
    service, found = SERVICES[report.format], []
    if report.out.suffix.lower() != extension:
        found.append(f"Give the file the extension {extension} before it goes to {service.name}.")
    if report.format == "azure" and size > _MB:
        found.append("Azure takes a glossary of over 1 MB only in a batch translation.")
    if not service.inflects and (others := sum(term.part_of_speech in {"verb", "adjective"} for term in terms)):
        found.append(
            f"{service.name} does not inflect, and of verbs and adjectives ({others:,} here) the file has only the "
            "forms seen in the jobs, each with one translation."
        )
    if not terms:
        found.append(f"The glossary has no term, and {service.name} may refuse it.")
    return found


def _fits(line: Line, service: Service) -> bool:
    return all(0 < len(side.encode()) <= (service.longest_term or len(side.encode())) for side in line)


def _folded(source: str) -> str:
    """Give what rivals share. *Work Center* is *work center*, but *WHO* is not *who*."""
    return source if source.isupper() else source.casefold()


def _plain(text: str) -> str:
    return _SPACE.sub(" ", text).strip()


def _with_tabs(cells: Sequence[str]) -> str:
    return "\t".join(cells) + "\n"


def _with_commas(cells: Sequence[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue()
