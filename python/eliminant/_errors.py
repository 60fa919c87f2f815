"""The exceptions, and the warning."""

import sys
import warnings
from types import FrameType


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


class InputWarning(UserWarning):
    """A text was read, but probably not as it was meant. The message has the other reading."""


def warn(message: str) -> None:
    """Warns at the line that called this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, level)
