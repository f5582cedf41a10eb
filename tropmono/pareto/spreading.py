"""A few of many points that come near all of them. Floats choose, so nothing here is a result.

Points are the columns of an array, minimized, with each range scaled to 1. A point r falls short of
z by the largest entry of r - z.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Shares: TypeAlias = NDArray[np.float32]

_SAMPLE = 10_000
_ENTRIES_AT_MOST = 200_000_000
# A swap compares so many candidates on so many points, and a success lowers the aim by this factor.
_CANDIDATES, _JUDGES, _TIGHTER = 150, 100, 0.99


def spread_out(
    points: Shares, count: int, first: Sequence[int] = (), swaps: int = 0, among: int | None = None
) -> list[int]:
    """Up to ``count`` places below ``among``: those of ``first``, and then the worst served ones.

    Many points are thinned to a sample. So many ``swaps`` improve all but ``first``.
    """
    rng, (d, n) = np.random.default_rng(0), points.shape
    size = max(count, min(_SAMPLE + 4 * count, _ENTRIES_AT_MOST // (d * count)))
    chosen = list(dict.fromkeys(first))[:count]
    fixed, among = len(chosen), among or n
    sample = np.union1d(rng.permutation(n)[:size], [*chosen, 0])
    points, among = points.take(sample, axis=1), int(np.searchsorted(sample, among))
    chosen, gaps = np.searchsorted(sample, chosen).tolist(), np.full(len(sample), np.inf)
    for place in range(min(count, among)):
        if place >= fixed:
            chosen.append(int(gaps[:among].argmax()))
        gaps = np.minimum(gaps, _shortfalls(points, chosen[place]))
        gaps[chosen[place]] = -1
    if fixed < len(chosen) < among:
        chosen = _improved(points, chosen, fixed, among, float(gaps.max()), swaps)
    return [int(place) for place in sample[chosen]]


def _shortfalls(points: Shares, place: int) -> Shares:
    return np.asarray((points[:, place, None] - points).max(axis=0))


def _improved(
    points: Shares, chosen: list[int], fixed: int, among: int, error: float, swaps: int
) -> list[int]:
    """A search for a cover within a falling error. A point gains weight while it is missed.

    A swap drops the choice that alone serves the least weight, to serve a missed point.
    """
    rng, best, weights = np.random.default_rng(0), chosen.copy(), np.ones(points.shape[1])
    missed, slot = np.arange(0), -1
    while swaps > 0 and error > 0:
        if not len(missed):
            gaps = np.array([_shortfalls(points, place) for place in chosen])
            best, error = chosen.copy(), _TIGHTER * float(gaps.min(axis=0).max())
            serves, swaps = gaps <= error, swaps - len(chosen) // 10
            times, owners = serves.sum(axis=0), np.arange(len(chosen)) @ serves
        losses = np.bincount(owners * (times == 1), weights * (times == 1), len(chosen))
        losses[slot] += weights.sum()  # The last one stays.
        slot, swaps = fixed + int(losses[fixed:].argmin()), swaps - 1
        times, owners = times - serves[slot], owners - slot * serves[slot]
        missed = np.flatnonzero(times == 0)
        if len(missed):
            chosen[slot] = _best_for(points, among, rng.permutation(missed), weights, error)
        serves[slot] = _shortfalls(points, chosen[slot]) <= error
        times, owners = times + serves[slot], owners + slot * serves[slot]
        weights[missed := np.flatnonzero(times == 0)] += 1
    return list(dict.fromkeys(best))


def _best_for(
    points: Shares, among: int, missed: NDArray[np.intp], weights: NDArray[np.float64], error: float
) -> int:
    """Of those that serve the first missed point, one that serves much weight."""
    gaps = (points[:, :among] - points[:, missed[0], None]).max(axis=0)
    near, judges = np.flatnonzero(gaps <= max(error, gaps.min())), missed[:_JUDGES]
    near = near[missed[-1] % (step := 1 + len(near) // _CANDIDATES) :: step]
    serves = points.take(near, axis=1)[:, :, None] <= points.take(judges, axis=1)[:, None] + error
    return int(near[(serves.all(axis=0) @ weights[judges]).argmax()])
