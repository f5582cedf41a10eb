"""Calls that run elsewhere, and a wait for them that keeps to the deadline and lets Ctrl-C in."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from tropmono.errors import SolverError, TropmonoError

K = TypeVar("K")

# Such as the method ``submit`` of an executor.
Submit: TypeAlias = Callable[..., Future[Any]]

# A waiting run looks up this often, to save, to show progress and to let Ctrl-C through.
_HEARTBEAT = 0.2


class TimeIsUp(Exception):
    """The deadline of a search has passed."""


class Clock(NamedTuple):
    """``heartbeat`` is called between the jobs of a run, and while one takes long."""

    deadline: float
    heartbeat: Callable[[], None]

    def require_time(self) -> None:
        """Raise ``TimeIsUp`` past the deadline."""
        if time.monotonic() >= self.deadline:
            raise TimeIsUp

    def result_of(self, submit: Submit, *call: Any) -> Any:
        """Start one call, and wait for it for as long as the deadline and Ctrl-C allow."""
        jobs: Jobs[None] = Jobs(self)
        jobs.start(None, submit, *call)
        return jobs.next_result()[1]


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C, while a run that has ended secures its points."""
    is_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if is_main else ()
    muted = [n for n in numbers if signal.getsignal(n) is signal.default_int_handler]
    try:
        for number in muted:
            signal.signal(number, lambda *_: None)
        yield
    finally:
        for number in muted:
            signal.signal(number, signal.default_int_handler)


def at_once(function: Callable[..., Any], *arguments: Any) -> Future[Any]:
    """Make a call in this thread."""
    future: Future[Any] = Future()
    future.set_result(function(*arguments))
    return future


class Jobs(Generic[K]):
    """The calls that are under way, each with a key."""

    def __init__(self, clock: Clock) -> None:
        self.running: dict[Future[Any], K] = {}
        self._clock = clock
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()

    def start(self, key: K, submit: Submit, *call: Any) -> None:
        """Start a call, given as a function and its arguments."""
        self._clock.require_time()
        self._clock.heartbeat()
        try:
            future = submit(*call)
        except TropmonoError:
            raise
        except Exception as error:
            raise _executor_failed(error) from error
        self.running[future] = key
        future.add_done_callback(self._finished.put)

    def next_result(self) -> tuple[K, Any]:
        """The key and the result of the call that ends next."""
        future = self._next_finished()
        key = self.running.pop(future)
        try:
            return key, future.result()
        except SolverError:
            self._clock.require_time()  # A solver that ran into the deadline has not failed.
            raise
        except TropmonoError:
            raise
        except Exception as error:
            raise _executor_failed(error) from error

    def cancel(self) -> None:
        """Withdraw the calls that have not begun."""
        for future in self.running:
            future.cancel()

    def _next_finished(self) -> Future[Any]:
        while True:
            try:
                left = self._clock.deadline - time.monotonic()
                return self._finished.get(timeout=max(0, min(left, _HEARTBEAT)))
            except Empty:
                self._clock.heartbeat()
                self._clock.require_time()


def _executor_failed(error: Exception) -> SolverError:
    return SolverError(f"the executor failed: {type(error).__name__}: {error}")
