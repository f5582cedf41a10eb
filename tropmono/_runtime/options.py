"""The checks on options that every long computation shares."""

import math
from concurrent.futures import Executor
from typing import Any

from tropmono._runtime.messages import shown
from tropmono.errors import InputError

# A longer limit is no limit; this one is still a valid timeout for a lock.
_LONGEST_SECONDS = 10**9


def as_executor(executor: Any) -> Executor | None:
    """An argument that must be an executor or ``None``."""
    if not isinstance(executor, Executor | None):
        raise InputError(
            "executor must be a concurrent.futures.Executor, such as get_executor() of a Dask "
            f"client, not {shown(executor)}"
        )
    return executor


def as_seconds(seconds: Any, what: str = "seconds") -> float:
    """The time limit named ``what`` as a float, which is infinite for ``None``."""
    try:
        value = math.inf if seconds is None else float(seconds)
    except OverflowError:
        value = math.inf if seconds > 0 else -math.inf
    except (TypeError, ValueError):
        value = math.nan
    if isinstance(seconds, bool) or not value >= 0:
        raise InputError(f"{what} must be a number of at least 0 or None, not {shown(seconds)}")
    return value if value < _LONGEST_SECONDS else math.inf
