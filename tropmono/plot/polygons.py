"""A tropical polygon with its covector cells, in the chart (x₁ − x₀, x₂ − x₀)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import permutations
from typing import TYPE_CHECKING

import numpy as np

from tropmono._runtime.messages import shown
from tropmono.arrays.labels import column_labels
from tropmono.arrays.values import Point, is_finite
from tropmono.cones import CovectorDecomposition, TorusCell, TropicalCone
from tropmono.errors import InputError, LimitError
from tropmono.plot.geometry import Place, clipped
from tropmono.plot.lettering import coordinates_text, covector_text, joined, name_text
from tropmono.plot.painting import draw_sketch
from tropmono.plot.scales import linear_scales
from tropmono.plot.scene import Region, Scene, is_labelled
from tropmono.plot.sketch import Dots, Faces, Key, Label, Sketch, dot_keys, lines
from tropmono.plot.style import BLUE, FAINT, GENERATOR, GREEN, INK, RED, Marker, line_width
from tropmono.tropical.semiring import MIN

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Outlines = Mapping[TorusCell, Sequence[Point]]

_PSEUDOVERTEX = Marker("o", INK, 0.5)
_EDGES = ("outer edges", FAINT, 0.8), ("inner edges", GREEN.strong, 0.7), ("border", INK, 1.5)
# For each dimension, the kind, colour and side of a label.
_CELLS = (
    ("pseudovertices", INK, (1, -1)),
    ("edges", RED.strong, (-1, 1)),
    ("cells", BLUE.strong, (0, 0)),
)
_MOST_NUMBERS = 64  # In the covectors of the maximal cells, if they are labelled by default.


def polygon(
    cone: TropicalCone | CovectorDecomposition,
    ax: "Axes | None" = None,
    *,
    labels: bool | None = None,
    legend: bool = True,
) -> "Axes":
    """Draw a cone in three homogeneous coordinates, with its cells, at (x₁ − x₀, x₂ − x₀).

    The label 1|0,2|3 is the covector ((1,), (0, 2), (3,)). Unbounded cells end at the frame, which
    stands for infinity. A generator with an infinite entry is a hollow point on it. The picture is
    to scale, so a cell that is tiny beside the others cannot be seen.

    Parameters
    ----------
    cone : TropicalCone or CovectorDecomposition
        A decomposition keeps its own points, and with ``torus=True`` the cells around the cone.
    ax, legend
        As for ``plot.cone``.
    labels : bool, optional
        By default, generators and maximal cells are labelled if they are few, and pseudovertices
        if there is room too. True asks for the covectors of all cells.

    Examples
    --------
    >>> ax = polygon(TropicalCone([(0, 1, 2)]))
    >>> [text.get_text() for text in ax.texts]
    ['g₀ = (0, 1, 2)']
    """
    return draw_sketch(*polygon_sketch(cone, labels), ax, legend)


def polygon_sketch(
    cone: TropicalCone | CovectorDecomposition, labels: bool | None
) -> tuple[Scene, Sketch]:
    """The frame, and all that lies inside it."""
    cells = _decomposition(cone)
    # Without pseudovertices the cells are parallel strips, and their sides pass through these.
    finite = [[x if is_finite(x) else 0 for x in g] for g in cells.generators]
    anchors = cells.pseudovertices or finite
    levels = [tuple(sorted({point[j] - point[0] for point in anchors})) for j in (1, 2)]
    xs, ys = ends = _frame(levels)
    frame: list[Point] = [(0, xs[i], ys[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
    outlines = {cell: _outline(cell, cells, frame) for cell in cells.cells}
    first, *others = (name_text(str(x)) for x in column_labels(cone) or ("x0", "x1", "x2"))
    scene = Scene(
        names=[joined(name, " − ", first) for name in others],
        scales=linear_scales(ends, levels),
        regions=[],
        solid=Region([], (1, 1), GREEN, f"{cells.semiring.value} cone"),
        marks=[],
    )
    return scene, _sketch(scene, cells, outlines, labels)


def _decomposition(cone: TropicalCone | CovectorDecomposition) -> CovectorDecomposition:
    if not isinstance(cone, TropicalCone | CovectorDecomposition):
        raise InputError(f"plot.polygon draws a TropicalCone or its cells, not {shown(cone)}")
    if (width := cone.generators.width) != 3:
        raise InputError(
            f"a tropical polygon has 3 homogeneous coordinates, and this cone has {width}; "
            "plot.hasse_diagram(cone.covector_decomposition().face_poset()) works for any number"
        )
    for i in range(3):
        if not any(is_finite(g[i]) for g in cone.generators):
            raise InputError(f"the cone misses the plane: coordinate {i} is never finite")
    try:
        return cone.covector_decomposition() if isinstance(cone, TropicalCone) else cone
    except LimitError as error:
        raise LimitError(f"{error}: plot.polygon(cone.covector_decomposition(limit=...))") from None


def _frame(levels: Sequence[Point]) -> list[Point]:
    """The ends of both axes. They have one unit, unless that would flatten the polygon."""
    spans = [Fraction(values[-1] - values[0]) for values in levels]
    longest, ends = max(spans) or Fraction(2), []
    for values, span in zip(levels, spans, strict=True):
        size = span if 0 < 8 * span < longest else longest
        margin = size * 4 / 5 - span / 2
        ends.append((values[0] - margin, values[-1] + margin))
    return [*ends]


def _outline(cell: TorusCell, cells: CovectorDecomposition, corners: list[Point]) -> list[Point]:
    """The corners of the part of a convex polygon that lies in a closed cell, in cyclic order."""
    sign = 1 if cells.semiring is MIN else -1
    for i, j in permutations(range(3), 2):
        listed = (cells.generators[k] for k in cell.covector[i])
        if bounds := [sign * (g[j] - g[i]) for g in listed if is_finite(g[j])]:
            bound = min(bounds)
            corners = clipped(corners, [bound - sign * (x[j] - x[i]) for x in corners])
    return corners


def _generator_point(k: int, g: Point, outlines: Outlines) -> Point:
    """Among the points of the cone that g meets in all its finite entries, the outermost."""
    finite = [i for i in range(3) if is_finite(g[i])]
    way = [0 if is_finite(x) else 1 if x > 0 else -1 for x in g]
    heights = {
        x: (way[1] - way[0]) * x[1] + (way[2] - way[0]) * x[2]
        for cell, corners in outlines.items()
        if cell.in_cone and all(k in cell.covector[i] for i in finite)
        for x in corners
    }
    top = max(heights.values())
    return _middle([x for x in heights if heights[x] == top])


def _middle(points: Sequence[Point]) -> Point:
    return tuple(sum(column) / Fraction(len(points)) for column in zip(*points, strict=True))


def _sketch(
    scene: Scene, cells: CovectorDecomposition, outlines: Outlines, labels: bool | None
) -> Sketch:
    poset, count = cells.face_poset(), len(cells.pseudovertices)
    paths = defaultdict(list)
    for cell, corners in outlines.items():
        edge = "inner edges" if sum(c.in_cone for c in poset[cell]) == 2 else "border"
        kinds = ("vertices", edge, "areas") if cell.in_cone else ("vertices", "outer edges", "")
        paths[kinds[cell.dimension]].append([scene.place(x[1:]) for x in corners])
    area = Faces(scene.solid.name, paths["areas"], [GREEN.pale] * len(paths["areas"]))
    edges = [
        lines(name, paths[name], ink, size * line_width(count // 3)) for name, ink, size in _EDGES
    ]
    spots = [scene.place(_generator_point(*g, outlines)[1:]) for g in enumerate(cells.generators)]
    hollow = [not all(map(is_finite, g)) for g in cells.generators]
    generators = Dots("generators", spots, hollow, GENERATOR, len(spots))
    others = [place for (place,) in paths["vertices"] if place not in spots]
    vertices = Dots("pseudovertices", others, [False] * len(others), _PSEUDOVERTEX, count)
    keys = [Key(area.name, one, one.colors[0]) for one in (area, edges[-1]) if one.paths][:1]
    keys += dot_keys([generators, vertices])
    texts = list(_labels(scene, cells, outlines, spots, labels))
    return Sketch([area, *edges, vertices, generators], texts, keys)


def _labels(
    scene: Scene,
    cells: CovectorDecomposition,
    outlines: Outlines,
    spots: Sequence[Place],
    labels: bool | None,
) -> Iterator[Label]:
    if is_labelled(labels, len(spots)):
        for k, (g, spot) in enumerate(zip(cells.generators, spots, strict=True)):
            name = joined(name_text(f"g{k}"), " = ", coordinates_text(g))
            outwards = tuple(np.sign(spot - np.mean(spots, axis=0)).tolist())
            side = outwards if any(outwards) else (1, 1)
            yield Label(spot, name, GREEN.strong, side, "generators", named=True, shy=True)
    maximal = set(cells.maximal_cells)
    if is_labelled(labels, len(maximal) * len(spots), _MOST_NUMBERS):
        for cell, corners in outlines.items():
            place, (kind, color, side) = scene.place(_middle(corners)[1:]), _CELLS[cell.dimension]
            text, tier = covector_text(cell.covector), int(cell not in maximal and not labels)
            if labels or (cell in maximal if cell.dimension else place not in spots):
                yield Label(place, text, color, side, kind, tier=tier, shy=True)
