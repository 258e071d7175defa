"""Errors that a user can put right. Their messages are shown as they stand, with no traceback."""


class LexgleanError(Exception):
    """Something failed for a reason that the message names."""


class UsageError(LexgleanError):
    """The call or the settings are wrong. Commands exit with 2."""


class InputError(LexgleanError):
    """A file cannot be used. Trying again will not help. Commands exit with 1."""


class EngineError(LexgleanError):
    """Apertium or a parser is missing, or failed."""


class MissingError(UsageError):
    """There is no such suggestion, word or batch."""


class ConflictError(LexgleanError):
    """Something changed since the person last looked. Nothing was written."""
