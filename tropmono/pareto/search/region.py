"""The search region: where a nondominated point may still be, after some answers of the oracle."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from tropmono.arrays.rows import Rows
from tropmono.arrays.values import INF, Point, Value, point_text
from tropmono.errors import SolverError
from tropmono.pareto.oracles.protocol import Outcome, Query, is_at_most, is_below
from tropmono.pareto.search.apices import exact_apices_of, most_apices
from tropmono.pareto.search.point_index import PointTable

_Witnesses: TypeAlias = list[tuple[Point, ...]]

# The most entries that the children of one new point may have before the region turns lazy.
_MOST_NEW_ENTRIES = 40_000
# A long series of answers that come without a call, as from a checkpoint, pulses this often.
_ANSWERS_A_PULSE = 256


class Contradiction(SolverError):
    """Two answers of an oracle cannot both be true, so none of its points can be trusted."""


class _Change(NamedTuple):
    """What one answer does to a region. To carry it out twice does no harm."""

    outcome: Outcome | None
    opened: dict[Point, _Witnesses]
    closed: list[Point]


class SearchRegion:
    """The points found, the regions proved empty, and the apices that are in neither.

    ``open`` is A minus Omega of Algorithm 2. An empty region is never split again, so its apex is
    forgotten. Each open apex keeps, for each finite coordinate, its witnesses: the points that
    touch it there and are strictly below it elsewhere (Lemma 14). All objectives are minimized.

    With many objectives a few points have millions of apices. So once a point would split too many,
    the region is *lazy*: an open apex may hold known points, until ``refine`` splits it by the
    first of them. That makes the same apices, but only those that a search comes to.

    Long work calls ``pulse``. If that or Ctrl-C raises an exception, ``repair`` leaves the region
    with or without all of the last change.
    """

    def __init__(self, dimension: int, pulse: Callable[[], None] = lambda: None) -> None:
        self.dimension = dimension
        self.outcomes: dict[Point, Outcome] = {}
        self.points = PointTable(dimension)
        self.empty = PointTable(dimension)
        self.open = PointTable(dimension)
        self.is_lazy = False
        self.pulse = pulse
        self._most_split = 2 + _MOST_NEW_ENTRIES // dimension**2
        self._change: _Change | None = None
        self._watchers: list[list[Point]] = []
        self._witnesses: dict[Point, _Witnesses] = {}
        self._open((INF,) * dimension, [()] * dimension)

    def repair(self) -> None:
        """Complete a change that Ctrl-C cut short, as far as a front needs it."""
        if self._change is None:
            return
        outcome, opened, closed = self._change
        if outcome is not None:
            self.outcomes[outcome.point] = outcome
        self._witnesses |= opened
        for apex in closed:
            self._witnesses.pop(apex, None)
        self.points = PointTable(self.dimension, self.outcomes)
        if self._is_listed():
            self.open = PointTable(self.dimension, self._witnesses)
        self._change = None

    def _is_listed(self) -> bool:
        return len(self._witnesses) <= most_apices(self.dimension)

    def open_rows(self) -> Rows[Value]:
        """The open apices, or fewer and larger ones if they are too many."""
        if not self._is_listed():
            return exact_apices_of(self.outcomes, self.dimension)
        # Their entries are those of the points, so ranks need no sorting.
        columns = ({INF, *(z[j] for z in self.outcomes)} for j in range(self.dimension))
        return self.open.rows([sorted(column) for column in columns])

    def best_below(self, apex: Point, k: int) -> Outcome | None:
        """The known outcome with least z[k] in the region of any apex."""
        below = (z for z in self.points.at_most(apex) if is_below(z, apex))
        best = min(below, key=lambda z: z[k], default=None)
        return None if best is None else self.outcomes[best]

    def witness(self, apex: Point, k: int) -> Outcome | None:
        """An outcome that touches an open apex in coordinate k alone, if that is finite."""
        witnesses = self._witnesses[apex][k]
        return self.outcomes[witnesses[0]] if witnesses else None

    def is_empty(self, apex: Point) -> bool:
        """Whether the region of any apex lies in one that is proved empty."""
        return next(self.empty.at_least(apex), None) is not None

    def watch(self) -> list[Point]:
        """A list of the open apices, to which each that opens later is appended."""
        self._watchers.append(list(self.open))
        return self._watchers[-1]

    def record(self, query: Query, answer: Outcome | None) -> bool:
        """Take in all that an answer proves, and say whether its point is new.

        An answer that cannot be true together with an earlier one raises ``Contradiction``.
        """
        apex, k, _ = query
        self.clear(apex if answer is None else with_entry(apex, k, answer.point[k]))
        if answer is None or answer.point in self.outcomes:
            return False
        self.add(answer)
        return True

    def clear(self, apex: Point) -> None:
        """Take in that the region of an apex holds no outcome."""
        if (known := self.best_below(apex, 0)) is not None:
            raise _contradiction(f"it denies {point_text(known.point)} below {point_text(apex)}")
        if apex not in self.empty:
            self._count_answer()
            self.empty.add(apex)
        self._apply(_Change(None, {}, list(self.open.at_most(apex))))

    def add(self, outcome: Outcome) -> None:
        """Take in a new nondominated point."""
        point = outcome.point
        self._count_answer()
        for other in (*self.points.at_most(point), *self.points.at_least(point)):
            raise _contradiction(
                f"{point_text(point)} and {point_text(other)} cannot both be nondominated"
            )
        # Each new apex is at least the point, so only these few can show its region empty.
        empty = list(self.empty.at_least(point))
        if any(is_below(point, apex) for apex in empty):
            raise _contradiction(f"{point_text(point)} lies in a region that it called empty")
        reached = [] if self.is_lazy else list(islice(self.open.at_least(point), self._most_split))
        if len(reached) == self._most_split:
            self.is_lazy, reached = True, []
        change, touching = _Change(outcome, {}, []), []
        for count, apex in enumerate(reached, 1):
            if count % 64 == 0:
                self.pulse()
            touched = _touched(point, apex)
            if not touched:
                change.opened.update(_children(apex, self._witnesses[apex], point, empty))
                change.closed.append(apex)
            elif len(touched) == 1:
                touching.append((self._witnesses[apex], touched[0]))
        self._apply(change)
        for witnesses, j in touching:
            witnesses[j] += (point,)

    def refine(self, apex: Point) -> bool:
        """Split an open apex that holds a known point, and say so. Any other gets its witnesses."""
        if not self.is_lazy:
            return False
        self.pulse()
        witnesses: _Witnesses = [()] * self.dimension
        for point in self.points.at_most(apex):
            if not (touched := _touched(point, apex)):
                children = _children(apex, witnesses, point, list(self.empty.at_least(point)))
                self._apply(_Change(None, {child: [] for child, _ in children}, [apex]))
                return True
            if len(touched) == 1:
                witnesses[touched[0]] += (point,)
        self._witnesses[apex] = witnesses
        return False

    def close_all(self) -> None:
        """Take in that no point is missing."""
        self._apply(_Change(None, {}, list(self.open)))

    def _count_answer(self) -> None:
        if (len(self.outcomes) + len(self.empty) + 1) % _ANSWERS_A_PULSE == 0:
            self.pulse()

    def _apply(self, change: _Change) -> None:
        self._change = change
        if change.outcome is not None:
            self.outcomes[change.outcome.point] = change.outcome
            self.points.add(change.outcome.point)
        for apex, witnesses in change.opened.items():
            self._open(apex, witnesses)
        for apex in change.closed:
            self._close(apex)
        self._change = None

    def _open(self, apex: Point, witnesses: _Witnesses) -> None:
        self._witnesses[apex] = witnesses
        for fresh in self._watchers:
            fresh.append(apex)
        self.open.add(apex)

    def _close(self, apex: Point) -> None:
        self.open.remove(apex)
        del self._witnesses[apex]


def _touched(point: Point, apex: Point) -> list[int]:
    return [j for j, x in enumerate(point) if x == apex[j]]


def _children(
    apex: Point, witnesses: _Witnesses, point: Point, empty: list[Point]
) -> Iterator[tuple[Point, _Witnesses]]:
    """A child is an apex if each of its other finite coordinates keeps a witness."""
    finite = [(i, members) for i, members in enumerate(witnesses) if members]
    for j, x in enumerate(point):
        kept = witnesses.copy()
        kept[j] = (point,)
        for i, members in finite:
            if len(members) == 1:
                if members[0][j] >= x and i != j:
                    break
            elif i != j:
                kept[i] = tuple([w for w in members if w[j] < x])
                if not kept[i]:
                    break
        else:
            child = with_entry(apex, j, x)
            if not empty or not any(is_at_most(child, other) for other in empty):
                yield child, kept


def with_entry(apex: Point, k: int, value: Value) -> Point:
    """The apex with another value in coordinate k."""
    return (*apex[:k], value, *apex[k + 1 :])


def _contradiction(what: str) -> Contradiction:
    return Contradiction(f"the oracle contradicts itself (with all objectives minimized): {what}")
