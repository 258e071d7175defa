"""A job being read: the rules that hold for every format."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from pipeline.errors import InputError
from pipeline.readers import doubts, limits
from pipeline.readers.cleaning import clean, counted, undecoded
from pipeline.readers.engines import EngineFilter
from pipeline.readers.known_labels import known_labels
from pipeline.readers.office import ZIP_FAILURES
from pipeline.readers.records import Content, Notice, Problem, ReadOptions, Segment, Unit
from pipeline.readers.text_tags import without_footnotes, without_tags

_PLACES_NAMED = 5
_PLAIN_FORMATS = ("tsv", "csv", "parallel")


class OpenedJob:
    """A job whose segments can be streamed, again and again.

    `problems` (the first hundred bad rows), `problem_count`, `skipped` (untranslated units) and `warnings` are
    filled while `segments()` streams, and are complete once it ends.
    """

    def __init__(self, name: str, content: Content, options: ReadOptions) -> None:
        self._content = content
        self._known = known_labels(options)
        self._asked = self._known.pair(options.pair)
        self._engine = options.engine
        self.name = content.name or name
        self.format = content.format
        self.declares_pair = content.pair is not None
        self.pair = content.pair or self._known.pair_in_name(self.name)
        self.problems: list[Problem] = []
        self.problem_count = 0
        self.skipped = 0
        self.warnings: list[str] = []

    def segments(self) -> Iterator[Segment]:
        """Stream the job from its start. Damage further down raises InputError, so store nothing before the end."""
        self.problems, self.problem_count, self.skipped, self.warnings = [], 0, 0, []
        sample: list[Segment] = []
        untranslated: list[str] = []
        unconfirmed = 0
        engines = EngineFilter(self.name, self._engine)
        for number, unit in enumerate(self._units(), 1):
            if not engines.keeps(unit):
                continue
            source, mt, final = self._texts(unit)
            comment = clean(unit.comment)
            is_lacking = unit.lacking or (not source and bool(clean(unit.source)))
            if not is_lacking and (cause := unit.fault or _fault(source, mt, final, comment)):
                self.problem_count += 1
                if len(self.problems) < limits.PROBLEMS_KEPT:
                    self.problems.append(Problem(self.name, unit.place, number, cause))
            elif is_lacking or unit.unconfirmed or not final:
                unconfirmed += unit.unconfirmed and bool(final)
                self.skipped += 1
                if len(untranslated) < _PLACES_NAMED:
                    untranslated.append(unit.place)
            else:
                segment = Segment(number, source, mt or None, final, comment or None)
                if len(sample) < doubts.SAMPLE_SEGMENTS:
                    sample.append(segment)
                yield segment
        for warning in engines.finish():
            self._warn(warning)
        self._check_whole_file(sample, untranslated, unconfirmed)

    def _texts(self, unit: Unit) -> Sequence[str]:
        """A unit's source, MT and final text, clean and without markup."""
        texts = [clean(text) for text in (unit.source, unit.mt, unit.final)]
        plain = without_tags(texts, self._known, is_plain=self.format in _PLAIN_FORMATS)
        return list(map(without_footnotes, plain)) if unit.has_footnotes else plain

    def _units(self) -> Iterator[Unit]:
        with naming_failures(self.name):
            for item in self._content.stream():
                if isinstance(item, Notice):
                    self._warn(item.text)
                else:
                    yield item

    def _check_whole_file(self, sample: list[Segment], untranslated: list[str], unconfirmed: int) -> None:
        if not sample and self.problems:
            others = f" No row of the {self.problem_count:,} could be read." if self.problem_count > 1 else ""
            raise InputError(f"{self.problems[0]}{others}")
        if not sample and not self.skipped:
            raise InputError(f"{self.name}: the file holds no segments.")
        if untranslated:
            places = ", ".join(dict.fromkeys(untranslated)) + (", …" if self.skipped > len(untranslated) else "")
            why = f" No person has confirmed the text of {unconfirmed:,}." if unconfirmed else ""
            self._warn(f"skipped {counted(self.skipped, 'untranslated segment')} ({places}).{why}")
        own = _split(self.pair)
        if own and self._asked and own != self._asked:
            self._warn(f"the file says that its language pair is {self.pair}, not {'-'.join(self._asked)}.")
        for doubt in doubts.check_sample(sample, self._asked or own, self._known):
            self._warn(doubt)

    def _warn(self, text: str) -> None:
        warning = f"{self.name}: {text}"
        if warning not in self.warnings and len(self.warnings) < limits.PROBLEMS_KEPT:
            self.warnings.append(warning)


def _split(pair: str | None) -> tuple[str, str] | None:
    source, _, target = (pair or "").partition("-")
    return (source, target) if pair else None


def _fault(source: str, mt: str, final: str, comment: str) -> str | None:
    for column, text in (("source", source), ("MT", mt), ("final", final), ("comment", comment)):
        if len(text) > limits.SEGMENT_CHARACTERS:
            return (
                f"the {column} text has {len(text):,} characters, over the limit of {limits.SEGMENT_CHARACTERS:,}. "
                "Split it into paragraphs or sentences."
            )
        if undecoded(text):
            return f"the {column} text is not in the encoding of the rest. Save the file as UTF-8, or use --encoding."
    return None if source else "the source text is empty."


@contextmanager
def naming_failures(name: str) -> Iterator[None]:
    """Turn the system's refusal to read a file, or damage to a zipped one, into an error that names the file."""
    try:
        yield
    except ZIP_FAILURES as error:
        raise InputError(f"{name}: the file is damaged, cut short or locked ({error}). Save it again.") from error
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror or error}.") from error
