"""The covector decomposition of the staircase surface, from its definition.

Give every point the coordinate x_0 = 0. The type of a generator g at x is the set of the i in
0, ..., d where g_i - x_i is greatest, and the covector of x lists for each i the generators whose
type holds i. So sector 0 has the generators g <= x, and type {0} means that g < x everywhere. The
surface is where some type holds 0 and none is {0}.
"""

import operator
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from tropmono._runtime.messages import Progress
from tropmono.arrays.values import Point, reduced
from tropmono.cones.sectors import Bounds, Type, covector_of, dimension_of, regions, split
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_ENTRIES, Limit, as_ideal
from tropmono.ideals.resolutions.cells import Face
from tropmono.ideals.resolutions.divisibility import Degree


class CovectorCell(NamedTuple):
    """The points with one covector: their dimension, the covector, and one of the points.

    ``covector[i]`` holds the generators in sector i, as places in ``ideal.exponents``.
    """

    dimension: int
    covector: tuple[Face, ...]
    point: Point

    @property
    def is_bounded(self) -> bool:
        """Whether no sector is empty, so that the cell is in the generators' tropical hull."""
        return all(self.covector)


def covector_decomposition(
    ideal: MonomialIdeal, *, limit: int = MOST_ENTRIES
) -> tuple[CovectorCell, ...]:
    """The cells into which covectors divide the staircase surface of an ideal, sorted.

    The surface is the boundary of the union of the orthants above the generators; here an exponent
    0 is the number 0. With x_0 = 0 and g_0 = 0, generator g is in sector i of x if g_i - x_i is the
    greatest of these differences. A cell is the set of points with the same sectors.

    Each cell lists every generator, so ``limit`` bounds the cells times the generators. Past it a
    ``LimitError`` is raised.

    >>> cells = covector_decomposition(MonomialIdeal([(2, 0), (0, 1)]))
    >>> [cell.point for cell in cells if cell.dimension == 0], len(cells)
    ([(0, 1), (2, 1), (2, 0)], 7)
    >>> cells[1].covector
    ((0, 1), (1,), (0,))
    """
    exponents = as_ideal(ideal).exponents
    count = len(exponents)
    bound = Limit(limit, "the covector decomposition", "entries (cells times generators)")
    bound.check(count * count * (2**exponents.width - 1))  # The faces of each generator's orthant.
    cells = []
    with Progress("covectors", "cells") as progress:
        for cell in _cells(list(exponents), exponents.width + 1):
            cells.append(cell)
            bound.check(count * len(cells))
            progress.advance()
    return tuple(sorted(cells))


def _cells(generators: list[Degree], size: int) -> Iterator[CovectorCell]:
    """The cells, by the first generator in their sector 0."""
    points = [(0, *(size * e for e in g)) for g in generators]
    entries = [dict(enumerate(point)) for point in points]
    # A coordinate beyond all generators is in no type, so each cell meets this box.
    far = max(map(max, points), default=0) + size
    box = [[far if j and j != i else 0 for j in range(size)] for i in range(size)]

    def parts(first: int, order: list[int], bounds: Bounds, step: int) -> list[tuple[Bounds, Type]]:
        k = order[step]
        leads = range(1 if k < first else 0, 1 if k == first else size)
        return [part for part in split(bounds, entries[k], leads) if part[1] != (0,)]

    for first, origin in enumerate(points):
        # Near generators cut off the most, so they come early.
        order = sorted(range(len(points)), key=lambda k: max(map(operator.sub, points[k], origin)))
        for bounds, types in regions(box, len(points), partial(parts, first, order)):
            point = tuple(reduced(Fraction(x, size)) for x in bounds[0][1:])
            covector = covector_of(zip(order, types, strict=True), size)
            yield CovectorCell(dimension_of(types, size), covector, point)
