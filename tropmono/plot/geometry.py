"""The boundary of a union of boxes that share one corner, and the cutting of polygons."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from math import ceil, floor
from operator import gt
from typing import NamedTuple

from tropmono.arrays.values import Point, Value

Place = tuple[float, ...]
Segment = tuple[Place, Place]


class Face(NamedTuple):
    """A rectangle between two opposite corners, which agree in coordinate ``axis``."""

    axis: int
    start: Place
    stop: Place

    def corners(self) -> list[Place]:
        """The four corners in cyclic order."""
        u, v = (self.axis + 1) % 3, (self.axis + 2) % 3
        second, fourth = (_with(self.start, j, self.stop[j]) for j in (u, v))
        return [self.start, second, self.stop, fourth]


def staircase(corners: Iterable[Place], origin: Place) -> list[Place]:
    """The steps that bound the boxes between ``origin`` and the corners, from side to side.

    >>> staircase([(1, 3), (2, 1), (1, 1)], origin=(0, 0))
    [(2, 0), (2, 1), (1, 1), (1, 3), (0, 3)]
    """
    path: list[Place] = []
    x0, height = origin
    for x, y in sorted(corners, key=lambda c: (-abs(c[0] - x0), -abs(c[1] - origin[1]))):
        if abs(y - origin[1]) > abs(height - origin[1]):
            path += [(x, height), (x, y)]
            height = y
    return [*path, (x0, height)] if path else []


def faces(corners: Iterable[Place], origin: Place, signs: Sequence[int]) -> list[Face]:
    """Disjoint rectangles that make up the outer side of the boxes from ``origin`` to the corners.

    ``signs`` is the direction from the origin to the corners. Seen from there, no rectangle hides
    another, since a line in that direction leaves the union of the boxes just once. A sweep along
    each axis finds at most 6n rectangles for n corners.
    """

    def mirrored(place: Place) -> Place:
        return tuple(sign * x for sign, x in zip(signs, place, strict=True))

    base = mirrored(origin)
    points = [point for point in map(mirrored, corners) if all(map(gt, point, base))]
    return [
        Face(axis, mirrored(start), mirrored(stop))
        for axis in range(3)
        for start, stop in _sweep(points, base, axis)
    ]


def _sweep(points: list[Place], base: Place, axis: int) -> Iterator[Segment]:
    """From the outermost point inwards, the part of its box's end that no earlier box covers."""
    u, v = (axis + 1) % 3, (axis + 2) % 3
    us: list[float] = []  # The steps of the shadow so far: us increases, and vs decreases.
    vs: list[float] = []
    for point in sorted(points, key=lambda p: (p[axis], p[u], p[v]), reverse=True):
        right = left = bisect_left(us, point[u])
        edge, height = point[u], vs[right] if right < len(vs) else base[v]
        if height >= point[v]:
            continue
        while True:
            start = us[left - 1] if left else base[u]
            if height < point[v]:
                yield _with(_with(point, u, start), v, height), _with(point, u, edge)
            if not left or vs[left - 1] > point[v]:
                break
            left -= 1
            edge, height = start, vs[left]
        right += right < len(us) and us[right] == point[u]
        us[left:right], vs[left:right] = [point[u]], [point[v]]


def creases(rectangles: Iterable[Face]) -> list[Segment]:
    """The outlines of the flat pieces, without the seams between rectangles in one plane."""
    # A corner of a flat piece belongs to an odd number of its rectangles, and along any line
    # in the piece's plane the corners pair up into edges.
    lines: dict[tuple[int, int, Place], set[Place]] = defaultdict(set)
    for face in rectangles:
        for corner, along in product(face.corners(), {0, 1, 2} - {face.axis}):
            lines[face.axis, along, _with(corner, along, 0)] ^= {corner}
    edges: set[Segment] = set()
    for ends in map(sorted, lines.values()):
        edges.update(zip(ends[::2], ends[1::2], strict=True))
    return sorted(edges)


def lattice_lines(rectangles: Iterable[Face]) -> list[Segment]:
    """The lines that cut the rectangles at whole coordinates."""
    lines = set()
    for axis, start, stop in rectangles:
        for j in {0, 1, 2} - {axis}:
            low, high = sorted((start[j], stop[j]))
            for cut in range(ceil(low), floor(high) + 1):
                lines.add((_with(start, j, cut), _with(stop, j, cut)))
    return sorted(lines)


def clipped(corners: Sequence[Point], slacks: Sequence[Value]) -> list[Point]:
    """The part of a convex polygon where an affine function with these values is at least 0."""
    kept, pairs = [], list(zip(corners, slacks, strict=True))
    for (p, s), (q, t) in pairwise(pairs + pairs[:1]):
        if s >= 0:
            kept.append(p)
        if s * t < 0:
            kept.append(tuple((s * b - t * a) / (s - t) for a, b in zip(p, q, strict=True)))
    return list(dict.fromkeys(kept))


def _with(place: Place, axis: int, value: float) -> Place:
    return (*place[:axis], value, *place[axis + 1 :])
