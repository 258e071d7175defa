"""Finds a module of the user's that hides one of lexglean's top-level packages, such as their own `pipeline.py`."""

import sys
from importlib.util import find_spec
from pathlib import Path


def refuse_shadowed(*packages: str) -> None:
    """Raise an ImportError that names the file and the cure, if Python would import another module for a package.

    It imports nothing, so the user's file is never run.
    """
    installed = Path(__file__).resolve().parents[1]
    for package in packages:
        path = _origin(package)
        if path is None or path == (installed / package / "__init__.py").resolve():
            continue
        clashing = path.parent if path.name == "__init__.py" else path
        raise ImportError(
            f"{clashing} hides lexglean's own package '{package}'. Rename it (to my_{clashing.name}, say), "
            "or keep the script that uses lexglean in another folder.",
            name=package,
            path=str(clashing),
        )


def _origin(package: str) -> Path | None:
    """Return the file that importing `package` gave, or would give."""
    if package in sys.modules:
        file = getattr(sys.modules[package], "__file__", None)
    else:
        spec = find_spec(package)
        file = spec.origin if spec else None
    return Path(file).resolve() if file else None
