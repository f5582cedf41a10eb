"""A picture as layers of polygons, lines, dots and labels, for Matplotlib and TikZ to draw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tropmono.plot.geometry import Place
from tropmono.plot.style import INK, Marker, marker_diameter

Path = Sequence[Place]

HOLLOW = "hollow: at infinity"


@dataclass(frozen=True)
class Shapes:
    """Paths with a colour each. Where there are several colours, ``variants`` names them."""

    name: str
    paths: Sequence[Path]
    colors: Sequence[str]
    width: float = 0
    variants: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Area(Shapes):
    """A single polygon in the plane."""


@dataclass(frozen=True)
class Faces(Shapes):
    """Polygons. Without a ``rim``, their outlines have their own colours."""

    rim: str | None = None
    opacity: float = 1


@dataclass(frozen=True)
class Lines(Shapes):
    """Segments. Labels keep off them, unless they are ``faint``."""

    faint: bool = False
    dashed: bool = False


@dataclass(frozen=True)
class Dots:
    """Points of one kind. ``count`` is the number of points in the picture, and sets their size."""

    name: str
    places: Sequence[Place]
    hollow: Sequence[bool]
    marker: Marker
    count: int
    hollow_means: str = "at infinity"

    @property
    def diameter(self) -> float:
        """The size in points."""
        return self.marker.size * marker_diameter(self.count)


@dataclass(frozen=True)
class Lattice:
    """Small dots in the background."""

    name: str
    places: Sequence[Place]
    color: str
    diameter: float


Layer = Area | Faces | Lines | Dots | Lattice


class Key(NamedTuple):
    """An entry of the legend: a layer in one of its colours, or with hollow markers."""

    text: str
    layer: Layer
    color: str = ""
    hollow: bool = False


class Label(NamedTuple):
    """A text for a place, and the side on which it would rather be; (0, 0) is on the place.

    A ``fixed`` label has no other side. Those of a ``tier`` above 0 are extras: a tier is written
    only if all its labels, and those of the lower tiers, fit well. A ``named`` one is the last to
    be left out, and a ``shy`` one would rather have a leader than hide a line.
    """

    place: Place
    text: str
    color: str
    side: Place
    kind: str = ""
    fixed: bool = False
    tier: int = 0
    named: bool = False
    shy: bool = False


@dataclass(frozen=True)
class Sketch:
    """Layers in the order in which they are painted. ``backed`` labels have white behind them."""

    layers: Sequence[Layer]
    labels: Sequence[Label] = ()
    keys: Sequence[Key] = ()
    backed: bool = False

    def surroundings(self) -> tuple[Place, Place]:
        """Two corners of a rectangle around a flat sketch, with a margin for the labels."""
        places = [label.place for label in self.labels]
        for layer in self.layers:
            paths = layer.paths if isinstance(layer, Shapes) else [layer.places]
            places += [place for path in paths for place in path]
        table = np.array(places or [(0, 0)], float)
        low, high = table.min(axis=0), table.max(axis=0)
        size = (high - low).max() or 1
        margin = np.maximum(size * np.array([0.12, 0.08]), (size / 2 - (high - low)) / 2)
        return tuple((low - margin).tolist()), tuple((high + margin).tolist())


def lines(name: str, paths: Sequence[Path], color: str, width: float, faint: bool = False) -> Lines:
    """Segments of one colour."""
    return Lines(name, paths, [color] * len(paths), width, faint=faint)


def dot_keys(layers: Sequence[Dots]) -> list[Key]:
    """The entries of a legend for markers, and one that explains the hollow ones."""
    keys = [Key(dots.name, dots, hollow=all(dots.hollow)) for dots in layers if dots.places]
    hollow = Key(HOLLOW, Dots("point", [], [], Marker("o", INK), 1), hollow=True)
    return keys + [hollow] * any(any(dots.hollow) for dots in layers)
