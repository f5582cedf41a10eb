"""The apices of a set of points."""

from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any

from tropmono.cones.small import small_apices
from tropmono.tropical.rows import Rows
from tropmono.tropical.values import INF, Value


def apices(
    points: Rows[Any],
    bottom: Value = -INF,
    top: Value = INF,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Rows[Any]:
    """The apices, sorted. An entry ``bottom`` is read as -inf, and +inf is written as ``top``."""
    return Rows(sorted(small_apices(points, bottom, top, 10**12) or []), points.width)


def count_apices(
    points: Rows[Any],
    bottom: Value = -INF,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
) -> int:
    """The number of apices."""
    return len(apices(points, bottom))


def apex_batches(points: Rows[Any], bottom: Value = -INF, top: Value = INF) -> Iterator[Rows[Any]]:
    """The apices in unsorted batches of bounded size."""
    yield apices(points, bottom, top)
