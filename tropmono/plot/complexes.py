"""Labelled cell complexes, and the covector decomposition of a staircase surface."""

from collections.abc import Iterable, Sequence
from colorsys import hsv_to_rgb
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.arrays.values import Point
from tropmono.errors import InputError
from tropmono.ideals import MonomialIdeal
from tropmono.ideals.resolutions import Cell, CellComplex, CovectorCell, HullComparison
from tropmono.plot import canvas
from tropmono.plot.complex_layout import AXES, cycle, graph_layout, layout
from tropmono.plot.geometry import Place
from tropmono.plot.lettering import monomial_text, node_variables, variable_text
from tropmono.plot.painting import paint
from tropmono.plot.placement import enlargement
from tropmono.plot.scene import is_labelled, require_drawable, require_kind
from tropmono.plot.sketch import Dots, Faces, Key, Label, Lines, Sketch, lines
from tropmono.plot.style import BLUE, GENERATOR, GREEN, GREY, INK, RED, line_width

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from networkx import Graph

_SPARE = "has the label of a polygon"
_COVERAGE = {GREEN: "in an image", RED: "uncovered", GREY: "unbounded"}


def cell_complex(
    complex: "CellComplex | Graph[Any]",
    ax: "Axes | None" = None,
    *,
    labels: bool | Literal["vertices"] | None = None,
    legend: bool = True,
) -> "Axes":
    """Draw the vertices, edges and polygons of a labelled cell complex.

    In at most three variables the hull complex, the Scarf complex and the planar resolution are
    drawn without crossings. An edge is red if it has the label of a polygon beside it, which keeps
    the complex from being minimal.

    Parameters
    ----------
    complex : CellComplex or networkx.Graph
        A complex of ``tropmono.ideals.resolutions``, or its ``buchberger_graph``.
    ax, legend
        As for ``plot.cone``.
    labels : bool or "vertices", optional
        Label all cells, none, or all vertices and nothing else. By default, up to 14 vertices are
        labelled, and the polygons and edges too if there is room.

    Examples
    --------
    >>> from tropmono.ideals.resolutions import planar_resolution
    >>> ax = cell_complex(planar_resolution(MonomialIdeal([(2, 0), (0, 1)], ["x", "y"])))
    >>> [text.get_text() for text in ax.texts]
    ['$y$', '$x^{2}$', '$x^{2} y$']
    """
    if (variables := node_variables(complex)) is not None:
        return _draw(buchberger_sketch(complex, variables, labels), ax, legend)
    require_kind(complex, CellComplex, "complex")
    return _draw(complex_sketch(cast(CellComplex, complex), labels), ax, legend)


def complex_sketch(complex: CellComplex, labels: bool | Literal["vertices"] | None) -> Sketch:
    """The cells of dimension up to 2, in a plane with one unit for both directions."""
    vertices, edges, polygons = map(complex.cells, range(3))
    require_drawable(len(vertices) + len(edges) + len(polygons), "cells")
    places = layout(complex)
    outlines = [_path(places[cycle(complex, polygon)]) for polygon in polygons]
    opacity = 1 if complex.dimension < 3 else 0.3
    spare = {e for cell in polygons for e in complex.boundary(cell) if e.label == cell.label}
    strokes = Lines(
        "edges",
        [_path(places[list(edge.vertices)]) for edge in edges],
        [RED.strong if edge in spare else INK for edge in edges],
        1.3 * line_width(len(vertices)),
        {RED.strong: "with the label of a polygon"},
    )
    faces = Faces("polygons", outlines, [GREEN.pale] * len(outlines), opacity=opacity)
    texts = _tiers(complex.ideal, [vertices, polygons, edges], places, labels)
    keys = [Key(_SPARE, strokes, RED.strong)] * bool(spare)
    return Sketch([faces, strokes, _generators(places)], texts, keys)


def buchberger_sketch(graph: Any, variables: Sequence[str], labels: object) -> Sketch:
    """The generators and the edges of a Buchberger graph, in the manner of a cell complex."""
    require_drawable(len(graph) + graph.number_of_edges(), "cells")
    ideal = MonomialIdeal(list(graph), variables)
    if len(ideal.exponents) < len(graph):
        raise InputError("a node of this graph divides another; plot.hasse_diagram draws a lattice")
    index = {row: k for k, row in enumerate(ideal.exponents)}
    vertices = [Cell(0, (k,), row) for row, k in index.items()]
    edges = [
        Cell(1, tuple(sorted((index[a], index[b]))), tuple(map(max, a, b)))
        for a, b in graph.edges()
    ]
    places = graph_layout(ideal, [edge.vertices for edge in edges])
    paths = [_path(places[list(edge.vertices)]) for edge in edges]
    strokes = lines("edges", paths, INK, 1.3 * line_width(len(vertices)))
    return Sketch([strokes, _generators(places)], _tiers(ideal, [vertices, edges], places, labels))


def covectors(
    comparison: HullComparison,
    ax: "Axes | None" = None,
    *,
    sectors: bool = False,
    labels: bool | None = None,
    legend: bool = True,
) -> "Axes":
    """Draw a result of ``compare_with_hull`` in three variables, seen along (1, 1, 1).

    Thin lines part the visible covector cells, and thick ones are the images of the hull complex's
    edges. A bounded cell is green if it lies in the image of a hull cell, and red if not.

    Parameters
    ----------
    comparison : HullComparison
        Of an ideal in three variables.
    ax, legend
        As for ``plot.cone``.
    sectors : bool
        Colour the cells by their sector 0 instead.
    labels : bool, optional
        By default, up to 14 generators are labelled.

    Examples
    --------
    >>> from tropmono.ideals.resolutions import compare_with_hull
    >>> ax = covectors(compare_with_hull(MonomialIdeal([(1, 2, 1)], ["x", "y", "z"])))
    >>> [text.get_text() for text in ax.texts]
    ['$x y^{2} z$', '$x$', '$y$', '$z$']
    """
    require_kind(comparison, HullComparison, "comparison")
    return _draw(covector_sketch(comparison, labels, sectors), ax, legend)


def covector_sketch(comparison: HullComparison, labels: bool | None, sectors: bool) -> Sketch:
    """The visible covector cells and the hull edges, projected along (1, 1, 1)."""
    ideal = comparison.hull.ideal
    if len(ideal.variables) != 3:
        raise InputError(
            f"covectors can be drawn for 3 variables, and this ideal has {len(ideal.variables)}"
        )
    require_drawable(len(comparison.cells), "cells")
    labelled = is_labelled(labels, len(ideal.exponents))
    view = _View(comparison)
    flats = [cell for cell in comparison.cells if cell.dimension == 2 and all(cell.point)]
    colors = _sector_colors(flats) if sectors else _image_colors(flats, comparison)
    thin = 0.5 * line_width(len(ideal.exponents))
    variants = {
        shade: f"{kind} {side}"
        for hue, kind in _COVERAGE.items()
        for shade, side in zip(hue.shades, ("left", "right", "top"), strict=True)
    }
    cells = Faces("cells", list(map(view.outline, flats)), colors, thin, variants, GREY.strong)
    images = {cell for edge in comparison.hull.cells(1) for cell in comparison.image(edge)}
    paths = [view.outline(cell) for cell in sorted(images) if cell.dimension == 1]
    edges = lines("hull edges", paths, BLUE.strong, 4.5 * thin)
    places = view.places(ideal.exponents)
    texts = _labels(ideal, comparison.hull.cells(0), places, 0) if labelled else []
    for name, end, side in zip(ideal.variables, AXES, ((-1, -1), (1, -1), (0, 1)), strict=True):
        texts.append(Label(tuple(end), variable_text(name), INK, side, "variables", named=True))
    used = [hue for hue in _COVERAGE if not sectors and set(hue.shades) & set(colors)]
    keys = [Key(_COVERAGE[hue], cells, hue.shades[1]) for hue in used]
    keys.append(Key(edges.name, edges, BLUE.strong))
    return Sketch([cells, edges, _generators(places)], texts, keys, backed=True)


class _View:
    """The covector cells in the plane of the picture, cut off a little beyond the generators."""

    def __init__(self, comparison: HullComparison) -> None:
        self._top = Fraction(5, 4) * max(map(max, comparison.hull.ideal.exponents), default=0) or 1
        points = (cell for cell in comparison.cells if cell.dimension == 0)
        self._corners = [(cell.point, list(map(set, cell.covector))) for cell in points]

    def places(self, points: Iterable[Point]) -> NDArray[np.float64]:
        """The projections of points."""
        scaled = [[float(x / self._top) for x in point] for point in points]
        return np.reshape(scaled, (-1, 3)) @ AXES

    def outline(self, cell: CovectorCell) -> list[Place]:
        """The corners of a cell in cyclic order. It is unbounded along each empty sector."""
        corners: set[Point] = set()
        for point, sectors in self._corners:
            if all(map(set.issuperset, sectors, cell.covector)):
                pairs = zip(point, cell.covector[1:], strict=True)
                corners.update(product(*([x] if sector else [x, self._top] for x, sector in pairs)))
        places = self.places(corners)
        return _path(places[np.argsort(np.arctan2(*(places - places.mean(axis=0)).T))])


def _normal(cell: CovectorCell) -> int:
    """The axis across a two-dimensional cell of the surface."""
    below = set(cell.covector[0])
    return next(j for j, sector in enumerate(cell.covector[1:]) if not below.isdisjoint(sector))


def _image_colors(flats: Sequence[CovectorCell], comparison: HullComparison) -> list[str]:
    uncovered = set(comparison.uncovered)
    hues = (RED if cell in uncovered else GREEN if cell.is_bounded else GREY for cell in flats)
    return [hue.shades[_normal(cell)] for hue, cell in zip(hues, flats, strict=True)]


def _sector_colors(flats: Sequence[CovectorCell]) -> list[str]:
    number = {sector: k for k, sector in enumerate(sorted({cell.covector[0] for cell in flats}))}
    # Steps of the golden ratio keep any number of hues apart.
    tones = ((0.618 * number[cell.covector[0]] % 1, _normal(cell)) for cell in flats)
    mixtures = (hsv_to_rgb(hue, 0.42 - 0.11 * axis, 0.84 + 0.07 * axis) for hue, axis in tones)
    return ["#" + bytes(round(255 * x) for x in rgb).hex() for rgb in mixtures]


def _draw(sketch: Sketch, ax: Any, legend: bool) -> Any:
    ax = canvas.axes_for(ax, 2, zoom=enlargement(sketch.labels))
    ax.set_aspect("equal")
    ax.set_axis_off()
    ax.margins(0)
    ax.update_datalim(sketch.surroundings())
    ax.autoscale_view()
    return paint(ax, sketch, legend)


def _path(places: NDArray[np.float64]) -> list[Place]:
    return list(map(tuple, places.tolist()))


def _generators(places: NDArray[np.float64]) -> Dots:
    return Dots("generators", _path(places), [False] * len(places), GENERATOR, len(places))


def _tiers(
    ideal: MonomialIdeal, tiers: Sequence[Sequence[Cell]], places: NDArray[np.float64], labels: Any
) -> list[Label]:
    """The labels that the option asks for, which keep off the edges. The vertices come first."""
    if labels not in (None, True, False, "vertices"):
        raise InputError(f'labels must be True, False, None or "vertices", not {shown(labels)}')
    count = 1 if labels == "vertices" else len(tiers) * is_labelled(labels, len(tiers[0]))
    return [
        label._replace(shy=True)
        for tier, cells in enumerate(tiers[:count])
        for label in _labels(ideal, cells, places, 0 if labels else tier)
    ]


def _labels(
    ideal: MonomialIdeal, cells: Sequence[Cell], places: NDArray[np.float64], tier: int
) -> list[Label]:
    """A vertex has its label beside it, and any other cell at its middle."""
    return [
        Label(
            tuple(places[list(cell.vertices)].mean(axis=0).tolist()),
            monomial_text(cell.label, ideal.variables),
            (GREEN, GREY, BLUE)[cell.dimension].strong,
            (0, 0) if cell.dimension else (0, -1),
            ("generators", "edges", "polygons")[cell.dimension],
            tier=tier,
            named=not cell.dimension,
        )
        for cell in cells
    ]
