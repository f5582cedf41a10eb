"""Labels beside their points, each on the side where it covers least."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono.plot.canvas import VERBATIM, matplotlib
from tropmono.plot.geometry import Place
from tropmono.plot.style import FONT_SIZE

_SIDES = [side for side in product((1, -1, 0), repeat=2) if any(side)]
_ACROSS = {1: "left", 0: "center", -1: "right"}
_UP = {1: "bottom", 0: "center", -1: "top"}
# In points: the gap between a point and its label, and the room that a character takes.
_GAP, _CHARACTER = 4.5, np.array([0.53, 1.15]) * FONT_SIZE


class Label(NamedTuple):
    """A text for a place, and the side on which it would rather be."""

    place: Place
    text: str
    color: str
    side: tuple[int, ...]


def draw_labels(ax: Any, labels: Sequence[Label], obstacles: Sequence[Sequence[Place]]) -> None:
    """Write the labels clear of each other and of the obstacles, which are points or segments."""
    if not labels:
        return
    ax.apply_aspect()
    frame = ax.bbox.extents * 72 / ax.figure.dpi
    shadows = [_on_paper(ax, obstacle) for obstacle in obstacles]
    taken = np.array([[*(ends.min(axis=0) - 2.5), *(ends.max(axis=0) + 2.5)] for ends in shadows])
    halo = [matplotlib("patheffects").withStroke(linewidth=2, foreground="white", alpha=0.8)]
    for label in labels:
        anchor = _on_paper(ax, [label.place])[0]
        boxes = {side: _box(anchor, side, len(label.text)) for side in _SIDES}
        costs = {side: _cost(box, taken, frame) for side, box in boxes.items()}
        side = min(_SIDES, key=lambda s: (round(costs[s]), -np.dot(s, label.side)))
        taken = np.vstack([taken, boxes[side]])
        x, y = _offset(side) / 72
        shift = matplotlib("transforms").ScaledTranslation(x, y, ax.figure.dpi_scale_trans)
        ax.text(
            *label.place,
            label.text,
            transform=ax.transData + shift,
            ha=_ACROSS[side[0]],
            va=_UP[side[1]],
            color=label.color,
            fontsize=FONT_SIZE,
            path_effects=halo,
            zorder=6,
            **VERBATIM,
        )


def _on_paper(ax: Any, places: Sequence[Place]) -> NDArray[Any]:
    """Where places appear in the figure, in points."""
    array = np.array(places, float)
    if ax.name == "3d":
        projected = np.column_stack([array, np.ones(len(array))]) @ ax.get_proj().T
        array = projected[:, :2] / projected[:, 3:]
    return ax.transData.transform(array) * 72 / ax.figure.dpi


def _offset(side: tuple[int, ...]) -> NDArray[Any]:
    return np.array(side) * (_GAP if all(side) else 1.5 * _GAP)


def _box(anchor: NDArray[Any], side: tuple[int, ...], length: int) -> NDArray[Any]:
    half = _CHARACTER * (length, 1) / 2
    middle = anchor + _offset(side) + half * side
    return np.concatenate([middle - half, middle + half])


def _cost(box: NDArray[Any], taken: NDArray[Any], frame: NDArray[Any]) -> float:
    """The area in which a box covers something or leaves the frame."""
    outside = _overlap(box, box) - _overlap(box, frame)
    return 2 * _overlap(box, taken) + outside


def _overlap(box: NDArray[Any], others: NDArray[Any]) -> float:
    sides = np.minimum(box[2:], others[..., 2:]) - np.maximum(box[:2], others[..., :2])
    return float(sides.clip(0).prod(axis=-1).sum())
