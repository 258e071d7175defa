"""The settings of the nightly run and the cluster."""

from pydantic import Field

from pipeline.settings.section import Section


class Nightly(Section):
    """When the nightly flow runs, and how it retries. `reprocess` retries in the same way."""

    cron: str = "0 2 * * *"
    timezone: str = "UTC"
    quiet_seconds: float = Field(default=5, ge=0, le=3600)
    retries: int = Field(default=2, ge=0, le=20)
    retry_seconds: float = Field(default=10, ge=0, le=86_400)


class Cluster(Section):
    scheduler: str | None = None
    wait_seconds: float = Field(default=60, gt=0, le=86_400)
