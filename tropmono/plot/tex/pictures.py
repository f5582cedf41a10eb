"""The TikZ picture of each kind of object."""

from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from tropmono._runtime.messages import note, shown
from tropmono.cones import CovectorDecomposition, MonomialCone, TropicalCone
from tropmono.errors import InputError
from tropmono.ideals import MonomialIdeal
from tropmono.ideals.resolutions import CellComplex, HullComparison
from tropmono.pareto import Front
from tropmono.plot.complexes import buchberger_sketch, complex_sketch, covector_sketch
from tropmono.plot.fronts import labelled_scene
from tropmono.plot.geometry import Place
from tropmono.plot.graphs import graph_sketch, poset_sketch
from tropmono.plot.latex import extent
from tropmono.plot.lettering import node_variables
from tropmono.plot.placement import Array, enlargement
from tropmono.plot.polygons import polygon_sketch
from tropmono.plot.scales import Scale
from tropmono.plot.scene import Labels, Scene, scene_sketch
from tropmono.plot.sketch import Area, Faces, Sketch
from tropmono.plot.staircases import cone_scene, ideal_scene
from tropmono.plot.style import FONT_SIZE
from tropmono.plot.tex.frames import frame_box, write_frame
from tropmono.plot.tex.layers import write_labels, write_layers, write_legend
from tropmono.plot.tex.paper import POINTS_PER_CM, Paper, Ruler, flat_paper, scene_paper
from tropmono.plot.tex.source import Source, font

if TYPE_CHECKING:
    from tropmono.explore.incidence.facets import Graph

_Staircase = MonomialIdeal | MonomialCone | Front
_Polygon = TropicalCone | CovectorDecomposition

# In centimetres.
_NARROWEST, _WIDEST, _LARGEST_DEFAULT = 2, 40, 15
_PLANE, _SPACE, _COLUMNS, _ROW, _TALLEST = 8, 10, 4, 0.5, 20
# In points: how far labels may stand out of a picture that has no frame.
_OVERHANG = 12


def tikz(
    thing: "_Staircase | _Polygon | CellComplex | HullComparison | Graph",
    *,
    labels: Labels | str = None,
    legend: bool = True,
    ranks: bool = False,
    homogeneous: bool = False,
    width: float | None = None,
) -> str:
    r"""A ``tikzpicture`` environment, for a LaTeX document with ``\usepackage{tikz}``.

    It shows what the Matplotlib picture of the same object shows, and needs no Matplotlib. Styles
    have names and parts have comments, so the code can be edited. Points have their own
    coordinates if TeX can compute with them; otherwise a comment gives the change of scale.

    Parameters
    ----------
    thing : ideal, cone, Front, CovectorDecomposition, CellComplex, HullComparison or graph
        An ideal, a cone or a front needs two or three coordinates. A graph is drawn as by
        ``plot.incidence_graph``, so ``cone.incidence_graph()`` serves in any dimension. A directed
        graph without sides is drawn as by ``plot.hasse_diagram``, a Buchberger graph as by
        ``plot.cell_complex``, and a ``TropicalCone`` as by ``plot.polygon``.
    labels, legend, ranks, homogeneous
        As for the Matplotlib picture of that object. Labels never overlap in Computer Modern.
    width : float, optional
        In centimetres, from 2 to 40: the side of a square that holds the picture without its axes
        and legend. For a graph it is the distance of the columns. By default it suits the labels.

    Raises
    ------
    LimitError
        If the picture has more parts than the memory of TeX holds.

    Examples
    --------
    >>> print(tikz(MonomialIdeal("x^2*y, y^3", variables="x, y")))
    \begin{tikzpicture}[
    ...
      % generators
      \foreach \point in {(0,3), (2,1)} \node[generators] at \point {};
    ...
      \node[label of generators, below left=3.3pt] at (2,1) {$x^{2} y$};
    ...
    \end{tikzpicture}
    """
    if width is not None:
        if not (isinstance(width, Real) and _NARROWEST <= width <= _WIDEST):
            raise InputError(
                f"width must be a number of centimetres from {_NARROWEST} to {_WIDEST}, "
                f"not {shown(width)}"
            )
        width = float(width)
    if homogeneous and not isinstance(thing, MonomialCone):
        raise InputError("homogeneous=True is for the picture of a cone that is monomial")
    if isinstance(thing, _Staircase):
        scene, labels = _scene(thing, labels, ranks, homogeneous)
        return _framed(scene, scene_sketch(scene, labels), legend, width)
    if ranks:
        raise InputError(
            "ranks=True is for the picture of a cone, an ideal or a front as a staircase"
        )
    flag: Any = labels  # The sketches check it.
    if isinstance(thing, _Polygon):
        scene, sketch = polygon_sketch(thing, flag)
        return _framed(scene, sketch, legend, width or _grown(_SPACE, sketch))
    if isinstance(thing, CellComplex):
        return _diagram(complex_sketch(thing, flag), legend, width)
    if isinstance(thing, HullComparison):
        return _diagram(covector_sketch(thing, flag, sectors=False), legend, width)
    import networkx as nx

    if not isinstance(thing, nx.Graph):
        raise InputError(
            "plot.tikz draws a MonomialIdeal, MonomialCone, TropicalCone, Front, CellComplex, "
            f"HullComparison or networkx graph, not {shown(thing)}"
        )
    if thing.is_directed() and not nx.get_node_attributes(thing, "bipartite"):
        return _rows(*poset_sketch(thing, flag), legend, width)
    if (variables := node_variables(thing)) is not None:
        return _diagram(buchberger_sketch(thing, variables, flag), legend, width)
    return _columns(*graph_sketch(thing, flag), legend, width)


def _scene(thing: _Staircase, labels: Any, ranks: bool, homogeneous: bool) -> tuple[Scene, Labels]:
    dimension = len(thing.variables) if isinstance(thing, MonomialIdeal) else thing.dimension
    if dimension not in (2, 3):
        cone = "thing" if isinstance(thing, MonomialCone) else "thing.cone()"
        raise InputError(
            f"plot.tikz draws a staircase with 2 or 3 coordinates, and there are {dimension}; "
            f"plot.tikz({cone}.incidence_graph()) works for any number"
        )
    if isinstance(thing, Front):
        return labelled_scene(thing, labels, ranks)
    if isinstance(thing, MonomialIdeal):
        return ideal_scene(thing, ranks), labels
    return cone_scene(thing, ranks, homogeneous), labels


def _framed(scene: Scene, sketch: Sketch, legend: bool, width: float | None) -> str:
    usual = _PLANE if len(scene.scales) == 2 else _SPACE
    paper = scene_paper(scene, width or _grown(usual, sketch))
    source = Source()
    for letter, scale, ruler in zip("xyz", scene.scales, paper.rulers, strict=False):
        if remark := _remark(scale, ruler):
            source.comments.append(f"% {letter} is {remark}")
    # The frame lies on the areas of the plane, and behind everything else.
    count = sum(isinstance(x, Area | Faces) for x in sketch.layers if len(scene.scales) == 2)
    write_layers(source, sketch.layers[:count], paper)
    blocked = write_frame(source, scene, paper)
    write_layers(source, sketch.layers[count:], paper)
    return _finish(source, sketch, paper, frame_box(scene, paper), blocked, legend)


def _remark(scale: Scale, ruler: Ruler) -> str:
    """How a coordinate in the code differs from the value that it stands for."""
    if scale.places is not None:
        return f"{'moved and scaled' if scale.to_scale else 'a rank'}; the ticks give the values"
    value = "value"
    if ruler.origin:
        value = f"(value {'-' if ruler.origin > 0 else '+'} {abs(ruler.origin):f})"
    value += f" / 10^{ruler.power}" * bool(ruler.power)
    return "" if value == "value" else value


def _diagram(sketch: Sketch, legend: bool, width: float | None) -> str:
    low, high = sketch.surroundings()
    size = np.subtract(high, low)
    size *= (width or _grown(_SPACE, sketch)) / size.max()
    paper = flat_paper(low, high, tuple(size))
    return _frameless(sketch, paper, paper.project([low, high]).ravel(), legend)


def _columns(sketch: Sketch, rows: int, legend: bool, width: float | None) -> str:
    height = min(_TALLEST, _ROW * max(1, rows))
    paper = flat_paper((0, 0), (1, 1), (width or max(_COLUMNS, height / 3), -height))
    margin = max((extent(label.text, FONT_SIZE)[0] for label in sketch.labels), default=0)
    frame = paper.project([(0, 1), (1, 0)]).ravel() + np.array([-margin, 0, margin, 0])
    return _frameless(sketch, paper, frame, legend)


def _rows(sketch: Sketch, count: int, inches: Place, legend: bool, width: float | None) -> str:
    size = np.multiply(inches, (width or min(_LARGEST_DEFAULT, 2 * max(inches))) / max(inches))
    low, high = (0, -0.4), (1, count - 0.6)
    paper = flat_paper(low, high, tuple(size))
    return _frameless(sketch, paper, paper.project([low, high]).ravel(), legend)


def _frameless(sketch: Sketch, paper: Paper, frame: Array, legend: bool) -> str:
    source, frame = Source(), frame + _OVERHANG * np.array([-1, -1, 1, 1])
    write_layers(source, sketch.layers, paper)
    return _finish(source, sketch, paper, frame, [], legend)


def _grown(width: float, sketch: Sketch) -> float:
    return min(_LARGEST_DEFAULT, width * enlargement(sketch.labels))


def _finish(
    source: Source, sketch: Sketch, paper: Paper, frame: Array, blocked: list[Array], legend: bool
) -> str:
    write_labels(source, sketch, paper, frame, blocked)
    if legend:
        write_legend(source, sketch.keys, frame[2] - frame[0] + 1.5 * POINTS_PER_CM)
    if source.lacking:
        note(
            f"pdfLaTeX will show the characters {shown(''.join(sorted(source.lacking)))} as code "
            f"points; XeLaTeX and LuaLaTeX show them if the font has them"
        )
    options = [paper.options(), font(FONT_SIZE), "line join=round, line cap=round"]
    return source.finished(options)
