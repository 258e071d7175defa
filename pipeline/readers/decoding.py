"""From bytes to lines of text: the one place where a file's encoding is worked out."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from pipeline.errors import InputError, UsageError
from pipeline.readers import limits
from pipeline.readers.compression import open_bytes
from pipeline.readers.known_labels import known_labels
from pipeline.readers.records import Notice, ReadOptions

Opener = Callable[[], AbstractContextManager[IO[bytes]]]

_BLOCK = 1 << 18
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel's "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)" write in western Europe and the Americas.
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "code page 850"}
_SIGNS = frozenset("‘’“”«»–—…•·°ºª€£§©®™±×½¼¾²³µ´\u00a0\u00ad")
# An XML declaration, or the header of a PO file.
_DECLARED = re.compile(rb"(?:\A\s*<\?xml[^>]*encoding\s*=\s*[\"']|\"Content-Type: *text/plain; *charset=)([\w.-]+)")
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_ESCAPED = re.compile("[\udc80-\udcff]")
_FOREIGN = re.compile(r"[^\x00-\x7f]")


@dataclass(frozen=True)
class TextFile:
    """A file whose encoding is settled. Bytes that do not fit it come through as lone surrogates."""

    name: str
    opener: Opener
    encoding: str
    notices: tuple[Notice, ...] = ()

    def lines(self) -> Iterator[str]:
        """Each line without its end, be that LF, CRLF or CR."""
        for number, line in enumerate(self._pieces(lambda text: text.readline(limits.RECORD_CHARACTERS + 1)), 1):
            if len(line) > limits.RECORD_CHARACTERS:
                raise InputError(
                    f"{self.name}, line {number}: the line is over the limit of {limits.RECORD_CHARACTERS:,} "
                    "characters. Put each segment on a line of its own."
                )
            yield line.removesuffix("\n").lstrip("\ufeff").removesuffix("\x1a")

    def blocks(self) -> Iterator[str]:
        return self._pieces(lambda text: text.read(_BLOCK))

    def start(self) -> str:
        """The first characters that are not blank."""
        return next(self.blocks(), "").lstrip("\ufeff \t\n")[:4096]

    def _pieces(self, read: Callable[[IO[str]], str]) -> Iterator[str]:
        try:
            with self.opener() as file, io.TextIOWrapper(file, self.encoding, errors="surrogateescape") as text:
                while piece := read(text):
                    yield piece
        except UnicodeError as error:
            raise InputError(
                f"{self.name}: the text is not valid {self.encoding}; the file may be cut short. "
                "Save it again as UTF-8, or name its encoding with --encoding."
            ) from error


def open_text(path: Path, options: ReadOptions) -> TextFile:
    return decode(path.name, lambda: open_bytes(path), options)


def decode(name: str, opener: Opener, options: ReadOptions) -> TextFile:
    """Work out a file's encoding, and return the file ready to be read as text.

    It trusts, in turn: a byte-order mark, the user, the bytes where they are Unicode, a declaration, a guess.
    """
    with opener() as file:
        head = file.read(4096)
    chosen = _codec_name(options.encoding) if options.encoding else None
    if encoding := next((encoding for mark, encoding in _MARKS if head.startswith(mark)), None):
        return TextFile(name, opener, encoding)
    if chosen and chosen != "utf-16":
        return TextFile(name, opener, chosen)
    if encoding := _unmarked_utf16(head) or (chosen and "utf-16-le"):
        return TextFile(name, opener, encoding)
    if len(_CONTROLS.findall(head)) > max(8, len(head) // 20):
        raise InputError(f"{name}: this is binary data, not text. Export the job again, as TSV, XLSX or XLIFF.")
    if not (sample := _not_utf8(opener)):
        return TextFile(name, opener, "utf-8")
    if declared := _declared_encoding(head):
        return TextFile(name, opener, declared)
    encoding = _code_page(name, sample, known_labels(options).letters)
    guess = f"the file is not UTF-8 and was read as {_CODE_PAGES[encoding]}. If accents look wrong, use --encoding."
    return TextFile(name, opener, encoding, (Notice(guess),))


def _codec_name(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
        "".encode(name)
    except (LookupError, UnicodeError):
        raise UsageError(f"--encoding: '{encoding}' is not an encoding. Try utf-8, utf-16 or windows-1252.") from None
    # Files said to be Latin-1 are written by Windows, whose curly quotes Latin-1 would take for control codes.
    return "cp1252" if name == "iso8859-1" else name


def _declared_encoding(head: bytes) -> str | None:
    if not (match := _DECLARED.search(head)):
        return None
    try:
        encoding = _codec_name(match[1].decode())
    except UsageError:
        return None
    return None if encoding.startswith(("utf", "ascii")) else encoding


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _not_utf8(opener: Opener) -> bytes:
    """A sample of the parts that are not UTF-8, or nothing if the file is UTF-8 with at most some damage."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    sample, good, bad = b"", 0, 0
    with opener() as file:
        while len(sample) < 4 * _BLOCK and good < 10_000 + 10 * bad and (block := file.read(_BLOCK)):
            text = decoder.decode(block, final=len(block) < _BLOCK)
            if text.isascii():
                continue
            escaped = len(_ESCAPED.findall(text))
            good += len(_FOREIGN.findall(text)) - escaped
            bad += escaped
            sample += block if escaped else b""
    # A code page makes a valid UTF-8 sequence only by rare accident.
    return sample if good * 10 < bad else b""


def _code_page(name: str, sample: bytes, letters: frozenset[str]) -> str:
    shares = {page: _likely_share(sample.decode(page, "replace"), letters) for page in _CODE_PAGES}
    best = max(shares, key=lambda page: shares[page] + (0.1 if page == "cp1252" else 0))
    if shares[best] >= 0.8:
        return best
    from charset_normalizer import from_bytes

    guess = from_bytes(sample).best()
    raise InputError(
        f"{name}: the file is not UTF-8, UTF-16 or Windows-1252, and does not say what it is. Save it as UTF-8, "
        f"or name its encoding with --encoding{f' (perhaps {guess.encoding})' if guess else ''}."
    )


def _likely_share(text: str, letters: frozenset[str]) -> float:
    """How many of the characters outside ASCII stand where a writer would put them."""
    text = f"  {text} "
    verdicts = []
    for match in _FOREIGN.finditer(text):
        earlier, before, character, after = tuple(text[match.start() - 2 : match.end() + 1])
        if character.lower() in letters:
            in_a_row = all(not c.isascii() and c.isalpha() for c in (earlier, before))
            verdicts.append(not in_a_row and not (character.isupper() and before.islower()))
        elif character in "¿¡":
            verdicts.append(not before.isalpha())
        else:
            within_word = before.isalpha() and after.isalpha()
            verdicts.append(character in _SIGNS and (not within_word or character in "’´·–—\u00a0\u00ad"))
    return sum(verdicts) / max(len(verdicts), 1)
