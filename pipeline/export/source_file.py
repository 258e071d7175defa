"""Adding lines to a maintainer's file, and taking them out again, with every other byte left as it is."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from pipeline.entries.markup import Dix, rules_document, sdefs, wrapped
from pipeline.errors import InputError
from pipeline.system.files import read_bytes

_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.:-]+)""")
_MARKED = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)


@dataclass(frozen=True)
class SourceFile:
    """A `.dix` or `.lrx` file. `content` is as it stands, and `text` lacks what an earlier export of the pair added.

    A file that is yet to be made has no `content`.
    """

    path: Path
    content: bytes | None
    encoding: str
    text: str
    name: str

    @classmethod
    def read(cls, path: Path, name: str) -> "SourceFile":
        content = read_bytes(path, "file")
        declared = _DECLARED.search(content[:200])
        encoding = _MARKED.get(content[:2]) or (declared[1].decode() if declared else "utf-8")
        try:
            text = content.decode(encoding)
        except (LookupError, UnicodeDecodeError) as error:
            raise InputError(f"{path}: it cannot be read as {encoding}, which it says it is in: {error}") from error
        opening, closing = map(re.escape, _markers(name))
        block = f"{opening}(?:(?!{opening}).)*?{closing}"
        text = re.sub(rf"(?<=\n){block}\r?\n|{block}", "", text, flags=re.DOTALL)
        if any(marker in text for marker in _markers(name)):
            raise InputError(f"{path}: one of the comments that enclose the lines of {name} is gone. Put it back.")
        return cls(path, content, encoding, text, name)

    @classmethod
    def new_rules(cls, path: Path, name: str) -> "SourceFile":
        return cls(path, None, "utf-8", rules_document([]), name)

    @property
    def bare(self) -> bytes:
        return self.encoded(self.text)

    @property
    def section(self) -> str:
        """The id of the section for new entries. A maintainer may have kept an earlier one for good."""
        ids = (self.name + f"-{number}" * (number > 1) for number in count(1))
        return next(each for each in ids if f'id="{each}"' not in self.text)

    def encoded(self, text: str) -> bytes:
        return text.encode(self.encoding, "xmlcharrefreplace")

    def with_entries(self, dix: Dix) -> bytes:
        """Add entries in a section of their own, which a maintainer can take out of a shared dictionary in one cut."""
        if not dix.entries:
            return self.bare
        bare = without_comments(self.text)
        declared = set(re.findall(r"""<sdef\s[^>]*?\bn\s*=\s*["']([^"']+)""", bare))
        blocks = [
            (bare.rfind("</sdefs"), sdefs(tag for tag in dix.symbols if tag not in declared)),
            (bare.rfind("</pardefs"), dix.pardefs)
            if "</pardefs" in bare
            else (bare.find("<section"), dix.pardefs and wrapped("pardefs", "", dix.pardefs)),
            (bare.rfind("</dictionary"), wrapped("section", f' id="{self.section}" type="standard"', dix.entries)),
        ]
        return self._with(blocks)

    def with_rules(self, lines: Sequence[str]) -> bytes:
        return self._with([(without_comments(self.text).rfind("</rules"), lines)])

    def _with(self, blocks: Sequence[tuple[int, Sequence[str]]]) -> bytes:
        text, newline = self.text, "\r\n" if "\r\n" in self.text[:2_000] else "\n"
        opening, closing = _markers(self.name)
        for place, lines in sorted((block for block in blocks if block[1]), reverse=True):
            if place < 0:
                raise InputError(f"{self.path}: it lacks the elements that new entries go into.")
            block = newline.join([opening, *(f"  {line}" for line in lines), closing])
            line_start = text.rfind("\n", 0, place) + 1
            if not text[line_start:place].strip():
                place, block = line_start, block + newline
            text = text[:place] + block + text[place:]
        return self.encoded(text)


def _markers(name: str) -> tuple[str, str]:
    return f"<!-- {name} begins: each export rewrites these lines -->", f"<!-- {name} ends -->"


def without_comments(text: str) -> str:
    """Blank out the comments, so that every other character keeps its place."""
    return _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
