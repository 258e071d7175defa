"""The settings of the nightly run and the cluster."""

from pipeline.settings.section import Section


class Nightly(Section):
    cron: str = "0 2 * * *"
    timezone: str = "UTC"


class Cluster(Section):
    scheduler: str | None = None
