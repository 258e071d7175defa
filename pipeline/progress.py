"""How a stage tells whoever runs it how far it has come."""

from collections.abc import Callable


class Progress:
    """Says nothing. The command line, the page and the flows each have a kind that does."""

    def stage(self, name: str, total: int | None = None) -> Callable[[int], None]:
        """Begin a stage of `total` steps. The result is called with each number of steps done."""
        return lambda steps: None

    def note(self, message: str) -> None:
        """Pass on a warning, or something else that should not wait for the summary."""
