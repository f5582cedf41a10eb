"""Places for labels, such that none covers another one or a point, or leaves the frame.

Each label has some dozens of candidate spots: beside its point, or at the end of a leader line.
A spot costs what it hides and how far it is. Labels take their cheapest free spots in turn, and
then try to gain by pushing neighbours aside. All lengths are in points, on the paper.
"""

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import note
from tropmono.plot.geometry import Place
from tropmono.plot.sketch import Area, Dots, Faces, Label, Lattice, Lines, Sketch
from tropmono.plot.style import FONT_SIZE, SMALL_FONT_SIZE, WHITE

Array = NDArray[np.float64]
Projection = Callable[[Sequence[Place]], Array]

MOST_LABELS = 300
PADDING = 1.0

_SIDES = [side for side in product((1, -1, 0), repeat=2) if any(side)]
_LEADERS = list(product((14, 22, 32, 45, 62, 85), range(0, 360, 20)))
# What a spot costs. A conflict is dearer than leaving the label out.
_LINE, _DOT, _DOUBT, _LEADER, _PER_POINT, _CROSSING = 4.0, 0.7, 6.0, 5.0, 0.16, 7.0
_SIDE, _SHY, _OMISSION, _CONFLICT = 0.8, 18.0, 100.0, 1e4
_WORD_SPACE = np.array([-2.0, 0, 2.0, 0])  # Without it, two labels in a row read as one.
_ROUNDS, _PUSHES = 3, 5
_MOST_LINES, _MOST_POINTS = 3000, 2000


class Room(NamedTuple):
    """The frame and the ``blocked`` boxes, each as (left, bottom, right, top), and the ink.

    A row of ``points`` is a centre and a radius, and one of ``lines`` or ``dots`` is two ends.
    ``grounds`` are polygons with their colours, or None if every label gets white behind it.
    """

    frame: Array
    blocked: Array
    points: Array
    lines: Array
    dots: Array
    grounds: list[tuple[Array, str]] | None


class Spot(NamedTuple):
    """A label begins at ``offset`` from its point, and extends from there towards ``side``.

    If it lies on lines or dots, ``backing`` is the colour with which it covers them.
    """

    offset: Place
    side: Place
    leader: bool
    backing: str | None


class Arrangement(NamedTuple):
    """A spot or None for each label, the size of the type, and how many wanted labels have none."""

    spots: list[Spot | None]
    size: float
    missing: int


def room_in(sketch: Sketch, project: Projection, frame: Array, blocked: Sequence[Array]) -> Room:
    """The room for labels in a sketch, whose places ``project`` takes to the paper."""
    points, lines, dots = [np.empty((0, 3))], [np.empty((0, 4))], [np.empty((0, 4))]
    grounds: list[tuple[Array, str]] = []
    for layer in sketch.layers:
        if isinstance(layer, Dots) and layer.places:
            points.append(np.insert(project(layer.places), 2, layer.diameter / 2, axis=1))
        elif isinstance(layer, Lattice):
            dots.append(np.tile(project(layer.places), 2))
        elif isinstance(layer, Lines) and 0 < len(layer.paths) <= _MOST_LINES and not layer.faint:
            lines.append(project([end for path in layer.paths for end in path]).reshape(-1, 4))
        elif isinstance(layer, Area | Faces) and not sketch.backed:
            grounds += zip(map(project, layer.paths), layer.colors, strict=True)
    marks = np.vstack(points)
    if len(marks) > _MOST_POINTS:  # A coarse grid bounds the work, however many there are.
        marks = np.unique(np.round(marks / (3, 3, 1)) * (3, 3, 1), axis=0) + np.array((0, 0, 2.7))
    ink = marks, np.vstack(lines), np.vstack(dots), None if sketch.backed else grounds
    return Room(frame, np.reshape(blocked, (-1, 4)), *ink)


def thinned(labels: Sequence[Label]) -> list[Label]:
    """At most as many labels as a picture can hold: the named ones, and others spread evenly."""
    named = [k for k, label in enumerate(labels) if label.named]
    others = [k for k, label in enumerate(labels) if not label.named]
    kept = _spread(named, MOST_LABELS) + _spread(others, max(0, MOST_LABELS - len(named)))
    return [labels[k] for k in sorted(kept)]


def _spread(items: list[int], most: int) -> list[int]:
    return items if len(items) <= most else [items[k * len(items) // most] for k in range(most)]


def wanted(labels: Sequence[Label]) -> int:
    """The number of labels that are no extras."""
    return sum(label.tier == 0 for label in labels)


def enlargement(labels: Sequence[Label]) -> float:
    """The factor by which a picture of our own choosing grows to hold its labels."""
    return min(1.75, max(1, math.sqrt(wanted(labels) / 22)))


def note_missing(missing: int, total: int, remedy: str) -> None:
    """Tell the user that labels are left out."""
    note(
        f"{missing:,} of {total:,} labels have no room and are left out; {remedy}, "
        f"or ask for fewer with the option labels"
    )


def arrange(
    labels: Sequence[Label], anchors: Array, measure: Callable[[float], Array], room: Room
) -> Arrangement:
    """Place labels at their anchors; ``measure`` gives their widths and heights for a font size."""
    sizes = measure(FONT_SIZE)
    on_cells = not any(any(label.side) for label in labels if label.tier == 1)
    for tier in sorted({label.tier for label in labels} - {0}, reverse=True):
        spots = _Search(labels, anchors, sizes, room, tier).spots()
        own = [spot for label, spot in zip(labels, spots, strict=True) if label.tier <= tier]
        # Narrow cells need leaders. Further extras are not worth any.
        most = len(own) / 2 if tier == 1 and on_cells else 0
        if all(own) and sum(spot.leader for spot in own if spot) <= most:
            return Arrangement(spots, FONT_SIZE, 0)
    tries: list[Arrangement] = []
    for size in (FONT_SIZE, SMALL_FONT_SIZE):
        spots = _Search(labels, anchors, measure(size) if tries else sizes, room, 0).spots()
        placed = [spot for spot in spots if spot]
        tries.append(Arrangement(spots, size, wanted(labels) - len(placed)))
        if not tries[-1].missing and sum(spot.leader for spot in placed) <= 3 + len(placed) / 3:
            return tries[-1]
    return min(reversed(tries), key=lambda one: one.missing)


def box_at(start: Array, side: Array | Place, size: Array | Place) -> Array:
    """The box of a size that extends from a start towards a side; also row by row."""
    half = np.divide(size, 2)
    middle = start + half * side
    return np.concatenate([middle - half, middle + half], axis=-1)


def overlap(a: Array, b: Array) -> NDArray[np.bool_]:
    """Whether boxes share inner points."""
    across = (a[..., 0] < b[..., 2]) & (b[..., 0] < a[..., 2])
    return across & (a[..., 1] < b[..., 3]) & (b[..., 1] < a[..., 3])


def _hull(segments: Array) -> Array:
    ends = segments[..., :2], segments[..., 2:]
    return np.concatenate([np.minimum(*ends), np.maximum(*ends)], axis=-1)


def _turn(segments: Array, points: Array) -> Array:
    """Positive for a point on the left of a segment's line, and negative on its right."""
    along, to = segments[..., 2:] - segments[..., :2], points - segments[..., :2]
    return along[..., 0] * to[..., 1] - along[..., 1] * to[..., 0]


def _pierces(segments: Array, boxes: Array) -> NDArray[np.bool_]:
    along = np.abs(segments[..., 2:] - segments[..., :2])
    half = (boxes[..., 2:] - boxes[..., :2]) / 2
    reach = along[..., 0] * half[..., 1] + along[..., 1] * half[..., 0]
    near = np.abs(_turn(segments, boxes[..., :2] + half)) <= reach
    return near & overlap(_hull(segments), boxes)


def cross(a: Array, b: Array) -> NDArray[np.bool_]:
    """Whether each of two segments has its ends on both sides of the other."""
    parts_b = _turn(a, b[..., :2]) * _turn(a, b[..., 2:]) < 0
    return parts_b & (_turn(b, a[..., :2]) * _turn(b, a[..., 2:]) < 0)


def _distances(boxes: Array, points: Array) -> Array:
    """From each box to each point."""
    gaps = np.maximum(boxes[:, None, :2] - points, points - boxes[:, None, 2:]).clip(0)
    return np.hypot(gaps[..., 0], gaps[..., 1])


def _offers(label: Label, radius: float) -> tuple[Array, Array, NDArray[np.bool_]]:
    """The offsets and sides that a label may take, and which of them need a leader."""
    sides = [label.side] if label.fixed else _SIDES
    if not any(label.side):  # It may step just off its place, which has no marker.
        sides, radius = [label.side, *_SIDES], 1.0
    offsets = [np.multiply(s, 0.8 * radius + 0.5 if all(s) else radius + 2) for s in sides]
    lengths, angles = np.transpose(_LEADERS)[:, : 0 if label.fixed else None]
    ways = np.column_stack([np.cos(np.radians(angles)), np.sin(np.radians(angles))])
    leads = np.arange(len(sides) + len(ways)) >= len(sides)
    far_sides = np.sign(ways) * (np.abs(ways) > 0.3)
    return np.vstack([offsets, lengths[:, None] * ways]), np.vstack([sides, far_sides]), leads


def _candidates(label: Label, anchor: Array, size: Array, room: Room) -> Array:
    """The spots that are free of points and inside the frame, cheapest first.

    A row holds the cost, the box, the leader or NaN, the offset, the side, and the lines covered.
    """
    away = np.hypot(*(room.points[:, :2] - anchor).T)
    # Markers that cover the point count as its own.
    own = away < 0.7 * room.points[:, 2] + 0.1
    radius = (away + room.points[:, 2])[own].max(initial=3.0)
    offsets, sides, leads = _offers(label, radius)
    boxes = box_at(anchor + offsets, sides, size + 2 * PADDING)
    lengths = np.hypot(*offsets.T)
    reach = np.concatenate([boxes[:, :2].min(axis=0) - 12, boxes[:, 2:].max(axis=0) + 12])
    near = overlap(np.tile(room.points[:, :2], 2), reach)
    centres, radii, strangers = room.points[near, :2], room.points[near, 2], ~own[near]
    clearances = _distances(boxes, centres) - radii
    leaders = np.where(leads[:, None], np.hstack([anchor + 0 * offsets, anchor + offsets]), np.nan)
    free = (clearances > 0).all(axis=1)
    free &= (boxes[:, :2] >= room.frame[:2]).all(axis=1) & (boxes[:, 2:] <= room.frame[2:]).all(1)
    blocked = room.blocked[overlap(room.blocked, reach)]
    free &= ~(overlap(boxes[:, None], blocked) | _pierces(leaders[:, None], blocked)).any(axis=1)

    def nearby(segments: Array) -> Array:
        return segments[overlap(_hull(segments), reach)]

    lines, dots = (_pierces(nearby(x), boxes[:, None]).sum(axis=1) for x in (room.lines, room.dots))
    # A label beside a second point could be taken for that one's, and so could its leader.
    doubt = (1 - clearances[:, strangers].min(axis=1, initial=np.inf) / 7).clip(0)
    passed = (away[near] > radius + radii).nonzero()[0]
    squares = box_at(centres[passed], (0, 0), 2 * radii[passed, None] + np.ones(2))
    doubt += 2 * _pierces(leaders[:, None], squares).any(axis=1)
    cost = (_SHY if label.shy else _LINE) * np.sqrt(lines) + _DOT * np.sqrt(dots) + _DOUBT * doubt
    cost += leads * (_LEADER + _PER_POINT * lengths) + _SIDE * np.hypot(*(sides - label.side).T)
    # A leader starts on the lines through its own point; it is the others that it crosses.
    clear = leaders + np.pad(offsets / np.maximum(lengths, 1)[:, None], ((0, 0), (0, 2)))
    cost += _LINE * cross(clear[:, None], nearby(room.lines)).any(axis=1)
    rows = np.column_stack([cost, boxes, leaders, offsets, sides, lines + dots])[free]
    return rows[np.argsort(rows[:, 0].round(6), kind="stable")]


def _backing(box: Array, room: Room) -> str:
    """The colour of the ground under a box if that is even, and else white."""
    colors = {_ground(box[corner], room) for corner in ([0, 1], [0, 3], [2, 1], [2, 3])}
    return colors.pop() if len(colors) == 1 else WHITE


def _ground(point: Array, room: Room) -> str:
    ray = np.concatenate([point, point + np.array((1e4, 1.0))])
    for corners, color in reversed(room.grounds or []):
        if cross(ray, np.hstack([corners, np.roll(corners, 1, axis=0)])).sum() % 2:
            return color
    return WHITE


class _Search:
    """A choice among the candidates of all labels, and what it adds to the cost of each other."""

    def __init__(
        self, labels: Sequence[Label], anchors: Array, sizes: Array, room: Room, tier: int
    ) -> None:
        each = [
            _candidates(label, anchor, size, room)[: None if label.tier <= tier else 0]
            for label, anchor, size in zip(labels, anchors, sizes, strict=True)
        ]
        counts, self._room = list(map(len, each)), room
        self._rows = rows = np.vstack(each)
        self._starts = np.cumsum([0, *counts])
        self._owners = np.repeat(np.arange(len(labels)), counts)
        self._boxes, self._leaders = rows[:, 1:5], rows[:, 5:9]
        hulls = _hull(self._leaders)
        spans = np.fmin(self._boxes[:, :2], hulls[:, :2]), np.fmax(self._boxes[:, 2:], hulls[:, 2:])
        self._spans = np.asfortranarray(np.hstack(spans))
        self._prices = rows[:, 0].copy()
        self._omissions = [_OMISSION * (9 if label.named else 1) for label in labels]
        self._chosen: list[int | None] = [None] * len(labels)
        self._known: dict[int, tuple[NDArray[np.intp], Array]] = {}

    def spots(self) -> list[Spot | None]:
        """Search, and give the result."""
        counts = np.diff(self._starts)
        order = sorted(counts.nonzero()[0].tolist(), key=lambda i: (-self._omissions[i], counts[i]))
        for i in order:
            self._take(i, self._best(i))
        for _ in range(_ROUNDS):
            if not sum(map(self._improve, order)):
                break
        return [None if k is None else self._spot(k) for k in self._chosen]

    def _spot(self, k: int) -> Spot:
        *_, leader, x, y, across, up, ink = self._rows[k].tolist()
        backed = ink or self._room.grounds is None
        backing = _backing(self._boxes[k], self._room) if backed else None
        return Spot((x, y), (across, up), not math.isnan(leader), backing)

    def _burdens(self, k: int) -> tuple[NDArray[np.intp], Array]:
        """The candidates of other labels that suffer from this one, and by how much."""
        if k not in self._known:
            near = overlap(self._spans, self._spans[k] + _WORD_SPACE)
            others = (near & (self._owners != self._owners[k])).nonzero()[0]
            boxes, leaders = self._boxes[others], self._leaders[others]
            clash = overlap(boxes, self._boxes[k] + _WORD_SPACE) | _pierces(leaders, self._boxes[k])
            amounts = np.zeros(len(others))
            if not np.isnan(self._leaders[k, 0]):
                clash |= _pierces(self._leaders[k], boxes)
                amounts += _CROSSING * cross(self._leaders[k], leaders)
            amounts[clash] = _CONFLICT
            self._known[k] = others[amounts > 0], amounts[amounts > 0]
        return self._known[k]

    def _take(self, i: int, k: int | None) -> float:
        """Move label i to candidate k, or out. The result is the change in the total cost."""
        change = 0.0
        for sign, spot in ((-1, self._chosen[i]), (1, k)):
            change += sign * (self._omissions[i] if spot is None else self._prices[spot])
            if spot is not None:
                others, amounts = self._burdens(spot)
                self._prices[others] += sign * amounts
        self._chosen[i] = k
        return change

    def _best(self, i: int) -> int | None:
        start, stop = self._starts[i : i + 2]
        k = int(start + self._prices[start:stop].round(6).argmin())
        return k if self._prices[k] < self._omissions[i] else None

    def _improve(self, i: int) -> bool:
        """Give label i a cheaper spot, if need be by pushing one or two others aside."""
        gained = self._take(i, self._best(i)) < -1e-3
        start, stop = self._starts[i : i + 2]
        now = self._chosen[i]
        better = np.arange(start, stop if now is None else now)
        for k in better[self._prices[better] < 3 * _CONFLICT][:_PUSHES].tolist():
            others, amounts = self._burdens(k)
            in_the_way = set(others[amounts == _CONFLICT].tolist())
            before = {j: spot for j, spot in enumerate(self._chosen) if spot in in_the_way}
            change = sum(self._take(j, None) for j in before) + self._take(i, k)
            if change + sum(self._take(j, self._best(j)) for j in before) < -1e-3:
                return True
            for j, spot in (before | {i: now}).items():
                self._take(j, spot)
        return gained
