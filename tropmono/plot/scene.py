"""Regions and points in exact coordinates, and the layers of the sketch that shows them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, TypeAlias

from tropmono._runtime.messages import shown
from tropmono.arrays.values import Point, as_point, is_finite
from tropmono.errors import InputError, LimitError
from tropmono.plot import geometry
from tropmono.plot.geometry import Face, Place, Segment
from tropmono.plot.lettering import coordinates_text, joined, name_text
from tropmono.plot.scales import Scale, scale_for
from tropmono.plot.sketch import (
    Area,
    Dots,
    Faces,
    Key,
    Label,
    Lattice,
    Layer,
    Lines,
    Sketch,
    dot_keys,
    lines,
)
from tropmono.plot.style import GREY, INK, Hue, Marker, line_width

Labels: TypeAlias = bool | Mapping[Any, str] | None

CUT = "cut at infinity"

MOST_POINTS = 100_000
_MOST_LABELS = 14
_MOST_LATTICE_STEPS = 40


@dataclass(frozen=True)
class Region:
    """The union of the orthants that open from the ``corners`` in the direction ``signs``."""

    corners: Sequence[Point]
    signs: tuple[int, ...]
    hue: Hue
    name: str
    outlined: bool = False


@dataclass(frozen=True)
class Marks:
    """Points of one kind. ``text`` gives the label of each; without it they have none."""

    points: Sequence[Point]
    marker: Marker
    name: str
    text: Callable[[Point], str] | None = coordinates_text
    dotted: bool = True  # Or else their markers are in the body of the scene.


@dataclass(frozen=True)
class Scene:
    """Regions and points on named axes, both in the order in which they are painted.

    The ``regions`` are for the plane. In space one sees the ``solid``, and the edges of a ``veil``
    around it. ``one_unit`` tells that lengths on different axes can be compared, and ``monomials``
    that the coordinates are exponents. A ``body`` is drawn in the place of all regions.
    """

    names: Sequence[str]
    scales: Sequence[Scale]
    regions: Sequence[Region]
    solid: Region
    marks: Sequence[Marks]
    veil: Region | None = None
    arrow: tuple[Point, Point] | None = None
    one_unit: bool = True
    title: str = ""
    monomials: bool = False
    body: Sketch | None = None

    def place(self, point: Point) -> Place:
        """Where a point is drawn."""
        return tuple(scale.place(x) for scale, x in zip(self.scales, point, strict=True))

    def corner(self, signs: Sequence[int]) -> Place:
        """The corner of the frame in a direction."""
        return tuple(scale.end(sign) for scale, sign in zip(self.scales, signs, strict=True))

    def axis_names(self) -> list[str]:
        """What is written beside the axes."""
        return list(map(axis_name, self.names, self.scales))

    def count(self) -> int:
        """The number of points."""
        return sum(len(marks.points) for marks in self.marks)

    def shows_lattice(self) -> bool:
        """Whether single monomials are large enough to be drawn."""
        small = (scale.whole and scale.high <= _MOST_LATTICE_STEPS for scale in self.scales)
        return self.monomials and all(small)

    def proportions(self) -> list[float] | None:
        """The lengths of the axes, if one unit for all leaves none of them too short."""
        lengths = [scale.high - scale.low for scale in self.scales]
        plain = self.one_unit and all(s.places is None or s.window for s in self.scales)
        return lengths if plain and max(lengths) <= 2.5 * min(lengths) else None

    def surface(self, region: Region) -> tuple[list[Face], list[Face]]:
        """The faces of a region in space, and those at which the frame cuts it off."""
        outwards = [-sign for sign in region.signs]
        faces = geometry.faces(map(self.place, region.corners), self.corner(region.signs), outwards)
        far = self.corner(outwards)
        return (
            [face for face in faces if face.start[face.axis] != far[face.axis]],
            [face for face in faces if face.start[face.axis] == far[face.axis]],
        )


def point_labels(marks: Sequence[Marks], labels: Labels) -> list[tuple[Marks, Point, str, bool]]:
    """The points that the option ``labels`` asks for, their texts, and whether they have names."""
    names = _point_names(labels)
    every = [(m, point, m.text) for m in marks if m.text for point in m.points]
    if strangers := names.keys() - {point for _, point, _ in every}:
        raise InputError(f"labels names {shown(min(strangers))}, which is not in the picture")
    label_all = is_labelled(labels if isinstance(labels, bool) else None, len(every))
    return [
        (m, point, joined(names[point], " = ", text(point)), True)
        if point in names
        else (m, point, text(point), False)
        for m, point, text in every
        if label_all or point in names
    ]


def is_labelled(labels: bool | None, count: int, most: int = _MOST_LABELS) -> bool:
    """Whether so many points get labels: as the user says, or else if they are few."""
    if labels not in (None, True, False):
        raise InputError(f"labels must be True, False or None, not {shown(labels)}")
    return count <= most if labels is None else bool(labels)


def _point_names(labels: Labels) -> dict[Point, str]:
    if labels is None or isinstance(labels, bool):
        return {}
    if not isinstance(labels, Mapping):
        raise InputError(f"labels must be True, False, None or a dict, not {shown(labels)}")
    return {as_point(p, "a key of labels"): name_text(str(name)) for p, name in labels.items()}


def axis_name(name: str, scale: Scale) -> str:
    """The name of an axis, with a warning if distances on it mean nothing."""
    return name if scale.to_scale else joined(name, ", not to scale")


def scales_for(points: Iterable[Point], dimension: int, ranks: bool, **ends: bool) -> list[Scale]:
    """A scale for each coordinate of the points; the options are those of ``scale_for``."""
    columns = list(zip(*points, strict=True)) or [()] * dimension
    return [scale_for(column, ranks=ranks, **ends) for column in columns]


def require_drawable(count: int, what: str, most: int = MOST_POINTS) -> None:
    """Refuse more points than a picture can show."""
    if count > most:
        raise LimitError(f"{count:,} {what} are too many to draw; the limit is {most:,}")


def require_kind(thing: object, kind: type, function: str) -> None:
    """Refuse an argument of the wrong class."""
    if not isinstance(thing, kind):
        raise InputError(f"plot.{function} draws a {kind.__name__}, not {shown(thing)}")


def scene_sketch(scene: Scene, labels: Labels) -> Sketch:
    """All that lies inside the frame of a scene."""
    texts = [
        Label(scene.place(point), text, m.marker.color, _free_side(scene, m), m.name, named=named)
        for m, point, text, named in point_labels(scene.marks, labels)
    ]
    spatial = len(scene.scales) == 3
    body = scene.body or (_solid(scene) if spatial else _regions(scene))
    dots = [marks_dots(scene, marks) for marks in scene.marks if marks.points and marks.dotted]
    return Sketch([*body.layers, *dots], texts, [*body.keys, *dot_keys(dots)], backed=spatial)


def marks_dots(scene: Scene, marks: Marks) -> Dots:
    """The markers of points, hollow for those at infinity."""
    hollow = [not all(map(is_finite, point)) for point in marks.points]
    places = list(map(scene.place, marks.points))
    return Dots(marks.name, places, hollow, marks.marker, scene.count())


def _free_side(scene: Scene, marks: Marks) -> tuple[int, ...]:
    """In the plane, the label of a region's corner points away from that region."""
    if len(scene.scales) == 3:
        return (0, 1) if marks.points is scene.solid.corners else (0, -1)
    owners = (region for region in scene.regions if region.corners is marks.points)
    return next((tuple(-sign for sign in region.signs) for region in owners), (1, 1))


def _regions(scene: Scene) -> Sketch:
    areas: list[Layer] = []
    borders: list[Layer] = []
    keys = []
    for region in scene.regions:
        if region.corners:
            origin = scene.corner(region.signs)
            steps = geometry.staircase(map(scene.place, region.corners), origin)
            areas.append(Area(region.name, [[origin, *steps]], [region.hue.pale]))
            keys.append(Key(region.name, areas[-1], region.hue.pale))
            if region.outlined:
                border = [ends for ends in pairwise(steps) if not _on_frame(scene, ends)]
                width = max(0.6, 1.7 * line_width(scene.count()))
                borders.append(lines("border", border, INK, width))
    if scene.shows_lattice() and (lattice := _standard_monomials(scene)).places:
        borders.append(lattice)
        keys.append(Key(lattice.name, lattice))
    return Sketch(areas + borders, keys=keys)


def _on_frame(scene: Scene, segment: Segment) -> bool:
    ends = zip(scene.scales, *segment, strict=True)
    return any(a == b and a in (scale.low, scale.high) for scale, a, b in ends)


def _standard_monomials(scene: Scene) -> Lattice:
    """A dot for each monomial below an apex, which is to say outside the ideal."""
    apices = [scene.place(apex) for apex in scene.solid.corners]
    lattice = product(*(range(int(scale.high)) for scale in scene.scales))
    dots = [(i, j) for i, j in lattice if any(i < a and j < b for a, b in apices)]
    diameter = min(3.5, 60 / max(scale.high for scale in scene.scales))
    return Lattice("standard monomials", dots, GREY.strong, diameter)


def _solid(scene: Scene) -> Sketch:
    solid, width = scene.solid, line_width(scene.count())
    faces, cuts = scene.surface(solid)
    surface, cut = shaded(solid.name, faces, solid.hue), shaded(CUT, cuts, GREY)
    lattice = geometry.lattice_lines(faces) if scene.shows_lattice() else []
    layers: list[Faces | Lines] = [
        cut,
        surface,
        lines("lattice", lattice, solid.hue.strong, 0.3, faint=True),
        lines("edges of the cut", geometry.creases(cuts), GREY.strong, 0.6 * width, faint=True),
        lines("edges", geometry.creases(faces), INK, width),
    ]
    keys = [Key(solid.name, surface, solid.hue.shades[1])] * bool(faces or cuts)
    keys += [Key(CUT, cut, GREY.shades[1])] * bool(cuts)
    if veil := scene.veil:
        edges = geometry.creases(scene.surface(veil)[0])
        layers.append(outline := lines(veil.name, edges, veil.hue.strong, 0.7 * width))
        keys.append(Key(veil.name, outline, veil.hue.strong))
    return Sketch([layer for layer in layers if layer.paths], keys=keys)


def shaded(name: str, faces: list[Face], hue: Hue) -> Faces:
    """Rectangles in the shades of their axes."""
    colors = [hue.shades[face.axis] for face in faces]
    sides = dict(zip(hue.shades, ("left", "right", "top"), strict=True))
    return Faces(name, [face.corners() for face in faces], colors, 0.3, sides)
