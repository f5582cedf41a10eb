"""The boundary of all that some outcomes dominate, as cells, and what lies above a set of cuts.

All is seen from an origin below every outcome. Each ray from there into the orthant meets the
boundary once, so a cell is a cone of directions with a plane. Its corners are primitive vectors:
one, two, or for three objectives a polygon in positive order. A plane is (w, -b), with w >= 0.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, islice, pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tropmono.polyhedra.hull import Vector, dot, in_floats, primitive, unit_vectors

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


def edges(corners: Corners) -> list[tuple[Vector, Vector]]:
    """The sides of a polygon, each from its corner to the next. A segment has none."""
    return list(pairwise([*corners, corners[0]])) if len(corners) > 2 else []


def cross(u: Vector, v: Vector) -> Vector:
    """The linear form that is positive to the left of an edge."""
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def turn(u: Vector, v: Vector, w: Vector) -> int:
    """Positive for three directions in positive order, and 0 if they are in line."""
    return int(dot(cross(u, v), w))


def merged(cells: Iterable[Cell]) -> list[Cell]:
    """Neighbours with one owner are joined for as long as they stay convex."""
    kept: dict[Cell, None] = {}
    beside: dict[Hashable, Cell] = {}
    waiting = list(cells)
    while waiting:
        cell = waiting.pop()
        for ridge in map(frozenset, edges(cell.corners) or zip(cell.corners)):
            other = beside.get((cell.owner, ridge))
            if other in kept and (corners := _joined(cell.corners, other.corners, ridge)):
                del kept[other]
                waiting.append(Cell(corners, cell.plane, cell.owner))
                break
            beside[cell.owner, ridge] = cell
        else:
            kept[cell] = None
    return list(kept)


def _joined(first: Corners, second: Corners, ridge: frozenset[Vector]) -> Corners | None:
    if len(ridge) == 1:
        return (first[0], second[1]) if first[1] in ridge else (second[0], first[1])
    ring: list[Vector] = []
    for corners in first, second:
        i = next(i for i, u in enumerate(corners) if {corners[i - 1], u} == ridge)
        ring += [*corners[i:], *corners[:i]][:-1]
    turns = [turn(ring[i - 2], ring[i - 1], ring[i]) for i in range(len(ring))]
    return None if min(turns) < 0 else [ring[i - 1] for i, size in enumerate(turns) if size]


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

    def replace(self, parts: dict[int, list[Cell]], window: int) -> None:
        """Put their parts in the place of some cells of a window."""
        for part in merged(part for own in parts.values() for part in own):
            self._add(part, window)
        self.windows[list(parts)] = _REPLACED

    def split(self, window: int, new: int) -> None:
        """Give half of a window to a new one, across its longer side."""
        indices = self.of_window(window)
        places = self.centres[indices, :-1] / self.centres[indices, :-1].sum(axis=1, keepdims=True)
        order = places[:, np.ptp(places, axis=0).argmax()].argsort(kind="stable")
        self.windows[indices[order[: len(order) // 2]]] = new

    def floats(self, plane: Vector) -> list[float]:
        """A plane for the filter."""
        return in_floats([*(w * self._size for w in plane[:-1]), plane[-1]])

    def _add(self, cell: Cell, window: int) -> None:
        if (index := len(self.cells)) == len(self.points):
            self.windows, self.points, self.centres = (
                np.resize(x, (2 * index + 8, *x.shape[1:]))
                for x in (self.windows, self.points, self.centres)
            )
        points = [in_floats((*y, h * self._size)) for *y, h in map(cell.point, cell.corners)]
        room = self.points.shape[1]  # Zeros leave a cell with more corners to exact clipping.
        self.points[index] = list(islice(cycle(points), room)) if len(points) <= room else 0
        sums = list(map(sum, zip(*points, strict=True)))
        self.centres[index] = [x / (sums[-1] + _MARGIN) for x in sums]
        self.windows[index] = window
        self.cells.append(cell)


class Prospect:
    """The cells of a window that may have a part above all of some cuts.

    The depth of a cell estimates how far its centre lies above them.
    """

    def __init__(self, tiling: Tiling) -> None:
        self._tiling, self._window, self._seen = tiling, 0, 0
        self._cuts: tuple[Vector, ...] = ()
        self._floats = np.zeros((0, tiling.points.shape[2]))
        self._indices, self._depths = np.zeros(0, np.intp), np.zeros(0)

    def within(self, window: int) -> "Prospect":
        """A copy, for the same window or for a part of it. No array is ever changed in place."""
        other = Prospect.__new__(Prospect)
        vars(other).update(vars(self), _window=window)
        other.refresh()
        return other

    def refresh(self) -> None:
        """Catch up with the tiling."""
        tiling = self._tiling
        self._keep(tiling.windows[self._indices] == self._window)
        if self._seen < len(tiling.cells):
            new, self._seen = tiling.of_window(self._window, self._seen), len(tiling.cells)
            new = new[self._may_pass(new, self._floats)]
            self._indices = np.concatenate([self._indices, new])
            self._depths = np.concatenate([self._depths, self._least_heights(new, self._floats)])

    def cut(self, plane: Vector) -> None:
        """Add a cut."""
        floats = np.array([self._tiling.floats(plane)])
        self._cuts, self._floats = (*self._cuts, plane), np.concatenate([self._floats, floats])
        self._keep(self._may_pass(self._indices, floats))
        self._depths = np.minimum(self._depths, self._least_heights(self._indices, floats))

    def part(self) -> tuple[Cell, Corners] | None:
        """The deepest cell that has a part above the cuts, and that part."""
        while len(self._indices):
            index = self._indices[self._depths.argmax()]
            cell, heights = self._tiling.cells[index], self._tiling.points[index] @ self._floats.T
            corners: Corners | None = cell.corners
            near = (heights.min(axis=0) < _MARGIN).nonzero()[0]
            for k in near[heights.max(axis=0)[near].argsort(kind="stable")].tolist():
                if not (corners := corners and clipped(corners, below(self._cuts[k], cell.plane))):
                    break
            if corners:
                return cell, corners
            self._keep(self._indices != index)
        return None

    def lower(self, walls: Sequence[Vector], plane: Vector, owner: Any) -> None:
        """Lower the cells to a plane, where it is the lower one within some walls."""
        tiling = self._tiling
        floats = np.array([tiling.floats(plane), *(in_floats((*wall, 0)) for wall in walls)])
        indices = self._indices[self._may_pass(self._indices, floats)].tolist()
        parts = {i: own for i in indices if (own := tiling.cells[i].lowered(walls, plane, owner))}
        tiling.replace(parts, self._window)
        self.refresh()

    def _keep(self, chosen: NDArray[np.bool_]) -> None:
        self._indices, self._depths = self._indices[chosen], self._depths[chosen]

    def _may_pass(self, indices: NDArray[np.intp], planes: NDArray[np.float64]) -> Any:
        """Which cells are not surely below any of the planes."""
        return ((self._tiling.points[indices] @ planes.T).max(axis=1) > -_MARGIN).all(axis=1)

    def _least_heights(self, indices: NDArray[np.intp], planes: NDArray[np.float64]) -> Any:
        heights = self._tiling.centres[indices] @ planes.T / (planes[:, :-1].sum(axis=1) + _MARGIN)
        return heights.min(axis=1, initial=np.inf)
