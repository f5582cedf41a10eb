"""The inner loops of the tropical double description method, on 64-bit integers.

Rays are rows over the min semiring, with ``top`` for +inf. ``sides[k, 0]`` and ``sides[k, 1]``
are the two sides of inequality k, with ``top`` for a missing term. Twice ``top`` must fit 63
bits, and so must a mask with a bit for each coordinate.
"""

import numpy as np
from numpy.typing import NDArray

from tropmono.kernel.jit import compiled


@compiled
def extremal_sums(
    inside: NDArray[np.int64], h: NDArray[np.int64], sides: NDArray[np.int64], top: int
) -> NDArray[np.int64]:
    """The extremal ones among the sums of h and a row of ``inside``, each with least entry 0."""
    front = np.empty_like(inside)
    forcing = np.empty((len(sides), 2), np.int64)
    count = 0
    for k in range(_maximal_sums(inside, h, front)):
        least = top
        for j in range(len(h)):
            least = min(least, front[k, j])
        for j in range(len(h)):
            front[count, j] = front[k, j] - least if front[k, j] < top else top
        if _is_extremal(front[count], sides, top, forcing):
            count += 1
    return front[:count]


@compiled
def _maximal_sums(inside: NDArray[np.int64], h: NDArray[np.int64], front: NDArray[np.int64]) -> int:
    """Write the maximal sums to the start of ``front``, and return their number."""
    size = 0
    for i in range(len(inside)):
        for j in range(len(h)):
            front[size, j] = min(inside[i, j], h[j])
        above = 0
        while above < size and not _is_above(front, above, size):
            above += 1
        if above < size:
            # A sum that beats one will beat more, so it moves forward.
            for j in range(len(h)):
                front[above, j], front[above // 2, j] = front[above // 2, j], front[above, j]
            continue
        kept = 0
        for k in range(size + 1):
            if k == size or not _is_above(front, size, k):
                for j in range(len(h)):
                    front[kept, j] = front[k, j]
                kept += 1
        size = kept
    return size


@compiled
def _is_above(rows: NDArray[np.int64], upper: int, lower: int) -> bool:
    signs = 0
    for j in range(rows.shape[1]):
        signs |= rows[upper, j] - rows[lower, j]
    return signs >= 0


@compiled
def _is_extremal(
    x: NDArray[np.int64], sides: NDArray[np.int64], top: int, forcing: NDArray[np.int64]
) -> bool:
    """The test of ``cones.double_description``; ``forcing`` is room for the tight inequalities."""
    tight = 0
    for k in range(len(sides)):
        least, tails, heads = top, 0, 0
        for j in range(len(x)):
            least = min(least, x[j] + sides[k, 0, j])
        for j in range(len(x)):
            tails |= (x[j] + sides[k, 0, j] == least) << j
            heads |= (x[j] + sides[k, 1, j] == least) << j
        if heads and least < top:
            forcing[tight, 0], forcing[tight, 1] = tails, heads
            tight += 1
    common = -1
    for j in range(len(x)):
        if x[j] < top and common:
            raised, before = 1 << j, 0
            while raised != before:
                before = raised
                for k in range(tight):
                    if forcing[k, 0] & raised == forcing[k, 0]:
                        raised |= forcing[k, 1]
            common &= raised
    return common != 0
