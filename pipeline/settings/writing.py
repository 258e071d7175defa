"""Writing `lexglean.toml`, with the user's comments and layout kept."""

from collections.abc import Mapping

import tomlkit

NEW_FILE = """\
# A lexglean workspace. The commented lines show defaults.

# workers = 0                    # processes that parse and extract; 0 is one a core

[extraction]
# min_confidence = 0.65          # less sure suggestions wait, unlisted, for more evidence
# min_frequency = 1              # and so do rarer ones
# drop_doubtful_parses = false

[subjects]
# health = ["who/*", "*covid*"]  # a job in the inbox whose path matches gets this subject

[nightly]
# cron = "0 2 * * *"
# timezone = "UTC"
# folder = "production"          # not set by default: where to build the accepted entries each night
"""


def with_pair(text: str, pair: str, values: Mapping[str, str | None], database: str | None) -> str:
    """Give the settings' text with a pair's values, and the database, set. None takes a value out."""
    document = tomlkit.parse(text)
    if database:
        document["database"] = database
    pairs = document.setdefault("pairs", tomlkit.table(is_super_table=True))
    table = pairs.setdefault(pair, tomlkit.table())
    for name, value in values.items():
        if value is None:
            table.pop(name, None)
        else:
            table[name] = value
    return tomlkit.dumps(document)
