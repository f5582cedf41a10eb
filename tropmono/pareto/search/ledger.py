"""What the methods have proved, and where the points may lie that a run has not yet reported."""

from collections.abc import Collection, Container, Hashable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from tropmono.arrays.ranks import Ranked
from tropmono.arrays.rows import Rows
from tropmono.arrays.values import Point, Value
from tropmono.pareto.models.arrays import Integers
from tropmono.pareto.models.translation import Translation
from tropmono.pareto.oracles.protocol import Outcome
from tropmono.pareto.search.apices import apices_of, most_apices
from tropmono.pareto.spreading import spread_out
from tropmono.pareto.tables.counting import count_at_most

# A box ``low <= z < high``.
Corners: TypeAlias = tuple[Integers, Integers]

_MOST_SPREAD_OUT = 2000
_OUTCOMES_AT_ONCE = 256
# The most comparisons that go into dropping apices with empty regions.
_MOST_COMPARISONS = 1 << 30


class _Closed(NamedTuple):
    """A box with its solutions. Fractions are slow, so a point gets its values only in its turn."""

    box: Corners
    points: Integers
    solutions: Integers
    valued: dict[int, Point]

    def missing(self, reported: Container[Point]) -> Integers:
        """The points, less those that are known to be reported."""
        return np.delete(self.points, [k for k, z in self.valued.items() if z in reported], axis=0)


class Ledger:
    """Every point that is not reported lies in an open box, or is proved and waits for its turn.

    Each change adds before it removes, so this holds wherever Ctrl-C comes.
    """

    def __init__(self, translation: Translation, boxes: list[tuple[Point, Point]] | None) -> None:
        self.translation = translation
        corners = [(translation.low, translation.high)]
        if boxes is not None:
            lows, highs = (translation.integers([box[k] for box in boxes]) for k in (0, 1))
            corners = list(zip(lows, highs, strict=True))
        self.open: dict[Hashable, Corners] = dict(enumerate(corners))
        self.empty: list[Integers] = []
        self.unboxed: list[Integers] = []  # Those of them that no box records, until saved.
        self.proved = 0
        self._is_blank = boxes is None
        self._waiting: list[_Closed] = []

    def replace(self, key: Hashable, parts: dict[Hashable, Corners]) -> None:
        """Put its parts in the place of an open box."""
        self.open |= parts
        del self.open[key]

    def close(self, key: Hashable, solutions: Integers, empty: Integers) -> None:
        """Take in the solutions of all the points of a box, and apices with empty regions."""
        points = solutions @ self.translation.arrays.costs.T
        self._waiting.append(_Closed(self.open[key], points, solutions, {}))
        self._is_blank = False
        del self.open[key]
        self.empty.append(empty)
        self.proved += len(points)

    def take(
        self, solutions: Integers, empty: Integers | None = None, is_last: bool = False
    ) -> None:
        """Take in the solutions of nondominated points, new or not, and what is closed with them.

        No outcome at all is below an apex of ``empty``. With ``is_last`` no point is missing.
        """
        self.open[None] = low, _ = self.translation.low, self.translation.high
        self.close(None, solutions, low[None][:0] if empty is None else empty)
        self.unboxed.append(self.empty[-1])
        if is_last:
            self.open.clear()

    def release(self, reported: Container[Point], spread: int, swaps: int = 0) -> Iterator[Outcome]:
        """The outcomes that wait, the first ``spread`` of them chosen by ``spread_out``."""
        if not self._waiting:
            return
        places = [(closed, k) for closed in self._waiting for k in range(len(closed.points))]
        if spread and places:
            points = np.vstack([closed.points for closed in self._waiting])
            order = _spread_order(points, min(spread, _MOST_SPREAD_OUT), swaps)
            places = [places[index] for index in order]
        for start in range(0, len(places), _OUTCOMES_AT_ONCE):
            some = places[start : start + _OUTCOMES_AT_ONCE]
            solutions = np.array([closed.solutions[k] for closed, k in some])
            for (closed, k), z in zip(some, self.translation.outcomes(solutions), strict=True):
                closed.valued[k] = z.point
                if z.point not in reported:
                    yield z
        self._waiting.clear()

    def boxes(self, reported: Container[Point]) -> list[tuple[Point, Point]] | None:
        """Boxes that hold all that is not reported, or ``None`` if nothing has been proved."""
        if self._is_blank:
            return None
        waiting = [closed.box for closed in self._waiting if len(closed.missing(reported))]
        corners = [*self.open.values(), *waiting]
        return [
            (self.translation.point(low), self.translation.point(high)) for low, high in corners
        ]

    def open_regions(self, reported: Collection[Point], empty: Iterable[Point]) -> Rows[Value]:
        """The apices of the reported points below which another may lie, given empty regions."""
        translation = self.translation
        lows = [low[None] for low, _ in self.open.values()]
        lows += [closed.missing(reported) for closed in self._waiting]
        if not sum(map(len, lows)):
            return Rows([], len(translation.high))
        d = len(translation.high)
        points = translation.integers(list(islice(reported, most_apices(d))))
        apices = apices_of(points, translation.high)
        apices = apices[~_are_among(apices, np.vstack([apices[:0], *self.empty]))]
        most = min(most_apices(d), _MOST_COMPARISONS // (1 + apices.size))
        apices = apices[count_at_most(_merged(np.vstack(lows), most), apices - 1) > 0]
        cleared = translation.integers(list(islice(empty, most)))
        apices = apices[count_at_most(-cleared, -apices) == 0]
        return Rows(Ranked.of_array(apices).mapped(translation.value))


def _merged(lows: Integers, most: int) -> Integers:
    """At most ``most`` corners, such that each of ``lows`` is at least one of them."""
    return np.minimum.reduceat(lows, np.arange(0, len(lows), -(-len(lows) // most)))


def _are_among(points: Integers, others: Integers) -> np.typing.NDArray[np.bool_]:
    """Which points are found among the others. A clash of hashes may hide one, never add one."""
    if not len(others):
        return np.zeros(len(points), bool)
    factors = np.random.default_rng(0).integers(1 << 62, size=points.shape[1])
    order = np.argsort(hashes := others @ factors)
    places = np.searchsorted(hashes[order[:-1]], points @ factors)
    return np.asarray((others[order[places]] == points).all(axis=1))


def _spread_order(points: Integers, count: int, swaps: int) -> list[int]:
    """An order that begins with the extremes, and whose first ``count`` come near all points."""
    shares = (points - points.min(axis=0)) / np.maximum(1, np.ptp(points, axis=0))
    extremes = points.argmin(axis=0).tolist()
    first = spread_out(shares.T.astype(np.float32), count, extremes, swaps)
    return [*first, *np.delete(np.arange(len(points)), first).tolist()]
