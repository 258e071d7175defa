import re
from itertools import count

from pipeline.apertium.stream import split_chunks, split_units
from pipeline.trial.piecewise import piecewise

STAGE = ("stage",)


def runner(work, asked=None):
    def run(stage, streams):
        streams = list(dict.fromkeys(streams))
        if asked is not None:
            asked.extend(streams)
        return {stream: output for stream in streams if (output := work(stream)) is not None}

    return run


def test_chunks_are_cut_whole_whatever_is_escaped_in_them():
    first, second = r"^nom<SN>{^a\}<n>$ ^b\$<adj>$}$", "^punt<sent>{^.<sent>$}$"
    assert split_chunks(rf"\^ {first}[ ^ ]{second}[]") == [r"\^ ", first, "[ ^ ]", second, "[]"]


def test_only_the_checked_streams_are_run_whole():
    asked, streams = [], ["^a$ ^b$.", "^b$, ^a$", "^a$ ^c$", "x"]
    run = runner(lambda stream: re.sub(r"\^(\w)\$", lambda unit: unit[1].upper(), stream), asked)
    assert list(piecewise(STAGE, streams, split_units, run).values()) == ["A B.", "B, A", "A C", "x"]
    assert asked == ["^a$", "^b$", "^c$", "^a$ ^b$."]


def test_a_stage_that_remembers_earlier_words_gets_whole_streams():
    def numbered(stream):
        numbers = count(1)
        return re.sub(r"\^\w\$", lambda _: str(next(numbers)), stream)

    done = piecewise(STAGE, ["^a$ ^b$", "^c$ ^a$ ^a$"], split_units, runner(numbered))
    assert list(done.values()) == ["1 2", "1 2 3"]


def test_a_stream_is_missing_if_the_stage_crashes_on_one_of_its_words():
    run = runner(lambda stream: None if "^x$" in stream else stream)
    assert piecewise(STAGE, ["^a$", "^a$ ^x$"], split_units, run) == {"^a$": "^a$"}
