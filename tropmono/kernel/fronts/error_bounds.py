"""What floats can prove about a linear program, by a bound on their own rounding errors."""

import numpy as np
from numpy.typing import NDArray

from tropmono.kernel.fronts.revised import FREE, Floats, Sparse
from tropmono.kernel.jit import compiled, inlined

_ROUNDING = 2.0**-52


@inlined
def _combine(rows: Sparse, y: Floats, sizes: Floats, sums: Floats) -> None:
    """Row 0 of ``sums`` becomes y A, and row 1 the same with ``sizes`` and absolute entries."""
    values, bounds = sums[0], sums[1]
    for j in range(len(values)):
        values[j] = bounds[j] = 0
    for i in range(len(y)):
        if sizes[i]:
            for k in range(rows.starts[i], rows.starts[i + 1]):
                values[rows.places[k]] += y[i] * rows.entries[k]
                bounds[rows.places[k]] += sizes[i] * abs(rows.entries[k])


@compiled
def doubtful(
    rows: Sparse, prices: Floats, weights: Floats, sides: NDArray[np.int8], sums: Floats
) -> list[int]:
    """The variables that may pay to move, where ``weights @ prices @ rows`` are the reduced costs.

    ``sides`` is 0 for one that cannot move. Prices and weights are at most 1, and the entries are
    integers below 2^400, so all that underflows is less than 2^-600.
    """
    y, sizes = sums[2, : prices.shape[1]], sums[3, : prices.shape[1]]
    for i in range(len(y)):
        y[i] = sizes[i] = 0
        for g in range(len(weights)):
            y[i] += weights[g] * prices[g, i]
            sizes[i] += abs(weights[g] * prices[g, i])
    _combine(rows, y, sizes, sums)
    error = (len(y) + len(weights) + 8) * _ROUNDING
    return [
        j
        for j, side in enumerate(sides)
        if side == FREE or (side and not side * sums[0, j] > error * sums[1, j] + 2.0**-600)
    ]


@compiled
def multipliers(scaled: Floats, units: Floats, low: Floats, high: Floats) -> Floats:
    """The y for ``least``: without noise, and without a sign that asks for an infinite end of s."""
    y, n, noise, top = scaled.copy(), len(units) - len(scaled), 0.0, 0.0
    for entry in scaled:
        noise = max(noise, 1e-11 * abs(entry))
    for i in range(len(y)):
        is_useful = abs(y[i]) > noise and abs(low[n + i] if y[i] > 0 else high[n + i]) < np.inf
        y[i] = -y[i] / units[n + i] if is_useful else 0
        top = max(top, abs(y[i]))
    for i in range(len(y)):
        y[i] = y[i] / top if abs(y[i]) > 2.0**-899 * top else 0
    return y


@compiled
def least(rows: Sparse, y: Floats, low: Floats, high: Floats, sums: Floats) -> float:
    """A lower bound on ``y @ rows @ v`` for v in a box, which may be minus infinity.

    Each y is 0 or between 2^-900 and 1 in size. The entries are integers, and like the finite ends
    below 2^400. So all that underflows is less than 2^-500.
    """
    sizes = sums[3, : len(y)]
    for i in range(len(y)):
        sizes[i] = abs(y[i])
    _combine(rows, y, sizes, sums)
    total = size = 0.0
    for j in range(len(low)):
        if sums[1, j]:
            error = (len(y) + 8) * _ROUNDING * sums[1, j]
            below, above = sums[0, j] - error, sums[0, j] + error
            end = low[j] if below > 0 else high[j] if above < 0 else max(-low[j], high[j])
            term = min(below * end, above * end) if below > 0 or above < 0 else -3 * error * end
            total, size = total + term, size + abs(term)
    return total - (len(low) + 8) * _ROUNDING * size - 2.0**-500
