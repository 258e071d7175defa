"""Where lexglean keeps what all of a user's workspaces share."""

import os
from pathlib import Path


def user_cache() -> Path:
    """The folder for models and compiled dictionaries. Everything in it can be made again."""
    if chosen := os.environ.get("LEXGLEAN_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lexglean"
