"""Bounds on the variables, from the linear relaxation of a question.

For any multipliers y of the rows, c x = (c - y A) x + y A x. The least values of both parts in the
box add up to a bound on c x, and each step of a variable away from its better end adds its reduced
cost. GLOP proposes y in floats. Once y is rounded, all is in integers, so a poor y only fixes less.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tropmono._runtime.extras import OrTools
from tropmono.pareto.models.arrays import Arrays, Integers
from tropmono.pareto.models.cores import sums
from tropmono.pareto.oracles.effort import effort_left

# Without preprocessing, each solve starts from the basis of the one before.
_SETTINGS: Final = "use_preprocessing: false  use_dual_simplex: true  initial_basis: NONE"
# A deterministic second of GLOP is about one unit of effort.
_MOST_EFFORT = 10.0
# No sum of a certificate exceeds twice this, up to the rounding of the floats that estimate it.
_LARGEST_SUM: Final = 2.0**59


class Certificate(NamedTuple):
    """``scale * c x >= bound + sum(abs(reduced) * distance)`` for each solution x within the caps.

    The distance of a variable is that from 0 if its reduced cost is positive, and else from
    ``upper``.
    """

    scale: int
    bound: int
    reduced: Integers
    upper: Integers

    @property
    def least(self) -> int:
        """A lower bound on c x."""
        return -(-self.bound // self.scale)

    def box(self, cap: int) -> tuple[Integers, Integers]:
        """Bounds on the solutions with ``c x <= cap``, for a cap that c x can reach in the box."""
        reach = (self.scale * cap - self.bound) // np.maximum(1, np.abs(self.reduced))
        lower = np.where(self.reduced < 0, np.maximum(0, self.upper - reach), 0)
        return lower, np.where(self.reduced > 0, np.minimum(self.upper, reach), self.upper)


def relaxed(arrays: Arrays, pulse: Callable[[], object]) -> tuple[Any, list[Any]]:
    """GLOP with the variables and the rows of some arrays, and those rows."""
    glop = OrTools("linear_solver.pywraplp").Solver.CreateSolver("GLOP")
    x = [glop.NumVar(0, upper, "") for upper in arrays.upper.tolist()]
    rows = list(map(glop.Constraint, arrays.least.tolist(), arrays.most.tolist()))
    parts = arrays.by_rows(arrays.columns), arrays.by_rows(arrays.entries)
    for row, columns, entries in zip(rows, *parts, strict=True):
        pulse()
        for i, c in zip(columns, entries, strict=True):
            row.SetCoefficient(x[i], c)
    return glop, rows


class LinearRelaxation:
    """GLOP with the rows of some arrays, whose last ones are its costs. It is for one thread."""

    def __init__(self, arrays: Arrays, pulse: Callable[[], object]) -> None:
        self.glop, self._rows = relaxed(arrays, pulse)
        # With a variable for each cost, a question changes only a few numbers.
        self._costs = [self.glop.NumVar(-math.inf, math.inf, "") for _ in arrays.costs]
        for row, cost in zip(self._rows[-len(self._costs) :], self._costs, strict=True):
            row.SetBounds(0, 0)
            row.SetCoefficient(cost, -1)

    def multipliers(
        self, caps: Sequence[int], k: int, seconds: float
    ) -> NDArray[np.float64] | None:
        """Those of the least cost k under the other caps, if GLOP finds that in time."""
        for j, (cost, cap) in enumerate(zip(self._costs, caps, strict=True)):
            cost.SetUb(math.inf if j == k else cap)
            self.glop.Objective().SetCoefficient(cost, float(j == k))
        budget = min(_MOST_EFFORT, effort_left())
        self.glop.SetSolverSpecificParametersAsString(
            f"{_SETTINGS}  max_deterministic_time: {budget}"
        )
        self.glop.SetTimeLimit(math.ceil(1000 * min(seconds, 1e6)))
        if self.glop.Solve() != self.glop.OPTIMAL:
            return None
        multipliers = np.array([row.dual_value() for row in self._rows])
        multipliers[k - len(caps)] = 0
        return multipliers


def certificate(arrays: Arrays, k: int, multipliers: NDArray[np.float64]) -> Certificate | None:
    """The bound on cost k that the multipliers of the rows give, unless they are too large."""
    cost, upper, m = arrays.costs[k], arrays.upper, len(multipliers)
    sizes = sums(arrays.rows, np.abs(arrays.entries) * upper[arrays.columns], m) + 1
    size = np.abs(multipliers) @ sizes + np.abs(cost) @ upper + 1
    if not size < _LARGEST_SUM:
        return None
    scale = 1 << min(30, int(math.log2(_LARGEST_SUM / size)))
    y = np.trunc(scale * multipliers).astype(np.int64)

    def reduced_costs() -> Integers:
        return scale * cost - sums(arrays.columns, y[arrays.rows] * arrays.entries, len(upper))

    _relieve_switches(arrays, y, reduced_costs())
    reduced = reduced_costs()
    bound = np.minimum(y * arrays.least, y * arrays.most).sum() + np.minimum(reduced, 0) @ upper
    return Certificate(scale, int(bound), reduced, upper)


def _relieve_switches(arrays: Arrays, y: Integers, reduced: Integers) -> None:
    """Shrink the multiplier of each row a x <= b s, for as long as x keeps a reduced cost.

    That cost moves to s, where those of many x add up, and to fix s at 0 fixes them all. The
    simplex method is indifferent to this, and tends to leave s with none.
    """
    is_switch = np.where(y < 0, arrays.most == 0, arrays.least == 0) & (y != 0)
    is_switch &= np.bincount(arrays.rows, minlength=len(y)) == 2
    at = np.flatnonzero(is_switch[arrays.rows])
    at = at[(arrays.entries[at] > 0) == (y[arrays.rows[at]] < 0)]
    at = at[np.unique(arrays.columns[at], return_index=True)[1]]
    rows = arrays.rows[at]
    spare = np.maximum(0, reduced[arrays.columns[at]]) // np.abs(arrays.entries[at])
    y[rows] -= np.sign(y[rows]) * np.minimum(np.abs(y[rows]), spare)
