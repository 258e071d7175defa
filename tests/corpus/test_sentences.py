import csv
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from configs import SAMPLE
from lexglean import Workspace
from pipeline.analysis.sentences import sentences_of
from pipeline.corpus.sentences import sentence_pairs, split_columns
from pipeline.store.records import StoredSegment

with (SAMPLE / "bulletin.es-en.tsv").open(encoding="utf-8") as file:
    ROWS = [row[:3] for row in csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)][1:]
SOURCES, MTS, FINALS = map(list, zip(*ROWS, strict=True))


def test_a_short_segment_is_left_whole():
    assert sentence_pairs("Hay un brote. Es muy grave ya.", "There is one. It is very bad.") == [
        ("Hay un brote. Es muy grave ya.", "There is one. It is very bad.")
    ]


def test_a_paragraph_comes_apart_into_its_sentences():
    assert sentence_pairs(" ".join(SOURCES), " ".join(FINALS)) == list(zip(SOURCES, FINALS, strict=True))


def test_sentences_that_the_translator_joined_or_left_out_do_not_shift_the_rest():
    finals = [*FINALS[:3], f"{FINALS[3][:-1]}, and {FINALS[4]}", *FINALS[5:10], *FINALS[12:]]
    columns = [" ".join(each) for each in (SOURCES, MTS, finals)]
    found = [tuple(t[a:b].strip() for t, (a, b) in zip(columns, each, strict=True)) for each in split_columns(*columns)]
    assert found[3] == (" ".join(SOURCES[3:5]), " ".join(MTS[3:5]), finals[3])
    assert found[-15:] == list(map(tuple, ROWS[-15:]))


def test_each_sentence_keeps_its_own_marks():
    first, second = "Uno " + "dos " * 50 + "fin.", "Hisopado " + "tres " * 50 + "fin."
    row = StoredSegment(1, f"{first} {second}", f"{first} {second}", f"{first} *{second}", f"{first} {second}", None)
    assert [each.row.marked_mt for each in sentences_of(row)] == [first, f"*{second}"]


PIECES = st.lists(
    st.tuples(st.sampled_from(["word ", "Big one. ", "a, ", ". ", "長。", "\n", "!"]), st.integers(1, 90))
)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(PIECES.map(lambda parts: "".join(text * times for text, times in parts[:6])), min_size=2, max_size=3))
def test_the_pieces_of_any_text_cover_it_in_order_and_none_is_long(columns):
    for text, spans in zip(columns, zip(*split_columns(*columns), strict=True), strict=True):
        assert (spans[0][0], spans[-1][1]) == (0, len(text))
        assert all(start <= end == following for (start, end), (following, _) in pairwise(spans))
        assert max(len(text[start:end].split()) for start, end in spans) <= 200


def test_a_job_in_one_row_gives_the_rows_of_its_sentences_with_spans_in_the_stored_text(tmp_path):
    def queue(name, rows):
        (tmp_path / f"{name}.tsv").write_text("\n".join(map("\t".join, [("source", "mt", "final"), *rows])), "utf-8")
        workspace = Workspace.init(tmp_path / name, "es-en")
        assert workspace.extract(tmp_path / f"{name}.tsv").ok
        return {
            (row.source, row.target, row.confidence): [
                [side.text[start:end] for side in (each.source, each.mt, each.final) for start, end in side.spans]
                for each in row.occurrences
            ]
            for row in workspace.suggestions()
            if not row.target_is_segment
        }

    apart = queue("apart", ROWS)
    assert len(apart) > 20
    assert queue("together", [list(map(" ".join, (SOURCES, MTS, FINALS)))]) == apart
