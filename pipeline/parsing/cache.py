"""Parses kept on disk, by parser and text. The cache can only save time: no fault in it reaches the caller."""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from extractors.trees import Token, Tree
from pipeline.parsing.interface import Parser

_LAYOUT = 1
_WAIT_SECONDS = 10
_KEYS_A_QUERY = 500
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class CachedParser:
    """Asks `parser` only for the texts that no process has had it parse into `folder`."""

    def __init__(self, parser: Parser, folder: Path) -> None:
        self._parser = parser
        self._folder = Path(folder)

    @property
    def signature(self) -> str:
        return self._parser.signature

    def parse(self, texts: Sequence[str]) -> list[Tree]:
        by_key = {_key(text): text for text in texts}
        trees = self._read(by_key)
        if missing := {key: text for key, text in by_key.items() if text not in trees}:
            parsed = self._parser.parse(list(missing.values()))
            trees.update(zip(missing.values(), parsed, strict=True))
            self._write([(key, _pack(key, tree)) for key, tree in zip(missing, parsed, strict=True)])
        return [trees[text] for text in texts]

    def _read(self, by_key: dict[bytes, str]) -> dict[str, Tree]:
        trees = {}
        keys = list(by_key)
        with suppress(sqlite3.Error, OSError), self._database() as database:
            for start in range(0, len(keys), _KEYS_A_QUERY):
                some = keys[start : start + _KEYS_A_QUERY]
                query = f"SELECT key, tree FROM trees WHERE key IN ({','.join('?' * len(some))})"
                for key, packed in database.execute(query, some):
                    with suppress(zlib.error, KeyError, TypeError):
                        trees[by_key[key]] = _unpack(key, by_key[key], packed)
        return trees

    def _write(self, rows: list[tuple[bytes, bytes]]) -> None:
        with suppress(sqlite3.Error, OSError), self._database() as database, database:
            database.executemany("INSERT OR REPLACE INTO trees VALUES (?, ?)", rows)

    @contextmanager
    def _database(self) -> Iterator[sqlite3.Connection]:
        """Open the cache's database, and delete it if it proves damaged.

        A connection lasts one call, so the parser can cross a fork, a thread or a pickle.
        """
        self._folder.mkdir(parents=True, exist_ok=True)
        path = self._folder / f"trees-{_key(f'{_LAYOUT} {Token._fields} {self.signature}').hex()[:16]}.sqlite"
        try:
            with closing(sqlite3.connect(path, timeout=_WAIT_SECONDS)) as database:
                # The journal undoes what a killed process began; what a power cut spoils is caught as damage.
                database.execute("PRAGMA synchronous = OFF")
                database.execute("CREATE TABLE IF NOT EXISTS trees (key BLOB PRIMARY KEY, tree BLOB NOT NULL)")
                yield database
        except sqlite3.DatabaseError as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE:
                path.unlink(missing_ok=True)
            raise


def _key(text: str) -> bytes:
    return hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=16).digest()


def _pack(key: bytes, tree: Tree) -> bytes:
    """Compress a tree as columns, without the words that its text already holds.

    zlib's checksums cover the tree and its key.
    """
    columns = list(zip(*tree.tokens, strict=True))[1:]
    packer = zlib.compressobj(1, wbits=12, memLevel=4, zdict=key)
    return packer.compress(json.dumps([tree.doubtful, *columns], separators=(",", ":")).encode()) + packer.flush()


def _unpack(key: bytes, text: str, packed: bytes) -> Tree:
    unpacker = zlib.decompressobj(wbits=12, zdict=key)
    content = unpacker.decompress(packed)
    if not unpacker.eof:
        raise zlib.error("cut short")
    doubtful, *columns = json.loads(content)
    written = [text[start:end] for start, end in zip(*columns[:2], strict=True)]
    return Tree(text, tuple(map(Token._make, zip(written, *columns, strict=True))), doubtful)
