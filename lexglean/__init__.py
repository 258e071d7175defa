"""Dictionary entries for machine translation, gleaned from post-edits.

The names below are the public API. They load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pipeline.inflection import Paradigms

_HOMES = {"Paradigms": "pipeline.inflection"}
__all__ = ["Paradigms"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
