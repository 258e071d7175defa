"""The settings of the review page."""

from pipeline.settings.section import Section


class Review(Section):
    host: str = "127.0.0.1"
