"""TSV and CSV as people save them. Sheets and Word tables share the rules for headers and columns."""

import csv
import json

import pytest

from pipeline.errors import InputError, UsageError
from pipeline.readers import open_job
from tests.readers.writers import HEADER, JOB, quoted, read, save, tabbed, tsv

CLEAN = tabbed([HEADER, *JOB])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encoding_and_line_ends_change_nothing(tmp_path, encoding, line_end):
    reading, rows = read(save(tmp_path / "job.tsv", CLEAN.replace("\n", line_end), encoding))
    assert rows == JOB
    assert bool(reading.warnings) == (encoding in ("cp1252", "mac_roman"))


def test_an_accent_far_down_a_windows_file_is_found(tmp_path):
    path = save(tmp_path / "job.tsv", tabbed([HEADER, *[("uno " * 300, "one", "one")] * 300, JOB[0]]), "cp1252")
    assert read(path)[1][-1] == JOB[0]


@pytest.mark.parametrize(
    ("text", "encoding"), [("Мойте руки перед едой", "cp1251"), ("Umyj ręce, żółć płynie właśnie", "cp1250")]
)
def test_another_code_page_must_be_named(tmp_path, text, encoding):
    path = save(tmp_path / "job.tsv", tabbed([HEADER, (text, "a", "b")]), encoding)
    with pytest.raises(InputError, match="--encoding"):
        read(path)
    assert read(path, encoding=encoding)[1] == [(text, "a", "b")]


def test_a_terminals_colour_codes_are_not_text(tmp_path):
    assert read(tsv(tmp_path, [("a", "\x1b[1;32mb\x1b[0m", "c")]))[1] == [("a", "b", "c")]


def test_a_row_in_another_encoding_is_a_bad_row(tmp_path):
    path = tmp_path / "job.tsv"
    path.write_bytes(CLEAN.encode() + "El niño\tThe boy\tThe child\n".encode("cp1252"))
    reading, rows = read(path)
    assert rows == JOB
    assert "line 5" in str(reading.problems[0])


@pytest.mark.parametrize("delimiter", "\t,;|")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("header", [[HEADER], []])
def test_any_separator_is_found_whatever_the_extension(tmp_path, delimiter, quoting, header):
    broken = [(JOB[0][0].replace(" las ", "\r\nlas "), *JOB[0][1:]), *JOB[1:]]
    assert read(quoted(tmp_path / "job.csv", header + broken, delimiter=delimiter, quoting=quoting))[1] == JOB


@pytest.mark.parametrize(
    "job",
    [
        [('"Abre aquí.', "Opens here.", "It opens."), ("Sigue.", "Follows.", "More."), ('Cierra."', "Ends.", "Shut.")],
        [("Abre.", "Opens.", '"It opens.'), ("Cierra.", "Closes.", 'It shuts."')],
        [('"Hola."', '"Hello."', '"Hi."'), ("Adiós, Ana.", "Goodbye, Ana.", "Bye, Ana.")],
        [('"Sí", dijo', '"Yes", said', '"Yes," she said')],
        [('"Abre', "opens", 'shuts"')],
    ],
)
def test_quotation_marks_in_an_unquoted_file_are_text(tmp_path, job):
    assert read(tsv(tmp_path, job))[1] == job


def test_excels_quotes_around_commas_and_its_separator_line_are_not_text(tmp_path):
    expected = [("Hola, Ana", "Hello", "Hi")]
    assert read(save(tmp_path / "a.txt", 'source\tmt\tfinal\n"Hola, Ana"\tHello\tHi\n'))[1] == expected
    assert read(save(tmp_path / "b.csv", "sep=;\nHola, Ana;Hello;Hi\n"))[1] == expected


def test_an_unclosed_quote_spoils_only_its_own_row(tmp_path):
    text = 'source,mt,final\n"a, b",c,d\ne,f,"cut short\ng,h,i\n"j, k",l,m\n'
    reading, rows = read(save(tmp_path / "job.csv", text))
    assert rows == [("a, b", "c", "d"), ("g", "h", "i"), ("j, k", "l", "m")]
    assert [problem.row for problem in reading.problems] == ["line 3"]


@pytest.mark.parametrize(
    ("header", "pair"),
    [
        (("SOURCE ", "Mt", "Final"), None),
        (("Origen", "Traducción automática", "Posedición"), None),
        (("Texto de origem", "Tradução automática", "Pós-edição"), None),
        (("Source segment", "MT output", "Final translation"), None),
        (("sourceText", "raw_mt", "Post-edited MT"), None),
        (("src", "MT (Acme 2)", "Target"), None),
        (("Source", "Translation", "Revised"), None),
        (("es_419", "MT", "en-GB"), "es-en"),
        (("Texto en español", "Inglés (TA)", "Inglés (final)"), "es-en"),
    ],
)
def test_headers_are_understood_in_any_order_below_a_title(tmp_path, header, pair):
    extra = [("ID", "Source file"), *[(str(number), "a.docx") for number in range(3)]]
    table = [(more[0], row[2], more[1], row[0], row[1]) for row, more in zip([header, *JOB], extra, strict=True)]
    path = save(tmp_path / "job.tsv", "Final report, March\n\n" + tabbed(table) + "\t\t\t\t\n")
    reading, rows = read(path, pair=pair)
    assert (rows, reading.problems, reading.pair) == (JOB, [], pair)


def test_a_title_block_that_names_the_languages_is_not_the_header(tmp_path):
    reading, rows = read(save(tmp_path / "job.tsv", f"Source: Spanish\tTarget: English\nClient\tMinistry\n{CLEAN}"))
    assert (rows, reading.problems) == (JOB, [])


def test_a_first_row_of_header_words_may_be_a_segment(tmp_path):
    job = [("Origen", "Source", "Source"), *JOB]
    assert read(save(tmp_path / "job.tsv", tabbed(job)))[1] == job


def test_row_numbers_with_no_header_are_not_text(tmp_path):
    assert read(save(tmp_path / "job.tsv", tabbed((f"s{n}", *row) for n, row in enumerate(JOB))))[1] == JOB


def test_two_columns_have_no_mt_and_follow_the_pair_asked_for(tmp_path):
    path = save(tmp_path / "job.tsv", "English\tSpanish\tFrench\nWater\tAgua\tEau\n")
    assert read(path, pair="es-en")[1] == [("Agua", None, "Water")]
    with pytest.raises(InputError, match="--pair"):
        read(path)


def test_files_joined_end_to_end_keep_their_own_column_order(tmp_path):
    text = CLEAN + CLEAN + tabbed(row[::-1] for row in [HEADER, *JOB])
    assert read(save(tmp_path / "job.tsv", text))[1] == JOB * 3


def test_bad_rows_name_their_line_and_blank_rows_take_no_number(tmp_path):
    text = "source\tmt\tfinal\n\na\tb\tc\nshort\tb\n\t\t\nx\ty\tz\textra\n\tb\tc\nd\0\t\tf\n"
    reading = open_job(save(tmp_path / "job.tsv", text))
    assert [(s.number, s.source, s.mt) for s in reading.segments()] == [(1, "a", "b"), (5, "d", None)]
    assert [(p.row, p.segment) for p in reading.problems] == [("line 4", 2), ("line 6", 3), ("line 7", 4)]
    assert str(reading.problems[0]).startswith("job.tsv, line 4 (segment 2): the row has 2 cells where the table has 3")


def test_only_so_many_problems_are_kept_but_all_are_counted(tmp_path):
    reading, _ = read(tsv(tmp_path, [*JOB, *[("lone",)] * 250]))
    assert (len(reading.problems), reading.problem_count) == (100, 250)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        (("A1", "Quelle", "Roh", "Fertig"), "Quelle,Roh,Fertig"),
        (("A1", "Quelle", "Roh", "Fertig"), "final=fertig, source=B, mt=3"),
        (("final", "source", "mt", "final"), "2,3,4"),
        (("x", "source", "Acme", "Ana"), "source,Acme,Ana"),
        (None, "-,source,mt,final"),
        (None, "b,c,d"),
    ],
)
def test_unclear_columns_are_refused_until_named(tmp_path, header, columns):
    path = save(tmp_path / "job.tsv", tabbed([*filter(None, [header]), *[("some remark", *row) for row in JOB]]))
    with pytest.raises(InputError, match="--columns"):
        read(path)
    assert read(path, columns=columns)[1] == JOB


def test_columns_override_a_header_that_is_wrong(tmp_path):
    assert read(tsv(tmp_path, [row[::-1] for row in JOB]), columns="final,mt,source")[1] == JOB


def test_an_unknown_header_is_pointed_out_and_can_be_skipped(tmp_path):
    path = save(tmp_path / "job.tsv", tabbed([("Quelle", "Roh", "Fertig"), *JOB]))
    assert "--skip 1" in read(path)[0].warnings[0]
    assert read(path, skip=1)[1] == JOB


def test_mt_under_an_unknown_header_is_not_dropped_silently(tmp_path):
    reading, _ = read(save(tmp_path / "job.tsv", tabbed([("source", "Acme", "final"), *JOB])))
    assert "'Acme' was not read" in reading.warnings[0]


@pytest.mark.parametrize(
    "options",
    [{"columns": "1"}, {"columns": "1,1,2"}, {"columns": "source=1,x=2"}, {"encoding": "zip"}, {"pair": "spanish"}],
)
def test_a_senseless_option_is_a_wrong_call(tmp_path, options):
    with pytest.raises(UsageError):
        read(tsv(tmp_path, JOB), **options)


@pytest.mark.parametrize(("columns", "cause"), [("1,2,9", "column 9"), ("source,mt,Ana", "'Ana'")])
def test_a_column_that_is_not_there_is_named(tmp_path, columns, cause):
    with pytest.raises(InputError, match=cause):
        read(tsv(tmp_path, JOB), columns=columns)


def test_a_workspaces_profile_teaches_new_headers(tmp_path):
    save(tmp_path / "languages/de.toml", '[reading.headers]\nsource = ["Quelle"]\nmt = ["Roh"]\nfinal = ["Fertig"]')
    path = save(tmp_path / "job.tsv", tabbed(row[::-1] for row in [("Quelle", "Roh", "Fertig"), *JOB]))
    assert read(path, configs=tmp_path)[1] == JOB


SENTENCES = [(f"La dosis {n} es alta.", f"The dose {n} is tall.", f"Dose {n} is high.") for n in range(4)]


@pytest.mark.parametrize(
    "codes",
    [
        ("2024-03-01 10:15", "2024-03-01T10:15:00Z", "1/3/2024 9:05 PM", "10:15"),
        ("1 March 2024", "Mar 2, 2024", "3 de marzo de 2024", "Mon, 4 Mar 2024 10:15:00 GMT"),
        ("en-GB", "en-US", "en_GB", "en"),
        ("nmt", "ht", "smt", "tm"),
        ("report.docx", "Annual report.docx", "a/b/c", "menu_open"),
        ("Ana López", "Luis", "Ana López", "Luis"),
    ],
)
def test_a_column_of_codes_or_dates_is_never_text(tmp_path, codes):
    table = [(source, code, final) for (source, _, final), code in zip(SENTENCES, codes, strict=True)]
    without_mt = [(source, None, final) for source, _, final in SENTENCES]
    assert read(save(tmp_path / "job.tsv", tabbed(table)))[1] == read(tsv(tmp_path, table))[1] == without_mt
    with pytest.raises(InputError, match="under 'target' there are codes"):
        read(save(tmp_path / "job.tsv", tabbed([("source", "target", "x"), *table])))
    lines = [json.dumps({"src": source, "target": code, "translation": final}) for source, code, final in table]
    assert read(save(tmp_path / "job.jsonl", "\n".join(lines)), pair="es-en-GB")[1][0] == without_mt[0]


@pytest.mark.parametrize("header", [[], [("key", "editor", "verdict", "seconds")]])
def test_a_table_with_no_text_is_refused(tmp_path, header):
    rows = [(f"doc-{n}", ("ana", "luis")[n % 2], ("good", "bad")[n // 3], f"{n}.5") for n in range(6)]
    with pytest.raises(InputError, match="no text"):
        read(save(tmp_path / "job.tsv", tabbed(header + rows)))


def test_rows_that_name_their_languages_are_no_header(tmp_path):
    table = [("es-ES", source, "en-GB", final) for source, _, final in JOB]
    assert read(save(tmp_path / "job.tsv", tabbed(table)))[1] == [(source, None, final) for source, _, final in JOB]
