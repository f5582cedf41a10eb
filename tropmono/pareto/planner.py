"""Which question the pruned search asks next. Floats serve here: any order gives the same front."""

import heapq
from collections.abc import Collection
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono.pareto.oracle import Query
from tropmono.pareto.region import SearchRegion, lowered
from tropmono.pareto.table import nearest_floats
from tropmono.tropical.values import INF, Point, is_finite, reduced

# Probing ends when this many more probes have missed than have found a new point.
_PATIENCE = 10


class Planner:
    """Questions that settle an open apex, and probes that aim at the widest gap in the front.

    To settle an apex, its first finite coordinate k is set free and minimized. The witness of k
    then lies in the region, so no question after the first is without a known answer, and the
    optimum v proves empty the region with v in place k. That is mostly an apex of the final front,
    so a run takes about m calls instead of n + m.

    Such answers lie next to known points. A probe finds a point far from them, but settles nothing.
    The first ``probes`` questions after the extreme points are of this kind.
    """

    def __init__(self, region: SearchRegion, probes: int) -> None:
        self._region = region
        self._probes = probes
        self._patience = _PATIENCE
        self._gaps: list[tuple[float, Point]] = []
        self._measured: set[Point] = set()
        self._last_size = 0

    def next_query(self, running: Collection[Query]) -> Query | None:
        """A question that the running ones are unlikely to answer too, if there is one."""
        region = self._region
        if not region.open:
            return None
        if self._probes > 0 and self._patience > 0 and not self._lacks_extremes():
            if (probe := self._probe()) is not None:
                self._probes -= 1
                return probe
        query = self._settling(running)
        # With two objectives the open regions form one chain, which a probe cuts in two.
        if query is None and region.dimension == 2 and not self._lacks_extremes():
            return self._probe()
        return query

    def _lacks_extremes(self) -> bool:
        return bool((np.isfinite(self._region.open.floats).sum(axis=0) < 2).any())

    def _settling(self, running: Collection[Query]) -> Query | None:
        """Apices with more leading infinities come first, and among them the widest."""
        region = self._region
        apices = region.open.floats
        finite = np.isfinite(apices)
        free = finite.argmax(axis=0)
        widths = np.log(np.minimum(self._scaled(apices), 2.0) + 1e-9)
        scores = widths.sum(axis=0) - widths[free, np.arange(len(free))]
        scores += 100.0 * region.dimension * np.where(finite.sum(axis=0) < 2, len(apices), free)
        for bounds, k, start in running:
            # With two objectives, the regions of different apices do not meet.
            reach = lowered(bounds, k, start.point) if start and len(bounds) == 2 else bounds
            scores[(apices <= np.array(nearest_floats(reach))[:, None]).all(axis=0)] = -INF
        best = int(scores.argmax())
        if scores[best] == -INF:
            return None
        apex, k = region.open[best], int(free[best])
        return Query(lowered(apex, k, (INF,) * len(apex)), k, region.witness(apex, k))

    def _scaled(self, columns: NDArray[np.float64]) -> NDArray[np.float64]:
        """Coordinates in which the known points span the unit cube."""
        if not self._region.points:
            return columns
        known = self._region.points.floats
        low, high = known.min(axis=1, keepdims=True) / 2, known.max(axis=1, keepdims=True) / 2
        return (columns / 2 - low) / np.where(high > low, high - low, 1.0)

    def _probe(self) -> Query | None:
        """Ask for a point beside the centre of the witnesses of the apex where they lie widest."""
        region = self._region
        self._patience = min(self._patience + 2 * (len(region.points) - self._last_size), _PATIENCE)
        self._last_size = len(region.points)
        self._measure_gaps()
        while self._gaps:
            _, apex = heapq.heappop(self._gaps)
            if apex not in region.open:
                continue
            corners = self._corners(apex)
            k = next(j for j, x in enumerate(apex) if is_finite(x))
            centre = [reduced(Fraction(sum(c), len(c))) for c in zip(*corners, strict=True)]
            bounds = tuple(c if j > k and is_finite(apex[j]) else INF for j, c in enumerate(centre))
            self._patience -= 1
            return Query(bounds, k, region.best_below(bounds, k))
        return None

    def _measure_gaps(self) -> None:
        fresh = [apex for apex in self._region.open if apex not in self._measured]
        self._measured.update(fresh)
        for apex in fresh:
            corners = self._scaled(np.array(list(map(nearest_floats, self._corners(apex)))).T)
            distances = np.square(corners - corners.mean(axis=1, keepdims=True)).sum(axis=0)
            heapq.heappush(self._gaps, (-float(distances.min()), apex))

    def _corners(self, apex: Point) -> list[Any]:
        witnesses = (self._region.witness(apex, j) for j in range(len(apex)))
        return [witness.point for witness in witnesses if witness is not None]
