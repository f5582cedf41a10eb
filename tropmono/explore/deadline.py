"""Time limits."""

import time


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
