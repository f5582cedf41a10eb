"""Points of any dimension in parallel coordinates."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tropmono.plot import canvas
from tropmono.plot.scales import Scale
from tropmono.plot.scene import axis_name, scales_for
from tropmono.plot.style import FONT_SIZE, INK, line_width, marker_diameter
from tropmono.tropical.values import Point

_MOST_MARKED = 60


def draw_parallel(
    ax: Any,
    points: Sequence[Point],
    names: Sequence[str],
    downwards: Sequence[int],
    title: str,
    ranks: bool,
) -> Any:
    """Draw axis j upright at x = j, from height 0 to 1, and each point as a line across them.

    ``downwards[j]`` is 1 if the values on axis j grow downwards, and -1 if they grow upwards.
    Lines are coloured by their height on the first axis, so that the eye can follow them.
    """
    d, scales = len(names), scales_for(points, len(names), ranks)
    ax = canvas.axes_for(ax, 2, (min(16, max(4, 1.4 * d + 0.6)), 4.2))
    heights = np.empty((len(points), d))
    for j, (scale, sign) in enumerate(zip(scales, downwards, strict=True)):
        heights[:, j] = _height(np.array([scale.place(point[j]) for point in points]), scale, sign)
        _draw_axis(ax, j, scale, sign)
    if points:
        _draw_lines(ax, heights)
    ax.set(xlim=(-0.5, d - 0.5), ylim=(0, 1), yticks=[], frame_on=False)
    texts = [axis_name(name, scale) for name, scale in zip(names, scales, strict=True)]
    ax.set_xticks(range(d), texts, fontsize=FONT_SIZE + 1, **canvas.VERBATIM)
    ax.tick_params(length=0)
    ax.set_ylabel("better →", fontsize=FONT_SIZE)
    canvas.set_title(ax, title)
    return ax


def _height(place: Any, scale: Scale, sign: int) -> Any:
    return (place - scale.end(sign)) / (scale.end(-sign) - scale.end(sign))


def _draw_axis(ax: Any, j: int, scale: Scale, sign: int) -> None:
    ticks = scale.ticks()
    heights = [_height(place, scale, sign) for place, _ in ticks]
    ax.vlines(j, 0, 1, color=INK, linewidth=0.9, zorder=3)
    ax.plot([j] * len(heights), heights, "_", color=INK, markersize=5, zorder=3)
    for height, (_, text) in zip(heights, ticks, strict=True):
        ax.annotate(
            text,
            (j, height),
            xytext=(-6, 0),
            textcoords="offset points",
            ha="right",
            va="center",
            fontsize=FONT_SIZE - 1,
            bbox=canvas.BACKING,
            **canvas.VERBATIM,
        )


def _draw_lines(ax: Any, heights: Any) -> None:
    count, d = heights.shape
    colors = canvas.matplotlib("pyplot").get_cmap("viridis")(0.9 * (1 - heights[:, 0]))
    across = np.broadcast_to(np.arange(d), heights.shape)
    lines = canvas.matplotlib("collections").LineCollection(
        np.stack([across, heights], axis=-1),
        colors=colors,
        linewidths=max(0.3, 1.4 * line_width(count)),
        alpha=max(0.15, line_width(count) ** 0.5),
        label="points",
    )
    ax.add_collection(lines, autolim=False)
    if count <= _MOST_MARKED:
        size = (0.7 * marker_diameter(count)) ** 2
        ax.scatter(across.ravel(), heights.ravel(), size, colors.repeat(d, axis=0), zorder=4)
