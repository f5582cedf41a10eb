"""A whole scene on Matplotlib axes: frame, regions, points, labels and legend."""

from collections.abc import Sequence
from typing import Any

from tropmono.plot import canvas
from tropmono.plot.placement import Label, draw_labels
from tropmono.plot.plane import draw_plane
from tropmono.plot.scene import Labels, Marks, Scene
from tropmono.plot.space import draw_space
from tropmono.plot.style import BLUE


def draw(scene: Scene, ax: Any, labels: Labels, legend: bool) -> Any:
    """Draw a scene on the given axes or on new ones, and return them."""
    texts = _labels(scene, labels)  # First, so that a refusal leaves no half-drawn figure.
    ax = canvas.axes_for(ax, len(scene.scales))
    entries = _draw(scene, ax, texts)
    if legend:
        canvas.add_legend(ax, entries)
    return ax


def draw_panel(scene: Scene, ax: Any, labels: Labels) -> list[Any]:
    """Draw a scene that shares its legend with others, and return its entries for that legend."""
    return _draw(scene, ax, _labels(scene, labels))


def _labels(scene: Scene, labels: Labels) -> list[Label]:
    return [
        Label(scene.place(point), text, marks.marker.color, _free_side(scene, marks))
        for marks, point, text in scene.labels(labels)
    ]


def _free_side(scene: Scene, marks: Marks) -> tuple[int, ...]:
    """In the plane, the label of a region's corner points away from that region."""
    if len(scene.scales) == 3:
        return (0, 1) if marks.points is scene.solid.corners else (0, -1)
    owners = (region for region in scene.regions if region.corners is marks.points)
    return next((tuple(-sign for sign in region.signs) for region in owners), (1, 1))


def _draw(scene: Scene, ax: Any, labels: Sequence[Label]) -> list[Any]:
    canvas.name_axes(ax, scene)
    entries, edges = (draw_plane if len(scene.scales) == 2 else draw_space)(ax, scene)
    if scene.arrow:
        line = zip(*map(scene.place, scene.arrow), strict=True)
        ax.plot(*line, ":", color=BLUE.strong, linewidth=1.2, label="apex to answer", zorder=4)
    entries += canvas.draw_marks(ax, scene)
    draw_labels(ax, scene, labels, edges)
    return entries
