"""Refusing a database in a place where it would be damaged, or could not hold every text."""

import re
import socket
from contextlib import suppress
from pathlib import Path

from sqlalchemy import Connection, text

from pipeline.errors import UsageError

_MOUNTS = Path("/proc/self/mounts")
_NETWORKED = re.compile(r"nfs4?|cifs|smb3|smbfs|afs|ceph|lustre|gpfs|beegfs|ocfs2|gfs2|fuse\.(sshfs|glusterfs|ceph.*)")

UTF8_CURE = "Have one made with CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0."


def check_encoding(connection: Connection, name: str) -> None:
    """Refuse a PostgreSQL database that is not in UTF-8."""
    if (encoding := connection.scalar(text("SHOW server_encoding"))) != "UTF8":
        raise UsageError(f"The database {name} is in {encoding}, and lexglean needs UTF8. {UTF8_CURE}")


def keep_to_one_machine(database: Path) -> None:
    """Let only the first machine that opens a SQLite file on a network file system use it.

    SQLite's write-ahead log is coordinated through shared memory, so a second machine would damage the file.
    """
    if not _NETWORKED.fullmatch(kind := _file_system(database.resolve())):
        return
    note, this = database.with_name(f"{database.name}.machine"), socket.gethostname()
    with suppress(FileExistsError), note.open("x", encoding="utf-8") as file:
        file.write(this)
    if (owner := note.read_text(encoding="utf-8").strip()) != this:
        raise UsageError(
            f"{database} is on a network file system ({kind}) and belongs to the machine {owner}. SQLite would be "
            f"damaged if two machines used it. Work on {owner}, or use PostgreSQL (`database` in lexglean.toml). "
            f"If {owner} no longer opens it, delete {note}."
        )


def _file_system(path: Path) -> str:
    """Give the kind of file system that a path is on, or nothing where the system does not tell."""
    try:
        mounts = [line.split()[1:3] for line in _MOUNTS.read_text(errors="surrogateescape").splitlines()]
    except OSError:
        return ""
    kinds = {Path(re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), place)): kind for place, kind in mounts}
    return next((kinds[place] for place in (path, *path.parents) if place in kinds), "")
