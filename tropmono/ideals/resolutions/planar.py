"""The minimal free resolution of an ideal in three variables, on a planar map."""

from tropmono.errors import InputError
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_CELLS, Limit, as_ideal
from tropmono.ideals.resolutions.cells import CellComplex, Face, simplicial_layers
from tropmono.ideals.resolutions.divisibility import lcm_of
from tropmono.ideals.resolutions.genericity import generic_deformation
from tropmono.ideals.resolutions.simplicial import scarf_faces


def planar_resolution(ideal: MonomialIdeal, *, limit: int = MOST_CELLS) -> CellComplex:
    """A planar map that carries the minimal free resolution, for at most three variables.

    The Scarf complex of a generic deformation is a planar resolution by triangles. Wherever an edge
    has the label of a region beside it, the edge is removed, and that region becomes part of the
    one on the other side. The map depends on the order of the variables, and its labels do not.

    The ideal need be neither generic nor artinian, and only variables in which its generators
    differ count. A triangulation with more than ``limit`` cells raises a ``LimitError``.

    >>> square = MonomialIdeal([(1, 0, 0), (0, 1, 0), (0, 0, 1)]) ** 2
    >>> resolution = planar_resolution(square)
    >>> resolution, resolution.is_exact(), resolution.is_minimal()
    (<planar resolution with f-vector (6, 8, 3)>, True, True)
    """
    degrees = list(as_ideal(ideal).exponents)
    varying = sum(len(set(column)) > 1 for column in zip(*degrees, strict=True))
    if varying > 3:
        raise InputError(
            f"a planar resolution needs an ideal in at most three variables, and this one has "
            f"{varying}; hull_complex and scarf_complex take any number"
        )
    faces = scarf_faces(generic_deformation(ideal), Limit(limit, "the triangulation", "cells"))
    layers = simplicial_layers(faces)
    if len(layers) == 3:
        regions = _Regions(layers[2])
        label = {face: lcm_of(degrees[k] for k in face) for face in faces}
        for edge in list(layers[1]):
            # A region goes by one of its triangles, which has its label.
            absorbed = next((r for r in regions.beside(edge) if label[r] == label[edge]), None)
            if absorbed is not None:
                regions.remove(edge, absorbed)
                del layers[1][edge]
        layers[2] = regions.by_vertices()
    return CellComplex(ideal, "planar resolution", layers)


class _Regions:
    """The bounded regions of a planar map with their oriented boundaries."""

    def __init__(self, triangles: dict[Face, dict[Face, int]]) -> None:
        self._boundaries = triangles
        self._beside: dict[Face, set[Face]] = {}
        for triangle, edges in triangles.items():
            for edge in edges:
                self._beside.setdefault(edge, set()).add(triangle)

    def beside(self, edge: Face) -> list[Face]:
        """The at most two regions that have an edge in their boundary."""
        return sorted(self._beside.get(edge, ()))

    def remove(self, edge: Face, absorbed: Face) -> None:
        """Join a region to what lies across an edge: another region, or the outside."""
        boundary = self._boundaries.pop(absorbed)
        for side in boundary:
            self._beside[side].remove(absorbed)
        for region in self.beside(edge):
            merged = self._boundaries[region]
            factor = -merged[edge] * boundary[edge]
            for side, sign in boundary.items():
                # A side that the two share is run through in opposite directions, and drops out.
                self._beside[side] ^= {region}
                if merged.pop(side, None) is None:
                    merged[side] = factor * sign

    def by_vertices(self) -> dict[Face, dict[Face, int]]:
        """The boundary of each region, under the vertices on it."""
        boundaries = self._boundaries.values()
        return {tuple(sorted({v for edge in edges for v in edge})): edges for edges in boundaries}
