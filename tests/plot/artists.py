"""Reading back what has been drawn."""

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.path import Path

from tropmono import INF


def artist(ax, name):
    (found,) = [child for child in ax.get_children() if child.get_label() == name]
    return found


def has(ax, name):
    return any(child.get_label() == name for child in ax.get_children())


def limits(ax):
    return [sorted(getattr(ax, f"get_{letter}lim")()) for letter in "xyz"[: 2 + (ax.name == "3d")]]


def with_infinities(ax, place):
    """A place on the frame stands for a point at infinity."""
    ends = zip(place, limits(ax), strict=True)
    return tuple(-INF if x == low else INF if x == high else float(x) for x, (low, high) in ends)


def places(ax, name):
    if not has(ax, name):
        return []
    markers = artist(ax, name)
    table = np.transpose(markers._offsets3d) if ax.name == "3d" else markers.get_offsets()
    return [tuple(row) for row in table.tolist()]


def points(ax, name):
    return [with_infinities(ax, place) for place in places(ax, name)]


def covers(ax, name, place):
    return has(ax, name) and Path(artist(ax, name).get_xy()).contains_point(place)


def texts(ax):
    return [text.get_text() for text in ax.texts]


def ticks(axis):
    labels = [label.get_text() for label in axis.get_ticklabels()]
    return dict(zip(labels, axis.get_ticklocs(), strict=True))


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def colors_at(ax, spots):
    """The colours of the rendered pixels at which places in space appear."""
    ax.figure.canvas.draw()
    image = np.asarray(ax.figure.canvas.buffer_rgba())[::-1]
    projected = np.column_stack([spots, np.ones(len(spots))]) @ ax.get_proj().T
    pixels = ax.transData.transform(projected[:, :2] / projected[:, 3:]).astype(int)
    return [to_hex(image[y, x] / 255) for x, y in pixels]


def towards_the_eye(ax):
    """The direction in space that the projection shrinks to a point and that lessens the depth."""
    return np.linalg.solve(ax.get_proj()[:3, :3], (0, 0, -1))
