"""The front of a tiny program, from the list of all its solutions. It needs no compiled code."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from tropmono.pareto.methods.interface import Method, Workspace
from tropmono.pareto.models.arrays import Arrays, Integers
from tropmono.pareto.tables.counting import candidates_in_order, uncovered_in_order

_MOST_VECTORS = 1 << 16
_MOST_ENTRIES = 1 << 23
# A front that may take more comparisons than this comes in parts.
_MOST_COMPARISONS = 1 << 34


def is_tiny(arrays: Arrays) -> bool:
    """Whether listing all vectors of the box is quicker than any search."""
    d, n = arrays.costs.shape
    if n >= _MOST_VECTORS.bit_length():
        return False
    vectors = math.prod((arrays.upper + 1).tolist())
    return vectors <= _MOST_VECTORS and vectors * (d + len(arrays.least)) <= _MOST_ENTRIES


class Listing(Method):
    """Each turn proves a part of the front, and mostly all of it."""

    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._parts = _parts(space.arrays, space.clock.require_time)

    def advance(self, budget: float) -> bool:
        if not is_tiny(self.space.arrays):
            return False
        self.space.clock.require_time()
        solutions, is_last = next(self._parts)
        self.space.ledger.take(solutions, is_last=is_last)
        return True


def _parts(arrays: Arrays, pulse: Callable[[], None]) -> Iterator[tuple[Integers, bool]]:
    """A solution for each nondominated point, in parts, each with whether it is the last.

    ``pulse`` is called now and then.
    """
    points, numbers = _outcomes(arrays, pulse)
    order = candidates_in_order(points)
    points, numbers, held = points[order], numbers[order], numbers[:0]
    for places in uncovered_in_order(points):
        held = np.append(held, numbers[places])
        if len(points) * points.size > _MOST_COMPARISONS:
            yield _solutions(arrays, held), False
            held = held[:0]
        pulse()
    yield _solutions(arrays, held), True


def _outcomes(arrays: Arrays, pulse: Callable[[], None]) -> tuple[Integers, Integers]:
    """The outcome of each solution, and its number, which has its values as digits."""
    d, forms = len(arrays.costs), np.vstack([arrays.costs, arrays.dense()])
    sums = np.zeros((len(forms), 1), np.int64)
    for column, upper in zip(forms.T, arrays.upper.tolist(), strict=True):
        pulse()
        steps = column[:, None] * np.arange(upper + 1)
        sums = (steps[:, :, None] + sums[:, None]).reshape(len(forms), -1)
    fits = (sums[d:] >= arrays.least[:, None]) & (sums[d:] <= arrays.most[:, None])
    numbers = np.flatnonzero(fits.all(axis=0))
    return sums[:d, numbers].T, numbers


def _solutions(arrays: Arrays, numbers: Integers) -> Integers:
    bases = arrays.upper + 1
    return numbers[:, None] // (bases.cumprod() // bases) % bases
