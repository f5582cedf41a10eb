"""A changing set of points that is searched by the componentwise order."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono.arrays.ranks import Ranked, level_array, rank_type
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import Point, Value
from tropmono.pareto.oracles.protocol import is_at_most


class PointTable:
    """Exact points beside an array of their nearest floats.

    Rounding keeps weak inequalities, so a scan of the array misses nothing, and only the few points
    that it lets through are compared exactly.
    """

    def __init__(self, dimension: int, points: Iterable[Point] = ()) -> None:
        self._points = list(points)
        self._places = {point: place for place, point in enumerate(self._points)}
        self._floats = np.empty((dimension, len(self._points) + 64))
        if self._points:
            self.floats.T[:] = list(map(nearest_floats, self._points))

    def add(self, point: Point) -> None:
        """Add a point that is not in the table."""
        place = len(self._points)
        if place == self._floats.shape[1]:
            self._floats = np.hstack([self._floats, self._floats])
        self._floats[:, place] = nearest_floats(point)
        self._places[point] = place
        self._points.append(point)

    def remove(self, point: Point) -> None:
        """Remove a point; the last one takes its place."""
        place, last = self._places.pop(point), self._points.pop()
        if place < len(self._points):
            self._floats[:, place] = self._floats[:, len(self._points)]
            self._points[place], self._places[last] = last, place

    def at_most(self, point: Point) -> Iterator[Point]:
        """The points that are nowhere greater than this one."""
        return (z for z in self._passing(np.less_equal, point) if is_at_most(z, point))

    def at_least(self, point: Point) -> Iterator[Point]:
        """The points that are nowhere less than this one."""
        return (z for z in self._passing(np.greater_equal, point) if is_at_most(point, z))

    def _passing(self, compare: Any, point: Point) -> list[Point]:
        column = np.array(nearest_floats(point))[:, None]
        places = np.logical_and.reduce(compare(self.floats, column)).nonzero()[0]
        return [self._points[place] for place in places.tolist()]

    def rows(self, levels: Sequence[Sequence[Value]]) -> Rows[Value]:
        """The points, given for each coordinate an increasing list that holds its values."""
        ranks = np.empty(self.floats.T.shape, rank_type(max(map(len, levels))))
        for j, level in enumerate(levels):
            keys = np.array(nearest_floats(tuple(level)))
            if (keys[1:] == keys[:-1]).any():
                return Rows(self._points, len(levels))
            ranks[:, j] = np.searchsorted(keys, self.floats[j])
        return Rows(Ranked(ranks, list(map(level_array, levels))))

    @property
    def floats(self) -> NDArray[np.float64]:
        """A column for each point."""
        return self._floats[:, : len(self._points)]

    def __contains__(self, point: object) -> bool:
        return point in self._places

    def __iter__(self) -> Iterator[Point]:
        return iter(self._points)

    def __len__(self) -> int:
        return len(self._points)


def nearest_floats(point: Point) -> list[float]:
    """The nearest floats; what is finite stays finite."""
    try:
        return list(map(float, point))
    except OverflowError:
        return [x if isinstance(x, float) else float(_clamped(x)) for x in point]


def _clamped(value: Value) -> Value:
    return max(-sys.float_info.max, min(value, sys.float_info.max))
