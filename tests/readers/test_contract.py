"""What every format must do."""

import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.errors import InputError
from pipeline.readers import find_jobs, job_files, open_job
from tests.readers.writers import JOB, WITHOUT_MT, WRITERS, gzipped, read

every_format = pytest.mark.parametrize("kind", WRITERS)
seeded = settings(max_examples=15, derandomize=True, deadline=None, database=None)

MARKUP = re.compile(r"[<{\[]\w.*[>}\]]|&#\d")
words = st.text("abzñéÇ日ß09\"',;|<>&*#@\\{}[]=.¿“’😀", min_size=1, max_size=6)
# Whatever might be a tag, an entity or a footnote mark is left to the test of markup.
texts = st.lists(words, min_size=1, max_size=5).map(" ".join).filter(lambda text: not MARKUP.search(text))
jobs = st.lists(st.tuples(texts, texts, texts), min_size=1, max_size=6).map(lambda job: [JOB[0], *job])


def held(kind, rows):
    return [(source, None if kind in WITHOUT_MT else mt, final) for source, mt, final in rows]


@every_format
def test_a_clean_job_is_read_with_nothing_to_report(kind, tmp_path):
    reading, rows = read(WRITERS[kind](tmp_path, JOB), pair="es-en")
    assert rows == held(kind, JOB)
    assert (reading.problems, reading.warnings, reading.skipped) == ([], [], 0)
    assert reading.format == kind.split("-")[0]


@every_format
@seeded
@given(job=jobs)
def test_a_random_job_comes_back_as_written(kind, tmp_path_factory, job):
    # With no quoting, a cell wrapped in quotes cannot be told from a quoted one unless another cell shows the style.
    job = [('a "b" c', 'd "e" f', 'g "h" i')] * len(job) * 3 + job if kind == "tsv" else job
    assert read(WRITERS[kind](tmp_path_factory.mktemp("job"), job))[1] == held(kind, job)


@every_format
@settings(seeded, max_examples=10)
@given(start=st.floats(0, 1), length=st.integers(0, 400), filling=st.binary(max_size=8))
def test_a_damaged_file_is_read_or_refused_by_name(kind, tmp_path_factory, start, length, filling):
    path = WRITERS[kind](tmp_path_factory.mktemp("job"), JOB)
    content = path.read_bytes()
    at = int(start * len(content))
    path.write_bytes(content[:at] + filling + content[at + length :])
    try:
        assert all(source and final for source, _, final in read(path)[1])
    except InputError as error:
        assert path.name in str(error)


@every_format
def test_any_format_may_be_gzipped_and_is_found_in_a_folder(kind, tmp_path):
    for path in job_files(WRITERS[kind](tmp_path, JOB)):
        if path.suffix != ".gz":
            gzipped(path)
    assert [read(job, pair="es-en")[1] for job in find_jobs([tmp_path])] == [held(kind, JOB)]


@every_format
def test_markup_written_as_text_is_dropped(kind, tmp_path):
    job = [("<p>La {1>tos<1}<br>seca</p>", "<p>The {1>cough<1}<br>dry</p>", "<p>Dry<br>{1>cough<1}&hellip;</p>")]
    assert read(WRITERS[kind](tmp_path, job))[1] == held(kind, [("La tos seca", "The cough dry", "Dry cough…")])


@every_format
def test_text_has_one_spelling_and_keeps_its_spacing(kind, tmp_path):
    messy = unicodedata.normalize("NFD", " La\u00a0atención  mé\u00addica\u200b ")
    assert read(WRITERS[kind](tmp_path, [(messy, "The care", "Care")]))[1][0][0] == "La atención  médica"


@every_format
def test_untranslated_and_bad_rows_are_counted_and_keep_their_numbers(kind, tmp_path):
    job = [JOB[0], ("Sin traducir", "Without translating", ""), ("largo " * 4000, "long", "long"), JOB[2]]
    reading = open_job(WRITERS[kind](tmp_path, job))
    for _ in range(2):
        assert [segment.number for segment in reading.segments()] == [1, 4]
        assert (reading.skipped, reading.problem_count) == (1, 1)
    assert reading.problems[0].segment == 3
    assert reading.name in str(reading.problems[0])
    assert "limit of 20,000" in str(reading.problems[0])


@every_format
def test_a_job_with_no_rows_is_refused(kind, tmp_path):
    with pytest.raises(InputError, match=r"job\.[\w.]+: .*(no segments|empty)"):
        read(WRITERS[kind](tmp_path, []))


@every_format
def test_swapped_columns_are_pointed_out(kind, tmp_path):
    reading, _ = read(WRITERS[kind](tmp_path, [row[::-1] for row in JOB]), pair="es-en")
    assert any("look swapped" in warning for warning in reading.warnings)


@every_format
def test_segments_come_before_the_file_is_read_to_its_end(kind, tmp_path):
    reading = open_job(WRITERS[kind](tmp_path, [*JOB, ("Sin traducir", "Without translating", "")]))
    stream = reading.segments()
    assert (next(stream).number, reading.skipped) == (1, 0)
    assert (len(list(stream)), reading.skipped) == (2, 1)
