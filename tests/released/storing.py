"""The release's workspace as it is kept in `stored/`: its files, and a dump of each database."""

import json
import lzma
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

STORED = Path(__file__).with_name("stored")
# Stands for the workspace's folder, which the database holds in the paths of its jobs.
_ROOT = "@WORKSPACE@"


def keep(name, text, root):
    (STORED / f"{name}.xz").write_bytes(lzma.compress(text.replace(str(root), _ROOT).encode()))


def _read(name, root):
    return lzma.decompress((STORED / f"{name}.xz").read_bytes()).decode().replace(_ROOT, str(root))


def database_kind(url):
    return "postgresql" if url else "sqlite"


def restore(root, url=None):
    """Put the workspace in `root` with none of today's code, and give what the release showed of it.

    `url` is an empty PostgreSQL database, or None for SQLite.
    """
    shutil.copytree(STORED / "workspace", root)
    dump = _read(f"{database_kind(url)}.sql", root)
    if url:
        import psycopg

        with psycopg.connect(url) as connection:
            connection.execute(dump)
        settings = root / "lexglean.toml"
        settings.write_text(f'database = "{url}"\n{settings.read_text()}')
    else:
        with closing(sqlite3.connect(root / "lexglean.db")) as connection:
            connection.executescript(dump)
    return json.loads(_read(f"{database_kind(url)}.json", root))
