"""The hull complex."""

import math
import operator
from collections.abc import Iterator
from functools import reduce
from typing import Any

from tropmono._runtime.bitsets import bitset, members, minimal_sets
from tropmono._runtime.messages import Progress, shown
from tropmono.errors import LimitError
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_CELLS, Limit, as_ideal
from tropmono.ideals.resolutions.cells import CellComplex, Face, Layers, simplicial_layers
from tropmono.ideals.resolutions.divisibility import Generators
from tropmono.ideals.resolutions.simplicial import scarf_faces
from tropmono.polyhedra.hull import Hull, Vector, dot

# The most bits in the product of the largest coordinates, which is about the length of a minor.
_MOST_BITS = 200_000


def hull_complex(ideal: MonomialIdeal, *, limit: int = MOST_CELLS) -> CellComplex:
    """The bounded faces of the convex hull of the points (t^a_1, ..., t^a_d) with x^a in the ideal.

    They are the same for all t > (d + 1)!, and form a free resolution that has all the symmetry
    of the ideal. For a generic ideal it is the Scarf complex. The hull is computed in exact
    integers, so the cost grows with the exponents, and those beyond some thousands are refused.

    Parameters
    ----------
    ideal : MonomialIdeal
    limit : int
        The most cells; past it ``LimitError`` is raised. The polyhedron may have a tenth as many
        facets, and always 10,000.

    Returns
    -------
    CellComplex

    Examples
    --------
    >>> hull = hull_complex(MonomialIdeal([(1, 1, 0), (1, 0, 1), (0, 1, 1)]))
    >>> hull, hull.is_exact(), hull.is_minimal()
    (<hull complex with f-vector (3, 3, 1)>, True, False)
    """
    bound = Limit(limit, "the hull complex", "cells")
    count = len(as_ideal(ideal).exponents)
    if count < 2:
        return CellComplex(ideal, "hull complex", simplicial_layers([(0,)] * count))
    points = _lifted(ideal)
    # It is a resolution and holds the Scarf complex; both show at little cost if it is too large.
    bound.check(Generators(ideal).least_rank())
    scarf_faces(ideal, bound)
    # A facet holds long numbers, so facets get a tighter limit.
    facets = Limit(
        max(bound.most, MOST_CELLS) // 10, "the polyhedron of the hull complex", "facets"
    )
    faces = _BoundedFaces(*_incidences(points, facets))
    return CellComplex(ideal, "hull complex", faces.layers(bound))


def _lifted(ideal: MonomialIdeal) -> list[tuple[int, ...]]:
    """The points t^a, made short by steps that keep the faces.

    These are to drop a constant coordinate, to scale a coordinate, and to take a root of t.
    """
    columns = []
    for column in zip(*ideal.exponents, strict=True):
        least = min(column)
        if least < max(column):
            columns.append([exponent - least for exponent in column])
    step = math.gcd(*(exponent for column in columns for exponent in column))
    t = math.factorial(len(columns) + 1) + 1
    bits = sum(map(max, columns)) // step * t.bit_length()
    if bits > _MOST_BITS:
        raise LimitError(
            f"the hull complex of these exponents needs integers of {shown(bits)} bits, more than "
            f"the limit of {_MOST_BITS:,}; scarf_complex(ideal, deformed=True) is a resolution for "
            "exponents of any size, and equals the hull complex if the ideal is strongly generic"
        )
    return [tuple(t ** (e // step) for e in row) for row in zip(*columns, strict=True)]


def _incidences(points: list[Vector], limit: Limit) -> tuple[list[int], list[int]]:
    """For conv(points) + orthant, the set of facets through each point and along each axis.

    The points are sorted vertices. Taken from the last, each is lexicographically below the
    polyhedron so far, and so beyond a facet through the one before.
    """
    from flint import fmpz

    rows: list[Any] = [tuple(map(fmpz, (*point, 1))) for point in reversed(points)]
    hull, d = Hull.above(rows[0], "scarf_complex(ideal, deformed=True) needs none"), len(points[0])
    with Progress("convex hull", "points", len(rows) - 1) as progress:
        for point in rows[1:]:
            hull.insert(point, next(f for f in hull.at(-1) if dot(f.normal, point) < 0))
            limit.check(len(hull) - 1)  # The far facet is none of the polyhedron.
            progress.advance()
    return hull.through[d:][::-1], hull.through[:d]


class _BoundedFaces:
    """The bounded faces of a polyhedron, from the sets of facets at its vertices and rays."""

    def __init__(self, through: list[int], along: list[int]) -> None:
        self._through, self._along = through, along
        self._on: dict[int, int] = {}
        for v, facets in enumerate(through):
            for facet in members(facets):
                self._on[facet] = self._on.get(facet, 0) | 1 << v

    def layers(self, limit: Limit) -> Layers:
        """All the faces with their oriented boundaries, from the vertices up."""
        layers: Layers = [{(v,): {} for v in range(len(self._through))}]
        count = len(self._through)
        while layers[-1]:
            sides: dict[Face, list[Face]] = {}
            for face in layers[-1]:
                for cover in self._covers(face):
                    sides.setdefault(cover, []).append(face)
                limit.check(count + len(sides))
            count += len(sides)
            layers.append({face: _oriented(facets, layers[-1]) for face, facets in sides.items()})
        return layers[:-1]

    def _covers(self, face: Face) -> Iterator[Face]:
        """The bounded faces that have this one as a facet: its smallest joins with a vertex."""
        facets = reduce(operator.and_, (self._through[v] for v in face))
        near = reduce(operator.or_, (self._on[facet] for facet in members(facets)))
        by_facets_lost: dict[int, list[int]] = {}
        for v in members(near & ~bitset(face)):
            by_facets_lost.setdefault(facets & ~self._through[v], []).append(v)
        for lost in minimal_sets(by_facets_lost):
            if all((facets ^ lost) & ~ray for ray in self._along):
                yield tuple(sorted((*face, *by_facets_lost[lost])))


def _oriented(facets: list[Face], boundaries: dict[Face, dict[Face, int]]) -> dict[Face, int]:
    """Signs for the facets of a polytope, such that the two beside each ridge cancel there."""
    if len(facets[0]) == 1:
        return {min(facets): -1, max(facets): 1}
    beside: dict[Face, list[Face]] = {}
    for facet in facets:
        for ridge in boundaries[facet]:
            beside.setdefault(ridge, []).append(facet)
    reached = [max(facets)]  # With this start a simplex gets its usual signs.
    signs = {reached[0]: 1}
    for facet in reached:
        for ridge, sign in boundaries[facet].items():
            for other in beside[ridge]:
                if other not in signs:
                    signs[other] = -signs[facet] * sign * boundaries[other][ridge]
                    reached.append(other)
    return signs
