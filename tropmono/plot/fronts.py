"""A front: with its staircase, faces or pieces for two or three objectives, or on parallel axes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from tropmono._runtime.messages import shown
from tropmono.arrays.rows import listing
from tropmono.arrays.values import Point, is_finite
from tropmono.cones import MonomialCone
from tropmono.errors import InputError
from tropmono.pareto import Front
from tropmono.pareto.showing import front_frame
from tropmono.plot import canvas
from tropmono.plot.continuous import linear_sketch, mixed_sketch
from tropmono.plot.lettering import coordinates_text, joined, name_text, shortened
from tropmono.plot.painting import draw_scene, write_labels
from tropmono.plot.scales import Scale, linear_scales
from tropmono.plot.scene import (
    Labels,
    Marks,
    Region,
    Scene,
    axis_name,
    point_labels,
    require_drawable,
    require_kind,
    scales_for,
)
from tropmono.plot.sketch import Label, Sketch, lines
from tropmono.plot.style import (
    APEX,
    BLUE,
    FONT_SIZE,
    GENERATOR,
    GREEN,
    INK,
    RED,
    Marker,
    line_width,
    marker_diameter,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = "nondominated points"
_LINES_ARE = {"linear": ["the lines are vertices"], "mixed": ["the lines are corners of pieces"]}
_MOST_MARKED = 60
# The share of the colour map that is used: its last yellows are too pale for thin lines.
_DARK_SHARE = 0.9


def front(
    front: Front,
    ax: "Axes | None" = None,
    *,
    labels: Labels | str = None,
    legend: bool = True,
    ranks: bool = False,
    parallel: bool | None = None,
) -> "Axes":
    """Draw nondominated points, in the problem's own senses, with all that they dominate.

    For three objectives the dominated set is a solid, and each axis runs towards its better values.
    A partial front shows the apices of its open regions and, in the plane, where missing points
    can still lie. A front with a tolerance shows the enclosure of the true front.

    A linear front shows its faces, and a mixed one its pieces, with a colour for each integer part,
    hollow open ends and dashed open edges. Both are drawn to scale, and refuse ``ranks``. Under an
    ``ordering`` a discrete front shows only its points.

    Parameters
    ----------
    front : Front
        A result of ``nondominated_set``.
    ax, labels, legend, ranks
        As for ``plot.cone``. ``labels`` may also be the name of a column of ``front.to_frame()``.
    parallel : bool, optional
        Draw each point as a line across one axis for each objective, with the best values on top.
        That is the default for other than two or three objectives. The legend is then a colour
        bar, and lines have labels only on request.

    Examples
    --------
    >>> from tropmono import nondominated_set
    >>> ax = front(nondominated_set([(0, 0), (-3, 2), (1, 1)]))
    >>> [text.get_text() for text in ax.texts]
    ['(−3, 2)', '(0, 0)']
    """
    require_kind(front, Front, "front")
    spatial = front.dimension in (2, 3)
    if parallel or (parallel is None and not spatial):
        return _draw_parallel(front, ax, _line_labels(front, labels), legend, ranks)
    if not spatial:
        raise InputError(f"a front with {front.dimension} objectives needs parallel=True")
    scene, labels = labelled_scene(front, labels, ranks)
    return draw_scene(scene, ax, labels, legend)


def labelled_scene(front: Front, labels: Labels | str, ranks: bool) -> tuple[Scene, Labels]:
    """The scene of a front, and the option ``labels`` as it applies to that scene."""
    scene = front_scene(front, ranks)
    if isinstance(labels, str):
        points, *others = scene.marks
        marks = [replace(points, text=_column(front, labels).__getitem__)]
        return replace(scene, marks=marks + [replace(other, text=None) for other in others]), True
    # With a tolerance the points only stand for the front, and their digits say little.
    return scene, False if labels is None and not front.exact else labels


def _column(front: Front, name: str) -> dict[Point, str]:
    """The entry of each point in a column of the front's frame, or in its index."""
    frame = front_frame(front)
    frame = frame if name in frame else frame.reset_index()
    if list(frame).count(name) != 1:
        known = listing(list(frame), shown, most=30, room=600)
        raise InputError(f"labels must name one column of {known}, not {shown(name)}")
    return dict(zip(front.points, map(shortened, map(str, frame[name])), strict=True))


def front_scene(front: Front, ranks: bool) -> Scene:
    """The dominated set of a front with two or three objectives, and what is not yet settled."""
    require_drawable(len(front.points), "points")
    if front.kind != "discrete" or front.ordering:
        return _scene_without_staircase(front, ranks)
    points, apices = list(front.points), list(front.open_regions) * (front.error is None)
    dominated = Region(points, _worse(front), GREEN, "dominated", outlined=True)
    outer = _outer_region(front)
    regions = [outer, dominated] if outer else [dominated]
    corners = [corner for region in regions for corner in region.corners] + apices
    return Scene(
        names=_axis_names(front),
        scales=scales_for(corners, front.dimension, ranks),
        regions=regions,
        solid=dominated,
        marks=[
            Marks(points, GENERATOR, _POINTS if front.exact else "points found"),
            Marks(apices, APEX, "apices of open regions"),
        ],
        veil=None if front.exact else outer,
        one_unit=False,
        title=_title(front),
    )


def _scene_without_staircase(front: Front, ranks: bool) -> Scene:
    """The faces of a linear front, the pieces of a mixed one, or just the points of another."""
    if not (discrete := front.kind == "discrete") and ranks:
        raise InputError("ranks=True would bend the faces of a continuous front; leave it out")
    points, d = list(front.points), front.dimension
    limits = sorted({piece.corners[i] for piece in front.pieces for i in piece.open_corners})
    columns = list(zip(*points, *limits, strict=True)) or [()] * d
    levels = [tuple(sorted(filter(is_finite, set(column)))) or (0,) for column in columns]
    share = Fraction(9 if front.directions else 3, 22)
    margins = [share * (x[-1] - x[0]) or Fraction(4, 5) for x in levels]
    ends: list[Point] = [(x[0] - m, x[-1] + m) for x, m in zip(levels, margins, strict=True)]
    scales = scales_for(points, d, ranks) if discrete else linear_scales(ends, levels)
    marks = [Marks(points, GENERATOR, "vertices" if front.kind == "linear" else _POINTS)]
    if front.pieces:
        marks = [Marks(z, Marker("o", INK), "corners", dotted=False) for z in (points, limits)]
    better = Region(points, _worse(front), GREEN, "dominated")  # It turns the view and the labels.
    scene = Scene(_axis_names(front), scales, [better], better, marks, one_unit=False)
    body = mixed_sketch(front, scene) if front.pieces else Sketch([])
    if front.kind == "linear" and points:
        body = linear_sketch(front, scene, ends)
    return replace(scene, body=body, title=_title(front))


def _axis_names(front: Front) -> list[str]:
    objectives = zip(front.names, front.senses, strict=True)
    return [joined(name_text(name), f" ({sense})") for name, sense in objectives]


def _worse(front: Front) -> tuple[int, ...]:
    """For each objective, the direction in which it gets worse."""
    return tuple(1 if sense == "min" else -1 for sense in front.senses)


def _outer_region(front: Front) -> Region | None:
    """A region that holds every outcome, unless that is just the dominated set."""
    if front.exact and (front.complete or front.dimension == 3):
        return None
    corners = _in_own_senses(front.enclosure()[1], front)
    if front.complete or front.error is not None:
        return Region(corners, _worse(front), BLUE, "enclosure of the true front")
    return Region(corners, _worse(front), RED, "not yet searched")


def _in_own_senses(cone: MonomialCone, front: Front) -> list[Point]:
    """The generators of one of the front's cones, which negate coordinates if senses are mixed."""
    signs = _worse(front) if len(set(front.senses)) > 1 else (1,) * front.dimension
    return [tuple(sign * x for sign, x in zip(signs, g, strict=True)) for g in cone.generators]


def _title(front: Front, *remarks: str) -> str:
    """Whatever a reader must know so as not to take the picture for the whole exact front."""
    warnings = [*remarks, *["under an ordering"] * bool(front.ordering)]
    if front.status != "complete":
        is_plain = front.complete or front.status == "representatives"
        warnings.append(front.status if is_plain else f"incomplete ({front.status})")
    if front.eps is not None:
        warnings.append(joined("within " * front.complete, "ε = ", coordinates_text(front.eps)))
    if front.assumed_bounds:
        warnings.append("within assumed bounds")
    return joined(*[part for warning in warnings for part in (", ", warning)][1:])


def _line_labels(front: Front, labels: Labels | str) -> dict[Point, str]:
    """In parallel coordinates a point has a label only on request."""
    require_drawable(len(front.points), "points")
    if isinstance(labels, str):
        return _column(front, labels)
    asked = point_labels(
        [Marks(front.points, GENERATOR, _POINTS)], False if labels is None else labels
    )
    return {point: text for _, point, text, named in asked if named or labels is True}


def _draw_parallel(
    front: Front, ax: Any, texts: Mapping[Point, str], legend: bool, ranks: bool
) -> Any:
    """Draw axis j upright at x = j, from height 0 to 1, and each point as a line across them.

    The best values are on top. Lines are coloured by their height on the first axis, so that the
    eye can follow them, and those with ``texts`` are labelled at their right ends.
    """
    points, names, d = front.points, list(map(name_text, front.names)), front.dimension
    scales, signs = scales_for(points, d, ranks), _worse(front)
    margin = 0.4 + 0.075 * max(map(len, texts.values())) if texts else 0  # In inches.
    spacing = min(1.7, max(1.3, 0.11 * max(map(len, names))))
    ax = canvas.axes_for(ax, 2, (min(16, max(4, spacing * d + 0.4) + 0.8 * legend + margin), 4.2))
    heights = np.empty((len(points), d))
    for j, (scale, sign) in enumerate(zip(scales, signs, strict=True)):
        heights[:, j] = _height(np.array([scale.place(point[j]) for point in points]), scale, sign)
    most = max(2, min(12, int(ax.bbox.height * 72 / ax.figure.dpi / FONT_SIZE / 2.5)))
    ticks = [
        [(_height(place, scale, sign), text) for place, text in scale.ticks(most)]
        for scale, sign in zip(scales, signs, strict=True)
    ]
    if points:
        colored = _draw_lines(ax, heights)
        if legend:
            _draw_key(ax, colored, f"colour: {axis_name(names[0], scales[0])}", ticks[0])
    share = min(0.5, margin * ax.figure.dpi / ax.bbox.width)
    right = max(d - 0.7, (d - 0.5) / (1 - share) - 0.5)
    ax.set(xlim=(-0.5, right), ylim=(0, 1), yticks=[], frame_on=False)
    ax.set_ylabel("better →", fontsize=FONT_SIZE, **canvas.VERBATIM)
    _name_axes(ax, list(map(axis_name, names, scales)), front.senses)
    _draw_axes(ax, ticks)
    last = dict(zip(points, heights[:, -1], strict=True))
    ends = [Label((d - 1, last[point]), text, INK, (1, 0)) for point, text in texts.items()]
    # Labels keep off the lines, and so off the whole strip between the axes.
    strip = lines("", [((0, y), (d - 1, y)) for y in np.linspace(0, 1, 150)], INK, 0)
    write_labels(ax, Sketch([strip], ends))
    canvas.set_title(ax, _title(front, *_LINES_ARE.get(front.kind, ())))
    return ax


def _height(place: Any, scale: Scale, sign: int) -> Any:
    return (place - scale.end(sign)) / (scale.end(-sign) - scale.end(sign))


def _name_axes(ax: Any, names: Sequence[str], senses: Sequence[str]) -> None:
    """Write the names under the axes: level if they have room, and else slanted or upright."""
    left, right = ax.get_xlim()
    spacing = ax.bbox.width * 72 / ax.figure.dpi / (right - left) / (FONT_SIZE + 1)  # In ems.
    folded = [canvas.wrapped(name, max(5, int(spacing / 0.62))).split("\n") for name in names]
    level = all(len(own) <= 4 and 0.62 * max(5, *map(len, own)) <= spacing for own in folded)
    slant = {"rotation": 40 if spacing > 2.2 else 90, "ha": "right", "rotation_mode": "anchor"}
    pairs = zip(folded, senses, strict=True)
    texts = [("\n" if level else " ").join([*own, f"({sense})"]) for own, sense in pairs]
    options = {**canvas.VERBATIM, **({} if level else slant)}
    ax.set_xticks(range(len(names)), texts, fontsize=FONT_SIZE + 1, **options)
    ax.tick_params(length=0)


def _draw_axes(ax: Any, ticks: Sequence[Sequence[tuple[float, str]]]) -> None:
    values = [
        Label((j, height), text, INK, (-1, 0), fixed=True)
        for j, column in enumerate(ticks)
        for height, text in column
    ]
    ax.vlines(range(len(ticks)), 0, 1, color=INK, linewidth=0.9, zorder=3)
    ax.plot(*np.transpose([v.place for v in values]), "_", color=INK, markersize=5, zorder=3)
    write_labels(ax, Sketch([], values, backed=True), quiet=True)


def _draw_lines(ax: Any, heights: Any) -> Any:
    """Draw the points, and return the map from the first height to their colours."""
    count, d = heights.shape
    colors = canvas.matplotlib("colors")
    shades = canvas.matplotlib("pyplot").get_cmap("viridis")(np.linspace(_DARK_SHARE, 0, 256))
    colored = canvas.matplotlib("cm").ScalarMappable(
        colors.Normalize(0, 1), colors.ListedColormap(shades)
    )
    own = colored.to_rgba(heights[:, 0])
    across = np.broadcast_to(np.arange(d), heights.shape)
    collection = canvas.matplotlib("collections").LineCollection(
        np.stack([across, heights], axis=-1),
        colors=own,
        linewidths=max(0.3, 1.4 * line_width(count)),
        alpha=max(0.15, line_width(count) ** 0.5),
        label="points",
    )
    ax.add_collection(collection, autolim=False)
    if count <= _MOST_MARKED:
        size = (0.7 * marker_diameter(count)) ** 2
        ax.scatter(across.ravel(), heights.ravel(), size, own.repeat(d, axis=0), zorder=4)
    return colored


def _draw_key(ax: Any, colored: Any, name: str, ticks: Sequence[tuple[float, str]]) -> None:
    """A colour bar beside the axes, with the ticks of the first of them."""
    bar = ax.figure.colorbar(colored, ax=ax, aspect=35, pad=0.02)
    values = [str(text) for _, text in ticks]
    style = {**canvas.VERBATIM, "fontsize": FONT_SIZE}
    bar.set_ticks([height for height, _ in ticks], labels=values, **style)
    bar.set_label(canvas.wrapped(name, 28), **style)
    bar.outline.set_linewidth(0.4)
