"""A sketch on Matplotlib axes: one artist for each layer, the labels and the legend."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from tropmono._runtime.extras import require
from tropmono.plot.canvas import VERBATIM, axes_for, matplotlib, set_frame
from tropmono.plot.placement import enlargement
from tropmono.plot.scene import Labels, Scene, scene_sketch
from tropmono.plot.sketch import HOLLOW, Area, Dots, Faces, Key, Lattice, Layer, Lines, Sketch
from tropmono.plot.style import BLUE, FONT_SIZE, INK, Marker

_SPACING = {"handlelength": 1.2, "handletextpad": 0.5, "columnspacing": 1.4}


def draw_scene(scene: Scene, ax: Any, labels: Labels, legend: bool) -> Any:
    """Draw a scene on the given axes or on new ones, and return them."""
    return draw_sketch(scene, scene_sketch(scene, labels), ax, legend)


def draw_sketch(scene: Scene, sketch: Sketch, ax: Any, legend: bool) -> Any:
    """Draw a sketch in the frame of a scene."""
    ax = axes_for(ax, len(scene.scales), zoom=enlargement(sketch.labels))
    set_frame(ax, scene)
    if scene.arrow:
        line = zip(*map(scene.place, scene.arrow), strict=True)
        ax.plot(*line, ":", color=BLUE.strong, linewidth=1.2, label="apex to answer", zorder=4)
    return paint(ax, sketch, legend)


def paint(ax: Any, sketch: Sketch, legend: bool) -> Any:
    """Draw a sketch on axes, and return them."""
    for layer in sketch.layers:
        _paint_layer(ax, layer)
    write_labels(ax, sketch)
    if legend and sketch.keys:
        _add_legend(ax, sketch.keys)
    return ax


def write_labels(ax: Any, sketch: Sketch, quiet: bool = False) -> None:
    """Add the labels of a sketch. Unless ``quiet``, a note counts those that find no room."""
    if sketch.labels:
        from tropmono.plot.tags import Arranger

        Arranger(ax, sketch, quiet)


def _paint_layer(ax: Any, layer: Layer) -> None:
    match layer:
        case Area(name, [outline], [color]):
            ax.fill(*zip(*outline, strict=True), color=color, linewidth=0, label=name)
        case Faces(name, paths, colors, width):
            # An outline in the colour of its face closes the seams that antialiasing would leave.
            style = {"facecolors": colors, "edgecolors": layer.rim or colors, "linewidths": width}
            alpha = None if layer.opacity == 1 else layer.opacity
            _add(ax, "Poly", paths, label=name, alpha=alpha, zorder=2, **style)
        case Lines(name, paths, colors, width):
            style = {"colors": colors, "linewidths": width, "capstyle": "round"}
            style |= {"linestyles": [(0, (3 / width, 3 / width))]} if layer.dashed else {}
            _add(ax, "Line", paths, label=name, zorder=3, **style)
        case Dots() if layer.places:
            _scatter(ax, layer)
        case Lattice(name, places, color, diameter):
            style = {"color": color, "markersize": diameter, "clip_on": False}
            ax.plot(*zip(*places, strict=True), "o", label=name, zorder=4, **style)


def _add(ax: Any, kind: str, paths: Any, **style: Any) -> None:
    if ax.name == "3d":
        collection = getattr(require("mpl_toolkits.mplot3d.art3d", "plot"), f"{kind}3DCollection")
    else:
        collection = getattr(matplotlib("collections"), f"{kind}Collection")
    ax.add_collection(collection(paths, **style), autolim=False)


def _scatter(ax: Any, dots: Dots) -> None:
    ax.scatter(
        *np.transpose(dots.places),
        s=dots.diameter**2,
        marker=dots.marker.shape,
        facecolors=[_filling(dots.marker, hollow) for hollow in dots.hollow],
        edgecolors=dots.marker.color,
        linewidths=min(1.4, dots.diameter / 5),
        label=dots.name,
        zorder=5,
        clip_on=False,
        **({"depthshade": False} if ax.name == "3d" else {}),
    )


def _filling(marker: Marker, hollow: bool) -> str:
    return "none" if marker.ring else "white" if hollow else marker.color


def _entry(key: Key) -> Any:
    """The artist that stands for a key in a legend."""
    line = partial(matplotlib("lines").Line2D, [], [], label=key.text)
    match key.layer:
        case Dots(marker=marker):
            size, filling = 6 * min(marker.size, 1.4), _filling(marker, key.hollow)
            return line(linestyle="", marker=marker.shape, ms=size, color=marker.color, mfc=filling)
        case Lattice(color=color, diameter=diameter):
            return line(linestyle="", marker="o", ms=diameter, color=color)
        case Lines(width=width, dashed=dashed):
            return line(color=key.color, linewidth=max(1, width), linestyle="--" if dashed else "-")
    patch = matplotlib("patches").Patch
    return patch(facecolor=key.color, edgecolor=INK, linewidth=0.4, label=key.text)


def _legend(owner: Any, keys: Sequence[Key], **place: Any) -> Any:
    entries = list(map(_entry, keys))
    legend = owner.legend(handles=entries, frameon=False, fontsize=FONT_SIZE, **_SPACING, **place)
    for text in legend.get_texts():
        text.set(**VERBATIM)
    return legend


def _add_legend(ax: Any, keys: Sequence[Key]) -> None:
    """Put a legend under the axes and their labels, where it hides nothing."""
    below = ax.xaxis.get_tightbbox() if ax.axison and ax.name != "3d" else None
    drop = max(0, ax.bbox.y0 - below.y0) / ax.figure.dpi if below else 0.1
    shift = matplotlib("transforms").ScaledTranslation(0, -drop, ax.figure.dpi_scale_trans)
    longest = max(len(key.text) for key in keys)
    fitting = int(ax.bbox.width / ax.figure.dpi * 20 / (longest + 5))
    rows = math.ceil(len(keys) / max(2 if longest < 40 else 1, min(4, fitting)))
    anchor = {"bbox_to_anchor": (0.5, 0), "bbox_transform": ax.transAxes + shift}
    legend = _legend(ax, keys, loc="upper center", ncols=math.ceil(len(keys) / rows), **anchor)
    if ax.figure.figure.get_layout_engine() is None:
        _make_room(ax, legend)


def _make_room(ax: Any, legend: Any) -> None:
    """Raise the bottom of the axes, as for a colour bar, until the legend is inside the figure."""
    paper, place = ax.figure.bbox, ax.get_position(original=True)
    missing = (paper.y0 - legend.get_window_extent().y0) / paper.height
    if 0 < missing < place.height / 2:
        ax.set_position((place.x0, place.y0 + missing, place.width, place.height - missing))


def add_figure_legend(figure: Any, keys: Sequence[Key]) -> None:
    """Put one legend under all the axes of a figure, with each text once."""
    # Markers that are all at infinity in one panel need not be so in the others.
    distinct = {key.text: key._replace(hollow=key.text == HOLLOW) for key in keys}.values()
    ordered = sorted(distinct, key=lambda k: (not isinstance(k.layer, Area | Faces), k.hollow))
    place = "outside lower center" if figure.get_constrained_layout() else "lower center"
    columns = min(5, int(figure.bbox.width / figure.dpi / 1.5))
    _legend(figure, ordered, loc=place, ncols=max(1, columns))
