"""The nondominated part of a tiling, as convex pieces with their open corners and edges."""

from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from tropmono.pareto.continuous.tiling import Cell, Corners, cross, edges, merged, turn
from tropmono.polyhedra.hull import Vector, dot, primitive

# A corner or an edge, as the set of its ends.
Face: TypeAlias = frozenset[Vector]


class Part(NamedTuple):
    """A convex part of the nondominated set, within a cell, and the faces that it lacks."""

    cell: Cell
    corners: Corners
    lacking: set[Face]


def nondominated_parts(cells: Iterable[Cell], unsettled: Iterable[Cell]) -> Iterator[Part]:
    """The parts of some cells of a tiling. They lack each face that an unsettled cell touches.

    The inside of a cell is nondominated exactly if all its weights are positive. A face is
    dominated exactly if one can step down from it within a cell, which is then an upright one.
    """
    owned: dict[Hashable, list[Cell]] = {}
    for cell in cells:
        owned.setdefault(cell.owner, []).append(cell)
    cells, unsettled = [cell for own in owned.values() for cell in _united(own)], list(unsettled)
    upright = [cell for cell in cells if not all(cell.plane)]
    rings = _with_junctions([*cells, *unsettled], [*upright, *unsettled])
    lacking = {face for cell in unsettled for face in _faces(rings[cell])}
    for cell in upright:
        lacking.update(_dominated(cell, rings[cell]))
    taken = set(lacking)
    for cell in cells:
        if all(cell.plane):
            taken.update(_faces(rings[cell]))
            yield _part(cell, rings[cell], lacking)
    for cell in upright:
        for ends in _runs(rings[cell], taken, lacking):
            yield Part(cell, ends, {frozenset([u]) for u in ends} & lacking)
    for cell in upright:
        for u in rings[cell]:
            if frozenset([u]) not in taken:
                taken.add(frozenset([u]))
                yield Part(cell, [u], set())


def _united(cells: list[Cell]) -> list[Cell]:
    """The cells of one owner as few: as one, if they fill their convex hull."""
    if len(cells := merged(cells)) == 1 or len(cells[0].corners) < 3:
        return cells
    ordered, ring = sorted({u for cell in cells for u in cell.corners}, key=_position), []
    for half in ordered, ordered[::-1]:
        chain: list[Vector] = []
        for u in half:
            while len(chain) > 1 and turn(chain[-2], chain[-1], u) <= 0:
                chain.pop()
            chain.append(u)
        ring += chain[:-1]
    is_convex = _area(ring) == sum(_area(cell.corners) for cell in cells)
    return [Cell(ring, cells[0].plane, cells[0].owner)] if is_convex else cells


def _area(corners: Corners) -> Any:
    u, *others = corners
    return sum(Fraction(turn(u, v, w), sum(u) * sum(v) * sum(w)) for v, w in pairwise(others))


def _faces(corners: Corners) -> list[Face]:
    return [*(frozenset([u]) for u in corners), *map(frozenset, edges(corners))]


def _line(u: Vector, v: Vector) -> Vector:
    line = primitive(cross(u, v))
    return max(line, tuple(-x for x in line))


def _with_junctions(cells: list[Cell], cutting: list[Cell]) -> dict[Cell, Corners]:
    """The corners of each cell, and those of others on its edges where a cutting one touches.

    If it touches with a corner alone, an edge of some neighbour ends there on the same line.
    """
    lines = {cell: [(*edge, _line(*edge)) for edge in edges(cell.corners)] for cell in cells}
    tips = {u for cell in cutting for u in cell.corners}
    stops: dict[Vector, set[Vector]] = {
        line: set() for sides in lines.values() for u, v, line in sides if u in tips or v in tips
    }
    for sides in lines.values():
        for u, v, line in sides:
            stops.get(line, set()).update((u, v))
    ordered = {line: sorted(ends, key=_position) for line, ends in stops.items()}
    places = {line: {u: i for i, u in enumerate(ends)} for line, ends in ordered.items()}

    def between(u: Vector, v: Vector, line: Vector) -> list[Vector]:
        if line not in places:
            return [u]
        i, j = places[line][u], places[line][v]
        return ordered[line][i:j] if i < j else ordered[line][i:j:-1]

    return {
        cell: [u for side in sides for u in between(*side)] or cell.corners
        for cell, sides in lines.items()
    }


def _position(direction: Vector) -> tuple[Fraction, ...]:
    """A key that sorts directions along any line."""
    size = sum(direction)
    return tuple(Fraction(x, size) for x in direction[:-1])


def _dominated(cell: Cell, ring: Corners) -> Iterator[Face]:
    """The faces at infinity, and those from which a step down stays within an upright cell."""
    walls: dict[Face, Vector]
    if len(ring) == 2:
        (a, b), (c, d) = ring
        walls = {frozenset(ring[:1]): (-b, a), frozenset(ring[1:]): (d, -c)}
    else:
        walls = {frozenset(edge): cross(*edge) for edge in edges(ring)}
    free = [j for j, w in enumerate(cell.plane) if not w]
    for face in _faces(ring):
        slopes = [[wall[j] for j in free] for ridge, wall in walls.items() if face <= ridge]
        steps = [(1, 0), (0, 1)][: len(free)] + [
            (abs(slope[1]), abs(slope[0])) for slope in slopes if min(slope) < 0 < max(slope)
        ]
        is_far = not all(dot(cell.plane, u) for u in face)
        if is_far or any(all(dot(slope, step) <= 0 for slope in slopes) for step in steps):
            yield face


def _part(cell: Cell, ring: Corners, lacking: set[Face]) -> Part:
    """A corner within an edge stays only if it ends what is lacking there."""
    corners, own = [], set(_faces(ring)) & lacking
    starts = {u for u, v in edges(ring) if frozenset((u, v)) in own}
    for i, u in enumerate(ring):
        states = {ring[i - 1] in starts, frozenset([u]) in own, u in starts}
        if u in cell.corners or len(states) > 1:
            corners.append(u)
    own = {frozenset([u]) for u in corners} & own
    return Part(cell, corners, own | {frozenset(e) for e in edges(corners) if e[0] in starts})


def _runs(ring: Corners, taken: set[Face], lacking: set[Face]) -> list[list[Vector]]:
    """The edges that are not yet taken, joined where they are in line. They are then taken."""
    runs: list[list[Vector]] = []
    for u, v in edges(ring):
        if frozenset((u, v)) not in taken:
            goes_on = runs and runs[-1][1] == u and frozenset([u]) not in lacking
            if goes_on and not turn(runs[-1][0], u, v):
                runs[-1][1] = v
            else:
                runs.append([u, v])
            taken.update(map(frozenset, ([u], [v], [u, v])))
    return runs
