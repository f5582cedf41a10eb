"""The integral closure: the lattice points of the Newton polyhedron conv(generators) + orthant."""

import numpy as np

from tropmono._runtime.messages import Progress
from tropmono.arrays.rows import Rows, ranked
from tropmono.ideals.arithmetic import members
from tropmono.ideals.exponents import as_array, lcm, selected
from tropmono.ideals.integers import Integers, holding, magnitude
from tropmono.ideals.lattice_points import System
from tropmono.ideals.packing import Packing, usable
from tropmono.polyhedra.hull import Hull

_WAY_OUT = "test single monomials with integral_closure_contains()"


def closure(rows: Rows[int]) -> Rows[int]:
    """The minimal generators. A principal or a radical ideal is closed."""
    if len(rows) <= 1 or max(top := lcm(rows)) == 1:
        return rows
    used = np.flatnonzero([e > 0 for e in top]).tolist()
    A, b = facets(as_array(rows)[:, used])
    found = System(A, b, "the integral closure", _WAY_OUT).minimal_solutions()
    return found if len(used) == rows.width else Rows(ranked(found).spread(used, rows.width))


def facets(points: Integers) -> tuple[Integers, Integers]:
    """The rows c >= 0 and the numbers b > 0 of the facets c x >= b of conv(points) + orthant.

    The points are natural and sorted. Only vertices are inserted: of the points that lie farthest
    beyond a facet, the first is one.
    """
    points = np.column_stack([points, np.ones(len(points), points.dtype)])
    reach, hull = magnitude(points) * points.shape[1], Hull.above(points[0].tolist(), _WAY_OUT)
    points, unchecked = holding(points, reach), list(hull)
    with Progress("Newton polyhedron", "vertices") as progress:
        while unchecked:
            if (facet := unchecked.pop()).place < 0:
                continue
            if points.dtype != object:
                points = holding(points, reach * max(max(facet.normal), -facet.normal[-1]))
            values = points @ np.array(facet.normal, points.dtype)
            if values[farthest := values.argmin()] < 0:
                unchecked += hull.insert(tuple(points[farthest].tolist()), facet)
                progress.advance(status=f"{len(hull):,} facets")
    rows = [facet.normal for facet in hull if facet.normal[-1] < 0]
    table = np.array(rows, points.dtype).reshape(-1, points.shape[1])
    return table[:, :-1], -table[:, -1]


def contains(rows: Rows[int], monomials: Rows[int]) -> bool:
    """Whether below each monomial there is room for generators whose amounts add up to 1."""
    outside, generators = selected(monomials, ~members(monomials, rows)), as_array(rows)
    with Progress("testing membership", "monomials", len(outside)) as progress:
        for monomial in outside:
            items, room = usable(generators, monomial)
            if Packing(room).offer(items).value < 1:
                return False
            progress.advance()
    return True
