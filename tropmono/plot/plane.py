"""A scene with two coordinates, drawn by Matplotlib."""

from itertools import pairwise, product
from typing import Any

from tropmono.plot import canvas, geometry
from tropmono.plot.geometry import Segment
from tropmono.plot.scene import Region, Scene
from tropmono.plot.style import GREY, INK, line_width


def draw_plane(ax: Any, scene: Scene) -> tuple[list[Any], list[Segment]]:
    """Draw the frame and the regions; return their entries for the legend, and their borders."""
    horizontal, vertical = scene.scales
    ax.set(xlim=(horizontal.low, horizontal.high), ylim=(vertical.low, vertical.high))
    if scene.proportions():
        ax.set_aspect("equal")
    for spine in ax.spines.values():  # Dashed as in the paper, since the frame lies at infinity.
        spine.set(color=GREY.strong, linestyle=(0, (4, 3)), linewidth=0.7)
    ax.tick_params(color=GREY.strong)
    entries, borders = [], []
    for region in scene.regions:
        if region.corners:
            borders += _draw_region(ax, scene, region)
            entries.append(canvas.area_entry(region.hue.pale, region.name))
    if scene.shows_lattice():
        entries += _draw_standard_monomials(ax, scene)
    return entries, borders


def _draw_region(ax: Any, scene: Scene, region: Region) -> list[Segment]:
    origin = scene.corner(region.signs)
    steps = geometry.staircase(map(scene.place, region.corners), origin)
    outline = zip(origin, *steps, strict=True)
    ax.fill(*outline, color=region.hue.pale, linewidth=0, label=region.name)
    if not region.outlined:
        return []
    border = [segment for segment in pairwise(steps) if not _on_frame(scene, segment)]
    lines = canvas.matplotlib("collections").LineCollection(
        border,
        colors=INK,
        linewidths=max(0.6, 1.7 * line_width(scene.count())),
        capstyle="projecting",
        label="border",
        zorder=3,
    )
    ax.add_collection(lines, autolim=False)
    return border


def _on_frame(scene: Scene, segment: Segment) -> bool:
    ends = zip(scene.scales, *segment, strict=True)
    return any(a == b and a in (scale.low, scale.high) for scale, a, b in ends)


def _draw_standard_monomials(ax: Any, scene: Scene) -> list[Any]:
    """A dot for each monomial below an apex, which is to say outside the ideal."""
    apices = [scene.place(apex) for apex in scene.solid.corners]
    lattice = product(*(range(int(scale.high)) for scale in scene.scales))
    dots = [(i, j) for i, j in lattice if any(i < a and j < b for a, b in apices)]
    if not dots:
        return []
    size = min(3.5, 60 / max(scale.high for scale in scene.scales))
    style = {"color": GREY.strong, "markersize": size, "label": "standard monomials"}
    return ax.plot(*zip(*dots, strict=True), "o", clip_on=False, zorder=4, **style)
