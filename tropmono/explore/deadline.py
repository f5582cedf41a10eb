"""Time limits."""

import math
import time
from typing import Any

from tropmono._runtime.messages import shown
from tropmono.errors import InputError
from tropmono.tropical.values import INF, as_value

# A longer limit is no limit; this one still fits a float.
_LONGEST = 10**12


def as_seconds(seconds: Any) -> float:
    """A time limit as a float; ``None`` means that there is none."""
    try:
        value = INF if seconds is None else as_value(seconds)
    except InputError:
        value = -1
    if value < 0:
        raise InputError(f"seconds must be a number of at least 0 or None, not {shown(seconds)}")
    return math.inf if value > _LONGEST else float(value)


class Deadline:
    """The moment at which a time limit that starts now is up."""

    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    @property
    def left(self) -> float:
        """The seconds that remain; 0 once the time is up."""
        return max(0.0, self._end - time.monotonic())

    def check(self) -> None:
        """Raise ``TimeoutError`` if the time is up."""
        if not self.left:
            raise TimeoutError
