"""The exceptions."""


class EliminantError(Exception):
    """There is no result."""


class InputError(EliminantError, ValueError):
    """The input is wrong. For a fault in a text, `line` and `column` say where, from 1."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class GaveUpError(EliminantError):
    """A search found nothing. That does not show that nothing exists."""


class LimitError(EliminantError):
    """A limit of size, time or memory was reached; the message names it."""


class TimeLimitError(LimitError, TimeoutError):
    """The `timeout` has passed."""


class MemoryLimitError(LimitError):
    """The process holds more than `max_memory`, or was about to."""
