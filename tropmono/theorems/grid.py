"""The cells into which finitely many coordinates cut space, and definitions tested on them.

A cell is a row of integers. On an axis with k values, 2r + 1 stands for the value of rank r, the
even numbers 0 to 2k for the open intervals around them, -1 for -inf and 2k + 1 for +inf. Cells
compare as their points do, so a union of orthants holds all of a cell or none of it.

Nothing here uses the algorithms that the checks put to the test.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from tropmono.arrays.values import INF, Point, Value, is_finite, plus, reduced
from tropmono.tropical.semiring import MAX, Semiring
from tropmono.tropical.vector import unit_point

Cells: TypeAlias = NDArray[np.int32]
Truths: TypeAlias = NDArray[np.bool_]

_PAIRS_AT_ONCE = 1 << 20


class Grid:
    """The grid of some points and apices in dimension d. Their cells are ``G`` and ``A``."""

    def __init__(self, d: int, points: Sequence[Point], apices: Sequence[Point] = ()) -> None:
        columns = list(zip(*points, *apices, strict=True)) or [()] * d
        self._levels = [sorted(filter(is_finite, set(column))) for column in columns]
        self.top: Cells = np.array([2 * len(level) + 1 for level in self._levels], np.int32)
        self.G, self.A = self._cells_of(points), self._cells_of(apices)

    def _cells_of(self, points: Sequence[Point]) -> Cells:
        cells = np.empty((len(points), len(self.top)), np.int32, order="F")
        for j, column in enumerate(zip(*points, strict=True)):
            code = {x: 2 * r + 1 for r, x in enumerate([*self._levels[j], INF])} | {-INF: -1}
            cells[:, j] = [code[x] for x in column]
        return cells

    def point(self, cell: Cells) -> Point:
        """A point of a cell."""
        return tuple(map(_representative, self._levels, cell.tolist()))

    def at_points(self, cells: Cells, test: Callable[[Point], bool]) -> Truths:
        """The result of a test on a point of each cell."""
        return np.array([test(self.point(cell)) for cell in cells], bool)

    def real_axes(self, bottom: bool = False) -> list[Cells]:
        """On each axis all cells of real numbers, and -inf too if ``bottom``."""
        return [np.arange(-bottom, top, dtype=np.int32) for top in self.top]

    def corner_axes(self) -> list[Cells]:
        """On each axis the values and +inf. Every apex is made of these."""
        return [np.arange(1, top + 1, 2, dtype=np.int32) for top in self.top]

    def are_apices(self, cells: Cells) -> Truths:
        """Whether no point is strictly below a corner, but one is once the corner moves up."""
        apex = ~are_above(cells, self.G + 1)
        for j, step in enumerate(np.eye(len(self.top), dtype=np.int32)):
            movable = apex & (cells[:, j] < self.top[j])
            apex[movable] = are_above(cells[movable] + step, self.G + 1)
        return apex

    def random_apices(self, count: int, random: np.random.Generator) -> Cells:
        """Some apices, each found by going down until no point is below, and then up again."""
        points = self.G
        if (points < 0).all(axis=1).any():
            count = 0
        apices = np.tile(self.top, (count, 1))
        for apex in apices:
            below = points
            while len(below):
                point = below[random.integers(len(below))]
                j = random.choice(np.flatnonzero(point > 0))
                apex[j] = point[j]
                below = below[below[:, j] < apex[j]]
            for j in random.permutation(len(apex)):
                apex[j] = self.top[j]
                apex[j] = points[(points < apex).all(axis=1), j].min(initial=apex[j])
        return apices


def _representative(level: list[Value], code: int) -> Value:
    rank = code // 2
    if code % 2:
        return -INF if rank < 0 else level[rank] if rank < len(level) else INF
    if not 0 < rank < len(level):
        return 0 if not level else level[0] - 1 if rank == 0 else level[-1] + 1
    return reduced(Fraction(level[rank - 1] + level[rank]) / 2)


def are_above(cells: Cells, points: Cells) -> Truths:
    """For each cell, whether it is >= some point. For a strict comparison pass ``points + 1``."""
    found = np.zeros(len(cells), bool)
    step = max(1, _PAIRS_AT_ONCE // max(1, len(points)))
    for start in range(0, len(cells), step):
        block = cells[start : start + step]
        above = np.ones((len(block), len(points)), bool)
        for j in range(cells.shape[1]):
            above &= block[:, j, None] >= points[:, j]
        found[start : start + step] = above.any(axis=1)
    return found


def are_below(cells: Cells, points: Cells) -> Truths:
    """For each cell, whether it is <= some point. For a strict comparison pass ``points - 1``."""
    return are_above(-cells, -points)


def are_among(cells: Cells, points: Cells) -> Truths:
    """For each cell, whether it is that of a point."""
    members = set(map(tuple, points.tolist()))
    return np.array([tuple(cell) in members for cell in cells.tolist()], bool)


def just_below(cells: Cells) -> Cells:
    """The cell of x - (eps, ..., eps) for a tiny eps > 0: the lowest one that touches that of x."""
    return cells - cells % 2


def is_strictly_below(point: Point, apex: Point) -> bool:
    """Whether a point is less than an apex in every coordinate."""
    return all(map(operator.lt, point, apex))


def nondominated(points: Iterable[Point]) -> list[Point]:
    """The points with no other below them, sorted."""
    kept: list[Point] = []
    # What dominates a point comes before it, and is kept or is dominated by one that is.
    for z in sorted(set(points)):
        if not any(all(map(operator.le, w, z)) for w in kept):
            kept.append(z)
    return kept


def with_unit_vectors(points: Iterable[Point], d: int) -> list[Point]:
    """The homogeneous generators of the monomial max cone of some points."""
    return [unit_point(i, d + 1, MAX) for i in range(1, d + 1)] + [(0, *g) for g in points]


def is_combination(x: Point, generators: Sequence[Point], semiring: Semiring) -> bool:
    """Whether x is the tropical sum of multiples of the generators, each as close as it can be."""
    total = (semiring.zero,) * len(x)
    for g in generators:
        factor = semiring.dual.sum(plus(a, -b) for a, b in zip(x, g, strict=True) if is_finite(b))
        total = tuple(semiring.add(t, plus(factor, b)) for t, b in zip(total, g, strict=True))
    return total == x


def is_extremal(x: Point, generators: Sequence[Point], semiring: Semiring) -> bool:
    """Whether one of some generators, which are all scaled alike, is no combination of the rest."""
    return not is_combination(x, [g for g in generators if g != x], semiring)
