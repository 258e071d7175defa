import json
import subprocess
import sys


def run(dictionary, *arguments, typed=""):
    command = [sys.executable, "-m", "lexglean", "paradigm", *arguments, "--dix", dictionary, "--language", "xx"]
    return subprocess.run(command, input=typed, capture_output=True, encoding="utf-8", check=False)


def test_guess_prints_candidates_with_sample_forms(spanish_dix):
    done = run(spanish_dix, "guess", "zuque", "--context", "Vi la zuque.")
    assert done.stdout.splitlines()[1].split()[1:] == ["zuque", "n.f", "zuque", "mesa__n", "zuque,", "zuques"]


def test_ask_takes_every_kind_of_reply_and_prints_the_entry(spanish_dix):
    done = run(spanish_dix, "ask", "zurraron", "--method", "id3", typed="b\nwhat\nn\nb\nq\n")
    assert "This is the first question." in done.stderr
    assert "Stopped early" in done.stderr
    assert done.stdout.splitlines()[-1].startswith('<e lm="zurraron"><i>zurraron</i><par n=')
    done = run(spanish_dix, "ask", "zurraron", "--format", "json", typed="?\n" + "y\n" * 9)
    result = json.loads(done.stdout)
    assert (result["lemma"], [answer["answer"] for answer in result["answers"][:2]]) == ("zurrar", [None, True])


def test_a_word_that_no_paradigm_fits_says_so(spanish_dix):
    done = run(spanish_dix, "guess", "1234")
    assert (done.returncode, done.stdout) == (1, "")
    assert "No paradigm" in done.stderr
