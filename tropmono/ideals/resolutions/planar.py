"""The minimal free resolution of an ideal in three variables, on a planar map."""

from tropmono.errors import InputError
from tropmono.ideals.ideal import MonomialIdeal
from tropmono.ideals.resolutions.arguments import MOST_CELLS, Limit, as_ideal
from tropmono.ideals.resolutions.cells import CellComplex, Layer, Layers, simplicial_layers
from tropmono.ideals.resolutions.divisibility import Degree, lcm_of
from tropmono.ideals.resolutions.free import cancel_units
from tropmono.ideals.resolutions.simplicial import generic_deformation, scarf_faces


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
        layers[1:] = _joined(degrees, *layers[1:])
    return CellComplex(ideal, "planar resolution", layers)


def _joined(degrees: list[Degree], edges: Layer, triangles: Layer) -> Layers:
    """The edges and the regions that are left. To remove an edge is to cancel a unit."""
    sides = list(edges)[::-1]  # Of several units, that in the last row cancels.
    row = {edge: r for r, edge in enumerate(sides)}
    labels = [[lcm_of(degrees[k] for k in face) for face in faces] for faces in (sides, triangles)]
    columns = [{row[edge]: sign for edge, sign in signs.items()} for signs in triangles.values()]
    kept, maps, _ = cancel_units(labels, [[{} for _ in sides], columns], 0)
    left = [sides[r] for r in kept[0]]
    regions = [
        {left[r]: sign for r, sign in column.items()} for map_ in maps[1:] for column in map_
    ]
    by_vertices = {tuple(sorted(set().union(*region))): region for region in regions}
    return [{edge: edges[edge] for edge in left}, by_vertices]
