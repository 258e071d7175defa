"""Finding the entry for which `lt-comp` refuses a whole dictionary, since it names no line itself."""

from pathlib import Path

from lxml import etree

from pipeline.apertium.dix import parse_dictionary

_EMPTY, _SPACE, _OTHER = "is empty", "begins with a space", ""


def refused_entry(content: bytes, path: Path, direction: str) -> str | None:
    """Name the first entry whose input begins with a space when the file is compiled `lr` or `rl`."""
    root = parse_dictionary(content, path)
    side, unused = ("l", "RL") if direction == "lr" else ("r", "LR")
    paradigms: dict[str | None, dict[str, int | None]] = {}

    def openings(entry: etree._Element) -> dict[str, int | None]:
        """The ways in which an entry's input can begin, each with the line that has that beginning."""
        if entry.get("r") == unused or entry.get("i") == "yes":
            return {}
        found = {_EMPTY: entry.sourceline}
        for part in entry:
            if _EMPTY not in found:
                break
            del found[_EMPTY]
            if part.tag == "par":
                found |= paradigms.get(part.get("n"), {})
            elif (text := part.find(side) if part.tag == "p" else part) is not None:
                is_space = text.text[0].isspace() if text.text else len(text) > 0 and text[0].tag == "b"
                found[_SPACE if is_space else _OTHER if text.text or len(text) else _EMPTY] = text.sourceline
        return found

    for pardef in root.iterfind("pardefs/pardef"):
        rows = [openings(entry) for entry in pardef.iterfind("e")]
        paradigms.setdefault(pardef.get("n"), {}).update(item for row in rows for item in row.items())
    for entry in root.iterfind("section/e"):
        if line := openings(entry).get(_SPACE):
            word = f" '{entry.get('lm')}'" if entry.get("lm") else ""
            through = f", through the paradigm's row in line {line}" if line != entry.sourceline else ""
            return f"{path}, line {entry.sourceline}: the entry{word} {_SPACE}{through}, which lt-comp refuses"
    return None
