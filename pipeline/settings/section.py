"""The base of every table in `lexglean.toml`."""

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """An unknown setting is an error: a misspelt one would otherwise do nothing, silently."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
