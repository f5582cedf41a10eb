"""Slabs: all the points near one face of the linear relaxation at once.

With weights w >= 0 and any multipliers, w z is a bound plus a penalty for each variable that leaves
its better value. The kernel lists the best outcomes whose penalty is within a gap. What beats one
of them has no larger w z, so they are nondominated, and every apex in that halfspace is closed.
GLOP proposes weights and multipliers in floats. Once they are rounded, all is in integers.
"""

from itertools import islice
from typing import NamedTuple

import numpy as np

from tropmono._runtime.extras import has_ortools
from tropmono.kernel.fronts.archive import APICES, REFUSED, new_archive, offer_all
from tropmono.kernel.fronts.slabs import Floats, centre, lines, slab
from tropmono.kernel.jit import in_background
from tropmono.pareto.methods.interface import Method, Workspace
from tropmono.pareto.models.arrays import Arrays, Integers
from tropmono.pareto.models.cores import sums
from tropmono.pareto.oracles.reduced_costs import LinearRelaxation
from tropmono.pareto.tables.counting import count_at_most, nondominated

# The words of memory for one slab, which also bound its time.
_LEAST_WORDS, _MOST_WORDS = 1 << 21, 1 << 25
_WORK_A_SECOND, _WORK_AN_ENTRY = 4e8, 500
# A slab with less work than this costs less than to prepare it, so the next is thicker.
_EASY_WORK = 1.5e6
# The most steps that it may take to order the variables, or to centre the multipliers.
_MOST_STEPS = 2e8
_MOST_ENTRIES = 1 << 23  # Of the open apices.
_LARGEST_SUM, _ROUNDS_OF_FIXING = 2.0**56, 3


class _Binary(NamedTuple):
    """A program as A x = b in 0/1 variables, which are worth ``steps`` of their ``origins``."""

    triples: Integers
    b: Integers
    costs: Integers
    origins: Integers
    steps: Integers


def _binary(arrays: Arrays) -> _Binary:
    """Give each inequality a slack, and write each variable in binary digits."""
    loose, (d, n) = np.flatnonzero(arrays.least < arrays.most), arrays.costs.shape
    upper = np.concatenate([arrays.upper, (arrays.most - arrays.least)[loose]])
    slacks = [loose, n + np.arange(len(loose)), np.ones_like(loose)]
    triples = np.hstack([np.stack([arrays.rows, arrays.columns, arrays.entries]), slacks])
    powers = 1 << np.arange(int(upper.max(initial=1)).bit_length())[:, None]
    worth = np.clip(upper - powers + 1, 0, powers)
    origins, steps = np.nonzero(worth)[1], worth[worth > 0]
    bits, at = np.nonzero((worth > 0)[:, triples[1]] & (triples[2] != 0))
    rows, columns, entries = triples[:, at]
    digits = (np.cumsum(worth > 0) - 1).reshape(worth.shape)[bits, columns]
    costs = np.vstack([arrays.costs.T, np.zeros((len(loose), d), np.int64)])[origins]
    triples = np.stack([rows, digits, entries * steps[digits]])
    return _Binary(triples, arrays.most, costs * steps[:, None], origins, steps)


def _with_margin(arrays: Arrays, scales: Integers) -> Arrays:
    """For GLOP, in floats: the costs z / scales - t, and last t, a difference of two variables."""
    (d, n), (low, high), ones = arrays.costs.shape, arrays.box(), np.ones((len(scales), 1))
    costs = np.block([[arrays.costs / scales[:, None], -ones, ones], [np.zeros(n), 1, -1]])
    rows, columns = np.nonzero(costs)
    return Arrays(
        costs,
        np.append(arrays.upper, [((high - low) // scales).max() + 2] * 2),
        np.append(arrays.rows, len(arrays.least) + rows),
        np.append(arrays.columns, columns),
        np.append(arrays.entries, costs[rows, columns]),
        np.pad(arrays.least, (0, d + 1)),
        np.pad(arrays.most, (0, d + 1)),
    )


class _Open:
    """The apices that are not closed, and how far each is outside all slabs.

    A halfspace w z <= bound is a row of w and the bound, whose sums fit in 64 bits on the box.
    Once there are too many apices, points no longer split them, and they are not ``exact``.
    """

    def __init__(self, arrays: Arrays, scales: Integers) -> None:
        (self._low, high), self._scales = arrays.box(), scales
        self.apices, self.depths, self.exact = high[None], np.full(1, np.inf), True
        self.halfspaces = np.zeros((0, len(high) + 1), np.int64)

    def distances(self, apices: Integers, halfspaces: Integers) -> Floats:
        """For each apex 0 if its region lies in one of the halfspaces, and else more."""
        w, bounds = halfspaces[:, :-1], halfspaces[:, -1:]
        units, least = 1 + w @ self._scales[:, None], []
        for some in np.array_split(apices, 1 + len(apices) * len(w) // 2**18):
            excess = np.maximum(w @ (some.T - 1) - bounds, 0)
            least.append((excess / units).min(axis=0, initial=np.inf))
        return np.concatenate(least)

    def update(self, points: Integers, halfspace: Integers, empty: Integers) -> Integers:
        """Take in the new points of a halfspace, and empty regions. Return those that it proves."""
        self.exact &= self.apices.size <= _MOST_ENTRIES
        points, d = points if self.exact else points[:0], len(self._low)
        is_kept = count_at_most(points, self.apices) == 0
        near = self.apices[~is_kept]
        room = min(3**d * (1 + len(near) + len(points)), _MOST_ENTRIES // d**2)
        archive = new_archive(self._low, near, len(points), len(near) + room)
        offer_all(archive, points, 0, len(points))
        self.exact &= not archive.counts[REFUSED]
        near = archive.apices[:, : archive.counts[APICES]].T
        apices = np.vstack([self.apices[is_kept], near])
        depths = np.append(self.depths[is_kept], self.distances(near, self.halfspaces))
        depths = np.minimum(depths, self.distances(apices, halfspace))
        is_open = (depths > 0) & (count_at_most(-empty, -apices) == 0)
        self.apices, self.depths = apices[is_open], depths[is_open]
        self.halfspaces = np.vstack([self.halfspaces, halfspace])
        return apices[(depths == 0) & self.exact]


class _Aim(NamedTuple):
    """A slab for an apex, which the gap ``need`` closes. Both gaps are in typical coefficients."""

    apex: tuple[int, ...]
    halfspace: Integers
    gap: float
    need: float
    is_extra: bool  # Whether the gap is so large only because that seemed easy.


class Slabs(Method):
    """Each slab faces an apex outside those before it. Its gap follows the work that they took."""

    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._binary, costs = _binary(space.arrays), space.arrays.costs
        self._rows = lines(self._binary.triples, len(self._binary.b))
        self._scales = 1 + np.abs(costs).sum(axis=1) // (1 + np.count_nonzero(costs, axis=1))
        self._relaxation: LinearRelaxation | None = None
        self._open, self._cleared = _Open(space.arrays, self._scales), 0
        self._last: Integers = self._open.apices[0]
        self._known: set[tuple[int, ...]] = set()
        self._too_hard: set[tuple[int, ...]] = set()
        # The gap that takes little work, and the largest one to try.
        self._easy = self._reach = 0.02
        self._patience = 4.0

    @staticmethod
    def warm_up() -> None:
        one = np.ones(1, np.int64)
        triples = np.stack([0 * one, 0 * one, one])
        centre(lines(triples, 1), one, np.ones(1), np.ones(1))
        slab(triples, one, one[None], one, 1, 100)
        offer_all(new_archive(one, one[None], 0, 1), one[None], 0, 0)

    def advance(self, budget: float) -> bool:
        sizes, space = np.diff(self._rows.starts), self.space
        if sizes.sum() * sizes.max(initial=len(sizes)) > _MOST_STEPS or not has_ortools():
            return False
        self._catch_up()
        words = int(np.clip(budget * _WORK_A_SECOND / 4, _LEAST_WORDS, _MOST_WORDS))
        while len(self.jobs.running) < space.workers and (apex := self._next_apex()) is not None:
            multipliers = space.clock.result_of(in_background, self._multipliers, apex)
            if multipliers is None:
                return False
            self._start(apex, words, *multipliers)
        if not self.jobs.running:
            return False
        aim, (digits, work) = self.jobs.next_result()
        self.effort += (work + _WORK_AN_ENTRY * int(sizes.sum() + 1000)) / _WORK_A_SECOND
        self._adapt(aim, None if digits is None else self._take(digits, aim.halfspace), work)
        return self._patience > 0

    def _catch_up(self) -> None:
        """Take in what a checkpoint and CP-SAT have proved."""
        space, points = self.space, self.space.points(len(self._known))
        if (cleared := [*islice(space.region.empty, self._cleared, None)]) or len(points):
            self._cleared += len(cleared)
            empty = space.ledger.translation.integers(cleared)
            self._hand_in(space.arrays.costs[:0], points, self._open.halfspaces[:0], empty)

    def _hand_in(self, solutions: Integers, points: Integers, *closed: Integers) -> None:
        self._known.update(map(tuple, points.tolist()))
        self.candidates = len(self._known)
        empty = self.space.clock.result_of(in_background, self._open.update, points, *closed)
        self.space.ledger.take(solutions, empty, is_last=not len(self._open.apices))

    def _next_apex(self) -> Integers | None:
        """One well outside all slabs, and near the last, since GLOP then needs few steps.

        A run with a time limit takes the furthest instead, to spread its points.
        """
        apices, depths = self._open.apices, self._open.depths.copy()
        for aim in self.jobs.running.values():
            depths = np.minimum(depths, self._open.distances(apices, aim.halfspace))
        for apex in self._too_hard | {aim.apex for aim in self.jobs.running.values()}:
            depths[(apices == apex).all(axis=1)] = 0
        if not depths.any():
            return None
        enough = 2 * self._easy if self.space.clock.deadline == np.inf else np.inf
        far = apices[depths >= min(enough, depths.max())]
        self._last = far[(np.abs(far - self._last) / self._scales).sum(axis=1).argmin()]
        return self._last

    def _multipliers(self, apex: Integers) -> tuple[Floats, Floats] | None:
        """The weights and multipliers where the diagonal through the apex meets the relaxation."""
        if self._relaxation is None:
            margin = _with_margin(self.space.arrays, self._scales)
            self._relaxation = LinearRelaxation(margin, lambda: None)
        (rows, columns, entries), b, costs, *_ = self._binary
        caps = ((apex - 1) / self._scales).tolist()
        if (duals := self._relaxation.multipliers([*caps, 0], len(caps), np.inf)) is None:
            return None
        w, y = -duals[len(b) : -1] / self._scales, duals[: len(b)]
        centre(self._rows, b, costs @ w - np.bincount(columns, y[rows] * entries, len(costs)), y)
        return w, y

    def _start(self, apex: Integers, words: int, weights: Floats, multipliers: Floats) -> None:
        """Round so that each of the sums over costs and rows stays below about 2^56."""
        (rows, columns, entries), b, costs, *_ = self._binary
        weights = np.fmin(np.fmax(weights, 0), 1e30)  # Neither fmin nor fmax lets NaN through.
        multipliers = np.fmin(np.fmax(multipliers, -1e30), 1e30)
        size = weights @ (np.abs(costs).sum(axis=0) + 1) + np.abs(multipliers) @ (1 + np.abs(b))
        scale = _LARGEST_SUM / (size + np.abs(multipliers[rows]) @ np.abs(entries) + 1e-30)
        w, y = (scale * weights).astype(np.int64), (scale * multipliers).astype(np.int64)
        reduced = costs @ w - sums(columns, y[rows] * entries, len(costs))
        bound, unit = int(y @ b + np.minimum(reduced, 0).sum()), 1 + int(w @ self._scales)
        need = (int(w @ (apex - 1)) - bound + 1) / unit
        wanted = min(self._reach, 1.1 * need)
        gap = int(min(8 * _LARGEST_SUM, 1 + unit * max(self._easy, wanted)))
        halfspace = np.append(w, bound + gap)[None]
        aim = _Aim(tuple(apex.tolist()), halfspace, gap / unit, need, self._easy > wanted)
        call = _listed, self._binary, reduced, gap, _LEAST_WORDS if aim.is_extra else words
        self.jobs.start(aim, self.space.submit or in_background, *call)

    def _adapt(self, aim: _Aim, points: Integers | None, work: int) -> None:
        if work > _EASY_WORK or points is None:
            self._easy = (0.7 if points is None else 0.9) * min(self._easy, aim.gap)
        elif aim.gap > 0.99 * self._easy:
            self._easy = aim.gap * (1.05, 1.3, 1.7)[(work < _EASY_WORK / np.array([8, 16])).sum()]
        if points is None and aim.is_extra:
            self._patience -= 0.25
        elif points is None:
            self._patience -= 1
            self._reach = 0.8 * aim.gap
            self._too_hard.add(aim.apex)
        elif aim.gap < aim.need and not (points < aim.apex).all(axis=1).any():
            self._reach = max(self._reach, 1.25 * aim.gap)

    def _take(self, digits: Integers, halfspace: Integers) -> Integers:
        """Hand in a slab, and return its new points."""
        _, _, costs, origins, steps = self._binary
        points = digits @ costs
        is_new = np.array([z not in self._known for z in map(tuple, points.tolist())], bool)
        points, n = points[is_new], len(self.space.arrays.upper)
        at, ones = np.nonzero(digits[is_new])
        solutions = np.zeros((len(points), origins.max(initial=n) + 1), np.int64)
        np.add.at(solutions, (at, origins[ones]), steps[ones])
        self._hand_in(solutions[:, :n], points, halfspace, points[:0])
        self._patience += 0.1 * (len(points) > 0)
        return points


def _listed(
    binary: _Binary, reduced: Integers, gap: int, words: int
) -> tuple[Integers | None, int]:
    """A solution for each nondominated point within the gap, unless space is short; the work."""
    (rows, columns, entries), b, costs, *_ = binary
    best, penalties = (reduced < 0).astype(np.int64), np.abs(reduced)
    rest, signs = b - sums(rows, entries * best[columns], len(b)), 1 - 2 * best
    is_free = penalties <= gap
    triples = np.stack([rows, columns, entries * signs[columns]])[:, is_free[columns]]
    for _ in range(_ROUNDS_OF_FIXING):  # A flip that leaves a row unmet needs another flip.
        (r, i, a), cheapest = triples, np.outer([0, 1, 1], np.full(len(b), gap + 1))
        np.minimum.at(cheapest, (np.sign(a), r), penalties[i])
        is_free[i[penalties[i] + cheapest[np.sign(rest[r] - a), r] > gap]] = False
        triples = triples[:, is_free[i]]
    triples[1] = np.cumsum(is_free)[triples[1]] - 1
    changes = costs[is_free] * signs[is_free, None]
    flips, work = slab(triples, rest, changes, penalties[is_free], gap, words)
    if flips is None or len(flips) * len(best) > words:
        return None, work
    flips = flips[nondominated(flips @ changes)]
    digits = np.tile(best, (len(flips), 1))
    digits[:, is_free] ^= flips
    return digits, work
