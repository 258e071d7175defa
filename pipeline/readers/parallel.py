"""Two or three text files, a segment a line, that differ in one part of their names: job.src, job.mt, job.pe."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from pipeline.errors import InputError
from pipeline.readers import columns
from pipeline.readers.cleaning import clean, counted
from pipeline.readers.compression import open_bytes, unpacked_name
from pipeline.readers.decoding import TextFile, open_text
from pipeline.readers.headers import TEXT_ROLES, Label, read_label
from pipeline.readers.known_labels import known_labels
from pipeline.readers.records import Content, Notice, ReadOptions, Stream, Unit

NAMING = "Name them like job.source.txt, job.mt.txt and job.final.txt."
# A tag with its region (pt-BR) and "post-edited" are one word each.
_WORD = re.compile(r"(?<![^._ -])(?!mt|pe)[a-z]{2}[-_](?:[A-Z]{2}|419)(?![^._ -])|(?i:p[oó]st?[-_ ](?=ed))?[^._ -]+")


@dataclass(frozen=True)
class Part:
    """A file that may be one of a job's texts. Parts of one job have the same `stem`."""

    path: Path
    stem: str
    label: Label


def possible_parts(path: Path, options: ReadOptions) -> list[Part]:
    """What a file's name may mean, the plainest first.

    `report_final.en.txt` is the English of `report_final`, or else the final text of `report`.
    """
    known = known_labels(options)
    pair = known.pair(options.pair)

    def label_of(word: str) -> Label | None:
        label = read_label(word, known, pair)
        telling = label.role in TEXT_ROLES or (label.role is None and known.language(word, pair))
        return label if label.exact and telling else None

    inner = unpacked_name(path)
    name = re.sub(r"\.te?xt$", "", inner.name, flags=re.IGNORECASE)
    words = [(word.start(), word[0]) for word in _WORD.finditer(name)]
    if not words or (name == inner.name and ("." not in name or not label_of(inner.suffix[1:]))):
        return []

    def stem(count: int) -> str:
        return name[: words[-count][0]].rstrip("._ -").casefold()

    last = label_of(words[-1][1])
    if last is None:
        first = label_of(words[0][1])
        return [Part(path, "*" + name[len(words[0][1]) :].casefold(), first)] if first and first.role else []
    before = label_of(words[-2][1]) if len(words) > 1 else None
    if before and not before.role and not last.role and name[words[-1][0] - 1] != ".":
        return []  # job.es-en.txt names a pair, not the language of its text.
    plain = Part(path, stem(1), last)
    if not before or bool(before.role) == bool(last.role):
        return [plain]
    return [plain, Part(path, stem(2), replace(before if before.language else last, role=before.role or last.role))]


def gather(paths: Iterable[Path], options: ReadOptions) -> dict[Path, list[Part]]:
    """For each of a folder's files that has parallel files, all the parts, the source first if its name says so."""
    named = [parts for path in paths if (parts := possible_parts(path, options)) and not _has_columns(path)]
    sizes = Counter(parts[0].stem for parts in named)
    sourced = {parts[0].stem for parts in named if parts[0].label.role in (None, "source")}
    groups: dict[str, list[Part]] = {}
    for parts in named:
        part = parts[0] if sizes[parts[0].stem] > 1 and parts[0].stem in sourced else parts[-1]
        groups.setdefault(part.stem, []).append(part)
    jobs = [sorted(parts, key=lambda part: (part.label.role != "source", part.path)) for parts in groups.values()]
    return {part.path: parts for parts in jobs if len(parts) > 1 for part in parts}


def parts_of(path: Path, options: ReadOptions) -> list[Part]:
    """The parts of the job that a file belongs to, or nothing if it stands alone."""
    if not (own := possible_parts(path, options)):
        return []
    stem = own[-1].stem.lstrip("*")
    near = (other for other in path.parent.iterdir() if stem in other.name.casefold() and other.is_file())
    return gather((other for other in near if not other.name.startswith((".", "~$"))), options).get(path, [])


def _has_columns(path: Path) -> bool:
    """Whether most of a file's first lines have three or more tab-separated cells.

    Excel saves tab-separated text as .txt, and `report_final.txt` may be a whole job.
    """
    try:
        with open_bytes(path) as file:
            lines = file.read(1 << 14).splitlines()
    except (OSError, InputError):
        return False  # Reading the job will name the cause.
    filled = [line for line in lines if line.strip(b"\0 \t")]
    return sum(line.strip().count(b"\t") > 1 for line in filled) * 2 > len(filled)


def read_parallel(parts: list[Part], options: ReadOptions) -> Content:
    """Open parallel files as one job, after checking that they have as many lines."""
    chosen, notices = _assign_roles(parts, options)
    texts = {role: open_text(parts[place].path, options) for role, place in chosen.index.items()}
    lengths = {text.name: _length(text) for text in texts.values()}
    # A file may end early only because its last segments are blank; more likely it has lost a line.
    if len({filled for filled, _ in lengths.values()}) > 1 and len({total for _, total in lengths.values()}) > 1:
        sizes = ", ".join(f"{name} has {counted(filled, 'line')}" for name, (filled, _) in lengths.items())
        raise InputError(f"{texts['source'].name}: parallel files need the same number of lines, but {sizes}.")

    def stream() -> Stream:
        yield from notices
        yield from (notice for text in texts.values() for notice in text.notices)
        for number, lines in enumerate(zip_longest(*(text.lines() for text in texts.values()), fillvalue=""), 1):
            if number > options.skip and any(clean(line) for line in lines):
                line = dict(zip(texts, lines, strict=True))
                yield Unit(f"line {number}", line["source"], line.get("mt", ""), line["final"])

    return Content("parallel", stream, chosen.pair, texts["source"].name)


def _assign_roles(parts: list[Part], options: ReadOptions) -> tuple[columns.Columns, list[Notice]]:
    known = known_labels(options)
    pair = known.pair(options.pair)
    languages = {part.label.language for part in parts if part.label.role is None}
    # Among the texts of many languages, `news.mt.txt` is the Maltese one.
    labels = [Label() if len(languages) > 2 and part.label.role == "mt" else part.label for part in parts]
    names = [part.path.name for part in parts]
    listed = f"{names[0]}: of the parallel files {', '.join(names)}"
    if all(label.role in (None, "mt") for label in labels) and len(languages) > 1 and not set(pair or "?") <= languages:
        raise InputError(f"{listed}, the names do not say which is the source. Give two of their languages as --pair.")
    try:
        chosen = columns.from_header(names, labels, known.locales(options.pair))
    except columns.UnclearRegion as error:
        raise InputError(f"{names[0]}: {error}") from None
    except columns.UnclearColumns:
        raise InputError(f"{listed}, it is not clear which is the source, the MT and the final. {NAMING}") from None
    if "final" not in chosen.index:
        raise InputError(f"{listed}, none is the final translation. {NAMING}")
    unread = [name for place, name in enumerate(names) if place not in chosen.index.values()]
    notices = [Notice(f"not read with it: {', '.join(unread)}.")] if unread else []
    if chosen.doubt:
        notices.append(Notice(f"{names[chosen.index['mt']]} was taken for the MT."))
    return chosen, notices


def _length(text: TextFile) -> tuple[int, int]:
    """The number of the last line that has text, and of the last line."""
    filled = total = 0
    for total, line in enumerate(text.lines(), 1):
        if line.strip():
            filled = total
    return filled, total
