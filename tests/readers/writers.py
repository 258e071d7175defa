"""Write a job in each format, from the format's own rules and with none of the readers' code."""

import csv
import gzip
import json
import zipfile
from xml.sax.saxutils import escape

from openpyxl import Workbook

from pipeline.readers import ReadOptions, open_job

HEADER = ("source", "mt", "final")
JOB = [
    ("¿Cumplen las normas de higiene?", "They fulfil the norms of hygiene?", "Do they meet hygiene standards?"),
    ('"Lávese las manos, niño; y ya', '"*Lávese the hands, boy; and already', "“Wash your hands”, and that’s it"),
    ("El año <pasado> hubo 3 casos & más.", "The past year there were 3 cases.", "There were 3 cases last year."),
]
ODF = ("office", "table", "text", "style")
WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def read(path, **options):
    """The finished reading, and its rows."""
    reading = open_job(path, ReadOptions(**options))
    return reading, [(segment.source, segment.mt, segment.final) for segment in reading.segments()]


def save(path, text, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def tabbed(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


def tsv(folder, rows):
    return save(folder / "job.tsv", tabbed([HEADER, *rows]))


def quoted(path, rows, **dialect):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    return path


def workbook(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    book.save(path)
    return path


def jsonl(folder, rows):
    return save(folder / "job.jsonl", "".join(json.dumps(dict(zip(HEADER, row, strict=True))) + "\n" for row in rows))


def parallel(folder, rows, names=("job.src", "job.mt", "job.pe")):
    for at, name in enumerate(names):
        save(folder / name, "".join(row[at] + "\n" for row in rows))
    return folder / names[0]


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def run(text):
    return f'<w:r><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def word_table(rows):
    """A cell is text, or its own markup if it begins with <w:."""
    cells = [[cell if cell.startswith("<w:") else f"<w:p>{run(cell)}</w:p>" for cell in row] for row in rows]
    return "<w:tbl>" + "".join(f"<w:tr><w:tc>{'</w:tc><w:tc>'.join(row)}</w:tc></w:tr>" for row in cells) + "</w:tbl>"


def document(folder, body, **parts):
    members = {"word/document.xml": f'<w:document xmlns:w="{WORD}"><w:body>{body}</w:body></w:document>'}
    return zipped(folder / "job.docx", members | {f"word/{name}.xml": part for name, part in parts.items()})


def xliff(folder, body, namespace="", header="", name="job.xlf"):
    return save(
        folder / name,
        f'<?xml version="1.0" encoding="UTF-8"?>\n<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2" '
        f'{namespace}>{header}<file original="a" datatype="plaintext" source-language="es_419" target-language="EN-gb">'
        f"<body>\n{body}</body></file></xliff>",
    )


def sdlxliff(folder, body, header=""):
    return xliff(folder, body, 'xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0"', header, "job.sdlxliff")


def mqxliff(folder, body):
    return xliff(folder, body, 'xmlns:mq="MQXliff"', name="job.mqxliff")


def xliff2(folder, body):
    return save(
        folder / "job.xlf",
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" xmlns:mtc="urn:oasis:names:tc:xliff:matches:2.0" '
        f'version="2.1" srcLang="es" trgLang="en-US"><file id="f">\n{body}</file></xliff>',
    )


def tmx(folder, units, source="es"):
    body = "".join(
        "<tu>" + "".join(f'<tuv xml:lang="{tag}"><seg>{text}</seg></tuv>' for tag, text in unit.items()) + "</tu>\n"
        for unit in units
    )
    head = '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE tmx SYSTEM "tmx14.dtd">\n<tmx version="1.4">'
    return save(folder / "job.tmx", f'{head}<header srclang="{source}"/><body>\n{body}</body></tmx>')


def phrase(folder, body):
    return xliff(folder, body, 'xmlns:m="http://www.memsource.com/mxlf/2.0" m:version="2.13"', name="job.mxliff")


def package(folder, **documents):
    """A Trados return package: each document translated, and again in the source's folder with no target language."""
    members = {"job.sdlproj": "<PackageProject/>", "Tm/job.sdltm": "SQLite format 3"}
    for name, body in documents.items():
        path = sdlxliff(folder, body)
        members[f"en-GB/{name}.docx.sdlxliff"] = text = path.read_text("utf-8")
        members[f"es-419/{name}.docx.sdlxliff"] = text.replace(' target-language="EN-gb"', "")
        path.unlink()
    return zipped(folder / "job.sdlrpx", members)


def ods_sheet(name, rows, style=""):
    """A cell is text, or its own markup if it begins with <table:."""

    def cell(text):
        lines = (escape(line).replace("  ", " <text:s/>") for line in text.split("\n"))
        paragraphs = "".join(f"<text:p>{line}</text:p>" for line in lines)
        return text if text.startswith("<table:") else f"<table:table-cell>{paragraphs}</table:table-cell>"

    rest = '<table:table-cell table:number-columns-repeated="16000"/>'
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}{rest}</table:table-row>" for row in rows)
    below = f'<table:table-row table:number-rows-repeated="1048000">{rest}</table:table-row>'
    return f'<table:table table:name="{name}" table:style-name="{style}">{body}{below}</table:table>'


def ods_content(sheets, root="document-content"):
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ODF)
    hidden = '<style:style style:name="hidden"><style:table-properties table:display="false"/></style:style>'
    return (
        f'<?xml version="1.0" encoding="UTF-8"?><office:{root} {spaces} '
        f'office:mimetype="application/vnd.oasis.opendocument.spreadsheet">'
        f"<office:automatic-styles>{hidden}</office:automatic-styles>"
        f"<office:body><office:spreadsheet>{sheets}</office:spreadsheet></office:body></office:{root}>"
    )


def ods(folder, sheets):
    return zipped(folder / "job.ods", {"content.xml": ods_content(sheets)})


def po(folder, rows):
    def string(text):
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

    entries = (f"#: app.py:{n}\nmsgid {string(row[0])}\nmsgstr {string(row[2])}\n" for n, row in enumerate(rows))
    return save(folder / "job.po", "\n".join(['msgid ""\nmsgstr "Language: en_GB\\n"\n', *entries]))


def wordfast(folder, units):
    """A unit is its user, and each text after its language."""
    header = "%20240301~101500\t%User ID,AN,AN Ana\t%TU=00000003\t%ES-01\t%Wordfast TM v.546/00\t%EN-GB\t%-------"
    lines = ["\t".join(("20240302~091000", user, "0", *texts)) for user, *texts in units]
    return save(folder / "job.txt", "\r\n".join([header, *lines, ""]), "utf-16")


def wikipedia_unit(source, mt, final, engine="Apertium", pair=("es", "en")):
    return {
        "id": "1/mwAA",
        "sourceLanguage": pair[0],
        "targetLanguage": pair[1],
        "source": {"content": source},
        "mt": mt and {"engine": engine, "content": mt},
        "target": {"content": final} if final else None,
    }


def wikipedia(folder, units):
    return save(folder / "job.json", json.dumps(units, indent=4, ensure_ascii=False))


def matecat(folder, rows):
    """A row is a segment's three texts, and perhaps where its suggestion came from and its status."""
    header = ("sid", "target", "segment", "translation", "status", "suggestion_source", "suggestion", "revision")
    full = ((*row, "MT-Acme", "TRANSLATED")[:5] if len(row) == 3 else row for row in rows)
    table = [(n, "en-GB", s, final, status, origin, mt, "") for n, (s, mt, final, origin, status) in enumerate(full)]
    return quoted(folder / "job.csv", [header, *table])


def gzipped(path):
    packed = path.with_name(f"{path.name}.gz")
    packed.write_bytes(gzip.compress(path.read_bytes()))
    path.unlink()
    return packed


def _filled(template, rows):
    return "".join(template.format(*map(escape, row), n=n) + "\n" for n, row in enumerate(rows))


ALT_TRANS = (
    '<trans-unit id="{n}"><source>{0}</source><target>{2}</target>'
    '<alt-trans origin="MT"><target>{1}</target></alt-trans></trans-unit>'
)
TRADOS = (
    '<trans-unit id="{n}"><source>{0}</source><seg-source><mrk mtype="seg" mid="{n}">{0}</mrk></seg-source>'
    '<target><mrk mtype="seg" mid="{n}"><mrk mtype="x-sdl-deleted">{1}</mrk><mrk mtype="x-sdl-added">{2}</mrk></mrk>'
    '</target><sdl:seg-defs><sdl:seg id="{n}" conf="Translated" origin="interactive"><sdl:prev-origin origin="mt"/>'
    "</sdl:seg></sdl:seg-defs></trans-unit>"
)
MEMOQ = (
    '<trans-unit id="{n}" mq:status="ManuallyConfirmed"><source>{0}</source><target>{2}</target>'
    '<mq:insertedmatch matchtype="1" source="MT / Acme"><source>{0}</source><target>{1}</target></mq:insertedmatch>'
    "</trans-unit>"
)
MATCH = (
    '<unit id="u{n}"><mtc:matches><mtc:match ref="#s{n}" type="mt"><source>{0}</source><target>{1}</target></mtc:match>'
    '</mtc:matches><segment id="s{n}"><source>{0}</source><target>{2}</target></segment></unit>'
)
PHRASE = (
    '<trans-unit id="j:{n}" m:confirmed="1" m:trans-origin="mt"><source>{0}</source><target>{2}</target>'
    '<alt-trans origin="machine-trans" match-quality="0.8"><target>{1}</target></alt-trans></trans-unit>'
)
WIKIPEDIA_TMX = (
    '<tu srclang="es"><tuv xml:lang="es"><prop type="origin">source</prop><seg>{0}</seg></tuv>'
    '<tuv xml:lang="en"><prop type="origin">mt</prop><seg>{1}</seg></tuv>'
    '<tuv xml:lang="en"><prop type="origin">user</prop><seg>{2}</seg></tuv></tu>'
)

WITHOUT_MT = ("tmx", "po", "wordfast")
WRITERS = {
    "tsv": tsv,
    "tsv-quoted": lambda folder, rows: quoted(folder / "job.tsv", [HEADER, *rows], delimiter="\t"),
    "csv": lambda folder, rows: quoted(folder / "job.csv", [HEADER, *rows]),
    "csv-semicolons": lambda folder, rows: quoted(folder / "job.csv", [HEADER, *rows], delimiter=";"),
    "xlsx": lambda folder, rows: workbook(folder / "job.xlsx", Job=[HEADER, *rows]),
    "jsonl": jsonl,
    "parallel": parallel,
    "docx": lambda folder, rows: document(folder, word_table([HEADER, *rows])),
    "xliff": lambda folder, rows: xliff(folder, _filled(ALT_TRANS, rows)),
    "sdlxliff": lambda folder, rows: sdlxliff(folder, _filled(TRADOS, rows)),
    "mqxliff": lambda folder, rows: mqxliff(folder, _filled(MEMOQ, rows)),
    "xliff2": lambda folder, rows: xliff2(folder, _filled(MATCH, rows)),
    "tmx": lambda folder, rows: tmx(folder, [{"es": escape(row[0]), "en": escape(row[2])} for row in rows]),
    "tmx-wikipedia": lambda folder, rows: save(folder / "job.tmx", f"<tmx>{_filled(WIKIPEDIA_TMX, rows)}</tmx>"),
    "xliff-phrase": lambda folder, rows: phrase(folder, _filled(PHRASE, rows)),
    "sdlxliff-package": lambda folder, rows: package(folder, a=_filled(TRADOS, rows[:1]), b=_filled(TRADOS, rows[1:])),
    "csv-matecat": matecat,
    "ods": lambda folder, rows: ods(folder, ods_sheet("Job", [HEADER, *rows])),
    "po": po,
    "wordfast": lambda folder, rows: wordfast(
        folder, [("AN", "ES-01", s.replace("&", "&'26;"), "EN-GB", t.replace("&", "&'26;")) for s, _, t in rows]
    ),
    "wikipedia": lambda folder, rows: wikipedia(folder, [wikipedia_unit(*row) for row in rows]),
    "tsv-gzip": lambda folder, rows: gzipped(quoted(folder / "job.tsv", [HEADER, *rows], delimiter="\t")),
}
