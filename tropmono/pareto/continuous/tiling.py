"""The boundary of all that some outcomes dominate, as cells, and what lies above a set of cuts.

All is seen from an origin below every outcome. Each ray from there into the orthant meets the
boundary once, so a cell is a cone of directions with a plane. Its corners are primitive vectors:
one, two, or for three objectives a polygon in positive order. A plane is (w, -b), with w >= 0.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tropmono.polyhedra.hull import Vector, dot, primitive, unit_vectors

Corners: TypeAlias = Sequence[Vector]

# The filter takes products of at most four floats up to 1, each of them correctly rounded. So its
# error is below this, and whatever it cannot tell is clipped exactly.
_MARGIN = 2.0**-48
_REPLACED = -1


@dataclass(eq=False, slots=True)
class Cell:
    """``owner`` tells what attains the plane. Without one, the plane is at infinity."""

    corners: Corners
    plane: Vector
    owner: Any = None

    def lowered(self, walls: Sequence[Vector], plane: Vector, owner: Any) -> list["Cell"]:
        """Its parts, if another plane is the lower one somewhere within some walls."""
        corners, outside = self.corners, []
        for wall in (below(plane, self.plane), *walls):
            if (inner := clipped(corners, wall)) is None:
                return []
            if inner is not corners:
                outside.append((corners, tuple(-x for x in wall)))
            corners = inner
        rest = filter(None, (clipped(*pair) for pair in outside))
        return [Cell(corners, plane, owner), *(Cell(c, self.plane, self.owner) for c in rest)]

    def point(self, direction: Vector) -> Vector:
        """Where a ray meets the plane, in homogeneous coordinates."""
        return (*[-self.plane[-1] * x for x in direction], dot(self.plane, direction))


def below(plane: Vector, other: Vector) -> Vector:
    """The linear form that is positive on the rays that meet the first plane first."""
    b, c = plane[-1], other[-1]
    return tuple([b * v - c * w for w, v in zip(plane[:-1], other, strict=False)])


def clipped(corners: Corners, wall: Vector) -> Corners | None:
    """The closure of the part where a linear form is positive, if there is one."""
    values = [dot(wall, u) for u in corners]
    if max(values) <= 0:
        return None
    if min(values) >= 0:
        return corners
    kept = []
    for i, (u, p) in enumerate(zip(corners, values, strict=True)):
        q = values[i - 1]
        if (p < 0 < q or q < 0 < p) and (i or len(corners) > 2):
            mixed = [abs(q) * x + abs(p) * y for x, y in zip(u, corners[i - 1], strict=True)]
            kept.append(primitive(mixed))
        if p >= 0:
            kept.append(u)
    return kept


def inside(corners: Corners) -> Vector:
    """A direction well within a cell."""
    sizes = [sum(u) for u in corners]
    top = 4 * max(sizes)
    factors = [top // size for size in sizes]
    return tuple([dot(factors, column) for column in zip(*corners, strict=True)])


class Tiling:
    """All cells that there have been, each in a window until it is replaced.

    ``size`` is about the distance of the outcomes from the origin.
    """

    def __init__(self, d: int, size: int) -> None:
        self.cells: list[Cell] = []
        self.windows = np.zeros(0, np.int32)
        self.points = np.zeros((0, d if d < 3 else 8, d + 1))
        self.centres = np.zeros((0, d + 1))
        self._size = size
        self._add(Cell(unit_vectors(d), (0,) * d + (-1,)), 0)

    def of_window(self, window: int, start: int = 0) -> NDArray[np.intp]:
        """The indices of its cells, from some index on."""
        return start + np.flatnonzero(self.windows[start : len(self.cells)] == window)

    def current(self) -> Iterator[tuple[Cell, int]]:
        """The cells that tile the orthant, with their windows."""
        pairs = zip(self.cells, self.windows.tolist(), strict=False)
        return (pair for pair in pairs if pair[1] != _REPLACED)

    def replace(self, index: int, parts: list[Cell]) -> None:
        """Put the parts of a cell in its place, if there are any."""
        for part in parts:
            self._add(part, self.windows[index])
        if parts:
            self.windows[index] = _REPLACED

    def split(self, window: int, new: int) -> None:
        """Give half of a window to a new one, across its longer side."""
        indices = self.of_window(window)
        places = self.centres[indices, :-1] / self.centres[indices, :-1].sum(axis=1, keepdims=True)
        order = places[:, np.ptp(places, axis=0).argmax()].argsort(kind="stable")
        self.windows[indices[order[: len(order) // 2]]] = new

    def floats(self, plane: Vector) -> list[float]:
        """A plane for the filter."""
        return _floats([*(w * self._size for w in plane[:-1]), plane[-1]])

    def _add(self, cell: Cell, window: int) -> None:
        if (index := len(self.cells)) == len(self.points):
            self.windows, self.points, self.centres = (
                np.resize(x, (2 * index + 8, *x.shape[1:]))
                for x in (self.windows, self.points, self.centres)
            )
        points = [_floats((*y, h * self._size)) for *y, h in map(cell.point, cell.corners)]
        room = self.points.shape[1]  # Zeros leave a cell with more corners to exact clipping.
        self.points[index] = list(islice(cycle(points), room)) if len(points) <= room else 0
        sums = list(map(sum, zip(*points, strict=True)))
        self.centres[index] = [x / (sums[-1] + _MARGIN) for x in sums]
        self.windows[index] = window
        self.cells.append(cell)


def _floats(vector: Sequence[int]) -> list[float]:
    top = max(map(abs, vector))
    return [x / top for x in vector]


class Prospect:
    """The cells of a window that may have a part above all of some cuts."""

    __slots__ = ("_cuts", "_floats", "_indices", "_seen", "_tiling", "_window")

    def __init__(self, tiling: Tiling) -> None:
        self._tiling, self._window, self._seen = tiling, 0, 0
        self._cuts: tuple[Vector, ...] = ()
        self._floats = np.zeros((0, tiling.points.shape[2]))
        self._indices = np.zeros(0, np.intp)

    def within(self, window: int) -> "Prospect":
        """A copy, for the same window or for a part of it."""
        other = Prospect.__new__(Prospect)
        other._tiling, other._window, other._seen = self._tiling, window, self._seen
        other._cuts, other._floats, other._indices = self._cuts, self._floats, self._indices
        other.refresh()
        return other

    def refresh(self) -> None:
        """Catch up with the tiling."""
        tiling = self._tiling
        self._indices = self._indices[tiling.windows[self._indices] == self._window]
        if self._seen < len(tiling.cells):
            new, self._seen = tiling.of_window(self._window, self._seen), len(tiling.cells)
            self._indices = np.concatenate([self._indices, self._above(new, self._floats)])

    def cut(self, plane: Vector) -> None:
        """Add a cut."""
        floats = np.array([self._tiling.floats(plane)])
        self._cuts, self._floats = (*self._cuts, plane), np.concatenate([self._floats, floats])
        self._indices = self._above(self._indices, floats)

    def part(self) -> tuple[Cell, Corners] | None:
        """A cell that lies far above the cuts and its part above them, unless none has one."""
        if len(self._indices) > 1 and self._cuts:
            slopes = self._floats[:, :-1].sum(axis=1) + _MARGIN
            depths = (self._tiling.centres[self._indices] @ self._floats.T / slopes).min(axis=1)
            self._indices = self._indices[depths.argsort(kind="stable")]
        while len(self._indices):
            index = self._indices[-1]
            cell, heights = self._tiling.cells[index], self._tiling.points[index] @ self._floats.T
            corners: Corners | None = cell.corners
            for k in np.flatnonzero(heights.min(axis=0) < _MARGIN)[::-1].tolist():
                corners = corners and clipped(corners, below(self._cuts[k], cell.plane))
            if corners:
                return cell, corners
            self._indices = self._indices[:-1]
        return None

    def lower(self, walls: Sequence[Vector], plane: Vector, owner: Any) -> None:
        """Lower the cells to a plane, where it is the lower one within some walls."""
        tiling = self._tiling
        floats = np.array([tiling.floats(plane), *(_floats((*wall, 0)) for wall in walls)])
        for index in self._above(self._indices, floats).tolist():
            tiling.replace(index, tiling.cells[index].lowered(walls, plane, owner))
        self.refresh()

    def _above(self, indices: NDArray[np.intp], planes: NDArray[np.float64]) -> NDArray[np.intp]:
        heights = (self._tiling.points[indices] @ planes.T).max(axis=1)
        found: NDArray[np.intp] = indices[(heights > -_MARGIN).all(axis=1)]
        return found
