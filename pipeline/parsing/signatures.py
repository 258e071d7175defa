"""What, besides a model's name, decides the trees that it gives."""

import hashlib
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

_SAMPLE_BYTES = 1 << 16


def sign(library: str, model: str, files: Iterable[Path], rules: object) -> str:
    """Return a parser's signature, which changes whenever its trees could.

    A model trained again keeps its name and version, so its files count too; so do this package's own rules.
    """
    digest = hashlib.blake2b(f"{rules} {version('simplemma')}".encode(), digest_size=6)
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    for path in sorted(files):
        size = path.stat().st_size
        digest.update(f"{path.name} {size}".encode())
        # Weights run to hundreds of megabytes, and training changes them throughout.
        with path.open("rb") as stream:
            for offset in range(0, size, max(_SAMPLE_BYTES, size // 8)):
                stream.seek(offset)
                digest.update(stream.read(_SAMPLE_BYTES))
    return f"{library} {version(library)} {model} {digest.hexdigest()}"
