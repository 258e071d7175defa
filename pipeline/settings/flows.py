"""The settings of the nightly run and the cluster."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from pipeline.settings.section import Section


class Nightly(Section):
    """When the nightly flow runs, and how it retries. `reprocess` retries in the same way."""

    cron: str = "0 2 * * *"
    timezone: str = "UTC"
    quiet_seconds: float = Field(default=5, ge=0, le=3600)
    retries: int = Field(default=2, ge=0, le=20)
    retry_seconds: float = Field(default=10, ge=0, le=86_400)
    folder: Path | None = None
    """Where the flow keeps engines and glossaries of the accepted entries."""
    glossaries: tuple[Literal["tbx", "csv", "xlsx", "deepl", "google", "amazon", "azure", "omegat"], ...] = ()

    @model_validator(mode="after")
    def _glossaries_have_a_folder(self) -> Self:
        if self.glossaries and self.folder is None:
            raise ValueError("`glossaries` are written into `folder`, so set that too")
        return self


class ClusterSettings(Section):
    scheduler: str | None = None
    wait_seconds: float = Field(default=60, gt=0, le=86_400)
