"""The objects of a file of JSON Lines or of a JSON array, one at a time."""

import json
import re
from collections.abc import Iterator

from pipeline.errors import InputError
from pipeline.readers import limits
from pipeline.readers.decoding import TextFile


class JsonObject(list[tuple[str, object]]):
    """An object's members in order. A dict would hide a key that is given twice."""


_DECODER = json.JSONDecoder(
    object_pairs_hook=JsonObject, parse_int=str, parse_float=str, parse_constant=lambda _: None, strict=False
)
# Wikipedia's older dumps have stray commas between their objects, which is why no JSON library can stream them.
_BETWEEN = re.compile(r"[\s,\ufeff\x1a]*")
_LONGEST_TOKEN = 12
_TOO_DEEP = "the JSON is nested too deeply."
_CURE = "Give an object a line, or one array of objects."


def records(text: TextFile) -> Iterator[tuple[str, JsonObject | str]]:
    """Each object with its place, or why what stands there is no object."""
    if text.start().startswith("["):
        return ((f"item {number}", _object(item)) for number, item in enumerate(_items(text), 1))
    lines = ((number, line.strip()) for number, line in enumerate(text.lines(), 1))
    return ((f"line {number}", _parsed(line)) for number, line in lines if line)


def _object(value: object) -> JsonObject | str:
    return value if isinstance(value, JsonObject) else "this is not a JSON object."


def _parsed(line: str) -> JsonObject | str:
    try:
        return _object(_DECODER.decode(line))
    except json.JSONDecodeError as error:
        return f"not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}."
    except RecursionError:
        return _TOO_DEEP


def _items(text: TextFile) -> Iterator[object]:
    """Yield the items of an array, or of several that were joined end to end, holding one block at a time."""
    held, at, line, is_open = "", 0, 1, False
    blocks = text.blocks()
    while True:
        block = next(blocks, "")
        line += held.count("\n", 0, at)
        held, at = held[at:] + block, 0
        while (between := _BETWEEN.match(held, at)) and (at := between.end()) < len(held):
            if held[at] == "[]"[is_open]:
                at, is_open = at + 1, not is_open
                continue
            try:
                item, at = _DECODER.raw_decode(held, at)
            except RecursionError:
                raise InputError(f"{text.name}: {_TOO_DEEP} {_CURE}") from None
            except json.JSONDecodeError as error:
                if error.msg.startswith("Unterminated") or error.pos > len(held) - _LONGEST_TOKEN:
                    break
                cause = f"not valid JSON: {error.msg.removesuffix(' at')}"
                raise InputError(f"{text.name}, line {line + error.lineno - 1}: {cause}. {_CURE}") from None
            yield item
        if len(held) - at > limits.JSON_ITEM_CHARACTERS:
            raise InputError(f"{text.name}: one item is over the limit of {limits.JSON_ITEM_CHARACTERS:,} characters.")
        if not block:
            if is_open or at < len(held):
                last = line + held.count("\n", 0, at)
                raise InputError(f"{text.name}, line {last}: not valid JSON: it ends too early. It may be cut short.")
            return
