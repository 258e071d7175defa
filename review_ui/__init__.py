"""The review page. docs/reviewing.md describes it."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pipeline.workspace import Workspace

__all__ = ["serve"]


def serve(workspace: "Workspace", host: str | None = None, port: int | None = None, open_browser: bool = False) -> None:
    """Serve the page until interrupted. `host` and `port` default to the settings, and port 0 is any free one."""
    from review_ui import server

    server.run(workspace, host, port, open_browser)
