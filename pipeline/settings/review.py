"""The settings of the review page."""

from pydantic import Field

from pipeline.settings.section import Section


class Review(Section):
    host: str = "127.0.0.1"
    port: int = Field(8377, ge=0, le=65535)
    allowed_hosts: tuple[str, ...] = ()
    """Further names by which the page is reached, such as a proxy's. With any, everyone must sign in."""
    upload_megabytes: int = Field(50, ge=1)
