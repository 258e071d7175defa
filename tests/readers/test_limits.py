"""Files that are refused, and archives."""

import io
import os
import tarfile
import zipfile
from datetime import datetime

import pytest

from pipeline.errors import InputError
from pipeline.readers import limits, unpack
from tests.readers.writers import HEADER, JOB, read, save, tmx, tsv, workbook, xliff, zipped


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("job.tsv", b"", "empty"),
        ("job.tsv", b"just one column\nof text\n", "one column"),
        ("job.tsv", bytes(range(256)) * 4, "binary"),
        ("job.csv", b"%PDF-1.7", "PDF"),
        ("job.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old Word or Excel"),
        ("job.xlsx", b"PK\x03\x04 cut", "damaged"),
        ("job.xlf", b"<xliff><file>\n<trans-unit>", "line 2: the XML is not well-formed"),
        ("job.xml", b"<html/>", "root <html>"),
        ("job.zip", b"PK\x03\x04", "archive"),
        ("job.src", b"Hola, Ana.\n", "no parallel files"),
        ("notes.md", b"Hola, Ana.\n", "unknown type"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"^{name}.*{cause}"):
        read(tmp_path / name)


def test_a_file_over_the_size_limit_is_refused_unread(tmp_path):
    path = tsv(tmp_path, JOB)
    os.truncate(path, limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 2,048 MB"):
        read(path)


def test_an_endless_line_or_unit_is_refused(tmp_path):
    for path in (tsv(tmp_path, [("a" * 3_000_000, "b", "c")]), tmx(tmp_path, [{"es": "a" * 3_000_000, "en": "c"}])):
        with pytest.raises(InputError, match="limit of 2,000,000 characters"):
            read(path)


def test_a_large_document_embedded_in_an_xliff_is_no_obstacle(tmp_path):
    body = '<trans-unit id="1"><source>a</source><target>b</target></trans-unit>'
    assert read(xliff(tmp_path, body, header=f"<internal-file>{'A' * 11_000_000}</internal-file>"))[1]


def test_deep_nesting_is_refused(tmp_path):
    with pytest.raises(InputError, match="nested deeper"):
        read(tmx(tmp_path, [{"es": "<hi>" * 200 + "a" + "</hi>" * 200, "en": "b"}]))


@pytest.mark.parametrize("doctype", ['[<!ENTITY e "text">]', '[<!ENTITY e SYSTEM "other.txt">]', 'SYSTEM "own.dtd"'])
def test_entities_are_neither_expanded_nor_loaded(tmp_path, doctype):
    save(tmp_path / "other.txt", "text")
    save(tmp_path / "own.dtd", '<!ENTITY e "text">')
    path = tmx(tmp_path, [{"es": "a &e;", "en": "b"}])
    with pytest.raises(InputError, match="entity 'e'"):
        read(save(path, path.read_text().replace('SYSTEM "tmx14.dtd"', doctype)))


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [(b'<!DOCTYPE x [<!ENTITY e "text">]>', b"", "entity 'e'"), (b"", b" " * 20_000_000, "unpacks to")],
    ids=["entity", "size"],
)
def test_a_workbook_is_held_to_the_same_limits(tmp_path, before, after, cause):
    with zipfile.ZipFile(workbook(tmp_path / "a.xlsx", Job=[HEADER, *JOB])) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    parts["xl/worksheets/sheet1.xml"] = before + parts["xl/worksheets/sheet1.xml"] + after
    with pytest.raises(InputError, match=cause):
        read(zipped(tmp_path / "job.xlsx", parts))


NOON = datetime(2021, 3, 4, 12).timestamp()


def as_tar(folder, members, kind=tarfile.REGTYPE):
    with tarfile.open(folder / "jobs.tar.gz", "w:gz") as archive:
        for name, content in members.items():
            info = tarfile.TarInfo(name)
            info.size, info.mtime, info.type = len(content), NOON, kind
            archive.addfile(info, io.BytesIO(content))
    return folder / "jobs.tar.gz"


def as_zip(folder, members):
    with zipfile.ZipFile(folder / "jobs.zip", "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name, (2021, 3, 4, 12, 0, 0)), content, zipfile.ZIP_DEFLATED)
    return folder / "jobs.zip"


either_archive = pytest.mark.parametrize("pack", [as_zip, as_tar])


@either_archive
def test_an_archive_unpacks_with_its_times_and_the_archives_in_it(tmp_path, pack):
    inner = as_zip(tmp_path, {"c.tsv": b"c"}).read_bytes()
    members = {"b/año.tsv": b"b", "a.tsv": b"a", "__MACOSX/._a.tsv": b"", "more.zip": inner}
    files = unpack(pack(tmp_path, members), tmp_path / "out")
    assert [str(file.relative_to(tmp_path / "out")) for file in files] == ["a.tsv", "b/año.tsv", "more/c.tsv"]
    assert [(file.read_text(), file.stat().st_mtime) for file in files] == [(text, NOON) for text in "abc"]


@either_archive
@pytest.mark.parametrize("name", ["../escaped.tsv", "a\\..\\..\\escaped.tsv", "{}/escaped.tsv"])
def test_an_archive_cannot_write_outside_its_folder(tmp_path, pack, name):
    archive = pack(tmp_path, {"fine.tsv": b"a", name.format(tmp_path): b"b"})
    with pytest.raises(InputError, match="outside the folder"):
        unpack(archive, tmp_path / "out")
    assert set(tmp_path.rglob("*")) == {archive, tmp_path / "out"}


def test_links_are_neither_made_nor_followed(tmp_path):
    with pytest.raises(InputError, match="link"):
        unpack(as_tar(tmp_path, {"link": b""}, tarfile.SYMTYPE), tmp_path / "out")
    (tmp_path / "out/up").symlink_to(tmp_path)
    with pytest.raises(InputError, match="outside"):
        unpack(as_tar(tmp_path, {"up/escaped.tsv": b"a"}), tmp_path / "out")


@either_archive
def test_an_archive_that_is_too_large_too_deep_or_cut_short_leaves_nothing(tmp_path, pack):
    nested = b""
    for name in ("a.tsv", "a.zip", "a.zip"):
        nested = as_zip(tmp_path, {name: nested}).read_bytes()
    for members, cause in (({"a.tsv": b" " * 20_000_000}, "limit of 16 MB"), ({"a.zip": nested}, "nested deeper")):
        with pytest.raises(InputError, match=cause):
            unpack(pack(tmp_path, members), tmp_path / "out")
    archive = pack(tmp_path, {"a.tsv": b"a", "b.tsv": str(list(range(9000))).encode()})
    os.truncate(archive, archive.stat().st_size // 2)
    with pytest.raises(InputError, match="damaged"):
        unpack(archive, tmp_path / "out")
    assert list((tmp_path / "out").iterdir()) == []
