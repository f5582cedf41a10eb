"""The linear relaxation of a model, solved exactly: its bounds and its rays are proofs."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import le
from typing import Any

from tropmono.arrays.values import INF, is_finite
from tropmono.pareto.parts import Constraint, Objective, Terms, Variable, coprime
from tropmono.polyhedra.simplex import Basis, Simplex

# A program whose dense matrix the budget cannot read this often is not begun.
_FEWEST_STEPS = 50
# Each goal in floats costs a dense inverse.
_ROWS_IN_FLOATS = 1000
_WORK_FOR_RAYS = 3_000_000


class OverBudget(Exception):
    """The relaxation is too large to be solved exactly."""


class Budget:
    """The entries of rows, weighted by the length of the numbers, that may still be read."""

    def __init__(self, work: int, pulse: Callable[[], object]) -> None:
        self.left = work
        self._pulse = pulse

    def spend(self, work: int) -> None:
        """Count work, and raise ``OverBudget`` if it is too much."""
        self._pulse()
        self.left -= work
        if self.left < 0:
            raise OverBudget


class ExactRelaxation:
    """Rows with whole coefficients. Each solve and each exact pivot is paid from the budget."""

    def __init__(
        self, rows: Sequence[Constraint], lower: Sequence[Any], upper: Sequence[Any], budget: Budget
    ) -> None:
        m, n, entries = len(rows), len(lower), [abs(c) for row in rows for _, c in row.terms]
        if _FEWEST_STEPS * m * n > budget.left:
            raise OverBudget
        length = 1 + min(m, n) * max(entries, default=0).bit_length() // 1000
        self._budget, self._step, self._paid = budget, length * (len(entries) + 20 * (m + n)), 0
        forms = [dict(row.terms) for row in rows]
        lower, upper = [*lower, *(r.lower for r in rows)], [*upper, *(r.upper for r in rows)]
        self._simplex = Simplex(forms, [{}], lower, upper, self._pay, floats=m <= _ROWS_IN_FLOATS)
        self.is_feasible = all(map(le, lower, upper)) and self._simplex.minimize((0,)) is not None

    def least(self, terms: Terms) -> Any:
        """The minimum of a form with whole coefficients on a feasible relaxation, or ``-INF``."""
        self._budget.spend(self._step)
        self._simplex.aim([dict(terms)])
        best = self._simplex.minimize((1,))
        return Fraction(*best.image) if isinstance(best, Basis) else -INF

    def _pay(self) -> None:
        """Pivots count and pulses do not, since the number of those depends on the clock."""
        self._budget.spend(self._step * (self._simplex.pivots - self._paid))
        self._paid = self._simplex.pivots


def objective_with_ray(
    variables: Sequence[Variable],
    rows: Sequence[Constraint],
    objectives: Sequence[Objective],
    pulse: Callable[[], object] = lambda: None,
) -> int | None:
    """The first objective that improves along a ray which no row stops, if the budget finds one."""
    lower = [0 if is_finite(x.lower) else -INF for x in variables]
    upper = [0 if is_finite(x.upper) else INF for x in variables]
    goals = {
        j: tuple((i, c if f.sense == "min" else -c) for i, c in coprime(f.terms)[0])
        for j, f in enumerate(objectives)
    }
    goals = {j: f for j, f in goals.items() if any(lower[i] if c > 0 else upper[i] for i, c in f)}
    if not goals:
        return None
    stops = [
        Constraint(name, coprime(terms)[0], *(0 if is_finite(x) else x for x in sides))
        for name, terms, *sides in rows
    ]
    try:
        cone = ExactRelaxation(stops, lower, upper, Budget(_WORK_FOR_RAYS, pulse))
        return next((j for j, terms in goals.items() if cone.least(terms) < 0), None)
    except OverBudget:
        return None
