"""The ways in which a request of the review page can be refused."""

from pipeline.errors import LexgleanError, UsageError


class MissingError(UsageError):
    """There is no such suggestion, word or batch."""


class ConflictError(LexgleanError):
    """Something changed since the person last looked. Nothing was written."""
