"""Row multipliers for many objectives over one polytope, by the dual simplex method in floats.

Every variable, slacks included, lies between two bounds. So every basis is dual feasible, and each
objective starts from the basis of the one before. The results only guide a search: any multipliers
give a valid bound, so rounding errors and a solve that is cut short cost time and nothing else.
"""

import numpy as np
from numpy.typing import NDArray

from tropmono.kernel.jit import compiled, inlined

Floats = NDArray[np.float64]

_TINY = 1e-9
# The step along a direction that proves the rows infeasible.
_FAR = 1e3
# The bisection for the entering variable takes so many passes over its row.
_PASSES = 48


def relaxations(
    costs: Floats, rows: Floats, lower: Floats, upper: Floats, budget: int
) -> tuple[Floats, Floats, int]:
    """For each cost c, multipliers u and an x that minimizes c x, and the steps that all took.

    x lies in the unit cube, with ``lower <= rows @ x <= upper``. It also minimizes (c + u rows) x
    over the cube alone. Entries should be near 1 in size. After ``budget`` steps, the remaining
    costs all get the last basis.
    """
    m, n = rows.shape
    tableau = np.ascontiguousarray(np.hstack([-rows, np.eye(m)]))
    least, most = np.concatenate([np.zeros(n), lower]), np.concatenate([np.ones(n), upper])
    reduced = np.zeros((len(costs), n + m))
    reduced[:, :n] = costs
    x = np.zeros_like(reduced)
    steps = _solve(tableau, np.arange(n, n + m), least, most, reduced, x, np.empty(n + m), budget)
    return -reduced[:, n:], x[:, :n], steps


@compiled
def _solve(
    tableau: Floats,
    basis: NDArray[np.int64],
    least: Floats,
    most: Floats,
    costs: Floats,
    solutions: Floats,
    ratios: Floats,
    budget: int,
) -> int:
    """Turn each row of ``costs`` into its reduced costs. ``tableau @ x = 0`` holds the rows."""
    m, width = tableau.shape
    steps = 0
    for k in range(len(costs)):
        cost, x = costs[k], solutions[k]
        for r in range(m):
            _subtract(cost, cost[basis[r]], tableau[r])
        for i in range(width):
            x[i] = least[i] if cost[i] >= 0 else most[i]
        for _ in range(20 + 5 * m):
            r, excess = _worst_row(tableau, basis, least, most, x)
            steps += m * width
            if r < 0 or steps > budget:
                break
            row, leaving = tableau[r], basis[r]
            entering = _entering(row, leaving, excess, cost, least, most, x, ratios)
            steps += _PASSES * width // 8
            if entering < 0:
                _subtract(cost, _FAR if excess > 0 else -_FAR, row)
                break
            x[leaving] = most[leaving] if excess > 0 else least[leaving]
            _subtract(row, 1 - 1 / row[entering], row)
            _subtract(cost, cost[entering], row)
            for other in range(m):
                if other != r:
                    _subtract(tableau[other], tableau[other, entering], row)
            basis[r] = entering
    return steps


@inlined
def _subtract(target: Floats, factor: float, row: Floats) -> None:
    if factor != 0:
        for i in range(len(row)):
            target[i] -= factor * row[i]


@inlined
def _worst_row(
    tableau: Floats, basis: NDArray[np.int64], least: Floats, most: Floats, x: Floats
) -> tuple[int, float]:
    """Set the basic variables. Return the row of the one furthest out of bounds, and how far."""
    worst, excess = -1, _TINY
    for r in range(len(basis)):
        value = x[basis[r]]
        for i in range(len(x)):
            value -= tableau[r, i] * x[i]
        x[basis[r]] = value
        beyond = value - min(max(value, least[basis[r]]), most[basis[r]])
        if abs(beyond) > abs(excess):
            worst, excess = r, beyond
    return worst, excess


@inlined
def _entering(
    row: Floats,
    leaving: int,
    excess: float,
    cost: Floats,
    least: Floats,
    most: Floats,
    x: Floats,
    ratios: Floats,
) -> int:
    """Flip the cheapest variables to their other bounds, until one would more than mend the row."""
    left, low, high = abs(excess), 0.0, 0.0
    for i in range(len(row)):
        helps = row[i] * excess > 0 if x[i] == least[i] else row[i] * excess < 0
        usable = helps and i != leaving and abs(row[i]) > _TINY and least[i] < most[i]
        ratios[i] = abs(cost[i] / row[i]) if usable else np.inf
        if high < ratios[i] < np.inf:
            high = ratios[i]
    for _ in range(_PASSES):
        middle, rest = (low + high) / 2, left
        for i in range(len(row)):
            rest -= (ratios[i] <= middle) * abs(row[i]) * (most[i] - least[i])
        low, high = (middle, high) if rest > _TINY else (low, middle)
    for limit in (low, high):  # Those up to high are tied.
        for i in range(len(row)):
            if ratios[i] <= limit:
                left -= abs(row[i]) * (most[i] - least[i])
                if left <= _TINY:
                    return i
                x[i], ratios[i] = most[i] if x[i] == least[i] else least[i], np.inf
    return -1
