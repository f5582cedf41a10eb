"""Questions to a front: what it covers, a few points that stand for it, and a single compromise.

Here all is minimized. Under an ordering, its weightings take the place of the objectives.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.messages import shown
from tropmono.arrays.ranks import Ranked, is_lazy, value_at
from tropmono.arrays.rows import Rows, lazily_ranked, may_hold
from tropmono.arrays.values import INF, Point, as_value, is_finite, plus, point_text, reduced
from tropmono.cones.monomial import MonomialCone
from tropmono.errors import InputError
from tropmono.pareto.arguments import one_each
from tropmono.pareto.continuous.program import whole
from tropmono.pareto.front import Front
from tropmono.pareto.labels import Axis
from tropmono.pareto.oracles.protocol import is_at_most, is_below
from tropmono.pareto.parts import everywhere, mirrored
from tropmono.pareto.rounding import Numbers
from tropmono.pareto.search.point_index import nearest_floats
from tropmono.pareto.spreading import Shares, spread_out
from tropmono.polyhedra.hull import dot
from tropmono.polyhedra.simplex import Basis, Simplex

_SWAPS = 3000
_SAMPLE = 300


def covers(front: Front, given: Any) -> bool:
    """See ``Front.covers``."""
    read = _as_in_a_model if front.variables and front.exact else as_value
    z = _for_each_objective(front, given, "the point", read)
    aim, points = _compared(front, z), _table(front, front.points)
    if _at_most(points, aim).any():
        return True
    if front.kind == "linear" and -INF not in aim:
        finite = [x if is_finite(x) else 0 for x in z]
        binding = ((w, b) for w, b in front.facets if all(map(is_finite, compress(z, w))))
        if any(dot(w, finite) < b for w, b in binding):
            return False
        if front.complete:
            return bool(front.points)
    ones = (1,) * len(aim)
    if any(is_at_most(part.low, aim) and part.depth(aim, ones) >= 0 for part in _parts(front)):
        return True
    if not front.assumed_bounds and _is_out_of_reach(front, aim, points):
        return False
    raise InputError(
        f"it is not known whether {point_text(z)} is covered, since this front has "
        f"{front._summary()}; ask the whole, exact front"
    )


def _as_in_a_model(number: Any) -> Any:
    try:
        return Numbers().read(number)
    except InputError:  # A model refuses what looks like a rounding residue.
        return as_value(number)


def _is_out_of_reach(front: Front, aim: Point, points: Ranked) -> bool:
    """Whether no outcome can cover a point that the known ones do not."""
    if front.exact:
        opposite = tuple(-x for x in aim)
        if front.complete or _at_most(points.negated(range(len(aim))), opposite).any():
            return True
    if front.kind != "discrete":
        beyond = (part.opposite().depth(opposite, (1,) * len(aim)) > 0 for part in _parts(front))
        return -INF in aim or (front.kind == "mixed" and any(beyond))
    if front._outer is not None:
        return not _at_most(_table(front, front._outer), aim).any()
    if front.ordering is not None or may_hold(Rows(points), INF):  # No cone holds such points.
        return False
    outer = lazily_ranked(front.enclosure()[1].generators)
    return not _at_most(outer.negated(range(len(aim) * ("min" not in front.senses))), aim).any()


def representatives(front: Front, k: int) -> Front:
    """See ``Front.representatives``."""
    if front.error is not None and not front.complete:
        raise InputError("these are representatives already; ask the front that they stand for")
    if front.kind == "discrete" and k >= len(front):
        return replace(front, error=0)
    table = _table(front, _with_corners(front, "representatives")).compacted()
    lows, spans = _extent(table)
    swaps = min(_SWAPS, 10 * len(front))
    chosen = sorted(spread_out(_shares(table, lows, spans), k, (), swaps, len(front)))
    points = Rows(lazily_ranked(front.points).selected(chosen))
    centres = [_compared(front, point) for point in points]
    error = INF if front.directions else _error_at_points(table, centres, spans)
    if error < INF and front.kind != "discrete":
        error = _error_between(_parts(front), centres, spans, error)
    outer, carried = front._outer, front._carried
    if front.complete and front.exact and front.ordering is None and error < INF:
        step = mirrored((-error * span for span in spans), front.senses)
        outer = Rows(sorted(tuple(map(plus, point, step)) for point in points), front.dimension)
    if isinstance(carried, dict):
        carried = {label: column[chosen] for label, column in carried.items()}
    elif carried is not None:
        carried = carried.take(chosen)
    return replace(
        front,
        points=points,
        solutions=tuple(front.solutions[i] for i in chosen),
        error=reduced(error),
        status="representatives" if front.complete else front.status,
        open_regions=Rows([everywhere(front.senses)], front.dimension),
        kind="discrete",
        facets=(),
        directions=(),
        pieces=(),
        _outer=outer,
        _carried=carried,
    )


def _error_at_points(table: Ranked, centres: list[Point], spans: Point) -> Any:
    """Each round takes a point that is not yet covered. In a random order few rounds are needed."""
    error: Any = 0
    table = table.selected(np.random.default_rng(0).permutation(len(table.ranks)))
    table = table.negated(range(len(spans)))
    while len(table.ranks) and error < INF:
        z = [-x for x in Rows(table)[0]]
        error = max(error, min(max(map(_share, centre, z, spans)) for centre in centres))
        for centre in centres if error < INF else ():
            reach = [plus(-x, error * span) for x, span in zip(centre, spans, strict=True)]
            table = table.selected(~_at_most(table, reach))
    return error


def _share(x: Any, y: Any, span: Any) -> Any:
    """By how much x exceeds y, as a share of the range."""
    return 0 if x <= y else Fraction(x - y, span) if is_finite(x) and is_finite(y) else INF


def _error_between(parts: list["_Part"], centres: list[Point], spans: Point, error: Any) -> Any:
    """A point is missed by more than t exactly if it lies below an apex moved down by t ranges."""
    # In an objective without a range, no point lies below another.
    free = [tuple(x if s else -INF for x, s in zip(z, spans, strict=True)) for z in centres]
    for apex in MonomialCone(free).dual().generators:
        moved = [plus(x, -error * span) for x, span in zip(apex, spans, strict=True)]
        for part in parts:
            if is_below(part.low, tuple(moved)):
                error = max(error, part.depth(apex, spans))
    return error


def compromise(front: Front, reference: Any, weights: Any) -> int:
    """See ``Front.compromise``."""
    maximized = [j for j, sense in enumerate(front.senses) if sense == "max"]
    table = lazily_ranked(_with_corners(front, "compromise")).negated(maximized).compacted()
    aim, spans = _extent(table)
    if reference is not None:
        aim = mirrored(_for_each_objective(front, reference, "reference"), front.senses)
    factors: Sequence[Any] = [1 / Fraction(span or 1) for span in spans]
    if weights is not None:
        factors = _for_each_objective(front, weights, "weights")
        if not any(factors) or not all(0 <= w < INF for w in factors):
            raise InputError(f"weights must be finite, at least 0 and not all 0: {shown(weights)}")
    if not all(map(is_finite, aim)):
        raise InputError("reference must not hold an infinity; a weight of 0 ignores an objective")

    def misses(z: Point) -> list[Any]:
        terms = zip(z, aim, factors, strict=True)
        return sorted((w * (x - y) if is_finite(x) else x for x, y, w in terms if w), reverse=True)

    table = table.selected(slice(len(front)))
    worst = min(map(misses, Rows(table.selected(slice(None, None, 1 + len(front) // _SAMPLE)))))[0]
    caps = [
        y + worst / Fraction(w) if w and is_finite(worst) else INF
        for y, w in zip(aim, factors, strict=True)
    ]
    places = np.flatnonzero(_at_most(table, caps))
    return int(min(zip(map(misses, Rows(table.selected(places))), places, strict=True))[1])


class _Part:
    """The convex hull of some corners and directions, with all that it dominates."""

    def __init__(self, corners: list[Point], directions: Sequence[Point] = ()) -> None:
        self._corners, self._directions = corners, directions
        falling = (tuple(-INF if x < 0 else INF for x in ray) for ray in directions)
        self.low: Point = tuple(map(min, zip(*corners, *falling, strict=True)))

    def opposite(self) -> "_Part":
        """The negated corners."""
        return _Part([tuple(-x for x in corner) for corner in self._corners])

    def depth(self, z: Point, step: Point) -> Any:
        """The largest t for which it has ``z - t * step``, by a linear program."""
        if -INF in z:
            return -INF
        columns = [whole((*corner, 1)) for corner in self._corners]
        columns += [whole((*ray, 0)) for ray in self._directions]
        columns.append((*whole((*step, 1))[:-1], 0))
        rows = [{i: x for i, x in enumerate(row) if x} for row in zip(*columns, strict=True)]
        n, goal = len(columns) - 1, {len(columns) - 1: -1}
        lower, upper = [*[0] * n, *[-INF] * (len(z) + 1), 1], [*[INF] * (n + 1), *z, 1]
        found = Simplex(rows, [goal], lower, upper, lambda: None).minimize((1,))
        return -Fraction(*found.image) * whole((*step, 1))[-1] if isinstance(found, Basis) else INF


def _parts(front: Front) -> list[_Part]:
    """All that the known outcomes of a continuous front dominate."""
    compared = partial(_compared, front)
    if front.kind == "linear" and front.points:
        return [_Part(list(map(compared, front.points)), list(map(compared, front.directions)))]
    return [_Part(list(map(compared, piece.corners))) for piece in front.pieces]


def _for_each_objective(front: Front, given: Any, what: str, read: Any = as_value) -> Point:
    axis = Axis("objectives", "f", front.names)
    axis.has_places = True
    return one_each(given, axis, front.dimension, what, read)


def _compared(front: Front, z: Point) -> Point:
    z = mirrored(z, front.senses)
    if front.ordering is None:
        return z
    if not all(map(is_finite, z)):
        raise InputError("an ordering adds up the objectives, so a point must not hold an infinity")
    return tuple(reduced(dot(w, z)) for w in front.ordering)


def _table(front: Front, points: Rows[Any]) -> Ranked:
    if front.ordering is not None:
        return lazily_ranked(Rows([_compared(front, z) for z in points], len(front.ordering)))
    maximized = (j for j, sense in enumerate(front.senses) if sense == "max")
    return lazily_ranked(points).negated(maximized)


def _with_corners(front: Front, wanted: str) -> Rows[Any]:
    """The points, and after them the open corners."""
    if not front.points:
        raise InputError(f"a front without points has no {wanted}")
    ends = [piece.corners[i] for piece in front.pieces for i in piece.open_corners]
    return Rows([*front.points, *ends], front.dimension) if ends else front.points


def _at_most(table: Ranked, caps: Iterable[Any]) -> NDArray[np.bool_]:
    """Which rows are at most the caps."""
    inside = np.ones(len(table.ranks), bool)
    for column, level, cap in zip(table.ranks.T, table.levels, caps, strict=True):
        inside &= column < np.intp(
            bisect_right(range(len(level)), cap, key=partial(value_at, level))
        )
    return inside


def _extent(table: Ranked) -> tuple[Point, Point]:
    """The least finite value of each column, and the range of the finite ones."""
    lows, spans = [], []
    for column, level in zip(table.ranks.T, table.levels, strict=True):
        used = np.flatnonzero(np.bincount(column))
        ends = (value_at(level, int(rank)) for rank in (*used[:2], *used[-2:]))
        finite: list[Any] = list(filter(is_finite, ends)) or [0]
        lows.append(min(finite))
        spans.append(max(finite) - min(finite))
    return tuple(lows), tuple(spans)


def _shares(table: Ranked, lows: Point, spans: Point) -> Shares:
    """The points in floats, with each range from 0 to 1, and the infinities a little beyond."""
    rows = []
    for column, level, low, span in zip(table.ranks.T, table.levels, lows, spans, strict=True):
        if is_lazy(level):
            start, width = nearest_floats((low, span or 1))
            with np.errstate(all="ignore"):
                shares = (level.astype(float) - start) / width
        else:
            exact = ((x - low) / (span or 1) if is_finite(x) else x for x in level.tolist())
            shares = np.array(nearest_floats(tuple(exact)))
        rows.append(np.nan_to_num(shares).clip(-2, 3)[column])
    return np.array(rows, np.float32)
