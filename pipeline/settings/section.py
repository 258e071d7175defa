"""The base of every table in `lexglean.toml`."""

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """A table of settings. An unknown one is an error: misspelt, it would otherwise do nothing, silently."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
