import json
import subprocess
import sys

from tests.readers.writers import JOB, WRITERS, save, tsv


def inspect(path, *arguments):
    command = [sys.executable, "-c", "from lexglean.cli import main; main()", "inspect", path, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def test_json_has_the_good_rows_and_a_bad_one_sets_the_status(tmp_path):
    done = inspect(tsv(tmp_path, [JOB[0], ("lone",), ("a", "", "c")]), "--format", "json")
    assert json.loads(done.stdout) == [
        {"segment": 1, "source": JOB[0][0], "mt": JOB[0][1], "final": JOB[0][2]},
        {"segment": 3, "source": "a", "mt": None, "final": "c"},
    ]
    assert "job.tsv, line 3 (segment 2)" in done.stderr
    assert "corpus add" in done.stderr
    assert done.returncode == 1


def test_the_table_shows_text_as_it_is_with_its_comment(tmp_path):
    done = inspect(save(tmp_path / "job.es-en.csv", "source;mt;final;notes\n[b]uno[/b];one;1;why\n"))
    assert "[b]uno[/b]" in done.stdout
    assert "why" in done.stdout
    assert (done.returncode, done.stderr) == (0, "job.es-en.csv (csv, es-en): 1 segment.\n")


def test_damage_near_the_end_prints_no_half_result(tmp_path):
    path = WRITERS["xliff"](tmp_path, JOB * 400)
    done = inspect(save(path, path.read_text("utf-8")[:-40]), "--format", "json")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("error: job.xlf, line ")
