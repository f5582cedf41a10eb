"""A scene with three coordinates, drawn by Matplotlib.

Matplotlib has no depth buffer. The solid is therefore shown in parallel projection from the octant
that it faces, where none of its faces, edges and corners hides another.
"""

from collections.abc import Sequence
from typing import Any

from tropmono._runtime.extras import require
from tropmono.plot import canvas, geometry
from tropmono.plot.geometry import Face, Segment
from tropmono.plot.scene import CUT, Scene
from tropmono.plot.style import GREY, INK, Hue, line_width

# Off the diagonal, on which the corners of a symmetric staircase would line up.
_ELEVATION, _AZIMUTH = 27, 38
_SMALL_INCHES = 3.5


def draw_space(ax: Any, scene: Scene) -> tuple[list[Any], list[Segment]]:
    """Draw the frame and the solid; return their entries for the legend, and the solid's edges."""
    _set_view(ax, scene)
    faces, cuts = scene.surface(scene.solid)
    solid, width = scene.solid, line_width(scene.count())
    _draw_faces(ax, cuts, GREY, CUT)
    _draw_faces(ax, faces, solid.hue, solid.name)
    if scene.shows_lattice():
        _draw_lines(ax, geometry.lattice_lines(faces), "lattice", solid.hue.strong, 0.3)
    _draw_lines(ax, geometry.creases(cuts), "edges of the cut", GREY.strong, 0.6 * width)
    edges = geometry.creases(faces)
    _draw_lines(ax, edges, "edges", INK, width)
    entries = [canvas.area_entry(solid.hue.shades[1], solid.name)] * bool(faces or cuts)
    entries += [canvas.area_entry(GREY.shades[1], CUT)] * bool(cuts)
    if veil := scene.veil:
        outline = geometry.creases(scene.surface(veil)[0])
        _draw_lines(ax, outline, veil.name, veil.hue.strong, 0.7 * width)
        entries.append(canvas.line_entry(veil.hue.strong, veil.name))
    return entries, edges


def _set_view(ax: Any, scene: Scene) -> None:
    ax.computed_zorder = False
    ax.set_proj_type("ortho")
    ax.view_init(_ELEVATION, _AZIMUTH)
    ax.mouse_init(rotate_btn=[])
    ax.grid(False)
    ax.set_box_aspect(scene.proportions() or (1, 1, 1), zoom=0.92)
    pad = -3 if ax.bbox.width < _SMALL_INCHES * ax.figure.dpi else 0
    for letter, scale, sign in zip("xyz", scene.scales, scene.solid.signs, strict=True):
        # Each axis runs from the inside of the solid towards the viewer.
        getattr(ax, f"set_{letter}lim")(scale.end(sign), scale.end(-sign))
        axis = getattr(ax, f"{letter}axis")
        axis.set_pane_color("#fafbfc")
        axis.pane.set_edgecolor(GREY.shades[0])
        axis.line.set(color=GREY.strong, linewidth=0.7)
        axis.set_rotate_label(len(axis.get_label_text()) > 4)
        # Tick labels are centred, so long ones on the upright axis would reach behind the solid.
        shift = 2.2 * max(0, _longest_tick(axis) - 2) if letter == "z" else 0
        axis.set_tick_params(pad=pad + shift, color=GREY.strong)
        axis.labelpad = 2 * pad + shift + 2 * _longest_tick(axis) - 2


def _longest_tick(axis: Any) -> int:
    return max((len(label.get_text()) for label in axis.get_ticklabels()), default=0)


def _draw_faces(ax: Any, faces: Sequence[Face], hue: Hue, name: str) -> None:
    if faces:
        colors = [hue.shades[face.axis] for face in faces]
        # An edge in the colour of its face closes the seams that antialiasing would leave.
        polygons = require("mpl_toolkits.mplot3d.art3d", "plot").Poly3DCollection(
            [face.corners() for face in faces],
            facecolors=colors,
            edgecolors=colors,
            linewidths=0.3,
            label=name,
            zorder=2,
        )
        ax.add_collection(polygons, autolim=False)


def _draw_lines(ax: Any, lines: Sequence[Segment], name: str, color: str, width: float) -> None:
    if lines:
        collection = require("mpl_toolkits.mplot3d.art3d", "plot").Line3DCollection(
            lines, colors=color, linewidths=width, capstyle="round", label=name, zorder=3
        )
        ax.add_collection(collection, autolim=False)
