"""JSON Lines, an object a segment, or one array of such objects. Keys are understood as a table's headers are."""

import json
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from pipeline.errors import InputError
from pipeline.readers import columns, limits
from pipeline.readers.columns import Choice, UnclearColumns, shown
from pipeline.readers.decoding import TextFile
from pipeline.readers.headers import read_label
from pipeline.readers.known_labels import known_labels
from pipeline.readers.records import Content, Notice, ReadOptions, Stream, Unit
from pipeline.readers.rows import SAMPLE_ROWS

_CURE = "Name the keys with --columns, as in --columns source=KEY,mt=KEY,final=KEY."


class _Object(list[tuple[str, object]]):
    """An object's members in order. A dict would hide a key that is given twice."""


class _Fault(str):
    """Why a record is not JSON."""


_DECODER = json.JSONDecoder(
    object_pairs_hook=_Object, parse_int=str, parse_float=str, parse_constant=lambda _: None, strict=False
)


def read_jsonl(text: TextFile, options: ReadOptions) -> Content:
    """Open a file of JSON Lines, or one JSON array, as a job."""
    known = known_labels(options)
    pair = known.pair(options.pair)
    choice = Choice.parse(options.columns) if options.columns else None

    @lru_cache(maxsize=64)
    def layout(keys: tuple[str, ...]) -> columns.Columns | str:
        """The keys' roles, or why they are unclear."""
        if choice:
            return choice.by_header(keys) or f"the keys are {shown(keys)}, which are not those of --columns."
        try:
            named = columns.from_header(keys, [read_label(key, known, pair) for key in keys], pair)
        except UnclearColumns:
            return f"of the keys {shown(keys)}, it is not clear which is the source and which the final text. {_CURE}"
        return named if "final" in named.index else f"none of the keys {shown(keys)} is the final text. {_CURE}"

    def laid_out() -> Iterator[tuple[str, _Object, columns.Columns | str]]:
        for place, record in _records(text):
            if isinstance(record, _Object):
                members = _flat(record)
                yield place, members, layout(tuple(key for key, _ in members))
            else:
                yield place, _Object(), record if isinstance(record, _Fault) else "this is not a JSON object."

    usual = [(members, named) for _, members, named in islice(laid_out(), SAMPLE_ROWS) if not isinstance(named, str)]
    # Beside a "postedit" the "target" is the MT, and it does not become the final text where that key is left out.
    mt_keys = {members[named.index["mt"]][0] for members, named in usual if "mt" in named.index}

    def stream() -> Stream:
        yield from text.notices
        for place, members, named in laid_out():
            if isinstance(named, str):
                yield Unit(place, fault=named)
                continue
            if named.doubt:
                yield Notice(named.doubt)
            values = {role: members[at] for role, at in named.index.items()}
            if values["final"][0] in mt_keys:
                del values["final"]
            yield _unit(place, values)

    return Content("jsonl", stream, usual[0][1].pair if usual else None)


def _records(text: TextFile) -> Iterator[tuple[str, object]]:
    if not text.start().startswith("["):
        lines = ((number, line.strip()) for number, line in enumerate(text.lines(), 1))
        yield from ((f"line {number}", _parsed(line)) for number, line in lines if line)
        return
    whole = "".join(_bounded(text)).strip()
    records = _parsed(whole)
    if not isinstance(records, list):
        raise InputError(f"{text.name}: {records} Give an object a line, or one array of objects.")
    yield from ((f"item {number}", record) for number, record in enumerate(records, 1))


def _bounded(text: TextFile) -> Iterator[str]:
    size = 0
    for block in text.blocks():
        size += len(block)
        if size > limits.JSON_ARRAY_BYTES:
            raise InputError(
                f"{text.name}: a JSON array is over the limit of {limits.megabytes(limits.JSON_ARRAY_BYTES)}. "
                "Write it as JSON Lines, an object a line."
            )
        yield block


def _parsed(document: str) -> object:
    try:
        return _DECODER.decode(document)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}" if error.lineno > 1 else f"column {error.colno}"
        return _Fault(f"not valid JSON: {error.msg.removesuffix(' at')} at {where}.")
    except RecursionError:
        return _Fault("the JSON is nested too deeply.")


def _flat(record: _Object) -> _Object:
    """Lift the members of a record's "translation" object to its top level.

    Published data sets keep their texts one level down: {"translation": {"es": ..., "en": ...}}.
    """
    inner = [value for key, value in record if key == "translation" and isinstance(value, _Object)]
    return _Object([*inner[0], *(member for member in record if member[0] != "translation")]) if inner else record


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
