import zipfile

import pytest

from pipeline.errors import InputError
from tests.readers.writers import (
    HEADER,
    JOB,
    WORD,
    document,
    ods,
    ods_content,
    ods_sheet,
    read,
    run,
    save,
    word_table,
    workbook,
    zipped,
)


def comments(reading):
    return [segment.comment for segment in reading.segments()]


def test_the_sheet_with_the_job_is_found(tmp_path):
    job = [["Job 17"], [], [None, *HEADER], *[[None, *row] for row in JOB]]
    reading, rows = read(workbook(tmp_path / "job.xlsx", Cover=[["Read me"]], Empty=[], Job=job))
    assert (rows, reading.warnings) == (JOB, [])


def test_two_sheets_that_could_be_the_job_need_a_choice(tmp_path):
    path = workbook(tmp_path / "job.xlsx", March=[HEADER, JOB[0]], April=[HEADER, JOB[1]])
    with pytest.raises(InputError, match=r"'March', 'April'.*--sheet"):
        read(path)
    assert read(path, sheet="april")[1] == read(path, sheet="2")[1] == [JOB[1]]
    with pytest.raises(InputError, match="no sheet 'May'"):
        read(path, sheet="May")


def test_numbers_escapes_and_errors_in_cells(tmp_path):
    rows = [HEADER, (2020, 2020, 2020), ("uno_x000D_\ndos", "one two", "1 2"), ("- tres", "#NAME?", "three")]
    reading, rows = read(workbook(tmp_path / "job.xlsx", Job=rows))
    assert rows == [("2020", "2020", "2020"), ("uno dos", "one two", "1 2")]
    assert "row 4 (segment 3): a cell shows the error #NAME?" in str(reading.problems[0])


def test_a_sheet_that_understates_its_size_is_read_whole(tmp_path):
    with zipfile.ZipFile(workbook(tmp_path / "a.xlsx", Job=[HEADER, *JOB])) as book:
        parts = {name: book.read(name).replace(b'ref="A1:C4"', b'ref="A1:A1"') for name in book.namelist()}
    assert b'ref="A1:A1"' in parts["xl/worksheets/sheet1.xml"]
    assert read(zipped(tmp_path / "job.xlsx", parts))[1] == JOB


def test_tracked_changes_are_accepted(tmp_path):
    final = (
        f"<w:p>{run('They ')}<w:del><w:r><w:delText>fulfil</w:delText></w:r></w:del><w:ins>{run('meet')}</w:ins>"
        f"<w:moveFrom>{run(' standards')}</w:moveFrom>{run(' hy')}<w:pPr><w:rPr><w:del/></w:rPr></w:pPr></w:p>"
        f"<w:p>{run('giene')}</w:p><w:p><w:moveTo>{run('standards')}</w:moveTo>"
        "<w:r><w:rPr><w:vanish/></w:rPr><w:t>hidden</w:t></w:r><w:r><w:instrText>PAGE</w:instrText></w:r></w:p>"
    )
    table = word_table([HEADER, ("gone", "gone", "gone"), ("a", "b", final)])
    gone = f"<w:tc><w:p>{run('gone')}"
    table = table.replace(f"<w:tr>{gone}", f"<w:tr><w:trPr><w:del/></w:trPr>{gone}")
    assert read(document(tmp_path, table))[1] == [("a", "b", "They meet hygiene standards")]


def test_a_comment_column_and_margin_comments_are_kept(tmp_path):
    marked = f'<w:p>{run("c")}<w:r><w:commentReference w:id="7"/></w:r></w:p>'
    table = word_table([(*HEADER, "Comentarios"), (*JOB[0], "Ver glosario"), ("a", "b", marked, ""), (*JOB[2], "")])
    margin = f'<w:comments xmlns:w="{WORD}"><w:comment w:id="7"><w:p>{run("Check")}</w:p></w:comment></w:comments>'
    assert comments(read(document(tmp_path, table, comments=margin))[0]) == ["Ver glosario", "Check", None]


def test_the_papers_feedback_file_has_the_final_text_below_the_mt(tmp_path):
    rows = [("Source segment", "MT output", "Feedback")]
    for (source, mt, final), flags, feedback in zip(JOB, ["SD OK TU", "", "PP"], ["standards", "", ""], strict=True):
        rows += [(source, mt, feedback), (flags, final, "")]
    reading, read_rows = read(document(tmp_path, word_table(rows)))
    assert (read_rows, comments(reading)) == (JOB, ["standards", None, None])


def test_mt_with_no_final_text_is_not_taken_for_a_feedback_file(tmp_path):
    with pytest.raises(InputError, match="no column for the final"):
        read(document(tmp_path, word_table([("Source", "MT"), *[row[:2] for row in JOB]])))


def test_a_job_may_span_tables_among_others(tmp_path):
    tables = [[("Client", "Ministry")], [HEADER, JOB[0]], [JOB[1]], [HEADER, JOB[2]], [("Signed", "Date")]]
    reading, rows = read(document(tmp_path, "<w:p/>".join(map(word_table, tables))))
    assert (rows, reading.problems) == (JOB, [])
    assert reading.warnings[0].endswith("1, 5.")


def test_a_document_with_no_table_is_refused(tmp_path):
    with pytest.raises(InputError, match="no table"):
        read(document(tmp_path, f"<w:p>{run('Prose')}</w:p>"))


def test_an_opendocument_sheet_is_chosen_like_excels(tmp_path):
    sheets = ods_sheet("Old", [HEADER, JOB[0]], "hidden") + ods_sheet("Cover", [["Read me"]])
    sheets += ods_sheet("Job", [HEADER, *JOB])
    assert read(ods(tmp_path, sheets))[1] == JOB
    assert read(save(tmp_path / "job.fods", ods_content(sheets, "document")), sheet="old")[1] == JOB[:1]


def test_opendocuments_repeated_cells_paragraphs_and_notes(tmp_path):
    note = "<office:annotation><text:p>Check</text:p></office:annotation>"
    twice = (
        f'<table:table-cell table:number-columns-repeated="2">{note}<text:p>a<text:tab/>b</text:p></table:table-cell>'
    )
    reading, rows = read(ods(tmp_path, ods_sheet("Job", [HEADER, ("uno\ndos", twice)])))
    assert (rows, comments(reading)) == ([("uno dos", "a b", "a b")], ["Check"])
