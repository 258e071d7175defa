"""JSON Lines, an object a segment, or one array of such objects. Keys are understood as a table's headers are."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from pipeline.readers import columns, wikipedia
from pipeline.readers.codes import code_columns
from pipeline.readers.columns import Choice, UnclearColumns, UnclearRegion, shown
from pipeline.readers.decoding import TextFile
from pipeline.readers.json_records import JsonObject, records
from pipeline.readers.layout import header_columns
from pipeline.readers.records import Content, Notice, ReadOptions, Stream, Unit
from pipeline.readers.row_facts import FactColumns, RowFacts
from pipeline.readers.rows import SAMPLE_ROWS

_CURE = "Name the keys with --columns, as in --columns source=KEY,mt=KEY,final=KEY."


def read_jsonl(text: TextFile, options: ReadOptions) -> Content:
    """Open a file of JSON Lines, or one JSON array, as a job."""
    sample = [_flat(record) for _, record in islice(records(text), SAMPLE_ROWS) if isinstance(record, JsonObject)]
    if any(map(wikipedia.is_dump, sample)):
        return wikipedia.read_dump(text, options)
    choice = Choice.parse(options.columns) if options.columns else None
    header = list(dict.fromkeys(key for members in sample for key, _ in members))

    def cells(members: JsonObject) -> list[str]:
        texts = {key: value for key, value in members if isinstance(value, str)}
        return [texts.get(key, "") for key in header]

    rows = list(map(cells, sample))
    codes = {header[place] for place in code_columns(rows)}
    described = FactColumns.find(header, rows, options)

    @lru_cache(maxsize=64)
    def layout(keys: tuple[str, ...]) -> columns.Columns | str:
        """The keys' roles, or why they are unclear."""
        if choice:
            return choice.by_header(keys) or f"the keys are {shown(keys)}, which are not those of --columns."
        try:
            named = header_columns(keys, [place for place, key in enumerate(keys) if key in codes], options)
        except UnclearRegion as error:
            return str(error)
        except UnclearColumns:
            coded = [key for key in keys if key in codes]
            listed = f"{shown(keys)} (with no text in {shown(coded)})" if coded else shown(keys)
            return f"of the keys {listed}, it is not clear which is the source and which the final text. {_CURE}"
        return named if "final" in named.index else f"none of the keys {shown(keys)} is the final text. {_CURE}"

    def laid_out() -> Iterator[tuple[str, JsonObject, columns.Columns | str]]:
        for place, record in records(text):
            if isinstance(record, JsonObject):
                members = _flat(record)
                yield place, members, layout(tuple(key for key, _ in members))
            else:
                yield place, JsonObject(), record

    usual = [(members, named) for _, members, named in islice(laid_out(), SAMPLE_ROWS) if not isinstance(named, str)]
    # Beside a "postedit" the "target" is the MT, and it does not become the final text where that key is left out.
    mt_keys = {members[named.index["mt"]][0] for members, named in usual if "mt" in named.index}

    def stream() -> Stream:
        yield from text.notices
        facts = RowFacts(text.name, described, options)
        for place, members, named in laid_out():
            if isinstance(named, str):
                yield Unit(place, fault=named)
                continue
            if named.doubt:
                yield Notice(named.doubt)
            values = {role: members[at] for role, at in named.index.items()}
            if values["final"][0] in mt_keys:
                del values["final"]
            yield facts.apply(_unit(place, values), cells(members))
        yield from facts.finish()

    return Content("jsonl", stream, (usual[0][1].pair if usual else None) or described.pair_name)


def _flat(record: JsonObject) -> JsonObject:
    """Lift the members of a record's "translation" object to its top level.

    Published data sets keep their texts one level down: {"translation": {"es": ..., "en": ...}}.
    """
    inner = [value for key, value in record if key == "translation" and isinstance(value, JsonObject)]
    return JsonObject([*inner[0], *(member for member in record if member[0] != "translation")]) if inner else record


def _unit(place: str, members: dict[str, tuple[str, object]]) -> Unit:
    texts = {}
    for role, (key, value) in members.items():
        if isinstance(value, str):
            texts[role] = value
        elif role == "comment" and isinstance(value, list):
            texts[role] = "\n".join(remark for remark in value if isinstance(remark, str))
        elif value is not None and role != "comment":
            return Unit(place, fault=f"the value of '{key}' is not text.")
    source, mt, final, comment = (texts.get(role, "") for role in columns.ROLES)
    return Unit(place, source, mt, final, comment)
