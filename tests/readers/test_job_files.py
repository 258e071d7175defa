"""Folders, parallel files and corpora."""

import pytest

from pipeline.errors import InputError
from pipeline.readers import find_jobs, is_plain_text, job_files, read_text
from tests.readers.writers import JOB, parallel, read, save, tsv


@pytest.mark.parametrize(
    "names",
    [
        ("job.src", "job.mt", "job.pe"),
        ("source.txt", "mt.txt", "final.txt"),
        ("job.es-en.source.txt", "job.es-en.mt.txt", "job.es-en.final.txt"),
        ("Job 3_Origen.TXT", "Job 3_TA.TXT", "Job 3_post-edición.TXT"),
        ("job.es", "job.mt", "job.en"),
        ("job.es-MX.txt", "job.mt.txt", "job.en-GB.txt"),
        ("report_final.es.txt", "report_final.mt.txt", "report_final.en.txt"),
        ("job.src.es", "job.mt.en", "job.pe.en"),
        ("job.es.src", "job.en.mt", "job.en.pe"),
        ("job.es", "job.mt.en", "job.en"),
        ("source_17.txt", "mt_17.txt", "final_17.txt"),
    ],
)
def test_parallel_files_are_one_job_by_any_of_them_or_their_folder(tmp_path, names):
    parallel(tmp_path, JOB, names)
    paths = [tmp_path / name for name in names]
    assert len(find_jobs([*paths, tmp_path])) == len(find_jobs([tmp_path])) == 1
    assert set(job_files(paths[1])) == set(paths)
    for path in [*paths, tmp_path]:
        reading, rows = read(path, pair="es-en")
        assert (rows, reading.name, reading.warnings) == (JOB, names[0], [])


def test_files_named_by_language_need_the_pair_and_mt_may_be_maltese(tmp_path):
    for code in ("es", "en", "fr", "mt"):
        save(tmp_path / f"news.{code}.txt", f"text {code}\n")
    with pytest.raises(InputError, match="--pair"):
        read(tmp_path)
    assert read(tmp_path, pair="fr-en")[1] == [("text fr", None, "text en")]


def test_parallel_files_of_unequal_length_are_refused(tmp_path):
    path = parallel(tmp_path, JOB)
    save(path, path.read_text("utf-8") + "\n\n", "utf-16")
    assert read(path)[1] == JOB
    save(tmp_path / "job.mt", "one\ntwo\n")
    with pytest.raises(InputError, match=r"job\.src has 3 lines, job\.mt has 2 lines"):
        read(path)


def test_whole_jobs_saved_as_text_are_not_parallel_files(tmp_path):
    for name in ("a_original.txt", "a_final.txt", "b.es-en.txt", "b.es-pt.txt"):
        tsv(tmp_path, JOB).rename(tmp_path / name)
    assert [read(job)[1] for job in find_jobs([tmp_path])] == [JOB] * 4


def test_a_folder_gives_every_visible_file_once_in_a_stable_order(tmp_path):
    for name in ("job-10.tsv", "job-2.tsv", "a/notes.md", ".hidden.tsv", "~$job.xlsx", ".git/x.tsv", "Thumbs.db"):
        save(tmp_path / name, "Some words, and more.")
    (tmp_path / "loop").symlink_to(tmp_path)
    jobs = find_jobs([tmp_path, tmp_path / "job-2.tsv", tmp_path / "missing.tsv"])
    assert [str(job.relative_to(tmp_path)) for job in jobs] == ["a/notes.md", "job-2.tsv", "job-10.tsv", "missing.tsv"]


def test_a_corpus_is_decoded_like_a_job(tmp_path):
    path = save(tmp_path / "corpus.txt", "El niño, sano.\r\n\r\n ¿Qué\u00a0tal, Ana? \r\n", "cp1252")
    assert list(read_text(path)) == ["El niño, sano.", "¿Qué tal, Ana?"]
    assert is_plain_text(path)
    assert not is_plain_text(tsv(tmp_path, JOB).rename(tmp_path / "job.txt"))
