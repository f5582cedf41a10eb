"""The search region: where a nondominated point may still be, after some answers of the oracle."""

from collections.abc import Iterable

from tropmono.errors import SolverError
from tropmono.pareto.oracle import Outcome, Query, is_below
from tropmono.pareto.table import PointTable
from tropmono.tropical.values import INF, Point, point_text


class Contradiction(SolverError):
    """Two answers of an oracle cannot both be true, so none of its points can be trusted."""


class SearchRegion:
    """The points found, the regions proved empty, and the apices that are in neither.

    ``open`` is A minus Omega of Algorithm 2. An empty region is never split again, so its apex is
    forgotten. Each open apex keeps, for each finite coordinate, its witnesses: the points that touch
    it there and are strictly below it elsewhere (Lemma 14). All objectives are minimized.
    """

    def __init__(self, dimension: int) -> None:
        self.dimension = dimension
        self.outcomes: dict[Point, Outcome] = {}
        self.points = PointTable(dimension)
        self.empty = PointTable(dimension)
        self.open = PointTable(dimension)
        self._changing = False
        self._witnesses: dict[Point, list[list[Point]]] = {}
        self._open((INF,) * dimension, [[] for _ in range(dimension)])

    @classmethod
    def restored(
        cls, dimension: int, outcomes: Iterable[Outcome], empty: Iterable[Point]
    ) -> "SearchRegion":
        """The region that these outcomes and empty regions leave; nothing else determines it."""
        region = cls(dimension)
        for apex in empty:
            region.clear(apex)
        for outcome in outcomes:
            region.add(outcome)
        return region

    def repaired(self) -> "SearchRegion":
        """This region, or a sound copy if Ctrl-C came in the middle of a change."""
        if not self._changing:
            return self
        return SearchRegion.restored(self.dimension, self.outcomes.values(), self.empty)

    def best_below(self, apex: Point, k: int) -> Outcome | None:
        """The known outcome with least z[k] in the region of any apex."""
        inside = (z for z in self.points.at_most(apex) if is_below(z, apex))
        best = min(inside, key=lambda z: z[k], default=None)
        return None if best is None else self.outcomes[best]

    def witness(self, apex: Point, k: int) -> Outcome | None:
        """An outcome that touches an open apex in coordinate k alone, if that is finite."""
        witnesses = self._witnesses[apex][k]
        return self.outcomes[witnesses[0]] if witnesses else None

    def is_empty(self, apex: Point) -> bool:
        """Whether the region of any apex lies in one that is proved empty."""
        return next(self.empty.at_least(apex), None) is not None

    def record(self, query: Query, answer: Outcome | None) -> bool:
        """Take in all that an answer proves, and say whether its point is new.

        An answer that contradicts an earlier one raises ``Contradiction`` and changes nothing.
        """
        apex, k, _ = query
        if answer is None:
            self.clear(apex)
            return False
        is_new = answer.point not in self.outcomes
        if is_new:
            self._require_unknown(answer.point)
        self.clear(lowered(apex, k, answer.point))
        if is_new:
            self._insert(answer)
        return is_new

    def clear(self, apex: Point) -> None:
        """Take in that the region of an apex holds no outcome."""
        if (known := self.best_below(apex, 0)) is not None:
            raise _contradiction(f"it denies {point_text(known.point)} below {point_text(apex)}")
        if not self.is_empty(apex):
            self._changing = True
            self.empty.add(apex)
            for covered in self.open.at_most(apex):
                self._close(covered)
            self._changing = False

    def add(self, outcome: Outcome) -> None:
        """Take in a new nondominated point."""
        self._require_unknown(outcome.point)
        self._insert(outcome)

    def _require_unknown(self, point: Point) -> None:
        for other in (*self.points.at_most(point), *self.points.at_least(point)):
            raise _contradiction(
                f"{point_text(point)} and {point_text(other)} cannot both be nondominated"
            )
        if any(is_below(point, apex) for apex in self.empty.at_least(point)):
            raise _contradiction(f"{point_text(point)} lies in a region that it called empty")

    def _insert(self, outcome: Outcome) -> None:
        point = outcome.point
        self._changing = True
        self.outcomes[point] = outcome
        self.points.add(point)
        for apex in self.open.at_least(point):
            touched = [j for j, x in enumerate(point) if x == apex[j]]
            if not touched:
                self._split(apex, point)
            elif len(touched) == 1:
                self._witnesses[apex][touched[0]].append(point)
        self._changing = False

    def _split(self, apex: Point, point: Point) -> None:
        """A child is an apex if each of its other finite coordinates keeps a witness."""
        witnesses = self._witnesses[apex]
        for j, x in enumerate(point):
            kept = [[w for w in members if w[j] < x] for members in witnesses]
            kept[j] = [point]
            if all(new or not old for new, old in zip(kept, witnesses, strict=True)):
                child = lowered(apex, j, point)
                if not self.is_empty(child):
                    self._open(child, kept)
        self._close(apex)

    def _open(self, apex: Point, witnesses: list[list[Point]]) -> None:
        self._witnesses[apex] = witnesses
        self.open.add(apex)

    def _close(self, apex: Point) -> None:
        self.open.remove(apex)
        del self._witnesses[apex]


def lowered(apex: Point, k: int, point: Point) -> Point:
    """The apex with the coordinate k of the point."""
    return (*apex[:k], point[k], *apex[k + 1 :])


def _contradiction(what: str) -> Contradiction:
    return Contradiction(f"the oracle contradicts itself (with all objectives minimized): {what}")
