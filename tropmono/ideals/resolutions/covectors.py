"""The covector decomposition of the staircase surface, from its definition.

Give every point the coordinate x_0 = 0. The type of a generator g at x is the set of the i in
0, ..., d where g_i - x_i is greatest, and the covector of x lists for each i the generators whose
type holds i. So sector 0 has the generators g <= x, and type {0} means that g < x everywhere. The
surface is where some type holds 0 and none is {0}.
"""

import operator
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from tropmono._runtime.messages import Progress
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_ENTRIES, Limit, as_ideal
from tropmono.ideals.resolutions.cells import Face
from tropmono.ideals.resolutions.divisibility import Degree
from tropmono.tropical.values import Point, reduced

# Entry [i][j] is the least upper bound on x_j - x_i in a region.
_Bounds: TypeAlias = list[list[int]]
_Types: TypeAlias = tuple[tuple[int, ...], ...]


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
    0 is the number 0. With x_0 = 0 and g_0 = 0, generator g is in sector i of x if g_i - x_i is
    the greatest of these differences. A cell is the set of points with the same sectors. Each cell
    lists every generator, and more than ``limit`` such entries in all are refused.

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
    """The cells, found by splitting space by the type of one generator after another.

    All lengths are multiplied by ``size``, and "< c" is written "<= c - 1". A cycle has at most
    ``size`` bounds, so this loses no region.
    """
    points = [(0, *(size * e for e in g)) for g in generators]
    # A coordinate beyond all generators is in no type, so each cell meets this box.
    far = max(map(max, points), default=0) + size
    box = [[far if j and j != i else 0 for j in range(size)] for i in range(size)]
    for first, origin in enumerate(points):
        # Near generators cut off the most, so they come early.
        order = sorted(range(len(points)), key=lambda k: max(map(operator.sub, points[k], origin)))
        for bounds, types in _regions(box, points, order, first):
            point = tuple(reduced(Fraction(x, size)) for x in bounds[0][1:])
            yield CovectorCell(_dimension(types, size), _covector(order, types, size), point)


def _regions(
    box: _Bounds, points: list[Degree], order: list[int], first: int
) -> Iterator[tuple[_Bounds, _Types]]:
    """The cells whose sector 0 starts with ``first``, with the generators' types in ``order``."""
    stack: list[tuple[_Bounds, _Types]] = [(box, ())]
    while stack:
        bounds, types = stack.pop()
        if len(types) == len(order):
            yield bounds, types
            continue
        k = order[len(types)]
        for lead in range(1 if k < first else 0, 1 if k == first else len(box)):
            parts = _split(bounds, points[k], lead)
            stack += [(part, (*types, ties)) for part, ties in parts if ties != (0,)]


def _split(bounds: _Bounds, g: Degree, lead: int) -> list[tuple[_Bounds, tuple[int, ...]]]:
    """The parts of a region in which the type of g starts with ``lead``, each with that type."""
    if any(g[lead] - e + back < 0 for e, back in zip(g, bounds[lead], strict=True)):
        return []
    parts: list[tuple[_Bounds, tuple[int, ...]]] = [(bounds, (lead,))]
    for i in range(len(g)):
        if i == lead:
            continue
        gap, finer = g[lead] - g[i], []
        for part, ties in parts:
            if behind := _tightened(part, i, lead, gap - 1):
                finer.append((behind, ties))
            if i > lead and (level := _tightened(_tightened(part, lead, i, -gap), i, lead, gap)):
                finer.append((level, (*ties, i)))
        parts = finer
    return parts


def _tightened(bounds: _Bounds, i: int, j: int, most: int) -> _Bounds:
    """The part of a region where x_j - x_i <= ``most``; an empty region is the empty list."""
    if not bounds or bounds[i][j] <= most:
        return bounds
    if most + bounds[j][i] < 0:
        return []
    return [
        [min(old, row[i] + most + onward) for old, onward in zip(row, bounds[j], strict=True)]
        for row in bounds
    ]


def _covector(order: list[int], types: _Types, size: int) -> tuple[Face, ...]:
    sectors: list[list[int]] = [[] for _ in range(size)]
    for k, ties in sorted(zip(order, types, strict=True)):
        for i in ties:
            sectors[i].append(k)
    return tuple(map(tuple, sectors))


def _dimension(types: _Types, size: int) -> int:
    """One less than the number of classes of coordinates that the ties join."""
    classes = list(range(size))
    for ties in set(types):
        joined = {classes[i] for i in ties}
        classes = [min(joined) if c in joined else c for c in classes]
    return len(set(classes)) - 1
