"""Labels on Matplotlib axes. They are placed whenever the figure is drawn, by their real sizes.

This module needs Matplotlib, so it is imported only when there are axes.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform, ScaledTranslation

from tropmono.plot import canvas, placement
from tropmono.plot.geometry import Place
from tropmono.plot.placement import Array, Spot
from tropmono.plot.sketch import Label, Sketch
from tropmono.plot.style import FONT_SIZE, LEADER_WIDTH, SHEER

_ACROSS: dict[float, Any] = {1: "left", 0: "center", -1: "right"}
_UP: dict[float, Any] = {1: "bottom", 0: "center", -1: "top"}
_BACKING = {"boxstyle": "round,pad=0.08,rounding_size=0.25", "fc": "white", "alpha": SHEER, "lw": 0}


class Tag(Text):
    """The text of a label. ``xy`` is its point, in two or three coordinates."""

    def __init__(self, label: Label) -> None:
        text, options = canvas.spelled(label.text)
        super().__init__(label.place[0], label.place[1], text, color=label.color, **options)
        self.set(fontsize=FONT_SIZE, zorder=6, clip_on=False, in_layout=False, bbox=_BACKING)
        self.xy, self.source = label.place, label
        # What the last arrangement did to it. Any other change is the user's, and stays.
        self.shrunk, self.left_out = 1.0, False

    def shrink(self, factor: float) -> None:
        """Set the type to a share of its own size."""
        self.set_fontsize(float(self.get_fontsize()) * factor / self.shrunk)
        self.shrunk = factor


class Arranger(Artist):
    """Moves the tags of a sketch to their spots just before they are drawn, and draws leaders."""

    axes: Any
    zorder = 4.5  # Leaders end under the markers.

    def __init__(self, ax: Any, sketch: Sketch, quiet: bool) -> None:
        super().__init__()
        self._sketch, self._quiet, self._noted = sketch, quiet, 0
        labels = placement.thinned(sketch.labels)
        self._dropped = placement.wanted(sketch.labels) - placement.wanted(labels)
        self._tags = [ax.add_artist(Tag(label)) for label in labels]
        self._last: tuple[Array, placement.Arrangement] | None = None
        self.leaders: list[Line2D] = []
        self.set_in_layout(False)
        ax.add_artist(self)

    def draw(self, renderer: Any) -> None:
        """Arrange the tags for the present size and view of the axes."""
        tags = [tag for tag in self._tags if tag.axes and (tag.get_visible() or tag.left_out)]
        if not tags:
            return
        # Changing an artist asks an interactive figure to draw itself again, without end.
        callbacks = [tag.stale_callback for tag in tags]
        for tag in tags:
            tag.stale_callback = None
        try:
            self._draw(tags, renderer)
        finally:
            for tag, callback in zip(tags, callbacks, strict=True):
                tag.stale_callback = callback

    def _draw(self, tags: Sequence[Tag], renderer: Any) -> None:
        ax = self.axes
        if ax.name == "3d":
            for tag, place in zip(tags, _flat(ax, [tag.xy for tag in tags]), strict=True):
                tag.set_position(place)
        anchors = _in_points(ax, ax.transData.transform([tag.get_position() for tag in tags]))
        # A point that the user has zoomed away from has no label, and misses none.
        corner = _in_points(ax, ax.bbox.p1)
        in_view = np.all((anchors > -1) & (anchors < corner + 1), axis=1)
        for tag, seen in zip(tags, in_view, strict=True):
            tag.set_visible(bool(seen))
            tag.left_out = not seen
        tags, anchors = [tag for tag in tags if not tag.left_out], anchors[in_view]
        if not tags:
            return
        spots, size, missing = self._arrangement(tags, anchors, renderer)
        for tag, spot in zip(tags, spots, strict=True):
            tag.shrink(size / FONT_SIZE)
            self._move(tag, spot)
        pairs = zip(tags, anchors, spots, strict=True)
        self.leaders = [self._leader(t, a, spot) for t, a, spot in pairs if spot and spot.leader]
        for leader in self.leaders:
            leader.draw(renderer)
        missing += self._dropped
        if missing not in (0, self._noted) and not self._quiet:
            total = placement.wanted(self._sketch.labels)
            placement.note_missing(missing, total, "make the figure larger")
        self._noted = missing

    def _leader(self, tag: Tag, anchor: Array, spot: Spot) -> Line2D:
        """It begins with a dot if its label belongs to an edge or a polygon, which have none."""
        ax, dot = self.axes, "" if any(tag.source.side) else "o"
        ends = ax.bbox.p0 + np.array([anchor, anchor + spot.offset]) * ax.figure.dpi / 72
        line = Line2D(ends[:, 0], ends[:, 1], linewidth=LEADER_WIDTH, color=tag.get_color())
        line.set(marker=dot, markersize=1.2, markevery=[0])
        line.set(figure=ax.figure, transform=IdentityTransform())
        return line

    def _arrangement(
        self, tags: Sequence[Tag], anchors: Array, renderer: Any
    ) -> placement.Arrangement:
        ax = self.axes

        def measure(size: float) -> Array:
            for tag in tags:
                tag.shrink(size / FONT_SIZE)
            return np.array([t.get_window_extent(renderer).size for t in tags]) * 72 / ax.figure.dpi

        frame = np.concatenate([(0, 0), _in_points(ax, ax.bbox.p1)])
        extents = (text.get_window_extent(renderer).get_points() for text in self._other_texts())
        blocked = [_in_points(ax, corners).ravel() for corners in extents]
        state = np.concatenate([frame, anchors.ravel(), measure(FONT_SIZE).ravel(), *blocked])
        last = self._last
        if not last or last[0].shape != state.shape or np.abs(last[0] - state).max() > 0.2:
            room = placement.room_in(self._sketch, partial(_on_paper, ax), frame, blocked)
            last = state, placement.arrange([tag.source for tag in tags], anchors, measure, room)
        self._last = last
        return last[1]

    def _other_texts(self) -> list[Any]:
        """What else is written inside the axes. Tags that are yet to be placed give way to ours."""
        ax, later = self.axes, self.axes.artists[list(self.axes.artists).index(self) :]
        moving = {tag for one in later if isinstance(one, Arranger) for tag in one._tags}
        # A text in space does not know its box on the paper.
        texts = [t for t in ax.texts if t not in moving and not hasattr(t, "get_position_3d")]
        if ax.name == "3d":
            for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
                texts += [axis.label, *(tick.label1 for tick in axis.get_major_ticks())]
        return [text for text in [*texts, ax.get_legend()] if text and text.get_visible()]

    def _move(self, tag: Tag, spot: Spot | None) -> None:
        tag.set_visible(spot is not None)
        tag.left_out = spot is None
        if spot is not None:
            x, y = np.add(spot.offset, np.multiply(spot.side, placement.PADDING)) / 72
            shift = ScaledTranslation(x, y, self.axes.figure.dpi_scale_trans)
            tag.set_transform(self.axes.transData + shift)
            tag.set(ha=_ACROSS[spot.side[0]], va=_UP[spot.side[1]])
            if backing := tag.get_bbox_patch():
                backing.set(visible=spot.backing is not None, facecolor=spot.backing)
                backing.set_alpha(SHEER if self._sketch.backed else 1)


def _flat(ax: Any, places: Sequence[Place]) -> Array:
    """Places in the two coordinates that the axes draw in."""
    array = np.array(places, float)
    if ax.name != "3d":
        return array
    projected = np.column_stack([array, np.ones(len(array))]) @ ax.get_proj().T
    return projected[:, :2] / projected[:, 3:]


def _on_paper(ax: Any, places: Sequence[Place]) -> Array:
    return _in_points(ax, ax.transData.transform(_flat(ax, places)))


def _in_points(ax: Any, pixels: Array) -> Array:
    """Pixels of the figure as points from the lower left corner of the axes."""
    return (pixels - ax.bbox.p0) * 72 / ax.figure.dpi
