"""A scene with three coordinates, drawn by Plotly, so that it can be turned."""

from collections.abc import Sequence
from html import escape
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np

from tropmono._runtime.extras import require
from tropmono._runtime.messages import shown
from tropmono.cones import MonomialCone
from tropmono.errors import InputError
from tropmono.ideals import MonomialIdeal
from tropmono.pareto import Front
from tropmono.plot import geometry
from tropmono.plot.fronts import front_scene
from tropmono.plot.geometry import Place
from tropmono.plot.scene import CUT, Marks, Scene, marks_dots, shaded
from tropmono.plot.sketch import Dots, Faces, Lines, Path, Sketch
from tropmono.plot.staircases import cone_scene, ideal_scene
from tropmono.plot.style import GREY, INK, line_width

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Trace = dict[str, Any]

_SYMBOLS = {"o": "circle", "s": "square"}
# Faces are shaded by their axis, as in the other pictures, and not by a lamp.
_UNLIT = {"ambient": 1, "diffuse": 0, "specular": 0, "fresnel": 0}
_EYE = np.array([1.5, 1.25, 1.1])
_CAMERA = {"eye": dict(zip("xyz", _EYE.tolist(), strict=True)), "center": {"z": -0.1}}
# Plotly draws a marker larger than its size says. Lifts are in lengths of the longest axis.
_MARKER_SCALE, _LINE_LIFT, _LIFT_PER_SIZE = 0.6, 0.002, 0.0068


def interactive(
    subject: MonomialCone | MonomialIdeal | Front,
    figure: "Figure | None" = None,
    *,
    ranks: bool = False,
) -> "Figure":
    """The surface of a cone, an ideal or a front with d = 3, as a Plotly figure.

    It can be turned with the mouse, and a point under the pointer shows its label.

    Parameters
    ----------
    subject : MonomialCone, MonomialIdeal or Front
        With three coordinates.
    figure : plotly Figure, optional
        Gets the traces; by default a new one.
    ranks : bool
        As for ``plot.cone``.

    Examples
    --------
    >>> figure = interactive(MonomialCone([(3, 0, 0), (0, 3, 3), (1, 2, 2)]))
    >>> next(figure.select_traces({"name": "generators"})).hovertext
    ('(0, 3, 3)', '(1, 2, 2)', '(3, 0, 0)')
    """
    plotly = require("plotly.graph_objects", "plot")
    if figure is None:
        figure = plotly.Figure(layout={"template": "none", "height": 560})
    elif not isinstance(figure, require("plotly.basedatatypes", "plot").BaseFigure):
        raise InputError(f"figure must be a Plotly Figure or None, not {shown(figure)}")
    scene = _scene(subject, ranks)
    figure.add_traces(_body_traces(scene, scene.body) if scene.body else _solid_traces(scene))
    figure.add_traces([_marks_trace(scene, m) for m in scene.marks if m.points and m.dotted])
    return figure.update_layout(_layout(scene))


def _scene(subject: object, ranks: bool) -> Scene:
    if not isinstance(subject, MonomialCone | MonomialIdeal | Front):
        raise InputError(f"expected a MonomialCone, MonomialIdeal or Front, not {shown(subject)}")
    dimension = len(subject.variables) if isinstance(subject, MonomialIdeal) else subject.dimension
    if dimension != 3:
        raise InputError(f"plot.interactive needs 3 coordinates, and there are {dimension}")
    if isinstance(subject, MonomialIdeal):
        return ideal_scene(subject, ranks)
    return front_scene(subject, ranks) if isinstance(subject, Front) else cone_scene(subject, ranks)


def _solid_traces(scene: Scene) -> list[Trace]:
    solid, width = scene.solid, 3 * line_width(scene.count())
    faces, cuts = scene.surface(solid)
    traces = _mesh(shaded(solid.name, faces, solid.hue), 1) + _mesh(shaded(CUT, cuts, GREY), 0.35)
    traces += _lines(scene, geometry.creases(faces), "edges", INK, width)
    if scene.shows_lattice():
        traces += _lines(scene, geometry.lattice_lines(faces), "lattice", solid.hue.strong, 1)
    if veil := scene.veil:
        traces += _mesh(shaded(veil.name, scene.surface(veil)[0], veil.hue), 0.5)
    return traces


def _body_traces(scene: Scene, body: Sketch) -> list[Trace]:
    texts = {scene.place(z): m.text(z) for m in scene.marks if m.text for z in m.points}
    names, traces = {key.layer.name: _hover_text(key.text) for key in body.keys}, []
    for layer in body.layers:
        if isinstance(layer, Faces):
            (trace,) = _mesh(layer, layer.opacity)
        elif isinstance(layer, Lines):
            (trace,) = _lines(scene, layer.paths, layer.name, layer.colors[0], 3 * layer.width)
            trace["line"]["dash"] = "dash" if layer.dashed else "solid"
        elif isinstance(layer, Dots):
            trace = _dots_trace(scene, layer, [texts[place] for place in layer.places], 0.4)
        name = names.get(layer.name)
        traces.append(trace | {"name": name or layer.name, "showlegend": bool(name)})
    return traces


def _mesh(faces: Faces, opacity: float) -> list[Trace]:
    if not faces.paths:
        return []
    sizes, shades = list(map(len, faces.paths)), sorted(set(faces.colors))
    fans = zip(accumulate(sizes, initial=0), sizes, strict=False)
    triangles = np.array([(i, k - 1, k) for i, size in fans for k in range(i + 2, i + size)])
    shading = {
        "intensity": np.repeat(list(map(shades.index, faces.colors)), sizes),
        "colorscale": [*shades, shades[-1]],
        "cmin": 0,
        "cmax": len(shades),
        "showscale": False,
        "lighting": _UNLIT,
        "opacity": opacity,
    }
    mesh = {"type": "mesh3d", "name": faces.name, "showlegend": True, "hoverinfo": "skip"}
    return [mesh | _columns("xyz", np.vstack(faces.paths)) | _columns("ijk", triangles) | shading]


def _lines(
    scene: Scene, segments: Sequence[Path], name: str, color: str, width: float
) -> list[Trace]:
    if not segments:
        return []
    gap = (np.nan,) * 3  # It lifts the pen.
    path = _lifted(scene, [place for ends in segments for place in (*ends, gap)], _LINE_LIFT)
    trace = {"type": "scatter3d", "mode": "lines", "name": name, "hoverinfo": "skip"}
    line = {"color": color, "width": max(1, width)}
    return [trace | _columns("xyz", path) | {"line": line, "showlegend": False}]


def _marks_trace(scene: Scene, marks: Marks) -> Trace:
    texts = [marks.text(point) for point in marks.points if marks.text]
    share = 0.4 if marks.points is scene.solid.corners else 1
    return _dots_trace(scene, marks_dots(scene, marks), texts, share)


def _dots_trace(scene: Scene, dots: Dots, texts: Sequence[str], share: float) -> Trace:
    symbol, size = _SYMBOLS[dots.marker.shape], max(1.2, _MARKER_SCALE * dots.diameter)
    # A marker is a disc that faces the eye, so it must be its radius away from each face around it.
    lift = _LIFT_PER_SIZE * size * share
    marker = {
        "symbol": [symbol + "-open" * hollow for hollow in dots.hollow],
        "color": dots.marker.color,
        "size": size,
    }
    return {
        "type": "scatter3d",
        "mode": "markers",
        "name": dots.name,
        "marker": marker,
        "hoverinfo": "text",
        "hovertext": list(map(_hover_text, texts)),
    } | _columns("xyz", _lifted(scene, dots.places, lift))


def _lifted(scene: Scene, places: Sequence[Place], lift: float) -> Any:
    """Places moved off the solid, towards the first position of the eye, where it shows least."""
    inside, outside = (scene.corner([k * sign for sign in scene.solid.signs]) for k in (1, -1))
    way = _EYE / _EYE.min() / _lengths(scene)
    return np.array(places) + lift * way * np.subtract(outside, inside)


def _lengths(scene: Scene) -> Any:
    lengths = np.array(scene.proportions() or (1, 1, 1))
    return lengths / lengths.max()


def _columns(keys: str, table: Any) -> Trace:
    return dict(zip(keys, table.T, strict=True))


def _layout(scene: Scene) -> dict[str, Any]:
    space = {"camera": _CAMERA, "aspectmode": "manual"}
    space["aspectratio"] = _columns("xyz", _lengths(scene))
    axes = zip("xyz", scene.axis_names(), scene.scales, scene.solid.signs, strict=True)
    for letter, name, scale, sign in axes:
        slack = (scale.end(-sign) - scale.end(sign)) / 25  # Plotly clips a marker on the frame.
        # The exponent 0 of the upright axis would lie on that of its neighbour.
        ticks = scale.ticks()[scene.monomials and letter == "z" :]
        space[f"{letter}axis"] = {
            "title": {"text": _axis_title(name)},
            "range": [scale.end(sign) - slack / 2, scale.end(-sign) + slack],
            "tickvals": [place for place, _ in ticks],
            "tickangle": 0,
            "ticktext": [str(text) for _, text in ticks],
            "zeroline": False,
            "showspikes": False,
        }
    return {
        "scene": space,
        "title": {"text": str(scene.title)},
        "legend": {"orientation": "h", "x": 0.5, "xanchor": "center", "itemsizing": "constant"},
        "margin": {"l": 0, "r": 0, "b": 0, "t": 40 if scene.title else 0},
    }


def _axis_title(text: str) -> str:
    """On a 3D axis Plotly reads some tags, but neither entities nor LaTeX."""
    return text.replace("<", "<\N{WORD JOINER}")


def _hover_text(text: str) -> str:
    """Here Plotly reads tags, entities, and LaTeX between dollar signs."""
    return escape(text, quote=False).replace("$", "&#36;")
